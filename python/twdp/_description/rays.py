"""Any number of rays, in place of a path's two."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._engine import hold_rays
from .._support.checks import Floats
from .held import Held, numbers


class Rays(Held):
    """The rays of a path: Σ weights·exp(j(φ + 2π·shifts·max_doppler·t)).

    Give them to a path as `Path(delay, power_db, k_factor=math.inf, rays=...)`. The weights keep
    their size unless the channel normalizes. With a finite K, the rays keep K/(1+K) of their mean
    power, and the rest becomes scatter. Rays cannot be changed, and paths may share them.

    Args:
        weights: The complex weights, of shape (rays, num_rx, num_tx), or (rays,) for one antenna
            at each end. A path takes up to 4096 rays.
        shifts: Each ray's Doppler shift over max_doppler. A positive shift moves a tone up.
        drawn_phases: Whether φ is drawn for each ray and realization. Otherwise it is 0.
    """

    __slots__ = _FIELDS = ("weights", "shifts", "drawn_phases")
    weights: NDArray[np.complex128]
    shifts: Floats
    drawn_phases: bool

    def __init__(self, weights: ArrayLike, shifts: ArrayLike, drawn_phases: bool = True) -> None:
        allowed = "complex numbers of shape (rays, num_rx, num_tx)"
        weights = numbers("weights", weights, allowed, (1, 3), is_complex=True)
        shifts = numbers("shifts", shifts, "a flat list of real numbers", (1,))
        self._adopt(hold_rays(by_antennas(weights), shifts, drawn_phases))


def by_antennas(values: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """`values` with the axes of the antennas, if it lacks them."""
    return values if values.ndim == 3 else values[:, None, None]
