#!/usr/bin/python3
"""Fade a carrier in a flowgraph, and set what was measured beside theory."""

import argparse

import numpy as np
from gnuradio import blocks, gr, twdp
from matplotlib.figure import Figure
from numpy.typing import NDArray

SAMP_RATE, MAX_DOPPLER, SECONDS = 10e3, 100.0, 400
K_FACTOR, GAMMA = 20.0, 0.9
CHANNEL = (MAX_DOPPLER, K_FACTOR, GAMMA)

Samples = NDArray[np.complex64]


def fade_carrier() -> Samples:
    flowgraph = gr.top_block()
    sink = blocks.vector_sink_c()
    flowgraph.connect(
        blocks.vector_source_c([1] * 1000, repeat=True),
        blocks.head(gr.sizeof_gr_complex, int(SECONDS * SAMP_RATE)),
        twdp.twdp_fader_cc(SAMP_RATE, *CHANNEL, seed=1),
        sink,
    )
    flowgraph.run()
    return np.array(sink.data(), np.complex64)


def print_table(gain: Samples) -> None:
    measure, theory = twdp.measure, twdp.theory
    level, lag = 0.1, 50
    rows = {
        "mean power": (measure.mean_power(gain), 1),
        "time below -20 dB (%)": (
            100 * measure.envelope_cdf(gain, level),
            100 * theory.envelope(K_FACTOR, GAMMA).cdf(level),
        ),
        "fades below -20 dB (per s)": (
            measure.level_crossing_rate(gain, level, SAMP_RATE, interpolate=True),
            theory.level_crossing_rate(level, *CHANNEL),
        ),
        "their mean length (ms)": (
            1e3 * measure.average_fade_duration(gain, level, SAMP_RATE, interpolate=True),
            1e3 * theory.average_fade_duration(level, *CHANNEL),
        ),
        "|autocorrelation| at 5 ms": (
            abs(measure.autocorrelation(gain, lag)[lag]),
            abs(theory.autocorrelation(lag / SAMP_RATE, *CHANNEL)),
        ),
    }
    print(f"\nOne run of {SECONDS} s at K = {K_FACTOR:g}, Γ = {GAMMA:g}, fD = {MAX_DOPPLER:g} Hz\n")
    print(f"{'':28}{'measured':>10}{'theory':>10}")
    for name, (measured, expected) in rows.items():
        print(f"{name:28}{measured:10.4f}{expected:10.4f}")


def plot(gain: Samples) -> Figure:
    figure = Figure(figsize=(11, 3.5), layout="constrained")
    trace, outage, correlation = figure.subplots(1, 3)

    trace.plot(np.arange(1000) / SAMP_RATE * 1e3, 20 * np.log10(np.abs(gain[:1000])))
    trace.set(title="Envelope", xlabel="Time (ms)", ylabel="Gain (dB)")

    decibels = np.arange(-36, 7, 2)
    levels = 10 ** (decibels / 20)
    outage.semilogy(
        decibels, twdp.theory.envelope(0, 0).cdf(levels), ":", c="gray", label="Rayleigh"
    )
    outage.semilogy(
        decibels, twdp.theory.envelope(K_FACTOR, GAMMA).cdf(levels), "k", label="Theory"
    )
    outage.semilogy(decibels, twdp.measure.envelope_cdf(gain, levels), ".", label="Measured")
    outage.set(title="Worse than Rayleigh", xlabel="Level (dB)", ylabel="Share of time below")
    outage.legend()

    lags = np.arange(401) / SAMP_RATE
    correlation.plot(lags * 1e3, twdp.theory.autocorrelation(lags, *CHANNEL).real, "k")
    correlation.plot(lags[::8] * 1e3, twdp.measure.autocorrelation(gain, 400).real[::8], ".")
    correlation.set(title="Autocorrelation", xlabel="Lag (ms)", ylabel="Real part")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", default="demo.png", help="file to write")
    arguments = parser.parse_args()
    gain = fade_carrier()
    print_table(gain)
    plot(gain).savefig(arguments.plot, dpi=100)
    print(f"\nSaved {arguments.plot}")


if __name__ == "__main__":
    main()
