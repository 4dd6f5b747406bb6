"""Scatter with any Doppler spectrum S(x), over x = shift/fD."""

import math
import reprlib

import numpy as np
from numpy.typing import ArrayLike

from .._description.spectrum import Spectrum
from .._judge import ParameterError
from .._support.checks import Floats, real_array
from .parameters import K_FACTOR, checked, powers
from .shapes import Complexes, shape_of

_MAX_LAG = 1e8  # fD·τ; complex Bessel functions end a little beyond


class SpectrumFormulas:
    """The density, correlation and moments of a spectrum. None is the isotropic ring."""

    def __init__(self, spectrum: Spectrum | None) -> None:
        if spectrum is None:
            spectrum = Spectrum.jakes()
        if not isinstance(spectrum, Spectrum):
            raise ParameterError(
                f"`spectrum` must be a twdp.Spectrum or None, got {reprlib.repr(spectrum)}"
            )
        self.is_isotropic = spectrum == Spectrum.jakes()
        self._lobes = [(lobe.weight, lobe.scale, shape_of(lobe)) for lobe in spectrum._lobes]

    def density(self, x: Floats) -> Floats:
        """S(x)"""
        total = np.zeros(np.shape(x))
        with np.errstate(all="ignore"):
            for weight, scale, shape in self._lobes:
                total += weight * shape.density(x / scale) / abs(scale)
        return total

    def correlation(self, theta: Floats) -> Complexes:
        """ρ = ∫ S(x)·e^(−jθx) dx, at θ = 2π fD τ."""
        total = np.zeros(np.size(theta), complex)
        for weight, scale, shape in self._lobes:
            with np.errstate(over="ignore"):
                own = np.ravel(theta) * scale
                if not self.is_isotropic:
                    name = "with a spectrum, tau × max_doppler × its scale"
                    real_array(name, own / (2 * math.pi), -_MAX_LAG, _MAX_LAG)
                values = shape.transform(np.abs(own))
            total += weight * np.where(own < 0, values.conj(), values)
        return total.reshape(np.shape(theta))

    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation of x."""
        x = np.concatenate([scale * shape.nodes for _, scale, shape in self._lobes])
        weights = np.concatenate([weight * shape.weights for weight, _, shape in self._lobes])
        mean = math.fsum(weights * x)
        return mean, math.hypot(*(np.sqrt(weights) * (x - mean)))


def doppler_spectrum(
    frequency: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    *,
    spectrum: Spectrum | None = None,
) -> Floats:
    """Return the scatter's power per Hz at a shift of `frequency` Hz. Its total is 1/(1 + K).

    The rest of the power is in the rays' two lines, which have no density.

    Args:
        frequency: The Doppler shift in Hz. A positive one moves a tone up.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    frequency, max_doppler, k_factor = checked(
        frequency=frequency, max_doppler=max_doppler, k_factor=k_factor
    )
    if (max_doppler == 0).any():
        raise ParameterError(
            "`max_doppler` must be above 0 for the scatter to have a density, got 0"
        )
    *_, pd = powers(k_factor, 0)
    with np.errstate(over="ignore", invalid="ignore"):
        density = SpectrumFormulas(spectrum).density(frequency / max_doppler) / max_doppler
        return np.where(pd > 0, pd * density, 0)[()]
