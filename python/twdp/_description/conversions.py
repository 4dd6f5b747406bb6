"""Between the ways in which users state a channel. Needs NumPy only, as Companion calls it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._judge import doubt_carrier, warn
from .._support.checks import real_array

SPEED_OF_LIGHT = 299_792_458.0
_SMALLEST = float(np.finfo(float).tiny)


def _like_input(result: NDArray[Any]) -> Any:
    return float(result) if np.ndim(result) == 0 else result


def delta_from_gamma(gamma: ArrayLike) -> Any:
    """Δ = 2Γ / (1 + Γ²), the other common measure of how equal the two rays are.

    Args:
        gamma: Γ, the amplitude of ray 2 over that of ray 1, from 0 to 1. It may be an array.
    """
    ratio = real_array("gamma", gamma, 0, 1)
    return _like_input(2 * ratio / (1 + ratio**2))


def gamma_from_delta(delta: ArrayLike) -> Any:
    """Γ = Δ / (1 + √(1 − Δ²)), which unlike (1 − √(1 − Δ²)) / Δ holds at Δ = 0.

    Args:
        delta: Δ, from 0 for one ray to 1 for two equal rays. It may be an array.
    """
    balance = real_array("delta", delta, 0, 1)
    return _like_input(balance / (1 + np.sqrt((1 - balance) * (1 + balance))))


def k_factor_from_db(k_factor_db: ArrayLike) -> Any:
    """The linear K that every other function takes, from K in dB.

    Args:
        k_factor_db: The power of the rays over that of the scatter in dB. It may be an array.
    """
    decibels = real_array("k_factor_db", k_factor_db, allow_infinity=True)
    with np.errstate(over="ignore"):
        return _like_input(10 ** (decibels / 10))


def doppler_from_speed(speed: ArrayLike, carrier: ArrayLike) -> Any:
    """The largest Doppler shift in Hz, speed · carrier / c. Either argument may be an array.

    Args:
        speed: The speed in m/s.
        carrier: The carrier frequency in Hz. One below 100 kHz gets a warning, as it was likely
            meant in MHz or GHz.
    """
    velocity = real_array("speed", speed, 0, SPEED_OF_LIGHT, unit="m/s")
    frequency = real_array("carrier", carrier, 1, unit="Hz")
    doubt_carrier(float(frequency.max(initial=0)))
    return _like_input(velocity / SPEED_OF_LIGHT * frequency)


def aoa_from_doppler(shift: ArrayLike, max_doppler: ArrayLike) -> Any:
    """The angle of arrival in radians of the ray that has a given Doppler shift.

    Args:
        shift: The ray's shift in Hz, where a positive one moves a tone up. One beyond ±max_doppler
            is clamped with a warning, so that a slider may pass it.
        max_doppler: The channel's largest Doppler shift in Hz.
    """
    wanted = real_array("shift", shift, unit="Hz")
    limit = real_array("max_doppler", max_doppler, 0, unit="Hz")
    if (np.abs(wanted) > limit).any():
        warn(f"`shift` {wanted} Hz is beyond `max_doppler` = {limit} Hz and is clamped to it")
    # shift = −max_doppler·cos(aoa)
    scale = np.maximum(np.maximum(limit, np.abs(wanted)), _SMALLEST)
    return _like_input(np.arccos(-wanted / scale))
