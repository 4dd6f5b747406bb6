"""The true channel at any samples and frequencies, for receivers that are to know it."""

import itertools
import math
import reprlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._engine import MAX_GAINS, Snapshot
from .._judge import ParameterError
from .._support.checks import Floats, as_array
from .batches import Batches, Numbers, Samples

_MOST_KEPT_TURNS = 1 << 20


def _is_too_long(values: ArrayLike) -> bool:
    """A range can be longer than any array that would fit."""
    return isinstance(values, range) and len(values[: MAX_GAINS + 1]) > MAX_GAINS


def _as_list(values: ArrayLike) -> NDArray[np.generic] | None:
    """One axis of real numbers, or None."""
    if _is_too_long(values):
        return None
    array = as_array(values)
    return array if array.ndim == 1 and (array.dtype.kind in "iuf" or not array.size) else None


def as_indices(values: ArrayLike, name: str = "indices") -> NDArray[np.int64]:
    """Whole numbers from 0 on, which may come as floats."""
    array = _as_list(values)
    if array is not None and array.dtype.kind == "f":
        real = array.astype(np.float64)
        array = array if np.all((np.abs(real) < 2.0**63) & (real == np.floor(real))) else None
    if array is None or np.any((indices := array.astype(np.int64)) < 0):
        limit = f"at most {MAX_GAINS} " if _is_too_long(values) else ""
        raise ParameterError(
            f"`{name}` must be a list of {limit}whole numbers from 0 to 2^63 - 1, "
            f"got {reprlib.repr(values)}"
        )
    return indices


def _as_frequencies(values: ArrayLike) -> Floats:
    array = _as_list(values)
    if array is None or not np.all(np.isfinite(hertz := array.astype(np.float64))):
        raise ParameterError(
            f"`frequencies` must be a list of finite numbers in Hz, got {reprlib.repr(values)}"
        )
    return hertz


def _check_size(name: str, length: int, values_each: int) -> None:
    if length > (most := MAX_GAINS // max(values_each, 1)):
        raise ParameterError(
            f"len(`{name}`) must be at most {most} for these indices, got {length}"
        )


def batch_gains(batches: Batches, indices: Numbers, realizations: ArrayLike) -> Samples:
    numbers = as_indices(realizations, "realizations")
    _check_size("realizations", len(numbers), len(indices) * math.prod(batches.gains_shape))
    return batches.path_gains(indices, numbers)


class Response:
    """H[n, r, t, f] = Σ_p gains[n, r, t, p] · exp(−j2πf · delays[n, p])"""

    def __init__(self, channel: Snapshot, indices: Numbers, frequencies: ArrayLike) -> None:
        self._channel = channel
        self._indices, self._frequencies = indices, _as_frequencies(frequencies)
        *antennas, num_paths = channel.gains_shape()
        self._shape = (len(self._indices), *antennas, len(self._frequencies))
        _check_size("frequencies", self._shape[-1], max(num_paths, math.prod(self._shape[:-1])))
        self._delays = channel.path_delays(self._indices)
        # One product serves each run of indices over which no delay moves.
        moves = np.any(np.diff(self._delays, axis=0, prepend=np.nan) != 0, axis=1)
        self._runs = list(itertools.pairwise([*np.flatnonzero(moves), len(self._indices)]))
        self._kept_turns: dict[int, Samples] = {}

    def passband_needed(self, samp_rate: float) -> float:
        """For the faded samples to follow this response. Whole delays are right in any band."""
        samples = self._delays * samp_rate
        if np.all(np.abs(samples - np.rint(samples)) < 1e-6):
            return 0
        return 2 * float(np.max(np.abs(self._frequencies), initial=0)) / samp_rate

    def _turns(self, row: int) -> Samples:
        """exp(−j2πf · delay) at one index. The first few are kept for later realizations."""
        if row in self._kept_turns:
            return self._kept_turns[row]
        cycles = np.outer(self._delays[row], self._frequencies)
        # Single precision is enough once the whole cycles are gone.
        angles = (2 * np.pi * (np.rint(cycles) - cycles)).astype(np.float32)
        turns = np.cos(angles) + 1j * np.sin(angles)
        if len(self._kept_turns) * turns.size < _MOST_KEPT_TURNS:
            self._kept_turns[row] = turns
        return turns

    def _fill(self, gains: Samples, out: Samples) -> None:
        """Both have a leading axis of realizations."""
        for first, end in self._runs:
            rows = gains[:, first:end].reshape(len(gains), -1, gains.shape[-1])
            # A view, as each realization's part of a run lies in one piece.
            results = out[:, first:end].reshape(*rows.shape[:2], out.shape[-1])
            np.matmul(rows, self._turns(first), out=results)

    def present(self) -> Samples:
        """That of the channel as it is."""
        out = np.empty(self._shape, np.complex64)
        self._fill(self._channel.path_gains(self._indices)[np.newaxis], out[np.newaxis])
        return out

    def of_realizations(self, batches: Batches, realizations: ArrayLike) -> Samples:
        numbers = as_indices(realizations, "realizations")
        _check_size("realizations", len(numbers), math.prod(self._shape))
        out = np.empty((len(numbers), *self._shape), np.complex64)
        batches.from_gains(self._indices, numbers, out, self._fill)
        return out
