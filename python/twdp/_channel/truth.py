"""The true channel at any samples and frequencies, for receivers that are to know it."""

import reprlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._engine import MAX_GAINS, Snapshot
from .._judge import ParameterError
from .._support.checks import Floats


def _as_list(values: ArrayLike) -> NDArray[np.generic] | None:
    """One axis of real numbers, or None."""
    try:
        array = np.asarray(values)
    except ValueError:  # rows of unequal length
        return None
    return array if array.ndim == 1 and (array.dtype.kind in "iuf" or not array.size) else None


def as_indices(values: ArrayLike, name: str = "indices") -> NDArray[np.int64]:
    """Whole numbers from 0 on, which may come as floats."""
    is_endless = isinstance(values, range) and len(values[: MAX_GAINS + 1]) > MAX_GAINS
    array = None if is_endless else _as_list(values)
    if array is not None and array.dtype.kind == "f":
        real = array.astype(np.float64)
        array = array if np.all((np.abs(real) < 2.0**63) & (real == np.floor(real))) else None
    if array is None or np.any((indices := array.astype(np.int64)) < 0):
        limit = f"at most {MAX_GAINS} " if is_endless else ""
        raise ParameterError(
            f"`{name}` must be a list of {limit}whole numbers from 0 to 2^63 - 1, "
            f"got {reprlib.repr(values)}"
        )
    return indices


def _as_frequencies(values: ArrayLike) -> Floats:
    is_endless = isinstance(values, range) and len(values[: MAX_GAINS + 1]) > MAX_GAINS
    array = None if is_endless else _as_list(values)
    if array is None or not np.all(np.isfinite(hertz := array.astype(np.float64))):
        raise ParameterError(
            f"`frequencies` must be a list of finite numbers in Hz, got {reprlib.repr(values)}"
        )
    return hertz


def frequency_response(
    channel: Snapshot, indices: ArrayLike, frequencies: ArrayLike
) -> NDArray[np.complex64]:
    """H[n, r, t, f] = Σ_p gains[n, r, t, p] · exp(−j2πf · delays[n, p])"""
    when, hertz = as_indices(indices), _as_frequencies(frequencies)
    settings = channel.settings()
    rows = len(when) * settings["num_rx"] * settings["num_tx"]
    if len(hertz) > (most := MAX_GAINS // max(channel.num_paths(), rows)):
        raise ParameterError(
            f"len(`frequencies`) must be at most {most} for these indices, got {len(hertz)}"
        )
    gains, delays = channel.path_gains(when), channel.path_delays(when)
    response = np.empty((*gains.shape[:3], len(hertz)), np.complex64)
    # One product serves each run of indices over which no delay moves.
    starts = np.flatnonzero(np.any(np.diff(delays, axis=0, prepend=np.nan) != 0, axis=1))
    for first, end in zip(starts, [*starts[1:], len(when)], strict=False):
        turns = np.exp(-2j * np.pi * np.outer(delays[first], hertz)).astype(np.complex64)
        response[first:end] = np.tensordot(gains[first:end], turns, 1)
    return response
