"""Mean error rates over fading, with one branch or with maximum-ratio combining."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats
from .modulations import Exponentials, bit_errors, modulation_name, symbol_errors
from .numerics import in_batches
from .parameters import GAMMA, K_FACTOR, checked, from_db, per_channel
from .transform import log_transform


def bit_error_rate(
    ebn0_db: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    modulation: str = "bpsk",
    *,
    m: ArrayLike = math.inf,
    branches: ArrayLike = 1,
) -> Floats:
    """Return the mean bit error rate with Gray coding.

    `k_factor=inf` with `gamma=0` and steady rays gives the rate without fading.

    Args:
        ebn0_db: The mean Eb/N0 of each branch in dB.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        modulation: "bpsk", "qpsk", "8psk", "16psk", "16qam", "64qam" or "256qam", for which the
            receiver knows the gain. Or "dbpsk" or non-coherent "bfsk", for which the gain holds
            still over the symbols that a decision takes.
        m: The shape of the Gamma law of the rays' power, from 0.5 to inf, which keeps them steady.
        branches: The number of independent branches, from 1 to 1024. They are combined by maximum
            ratio before detection, also for "dbpsk" and "bfsk".
    """
    return _mean_over_fading(
        bit_errors(modulation_name(modulation)),
        *checked(ebn0_db=ebn0_db, k_factor=k_factor, gamma=gamma, m=m, branches=branches),
    )


def symbol_error_rate(
    snr_db: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    modulation: str = "bpsk",
    *,
    m: ArrayLike = math.inf,
    branches: ArrayLike = 1,
) -> Floats:
    """Return the mean symbol error rate.

    Args:
        snr_db: The mean SNR a symbol (Es/N0) of each branch in dB.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        modulation: One of those of `bit_error_rate`.
        m: The shape of the Gamma law of the rays' power, from 0.5 to inf, which keeps them steady.
        branches: The number of independent branches, from 1 to 1024, combined by maximum ratio.
    """
    return _mean_over_fading(
        symbol_errors(modulation_name(modulation)),
        *checked(snr_db=snr_db, k_factor=k_factor, gamma=gamma, m=m, branches=branches),
    )


def _mean_over_fading(unfaded: Exponentials, snr_db: Floats, *link: Floats) -> Floats:
    """E[Σ w·exp(−c·SNR·|z|²)] = Σ w·L(c·SNR)^branches"""

    def curve(snr: Floats, k_factor: float, gamma: float, m: float, branches: float) -> Floats:
        def total(column: Floats) -> Floats:
            logarithms = log_transform(column * unfaded.factors, k_factor, gamma, m)
            return np.exp(branches * logarithms) @ unfaded.weights

        return in_batches(total, snr, unfaded.factors.size)

    return per_channel(curve, from_db(snr_db), *link)[()]
