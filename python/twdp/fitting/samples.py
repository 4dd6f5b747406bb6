"""Checking users' samples and bringing them to one form: amplitudes, traces along the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from .._judge import ParameterError
from .._support.checks import whole_number

UNITS = ("amplitude", "power", "db")
MIN_SAMPLES = 30
MIN_WINDOW = 3
# Three parameters need four classes of values.
_MIN_LEVELS = 4
# Past this, a power leaves the range of a double.
_AMPLITUDE_LIMIT = 1e150
# Single-precision rounding of a constant modulus stays below this.
_CONSTANT_SPREAD = 1e-6


def to_amplitudes(samples: ArrayLike, unit: str, axis: int | None) -> np.ndarray:
    """Return float amplitudes with NaN where `samples` is masked, and `axis` moved last."""
    if not isinstance(unit, str) or unit.lower() not in UNITS:
        raise ParameterError(f"`unit` must be 'amplitude', 'power' or 'db', not {unit!r}")
    unit = unit.lower()
    values = np.atleast_1d(np.asarray(samples))
    if values.dtype.kind not in "iufc":
        raise ValueError(f"envelope must hold real or complex numbers, not {values.dtype.name}")
    masked = np.ma.getmask(samples) | np.zeros(values.shape, bool)
    if values.dtype.kind == "c":
        if unit != "amplitude":
            raise ParameterError(f"complex samples are amplitudes, so `unit` cannot be {unit!r}")
        values = np.abs(values.astype(complex))
    values = np.where(masked, np.nan, values.astype(float))

    # −∞ dB is an amplitude of 0.
    invalid = ~(np.isfinite(values) | masked | (np.isneginf(values) & (unit == "db")))
    if invalid.any():
        raise ValueError(
            f"envelope must be finite, but {invalid.sum()} of {values.size} samples are NaN or "
            "infinite; pass numpy.ma.masked_invalid(envelope) to leave them out"
        )
    if unit != "db" and (values < 0).any():
        raise ValueError(
            f"{unit} cannot be negative, but envelope holds {np.nanmin(values):g}; "
            "for decibels, pass unit='db'"
        )
    with np.errstate(over="ignore"):
        amplitudes = 10 ** (values / 20) if unit == "db" else values
    if unit == "power":
        amplitudes = np.sqrt(values)
    require_variation(amplitudes)
    if not 1 / _AMPLITUDE_LIMIT < np.nanmax(amplitudes) < _AMPLITUDE_LIMIT:
        raise ValueError(
            f"the largest sample, {np.nanmax(values):g} in unit {unit!r}, is outside the "
            "amplitudes 1e-150 to 1e150 (±3000 dB)"
        )
    return np.moveaxis(amplitudes, _trace_axis(amplitudes.shape, axis), -1)


def to_phases(samples: ArrayLike, axis: int | None) -> np.ndarray | None:
    """Return the phases in the amplitudes' shape, or None if the samples are real."""
    values = np.atleast_1d(np.asarray(samples))
    if values.dtype.kind != "c" or not np.nan_to_num(values.imag).any():
        return None
    phases = np.nan_to_num(np.angle(values.astype(complex)))
    return np.moveaxis(phases, _trace_axis(values.shape, axis), -1)


def require_variation(amplitudes: np.ndarray) -> None:
    """Refuse samples that are too few or too much alike to tell anything about fading."""
    present = amplitudes[~np.isnan(amplitudes)]
    if present.size < MIN_SAMPLES:
        raise ValueError(f"too few samples: {present.size}, and a fit needs at least {MIN_SAMPLES}")
    if np.isinf(present).any():
        return
    if np.ptp(present) <= _CONSTANT_SPREAD * present.max():
        raise ValueError(f"the envelope is constant over all {present.size} samples: no fading")
    levels = np.unique(present).size
    if levels < _MIN_LEVELS:
        raise ValueError(
            f"the envelope is almost constant: it takes {levels} different values, "
            f"and a fit needs at least {_MIN_LEVELS}"
        )


def _trace_axis(shape: tuple[int, ...], axis: int | None) -> int:
    if axis is None:
        return len(shape) - 1 - int(np.argmax(shape[::-1]))
    return whole_number("axis", axis, -len(shape), len(shape) - 1)


def remove_moving_mean(amplitudes: np.ndarray, window: int) -> np.ndarray:
    """Divide each sample by the RMS of the `window` samples around it, along the last axis."""
    window = whole_number("moving_mean", window, MIN_WINDOW, amplitudes.shape[-1])
    relative = amplitudes / np.nanmax(amplitudes)
    power = _moving_sum(np.nan_to_num(relative) ** 2, window)
    count = _moving_sum(1.0 - np.isnan(relative), window)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(power > 0, relative * np.sqrt(count / power), np.nan)


def _moving_sum(values: np.ndarray, window: int) -> np.ndarray:
    """Return centered sums, cut short at the ends.

    Each is the tail of one block plus the head of the next. A running sum would subtract, and
    lose the weak end of a trace whose path loss spans many decades.
    """
    *outer, length = values.shape
    padded = np.zeros((*outer, (length // window + 2) * window))
    padded[..., window // 2 : window // 2 + length] = values
    blocks = padded.reshape(*outer, -1, window)
    sums = blocks[..., :-1, ::-1].cumsum(axis=-1)[..., ::-1]
    sums[..., 1:] += blocks[..., 1:, :-1].cumsum(axis=-1)
    return sums.reshape(*outer, -1)[..., :length]
