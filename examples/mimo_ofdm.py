#!/usr/bin/env python3
"""Send two OFDM streams at once through 2 × 2 channels, and separate them by zero forcing.

Correlated antennas make the streams hard to tell apart, and so does one strong ray, which reaches
both antennas alike. A second ray from another direction gives the second stream a way through.
"""

import argparse
import dataclasses
import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import twdp

ANTENNAS = 2
SAMP_RATE, MAX_DOPPLER = 1.92e6, 10.0
FFT_SIZE, PREFIX = 128, 32
SUBCARRIERS = np.arange(-36, 36)
FREQUENCIES = SUBCARRIERS * SAMP_RATE / FFT_SIZE
SNRS_DB = np.arange(0, 31, 5)  # on a subcarrier, of both streams together
MAX_SYMBOLS = 10**6


def with_rays(gamma: float) -> list[twdp.Path]:
    """TDL-D with rays at 60° and 120°, which half-wavelength arrays tell apart best."""
    first, *others = twdp.profile("TDL-D", 30e-9, gamma=gamma)
    one, two = math.radians(60), math.radians(120)
    return [dataclasses.replace(first, aoa1=one, aod1=one, aoa2=two, aod2=two), *others]


CHANNELS = {
    "TDLC300, low correlation": (twdp.profile("TDLC300"), "low"),
    "TDLC300, high correlation": (twdp.profile("TDLC300"), "high"),
    "TDL-D, one ray (Rice)": (with_rays(gamma=0), "low"),
    "TDL-D, two rays (TWDP)": (with_rays(gamma=1), "low"),
}


def send_symbol(channel: twdp.Channel, bits: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Send one bit for each antenna and subcarrier as BPSK; return the error rate at each SNR."""
    grid = np.zeros((ANTENNAS, FFT_SIZE))
    grid[:, SUBCARRIERS] = np.where(bits, 1, -1) / math.sqrt(ANTENNAS)
    symbol = np.fft.ifft(grid, norm="ortho")

    # The window opens halfway through the prefix, clear of the echoes and of the interpolator.
    early = PREFIX // 2
    window = PREFIX - early + channel.filter_delay()
    start = channel.sample_index() + window
    (response,) = channel.frequency_response([start + FFT_SIZE // 2], FREQUENCIES)
    faded = channel(np.hstack([symbol[:, -PREFIX:], symbol]))[:, window : window + FFT_SIZE]
    noisy = [
        twdp.add_noise(faded, SAMP_RATE, snr_db, seed=0, start_sample=start) for snr_db in SNRS_DB
    ]
    received = np.fft.fft(np.roll(noisy, -early, axis=-1), norm="ortho")[..., SUBCARRIERS]

    # (subcarrier, rx, tx) and (subcarrier, rx, SNR) give (subcarrier, tx, SNR).
    separated = np.linalg.solve(response.transpose(2, 0, 1), received.T).T
    return np.mean((separated.real > 0) != bits, axis=(1, 2))


def error_rates(paths: list[twdp.Path], correlation: str, symbols: int) -> NDArray[np.float64]:
    """A row for each symbol, which meets a channel of its own."""
    channel = twdp.Channel(
        SAMP_RATE,
        MAX_DOPPLER,
        paths,
        num_tx=ANTENNAS,
        num_rx=ANTENNAS,
        tx_correlation=correlation,
        rx_correlation=correlation,
    )
    random = np.random.default_rng(0)
    rates = np.empty((symbols, SNRS_DB.size))
    for row in rates:
        channel.redraw()
        row[:] = send_symbol(channel, random.random((ANTENNAS, SUBCARRIERS.size)) < 0.5)
    return rates


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default="mimo-ofdm.png", help="the plot's file")
    parser.add_argument("--symbols", type=int, default=2000, help="for each point (default: 2000)")
    options = parser.parse_args()
    out = options.out
    figure = Figure(figsize=(7, 5), dpi=90, layout="constrained")
    if not out.parent.is_dir() or out.suffix[1:] not in figure.canvas.get_supported_filetypes():
        parser.error(f"--out must name a .png, .pdf or .svg file in an existing folder, got {out}")
    if not 2 <= options.symbols <= MAX_SYMBOLS:
        parser.error(f"--symbols must be from 2 to {MAX_SYMBOLS}, got {options.symbols}")

    axes = figure.subplots()
    print(f"{'channel':28}{'SNR':>5}  bit error rate")
    for name, (paths, correlation) in CHANNELS.items():
        rates = error_rates(paths, correlation, options.symbols)
        mean, error = rates.mean(axis=0), rates.std(axis=0, ddof=1) / math.sqrt(len(rates))
        for row in zip(SNRS_DB, mean, error, strict=True):
            print("{:28}{:2} dB  {:.2e} ± {:.1e}".format(name, *row), flush=True)
        seen = mean > 0
        axes.errorbar(SNRS_DB[seen], mean[seen], error[seen], fmt="o-", label=name)

    # With independent Rayleigh links, each stream is left with one such link and half the power.
    theory = twdp.theory.bit_error_rate(SNRS_DB - 10 * math.log10(ANTENNAS), 0, 0)
    axes.plot(SNRS_DB, theory, "k--", label="theory, independent Rayleigh links", zorder=3)
    axes.set(xlabel="SNR (dB)", ylabel="Bit error rate", yscale="log", ylim=(1e-5, 0.5))
    axes.set_title("Two BPSK streams over 2 × 2 OFDM, with zero forcing")
    axes.grid(alpha=0.3, which="both")
    axes.legend()
    figure.savefig(out)
    print(f"Saved {out}")


if __name__ == "__main__":
    main()
