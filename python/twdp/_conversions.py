"""Between the ways in which users state a channel. Needs NumPy only, as Companion calls it."""

import math
import reprlib
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

SPEED_OF_LIGHT = 299_792_458.0
_LARGEST = float(np.finfo(float).max)
_SMALLEST = float(np.finfo(float).tiny)


def checked(name: str, value: ArrayLike, low: float, high: float, allowed: str) -> NDArray[Any]:
    """Return `value` as floats, all from `low` to `high`, or raise ValueError."""
    given = np.asarray(value)
    if given.dtype.kind not in "biuf":
        raise ValueError(f"{name} must be {allowed}, got {reprlib.repr(value)}")
    numbers = given.astype(float)
    outside = ~((numbers >= low) & (numbers <= high))
    if outside.any():
        raise ValueError(f"{name} must be {allowed}, got {numbers[outside][0]}")
    return numbers


def _like_input(result: NDArray[Any]) -> Any:
    return float(result) if np.ndim(result) == 0 else result


def delta_from_gamma(gamma: ArrayLike) -> Any:
    """Δ = 2Γ / (1 + Γ²)."""
    ratio = checked("gamma", gamma, 0, 1, "from 0 to 1")
    return _like_input(2 * ratio / (1 + ratio**2))


def gamma_from_delta(delta: ArrayLike) -> Any:
    """Γ = Δ / (1 + √(1 − Δ²)), which unlike (1 − √(1 − Δ²)) / Δ holds at Δ = 0."""
    balance = checked("delta", delta, 0, 1, "from 0 to 1")
    return _like_input(balance / (1 + np.sqrt((1 - balance) * (1 + balance))))


def k_factor_from_db(k_factor_db: ArrayLike) -> Any:
    """Linear K from K in dB."""
    decibels = checked("k_factor_db", k_factor_db, -math.inf, math.inf, "a number in dB")
    with np.errstate(over="ignore"):
        return _like_input(10 ** (decibels / 10))


def doppler_from_speed(speed: ArrayLike, carrier: ArrayLike) -> Any:
    """Largest Doppler shift in Hz at `speed` in m/s and a `carrier` in Hz."""
    velocity = checked("speed", speed, 0, SPEED_OF_LIGHT, "from 0 to the speed of light, in m/s")
    frequency = checked("carrier", carrier, _SMALLEST, _LARGEST, "a finite frequency above 0 Hz")
    return _like_input(velocity / SPEED_OF_LIGHT * frequency)


def aoa_from_doppler(shift: ArrayLike, max_doppler: ArrayLike) -> Any:
    """Angle in radians of the ray that moves a tone up by `shift` Hz.

    A shift beyond ±max_doppler is clamped with a warning, so that a slider may pass it.
    """
    wanted = checked("shift", shift, -_LARGEST, _LARGEST, "a finite frequency in Hz")
    limit = checked("max_doppler", max_doppler, 0, _LARGEST, "finite and at least 0 Hz")
    if (np.abs(wanted) > limit).any():
        warnings.warn(
            f"shift {shift} Hz is beyond max_doppler = {max_doppler} Hz and is clamped to it",
            stacklevel=2,
        )
    # shift = −max_doppler·cos(aoa)
    scale = np.maximum(np.maximum(limit, np.abs(wanted)), _SMALLEST)
    return _like_input(np.arccos(-wanted / scale))
