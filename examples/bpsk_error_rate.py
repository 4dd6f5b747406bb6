#!/usr/bin/env python3
"""Send BPSK through TWDP fading and noise, and plot the error rate on its theory.

Two equal rays cancel so often that they do worse than Rayleigh fading, which has no ray at all.
Fading and noise depend only on the seed and the sample's index, so the run is cut into pieces
that any concurrent.futures executor may take, and the counts stay the same.
"""

import argparse
import itertools
import sys
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
from executors import add_executor_options, open_executor
from matplotlib.figure import Figure
from numpy.typing import NDArray

import twdp

SYMBOL_RATE = 50e3
MAX_DOPPLER = 1e3
BITS = 2_000_000  # 40000 Doppler cycles, and 2000 errors at a rate of 1e-3
MAX_BITS = 10**10
PIECE = 500_000
MIN_PLOTTED_ERRORS = 20
EBN0_DB = np.arange(0, 31, 5)
CHANNELS = {
    "Rayleigh": (0, 0),
    "Rice, K = 10": (10, 0),
    "TWDP, K = 10, Γ = 0.5": (10, 0.5),
    "TWDP, K = 10, Γ = 1": (10, 1),
}


def count_errors(channel: tuple[float, float], piece: range) -> list[int]:
    """The errors in one piece of the run at each Eb/N0, with a receiver that knows the gain."""
    symbols = np.random.default_rng(piece.start).choice(np.array([-1, 1], np.float32), len(piece))
    gain = twdp.gains(len(piece), SYMBOL_RATE, MAX_DOPPLER, *channel, start_sample=piece.start)
    faded = gain * symbols
    errors = []
    for ebn0_db in EBN0_DB:  # at one sample a bit, the SNR is Eb/N0
        received = twdp.add_noise(faded, SYMBOL_RATE, ebn0_db, seed=0, start_sample=piece.start)
        errors.append(np.count_nonzero(np.sign((received * gain.conj()).real) != symbols))
    return errors


def sweep(executor: Executor, bits: int) -> NDArray[np.int64]:
    """The errors for each channel (row) and Eb/N0 (column)."""
    pieces = [range(start, min(start + PIECE, bits)) for start in range(0, bits, PIECE)]
    jobs = itertools.product(CHANNELS.values(), pieces)
    errors = list(executor.map(count_errors, *zip(*jobs, strict=True)))
    return np.reshape(errors, (len(CHANNELS), len(pieces), -1)).sum(axis=1)


def report(errors: NDArray[np.int64], bits: int, figure: Figure) -> None:
    axes = figure.subplots()
    fine_ebn0_db = np.linspace(EBN0_DB[0], EBN0_DB[-1], 100)
    print(f"{'channel':24}{'Eb/N0':>8}{'errors':>12}{'measured':>11}{'theory':>11}")
    for (name, channel), counts in zip(CHANNELS.items(), errors, strict=True):
        measured = counts / bits
        expected = twdp.theory.bit_error_rate(EBN0_DB, *channel)
        for row in zip(EBN0_DB, counts, measured, expected, strict=True):
            print("{:24}{:5} dB{:12}{:11.2e}{:11.2e}".format(name, *row))
        (line,) = axes.semilogy(fine_ebn0_db, twdp.theory.bit_error_rate(fine_ebn0_db, *channel))
        enough = counts >= MIN_PLOTTED_ERRORS
        axes.plot(EBN0_DB[enough], measured[enough], "o", color=line.get_color(), label=name)

    lowest = min(MIN_PLOTTED_ERRORS / bits, 1e-5)
    axes.set(xlabel="$E_b/N_0$ (dB)", ylabel="Bit error rate", ylim=(lowest, 0.3))
    axes.set_title("Coherent BPSK: one run (dots) and theory (lines)")
    axes.grid(alpha=0.3, which="both")
    axes.legend()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default="bpsk-error-rate.png", help="the plot's file")
    parser.add_argument("--bits", type=float, default=BITS, help="for each point (default: 2e6)")
    add_executor_options(parser)
    options = parser.parse_args()
    out = options.out
    figure = Figure(figsize=(7, 5), dpi=90, layout="constrained")
    if not out.parent.is_dir() or out.suffix[1:] not in figure.canvas.get_supported_filetypes():
        parser.error(f"--out must name a .png, .pdf or .svg file in an existing folder, got {out}")
    if not 1 <= options.bits <= MAX_BITS:
        parser.error(f"--bits must be from 1 to {MAX_BITS:g}, got {options.bits:g}")

    bits = round(options.bits)
    with open_executor(options.workers, options.dask) as executor:
        errors = sweep(executor, bits)
    report(errors, bits, figure)
    figure.savefig(out)
    print(f"Saved {out}")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
