"""Small tools for sums over quadrature nodes."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._support.checks import Floats

_TERMS_PER_BATCH = 1 << 16
_gauss_rule = functools.cache(np.polynomial.legendre.leggauss)


def midpoints(count: float, span: float = math.pi) -> Floats:
    """Return midpoint-rule nodes on [0, span]; on a periodic integrand they converge fastest."""
    whole = math.ceil(count)
    return (np.arange(whole) + 0.5) * (span / whole)


def gauss_panels(edges: Floats, order: int) -> tuple[Floats, Floats]:
    """Return Gauss–Legendre nodes and weights, with one row for each panel between `edges`."""
    nodes, weights = _gauss_rule(order)
    halves = np.diff(edges)[:, np.newaxis] / 2
    return edges[:-1, np.newaxis] + halves * (1 + nodes), halves * weights


def in_batches(
    function: Callable[[Floats], NDArray[Any]], points: Floats, terms: int, kind: DTypeLike = float
) -> NDArray[Any]:
    """Apply `function` to columns of so few points that their rows of terms stay in cache."""
    values: NDArray[Any] = np.empty(points.size, kind)
    step = max(1, _TERMS_PER_BATCH // terms)
    for start in range(0, points.size, step):
        values[start : start + step] = function(points[start : start + step, np.newaxis])
    return values


def log_sum_exp(exponents: Floats) -> Floats:
    """Return log Σ exp along each row, overwriting the rows. Each needs one finite entry.

    scipy.special.logsumexp is several times slower here, through its copies and underflows.
    """
    peak = exponents.max(axis=1, keepdims=True)
    exponents -= peak
    np.maximum(exponents, -100.0, out=exponents)
    return np.log(np.exp(exponents, out=exponents).sum(axis=1)) + peak[:, 0]
