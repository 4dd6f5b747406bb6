"""The likelihood's global maximum for steady rays.

K and Γ trade against each other along a narrow, curved ridge that can have several peaks. With
either one held, the rest is well conditioned. So the search walks the ridge on a grid of Γ and
refines every peak that it passes.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import optimize

from .histogram import Histogram
from .intervals import TIE, Peak, Profiles, first_best
from .likelihood import GAMMA_AXIS, K_AXIS, OMEGA_AXIS, gamma_coordinate, k_coordinate

_GAMMA_GRID = np.linspace(0, 1, 11)
_K_STARTS = 6


class Search(Profiles):
    """Fits steady rays to a histogram; `rayleigh`, `rice` and `best` (TWDP) are the maxima."""

    def __init__(self, histogram: Histogram) -> None:
        super().__init__(histogram)
        self.rayleigh = self._climb(np.zeros(3), [OMEGA_AXIS])
        self.grid = [self._best_at_gamma(gamma) for gamma in _GAMMA_GRID * self._widest_gamma]
        self.rice = first_best([self.rayleigh, self.grid[0]])
        summits = self._refine_peaks()
        self.best = first_best([self.rice, *self.grid, *summits])
        if self.best.k_factor == 0:  # Without rays, Γ means nothing.
            self.best = self.rice
        self.visited = [self.rayleigh, *self.grid, *summits]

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
            if peak.log_likelihood == max(heights[around]) > min(heights[around]) + TIE:
                summits.append(self._refine(peak, self.grid[around]))
        return summits

    def _refine(self, peak: Peak, neighbors: Sequence[Peak]) -> Peak:
        found = [peak]

        def cost(gamma: float) -> float:
            found.append(self._profile(GAMMA_AXIS, gamma, first_best(found)))
            return -found[-1].log_likelihood

        low, high = neighbors[0].gamma, neighbors[-1].gamma
        optimize.minimize_scalar(
            cost, bounds=(low, high), method="bounded", options={"xatol": (high - low) / 50}
        )
        return self._climb(first_best(found).point, [K_AXIS, GAMMA_AXIS, OMEGA_AXIS])
