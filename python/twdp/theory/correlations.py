"""Correlation functions of the gain z = x + jy.

The rays' autocorrelation is r = p1·e^(−jω1τ) + p2·e^(−jω2τ), with ωi = −2π fD cos αi. That of the
scatter is pd·ρ, where ρ = J0(2π fD τ) if it is isotropic.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._description.spectrum import Spectrum
from .._judge import ParameterError
from .._support.checks import Floats, real_array, whole_number
from .parameters import AOA1, AOA2, GAMMA, K_FACTOR, checked, powers
from .scatter import SpectrumFormulas

_MAX_SINUSOIDS = 4096
_MAX_FINITE_N_LAG = 1e4  # fD·τ; the cost of each lag grows with it
_PANEL_NODES, _PANEL_WEIGHTS = np.polynomial.legendre.leggauss(16)
_RADIANS_PER_PANEL = 10.0


def autocorrelation(
    tau: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    aoa1: ArrayLike = AOA1,
    aoa2: ArrayLike = AOA2,
    *,
    spectrum: Spectrum | None = None,
) -> NDArray[np.complex128]:
    """Return Rzz(τ) = E[z(t)·z*(t+τ)].

    Args:
        tau: The lag in seconds.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1).
        aoa2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    tau, max_doppler, k_factor, gamma, aoa1, aoa2 = checked(
        tau=tau, max_doppler=max_doppler, k_factor=k_factor, gamma=gamma, aoa1=aoa1, aoa2=aoa2
    )
    p1, p2, pd = powers(k_factor, gamma)
    x = _doppler_phase(tau, max_doppler)
    # Rzz = r + pd·ρ
    rays = p1 * np.exp(1j * x * np.cos(aoa1)) + p2 * np.exp(1j * x * np.cos(aoa2))
    return rays + pd * SpectrumFormulas(spectrum).correlation(x)


def quadrature_autocorrelation(
    tau: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    aoa1: ArrayLike = AOA1,
    aoa2: ArrayLike = AOA2,
    *,
    spectrum: Spectrum | None = None,
) -> Floats:
    """Return Rxx(τ) = Ryy(τ) = E[x(t)·x(t+τ)].

    Args:
        tau: The lag in seconds.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1).
        aoa2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    # Rxx = (p1·cos ω1τ + p2·cos ω2τ + pd·Re ρ)/2
    return (
        autocorrelation(tau, max_doppler, k_factor, gamma, aoa1, aoa2, spectrum=spectrum).real / 2
    )


def quadrature_cross_correlation(
    tau: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    aoa1: ArrayLike = AOA1,
    aoa2: ArrayLike = AOA2,
    *,
    spectrum: Spectrum | None = None,
) -> Floats:
    """Return Rxy(τ) = −Ryx(τ) = E[x(t)·y(t+τ)].

    Args:
        tau: The lag in seconds.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1).
        aoa2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    # Rxy = (p1·sin ω1τ + p2·sin ω2τ − pd·Im ρ)/2
    return (
        -autocorrelation(tau, max_doppler, k_factor, gamma, aoa1, aoa2, spectrum=spectrum).imag / 2
    )


def power_autocorrelation(
    tau: ArrayLike,
    max_doppler: ArrayLike,
    k_factor: ArrayLike = K_FACTOR,
    gamma: ArrayLike = GAMMA,
    aoa1: ArrayLike = AOA1,
    aoa2: ArrayLike = AOA2,
    num_sinusoids: int | None = None,
    *,
    spectrum: Spectrum | None = None,
) -> Floats:
    """Return E[|z(t)|²·|z(t+τ)|²].

    Args:
        tau: The lag in seconds.
        max_doppler: The largest Doppler shift in Hz.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1).
        aoa2: The same for ray 2.
        num_sinusoids: None gives Gaussian scatter. A number N gives the average over seeds of the
            paper's simulator (`diffuse="xiao"`) with N sinusoids, which is lower by up to pd²/N.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
    """
    tau, max_doppler, k_factor, gamma, aoa1, aoa2 = checked(
        tau=tau, max_doppler=max_doppler, k_factor=k_factor, gamma=gamma, aoa1=aoa1, aoa2=aoa2
    )
    p1, p2, pd = powers(k_factor, gamma)
    x = _doppler_phase(tau, max_doppler)
    phase1, phase2 = x * np.cos(aoa1), x * np.cos(aoa2)
    scatter = SpectrumFormulas(spectrum)
    diffuse = pd * scatter.correlation(x)
    rays = p1 * np.exp(1j * phase1) + p2 * np.exp(1j * phase2)
    # R = 1 + pd²·|ρ|² + 2pd·Re(r·ρ*) + 2p1·p2·cos (ω1−ω2)τ − pd²·(fc + fs)
    correlation = (
        1 + ((diffuse + 2 * rays) * diffuse.conj()).real + 2 * p1 * p2 * np.cos(phase1 - phase2)
    )
    if num_sinusoids is None:
        return correlation

    if not scatter.is_isotropic:
        raise ParameterError(
            f"`num_sinusoids` must be None unless the spectrum is isotropic, got {num_sinusoids}"
        )
    sectors = whole_number("num_sinusoids", num_sinusoids, 1, _MAX_SINUSOIDS)
    real_array(
        "with num_sinusoids, tau × max_doppler",
        tau * max_doppler,
        -_MAX_FINITE_N_LAG,
        _MAX_FINITE_N_LAG,
    )
    distinct, position = np.unique(np.abs(x), return_inverse=True)
    deficit = np.array([_finite_n_deficit(phase, sectors) for phase in distinct])
    return correlation - pd**2 * deficit[position].reshape(np.shape(x))


def _doppler_phase(tau: Floats, max_doppler: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return real_array("tau × max_doppler", 2 * np.pi * (tau * max_doppler))


def _finite_n_deficit(x: float, sectors: int) -> float:
    """fc + fs = Σn |(1/2π) ∫ e^(jx·cos γ) dγ|², with γ over the n-th of N equal sectors."""
    width = 2 * math.pi / sectors
    panels = math.ceil((x + _RADIANS_PER_PANEL) * width / _RADIANS_PER_PANEL)
    centers = (np.arange(sectors * panels) + 0.5) * width / panels - width / 2
    angles = centers[:, np.newaxis] + _PANEL_NODES * width / (2 * panels)
    panel_means = (np.exp(1j * x * np.cos(angles)) * _PANEL_WEIGHTS).sum(axis=1) / 2
    sector_means = panel_means.reshape(sectors, panels).mean(axis=1)
    return float(np.sum(np.abs(sector_means / sectors) ** 2))
