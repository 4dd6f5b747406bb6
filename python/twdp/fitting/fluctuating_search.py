"""The likelihood's maximum for fluctuating rays (FTR).

Scatter, a second ray and fluctuation all widen the envelope, so K, Γ and m trade against each other
on a curved sheet, along which the power's variance stays the same. The search lays a grid of K and
Γ on that sheet, and climbs from the best point of each row and of each column.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import optimize

from ..theory.parameters import MIN_M
from .intervals import TIE, Peak, Profiles, first_best
from .likelihood import GAMMA_AXIS, K_AXIS, M_AXIS, OMEGA_AXIS, gamma_coordinate, k_coordinate
from .search import Search

_GAMMA_GRID = np.array([0, 0.2, 0.35, 0.5, 0.7, 1])
_K_STARTS = 7
_SUMMITS = 3
_MAX_STEPS = 40
_FIRST_DAMPING, _MAX_DAMPING = 1e-2, 1e3
# Of the finite differences, relative to each coordinate's scale.
_STEP = 1e-4


class FluctuatingSearch(Profiles):
    """Fits FTR to the histogram of a search for steady rays; `best` is the maximum."""

    def __init__(self, steady: Search) -> None:
        super().__init__(steady.histogram)
        variance = self._power_variance
        self._steps = _STEP * np.array([1, min(variance, 1), math.sqrt(variance), variance])
        self.rayleigh = _with_m(steady.rayleigh)
        # At Γ = 0 and m = 1, every K gives Rayleigh fading.
        alike = [self._bounds[K_AXIS, 1], 0, self.rayleigh.point[OMEGA_AXIS], 1]

        least_k = max(1, 1 / variance)
        grid = [
            [self._on_sheet(k_factor, gamma) for gamma in _GAMMA_GRID * self._widest_gamma]
            for k_factor in np.geomspace(min(least_k, self.k_limit), self.k_limit, _K_STARTS)
        ]
        columns = zip(*grid, strict=True)
        ridges = [
            *(self._climb(first_best(row).point, [GAMMA_AXIS, OMEGA_AXIS, M_AXIS]) for row in grid),
            *(self._climb(first_best(row).point, [K_AXIS, OMEGA_AXIS, M_AXIS]) for row in columns),
        ]
        ridges.sort(key=lambda peak: -peak.log_likelihood)
        twdp = _with_m(steady.best)
        summits = [self._climb(peak.point, range(4)) for peak in [twdp, *ridges[:_SUMMITS]]]
        self.best = first_best([twdp, *summits])
        self.visited = [*map(_with_m, steady.visited), *ridges, *summits]
        self.visited.append(Peak(self.rayleigh.log_likelihood, np.array(alike)))

    def m_interval(self, drop: float) -> tuple[float, float]:
        """Return the extremes of m among points within `drop` of the greatest log-likelihood."""
        if self._may_be_rayleigh(drop):
            return MIN_M, math.inf
        most, least = self._reach(M_AXIS, 1 / MIN_M, drop), self._reach(M_AXIS, 0.0, drop)
        return 1 / most if most else math.inf, 1 / least if least else math.inf

    def scores(self, point: np.ndarray, axes: Sequence[int] = range(4)) -> np.ndarray:
        """Return the gradient of each class's log-probability, with shape (axes, classes)."""
        steps = np.where(point + self._steps > self._bounds[:, 1], -self._steps, self._steps)
        here = self.probabilities.fluctuating(point)
        moved = point + np.diag(steps)
        return np.array(
            [(self.probabilities.fluctuating(moved[i]) - here) / steps[i] for i in axes]
        )

    def _on_sheet(self, k_factor: float, gamma: float) -> Peak:
        """Return the point whose m gives the samples' variance of power, or comes nearest."""
        delta_squared, share = gamma_coordinate(gamma), k_factor / (1 + k_factor)
        # Var(r²) = 1 − s²·(2 − (1 + 1/m)·(1 + Δ²/2)), with s = K/(1+K)
        inverse_m = (2 - (1 - self._power_variance) / share**2) / (1 + delta_squared / 2) - 1
        point = np.clip([k_coordinate(k_factor), delta_squared, 0, inverse_m], *self._bounds.T)
        return Peak(float(self.probabilities.fluctuating(point) @ self.histogram.counts), point)

    def _climb(self, start: np.ndarray, free: Sequence[int]) -> Peak:
        """Maximize over the `free` axes by damped scoring (Levenberg–Marquardt).

        With the scores G and the counts n, a step d minimizes Σ n·(G·d − 1)². It is taken a second
        time with the bend that the first try met, which lets it follow the curved sheet.
        """
        counts, axes = self.histogram.counts, list(free)
        point, logarithms = start, self.probabilities.fluctuating(start)
        damping = _FIRST_DAMPING
        for _ in range(_MAX_STEPS):
            scores = self.scores(point, axes)
            gain = 0.0
            while gain <= 0 and damping < _MAX_DAMPING:
                moved = self._step(point, axes, scores, np.ones(counts.size), damping)
                predicted = (moved - point)[axes] @ scores
                if predicted @ counts < TIE:
                    break
                bend = self.probabilities.fluctuating(moved) - logarithms - predicted
                moved = self._step(point, axes, scores, 1 - bend, damping)
                reached = self.probabilities.fluctuating(moved)
                gain = (reached - logarithms) @ counts
                damping *= 0.1 if gain > 0 else 10
            if gain > 0:
                point, logarithms = moved, reached
            if gain < TIE:
                break
        return Peak(float(logarithms @ counts), point)

    def _step(
        self,
        point: np.ndarray,
        axes: list[int],
        scores: np.ndarray,
        goal: np.ndarray,
        damping: float,
    ) -> np.ndarray:
        """Return the point within the bounds that minimizes Σ n·(G·d − goal)², with damping."""
        roots = np.sqrt(self.histogram.counts)
        scale = np.sqrt(scores**2 @ self.histogram.counts + 1)
        low, high = self._bounds[axes].T
        solution = optimize.lsq_linear(
            np.vstack([(scores * roots).T / scale, damping * np.eye(len(axes))]),
            np.append(goal * roots, np.zeros(len(axes))),
            ((low - point[axes]) * scale, (high - point[axes]) * scale),
            method="bvls",
        )
        moved = point.copy()
        moved[axes] = np.clip(point[axes] + solution.x / scale, low, high)
        return moved


def _with_m(steady: Peak) -> Peak:
    return Peak(steady.log_likelihood, np.append(steady.point, 0.0))
