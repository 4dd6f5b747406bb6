id: twdp_multipath_cc
label: TWDP Multipath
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
- id: paths_mode
  label: Paths From
  dtype: enum
  default: profile
  options: [profile, list, file]
  option_labels: [Standard profile, List, CSV file]
  hide: part
- id: profile
  label: Profile
  dtype: enum
  default: EVA
  options: [TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, TDLA30, TDLB100, TDLC300, TDLC60, TDLD30,
    TDLA10, TDLD10, EPA, EVA, ETU, ITU-PedA, ITU-PedB, ITU-VehA, ITU-VehB]
  hide: ${ 'none' if paths_mode == 'profile' else 'all' }
- id: delay_spread
  label: Delay Spread (s)
  dtype: real
  default: '100e-9'
  hide: ${ 'none' if paths_mode == 'profile' and profile.startswith('TDL-') else 'all' }
- id: paths
  label: Paths
  dtype: raw
  default: '[(0, 0, 10, 0.5), (1e-6, -6)]'
  hide: ${ 'none' if paths_mode == 'list' else 'all' }
- id: paths_file
  label: Path Table
  dtype: file_open
  default: ''
  hide: ${ 'none' if paths_mode == 'file' else 'all' }
- id: first_tap
  label: First Tap
  dtype: enum
  default: standard
  options: [standard, twdp]
  option_labels: [As in the profile, TWDP]
  hide: ${ 'part' if paths_mode == 'profile' else 'all' }
- id: k_mode
  label: K As
  dtype: enum
  default: linear
  options: [linear, db]
  option_labels: [Linear, dB]
  hide: ${ 'part' if paths_mode == 'profile' and first_tap == 'twdp' else 'all' }
- id: k_factor
  label: K (linear)
  dtype: real
  default: '10'
  hide: ${ 'none' if paths_mode == 'profile' and first_tap == 'twdp' and k_mode == 'linear' else 'all' }
- id: k_factor_db
  label: K (dB)
  dtype: real
  default: '10'
  hide: ${ 'none' if paths_mode == 'profile' and first_tap == 'twdp' and k_mode == 'db' else 'all' }
- id: gamma_mode
  label: Ray Balance As
  dtype: enum
  default: gamma
  options: [gamma, delta]
  option_labels: [Gamma, Delta]
  hide: ${ 'part' if paths_mode == 'profile' and first_tap == 'twdp' else 'all' }
- id: gamma
  label: Gamma
  dtype: real
  default: '0.5'
  hide: ${ 'none' if paths_mode == 'profile' and first_tap == 'twdp' and gamma_mode == 'gamma' else 'all' }
- id: delta
  label: Delta
  dtype: real
  default: '0.8'
  hide: ${ 'none' if paths_mode == 'profile' and first_tap == 'twdp' and gamma_mode == 'delta' else 'all' }
- id: normalize
  label: Normalize Power
  dtype: bool
  default: 'True'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '0'
- id: num_tx
  label: Tx Antennas
  category: MIMO
  dtype: int
  default: '1'
  hide: ${ 'none' if num_tx > 1 or num_rx > 1 else 'part' }
- id: tx_correlation
  label: Tx Correlation
  category: MIMO
  dtype: enum
  default: low
  options: [low, medium, high, matrix]
  option_labels: [Low (none), Medium, High, Matrix]
  hide: ${ 'part' if num_tx > 1 else 'all' }
- id: tx_matrix
  label: Tx Matrix
  category: MIMO
  dtype: raw
  default: '[[1, 0.5], [0.5, 1]]'
  hide: ${ 'part' if num_tx > 1 and tx_correlation == 'matrix' else 'all' }
- id: tx_spacing
  label: Tx Spacing (wavelengths)
  category: MIMO
  dtype: real
  default: '0.5'
  hide: ${ 'part' if num_tx > 1 else 'all' }
- id: num_rx
  label: Rx Antennas
  category: MIMO
  dtype: int
  default: '1'
  hide: ${ 'none' if num_tx > 1 or num_rx > 1 else 'part' }
- id: rx_correlation
  label: Rx Correlation
  category: MIMO
  dtype: enum
  default: low
  options: [low, medium, high, matrix]
  option_labels: [Low (none), Medium, High, Matrix]
  hide: ${ 'part' if num_rx > 1 else 'all' }
- id: rx_matrix
  label: Rx Matrix
  category: MIMO
  dtype: raw
  default: '[[1, 0.5], [0.5, 1]]'
  hide: ${ 'part' if num_rx > 1 and rx_correlation == 'matrix' else 'all' }
- id: rx_spacing
  label: Rx Spacing (wavelengths)
  category: MIMO
  dtype: real
  default: '0.5'
  hide: ${ 'part' if num_rx > 1 else 'all' }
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
  multiplicity: ${ min(max(num_tx, 1), 8) }
- domain: message
  id: cmd
  optional: true

outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(max(num_rx, 1), 8) }

asserts:
- ${ 0 < samp_rate < float('inf') }
- ${ doppler_mode != 'hz' or 0 <= max_doppler <= samp_rate / 2 }
- ${ doppler_mode != 'speed' or (speed >= 0 and carrier > 0) }
- ${ doppler_mode != 'speed' or speed * carrier / 299792458 <= samp_rate / 2 }
- ${ -1 <= seed < 2**63 }
- ${ 0 <= num_sinusoids <= 4096 }
- ${ diffuse == 'xiao' or num_sinusoids == 0 or num_sinusoids % 2 == 1 }
- ${ 0 <= start_sample < 2**63 }
- ${ paths_mode != 'profile' or first_tap != 'twdp' or k_mode != 'linear' or k_factor >= 0 }
- ${ paths_mode != 'profile' or first_tap != 'twdp' or k_mode != 'db' or k_factor_db >= float('-inf') }
- ${ paths_mode != 'profile' or first_tap != 'twdp' or gamma_mode != 'gamma' or 0 <= gamma <= 1 }
- ${ paths_mode != 'profile' or first_tap != 'twdp' or gamma_mode != 'delta' or 0 <= delta <= 1 }
- ${ paths_mode != 'profile' or not profile.startswith('TDL-') or 0 <= delay_spread <= 1 }
- ${ paths_mode != 'list' or 1 <= len(paths) <= 1024 }
- ${ paths_mode != 'file' or len(paths_file) > 0 }
- ${ 1 <= num_tx <= 8 }
- ${ 0 <= tx_spacing <= 1e6 }
- ${ num_tx == 1 or tx_correlation != 'matrix' or len(tx_matrix) == num_tx }
- ${ 1 <= num_rx <= 8 }
- ${ 0 <= rx_spacing <= 1e6 }
- ${ num_rx == 1 or rx_correlation != 'matrix' or len(rx_matrix) == num_rx }

templates:
  imports: from gnuradio import twdp
  make: |-
    twdp.twdp_multipath_cc(
        samp_rate=${samp_rate},
        max_doppler=${max_doppler if doppler_mode == 'hz' else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier)},
        paths=\
    % if paths_mode == 'file':
    twdp.load_paths(${paths_file})\
    % elif paths_mode == 'list':
    [_row if isinstance(_row, twdp.Path) else twdp.Path(*_row) for _row in ${paths}]\
    % else:
    twdp.profile('${profile}', ${delay_spread if profile.startswith('TDL-') else 'None'}\
    % if first_tap == 'twdp':
    , **{'k_factor': ${k_factor if k_mode == 'linear' else 'twdp.k_factor_from_db(%s)' % k_factor_db}, \
    'gamma': ${gamma if gamma_mode == 'gamma' else 'twdp.gamma_from_delta(%s)' % delta}}\
    % endif
    )\
    % endif
    ,
        normalize=${normalize},
        num_tx=${num_tx},
        num_rx=${num_rx},
        tx_correlation=${'%s if %s > 1 else None' % (tx_matrix, num_tx) if tx_correlation == 'matrix' else repr(str(tx_correlation))},
        rx_correlation=${'%s if %s > 1 else None' % (rx_matrix, num_rx) if rx_correlation == 'matrix' else repr(str(rx_correlation))},
        diffuse='${diffuse}',
        num_sinusoids=${num_sinusoids},
        seed=${seed},
        start_sample=${start_sample},
        tx_spacing=${tx_spacing},
        rx_spacing=${rx_spacing})
    self.${id}.set_redraw_tag(${redraw_tag})
    self.${id}.set_follow_rx_time(${follow_rx_time})
  callbacks:
  - set_max_doppler(${max_doppler if doppler_mode == 'hz' else 'twdp.doppler_from_speed(%s, %s)' % (speed, carrier)})
  # Keywords go in a dict: Companion would rewrite one that shares its name with a variable.
  - |-
    set_paths(\
    % if paths_mode == 'file':
    twdp.load_paths(${paths_file})\
    % elif paths_mode == 'list':
    [_row if isinstance(_row, twdp.Path) else twdp.Path(*_row) for _row in ${paths}]\
    % else:
    twdp.profile('${profile}', ${delay_spread if profile.startswith('TDL-') else 'None'}\
    % if first_tap == 'twdp':
    , **{'k_factor': ${k_factor if k_mode == 'linear' else 'twdp.k_factor_from_db(%s)' % k_factor_db}, \
    'gamma': ${gamma if gamma_mode == 'gamma' else 'twdp.gamma_from_delta(%s)' % delta}}\
    % endif
    )\
    % endif
    )
  - set_seed(${seed})
  - set_redraw_tag(${redraw_tag})
  - set_follow_rx_time(${follow_rx_time})

documentation: |-
  A wideband channel of up to 1024 paths that fade independently, each as Rayleigh, Rice or TWDP, between up to 8 x 8 antennas. It adds no noise.

  Delays need not be whole samples. If any is fractional, the block adds 11 samples of latency and moves tags with it, and it is accurate over the central 80 % of the band.

  Max Doppler (fD): in Hz, up to half the sample rate. 0 freezes the channel.

  Profile: 3GPP and ITU delay profiles. TDL-A to TDL-E scale with the RMS Delay Spread, in seconds: 300 ns is 300e-9.

  First Tap: TWDP gives the first tap two rays and keeps its power. K is the power of the rays over that of the scatter, and Gamma the amplitude of ray 2 over that of ray 1. Delta is 2 Gamma / (1 + Gamma^2).

  Paths: a list of (delay in s, power in dB, linear K, Gamma, angle 1, angle 2); all but the delay are optional. Angles are in radians and are drawn from the seed if left out. A ray at angle a has Doppler -fD cos(a), so an angle from 3GPP or a textbook is pi - a here.

  Path Table: a CSV file with a header row, such as delay_ns,power_db,k_factor,gamma.

  Normalize Power: the path powers sum to 1 on each antenna pair.

  Seed: the same seed gives the same channel. -1 draws one and logs it.

  Correlation: of the scatter across each array, as a 3GPP downlink level or a Hermitian matrix. Rays cross a uniform linear array as plane waves.

  Diffuse Model, Start Sample, Redraw Tag and Follow rx_time are as in the TWDP Fader. The last two read tags from the first input.

  The sample rate, the number of paths and their delays cannot change while running.

  cmd takes a dict or pair with the keys max_doppler and seed, and power_db, k_factor, gamma, aoa1 and aoa2 for the path that the key path numbers (default 0). With the key offset it applies at that input sample. A stream tag twdp_cmd carries the same dict.

file_format: 1
