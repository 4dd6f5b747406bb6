"""Profile-likelihood intervals, for any search that can climb with one parameter held."""

import abc
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from .histogram import Histogram
from .likelihood import (
    GAMMA_AXIS,
    K_AXIS,
    M_AXIS,
    OMEGA_AXIS,
    ClassProbabilities,
    gamma_coordinate,
    gamma_from_coordinate,
    k_coordinate,
    k_from_coordinate,
)

# Log-likelihoods closer than this are a tie, which the simpler model wins.
TIE = 1e-3
_LOG_OMEGA_LIMIT = 3.0
_TO_COORDINATE = {K_AXIS: k_coordinate, GAMMA_AXIS: gamma_coordinate, M_AXIS: float}
_FROM_COORDINATE = {K_AXIS: k_from_coordinate, GAMMA_AXIS: gamma_from_coordinate, M_AXIS: float}


class Peak(NamedTuple):
    """A point in the search's coordinates with its log-likelihood."""

    log_likelihood: float
    point: np.ndarray

    @property
    def k_factor(self) -> float:
        return k_from_coordinate(self.point[K_AXIS])

    @property
    def gamma(self) -> float:
        return gamma_from_coordinate(self.point[GAMMA_AXIS])

    @property
    def omega(self) -> float:
        return math.exp(self.point[OMEGA_AXIS])

    @property
    def m(self) -> float:
        fluctuates = self.point.size > M_AXIS and self.point[M_AXIS] > 0
        return 1 / float(self.point[M_AXIS]) if fluctuates else math.inf


def first_best(peaks: Sequence[Peak]) -> Peak:
    """Return the first of the peaks that tie for the greatest likelihood."""
    top = max(peak.log_likelihood for peak in peaks)
    return next(peak for peak in peaks if peak.log_likelihood >= top - TIE)


class Profiles(abc.ABC):
    """A histogram's likelihood. A subclass finds the maxima, and lists the peaks that it passed."""

    rayleigh: Peak
    best: Peak
    visited: list[Peak]

    def __init__(self, histogram: Histogram) -> None:
        self.histogram = histogram
        self.probabilities = ClassProbabilities(
            histogram.lower, histogram.upper, histogram.precision
        )
        # The K at which σ is one class wide; the histogram cannot resolve more.
        self.k_limit = max(0.5 / histogram.precision.resolution**2, 100.0)
        self._bounds = np.array(
            [(0, k_coordinate(self.k_limit)), (0, 1), (-_LOG_OMEGA_LIMIT, _LOG_OMEGA_LIMIT), (0, 2)]
        )
        power = ((histogram.lower + histogram.upper) / 2) ** 2
        self._power_variance = float(np.cov(power, fweights=histogram.counts))
        # The rays alone give the power a variance of Δ²/2, so a grid need not go far past that.
        self._widest_gamma = gamma_from_coordinate(4 * self._power_variance)

    def gamma_interval(self, drop: float) -> tuple[float, float]:
        """Return the extremes of Γ among points within `drop` of the greatest log-likelihood."""
        if self._may_be_rayleigh(drop):
            return 0.0, 1.0
        return self._reach(GAMMA_AXIS, 0.0, drop), self._reach(GAMMA_AXIS, 1.0, drop)

    def k_factor_interval(self, drop: float) -> tuple[float, float]:
        """Return the same for K. The upper end is infinite if the data set no bound."""
        low, high = self._reach(K_AXIS, 0.0, drop), self._reach(K_AXIS, self.k_limit, drop)
        return low, math.inf if high >= self.k_limit * (1 - 1e-9) else high

    def _may_be_rayleigh(self, drop: float) -> bool:
        return self.best.log_likelihood - self.rayleigh.log_likelihood <= drop

    @abc.abstractmethod
    def _climb(self, start: np.ndarray, free: Sequence[int]) -> Peak:
        """Maximize over the `free` axes."""

    def _profile(self, axis: int, value: float, near: Peak) -> Peak:
        """Return the maximum with K, Γ or 1/m held at `value`."""
        start = near.point.copy()
        start[axis] = _TO_COORDINATE[axis](value)
        return self._climb(start, [other for other in range(start.size) if other != axis])

    def _reach(self, axis: int, limit: float, drop: float) -> float:
        """Return how far toward `limit` K, Γ or 1/m can go before the profile falls by `drop`."""

        def value_of(peak: Peak) -> float:
            return _FROM_COORDINATE[axis](peak.point[axis])

        top = self.best.log_likelihood
        # Starting from the outermost point known to be inside takes in every peak.
        inside = [peak for peak in [self.best, *self.visited] if top - peak.log_likelihood < drop]
        inner = min(inside, key=lambda peak: abs(value_of(peak) - limit))
        excesses = {value_of(inner): math.sqrt(max(top - inner.log_likelihood, 0)) - drop**0.5}

        def excess(value: float) -> float:
            # The root of the fall is nearly linear in the parameter.
            nonlocal inner
            if value not in excesses:
                peak = self._profile(axis, value, inner)
                excesses[value] = math.sqrt(max(top - peak.log_likelihood, 0)) - drop**0.5
                if excesses[value] < 0:
                    inner = peak
                    self.visited.append(peak)
            return excesses[value]

        near = value_of(inner)
        stride = {
            K_AXIS: 0.1 * (1 + near),
            GAMMA_AXIS: 0.05 * self._widest_gamma,
            M_AXIS: 0.03 * self._power_variance,
        }[axis]
        while near != limit:
            far = min(near + stride, limit) if limit > near else max(near - stride, limit)
            if excess(far) > 0:
                tolerance = abs(far - near) / 500
                return float(optimize.brentq(excess, near, far, xtol=tolerance))
            near, stride = far, 2.5 * stride
        return limit
