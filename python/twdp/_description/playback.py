"""One path's gains, sampled in time."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._engine import hold_playback
from .held import Held, numbers
from .rays import by_antennas

_MOST_SHOWN = 1000


class Playback(Held):
    """Gains that a path plays back in place of its rays. `paths_from_gains` makes these.

    Args:
        gains: The complex gains, of shape (time, num_rx, num_tx) or (time,).
        rate: How many of them there are in a second. The first is at time 0.
        loop: Whether they start again after the end. Otherwise the last one holds.
    """

    __slots__ = _FIELDS = ("gains", "rate", "loop")
    gains: NDArray[np.complex64]
    rate: float
    loop: bool

    def __init__(self, gains: ArrayLike, rate: float, loop: bool = False) -> None:
        allowed = "complex numbers of shape (time, num_rx, num_tx)"
        gains = numbers("gains", gains, allowed, (1, 3), is_complex=True)
        with np.errstate(over="ignore"):  # what overflows is then refused as not finite
            self._adopt(hold_playback(by_antennas(gains), rate, loop))

    def __repr__(self) -> str:
        if self.gains.size <= _MOST_SHOWN:
            return super().__repr__()
        return f"Playback(gains=<shape {self.gains.shape}>, rate={self.rate}, loop={self.loop})"
