"""The likelihood's global maximum and its profile intervals.

K and Γ trade against each other along a narrow, curved ridge that can have several peaks. With
either one held, the rest is well conditioned. So the search walks the ridge on a grid of Γ and
refines every peak that it passes.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from .histogram import Histogram
from .likelihood import (
    GAMMA_AXIS,
    K_AXIS,
    OMEGA_AXIS,
    ClassProbabilities,
    gamma_coordinate,
    gamma_from_coordinate,
    k_coordinate,
    k_from_coordinate,
)

_GAMMA_GRID = np.linspace(0, 1, 11)
_K_STARTS = 6
_LOG_OMEGA_LIMIT = 3.0
# Log-likelihoods closer than this are a tie, which the simpler model wins.
_TIE = 1e-3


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


class Search:
    """Fits the three models to a histogram; `rayleigh`, `rice` and `twdp` are their maxima."""

    def __init__(self, histogram: Histogram) -> None:
        self.histogram = histogram
        self.probabilities = ClassProbabilities(
            histogram.lower, histogram.upper, histogram.precision
        )
        # The K at which σ is one class wide; the histogram cannot resolve more.
        self.k_limit = max(0.5 / histogram.precision.resolution**2, 100.0)
        self._bounds = np.array(
            [(0, k_coordinate(self.k_limit)), (0, 1), (-_LOG_OMEGA_LIMIT, _LOG_OMEGA_LIMIT)]
        )
        power = ((histogram.lower + histogram.upper) / 2) ** 2
        self._power_variance = float(np.cov(power, fweights=histogram.counts))
        # The rays alone give the power a variance of Δ²/2, so the grid need not go far past that.
        widest = gamma_from_coordinate(4 * self._power_variance)

        self.rayleigh = self._climb(np.zeros(3), [OMEGA_AXIS])
        self.grid = [self._best_at_gamma(gamma) for gamma in _GAMMA_GRID * widest]
        self.rice = _first_best([self.rayleigh, self.grid[0]])
        summits = self._refine_peaks()
        self.twdp = _first_best([self.rice, *self.grid, *summits])
        if self.twdp.k_factor == 0:  # Without rays, Γ means nothing.
            self.twdp = self.rice
        self._visited = [self.rayleigh, *self.grid, *summits]

    def gamma_interval(self, drop: float) -> tuple[float, float]:
        """Return the extremes of Γ among points within `drop` of the greatest log-likelihood."""
        if self.twdp.log_likelihood - self.rayleigh.log_likelihood <= drop:
            return 0.0, 1.0
        return self._reach(GAMMA_AXIS, 0.0, drop), self._reach(GAMMA_AXIS, 1.0, drop)

    def k_factor_interval(self, drop: float) -> tuple[float, float]:
        """Return the same for K. The upper end is infinite if the data set no bound."""
        low, high = self._reach(K_AXIS, 0.0, drop), self._reach(K_AXIS, self.k_limit, drop)
        return low, math.inf if high >= self.k_limit * (1 - 1e-9) else high

    def _evaluate(self, point: np.ndarray) -> float:
        return float(self.probabilities(point)[0] @ self.histogram.counts)

    def _climb(self, start: np.ndarray, free: Sequence[int]) -> Peak:
        """Maximize over the `free` axes, scaled by their information so that steps are even."""
        counts, axes = self.histogram.counts, list(free)
        log_probabilities, gradient = self.probabilities(start)
        baseline, slope = log_probabilities @ counts, gradient[axes] @ counts
        scale = np.sqrt(gradient[axes] ** 2 @ counts + 1)
        low, high = self._bounds[axes].T

        def locate(step: np.ndarray) -> np.ndarray:
            point = start.copy()
            point[axes] = np.clip(start[axes] + step / scale, low, high)
            return point

        def cost(step: np.ndarray) -> tuple[float, np.ndarray]:
            if not step.any():
                return 0.0, -slope / scale
            log_probabilities, gradient = self.probabilities(locate(step))
            return baseline - log_probabilities @ counts, -(gradient[axes] @ counts) / scale

        result = optimize.minimize(
            cost,
            np.zeros(len(axes)),
            jac=True,
            method="L-BFGS-B",
            bounds=list(
                zip((low - start[axes]) * scale, (high - start[axes]) * scale, strict=True)
            ),
            options={"gtol": 3e-3, "ftol": 1e-9, "maxfun": 60, "maxls": 10},
        )
        return Peak(float(baseline - result.fun), locate(result.x))

    def _best_at_gamma(self, gamma: float) -> Peak:
        """Climb from the best of a ladder of K and the K that matches the power's variance."""
        delta_squared = gamma_coordinate(gamma)
        # Var(r²) = 1 − s²(1 − Δ²/2), with s = K/(1+K)
        share = math.sqrt(max(1 - self._power_variance, 0) / (1 - delta_squared / 2))
        matched = min(share / (1 - share), self.k_limit) if share < 1 else 1.0
        ladder = [matched, *np.geomspace(1, self.k_limit / 2, _K_STARTS)]
        starts = [np.array([k_coordinate(k_factor), delta_squared, 0]) for k_factor in ladder]
        return self._climb(max(starts, key=self._evaluate), [K_AXIS, OMEGA_AXIS])

    def _refine_peaks(self) -> list[Peak]:
        heights = [peak.log_likelihood for peak in self.grid]
        summits = []
        for index, peak in enumerate(self.grid):
            around = slice(max(index - 1, 0), index + 2)
            if peak.log_likelihood == max(heights[around]) > min(heights[around]) + _TIE:
                summits.append(self._refine(peak, self.grid[around]))
        return summits

    def _refine(self, peak: Peak, neighbors: Sequence[Peak]) -> Peak:
        found = [peak]

        def cost(gamma: float) -> float:
            found.append(self._profile(GAMMA_AXIS, gamma, _first_best(found)))
            return -found[-1].log_likelihood

        low, high = neighbors[0].gamma, neighbors[-1].gamma
        optimize.minimize_scalar(
            cost, bounds=(low, high), method="bounded", options={"xatol": (high - low) / 50}
        )
        return self._climb(_first_best(found).point, [K_AXIS, GAMMA_AXIS, OMEGA_AXIS])

    def _profile(self, axis: int, value: float, near: Peak) -> Peak:
        """Return the maximum with K or Γ held at `value`."""
        start = near.point.copy()
        start[axis] = k_coordinate(value) if axis == K_AXIS else gamma_coordinate(value)
        return self._climb(start, [other for other in range(3) if other != axis])

    def _reach(self, axis: int, limit: float, drop: float) -> float:
        """Return how far toward `limit` K or Γ can go before the profile has fallen by `drop`."""
        value_of: Callable[[Peak], float] = (
            (lambda peak: peak.k_factor) if axis == K_AXIS else (lambda peak: peak.gamma)
        )
        top = self.twdp.log_likelihood
        # Starting from the outermost point known to be inside takes in every peak.
        inside = [peak for peak in [self.twdp, *self._visited] if top - peak.log_likelihood < drop]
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
                    self._visited.append(peak)
            return excesses[value]

        near = value_of(inner)
        stride = 0.1 * (1 + near) if axis == K_AXIS else 0.05 * self.grid[-1].gamma
        while near != limit:
            far = min(near + stride, limit) if limit > near else max(near - stride, limit)
            if excess(far) > 0:
                tolerance = abs(far - near) / 500
                return float(optimize.brentq(excess, near, far, xtol=tolerance))
            near, stride = far, 2.5 * stride
        return limit


def _first_best(peaks: Sequence[Peak]) -> Peak:
    top = max(peak.log_likelihood for peak in peaks)
    return next(peak for peak in peaks if peak.log_likelihood >= top - _TIE)
