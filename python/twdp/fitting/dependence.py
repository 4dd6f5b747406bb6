"""How many correlated samples it takes to tell as much as one independent sample."""

import math

import numpy as np

from .fluctuating_search import FluctuatingSearch
from .histogram import Histogram
from .intervals import Peak
from .likelihood import GAMMA_AXIS, K_AXIS, M_AXIS, OMEGA_AXIS, k_coordinate
from .search import Search

_MIN_BATCHES = 8
# Standard errors by which batch variance must exceed that of independent samples to count.
_SIGNIFICANCE = 3.0
# In standard deviations. Unclipped, two extreme samples side by side would pass for correlation.
_CLIP = 4.0
# Below these the scores of K and Γ coincide, and cannot be told apart numerically.
_LEAST_K = 1.0
_LEAST_GRID_INDEX = 3


def shape_inflation(search: Search, present: np.ndarray) -> float:
    """Return the factor by which correlation inflates the variance of the estimates of K and Γ."""
    peak = max(search.best, search.grid[_LEAST_GRID_INDEX], key=lambda peak: peak.gamma)
    estimates = [
        [K_AXIS, GAMMA_AXIS, OMEGA_AXIS],
        [GAMMA_AXIS, K_AXIS, OMEGA_AXIS],
        [K_AXIS, OMEGA_AXIS],  # K with Γ held, as in the Rice fit
    ]
    scores = search.probabilities(_with_rays(peak.point))[1]
    return _worst_inflation(search.histogram, scores, estimates, present)


def fluctuation_inflation(search: FluctuatingSearch, present: np.ndarray) -> float:
    """Return the same for the estimates of K, Γ and m."""
    estimates = [
        [K_AXIS, GAMMA_AXIS, M_AXIS, OMEGA_AXIS],
        [GAMMA_AXIS, K_AXIS, M_AXIS, OMEGA_AXIS],
        [M_AXIS, K_AXIS, GAMMA_AXIS, OMEGA_AXIS],
        [K_AXIS, OMEGA_AXIS],
    ]
    scores = search.scores(_with_rays(search.best.point))
    return _worst_inflation(search.histogram, scores, estimates, present)


def ratio_inflation(search: FluctuatingSearch, rival: Peak, present: np.ndarray) -> float:
    """Return the same for the log-likelihood ratio of FTR to a model with steady rays.

    That ratio often settles much sooner than the estimate of m, which waits on slow fluctuation.
    """
    ratio = (
        search.probabilities.fluctuating(search.best.point) - search.probabilities(rival.point)[0]
    )
    return inflation(ratio[search.histogram.sample_classes], present)


def _with_rays(point: np.ndarray) -> np.ndarray:
    moved = point.copy()
    moved[K_AXIS] = max(point[K_AXIS], k_coordinate(_LEAST_K))
    return moved


def _worst_inflation(
    histogram: Histogram, scores: np.ndarray, estimates: list[list[int]], present: np.ndarray
) -> float:
    """Each of `estimates` lists a parameter's axis, and then those that are fitted with it.

    To first order an estimate's error is the mean of its influence function over the samples, so
    it is the correlation of that function which counts, not that of the envelope.
    """
    counts = histogram.counts
    scores -= np.average(scores, axis=1, weights=counts)[:, None]
    scores /= np.sqrt(scores**2 @ counts)[:, None] + np.finfo(float).tiny

    def influence(axes: list[int]) -> np.ndarray:
        return np.linalg.pinv((scores[axes] * counts) @ scores[axes].T)[0] @ scores[axes]

    return max(inflation(influence(axes)[histogram.sample_classes], present) for axes in estimates)


def inflation(values: np.ndarray, present: np.ndarray) -> float:
    """Return the variance of the mean of `values` over what it would be for independent ones.

    The values lie where `present` is true. Correlation is taken to be separable across its axes.
    """
    if not values.std() > 0:
        return 1.0
    series = np.zeros(present.shape)
    clipped = np.clip((values - values.mean()) / values.std(), -_CLIP, _CLIP)
    series[present] = clipped - clipped.mean()
    series /= series.std()
    factor = 1.0
    for axis in reversed(range(series.ndim)):
        factor *= _inflation_along(np.moveaxis(series, axis, -1), series.size / factor)
    return min(factor, float(values.size))


def _inflation_along(series: np.ndarray, size: float) -> float:
    """Estimate by overlapping batch means, at the batch length where the effect is clearest."""
    running = np.concatenate([np.zeros((*series.shape[:-1], 1)), series.cumsum(axis=-1)], axis=-1)
    longest = min(series.shape[-1], size / _MIN_BATCHES)
    estimates = []
    length = 2
    while length <= longest:
        sums = running[..., length:] - running[..., :-length]
        ratio = float(np.mean(sums**2)) / (length * (1 - length / size))
        estimates.append((ratio, math.sqrt(2 * length / size)))
        length *= 2
    if all(ratio < math.exp(_SIGNIFICANCE * error) for ratio, error in estimates):
        return 1.0
    return max(1.0, max(estimates, key=lambda pair: pair[0] * math.exp(-pair[1]))[0])
