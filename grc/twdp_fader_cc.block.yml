id: twdp_fader_cc
label: TWDP Fader
category: '[TWDP]'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: doppler_mode
  label: Doppler From
  dtype: enum
  default: hz
  options: [hz, speed]
  option_labels: [Max Doppler, Speed and carrier]
  hide: part
- id: max_doppler
  label: Max Doppler (Hz)
  dtype: real
  default: '100'
  hide: ${ 'none' if doppler_mode == 'hz' else 'all' }
- id: speed
  label: Speed (m/s)
  dtype: real
  default: '10'
  hide: ${ 'none' if doppler_mode == 'speed' else 'all' }
- id: carrier
  label: Carrier (Hz)
  dtype: real
  default: '2.4e9'
  hide: ${ 'none' if doppler_mode == 'speed' else 'all' }
- id: k_mode
  label: K As
  dtype: enum
  default: linear
  options: [linear, db]
  option_labels: [Linear, dB]
  hide: part
- id: k_factor
  label: K (linear)
  dtype: real
  default: '10'
  hide: ${ 'none' if k_mode == 'linear' else 'all' }
- id: k_factor_db
  label: K (dB)
  dtype: real
  default: '10'
  hide: ${ 'none' if k_mode == 'db' else 'all' }
- id: gamma_mode
  label: Ray Balance As
  dtype: enum
  default: gamma
  options: [gamma, delta]
  option_labels: [Gamma, Delta]
  hide: part
- id: gamma
  label: Gamma
  dtype: real
  default: '0.5'
  hide: ${ 'none' if gamma_mode == 'gamma' else 'all' }
- id: delta
  label: Delta
  dtype: real
  default: '0.8'
  hide: ${ 'none' if gamma_mode == 'delta' else 'all' }
- id: seed
  label: Seed
  dtype: int
  default: '0'
- id: gain_output
  label: Gain Output
  dtype: bool
  default: 'False'
  hide: part
- id: ray1_mode
  label: Ray 1 By
  category: Rays
  dtype: enum
  default: angle
  options: [angle, shift]
  option_labels: ['Angle (Doppler is -fD cos angle)', Doppler shift]
  hide: part
- id: aoa1_deg
  label: Ray 1 Angle (deg)
  category: Rays
  dtype: real
  default: '45'
  hide: ${ 'part' if ray1_mode == 'angle' else 'all' }
- id: shift1
  label: Ray 1 Shift (Hz)
  category: Rays
  dtype: real
  default: '-70'
  hide: ${ 'part' if ray1_mode == 'shift' else 'all' }
- id: phase1_mode
  label: Ray 1 Phase
  category: Rays
  dtype: enum
  default: random
  options: [random, fixed]
  option_labels: [From the seed, Fixed]
  hide: part
- id: phase1_deg
  label: Ray 1 Phase (deg)
  category: Rays
  dtype: real
  default: '0'
  hide: ${ 'part' if phase1_mode == 'fixed' else 'all' }
- id: ray2_mode
  label: Ray 2 By
  category: Rays
  dtype: enum
  default: angle
  options: [angle, shift]
  option_labels: ['Angle (Doppler is -fD cos angle)', Doppler shift]
  hide: part
- id: aoa2_deg
  label: Ray 2 Angle (deg)
  category: Rays
  dtype: real
  default: '120'
  hide: ${ 'part' if ray2_mode == 'angle' else 'all' }
- id: shift2
  label: Ray 2 Shift (Hz)
  category: Rays
  dtype: real
  default: '50'
  hide: ${ 'part' if ray2_mode == 'shift' else 'all' }
- id: phase2_mode
  label: Ray 2 Phase
  category: Rays
  dtype: enum
  default: random
  options: [random, fixed]
  option_labels: [From the seed, Fixed]
  hide: part
- id: phase2_deg
  label: Ray 2 Phase (deg)
  category: Rays
  dtype: real
  default: '0'
  hide: ${ 'part' if phase2_mode == 'fixed' else 'all' }
- id: diffuse
  label: Diffuse Model
  category: Scatter
  dtype: enum
  default: ergodic
  options: [ergodic, xiao]
  option_labels: [Ergodic (right in one run), Xiao (right over many seeds)]
  hide: part
- id: num_sinusoids
  label: Sinusoids (0 = default)
  category: Scatter
  dtype: int
  default: '0'
  hide: part
- id: start_sample
  label: Start Sample
  category: Timing
  dtype: int
  default: '0'
  hide: part
- id: redraw_tag
  label: Redraw Tag
  category: Timing
  dtype: string
  default: ''
  hide: ${ 'none' if redraw_tag else 'part' }
- id: follow_rx_time
  label: Follow rx_time
  category: Timing
  dtype: bool
  default: 'False'
  hide: part

inputs:
- domain: stream
  dtype: complex
- domain: message
  id: cmd
  optional: true

outputs:
- label: out
  domain: stream
  dtype: complex
- label: gain
  domain: stream
  dtype: complex
  optional: true
  hide: ${ not gain_output }

asserts:
- ${ 0 < samp_rate < float('inf') }
- ${ doppler_mode != 'hz' or 0 <= max_doppler <= samp_rate / 2 }
- ${ doppler_mode != 'speed' or (speed >= 0 and carrier > 0) }
- ${ doppler_mode != 'speed' or speed * carrier / 299792458 <= samp_rate / 2 }
- ${ -1 <= seed < 2**63 }
- ${ 0 <= num_sinusoids <= 4096 }
- ${ diffuse == 'xiao' or num_sinusoids == 0 or num_sinusoids % 2 == 1 }
- ${ 0 <= start_sample < 2**63 }
- ${ k_mode != 'linear' or k_factor >= 0 }
- ${ k_mode != 'db' or k_factor_db >= float('-inf') }
- ${ gamma_mode != 'gamma' or 0 <= gamma <= 1 }
- ${ gamma_mode != 'delta' or 0 <= delta <= 1 }
- ${ ray1_mode != 'angle' or abs(aoa1_deg) < float('inf') }
- ${ ray1_mode != 'shift' or abs(shift1) < float('inf') }
- ${ phase1_mode != 'fixed' or abs(phase1_deg) < float('inf') }
- ${ ray2_mode != 'angle' or abs(aoa2_deg) < float('inf') }
- ${ ray2_mode != 'shift' or abs(shift2) < float('inf') }
- ${ phase2_mode != 'fixed' or abs(phase2_deg) < float('inf') }

templates:
  imports: |-
    import math
    from gnuradio import twdp
  make: |-
    twdp.twdp_fader_cc(
        samp_rate=${samp_rate},
        max_doppler=${max_doppler if doppler_mode == 'hz' else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier)},
        k_factor=${k_factor if k_mode == 'linear' else 'twdp.k_factor_from_db(%s)' % k_factor_db},
        gamma=${gamma if gamma_mode == 'gamma' else 'twdp.gamma_from_delta(%s)' % delta},
    % if ray1_mode == 'angle':
        aoa1=math.radians(${aoa1_deg}),
    % else:
        aoa1=twdp.aoa_from_doppler(${shift1}, ${max_doppler if doppler_mode == 'hz' else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier)}),
    % endif
    % if ray2_mode == 'angle':
        aoa2=math.radians(${aoa2_deg}),
    % else:
        aoa2=twdp.aoa_from_doppler(${shift2}, ${max_doppler if doppler_mode == 'hz' else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier)}),
    % endif
        diffuse='${diffuse}',
        num_sinusoids=${num_sinusoids},
        seed=${seed},
        start_sample=${start_sample},
        phase1=${'math.radians(%s)' % phase1_deg if phase1_mode == 'fixed' else 'None'},
        phase2=${'math.radians(%s)' % phase2_deg if phase2_mode == 'fixed' else 'None'})
    self.${id}.set_redraw_tag(${redraw_tag})
    self.${id}.set_follow_rx_time(${follow_rx_time})
  callbacks:
  - set_samp_rate(${samp_rate})
  - set_max_doppler(${max_doppler if doppler_mode == 'hz' else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier)})
  - set_k_factor(${k_factor if k_mode == 'linear' else 'twdp.k_factor_from_db(%s)' % k_factor_db})
  - set_gamma(${gamma if gamma_mode == 'gamma' else 'twdp.gamma_from_delta(%s)' % delta})
  - >-
    set_aoa1(${'math.radians(%s)' % aoa1_deg if ray1_mode == 'angle'
    else 'twdp.aoa_from_doppler(%s, %s)' % (shift1, max_doppler if doppler_mode == 'hz'
    else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier))})
  - >-
    set_aoa2(${'math.radians(%s)' % aoa2_deg if ray2_mode == 'angle'
    else 'twdp.aoa_from_doppler(%s, %s)' % (shift2, max_doppler if doppler_mode == 'hz'
    else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier))})
  - set_seed(${seed})
  - set_redraw_tag(${redraw_tag})
  - set_follow_rx_time(${follow_rx_time})

documentation: |-
  Multiplies the input by a two-wave with diffuse power (TWDP) gain of mean power 1: two specular rays plus scatter. It adds no delay and no noise, and leaves tags in place.

  Max Doppler (fD): in Hz, up to half the sample rate. 0 freezes the channel.

  K: power of the rays over that of the scatter. 0 is Rayleigh; float('inf') leaves two bare rays.

  Gamma: amplitude of ray 2 over that of ray 1. 0 is Rice. Near 1, with a large K, fading is worse than Rayleigh. Delta is 2 Gamma / (1 + Gamma^2).

  Rays: a ray at angle a has Doppler -fD cos(a), so an angle from 3GPP, a textbook or a ray tracer is 180 - a here. Entry by shift has no such doubt: a positive shift moves a tone up, and one beyond fD is clamped with a warning. Two rays with the same Doppler keep their relative phase, so one run is then Rician. A fixed phase holds at sample 0.

  Seed: the same seed gives the same channel. -1 draws one and logs it.

  Diffuse Model: Ergodic has the right statistics in a single run and takes an odd number of sinusoids (default 255). Xiao is the published simulator (default 8) and is right only on average over many seeds.

  Start Sample: absolute index of the first sample, to resume or split a run.

  Redraw Tag: each tag with this key starts an independent channel, for example packet_len.

  Follow rx_time: the channel moves on across samples that a radio dropped.

  Underlined parameters may change while running, and a Doppler or angle change leaves no step in the gain.

  cmd takes a dict or pair with the keys samp_rate, max_doppler, k_factor (linear), gamma, aoa1, aoa2 (radians) and seed. With the key offset it applies at that input sample. A stream tag twdp_cmd carries the same dict.

file_format: 1
