"""One run each of fluctuating rays and of shadowing: FTR, Nakagami, Suzuki and their kin."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from .. import measure, theory
from .._description.model_names import model_summary
from .._description.path import Path
from .._support.checks import Floats
from .channels import MAX_DOPPLER, Fading, fading_gains
from .verdicts import Check, ensemble_mean

# The correlation time of the fluctuation and of the shadowing, and a run's length in such times.
_TIME = 2 / MAX_DOPPLER
TIMES = 50_000
_SAMPLES_PER_TIME = 8
_MAX_LAG = 3 * _SAMPLES_PER_TIME
_LEVELS_DB = np.arange(-30.0, 11.0)
# Rarer events are too far from normal for Student's t, and are drawn but not judged.
_MIN_SHARE = 0.005
# The shadowing's spectrum is cut so that it is smooth, which may move its correlation this far.
_SHADOWING_BOUND = 0.04

NAKAGAMI = Path(0, k_factor=math.inf, m=2)
SHADOWED_RAY = Path(0, k_factor=math.inf, shadowing_db=6)
PATHS = (
    Path(0, k_factor=10, gamma=0.9, m=1),
    Path(0, k_factor=10, gamma=0.5, m=5),
    Path(0, k_factor=20, m=3),
    NAKAGAMI,
    Path(0, shadowing_db=6),
)


@dataclass(frozen=True)
class Comparison:
    """A statistic of one run beside its theory."""

    statistic: str
    subject: str
    x: Floats
    measured: Floats
    expected: Floats
    tolerance: Floats  # inf where a point is not judged

    def check(self) -> Check:
        """Report the point that comes nearest to its tolerance."""
        error = np.abs(self.measured - self.expected)
        worst = np.argmax(error / self.tolerance)
        return Check(
            self.statistic, self.subject, float(error[worst]), float(self.tolerance[worst])
        )


def distribution(path: Path) -> Comparison:
    """Compare the share of the time below each level."""
    levels = np.power(10.0, _LEVELS_DB / 20)
    measured, tolerance = ensemble_mean(
        lambda part: np.searchsorted(np.sort(part), levels) / part.size, _envelope(path)
    )
    # Shadowing scales the envelope by a log-normal factor, whose mean is a Gauss-Hermite sum.
    nodes, weights = special.roots_hermitenorm(40 if path.shadowing_db else 1)
    factors = 10 ** (path.shadowing_db * nodes / 20)
    law = theory.envelope(path.k_factor, path.gamma, m=path.m)
    expected = law.cdf(levels[:, np.newaxis] / factors) @ weights / weights.sum()
    tolerance[np.minimum(expected, 1 - expected) < _MIN_SHARE] = np.inf
    title = "One run with fluctuating rays or shadowing: envelope CDF"
    return Comparison(title, model_summary(path), _LEVELS_DB, measured, expected, tolerance)


def correlations() -> list[Comparison]:
    """Compare the two Gaussian processes, which the envelope of a lone ray gives back."""
    lags = np.arange(_MAX_LAG + 1) / _SAMPLES_PER_TIME
    fluctuation = special.ndtri(special.gammainc(NAKAGAMI.m, NAKAGAMI.m * _envelope(NAKAGAMI) ** 2))
    shadowing = 20 * np.log10(_envelope(SHADOWED_RAY)) / SHADOWED_RAY.shadowing_db
    comparisons = []
    for subject, process, expected, bound in (
        ("Fluctuation", fluctuation, np.exp(-(lags**2)), 0.0),
        ("Shadowing", shadowing, np.exp(-lags), _SHADOWING_BOUND),
    ):
        measured, tolerance = ensemble_mean(
            lambda part: measure.autocorrelation(part, _MAX_LAG).real, process
        )
        title = "One run with fluctuating rays or shadowing: autocorrelation"
        comparisons.append(Comparison(title, subject, lags, measured, expected, tolerance + bound))
    return comparisons


def _envelope(path: Path) -> Floats:
    """Return one run. Its parts are so much longer than its memory that they serve as trials."""
    gain = fading_gains(
        Fading(path.k_factor, path.gamma),
        TIMES * _SAMPLES_PER_TIME,
        _SAMPLES_PER_TIME / _TIME,
        diffuse="filtered",
        m=path.m,
        fluctuation_time=_TIME,
        shadowing_db=path.shadowing_db,
        shadowing_time=_TIME,
    )
    return np.abs(gain).astype(float)
