"""Bit error rate of coherent, Gray-coded modulation when the receiver knows the gain."""

import functools
import math
import reprlib

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._support.checks import Floats
from .numerics import in_batches
from .parameters import GAMMA, K_FACTOR, checked, per_channel, powers

# Each axis of a square constellation is amplitude keying with this many bits.
_BITS_PER_AXIS = {"bpsk": 1, "qpsk": 1, "16qam": 2, "64qam": 3, "256qam": 4}

# Craig's form with cot φ = eᵛ:  Q(√(2x)) = (1/2π) ∫ exp(−x·(1 + e²ᵛ))/cosh v dv.
# On v the trapezoid rule converges geometrically at every signal-to-noise ratio.
_STEP = 0.15
_V = np.arange(-32, 32, _STEP)
_CRAIG_FACTORS = 1 + np.exp(2 * _V)
_CRAIG_WEIGHTS = _STEP / (2 * np.pi * np.cosh(_V))
_MAX_EBN0_DB = 2000  # keeps the products finite


def bit_error_rate(
    ebn0_db: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    modulation: str = "bpsk",
) -> Floats:
    """Return the mean bit error rate at a mean Eb/N0 in dB.

    `modulation` is "bpsk", "qpsk", "16qam", "64qam" or "256qam". `k_factor=inf` with `gamma=0`
    gives the rate without fading.
    """
    if not isinstance(modulation, str) or modulation.lower() not in _BITS_PER_AXIS:
        names = ", ".join(map(repr, _BITS_PER_AXIS))
        raise ValueError(f"modulation must be one of {names}, got {reprlib.repr(modulation)}")
    ebn0_db, k_factor, gamma = checked(ebn0_db=ebn0_db, k_factor=k_factor, gamma=gamma)
    ebn0 = 10 ** (np.minimum(ebn0_db, _MAX_EBN0_DB) / 10)
    weights, snr_per_ebn0 = _gray_terms(_BITS_PER_AXIS[modulation.lower()])
    factors = np.outer(snr_per_ebn0, _CRAIG_FACTORS).ravel()
    weights = np.outer(weights, _CRAIG_WEIGHTS).ravel()

    def curve(ratios: Floats, *channel: float) -> Floats:
        return in_batches(
            lambda ratio: (_laplace_transform(ratio * factors, *channel) * weights).sum(axis=1),
            ratios,
            factors.size,
        )

    return per_channel(curve, ebn0, k_factor, gamma)[()]


def _laplace_transform(s: Floats, k_factor: float, gamma: float) -> Floats:
    """E[exp(−s|z|²)] = exp(−u·(p1 + p2))·I0(2u·√(p1·p2))/(1 + s·pd), with u = s/(1 + s·pd)"""
    p1, p2, pd = map(float, powers(k_factor, gamma))
    u = s / (1 + s * pd)
    weakest_power = (math.sqrt(p1) - math.sqrt(p2)) ** 2
    return np.exp(-u * weakest_power) * special.i0e(2 * u * math.sqrt(p1 * p2)) / (1 + s * pd)


@functools.cache
def _gray_terms(bits: int) -> tuple[Floats, Floats]:
    """Return w and c such that the rate without fading is Σ w·Q(√(2c·Eb/N0))."""
    size = 1 << bits
    labels = [index ^ (index >> 1) for index in range(size)]
    weights = np.zeros(size - 1)
    for sent in range(size):
        wrong_bits = [(labels[sent] ^ label).bit_count() for label in labels]
        # Noise past the i-th boundary changes the count of wrong bits by this much.
        for outward in (wrong_bits[sent:], wrong_bits[sent::-1]):
            weights[: len(outward) - 1] += np.diff(outward)
    boundaries = 2.0 * np.arange(size - 1) + 1
    return weights / (size * bits), boundaries**2 * 3 * bits / (size**2 - 1)
