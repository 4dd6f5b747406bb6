"""The ergodic capacity, from the moment generating function L of the power.

By Frullani's integral for the logarithm, at the mean SNR g,

    E[ln(1 + g·|z|²)] = ∫ (1 − L(s))·exp(−s/g) d(ln s)
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats
from .numerics import in_batches
from .parameters import GAMMA, K_FACTOR, checked, from_db, per_channel
from .transform import log_transform

# In ln s, on which the trapezoid rule converges geometrically.
_STEP = 0.25
_REACH_BELOW, _REACH_ABOVE = 40, 4
# Below this s, log L = −s is nearer the truth than the rounded formula.
_LINEAR_BELOW = 1e-8


def capacity(
    snr_db: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    *,
    m: ArrayLike = math.inf,
    branches: ArrayLike = 1,
) -> Floats:
    """Return the ergodic capacity in bit/s/Hz, when the receiver alone knows the gain.

    Args:
        snr_db: The mean SNR a symbol of each branch in dB.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        m: The shape of the Gamma law of the rays' power, from 0.5 to inf, which keeps them steady.
        branches: The number of independent branches, from 1 to 1024, combined by maximum ratio.
    """
    snr_db, *link = checked(snr_db=snr_db, k_factor=k_factor, gamma=gamma, m=m, branches=branches)
    return per_channel(_capacity, from_db(snr_db), *link)[()]


def _capacity(snr: Floats, k_factor: float, gamma: float, m: float, branches: float) -> Floats:
    first = math.floor(math.log(min(snr.min(), 1))) - _REACH_BELOW
    s = np.exp(np.arange(first, math.log(snr.max()) + _REACH_ABOVE, _STEP))
    logarithms = np.where(s < _LINEAR_BELOW, -s, log_transform(s, k_factor, gamma, m))
    weights = -np.expm1(branches * logarithms) * (_STEP / math.log(2))
    with np.errstate(over="ignore"):
        return in_batches(lambda column: np.exp(-s / column) @ weights, snr, s.size)
