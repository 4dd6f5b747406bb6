"""The probability of classes of amplitudes, and its gradient.

The density of steady rays is that of twdp.theory.envelope. It stands here again because the search
needs it in logarithms, far into the tails, together with its derivatives.

The search's coordinates are (ln(1+K²), Δ², ln Ω), and then 1/m if the rays fluctuate. In K and Γ
themselves the likelihood has zero slope at K = 0, Γ = 0 and Γ = 1 whatever the data, and a gradient
method would stop there.
"""

import math

import numpy as np
from scipy import special

from .._description.conversions import delta_from_gamma, gamma_from_delta
from ..theory.fluctuating_density import log_density
from .histogram import Precision

K_AXIS, GAMMA_AXIS, OMEGA_AXIS, M_AXIS = range(4)

# The chain rule divides by K and Δ. Values this small are the same as 0 to any data.
_TINY_K = 1e-4
_TINY_DELTA = 1e-8
_TINY_INVERSE_M = 1e-30
# Terms that are e^-30 of the largest are not worth their Bessel functions.
_NEGLIGIBLE_EXPONENT = -30.0
_GAUSS_NODES = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
_BLUR_NODES = 4


def k_coordinate(k_factor: float) -> float:
    """Return ln(1+K²)."""
    return math.log1p(k_factor**2)


def gamma_coordinate(gamma: float) -> float:
    """Return Δ², with Δ = 2Γ/(1+Γ²)."""
    return float(delta_from_gamma(gamma)) ** 2


def k_from_coordinate(coordinate: float) -> float:
    """Invert k_coordinate."""
    return math.sqrt(math.expm1(max(coordinate, 0.0)))


def gamma_from_coordinate(coordinate: float) -> float:
    """Invert gamma_coordinate."""
    return float(gamma_from_delta(math.sqrt(min(max(coordinate, 0.0), 1.0))))


class ClassProbabilities:
    """Integrates the density over classes, by two Gauss nodes in each panel of the resolution."""

    def __init__(self, lower: np.ndarray, upper: np.ndarray, precision: Precision) -> None:
        panels = np.ceil((upper - lower) / precision.resolution - 1e-6).clip(min=1).astype(int)
        first_panel = np.cumsum(panels) - panels
        owner = np.repeat(np.arange(lower.size), panels)
        size = ((upper - lower) / panels)[owner, None]
        position = (np.arange(owner.size) - first_panel[owner])[:, None]
        nodes = lower[owner, None] + (position + _GAUSS_NODES) * size
        # Blurred samples have the density ⟨s·f(s·r)⟩, with ln s uniform.
        offsets, shares = special.roots_legendre(_BLUR_NODES if precision.blur else 1)
        stretches = np.exp(offsets * precision.blur / 2)
        weights = np.outer(np.repeat(size / 2, 2), stretches * shares / 2)
        self._nodes = np.outer(nodes, stretches).ravel()
        self._log_weights = np.log(weights).ravel()
        self._owner = np.repeat(owner, 2 * stretches.size)
        self._starts = 2 * stretches.size * first_panel

    def __call__(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each class's log-probability for steady rays, and its gradient (3, classes)."""
        log_terms, gradient = _steady_log_density(self._nodes, point)
        log_terms += self._log_weights
        largest = np.maximum.reduceat(log_terms, self._starts)
        terms = np.exp(log_terms - largest[self._owner])
        total = np.add.reduceat(terms, self._starts)
        return largest + np.log(total), np.add.reduceat(gradient * terms, self._starts, 1) / total

    def fluctuating(self, point: np.ndarray) -> np.ndarray:
        """Return each class's log-probability at a point that has 1/m."""
        rms = math.exp(point[OMEGA_AXIS] / 2)
        log_terms = log_density(
            self._nodes / rms,
            k_from_coordinate(point[K_AXIS]),
            gamma_from_coordinate(point[GAMMA_AXIS]),
            1 / max(point[M_AXIS], _TINY_INVERSE_M),
            coarse=True,
        )
        return np.logaddexp.reduceat(log_terms + self._log_weights, self._starts) - math.log(rms)


def _steady_log_density(r: np.ndarray, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return ln f(r) and its gradient.

    f(r) = ⟨(r/σ²)·exp(−(r²+A²)/2σ²)·I0(rA/σ²)⟩ over θ in [0, π],
    with A² = 2σ²K(1 + Δ cos θ) and σ² = Ω/(2(1+K)).
    """
    k_factor = max(k_from_coordinate(point[K_AXIS]), _TINY_K)
    delta = max(math.sqrt(min(max(point[GAMMA_AXIS], 0.0), 1.0)), _TINY_DELTA)
    variance = math.exp(point[OMEGA_AXIS]) / (2 * (1 + k_factor))
    # The midpoint rule needs about one node for each σ that A sweeps. The cap only touches
    # points whose rays sweep far more than the data, which are unlikely at any accuracy.
    num_angles = min(4 + math.ceil(2.5 * delta * math.sqrt(k_factor)), 400)
    cosines = np.cos((np.arange(num_angles) + 0.5) * (math.pi / num_angles))

    # From here on, amplitudes are in units of σ.
    levels = r / math.sqrt(variance)
    specular = np.sqrt(2 * k_factor * (1 + delta * cosines))
    exponents = -0.5 * (levels[:, None] - specular) ** 2
    largest = exponents.max(axis=1)
    exponents -= largest[:, None]
    rows, columns = np.nonzero(exponents > _NEGLIGIBLE_EXPONENT)
    x, a = levels[rows], specular[columns]
    gaussian = np.exp(exponents[rows, columns])
    even, odd = gaussian * special.i0e(x * a), gaussian * special.i1e(x * a)
    total = np.bincount(rows, even)

    def average(terms: np.ndarray) -> np.ndarray:
        return np.bincount(rows, terms) / total

    by_specular_power = (odd * x / a - even) / 2  # ∂/∂a²
    by_log_variance = levels**2 / 2 - 1 - average(odd * x * a) / 2  # at fixed a
    by_k = average(by_specular_power * a**2) / k_factor - by_log_variance / (1 + k_factor)
    by_delta = 2 * k_factor * average(by_specular_power * cosines[columns])
    gradient = [by_k * (1 + k_factor**2) / (2 * k_factor), by_delta / (2 * delta), by_log_variance]
    return np.log(r / variance * total / num_angles) + largest, np.array(gradient)
