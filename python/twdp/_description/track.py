"""How a path changes over time."""

import numpy as np
from numpy.typing import ArrayLike

from .._engine import hold_track
from .._support.checks import Floats
from .held import Held, numbers

SERIES = ("delay", "power_db", "doppler", "k_factor", "gamma")
MAX_KEYFRAMES = 2**20
SILENT_DB = -300.0  # the least power_db


def _series(name: str, values: ArrayLike) -> Floats:
    # Adding 0 turns −0 into 0, so that equal values have equal bytes.
    return numbers(name, values, "a flat list of real numbers", (0, 1)).astype(np.float64) + 0.0


class Track(Held):
    """Keyframes that a path follows, sample by sample.

    Each series has one value for each of `times` and takes the place of the path's own value.
    Time is the absolute output index ÷ samp_rate, in seconds. Values are linear between times
    (K through K/(1+K)) and hold before the first and after the last. A single time is a constant,
    and a repeated time is a jump. A Track cannot be changed, and paths may share one.

    Args:
        times: The keyframes' times in seconds, in order; at most 2^20 of them.
        delay: The delays in seconds. A moving delay alone turns no carrier phase.
        power_db: The mean powers in dB.
        doppler: The shifts of the whole path in Hz. The path turns by their integral from time 0,
            or from the last redraw if nothing in the track ever changes.
        k_factor: The values of K.
        gamma: The values of Γ.
        period: The time in seconds after which the track repeats. None does not repeat.
    """

    __slots__ = _FIELDS = ("times", *SERIES, "period")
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
        given = zip(SERIES, (delay, power_db, doppler, k_factor, gamma), strict=True)
        series = {name: _series(name, values) for name, values in given if values is not None}
        if period is not None:
            period = float(numbers("period", period, "one number in seconds, or None", (0,)))
        self._adopt(hold_track(_series("times", times), series, period))


def values_at(track: Track, name: str, times: Floats) -> Floats:
    """One of the track's series at any times."""
    values = getattr(track, name)
    if track.period is not None:
        times = times % track.period
    if name != "k_factor":
        return np.interp(times, track.times, values)
    with np.errstate(divide="ignore"):
        return 1 / np.interp(times, track.times, 1 / (1 + values)) - 1
