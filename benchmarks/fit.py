#!/usr/bin/python3
"""Time twdp.fit on a million samples, and count how often its intervals cover the truth.

With --fluctuating it does both for FTR. With --copies it measures how near the channel that a fit
with a rate gives comes to the original.
"""

import argparse
import math
import sys
import time
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import special

import twdp
from twdp import measure

Gains = NDArray[np.complex128]


class Case(NamedTuple):
    k_factor: float
    gamma: float
    size: int = 10**6
    #: fD·Ts, or 0 for independent samples.
    doppler: float = 0.0
    m: float = math.inf
    #: The rays' shifts over fD.
    shifts: tuple[float, float] = (math.cos(math.pi / 4), -0.5)


TIME_TARGET = 5.0
TIMED = [Case(0, 0), Case(10, 0.5), Case(30, 0.8), Case(1000, 0.9)]
COVERED = [
    Case(10, 0.5, 20000),
    Case(10, 1, 20000),
    Case(30, 0.8, 20000),
    Case(10, 0, 20000),
    Case(1, 0.5, 20000),
    Case(0, 0, 20000),
    Case(10, 0.5, 200),
    Case(10, 0.5, 50000, 0.01),
    Case(5, 0, 50000, 0.01),
]
TIMED_FLUCTUATING = [Case(10, 0.5, m=2), Case(300, 0.9, m=50)]
COVERED_FLUCTUATING = [
    Case(10, 0.5, 20000, m=2),
    Case(15, 0.8, 20000, m=5),
    Case(30, 0, 20000, m=3),
    Case(10, 0.5, 20000),
    Case(15, 0.8, 500, m=5),
    Case(15, 0.8, 50000, 0.2, m=5),
]
# Each has 1e4 Doppler cycles.
COPIED = [
    Case(0, 0, 200_000, 0.05),
    Case(1, 0.7, 200_000, 0.05),
    Case(5, 0, 200_000, 0.05, shifts=(0.1, 0)),
    Case(10, 0.5, 200_000, 0.05),
    Case(10, 0.9, 200_000, 0.05, shifts=(0.9, 0.4)),
    Case(10, 0.5, 200_000, 0.05, m=2),
]
CORRELATION_TARGET, CROSSING_TARGET = 0.04, 0.08
CROSSED_LEVELS = 10 ** (np.array([-10, -5, 0, 2]) / 20)
FLUCTUATION_CYCLES = 10


def white(rng: Generator, size: int) -> Gains:
    return (rng.standard_normal(size) + 1j * rng.standard_normal(size)) / math.sqrt(2)


def process(rng: Generator, case: Case, share_below: Callable[[NDArray], NDArray]) -> Gains:
    """Return Gaussian noise of power 1, with the given share of it below each shift over fD."""
    if not case.doppler:
        return white(rng, case.size)
    bins = 4 * case.size
    edges = np.fft.fftfreq(bins, 1.0) + np.array([[-0.5], [0.5]]) / bins
    spectrum = np.diff(share_below(edges / case.doppler), axis=0)[0]
    return np.fft.fft(white(rng, bins) * np.sqrt(spectrum))[: case.size]


def draw(rng: Generator, case: Case) -> Gains:
    """Return two phasors plus Gaussian noise, which has Clarke's spectrum if there is a Doppler."""
    scatter = process(rng, case, lambda x: np.arcsin(np.clip(x, -1, 1)) / np.pi)
    if case.doppler:
        turns = rng.random((2, 1)) + case.doppler * np.outer(case.shifts, np.arange(case.size))
    else:
        turns = rng.random((2, case.size))
    rays = np.array([1, case.gamma]) @ np.exp(2j * np.pi * turns) / math.hypot(1, case.gamma)
    if math.isfinite(case.m):
        u = process(
            rng, case, lambda x: special.ndtr(math.sqrt(2) * np.pi * FLUCTUATION_CYCLES * x)
        )
        rays *= np.sqrt(special.gammaincinv(case.m, special.ndtr(math.sqrt(2) * u.real)) / case.m)
    return (rays * math.sqrt(case.k_factor) + scatter) / math.sqrt(1 + case.k_factor)


def report_speed(rng: Generator, fluctuating: bool) -> bool:
    """Print the timings, and return whether all meet the target."""
    print(f"A million samples, in CPU time (target: {TIME_TARGET:g} s)")
    slowest = 0.0
    for case in TIMED_FLUCTUATING if fluctuating else TIMED:
        samples = draw(rng, case)
        start = time.process_time()
        twdp.fit(samples, fluctuating=fluctuating)
        elapsed = time.process_time() - start
        slowest = max(slowest, elapsed)
        print(
            f"  K = {case.k_factor:<6g} gamma = {case.gamma:<4g} m = {case.m:<4g} {elapsed:.2f} s"
        )
    return slowest < TIME_TARGET


def report_coverage(rng: Generator, trials: int, fluctuating: bool) -> None:
    """Print, for each case, the share of trials in which each interval holds the truth."""
    error = 100 * np.sqrt(0.95 * 0.05 / trials)
    print(f"\nCoverage in % of {trials} trials (standard error {error:.1f}), and RMS errors")
    print(
        "     K gamma     m samples fD*Ts |     K gamma     m omega | model p<.05 | n_eff "
        "| K error   gamma     1/m"
    )
    for case in COVERED_FLUCTUATING if fluctuating else COVERED:
        fits = [twdp.fit(draw(rng, case), fluctuating=fluctuating) for _ in range(trials)]
        ends = np.array(
            [
                (
                    f.k_factor_interval,
                    f.gamma_interval,
                    f.m_interval or (f.m, f.m),
                    f.omega_interval,
                )
                for f in fits
            ]
        )
        truth = np.array([case.k_factor, case.gamma, case.m, 1.0])
        covered = 100 * np.mean((ends[..., 0] <= truth) & (truth <= ends[..., 1]), axis=0)
        steady = "twdp" if case.gamma else "rice" if case.k_factor else "rayleigh"
        chosen = 100 * np.mean([f.model == (steady if math.isinf(case.m) else "ftr") for f in fits])
        rejected = 100 * np.mean([f.p_value < 0.05 for f in fits])
        estimates = np.array([(f.k_factor, f.gamma, 1 / f.m) for f in fits])
        errors = np.sqrt(
            np.mean((estimates - [case.k_factor, case.gamma, 1 / case.m]) ** 2, axis=0)
        )
        print(
            f"{case.k_factor:6g} {case.gamma:5g} {case.m:5g} {case.size:7d} {case.doppler:5g} | "
            f"{' '.join(f'{share:5.1f}' for share in covered)} | "
            f"{chosen:5.1f} {rejected:5.1f} | "
            f"{np.median([f.effective_samples for f in fits]):5.0f} | "
            f"{errors[0]:7.2f} {errors[1]:7.3f} {errors[2]:7.3f}",
            flush=True,
        )


def copy_errors(rng: Generator, case: Case) -> tuple[float, float]:
    """Return the largest errors of a copy from noisy gains, and of one from their levels."""
    original = draw(rng, case)
    measured = original + 10 ** (-30 / 20) * white(rng, case.size)
    from_gains, from_levels = (
        twdp.fit(samples, rate=1.0, fluctuating=math.isfinite(case.m)).channel(
            1.0, seed=int(rng.integers(2**32))
        )(np.ones(case.size, np.complex64))
        for samples in (measured, np.abs(measured))
    )
    correlations = [
        measure.autocorrelation(gains, round(30 / case.doppler)) / measure.mean_power(gains)
        for gains in (from_gains, original)
    ]
    rates = [measure.level_crossing_rate(g, CROSSED_LEVELS, 1.0) for g in (from_levels, original)]
    return np.abs(np.subtract(*correlations)).max(), np.abs(np.divide(*rates) - 1).max()


def report_copies(rng: Generator, trials: int) -> bool:
    """Print the median and the worst of the copies' errors, and return whether the medians pass."""
    print(
        f"{trials} copies of 1e4 Doppler cycles with noise 30 dB down, each run as long. Largest "
        f"errors of the\nautocorrelation to 30 cycles (target: {CORRELATION_TARGET}), and from "
        f"levels of the crossing rate at -10 to 2 dB ({CROSSING_TARGET})"
    )
    print("     K gamma     m | autocorrelation: median worst | crossing rate: median worst")
    passed = True
    for case in COPIED:
        errors = np.array([copy_errors(rng, case) for _ in range(trials)])
        median, worst = np.median(errors, axis=0), errors.max(axis=0)
        passed &= bool((median < [CORRELATION_TARGET, CROSSING_TARGET]).all())
        print(
            f"{case.k_factor:6g} {case.gamma:5g} {case.m:5g} | {median[0]:23.3f} {worst[0]:5.3f} "
            f"| {median[1]:21.3f} {worst[1]:5.3f}",
            flush=True,
        )
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=200, help="for each case; 0 only times")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--fluctuating", action="store_true", help="fit FTR")
    either("--copies", action="store_true", help="fit the dynamics")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)
    rng = np.random.default_rng(0)
    if arguments.copies:
        return 0 if report_copies(rng, max(arguments.trials, 1)) else 1
    fast_enough = report_speed(rng, arguments.fluctuating)
    if arguments.trials > 0:
        report_coverage(rng, arguments.trials, arguments.fluctuating)
    return 0 if fast_enough else 1


if __name__ == "__main__":
    sys.exit(main())
