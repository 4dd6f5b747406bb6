"""The envelope for K = ∞: two rays with a uniform phase between them, and no scatter."""

import numpy as np
from scipy import special

from .._support.checks import Floats
from .parameters import specular_range


class TwoRays:
    """r² = (V1 − V2)² + 4·V1·V2·sin²(πu/2), where u, uniform on [0, 1], is the CDF."""

    def __init__(self, gamma: float) -> None:
        self._weakest, self._strongest = map(float, specular_range(np.inf, gamma))

    def log_pdf(self, level: Floats) -> Floats:
        rise, fall = self._distances(level)
        with np.errstate(divide="ignore", invalid="ignore"):
            # Equal rays cancel fully, and then r/rise is 1 even at r = 0.
            ratio = level / rise if self._weakest else 1.0
            return np.log(2 / np.pi * ratio / fall)

    def log_cdf(self, level: Floats) -> Floats:
        rise, fall = self._distances(level)
        with np.errstate(divide="ignore"):
            return np.log(np.arctan2(rise, fall) * 2 / np.pi)

    def log_sf(self, level: Floats) -> Floats:
        rise, fall = self._distances(level)
        with np.errstate(divide="ignore"):
            return np.log(np.arctan2(fall, rise) * 2 / np.pi)

    def ppf(self, probability: Floats) -> Floats:
        angle = np.pi / 2 * probability
        return np.hypot(self._weakest * np.cos(angle), self._strongest * np.sin(angle))

    def isf(self, probability: Floats) -> Floats:
        return self.ppf(1 - probability)

    def moment(self, order: Floats) -> Floats:
        """E[rⁿ] = (V1 + V2)ⁿ·2F1(−n/2, 1/2; 1; 4·V1·V2/(V1 + V2)²)"""
        depth = 1 - (self._weakest / self._strongest) ** 2
        return self._strongest**order * special.hyp2f1(-order / 2, 0.5, 1, depth)

    def _distances(self, level: Floats) -> tuple[Floats, Floats]:
        """√(r² − min²) and √(max² − r²), or zero on the far side of that limit."""
        weakest, strongest = self._weakest, self._strongest
        rise = np.sqrt(np.maximum(level - weakest, 0)) * np.sqrt(level + weakest)
        fall = np.sqrt(np.maximum(strongest - level, 0)) * np.sqrt(strongest + level)
        return rise, fall
