"""The scenarios' argument checks."""

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._judge import ParameterError, doubt_carrier
from .._profiles.forms import Paths, as_paths
from .._support.checks import one_number

# Wide enough for any link, and narrow enough that no formula overflows or divides by zero.
_RANGES = {
    "frequency": (1.0, 1e15, "Hz (2 GHz is 2e9)"),
    "length": (1e-6, 1e9, "meters"),
    "duration": (1e-9, 1e9, "seconds"),
    "speed": (1e-6, SPEED_OF_LIGHT, "m/s"),
}


def positive(name: str, value: float, quantity: str) -> float:
    """Return `value` as a float, provided that it is a frequency, length, duration or speed."""
    low, high, unit = _RANGES[quantity]
    return one_number(name, value, low, high, unit=unit)


def checked_carrier(carrier: float) -> float:
    hertz = positive("carrier", carrier, "frequency")
    doubt_carrier(hertz)
    return hertz


def listed_paths(paths: Paths) -> list[Path]:
    if not (listed := as_paths(paths)):
        raise ParameterError("`paths` must hold at least one path, got none")
    return listed
