"""The outage probability, by inverting the moment generating function L of the power.

The distribution function F of the power summed over n branches has the Laplace transform L(s)ⁿ/s.
The trapezoid rule on the Bromwich line through a/x gives an alternating series:

    F(x) ≈ Σk (−1)ᵏ·Re(eᵃ·L(ξ/x)ⁿ/ξ),    ξ = a + jπk,    with half the term at k = 0

Its error is about e^(−2a)·F(3x). Let a0 minimize Chernoff's bound B = e^a0·L(a0/x)ⁿ, which is a
small multiple of F(x). With a = a0 + 12 that error is below e^−24·B, and no term is above e^12·B.
So the result keeps its relative accuracy however small it is.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._support.checks import Floats
from .numerics import in_batches
from .parameters import (
    GAMMA,
    K_FACTOR,
    checked,
    from_db,
    per_channel,
    require_integrable,
    specular_range,
)
from .transform import log_transform
from .two_rays import TwoRays

_SADDLES = np.append(0, np.geomspace(0.5, 1e6, 80))
_PAST_SADDLE = 12.0
_LEAST_LOG = -750.0  # a probability below this underflows
_TERM_COUNTS = 64 * 2 ** np.arange(11)
_TOLERANCE = 1e-8


def outage_probability(
    snr_db: ArrayLike,
    threshold_db: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    *,
    m: ArrayLike = math.inf,
    branches: ArrayLike = 1,
) -> Floats:
    """Return the probability that the SNR is below a threshold.

    Args:
        snr_db: The mean SNR a symbol of each branch in dB.
        threshold_db: The least SNR in dB at which the link works, after combining.
        k_factor: The power of the rays over that of the scatter, linear, up to 1e5 or inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        m: The shape of the Gamma law of the rays' power, from 0.5 to inf, which keeps them steady.
        branches: The number of independent branches, from 1 to 1024, combined by maximum ratio.
    """
    snr_db, threshold_db, k_factor, gamma, m, branches = checked(
        snr_db=snr_db,
        threshold_db=threshold_db,
        k_factor=k_factor,
        gamma=gamma,
        m=m,
        branches=branches,
    )
    require_integrable(k_factor, m)
    return per_channel(_outage, from_db(threshold_db - snr_db), k_factor, gamma, m, branches)[()]


def _outage(power: Floats, k_factor: float, gamma: float, m: float, branches: float) -> Floats:
    if math.isfinite(k_factor) or math.isfinite(m):
        return _inverted(power, k_factor, gamma, m, branches)
    # The law of steady rays without scatter has sharp edges, at which the series is slow.
    least, most = branches * np.square(specular_range(k_factor, gamma))
    probability = (power > least).astype(float)
    inside = (power > least) & (power < most)
    if branches == 1:
        probability[inside] = np.exp(TwoRays(gamma).log_cdf(np.sqrt(power[inside])))
    else:
        probability[inside] = _inverted(power[inside], k_factor, gamma, m, branches)
    return probability


def _inverted(power: Floats, k_factor: float, gamma: float, m: float, branches: float) -> Floats:
    """Double the length of the series until its sum has settled."""

    def log_terms(xi: np.ndarray, x: Floats) -> np.ndarray:
        return xi.real + branches * log_transform(xi / x, k_factor, gamma, m)

    def settled_sum(x: Floats) -> Floats:
        bounds = log_terms(_SADDLES, x)
        a = _SADDLES[bounds.argmin(axis=1), np.newaxis] + _PAST_SADDLE
        sums = np.zeros(len(x))
        active = np.flatnonzero(bounds.min(axis=1) > _LEAST_LOG)
        terms = np.empty((active.size, 0))
        for count in _TERM_COUNTS:
            xi = a[active] + 1j * np.pi * np.arange(terms.shape[1], count)
            terms = np.hstack([terms, (np.exp(log_terms(xi, x[active])) / xi).real])
            previous, sums[active] = sums[active], terms @ _tapered_signs(count)
            moving = np.abs(sums[active] - previous) > _TOLERANCE * np.abs(sums[active])
            active, terms = active[moving], terms[moving]
            if active.size == 0:
                break
        return sums

    return in_batches(settled_sum, power, _TERM_COUNTS[-1] // 64).clip(0, 1)


def _tapered_signs(count: int) -> Floats:
    """A smooth taper sums the alternating tail, as Euler's method does."""
    k = np.arange(count)
    signs = (-1.0) ** k * special.erfc(12 * (k / count - 0.5)) / 2
    signs[0] /= 2
    return signs
