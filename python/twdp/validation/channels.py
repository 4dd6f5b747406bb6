"""The fading under test, and its gains."""

import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import gains
from .._judge import ChannelWarning
from ..theory.parameters import AOA1, AOA2

MAX_DOPPLER = 1000.0


class Fading(NamedTuple):
    """The arguments that the gains and the theory share, in their order."""

    k_factor: float
    gamma: float
    aoa1: float = AOA1
    aoa2: float = AOA2

    def __str__(self) -> str:
        if self.k_factor == 0:
            return "Rayleigh"
        if self.gamma == 0:
            return f"Rice K={self.k_factor:g}"
        return f"K={self.k_factor:g} gamma={self.gamma:g}"


RAYLEIGH = Fading(0, 0)
MODERATE = Fading(10, 0.5)
CHANNELS = (RAYLEIGH, Fading(10, 0), MODERATE, Fading(10, 1))


def fading_gains(
    fading: Fading, samples: int, samp_rate: float, **options: Any
) -> NDArray[np.complex64]:
    """Return the gains of seed 0, or with `trials` a row for each seed from 0 on."""
    # The paper's perpendicular rays draw a warning about single runs, which an ensemble is not.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ChannelWarning)
        return gains(samples, samp_rate, MAX_DOPPLER, *fading, **options)
