#!/usr/bin/python3
"""Send BPSK through the TWDP fader and noise, and plot the error rate on its theory.

Two equal rays cancel so often that they do worse than Rayleigh fading, which has no ray at all.
"""

import argparse
import math
from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, digital, gr, twdp
from matplotlib.figure import Figure

SYMBOL_RATE = 50e3
MAX_DOPPLER = 1e3
BITS = 2_000_000  # 40000 Doppler cycles, and 2000 errors at a rate of 1e-3
MIN_PLOTTED_ERRORS = 20
EBN0_DB = np.arange(0, 31, 5)
CHANNELS = {
    "Rayleigh": (0, 0),
    "Rice, K = 10": (10, 0),
    "TWDP, K = 10, Γ = 0.5": (10, 0.5),
    "TWDP, K = 10, Γ = 1": (10, 1),
}


def measure_error_rate(ebn0_db: float, k_factor: float, gamma: float) -> float:
    """Run the link once, with a receiver that knows the gain."""
    source = digital.glfsr_source_b(31)
    bits = blocks.head(gr.sizeof_char, BITS)
    modulator = digital.chunks_to_symbols_bc([-1, 1])
    fader = twdp.twdp_fader_cc(SYMBOL_RATE, MAX_DOPPLER, k_factor, gamma)
    # Symbols and gain both have unit power, so the noise power is N0/Eb.
    noise = analog.noise_source_c(analog.GR_GAUSSIAN, math.sqrt(10 ** (-ebn0_db / 10)), seed=1)
    received = blocks.add_cc()
    derotated = blocks.multiply_conjugate_cc()
    wrong = blocks.xor_bb()
    sink = blocks.vector_sink_b(reserve_items=BITS)

    graph = gr.top_block()
    graph.connect(source, bits, modulator, fader, received, derotated)
    graph.connect(noise, (received, 1))
    graph.connect((fader, 1), (derotated, 1))  # the fader's second output is its gain
    graph.connect(derotated, blocks.complex_to_real(), digital.binary_slicer_fb(), wrong, sink)
    graph.connect(bits, (wrong, 1))
    graph.run()
    return sum(sink.data()) / BITS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default="bpsk-error-rate.png", help="the plot's file")
    out = parser.parse_args().out
    figure = Figure(figsize=(7, 5), dpi=90, layout="constrained")
    if not out.parent.is_dir() or out.suffix[1:] not in figure.canvas.get_supported_filetypes():
        parser.error(f"--out must name a .png, .pdf or .svg file in an existing folder, got {out}")

    axes = figure.subplots()
    fine_ebn0_db = np.linspace(EBN0_DB[0], EBN0_DB[-1], 100)
    print(f"{'channel':24}{'Eb/N0':>8}{'measured':>11}{'theory':>11}")
    for name, channel in CHANNELS.items():
        measured = np.array([measure_error_rate(ebn0_db, *channel) for ebn0_db in EBN0_DB])
        expected = twdp.theory.bit_error_rate(EBN0_DB, *channel)
        for row in zip(EBN0_DB, measured, expected, strict=True):
            print("{:24}{:5} dB{:11.2e}{:11.2e}".format(name, *row), flush=True)
        (line,) = axes.semilogy(fine_ebn0_db, twdp.theory.bit_error_rate(fine_ebn0_db, *channel))
        enough = measured * BITS >= MIN_PLOTTED_ERRORS
        axes.plot(EBN0_DB[enough], measured[enough], "o", color=line.get_color(), label=name)

    axes.set(xlabel="$E_b/N_0$ (dB)", ylabel="Bit error rate", ylim=(1e-5, 0.3))
    axes.set_title("Coherent BPSK: one run of the block (dots) and theory (lines)")
    axes.grid(alpha=0.3, which="both")
    axes.legend()
    figure.savefig(out)
    print(f"Saved {out}")


if __name__ == "__main__":
    main()
