"""The average over the phase θ between two fluctuating rays, as a weighted sum."""

import math

import numpy as np

from .._support.checks import Floats
from .numerics import gauss_panels
from .parameters import powers, specular_range

# Without scatter, equal rays fade to any depth. The nodes follow them down to this amplitude.
DEEPEST_FADE = 1e-20
_WIDEST_PANEL = 0.8
_DEVIATIONS_PER_PANEL = 3.0


def ray_powers(k_factor: float, gamma: float, m: float, order: int = 16) -> tuple[Floats, Floats]:
    """Return values of A² = |√p1 + √p2·e^(jθ)|², and their weights for a uniform θ.

    Given θ, the envelope has a deviation of about √(pd/2 + A²/4m). On the scale
    q = asinh(A/√(m·pd)) that is at least 1/(2√m) everywhere, so the panels are even in q.
    """
    weakest, strongest = map(float, specular_range(k_factor, gamma))
    swing = strongest**2 - weakest**2
    if swing == 0:
        return np.array([strongest**2]), np.ones(1)
    knee = max(math.sqrt(m * powers(k_factor, gamma)[2]), DEEPEST_FADE)
    low, high = math.asinh(weakest / knee), math.asinh(strongest / knee)
    width = min(_DEVIATIONS_PER_PANEL / (2 * math.sqrt(m)), _WIDEST_PANEL)
    inner = knee * np.sinh(np.linspace(low, high, math.ceil((high - low) / width) + 1)[1:-1])
    # A² = weakest² + swing·sin²φ, with φ = (π − θ)/2 uniform on [0, π/2].
    edges = np.concatenate([[0], np.arcsin(np.sqrt((inner**2 - weakest**2) / swing)), [np.pi / 2]])
    angles, weights = gauss_panels(edges, order)
    return weakest**2 + swing * np.sin(angles.ravel()) ** 2, weights.ravel() * (2 / np.pi)
