"""How well a fitted model describes the samples."""

import numpy as np
from scipy import special

from .dependence import inflation
from .histogram import Histogram, Precision
from .likelihood import M_AXIS, ClassProbabilities

_MAX_GROUPS = 20
_SAMPLES_PER_GROUP = 5
_PROBED_GROUPS = 5


def model_cdf(point: np.ndarray, levels: np.ndarray, precision: Precision) -> np.ndarray:
    """Return the model's distribution function at rising, positive `levels`."""
    # Below this lies a stretch that is empty under any model that fits narrowly spread data.
    start = max(levels[0] - 2000 * precision.resolution, 0.0)
    probabilities = ClassProbabilities(np.append(start, levels[:-1]), levels, precision)
    logarithms = (
        probabilities.fluctuating(point) if point.size > M_AXIS else probabilities(point)[0]
    )
    return np.minimum(np.exp(logarithms).cumsum(), 1.0)


def goodness_of_fit(
    histogram: Histogram, point: np.ndarray, scores: np.ndarray, present: np.ndarray | None
) -> tuple[float, float]:
    """Return the Kolmogorov–Smirnov distance and the p-value of Pearson's χ² test.

    `scores` has a row for each fitted parameter. `present` places the samples in their traces, and
    is None if they are independent.
    """
    size = histogram.counts.sum()
    edges = np.union1d(histogram.lower[histogram.lower > 0], histogram.upper)
    expected = model_cdf(point, edges, histogram.precision)
    shares = np.append(0, histogram.counts.cumsum()) / size
    observed = shares[np.searchsorted(histogram.upper, edges, side="right")]
    distance = float(np.abs(observed - expected).max())

    # Groups of about equal probability under the model.
    wanted = min(size // _SAMPLES_PER_GROUP, _MAX_GROUPS)
    cuts = np.unique(np.abs(expected[:, None] - np.arange(1, wanted) / wanted).argmin(axis=0))
    expected_shares = np.diff(expected[cuts], prepend=0, append=1).clip(min=1e-12)
    observed_shares = np.diff(observed[cuts], prepend=0, append=1)
    chi_squared = size * np.sum((observed_shares - expected_shares) ** 2 / expected_shares)
    if present is not None:
        groups = np.searchsorted(edges[cuts], histogram.upper)
        chi_squared /= _design_effect(histogram, groups, scores, present)
    return distance, float(special.chdtrc(max(cuts.size - len(scores), 1), chi_squared))


def _design_effect(
    histogram: Histogram, groups: np.ndarray, scores: np.ndarray, present: np.ndarray
) -> float:
    """Return the mean factor by which correlation inflates the variance of a group's residual.

    Fitting absorbs the part of a group's count that lies along the scores, so that is taken out.
    """
    absorbed = np.column_stack([np.ones(groups.size), *scores])
    weights = np.sqrt(histogram.counts)[:, None]
    occupied = np.unique(groups)
    probed = occupied[
        ((np.arange(_PROBED_GROUPS) + 0.5) * occupied.size / _PROBED_GROUPS).astype(int)
    ]
    members = groups[:, None] == probed
    coefficients = np.linalg.lstsq(absorbed * weights, members * weights, rcond=None)[0]
    residuals = (members - absorbed @ coefficients).T
    return float(np.mean([inflation(row[histogram.sample_classes], present) for row in residuals]))
