"""twdp_fader_cc"""

import math

import numpy as np
from numpy.typing import NDArray

from twdp import Spectrum
from twdp._channel.arguments import AOA1, AOA2, chosen_seed, flat_arguments, named_arguments
from twdp._channel.methods import Fading, described

from .._native import Fader
from .fading_block import FadingBlock


class twdp_fader_cc(Fading, FadingBlock, Fader):
    """Flat two-wave with diffuse power (TWDP) fading.

    Output 0 is the input times a gain of mean power 1. The optional output 1 is that gain. The
    arguments are those of `twdp.gains`, whose documentation explains each. A seed of -1 is logged.
    """

    def __init__(
        self,
        samp_rate: float,
        max_doppler: float,
        k_factor: float = 10.0,
        gamma: float = 0.5,
        aoa1: float | None = AOA1,
        aoa2: float | None = AOA2,
        diffuse: str = "auto",
        num_sinusoids: int = 0,
        seed: int | None = 0,
        start_sample: int = 0,
        *,
        phase1: float | None = None,
        phase2: float | None = None,
        spectrum: Spectrum | None = None,
        m: float = math.inf,
        fluctuation_time: float | None = None,
        shadowing_db: float = 0.0,
        shadowing_time: float | None = None,
    ) -> None:
        arguments = flat_arguments(named_arguments(locals()))
        super().__init__({**arguments, "seed": chosen_seed(seed)})
        self._log(self._accept(arguments))

    def __repr__(self) -> str:
        return described(self, {**self._arguments(), **vars(self._paths()[0])})

    def sinusoids(self) -> tuple[NDArray[np.complex128], NDArray[np.float64]]:
        """(a, f), the two rays first, with gain[n] = sum(a * exp(2j*pi*f*n/samp_rate)).

        The gain is no such sum with filtered scatter, fluctuating rays or shadowing, and the call
        is then refused.
        """
        amplitudes, frequencies = self._sinusoids()
        return np.array(amplitudes), np.array(frequencies)

    def set_samp_rate(self, samp_rate: float) -> None:
        """Change the sample rate to `samp_rate` Hz, with no step in the gain."""
        self._set(samp_rate=samp_rate)

    def k_factor(self) -> float:
        """The power of the rays over that of the scatter."""
        return self._paths()[0].k_factor

    def set_k_factor(self, k_factor: float) -> None:
        """Change K to `k_factor`, which is linear. The rays and the scatter keep their phases."""
        self._set(k_factor=k_factor)

    def gamma(self) -> float:
        """The amplitude of ray 2 over that of ray 1."""
        return self._paths()[0].gamma

    def set_gamma(self, gamma: float) -> None:
        """Change that ratio to `gamma`. The rays keep their phases."""
        self._set(gamma=gamma)

    def aoa1(self) -> float:
        """Ray 1's angle of arrival in radians, also when it was drawn."""
        return self._aoa1()

    def set_aoa1(self, aoa1: float) -> None:
        """Turn ray 1 to `aoa1` radians, with no step in the gain."""
        self._set(aoa1=aoa1)

    def aoa2(self) -> float:
        """Ray 2's angle of arrival in radians, also when it was drawn."""
        return self._aoa2()

    def set_aoa2(self, aoa2: float) -> None:
        """Turn ray 2 to `aoa2` radians, with no step in the gain."""
        self._set(aoa2=aoa2)

    def m(self) -> float:
        """The shape of the Gamma law by which the rays' power fluctuates."""
        return self._paths()[0].m

    def set_m(self, m: float) -> None:
        """Change that shape to `m`, from 0.5 to inf."""
        self._set(m=m)

    def shadowing_db(self) -> float:
        """The standard deviation of the shadowing in dB."""
        return self._paths()[0].shadowing_db

    def set_shadowing_db(self, shadowing_db: float) -> None:
        """Change that standard deviation to `shadowing_db`."""
        self._set(shadowing_db=shadowing_db)
