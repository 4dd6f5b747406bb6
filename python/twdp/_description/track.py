"""How a path changes over time."""

import math
import reprlib
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from .._engine import check_track
from .._support.checks import Floats

SERIES = ("delay", "power_db", "doppler", "k_factor", "gamma")
MAX_KEYFRAMES = 2**20
SILENT_DB = -300.0  # the least power_db
_FIELDS = ("times", *SERIES, "period")


def _numbers(name: str, value: ArrayLike, allowed: str, max_axes: int) -> Floats:
    try:
        array = np.asarray(value)
    except ValueError:  # rows of unequal length
        array = np.asarray(None)
    if array.dtype.kind not in "iuf" or array.ndim > max_axes or np.ma.is_masked(value):
        raise ValueError(f"{name} must be {allowed}, got {reprlib.repr(value)}")
    # Adding 0 turns −0 into 0, so that equal values have equal bytes.
    return array.astype(np.float64) + 0.0


def _series(name: str, values: ArrayLike) -> Floats:
    """A copy that nobody can make writable, as it lies in a bytes object."""
    return np.frombuffer(_numbers(name, values, "a flat list of real numbers", 1).tobytes())


class Track:
    """Keyframes that a path follows, sample by sample.

    Each series has one value for each of `times` and takes the place of the path's own value.
    Time is the absolute output index ÷ samp_rate, in seconds. Values are linear between times
    (K through K/(1+K)) and hold before the first and after the last. A single time is a constant,
    and a repeated time is a jump. With a `period` in seconds, the track repeats.

    `doppler` shifts the whole path, in Hz. A moving `delay` alone turns no carrier phase.
    """

    __slots__ = _FIELDS
    times: Floats
    delay: Floats | None
    power_db: Floats | None
    doppler: Floats | None
    k_factor: Floats | None
    gamma: Floats | None
    period: float | None

    def __init__(
        self,
        times: ArrayLike,
        delay: ArrayLike | None = None,
        power_db: ArrayLike | None = None,
        doppler: ArrayLike | None = None,
        k_factor: ArrayLike | None = None,
        gamma: ArrayLike | None = None,
        period: float | None = None,
    ) -> None:
        object.__setattr__(self, "times", _series("times", times))
        for name, values in zip(SERIES, (delay, power_db, doppler, k_factor, gamma), strict=True):
            object.__setattr__(self, name, None if values is None else _series(name, values))
        if period is not None:
            period = float(_numbers("period", period, "one number in seconds, or None", 0))
        object.__setattr__(self, "period", period)
        check_track(self)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a Track cannot be changed: make a new one to set {name}")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a Track cannot be changed: make a new one without {name}")

    def _arguments(self) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in _FIELDS)

    def _key(self) -> tuple[object, ...]:
        return tuple(
            each.tobytes() if isinstance(each, np.ndarray) else each for each in self._arguments()
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Track):
            return NotImplemented
        return self is other or self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[type["Track"], tuple[Any, ...]]:
        return Track, self._arguments()

    def __deepcopy__(self, _: object) -> "Track":
        return self

    def __repr__(self) -> str:
        given = (
            f"{name}={np.asarray(value).tolist()}"
            for name, value in zip(_FIELDS, self._arguments(), strict=True)
            if value is not None
        )
        return f"Track({', '.join(given)})".replace(repr(math.inf), "float('inf')")


def values_at(track: Track, name: str, times: Floats) -> Floats:
    """One of the track's series at any times."""
    values = getattr(track, name)
    if track.period is not None:
        times = times % track.period
    if name != "k_factor":
        return np.interp(times, track.times, values)
    with np.errstate(divide="ignore"):
        return 1 / np.interp(times, track.times, 1 / (1 + values)) - 1
