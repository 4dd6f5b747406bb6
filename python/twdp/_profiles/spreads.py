"""The delay spread and the coherence bandwidth of a list of paths."""

import math

import numpy as np

from .._description.path import Path, mean_power, value_at
from .._judge import ParameterError
from .._support.checks import Floats, one_number
from .forms import Paths, as_paths

# The search passes over a dip that goes less than this far below the wanted correlation.
_SHALLOWEST_DIP = 1e-3
_MAX_STEPS = 20_000
_BISECTIONS = 50


def delay_spread(paths: Paths, *, time: float = 0.0) -> float:
    """Return the RMS delay spread in seconds: the deviation of the delays, weighted by power.

    A path's power is its mean over fading and over antenna pairs, without shadowing.

    Args:
        paths: A list of `Path`, a profile's name, one `Path`, or tuples of a `Path`'s arguments.
        time: The moment in seconds at which paths with a track are taken.
    """
    offsets, shares = _delay_profile(paths, time)
    return math.sqrt(shares @ offsets**2)


def coherence_bandwidth(paths: Paths, *, correlation: float = 0.5, time: float = 0.0) -> float:
    """Return the least distance in Hz at which two frequencies' gains fall to a correlation.

    That correlation is |Σ p·exp(-2πj·f·delay)|, where p is each path's share of the power. The
    result is inf if it never falls so far, as with one path, or one that outweighs the others.

    Args:
        paths: A list of `Path`, a profile's name, one `Path`, or tuples of a `Path`'s arguments.
        correlation: Between 0 and 1. The usual choices are 0.5 and 0.9.
        time: The moment in seconds at which paths with a track are taken.
    """
    correlation = one_number("correlation", correlation, 0, 1)
    if correlation in (0, 1):
        raise ParameterError(f"`correlation` must be above 0 and below 1, got {correlation:g}")
    offsets, shares = _delay_profile(paths, time)
    if 2 * shares.max() - 1 > correlation:
        return math.inf

    def excess(frequency: float) -> float:
        return abs(shares @ np.exp(-2j * np.pi * frequency * offsets)) - correlation

    # The correlation changes no faster than this, so a step of excess/slope skips no crossing.
    slope = 2 * math.pi * float(shares @ np.abs(offsets))
    low = high = 0.0
    for _ in range(_MAX_STEPS):
        if (above := excess(high)) <= 0:
            break
        low, high = high, high + max(above, _SHALLOWEST_DIP) / slope
    else:
        return math.inf
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) > 0 else (low, middle)
    return float(high)


def _delay_profile(paths: Paths, time: float) -> tuple[Floats, Floats]:
    """Return the distinct delays less their mean, and the share of the power at each."""
    time = one_number("time", time, unit="seconds")
    listed = as_paths(paths)
    powers = np.array([_power_at(path, time) for path in listed])
    if not powers.sum() > 0:
        raise ParameterError(f"`paths` must have a path with some power, got {len(listed)} without")
    delays, owner = np.unique(
        [value_at(path, "delay", time) for path in listed], return_inverse=True
    )
    shares = np.bincount(owner, powers) / powers.sum()
    delays -= delays[0]
    return delays - shares @ delays, shares


def _power_at(path: Path, time: float) -> float:
    return mean_power(path) * 10 ** ((value_at(path, "power_db", time) - path.power_db) / 10)
