"""The density of the envelope when the rays fluctuate (FTR).

Given the phase θ between the rays, the envelope is Rician-shadowed. With y = r²/pd and k = A²/pd,

    f(r) = (2r/pd)·(1 + k/m)^−m·e^−y·1F1(m; 1; w/m),    w = y·k/(1 + k/m)

Without scatter it is Nakagami-m with the mean power A². All is done in logarithms, since 1F1
overflows at ordinary values of K and m.
"""

import functools
import math

import numpy as np
from scipy import interpolate, special

from .._support.checks import Floats
from .numerics import in_batches, log_sum_exp
from .parameters import powers
from .ray_powers import ray_powers

# The table of 1F1 runs over ln(1 + j), where j is the index of its series' largest term.
_TABLE_END = 23.0
# Terms on each side of the largest. A third of their deviation apart, they give the whole sum.
_HALF_WINDOW = 56


def log_density(
    level: Floats, k_factor: float, gamma: float, m: float, *, coarse: bool = False
) -> Floats:
    """Return log f at a 1-D array of levels above 0. `coarse` takes fewer nodes, for a fit."""
    nodes, weights = ray_powers(k_factor, gamma, m, 8 if coarse else 16)
    table_size = 80 if coarse else 240
    log_weights = np.log(weights)
    pd = float(powers(k_factor, gamma)[2])

    def nakagami(r: Floats) -> Floats:
        log_ratio = 2 * np.log(r) - np.log(nodes)
        exponents = m * (log_ratio - np.expm1(log_ratio)) + log_weights
        return log_sum_exp(exponents) + np.log(2 * math.sqrt(m) / r[:, 0]) - _stirling_rest(m)

    def shadowed_rice(r: Floats) -> Floats:
        y, k = np.square(r) / pd, nodes / pd
        exponents = _log_kummer(y * (k / (1 + k / m)), m, table_size)
        exponents += log_weights - m * np.log1p(k / m)
        return log_sum_exp(exponents) + (np.log(2 * r / pd) - y)[:, 0]

    return in_batches(shadowed_rice if pd else nakagami, level, nodes.size)


def _log_kummer(w: Floats, m: float, table_size: int) -> Floats:
    """log 1F1(m; 1; w/m), which tends to log I0(2√w) as m grows."""
    half = w / (2 * m)
    peak = half + np.sqrt(half**2 + w)  # solves j² = w·(1 + j/m)
    return _log_peak(peak, m) + _kummer_rest(m, table_size)(np.minimum(np.log1p(peak), _TABLE_END))


def _log_peak(j: Floats, m: float) -> Floats:
    """The logarithm of the series' largest term, by the leading part of Stirling's formula."""
    return j + m * np.log1p(j / m)


@functools.lru_cache(maxsize=16)
def _kummer_rest(m: float, size: int) -> interpolate.PPoly:
    """Tabulate log 1F1 less _log_peak, which changes slowly.

    The series is Σj Γ(m + j)/(Γ(m)·mʲ)·wʲ/j!².
    """
    # The nodes crowd at small j, where the rest bends.
    grid = _TABLE_END * np.sinh(np.linspace(0, 5, size)) / math.sinh(5)
    peak = np.expm1(grid[1:, np.newaxis])
    stride = np.maximum(np.sqrt(peak) // 3, 1)
    j = np.maximum(peak // 1 - _HALF_WINDOW * stride, 0) + stride * np.arange(2 * _HALF_WINDOW)
    log_rising = (m + j - 0.5) * np.log1p(j / m) - j + _stirling_rest(m + j) - _stirling_rest(m)
    log_terms = log_rising + j * np.log(peak**2 / (1 + peak / m)) - 2 * special.gammaln(j + 1)
    rest = log_sum_exp(log_terms + np.log(stride) - _log_peak(peak, m))
    return interpolate.PPoly.from_spline(interpolate.splrep(grid, np.append(0, rest), k=5))


def _stirling_rest(x: Floats | float) -> Floats:
    """log Γ(x) − (x − ½)·ln x + x, without the cancellation at large x."""
    small = np.minimum(x, 1e3)
    direct = special.gammaln(small) - (small - 0.5) * np.log(small) + small
    return direct + (1 / x - 1 / small) / 12
