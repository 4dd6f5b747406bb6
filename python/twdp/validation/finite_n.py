"""Envelope statistics of the paper's simulator, whose N sinusoids are not quite Gaussian.

An ensemble of 500 trials resolves the difference, so these are what it is held to. A sinusoid of
amplitude a, Doppler c·fD and uniform phase gives (x, y, dx/dt) the characteristic function
J0(a·√(u² + (v − c·w)²)), with time in units of 1/(2π fD). The gain's, φ(u, v, w), is the product
over its sinusoids, each averaged over its sector of angles.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._support.checks import Floats
from ..theory.parameters import powers
from .channels import Fading

# φ is cut off at this many 1/√pd. With N = 8, what is left out moves a result by under 0.3 %.
_EXTENT = 24.0
_SECTOR_NODES, _SECTOR_WEIGHTS = np.polynomial.legendre.leggauss(5)


def envelope_cdf(level: Floats, fading: Fading, sinusoids: int) -> Floats:
    """CDF(r) = r·∫ J1(r·u)·φ(u, 0, 0) du"""
    u, step = _nodes(fading, sinusoids, refinement=16)
    phi = _characteristic(u, 0.0, 0.0, fading, sinusoids)
    return level * (special.j1(np.outer(level, u)) @ phi) * step


def crossings_per_cycle(level: Floats, fading: Fading, sinusoids: int) -> Floats:
    """LCR/fD = (r/2π)·∫∫∫ cos(r·u)·(φ(u, v, 0) − φ(u, v, w))/w² du dv dw

    This is Rice's formula at z = r, with |s| = (1/π)·∫ (1 − cos w·s)/w² dw for the slope.
    """
    nodes, step = _nodes(fading, sinusoids)
    u, v = nodes[:, np.newaxis], np.append(-nodes, nodes)
    still = _characteristic(u, v, 0.0, fading, sinusoids)
    moving = sum(_characteristic(u, v, w, fading, sinusoids) / w**2 for w in nodes)
    # Over all midpoints, Σ 1/w² = π²/(2·step²). The integrand is even in u, and in (v, w).
    slope = still * math.pi**2 / (2 * step**2) - moving
    return 4 * level / (2 * math.pi) * (np.cos(np.outer(level, nodes)) @ slope.sum(1)) * step**3


def _nodes(fading: Fading, sinusoids: int, refinement: int = 1) -> tuple[Floats, float]:
    """Midpoints close enough that the gain, which is bounded, does not alias."""
    p1, p2, pd = map(float, powers(fading.k_factor, fading.gamma))
    peak = math.sqrt(p1) + math.sqrt(p2) + math.sqrt(pd * sinusoids)
    step = math.pi / peak / refinement
    return np.arange(step / 2, _EXTENT / math.sqrt(pd), step), step


def _characteristic(u: Floats, v: ArrayLike, w: float, fading: Fading, sinusoids: int) -> Floats:
    p1, p2, pd = powers(fading.k_factor, fading.gamma)

    def sinusoid(power: Floats, doppler: float) -> Floats:
        return special.j0(np.sqrt(power * (u**2 + (np.asarray(v) - doppler * w) ** 2)))

    phi = sinusoid(p1, -math.cos(fading.aoa1)) * sinusoid(p2, -math.cos(fading.aoa2))
    # Sectors n and N − n span the same Doppler shifts.
    for sector in range(sinusoids // 2 + 1):
        dopplers = np.cos(math.pi * (2 * sector + _SECTOR_NODES) / sinusoids)
        mean = sum(
            weight / 2 * sinusoid(pd / sinusoids, doppler)
            for weight, doppler in zip(_SECTOR_WEIGHTS, dopplers, strict=True)
        )
        phi *= mean if 2 * sector % sinusoids == 0 else mean**2
    return phi
