"""Each shape of spectrum over its own x: its density, Fourier transform and moments."""

import math
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .._description.spectrum import Lobe
from .._support.checks import Floats
from .numerics import in_batches

Complexes = NDArray[np.complex128]

_GAUSS_NODES, _GAUSS_WEIGHTS = special.roots_legendre(256)
_GAUSS_RADIANS = 100.0  # across an interval, which those nodes resolve with room to spare
# ∫ f(s)·e^(−s) ds from 0 to ∞, by the trapezoid rule in v, which bears f ~ 1/√s.
# log s = v − e^(−v−16), whose second term hurries through the smallest s.
_V, _V_STEP = np.linspace(-20, 3.6, 68, retstep=True)
_DECAY_NODES = np.exp(_V - np.exp(-_V - 16))
_DECAY_WEIGHTS = _V_STEP * (1 + np.exp(-_V - 16)) * _DECAY_NODES * np.exp(-_DECAY_NODES)


class Shape(Protocol):
    """Lines at `nodes` with `weights` have the shape's power, mean and variance."""

    nodes: Floats
    weights: Floats

    def density(self, x: Floats) -> Floats:
        """S(x)"""

    def transform(self, theta: Floats) -> Complexes:
        """∫ S(x)·e^(−jθx) dx for a 1-D array of θ ≥ 0."""


def shape_of(lobe: Lobe) -> Shape:
    if lobe.shape == "table":
        return _Table(*map(np.array, lobe.table()))
    return _SHAPES[lobe.shape](*lobe.parameters)


def _gauss_rule(low: float, high: float) -> tuple[Floats, Floats]:
    half = (high - low) / 2
    return low + half * (1 + _GAUSS_NODES), half * _GAUSS_WEIGHTS


class _Analytic:
    """A formula between two shifts, which holds for complex x too."""

    def __init__(self, formula: Callable[[Any], Any], low: float = -1, high: float = 1) -> None:
        self._formula, self._low, self._high = formula, low, high
        self.nodes, powers = self._rule()
        self._area = powers.sum()
        self.weights = powers / self._area

    def _rule(self) -> tuple[Floats, Floats]:
        nodes, weights = _gauss_rule(self._low, self._high)
        return nodes, weights * self._formula(nodes)

    def density(self, x: Floats) -> Floats:
        inside = (x >= self._low) & (x <= self._high)
        return np.where(inside, self._formula(np.clip(x, self._low, self._high)) / self._area, 0)

    def transform(self, theta: Floats) -> Complexes:
        near = theta * (self._high - self._low) <= _GAUSS_RADIANS
        values = np.empty(theta.shape, complex)
        values[near] = self._summed(
            theta[near], lambda t: np.exp(-1j * t * self.nodes) @ self.weights
        )
        values[~near] = self._summed(theta[~near], self._around) / self._area
        return values

    def _summed(self, theta: Floats, function: Callable[[Floats], Complexes]) -> Complexes:
        return in_batches(function, theta, self.nodes.size, complex)

    def _around(self, theta: Floats) -> Complexes:
        """By Cauchy's theorem, along x = edge − js/θ, where the wave decays and does not turn."""
        low, high = (
            np.exp(-1j * theta * edge) * self._formula(edge - 1j * _DECAY_NODES / theta)
            for edge in (self._low, self._high)
        )
        return -1j * ((low - high) / theta) @ _DECAY_WEIGHTS


class _Jakes(_Analytic):
    def __init__(self, low: float, high: float) -> None:
        super().__init__(lambda x: 1 / np.sqrt((1 - x) * (1 + x)), low, high)

    def _rule(self) -> tuple[Floats, Floats]:
        angles, weights = _gauss_rule(math.asin(self._low), math.asin(self._high))
        return np.sin(angles), weights

    def transform(self, theta: Floats) -> Complexes:
        whole_ring = (self._low, self._high) == (-1, 1)
        return special.j0(theta) + 0j if whole_ring else super().transform(theta)


class _Bell(_Analytic):
    def __init__(self) -> None:
        super().__init__(lambda x: 1 / (1 + 9 * x**2), -5, 5)

    def _around(self, theta: Floats) -> Complexes:
        # The way around passes below the pole at −j/3.
        return super()._around(theta) + math.pi / 3 * np.exp(-theta[:, 0] / 3)


class _Directional:
    """Angles α with the density e^(κ·cos(α − aoa))/(2π·I0(κ)), and x = −cos α."""

    def __init__(self, aoa: float, concentration: float) -> None:
        self._aoa, self._kappa = math.acos(math.cos(aoa)), concentration
        reach = 12 / math.sqrt(max(concentration, (12 / math.pi) ** 2))
        offsets, weights = _gauss_rule(-reach, reach)
        self.nodes, self.weights = -np.cos(self._aoa + offsets), weights * self._per_radian(offsets)

    def _per_radian(self, offset: Floats) -> Floats:
        peak = 1 / (2 * math.pi * special.i0e(self._kappa))
        return peak * np.exp(-2 * self._kappa * np.sin(offset / 2) ** 2)

    def density(self, x: Floats) -> Floats:
        angle = np.arccos(-np.clip(x, -1, 1))
        folded = self._per_radian(angle - self._aoa) + self._per_radian(angle + self._aoa)
        return np.where((np.abs(x) <= 1) & (folded > 0), folded / np.sqrt((1 - x) * (1 + x)), 0)

    def transform(self, theta: Floats) -> Complexes:
        """I0(√(κ² − θ² + 2jκθ·cos aoa))/I0(κ)"""
        kappa = self._kappa
        root = np.sqrt(kappa**2 - theta**2 + 2j * kappa * theta * math.cos(self._aoa))
        return special.ive(0, root) * np.exp(root.real - kappa) / special.i0e(kappa)


class _Gaussian:
    """With its whole tails, of which the fader leaves out 6e-7 of the power."""

    def __init__(self, sigma: float, center: float) -> None:
        self._sigma, self._center = sigma, center
        self.nodes, self.weights = np.array([center - sigma, center + sigma]), np.full(2, 0.5)

    def density(self, x: Floats) -> Floats:
        peak = 1 / (self._sigma * math.sqrt(2 * math.pi))
        return peak * np.exp(-(((x - self._center) / self._sigma) ** 2) / 2)

    def transform(self, theta: Floats) -> Complexes:
        return np.exp(-((self._sigma * theta) ** 2) / 2) * np.exp(-1j * theta * self._center)


class _Table:
    """On each segment, x = middle + half·u and S = level + tilt·u for u from −1 to 1."""

    def __init__(self, shifts: Floats, powers: Floats) -> None:
        self._halves = np.diff(shifts) / 2
        self._middles = shifts[:-1] + self._halves
        powers = powers / powers.max()
        self._shifts, self._powers = shifts, powers / (self._halves @ (powers[1:] + powers[:-1]))
        self._tilts = np.diff(self._powers) / 2
        self._levels = self._powers[:-1] + self._tilts
        u = np.array([[-1], [1]]) / math.sqrt(3)  # Gauss's two nodes are exact for cubics
        self.nodes = (self._middles + self._halves * u).ravel()
        self.weights = (self._halves * (self._levels + self._tilts * u)).ravel()

    def density(self, x: Floats) -> Floats:
        return np.interp(x, self._shifts, self._powers, left=0, right=0)

    def transform(self, theta: Floats) -> Complexes:
        def over_segments(column: Floats) -> Complexes:
            even, odd = (special.spherical_jn(n, column * self._halves) for n in (0, 1))
            means = self._levels * even - 1j * self._tilts * odd
            return (means * np.exp(-1j * column * self._middles)) @ (2 * self._halves)

        return in_batches(over_segments, theta, self._halves.size, complex)


_SHAPES: dict[str, Callable[..., Shape]] = {
    "jakes": _Jakes,
    "directional": _Directional,
    "flat": lambda low, high: _Table(np.array([low, high]), np.ones(2)),
    "gaussian": _Gaussian,
    "bell": _Bell,
    "rounded": lambda: _Analytic(lambda x: 1 - 1.72 * x**2 + 0.785 * x**4),
}
