"""The model's parameters: defaults, limits, broadcasting and the split of power."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._judge import ParameterError
from .._support.checks import Floats, real_array

# The block's defaults.
K_FACTOR = 10.0
GAMMA = 0.5
AOA1 = math.pi / 4
AOA2 = 2 * math.pi / 3

# The envelope's integrals need more nodes as K grows; at this K one takes seconds.
MAX_INTEGRATED_K_FACTOR = 1e5
MIN_M = 0.5
_MAX_BRANCHES = 1024
_MAX_DECIBELS = 2000  # keeps the products finite

_RANGES = {
    "branches": (1.0, _MAX_BRANCHES),
    "gamma": (0.0, 1.0),
    "k_factor": (0.0, math.inf),
    "level": (0.0, math.inf),
    "m": (MIN_M, math.inf),
    "max_doppler": (0.0, math.inf),
}
_MAY_BE_INFINITE = ("k_factor", "m")


def checked(**arguments: ArrayLike) -> list[Floats]:
    """Return the arguments in order, each within the range for its name, broadcast together."""
    arrays = {
        name: real_array(
            name, value, *_RANGES.get(name, ()), allow_infinity=name in _MAY_BE_INFINITE
        )
        for name, value in arguments.items()
    }
    if "branches" in arrays and (fractional := arrays["branches"] % 1 != 0).any():
        raise ParameterError(
            f"`branches` must be a whole number, got {arrays['branches'][fractional][0]:g}"
        )
    try:
        return list(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(
            f"`{name}` {array.shape}" for name, array in arrays.items() if array.ndim
        )
        raise ParameterError(f"array shapes must broadcast together, got {shapes}") from None


def require_integrable(k_factor: Floats, m: Floats | None = None) -> None:
    """Refuse an envelope whose edges are too sharp for the integrals, yet not wholly sharp."""
    too_large = np.isfinite(k_factor) & (k_factor > MAX_INTEGRATED_K_FACTOR)
    if too_large.any():
        raise ParameterError(
            f"`k_factor` must be at most {MAX_INTEGRATED_K_FACTOR:g}, or inf for two bare rays, "
            f"got {k_factor[too_large][0]:g}"
        )
    if m is None:
        return
    too_large = np.isinf(k_factor) & np.isfinite(m) & (m > MAX_INTEGRATED_K_FACTOR)
    if too_large.any():
        raise ParameterError(
            f"`m` must be at most {MAX_INTEGRATED_K_FACTOR:g} when `k_factor` is inf, or inf for "
            f"steady rays, got {m[too_large][0]:g}"
        )


def from_db(decibels: Floats) -> Floats:
    """Return a ratio of powers."""
    return 10 ** (np.clip(decibels, -_MAX_DECIBELS, _MAX_DECIBELS) / 10)


def powers(k_factor: ArrayLike, gamma: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Return p1, p2 and pd: the shares of the two rays and of the diffuse part."""
    k_factor, gamma = np.asarray(k_factor, dtype=float), np.asarray(gamma, dtype=float)
    # K/(1+K), in a form that is exact at K = 0 and K = inf.
    with np.errstate(divide="ignore", over="ignore"):
        specular = 1 / (1 + 1 / k_factor)
    p1 = specular / (1 + gamma**2)
    return p1, gamma**2 * p1, 1 / (1 + k_factor)


def specular_range(k_factor: ArrayLike, gamma: ArrayLike) -> tuple[Floats, Floats]:
    """Return the amplitude of the two rays when they oppose and when they add."""
    p1, p2, _ = powers(k_factor, gamma)
    return np.sqrt(p1) - np.sqrt(p2), np.sqrt(p1) + np.sqrt(p2)


def per_channel(curve: Callable[..., Floats], points: ArrayLike, *parameters: ArrayLike) -> Floats:
    """Broadcast `curve(1-D points, *scalar parameters)`, with one call for each parameter set."""
    points, *arrays = np.broadcast_arrays(points, *parameters)
    values = np.empty(points.shape)
    if points.size == 0:
        return values
    if all(array.min() == array.max() for array in arrays):
        scalars = [float(array.flat[0]) for array in arrays]
        return curve(points.ravel(), *scalars).reshape(points.shape)

    rows = np.column_stack([array.ravel() for array in arrays])
    channels, owner = np.unique(rows, axis=0, return_inverse=True)
    owner = owner.reshape(points.shape)
    for index, channel in enumerate(channels):
        values[owner == index] = curve(points[owner == index], *channel.tolist())
    return values
