"""What the estimators of the dynamics are given, and what they return."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._description.spectrum import Spectrum
from ...theory.parameters import powers

# The fader's fluctuation time where none is given, in cycles of max_doppler.
DEFAULT_FLUCTUATION_CYCLES = 10.0


class Law(NamedTuple):
    """The parameters of the envelope's distribution."""

    k_factor: float
    gamma: float
    m: float = math.inf

    @property
    def num_rays(self) -> int:
        return 0 if self.k_factor == 0 else 1 if self.gamma == 0 else 2

    @property
    def shares(self) -> np.ndarray:
        """The power in ray 1's line, in ray 2's, in the skirts of both, and in the scatter."""
        p1, p2, pd = powers(self.k_factor, self.gamma)
        steady = steady_share(self.m)
        return np.array([steady * p1, steady * p2, (1 - steady) * (p1 + p2), pd])


def steady_share(m: float) -> float:
    """Return E[√ζ]², the share of a fluctuating ray's power that stays in its spectral line."""
    return 1.0 if math.isinf(m) else float(special.poch(m, 0.5)) ** 2 / m


class Curves(NamedTuple):
    """What the plot shows: a Doppler spectrum over Hz, or crossings a second over levels."""

    x: np.ndarray
    measured: np.ndarray
    model: np.ndarray


@dataclass(frozen=True)
class Dynamics:
    """A flat channel that moves as the measured one does."""

    #: "gains", "levels", or "incoherent gains", of which only the levels could be used.
    source: str
    law: Law
    max_doppler: float
    angles: tuple[float, ...]
    curves: Curves
    ray_shifts: tuple[float, ...] = ()
    spectrum: Spectrum | None = None
    fluctuation_time: float | None = None
    #: The white floor's power over that of the channel.
    noise: float = 0.0
