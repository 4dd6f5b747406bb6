id: twdp_awgn_cc
# The words in parentheses are for Companion's search. The canvas leaves them out.
label: TWDP Noise (AWGN channel, white Gaussian noise at an SNR)
category: '[TWDP]'
flags: [python]

parameters:
- id: samp_rate
  label: Sample Rate (Hz)
  dtype: real
  default: samp_rate
- id: snr_mode
  label: Level As
  dtype: enum
  default: snr
  options: [snr, ebn0]
  option_labels: [SNR, Eb/N0 and bit rate]
  hide: part
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20'
  hide: ${ 'none' if snr_mode == 'snr' else 'all' }
- id: bandwidth
  label: Bandwidth (Hz; 0 = all)
  dtype: real
  default: '0'
  hide: ${ 'all' if snr_mode != 'snr' else 'none' if bandwidth else 'part' }
- id: ebn0_db
  label: Eb/N0 (dB)
  dtype: real
  default: '10'
  hide: ${ 'none' if snr_mode == 'ebn0' else 'all' }
- id: bit_rate
  label: Bit Rate (bit/s)
  dtype: real
  default: '1000'
  hide: ${ 'none' if snr_mode == 'ebn0' else 'all' }
- id: signal_power
  label: Signal Power
  dtype: real
  default: '1'
# For display: the check writes it.
- id: noise_power
  label: Noise Power
  dtype: string
  default: ''
- id: seed
  label: Seed
  dtype: raw
  default: "'auto'"
- id: start_sample
  label: Start Sample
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
- domain: stream
  dtype: complex

# This makes the block, and puts any refusal on its field.
asserts:
- "${ is_checked()  # Companion's Python cannot import gr-twdp; run twdp setup-companion }"

templates:
  # attach gives this file the function is_checked.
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
  callbacks:
  - |-
    <%! from gnuradio.twdp._companion import callback %>\
    ${callback(id, 'samp_rate snr_db bandwidth ebn0_db bit_rate signal_power')}
  - <%! from gnuradio.twdp._companion import callback %>${callback(id, 'seed')}

documentation: |-
  Adds white Gaussian noise at a stated SNR or Eb/N0. Put it after the fader. The noise has no period, and is the same for any buffer size.

  Underlined parameters follow their variables while running. A refused value logs a warning, and the last good one stays.

  SNR: signal power over the noise power in Bandwidth, or in the whole band if that is 0. float('inf') adds no noise.

  Eb/N0: energy per bit over the noise density. The SNR in the whole band is Eb/N0 x Bit Rate / Sample Rate.

  Signal Power: the mean of |x|^2 before fading. It is not measured, as that would cancel the fades.

  Noise Power: follows from the entries above, and cannot be entered. It is the power of a sample over the whole band.

  Seed: the same number gives the same noise, which is unrelated to any fading. With 'auto' the number follows from the block's ID, so that every block has its own and every run repeats. -1 draws a new one for each run and logs it.

  Start Sample: absolute index of the first sample, to resume or split a run.

  cmd takes a dict or pair with the keys snr_db, ebn0_db, bit_rate, signal_power, bandwidth and samp_rate. With the key offset it applies at that input sample. A stream tag twdp_cmd carries the same dict.

file_format: 1
