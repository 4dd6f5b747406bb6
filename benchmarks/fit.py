#!/usr/bin/python3
"""Time twdp.fit on a million samples, and count how often its intervals cover the truth."""

import argparse
import sys
import time
import warnings

import numpy as np
from gnuradio import twdp
from numpy.random import Generator
from numpy.typing import NDArray

TIME_TARGET = 5.0
TIMED = [(0.0, 0.0), (10.0, 0.5), (30.0, 0.8), (1000.0, 0.9)]
# K, Γ, samples, and fD·Ts (0 for independent samples)
COVERED = [
    (10.0, 0.5, 20000, 0.0),
    (10.0, 1.0, 20000, 0.0),
    (30.0, 0.8, 20000, 0.0),
    (10.0, 0.0, 20000, 0.0),
    (1.0, 0.5, 20000, 0.0),
    (0.0, 0.0, 20000, 0.0),
    (10.0, 0.5, 200, 0.0),
    (10.0, 0.5, 50000, 0.01),
    (5.0, 0.0, 50000, 0.01),
]


def draw(
    rng: Generator, k_factor: float, gamma: float, size: int, doppler: float = 0.0
) -> NDArray[np.complex128]:
    """Return two phasors plus Gaussian noise, which has Clarke's spectrum if `doppler` is set."""
    scatter = rng.standard_normal(4 * size if doppler else size) * (1 + 0j)
    scatter += 1j * rng.standard_normal(scatter.size)
    if doppler:
        bin_edges = np.fft.fftfreq(len(scatter), 1.0) + np.array([[-0.5], [0.5]]) / scatter.size
        spectrum = np.diff(np.arcsin(np.clip(bin_edges / doppler, -1, 1)), axis=0)[0] / np.pi
        scatter = np.fft.fft(scatter * np.sqrt(spectrum))[:size]
        shifts = doppler * np.cos([[np.pi / 4], [2 * np.pi / 3]])
        turns = rng.random((2, 1)) + shifts * np.arange(size)
    else:
        turns = rng.random((2, size))
    rays = np.array([1, gamma]) @ np.exp(2j * np.pi * turns)
    return (rays * np.sqrt(k_factor / (1 + gamma**2)) + scatter / 2**0.5) / np.sqrt(1 + k_factor)


def report_speed(rng: Generator) -> bool:
    """Print the timings, and return whether all meet the target."""
    print(f"A million samples (target: {TIME_TARGET:g} s)")
    slowest = 0.0
    for k_factor, gamma in TIMED:
        samples = draw(rng, k_factor, gamma, 10**6)
        start = time.perf_counter()
        twdp.fit(samples)
        elapsed = time.perf_counter() - start
        slowest = max(slowest, elapsed)
        print(f"  K = {k_factor:<6g} gamma = {gamma:<4g} {elapsed:.2f} s")
    return slowest < TIME_TARGET


def report_coverage(rng: Generator, trials: int) -> None:
    """Print, for each case, the share of trials in which each interval holds the truth."""
    error = 100 * np.sqrt(0.95 * 0.05 / trials)
    print(f"\nCoverage in % of {trials} trials (standard error {error:.1f}), and RMS errors")
    print("     K gamma samples fD*Ts |     K gamma omega | model p<.05 | n_eff | K error   gamma")
    for k_factor, gamma, size, doppler in COVERED:
        fits = [twdp.fit(draw(rng, k_factor, gamma, size, doppler)) for _ in range(trials)]
        ends = np.array([(f.k_factor_interval, f.gamma_interval, f.omega_interval) for f in fits])
        truth = np.array([k_factor, gamma, 1.0])
        covered = 100 * np.mean((ends[..., 0] <= truth) & (truth <= ends[..., 1]), axis=0)
        model = "twdp" if gamma else "rice" if k_factor else "rayleigh"
        chosen = 100 * np.mean([f.model == model for f in fits])
        rejected = 100 * np.mean([f.p_value < 0.05 for f in fits])
        estimates = np.array([(f.k_factor, f.gamma) for f in fits])
        errors = np.sqrt(np.mean((estimates - truth[:2]) ** 2, axis=0))
        print(
            f"{k_factor:6g} {gamma:5g} {size:7d} {doppler:5g} | "
            f"{covered[0]:5.1f} {covered[1]:5.1f} {covered[2]:5.1f} | "
            f"{chosen:5.1f} {rejected:5.1f} | "
            f"{np.median([f.effective_samples for f in fits]):5.0f} | "
            f"{errors[0]:7.2f} {errors[1]:7.3f}",
            flush=True,
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=200, help="for each case; 0 only times")
    trials = parser.parse_args().trials
    warnings.simplefilter("ignore", UserWarning)
    rng = np.random.default_rng(0)
    fast_enough = report_speed(rng)
    if trials > 0:
        report_coverage(rng, trials)
    return 0 if fast_enough else 1


if __name__ == "__main__":
    sys.exit(main())
