"""twdp.gains"""

import math

import numpy as np
from numpy.typing import NDArray

from .. import _engine
from .._description.spectrum import Spectrum
from .._judge import idle_arguments, warn
from .arguments import AOA1, AOA2, flat_arguments, named_arguments, told_seed


def gains(
    num_samples: int,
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
    trials: int | None = None,
    *,
    phase1: float | None = None,
    phase2: float | None = None,
    spectrum: Spectrum | None = None,
    m: float = math.inf,
    fluctuation_time: float | None = None,
    shadowing_db: float = 0.0,
    shadowing_time: float | None = None,
) -> NDArray[np.complex64]:
    """The complex gains of flat TWDP fading, with mean power 1. They are those of `twdp_fader_cc`.

    Args:
        num_samples: The number of gains.
        samp_rate: The sample rate in Hz.
        max_doppler: The largest Doppler shift in Hz, from 0 to samp_rate/2.
        k_factor: The power of the two rays over that of the scatter, linear, from 0 to inf.
            0 is Rayleigh fading.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1. 0 is Rician fading.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1), so
            an angle from 3GPP or a textbook is pi minus that angle here. The default is pi/4,
            and None draws it.
        aoa2: The same for ray 2. The default is 2*pi/3.
        diffuse: How the scatter is made, as in `Channel`.
        num_sinusoids: The number of sinusoids in the scatter, as in `Channel`.
        seed: Picks the channel. None draws a fresh seed, and -1 draws one and prints it.
        start_sample: The absolute index of the first gain.
        trials: If given, the result has this many rows, and row i uses seed + i.
        phase1: Ray 1's phase at index 0 in radians. None draws it.
        phase2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
        m: The shape of the Gamma law by which the rays' power fluctuates, as in `Path`.
        fluctuation_time: The correlation time of that fluctuation in seconds, as in `Path`.
        shadowing_db: The standard deviation of log-normal shadowing, as in `Path`.
        shadowing_time: The correlation time of the shadowing in seconds, as in `Path`.
    """
    arguments = flat_arguments(named_arguments(locals()))
    arguments["seed"] = told_seed(seed, "twdp.gains")
    result, doubts = _engine.gains(arguments, num_samples, trials)
    for doubt in [*doubts, *idle_arguments(arguments)]:
        warn(*doubt)
    return result
