id: twdp_fader_cc
# The words in parentheses are for Companion's search. The canvas leaves them out.
label: TWDP Fader (flat fading channel; Rayleigh, Rice, Rician, Nakagami, FTR, Suzuki, Doppler)
category: '[TWDP]'
flags: [python]

parameters:
# For display: the check writes it.
- id: warnings
  label: Warning
  dtype: _multiline
  default: ''
  hide: ${ 'none' if warnings else 'all' }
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
  label: ${ 'Doppler Spread (Hz)' if spectrum_mode == 'gaussian' else 'Max Doppler (Hz)' }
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
- id: model
  label: Fading
  dtype: enum
  default: twdp
  options: [rayleigh, rice, twdp, ftr, rician-shadowed, nakagami, suzuki]
  option_labels: [Rayleigh (scatter only), Rice (one ray and scatter),
    TWDP (two rays and scatter), FTR (two fluctuating rays and scatter),
    Rician shadowed (one fluctuating ray and scatter), Nakagami-m (one fluctuating ray),
    Suzuki (Rayleigh with shadowing)]
  hide: ${ 'part' if model == 'twdp' else 'none' }
- id: k_mode
  label: K As
  dtype: enum
  default: linear
  options: [linear, db]
  option_labels: [Linear, dB]
  hide: ${ 'part' if asks('k_factor') else 'all' }
- id: k_factor
  label: K (linear)
  dtype: real
  default: '10'
  hide: ${ 'none' if chosen('k_mode') == 'linear' else 'all' }
- id: k_factor_db
  label: K (dB)
  dtype: real
  default: '10'
  hide: ${ 'none' if chosen('k_mode') == 'db' else 'all' }
- id: gamma_mode
  label: Ray Balance As
  dtype: enum
  default: gamma
  options: [gamma, delta]
  option_labels: [Gamma, Delta]
  hide: ${ 'part' if asks('gamma') else 'all' }
- id: gamma
  label: Gamma
  dtype: real
  default: '0.5'
  hide: ${ 'none' if chosen('gamma_mode') == 'gamma' else 'all' }
- id: delta
  label: Delta
  dtype: real
  default: '0.8'
  hide: ${ 'none' if chosen('gamma_mode') == 'delta' else 'all' }
- id: m
  label: m (shape)
  dtype: real
  default: '2'
  hide: ${ 'none' if asks('m') else 'all' }
- id: shadowing_db
  label: Shadowing (dB)
  dtype: real
  default: '0'
  hide: ${ 'none' if shadowing_db else 'part' }
# It fills in the Timing tab, and follows it.
- id: between_packets
  label: Between Packets
  dtype: enum
  default: still
  options: [still, redraw, time_tags, clock, several]
  option_labels: [Stand still, A new channel, Follow the time tags, Follow the computer's clock,
    Several (see Timing)]
  hide: ${ 'part' if between_packets == 'still' else 'none' }
- id: seed
  label: Seed
  dtype: raw
  default: "'auto'"
- id: gain_output
  label: Gain Output
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: angles_mode
  label: Angles
  category: Rays
  dtype: enum
  default: random
  options: [random, given]
  option_labels: [From the seed, As entered]
  hide: ${ 'part' if asks('aoa1') else 'all' }
- id: ray1_mode
  label: Ray 1 By
  category: Rays
  dtype: enum
  default: angle
  options: [angle, shift]
  option_labels: ['Angle (Doppler is -fD cos angle)', Doppler shift]
  hide: ${ 'part' if asks('aoa1') and angles_mode == 'given' else 'all' }
- id: aoa1_deg
  label: Ray 1 Angle (deg)
  category: Rays
  dtype: real
  default: '45'
  hide: ${ 'part' if chosen('ray1_mode') == 'angle' else 'all' }
- id: shift1
  label: Ray 1 Shift (Hz)
  category: Rays
  dtype: real
  default: '-70'
  hide: ${ 'part' if chosen('ray1_mode') == 'shift' else 'all' }
- id: phase1_mode
  label: Ray 1 Phase
  category: Rays
  dtype: enum
  default: random
  options: [random, fixed]
  option_labels: [From the seed, Fixed]
  hide: ${ 'part' if asks('phase1') else 'all' }
- id: phase1_deg
  label: Ray 1 Phase (deg)
  category: Rays
  dtype: real
  default: '0'
  hide: ${ 'part' if chosen('phase1_mode') == 'fixed' else 'all' }
- id: ray2_mode
  label: Ray 2 By
  category: Rays
  dtype: enum
  default: angle
  options: [angle, shift]
  option_labels: ['Angle (Doppler is -fD cos angle)', Doppler shift]
  hide: ${ 'part' if asks('aoa2') and angles_mode == 'given' else 'all' }
- id: aoa2_deg
  label: Ray 2 Angle (deg)
  category: Rays
  dtype: real
  default: '120'
  hide: ${ 'part' if chosen('ray2_mode') == 'angle' else 'all' }
- id: shift2
  label: Ray 2 Shift (Hz)
  category: Rays
  dtype: real
  default: '50'
  hide: ${ 'part' if chosen('ray2_mode') == 'shift' else 'all' }
- id: phase2_mode
  label: Ray 2 Phase
  category: Rays
  dtype: enum
  default: random
  options: [random, fixed]
  option_labels: [From the seed, Fixed]
  hide: ${ 'part' if asks('phase2') else 'all' }
- id: phase2_deg
  label: Ray 2 Phase (deg)
  category: Rays
  dtype: real
  default: '0'
  hide: ${ 'part' if chosen('phase2_mode') == 'fixed' else 'all' }
- id: spectrum_mode
  label: Doppler Spectrum
  category: Scatter
  dtype: enum
  default: jakes
  options: [jakes, directional, gaussian, flat, bell, rounded, gaus1, gaus2, half_bathtub, file,
    custom]
  option_labels: [Isotropic (Jakes), From one direction, Gaussian (Doppler Spread is 2 sigma), Flat,
    Bell (802.11n), Rounded (802.16), GAUS1 (COST 207), GAUS2 (COST 207), Half bathtub (802.11p),
    Measured (from a file), Any twdp.Spectrum]
  hide: ${ 'part' if spectrum_mode == 'jakes' else 'none' }
- id: direction_deg
  label: Direction (deg)
  category: Scatter
  dtype: real
  default: '180'
  hide: ${ 'none' if spectrum_mode == 'directional' else 'all' }
- id: angular_spread_deg
  label: Angular Spread (deg RMS)
  category: Scatter
  dtype: real
  default: '20'
  hide: ${ 'none' if spectrum_mode == 'directional' else 'all' }
- id: spectrum_file
  label: Spectrum File
  category: Scatter
  dtype: file_open
  default: ''
  hide: ${ 'none' if spectrum_mode == 'file' else 'all' }
- id: spectrum
  label: Spectrum
  category: Scatter
  dtype: raw
  default: ''
  hide: ${ 'none' if spectrum_mode == 'custom' else 'all' }
- id: diffuse
  label: Scatter Model
  category: Scatter
  dtype: enum
  default: auto
  options: [auto, ergodic, filtered, xiao]
  option_labels: [Automatic, Ergodic sinusoids (isotropic only), Filtered noise (any spectrum),
    Xiao (right only over many seeds)]
  hide: part
- id: num_sinusoids
  label: Sinusoids (0 = default)
  category: Scatter
  dtype: int
  default: '0'
  hide: ${ 'part' if diffuse != 'filtered' else 'all' }
- id: fluctuation_mode
  label: Fluctuation Pace
  category: Slow Fading
  dtype: enum
  default: auto
  options: [auto, seconds, meters]
  option_labels: [10 Doppler cycles, A time, A distance (needs a speed)]
  hide: ${ 'part' if asks('m') else 'all' }
- id: fluctuation_time
  label: Fluctuation Time (s)
  category: Slow Fading
  dtype: real
  default: '0.1'
  hide: ${ 'none' if chosen('fluctuation_mode') == 'seconds' else 'all' }
- id: fluctuation_distance
  label: Fluctuation Distance (m)
  category: Slow Fading
  dtype: real
  default: '1'
  hide: ${ 'none' if chosen('fluctuation_mode') == 'meters' else 'all' }
- id: shadowing_mode
  label: Shadowing Pace
  category: Slow Fading
  dtype: enum
  default: auto
  options: [auto, seconds, meters]
  option_labels: [100 Doppler cycles, A time, A distance (needs a speed)]
  hide: part
- id: shadowing_time
  label: Shadowing Time (s)
  category: Slow Fading
  dtype: real
  default: '1'
  hide: ${ 'none' if chosen('shadowing_mode') == 'seconds' else 'all' }
- id: shadowing_distance
  label: Shadowing Distance (m)
  category: Slow Fading
  dtype: real
  default: '20'
  hide: ${ 'none' if chosen('shadowing_mode') == 'meters' else 'all' }
- id: redraw_tag
  label: Redraw Tag
  category: Timing
  dtype: string
  default: ''
  hide: part
- id: follow_rx_time
  label: Follow rx_time
  category: Timing
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: follow_tx_time
  label: Follow tx_time
  category: Timing
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: follow_clock
  label: Follow the Clock
  category: Timing
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: start_sample
  label: Start Sample
  category: Timing
  dtype: int
  default: '0'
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

# This makes the channel, and puts any refusal on its field.
asserts:
- "${ is_checked()  # Companion's Python cannot import gr-twdp; run twdp setup-companion }"

templates:
  # attach gives this file its functions: is_checked, and chosen and asks for the hide expressions.
  # Users' entries may rely on math.
  imports: |-
    <%
    try:
        from gnuradio.twdp import _companion
    except ImportError:
        pass
    else:
        _companion.attach(id)
    %>\
    import math
    from gnuradio import twdp
  make: <%! from gnuradio.twdp import _companion %>${_companion.construction(id)}
  # One callback for the entries that are judged together. Companion underlines each parameter
  # whose id stands anywhere in these texts, so they name only the live ones.
  callbacks:
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'samp_rate max_doppler speed carrier shift1 shift2')}
  - <%! from gnuradio.twdp._companion import callback %>${callback(id, 'k_factor k_factor_db')}
  - <%! from gnuradio.twdp._companion import callback %>${callback(id, 'gamma delta')}
  - <%! from gnuradio.twdp._companion import callback %>${callback(id, 'aoa1_deg aoa2_deg')}
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'm fluctuation_time fluctuation_distance')}
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'shadowing_db shadowing_time shadowing_distance')}
  - <%! from gnuradio.twdp._companion import callback %>${callback(id, 'seed')}
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'redraw_tag follow_rx_time follow_tx_time follow_clock')}

documentation: |-
  Multiplies the input by a two-wave with diffuse power (TWDP) gain of mean power 1: two rays plus scatter. It adds no delay and no noise, and leaves tags in place.

  Underlined parameters follow their variables while running. A refused value logs a warning, and the last good one stays.

  Fading: the model, each being a case of two rays plus scatter. The dialog asks for the values that it leaves open.

  Max Doppler (fD): in Hz, up to half the sample rate. 0 freezes the channel.

  K: power of the rays over that of the scatter. float('inf') leaves bare rays.

  Gamma: amplitude of ray 2 over that of ray 1, from 0 to 1. Near 1, with a large K, fading is worse than Rayleigh. Delta is 2 Gamma / (1 + Gamma^2).

  m: the rays' power fluctuates by a Gamma law of this shape, which is 0.5 or more. The smaller m is, the more it fluctuates, and float('inf') holds it steady.

  Shadowing: the standard deviation of a slow log-normal gain, whose mean is 0 dB. The Slow Fading tab sets how fast this and the rays' power change: by the time, or the distance, over which their correlation falls to 1/e.

  Between Packets: a stream of packets has no samples for the gaps between them, so the channel would stand still there. It can instead be drawn anew at each Redraw Tag, or move on by the rx_time and tx_time tags, or move on by the computer's clock. This menu fills in the Timing tab.

  Seed: the same number gives the same channel. With 'auto' the number follows from the block's ID, so that every block has its own and every run repeats. -1 draws a new one for each run and logs it.

  Warning: appears when the entries are allowed, but likely give another experiment than the one meant.

  Angles: blocks that share their rays' angles are correlated whatever their seeds, so a new block draws them from its seed. A ray at angle a has Doppler -fD cos(a), so an angle from 3GPP, a textbook or a ray tracer is 180 - a here. Entry by shift has no such doubt: a positive shift moves a tone up, and one beyond fD is clamped with a warning. A fixed phase holds at sample 0.

  Doppler Spectrum: of the scatter; it stretches with fD. Direction is an angle like a ray's: 180 is straight ahead. A Spectrum File has two columns, shift and power. Any twdp.Spectrum takes an expression such as twdp.Spectrum.gaussian(0.1, 0.5).

  Scatter Model: Automatic is Ergodic for isotropic scatter and Filtered for any other; both are right in a single run. Ergodic takes an odd number of sinusoids (default 255). Xiao is the published simulator (default 8).

  Redraw Tag: each tag with this key starts an independent channel, for example packet_len.

  Follow rx_time, Follow tx_time: the channel moves on across samples that a radio dropped, or across the gaps between timed bursts.

  Follow the Clock: each packet meets the channel of the time at which it reaches the block. Such runs do not repeat exactly.

  Start Sample: absolute index of the first sample, to resume or split a run.

  cmd takes a dict or pair with the keys samp_rate, max_doppler, speed, carrier, k_factor, k_factor_db, gamma, delta, aoa1, aoa2 (radians), aoa1_deg, aoa2_deg, shift1, shift2, m, shadowing_db and seed. With the key offset it applies at that input sample. A stream tag twdp_cmd carries the same dict.

file_format: 1
