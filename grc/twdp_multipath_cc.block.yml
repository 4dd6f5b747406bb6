id: twdp_multipath_cc
# The words in parentheses are for Companion's search. The canvas leaves them out.
label: TWDP Multipath (frequency selective fading channel; Rayleigh, Rician, MIMO, 3GPP TDL, CDL,
  satellite, Doppler)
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
- id: paths_mode
  label: Paths From
  dtype: enum
  default: profile
  options: [profile, list, file, channel_file, high_speed_train, satellite_pass, satellite_profile,
    orbit, orbit_profile, two_ray, moving_delay, birth_death]
  option_labels: [Standard profile, List, Path table or gains (file), Channel file,
    High-speed train, Satellite pass, Satellite pass with a profile, Real orbit,
    Real orbit with a profile, Two rays along a road, Moving delay (3GPP), Birth and death (3GPP)]
  option_attributes:
    sky: ['', '', '', '', '', pass, pass, orbit, orbit]
  hide: ${ 'part' if paths_mode in ('profile', 'list', 'file', 'channel_file') else 'none' }
- id: train_max_doppler
  label: Largest Shift (Hz)
  dtype: real
  default: '750'
  hide: ${ 'none' if paths_mode == 'high_speed_train' else 'all' }
- id: train_speed
  label: Speed (m/s)
  dtype: real
  default: '300 / 3.6'
  hide: ${ 'none' if paths_mode == 'high_speed_train' else 'all' }
- id: train_spacing
  label: Mast Spacing (m)
  dtype: real
  default: '300'
  hide: ${ 'none' if paths_mode == 'high_speed_train' else 'all' }
- id: train_distance
  label: Mast to Rails (m)
  dtype: real
  default: '2'
  hide: ${ 'none' if paths_mode == 'high_speed_train' else 'all' }
- id: satellite_carrier
  label: Carrier (Hz)
  dtype: real
  default: '2e9'
  hide: ${ 'none' if paths_mode.sky else 'all' }
- id: altitude
  label: Altitude (m)
  dtype: real
  default: '600e3'
  hide: ${ 'none' if paths_mode.sky == 'pass' else 'all' }
- id: max_elevation_deg
  label: Highest Elevation (deg)
  dtype: real
  default: '90'
  hide: ${ 'none' if paths_mode.sky == 'pass' else 'all' }
- id: tle_file
  label: Element Set (TLE)
  dtype: file_open
  default: ''
  hide: ${ 'none' if paths_mode.sky == 'orbit' else 'all' }
- id: latitude_deg
  label: Latitude (deg N)
  dtype: real
  default: '48.2'
  hide: ${ 'none' if paths_mode.sky == 'orbit' else 'all' }
- id: longitude_deg
  label: Longitude (deg E)
  dtype: real
  default: '16.4'
  hide: ${ 'none' if paths_mode.sky == 'orbit' else 'all' }
- id: height
  label: Height (m)
  dtype: real
  default: '0'
  hide: ${ 'part' if paths_mode.sky == 'orbit' else 'all' }
- id: start_date
  label: Not Before (UTC)
  dtype: string
  default: ''
  hide: ${ 'all' if paths_mode.sky != 'orbit' else 'none' if start_date else 'part' }
- id: min_elevation_deg
  label: Lowest Elevation (deg)
  dtype: real
  default: '10'
  hide: ${ 'none' if paths_mode.sky else 'all' }
- id: compensate
  label: Compensate
  dtype: enum
  default: ''
  options: ['', delay, doppler, loss, 'delay,doppler', 'delay,loss', 'doppler,loss',
    'delay,doppler,loss']
  option_labels: [Nothing, The delay, The Doppler shift, The loss, Delay and Doppler shift,
    Delay and loss, Doppler shift and loss, All three]
  hide: ${ 'all' if not paths_mode.sky else 'none' if compensate else 'part' }
- id: start_time
  label: Start Time (s)
  dtype: real
  default: '0'
  hide: ${ 'all' if not paths_mode.sky else 'none' if start_time else 'part' }
- id: repeat
  label: Repeat the Pass
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'all' if not paths_mode.sky else 'none' if repeat else 'part' }
- id: road_carrier
  label: Carrier (Hz)
  dtype: real
  default: '5.9e9'
  hide: ${ 'none' if paths_mode == 'two_ray' else 'all' }
- id: road_speed
  label: Speed Apart (m/s)
  dtype: real
  default: '20'
  hide: ${ 'none' if paths_mode == 'two_ray' else 'all' }
- id: road_distance
  label: First Distance (m)
  dtype: real
  default: '10'
  hide: ${ 'none' if paths_mode == 'two_ray' else 'all' }
- id: tx_height
  label: Tx Height (m)
  dtype: real
  default: '1.5'
  hide: ${ 'none' if paths_mode == 'two_ray' else 'all' }
- id: rx_height
  label: Rx Height (m)
  dtype: real
  default: '1.5'
  hide: ${ 'none' if paths_mode == 'two_ray' else 'all' }
- id: reflection
  label: Ground Reflection
  dtype: complex
  default: '-1'
  hide: ${ 'none' if paths_mode == 'two_ray' else 'all' }
- id: duration
  label: Duration (s)
  dtype: real
  default: '60'
  hide: ${ 'none' if paths_mode in ('two_ray', 'birth_death') else 'all' }
- id: hop_seed
  label: Seed of the Hops
  dtype: int
  default: '0'
  hide: ${ 'none' if paths_mode == 'birth_death' else 'all' }
# attach makes menus of these two, from the library's profiles.
- id: profile_family
  label: Family
  dtype: string
  default: lte
  hide: ${ 'part' if 'profile' in paths_mode else 'all' }
- id: profile
  label: Profile
  dtype: string
  default: EVA
  hide: ${ 'none' if 'profile' in paths_mode else 'all' }
- id: delay_spread
  label: Delay Spread (s)
  dtype: real
  default: '100e-9'
  hide: ${ 'none' if asks('delay_spread') else 'all' }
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
- id: columns
  label: Columns
  dtype: string
  default: ''
  hide: ${ 'all' if paths_mode != 'file' and not track_file else 'none' if columns else 'part' }
- id: channel_file
  label: Channel File
  dtype: file_open
  default: ''
  hide: ${ 'none' if paths_mode == 'channel_file' else 'all' }
- id: doppler_mode
  label: Doppler From
  dtype: enum
  default: hz
  options: [hz, speed]
  option_labels: [Max Doppler, Speed and carrier]
  hide: ${ 'part' if asks('max_doppler') else 'all' }
- id: max_doppler
  label: ${ 'Doppler Spread (Hz)' if spectrum_mode == 'gaussian' else 'Max Doppler (Hz)' }
  dtype: real
  default: '100'
  hide: ${ 'none' if chosen('doppler_mode') == 'hz' else 'all' }
- id: speed
  label: Speed (m/s)
  dtype: real
  default: '10'
  hide: ${ 'none' if chosen('doppler_mode') == 'speed' else 'all' }
- id: carrier
  label: Carrier (Hz)
  dtype: real
  default: '2.4e9'
  hide: ${ 'none' if chosen('doppler_mode') == 'speed' else 'all' }
- id: first_tap
  label: First Path
  dtype: enum
  default: standard
  options: [standard, rayleigh, rice, twdp, ftr, rician-shadowed, nakagami, suzuki]
  option_labels: [As in the profile, Rayleigh (scatter only), Rice (one ray and scatter),
    TWDP (two rays and scatter), FTR (two fluctuating rays and scatter),
    Rician shadowed (one fluctuating ray and scatter), Nakagami-m (one fluctuating ray),
    Suzuki (Rayleigh with shadowing)]
  hide: ${ 'part' if asks('model') else 'all' }
- id: k_mode
  label: K As
  dtype: enum
  default: linear
  options: [linear, db]
  option_labels: [Linear, dB]
  hide: ${ 'part' if asks('k_factor') or paths_mode == 'two_ray' else 'all' }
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
- id: max_delay
  label: Max Delay (s)
  dtype: real
  default: '0'
  hide: ${ 'all' if paths_mode not in ('profile', 'list', 'file') else 'none' if max_delay else 'part' }
- id: normalize
  label: Normalize Power
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if paths_mode != 'channel_file' else 'all' }
- id: passband
  label: Passband
  dtype: real
  default: '0.8'
  hide: ${ 'part' if passband == 0.8 else 'none' }
# For display: the check writes it.
- id: latency
  label: Latency
  dtype: string
  default: ''
  hide: ${ 'none' if latency else 'all' }
# It fills in the Timing tab, and follows it.
- id: between_packets
  label: Between Packets
  dtype: enum
  default: still
  options: [still, redraw, time_tags, clock, several]
  option_labels: [Stand still, A new channel, Follow the time tags, Follow the computer's clock,
    Several (see Timing)]
  hide: ${ 'none' if burst_tag or between_packets != 'still' else 'part' }
- id: seed
  label: Seed
  dtype: raw
  default: "'auto'"
- id: num_threads
  label: Threads (0 = all cores)
  category: Advanced
  dtype: int
  default: '1'
  hide: part
- id: num_tx
  label: Tx Antennas
  category: MIMO
  dtype: int
  default: '1'
  hide: ${ 'all' if paths_mode == 'channel_file' else 'none' if num_tx != 1 or num_rx != 1 else 'part' }
- id: base_rows
  label: Tx Rows
  category: MIMO
  dtype: int
  default: '1'
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: base_slants
  label: Tx Polarization
  category: MIMO
  dtype: enum
  default: vertical
  options: [vertical, slanted, crossed]
  option_labels: [Vertical, Pairs at +45 and -45 deg, Vertical and horizontal pairs]
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: base_pattern
  label: Tx Element
  category: MIMO
  dtype: enum
  default: isotropic
  options: [isotropic, '38.901']
  option_labels: [Isotropic, 3GPP sector (TR 38.901)]
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: base_spacing
  label: Tx Spacing (wavelengths)
  category: MIMO
  dtype: real
  default: '0.5'
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: base_downtilt_deg
  label: Tx Downtilt (deg)
  category: MIMO
  dtype: real
  default: '0'
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: tx_correlation
  label: Tx Correlation
  category: MIMO
  dtype: enum
  default: low
  options: [low, medium, medium-a, high, xp-medium, xp-high, matrix]
  option_labels: [Low (none), Medium, Medium A, High, Cross-polarized medium, Cross-polarized high,
    Matrix]
  hide: ${ 'part' if chosen('num_tx') and num_tx != 1 and not asks('base_rows') else 'all' }
- id: tx_matrix
  label: Tx Matrix
  category: MIMO
  dtype: raw
  default: '[[1, 0.5], [0.5, 1]]'
  hide: ${ 'part' if chosen('tx_correlation') == 'matrix' else 'all' }
- id: tx_spacing
  label: Tx Spacing (wavelengths)
  category: MIMO
  dtype: real
  default: '0.5'
  hide: ${ 'part' if chosen('tx_correlation') else 'all' }
- id: num_rx
  label: Rx Antennas
  category: MIMO
  dtype: int
  default: '1'
  hide: ${ 'all' if paths_mode == 'channel_file' else 'none' if num_tx != 1 or num_rx != 1 else 'part' }
- id: handset_rows
  label: Rx Rows
  category: MIMO
  dtype: int
  default: '1'
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: handset_slants
  label: Rx Polarization
  category: MIMO
  dtype: enum
  default: vertical
  options: [vertical, slanted, crossed]
  option_labels: [Vertical, Pairs at +45 and -45 deg, Vertical and horizontal pairs]
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: handset_pattern
  label: Rx Element
  category: MIMO
  dtype: enum
  default: isotropic
  options: [isotropic, '38.901']
  option_labels: [Isotropic, 3GPP sector (TR 38.901)]
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: handset_spacing
  label: Rx Spacing (wavelengths)
  category: MIMO
  dtype: real
  default: '0.5'
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: heading_deg
  label: Rx Heading (deg)
  category: MIMO
  dtype: real
  default: '0'
  hide: ${ 'part' if asks('base_rows') else 'all' }
- id: rx_correlation
  label: Rx Correlation
  category: MIMO
  dtype: enum
  default: low
  options: [low, medium, medium-a, high, xp-medium, xp-high, matrix]
  option_labels: [Low (none), Medium, Medium A, High, Cross-polarized medium, Cross-polarized high,
    Matrix]
  hide: ${ 'part' if chosen('num_rx') and num_rx != 1 and not asks('base_rows') else 'all' }
- id: rx_matrix
  label: Rx Matrix
  category: MIMO
  dtype: raw
  default: '[[1, 0.5], [0.5, 1]]'
  hide: ${ 'part' if chosen('rx_correlation') == 'matrix' else 'all' }
- id: rx_spacing
  label: Rx Spacing (wavelengths)
  category: MIMO
  dtype: real
  default: '0.5'
  hide: ${ 'part' if chosen('rx_correlation') else 'all' }
- id: reverse
  label: Reverse (Rx to Tx)
  category: MIMO
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'none' if reverse else 'part' }
- id: spectrum_mode
  label: Doppler Spectrum
  category: Scatter
  dtype: enum
  default: jakes
  options: [jakes, directional, gaussian, flat, bell, rounded, gaus1, gaus2, half_bathtub, file,
    custom]
  option_labels: ["Each path's own, or isotropic", From one direction,
    Gaussian (Doppler Spread is 2 sigma), Flat, Bell (802.11n), Rounded (802.16), GAUS1 (COST 207),
    GAUS2 (COST 207), Half bathtub (802.11p), Measured (from a file), Any twdp.Spectrum]
  hide: ${ 'all' if not asks('max_doppler') else 'part' if spectrum_mode == 'jakes' else 'none' }
- id: direction_deg
  label: Direction (deg)
  category: Scatter
  dtype: real
  default: '180'
  hide: ${ 'none' if chosen('spectrum_mode') == 'directional' else 'all' }
- id: angular_spread_deg
  label: Angular Spread (deg RMS)
  category: Scatter
  dtype: real
  default: '20'
  hide: ${ 'none' if chosen('spectrum_mode') == 'directional' else 'all' }
- id: spectrum_file
  label: Spectrum File
  category: Scatter
  dtype: file_open
  default: ''
  hide: ${ 'none' if chosen('spectrum_mode') == 'file' else 'all' }
- id: spectrum
  label: Spectrum
  category: Scatter
  dtype: raw
  default: ''
  hide: ${ 'none' if chosen('spectrum_mode') == 'custom' else 'all' }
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
- id: carrier_offset
  label: Carrier Offset (Hz)
  category: Motion
  dtype: real
  default: '0'
  hide: ${ 'none' if carrier_offset else 'part' }
- id: clock_offset
  label: Clock Offset (ppm)
  category: Motion
  dtype: real
  default: '0'
  hide: ${ 'none' if clock_offset else 'part' }
- id: track_file
  label: Track File
  category: Motion
  dtype: file_open
  default: ''
  hide: ${ 'none' if track_file else 'part' }
- id: burst_tag
  label: Burst Tag
  category: Timing
  dtype: string
  default: ''
  options: ['', packet_len, tx_sob]
  option_labels: [No bursts, packet_len, tx_sob]
  hide: ${ 'none' if burst_tag else 'part' }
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
  hide: ${ 'all' if paths_mode.sky and start_time else 'part' }

inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(max(num_rx if reverse else num_tx, 1), 8) }
- domain: message
  id: cmd
  optional: true

outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ min(max(num_tx if reverse else num_rx, 1), 8) }

# This makes the channel, and puts any refusal on its field.
asserts:
- "${ is_checked()  # Companion's Python cannot import gr-twdp; run twdp setup-companion }"

templates:
  # attach gives this file its functions: is_checked, and chosen and asks for the hide expressions.
  imports: |-
    <%
    try:
        from gnuradio.twdp import _companion
    except ImportError:
        pass
    else:
        _companion.attach(id)
    %>\
    from gnuradio import twdp
  make: <%! from gnuradio.twdp import _companion %>${_companion.construction(id)}
  # One callback for the entries that are judged together. Companion underlines each parameter
  # whose id stands anywhere in these texts, so they name only the live ones.
  # The sample rate is not live, and is passed only so that a change gets its warning.
  callbacks:
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'samp' '_rate max_doppler speed carrier')}
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'profile delay_spread paths paths_file')}
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'k_factor k_factor_db gamma delta')}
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
  A wideband channel of up to 1024 paths that fade independently, between up to 8 x 8 antennas. It adds no noise.

  Underlined parameters follow their variables while running. A refused value logs a warning, and the last good one stays. The sample rate is fixed.

  Family and Profile: a standard test condition. The dialog asks for a Doppler, or an RMS Delay Spread (300 ns is 300e-9), only where the standard leaves it open. The last family lets you type a name such as EVA70, or the ID of a variable. With a Max Delay, a chooser can then switch the profile while running.

  First Path: gives that path another model, and keeps its power. The models and their values are those of the TWDP Fader. Shadowing acts on all paths alike.

  Paths: a list of twdp.Path, or of (delay in s, power in dB, linear K, Gamma, angle 1, angle 2); all but the delay are optional. Angles are in radians and are drawn from the seed if left out. A ray at angle a has Doppler -fD cos(a), so an angle from 3GPP or a textbook is pi - a here.

  Path Table: a CSV file with a header row, such as delay_ns,power_db,k_factor,gamma. With time and path columns the paths move. It may also be an .npz or .mat file with a ray tracer's gains and delays, which sets the numbers of antennas. Columns says what the columns of a table hold that are not understood: amp_real=real,other= renames one and leaves one out.

  Channel File: a channel that channel.save or twdp fade --save-channel wrote. It keeps its own settings, its seed too, but takes this sample rate and any entry that you change.

  Satellite pass and Real orbit: time 0 is when the satellite rises past the lowest elevation, and Start Time skips that many seconds. The path has the whole one-way delay, and its power is 0 dB at closest approach. Compensate leaves out what a terminal that knows the orbit would take out; packets that are shorter than the delay need that. A real orbit needs the Python package skyfield, and takes the first pass after Not Before (such as 2025-03-01T12:00), or else after the element set's epoch.

  Two rays along a road: a direct and a ground-reflected ray; a negative speed approaches. K sets the scatter that is added to them.

  Max Delay: lets a variable change the profile, the list or the table freely, while no delay is longer than this. With 0 the delays are fixed.

  Normalize Power: the path powers sum to 1 on each antenna pair.

  Passband and Latency: delays need not be whole samples. If any is fractional or can move, a filter interpolates, and is accurate to -70 dB over this share of the sample rate (0.5 to 0.98). Wi-Fi at its own rate needs 0.98. Latency shows the delay that this filter adds; tags move with it.

  Correlation: of the scatter across each array, as a 3GPP downlink level or a Hermitian matrix. A cross-polarized level goes at both ends. Rays cross a uniform linear array as plane waves.

  CDL profiles: Tx is the base station and Rx the handset. Each end's antennas form a panel of the given rows, in as many columns as their number fills; a polarized pair counts as two. Heading is the azimuth in which the handset moves.

  Reverse: the same channel in the other direction, for time-division links. The inputs are then the Rx antennas.

  Doppler Spectrum: replaces that of every path.

  Motion: a carrier offset, a clock offset and a Track File, which is a table of time with any of Doppler, delay and power, are added to every path.

  Burst Tag: a length tag's key, or tx_sob for bursts from tx_sob to tx_eob. Each burst then comes out whole, with no latency and its tags unmoved.

  Threads: the output does not depend on their number.

  The other entries are as in the TWDP Fader. Tags are read from the first input.

  cmd takes a dict or pair with the keys max_doppler, speed, carrier and seed, and with delay, power_db and the Fader's other keys for the path that the key path numbers (default 0). With the key offset it applies at that input sample. A stream tag twdp_cmd carries the same dict.

file_format: 1
