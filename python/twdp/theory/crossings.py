"""Level crossing rate and average fade duration for any angles of arrival and any spectrum.

Rice's formula, averaged over the phases θ1 and θ2 of the rays relative to z:

    LCR(r) = ⟨ (r/σ²)·exp(−|r − ray1 − ray2|²/(2σ²)) · (s·φ(m/s) + m·Φ(m/s)) ⟩

Here ray_i = √p_i·e^(jθ_i) and σ² = pd/2. The envelope's slope is normal, with deviation
s = √2·π fD σx √pd and mean m = 2π fD·Im(c1·ray1 + c2·ray2), where ci = cos αi + μ. The scatter's
shift over fD has the mean μ and the deviation σx: 0 and 1/√2 if it is isotropic.
"""

import cmath
import math
import sys

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._description.spectrum import Spectrum
from .._support.checks import Floats
from .distribution import envelope_model
from .numerics import in_batches, log_sum_exp, midpoints
from .parameters import (
    AOA1,
    AOA2,
    GAMMA,
    K_FACTOR,
    checked,
    per_channel,
    powers,
    require_integrable,
    specular_range,
)
from .scatter import SpectrumFormulas

# This many √pd above the rays' sum, the rate underflows.
_REACH = 28.0


def level_crossing_rate(
    level: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    aoa1: ArrayLike = AOA1,
    aoa2: ArrayLike = AOA2,
    *,
    spectrum: Spectrum | None = None,
) -> Floats:
    """Return the upward crossings per second of `level`.

    Args:
        level: An amplitude over the RMS amplitude.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, up to 1e5 or inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1).
        aoa2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    return np.exp(_log_rate(level, max_doppler, k_factor, gamma, aoa1, aoa2, spectrum))


def average_fade_duration(
    level: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    aoa1: ArrayLike = AOA1,
    aoa2: ArrayLike = AOA2,
    *,
    spectrum: Spectrum | None = None,
) -> Floats:
    """Return the mean time in seconds that the envelope stays below `level`: CDF/LCR.

    It is 0 where the envelope is never below the level, and inf where a fade never ends.

    Args:
        level: An amplitude over the RMS amplitude.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, up to 1e5 or inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1).
        aoa2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    log_rate = _log_rate(level, max_doppler, k_factor, gamma, aoa1, aoa2, spectrum)
    log_cdf = per_channel(
        lambda levels, *channel: envelope_model(*channel).log_cdf(levels),
        *checked(level=level, k_factor=k_factor, gamma=gamma),
    )
    # Divided as logarithms, since both terms underflow in a deep fade at large K.
    with np.errstate(invalid="ignore", over="ignore"):
        return np.exp(np.where(np.isneginf(log_cdf), -np.inf, log_cdf - log_rate))


def _log_rate(
    level: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike,
    gamma: ArrayLike,
    aoa1: ArrayLike,
    aoa2: ArrayLike,
    spectrum: Spectrum | None,
) -> Floats:
    level, max_doppler, k_factor, gamma, aoa1, aoa2 = checked(
        level=level, max_doppler=max_doppler, k_factor=k_factor, gamma=gamma, aoa1=aoa1, aoa2=aoa2
    )
    require_integrable(k_factor)
    mean, deviation = SpectrumFormulas(spectrum).moments()
    c1, c2 = np.cos(aoa1) + mean, np.cos(aoa2) + mean
    with np.errstate(divide="ignore", over="ignore"):
        per_cycle = per_channel(_log_cycle_rate, level, k_factor, gamma, c1, c2, deviation)
        return per_cycle + np.log(max_doppler)


def _log_cycle_rate(
    level: Floats, k_factor: float, gamma: float, c1: float, c2: float, deviation: float
) -> Floats:
    """log(LCR/fD) for one channel."""
    if math.isinf(k_factor):
        # Bare rays beat, and rise through every level within their range once a beat.
        weakest, strongest = specular_range(k_factor, gamma)
        return np.log(abs(c1 - c2) * ((level > weakest) & (level < strongest)))

    p1, p2, pd = map(float, powers(k_factor, gamma))
    on_axis, log_weights = _ray_sums(math.sqrt(p1 / pd), math.sqrt(p2 / pd), c1, c2, deviation)
    level = np.minimum(level, 1e100) / math.sqrt(pd)  # keeps the square finite
    log_sum = in_batches(
        lambda r: log_sum_exp(log_weights - (r - on_axis) ** 2), level, on_axis.size
    )
    return np.log(4 * math.pi * level) + log_sum


def _ray_sums(
    a1: float, a2: float, c1: float, c2: float, deviation: float
) -> tuple[Floats, Floats]:
    """The nodes of the average: each one's sum of rays along z, and the log of its other factors.

    Amplitudes are in units of √pd, and slopes in units of 2π fD √pd. The outer average is over
    δ = θ2 − θ1, and the inner one over the phase ψ of c1·ray1 + c2·ray2, so that m ∝ sin ψ.
    """
    s = max(deviation / math.sqrt(2), sys.float_info.min)
    # Rays farther from the scatter than its width turn the mean slope into |m|/2, with a corner.
    cornered = max(abs(c1), abs(c2)) > 2.001 * s
    ceiling = a1 + a2 + _REACH
    # Negating both phases negates only m, so δ needs half a turn and the odd part of Φ.
    deltas, shares = _phases(a2, a2, ceiling + a1, math.pi, cornered)
    on_axis, log_weights = [], []
    for delta, share in zip(deltas, shares, strict=True):
        ray2 = cmath.rect(a2, delta)
        speed, lead = cmath.polar(c1 * a1 + c2 * ray2)
        psi, weights = _phases(abs(a1 + ray2), a1 + a2, ceiling, 2 * math.pi, cornered)
        rays = (a1 + ray2) * np.exp(1j * (psi - lead))
        # Rays that end much farther off z's axis than their weakest sum add nothing at any level.
        kept = rays.imag**2 < (a1 - a2) ** 2 + 100
        rays, m = rays[kept], speed * np.sin(psi[kept])
        t = m / s
        slope = s * np.exp(-(t**2) / 2) / math.sqrt(2 * math.pi) + m * (special.ndtr(t) - 0.5)
        on_axis.append(rays.real)
        log_weights.append(np.log(share * weights[kept]) + np.log(slope) - rays.imag**2)
    return np.concatenate(on_axis), np.concatenate(log_weights)


def _phases(
    amplitude: float, swing: float, opposed: float, span: float, cornered: bool
) -> tuple[Floats, Floats]:
    """Nodes and weights for the mean over the phase of `amplitude`, against one that is `opposed`.

    `swing` bounds how far that phase moves m/2s, unless the integrand is `cornered` at 0 and π.
    """
    if swing == 0:
        return np.zeros(1), np.ones(1)
    per_turn = 12 + 6.5 * math.sqrt(2 * amplitude * opposed + 4 * swing**2)
    u = midpoints((2 * per_turn + 256 if cornered else per_turn) * span / (2 * math.pi), span)
    if not cornered:
        return u, np.full(u.size, 1 / u.size)
    # Crowding the nodes at the corners makes their error fall as the sixth power of the step.
    return u - np.sin(2 * u) / 2, 2 * np.sin(u) ** 2 / u.size
