"""The moment generating function of the power |z|², from which all link formulas follow.

With u = s/(1 + s·pd), and A² the power of the two rays at the phase θ between them,

    L(s) = E[exp(−s·|z|²)] = ⟨(1 + u·A²/m)^−m⟩ / (1 + s·pd)

For steady rays (m = ∞) the average over θ is exp(−u·(p1 + p2))·I0(2u·√(p1·p2)).
Maximum-ratio combining adds the powers of independent branches, and so multiplies their L.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .numerics import in_batches
from .parameters import powers, specular_range
from .ray_powers import ray_powers

# At a real s the terms do not oscillate, and the nodes for this m serve every larger one.
_M_OF_FINEST_NODES = 30.0
# SciPy's complex Bessel functions end a little beyond this argument.
_LARGE_ARGUMENT = 1e8


def log_transform(s: NDArray[Any], k_factor: float, gamma: float, m: float) -> NDArray[Any]:
    """Return log L(s) for a real s ≥ 0, or a complex s whose real part is above 0."""
    pd = float(powers(k_factor, gamma)[2])
    weakest, strongest = map(float, specular_range(k_factor, gamma))
    u = s / (1 + s * pd)
    log_scatter = -special.log1p(s * pd)
    if math.isinf(m):
        return log_scatter - u * weakest**2 + _log_scaled_i0(u * (strongest**2 - weakest**2) / 2)

    resolved_m = m if np.iscomplexobj(s) else min(m, _M_OF_FINEST_NODES)
    nodes, weights = ray_powers(k_factor, gamma, resolved_m)

    def log_average(column: NDArray[Any]) -> NDArray[Any]:
        # The first node has the least power, and so the largest term.
        exponents = -m * special.log1p(column * (nodes / m))
        return exponents[:, 0] + np.log(np.exp(exponents - exponents[:, :1]) @ weights)

    return log_scatter + in_batches(log_average, u.ravel(), nodes.size, u.dtype).reshape(u.shape)


def _log_scaled_i0(x: NDArray[Any]) -> NDArray[Any]:
    """log(I0(x)·e^−x)"""
    if not np.iscomplexobj(x):
        return np.log(special.i0e(x))
    large = np.abs(x) > _LARGE_ARGUMENT
    logarithm = np.log(special.ive(0, np.where(large, 0, x))) - 1j * x.imag
    logarithm[large] = -np.log(2 * np.pi * x[large]) / 2
    return logarithm
