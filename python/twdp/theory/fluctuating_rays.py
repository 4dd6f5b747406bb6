"""The envelope's distribution when the rays fluctuate (FTR), by integrating its density.

The odds log(CDF/(1 − CDF)) are a smooth function of log r, and hold both tails with their relative
accuracy. So they are tabulated once for a channel, and every later value costs one look-up.
"""

import functools
import math

import numpy as np
from scipy import interpolate, special

from .._support.checks import Floats
from .fluctuating_density import log_density
from .numerics import gauss_panels
from .parameters import powers, specular_range
from .ray_powers import DEEPEST_FADE

# Below this level the CDF goes on as the power of r that it has there.
_LOWEST = 100 * DEEPEST_FADE
# This many deviations above the rays' sum, the tail is below e^−1600 and counts as zero.
_REACH = 40.0
_WIDEST_STEP = 0.05
_STEPS_PER_DEVIATION = 16
_ORDER = 32
_NEWTON_STEPS = 4


class FluctuatingRays:
    """The envelope distribution of one channel. Methods take and return 1-D arrays."""

    def __init__(self, k_factor: float, gamma: float, m: float) -> None:
        self._channel = k_factor, gamma, m
        self._grid = _log_levels(k_factor, gamma, m)

    def log_pdf(self, level: Floats) -> Floats:
        # Levels are kept where their squares are finite. Nakagami's f(0) is not 0 at m = ½.
        lowest = _LOWEST if math.isinf(self._channel[0]) else 1e-150
        logarithm = log_density(level.clip(lowest, 1e50), *self._channel)
        if (below := level < lowest).any():
            power = self._odds(self._grid[0], 1) - 1
            logarithm[below] += special.xlogy(round(float(power), 6), level[below] / lowest)
        return logarithm

    def log_cdf(self, level: Floats) -> Floats:
        return -np.logaddexp(0, -self._log_odds(level))

    def log_sf(self, level: Floats) -> Floats:
        return -np.logaddexp(0, self._log_odds(level))

    def ppf(self, probability: Floats) -> Floats:
        return self._quantile(special.logit(probability))

    def isf(self, probability: Floats) -> Floats:
        return self._quantile(-special.logit(probability))

    def moment(self, order: Floats) -> Floats:
        nodes, log_masses = self._masses
        return np.array([np.exp(n * nodes + log_masses).sum() for n in order])

    @functools.cached_property
    def _density(self) -> interpolate.BSpline:
        """The logarithm of the density of log r."""
        values = log_density(np.exp(self._grid), *self._channel) + self._grid
        return interpolate.make_interp_spline(self._grid, values, 5)

    @functools.cached_property
    def _masses(self) -> tuple[Floats, Floats]:
        """Nodes of log r in each step of the grid, and the logarithms of their probabilities."""
        nodes, weights = gauss_panels(self._grid, _ORDER)
        return nodes, self._density(nodes) + np.log(weights)

    @functools.cached_property
    def _odds(self) -> interpolate.BSpline:
        steps = special.logsumexp(self._masses[1], axis=1)
        # Beyond each end, the density is taken to fall on at the slope that it has there.
        ends = self._grid[[0, -1]]
        first, last = self._density(ends) - np.log(np.abs(self._density(ends, 1)))
        below = np.logaddexp.accumulate(np.append(first, steps))
        above = np.logaddexp.accumulate(np.append(last, steps[::-1]))[::-1]
        return interpolate.make_interp_spline(self._grid, below - above, 5)

    def _log_odds(self, level: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            log_level = np.log(level)
        return np.where(log_level < self._grid[-1], self._extended(log_level), np.inf)

    def _extended(self, log_level: Floats) -> Floats:
        """The odds, going on in a straight line beyond the table."""
        inside = log_level.clip(self._grid[0], self._grid[-1])
        return self._odds(inside) + self._odds(inside, 1) * (log_level - inside)

    def _quantile(self, log_odds: Floats) -> Floats:
        log_level = np.interp(log_odds, self._odds(self._grid), self._grid)
        for _ in range(_NEWTON_STEPS):
            slope = self._odds(log_level.clip(self._grid[0], self._grid[-1]), 1)
            log_level -= (self._extended(log_level) - log_odds) / slope
        return np.exp(log_level)


def _log_levels(k_factor: float, gamma: float, m: float) -> Floats:
    """Return a grid of log r that is finest where the law bends: where the rays oppose and add."""
    pd = float(powers(k_factor, gamma)[2])
    weakest, strongest = map(float, specular_range(k_factor, gamma))
    bends = [
        (math.log(level), math.sqrt(pd / 2 + level**2 / (4 * m)) / level)
        for level in (weakest, strongest)
        if level > 0
    ]
    end = math.log(strongest + _REACH * math.sqrt(pd + strongest**2 / m))
    grid = [math.log(_LOWEST)]
    while grid[-1] < end:
        scales = [math.hypot(grid[-1] - place, deviation) for place, deviation in bends]
        grid.append(grid[-1] + min([_WIDEST_STEP, *(s / _STEPS_PER_DEVIATION for s in scales)]))
    return np.array(grid)
