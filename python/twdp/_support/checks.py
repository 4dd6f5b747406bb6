"""Argument checks whose errors name the parameter, the value and what is allowed."""

import math
import numbers
import re
import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._judge.findings import ParameterError

Floats = NDArray[np.float64]


def _marked(name: str) -> str:
    """The parameter is the name's first word."""
    return re.sub(r"\w+", r"`\g<0>`", name, count=1)


def as_array(value: ArrayLike) -> NDArray[Any]:
    """Rows of unequal length give an array of objects, which a check for numbers then refuses."""
    try:
        return np.asarray(value)
    except ValueError:
        return np.asarray(None)


def real_array(
    name: str,
    value: ArrayLike,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    allow_infinity: bool = False,
    unit: str = "",
) -> Floats:
    """Return `value` as float64, provided that every element is a number from `low` to `high`."""
    allowed = "a real number" if allow_infinity else "a finite real number"
    if math.isfinite(high):
        allowed = f"a number from {low:g} to {high:g}"
    elif math.isfinite(low):
        allowed += f" of at least {low:g}"
    if unit:
        allowed += f", in {unit}"

    array = as_array(value)
    if array.dtype.kind not in "iuf":
        raise ParameterError(f"{_marked(name)} must be {allowed}, got {reprlib.repr(value)}")
    array = array.astype(np.float64, copy=False)
    valid = (array >= low) & (array <= high) & (allow_infinity | np.isfinite(array))
    if not valid.all():
        raise ParameterError(f"{_marked(name)} must be {allowed}, got {array[~valid][0]}")
    return array


def one_number(
    name: str, value: float, low: float = -math.inf, high: float = math.inf, *, unit: str = ""
) -> float:
    """Return `value` as a float, provided that it is one finite number from `low` to `high`."""
    array = real_array(name, value, low, high, unit=unit)
    if array.ndim:
        raise ParameterError(f"{_marked(name)} must be one number, got {reprlib.repr(value)}")
    return float(array)


def positive_number(name: str, value: float) -> float:
    """Return `value` as a float, provided that it is one finite number above zero."""
    array = real_array(name, value)
    if array.ndim or array <= 0:
        raise ParameterError(
            f"{_marked(name)} must be one number above 0, got {reprlib.repr(value)}"
        )
    return float(array)


def whole_number(name: str, value: int, low: int, high: int) -> int:
    """Return `value` as an int, provided that it is a whole number from `low` to `high`."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high and value == int(value)):
        raise ParameterError(
            f"{_marked(name)} must be a whole number from {low} to {high}, "
            f"got {reprlib.repr(value)}"
        )
    return int(value)
