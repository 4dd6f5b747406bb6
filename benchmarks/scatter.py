"""Long runs of filtered scatter against theory. Takes some minutes; exits with 1 on a miss."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import twdp
from twdp.validation import Check, format_table
from twdp.validation.spectra import assess

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python/qa"))
import long_runs

CYCLES = 1_000_000
SHORT_CYCLES = 40_000
TARGETS = {
    "autocorrelation": 0.006,
    "squared-envelope autocorrelation": 0.012,
    "pseudo-autocorrelation": 0.006,
}


def correlations() -> Iterator[Check]:
    for name, spectrum in long_runs.SPECTRA.items():
        gain, step = long_runs.sparse_run(spectrum, CYCLES)
        for statistic, (error, _) in assess(gain, step, spectrum).items():
            yield Check(f"{name}, {CYCLES} cycles", statistic, error, TARGETS[statistic])
        for share in (10, 100):
            found = assess(gain[: gain.size // share], step, spectrum)["autocorrelation"]
            yield Check(f"{name}, {CYCLES} cycles", f"autocorrelation, 1/{share} of it", *found)


def deep_fades() -> Iterator[Check]:
    count = 100_000_000
    for name, k_factor, gamma in [("jakes", 0, 0), ("lopsided mix", 0, 0), ("rounded", 10, 1)]:
        found = long_runs.deep_fades(count, long_runs.SPECTRA[name], k_factor, gamma)
        expected = count * twdp.theory.envelope(k_factor, gamma).cdf(0.01)
        title, subject = "Relative error of the time below -40 dB", f"{name}, K={k_factor}"
        yield Check(title, subject, abs(found / expected - 1), 4 / np.sqrt(expected))


def ripple() -> Iterator[Check]:
    gain = long_runs.rayleigh(1 << 24, 4, twdp.Spectrum.flat())
    yield Check("Ripple of the mean power", "strongest line", *long_runs.ripple(gain))


def random_rays() -> Iterator[Check]:
    for k_factor in (1, 10):
        runs = [long_runs.errors_with_random_rays(s, SHORT_CYCLES, k_factor) for s in range(100)]
        worst = max(runs, key=lambda run: run[0] / run[1])
        yield Check("Worst of 100 seeds with random rays", f"autocorrelation, K={k_factor}", *worst)


def pairs() -> Iterator[Check]:
    title = f"Correlation of the worst pair, {SHORT_CYCLES} cycles"
    yield Check(title, "200 seeds", long_runs.worst_pair_of_seeds(200, SHORT_CYCLES), 0.03)
    yield Check(
        title, "links of TDL-A, 4 x 4", long_runs.worst_pair_of_links(4, SHORT_CYCLES), 0.03
    )


if __name__ == "__main__":
    checks = [c for part in (correlations, deep_fades, ripple, random_rays, pairs) for c in part()]
    print(format_table(checks))
    sys.exit(any(check.failed for check in checks))
