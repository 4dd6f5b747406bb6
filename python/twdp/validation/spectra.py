"""One run of filtered scatter for each shape, within the error that its length allows."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import measure, theory
from .._description.spectrum import Spectrum
from .._description.spectrum_names import named_spectrum
from .._support.checks import Floats
from ..theory.parameters import powers
from ..theory.scatter import SpectrumFormulas
from .channels import MAX_DOPPLER, MODERATE, RAYLEIGH, Fading, fading_gains
from .verdicts import Check

CYCLES = 20000
_SAMPLES_PER_CYCLE = 12  # the bell reaches to 5 fD
_SEGMENT = 64 * _SAMPLES_PER_CYCLE
_LAG_CYCLES = 100
_MEMORY_CYCLES = 2000  # correlation at longer lags adds little to a standard error
_STANDARD_ERRORS = 5

_BEAM = Spectrum.directional(2.0, 50)
SHAPES = {
    "jakes": Spectrum.jakes(),
    "half of jakes": Spectrum.jakes(0, 1),
    "beam": _BEAM,
    "flat": Spectrum.flat(),
    "gaussian": Spectrum.gaussian(0.25, 0.2),
    "bell": Spectrum.bell(),
    "rounded": Spectrum.rounded(),
    "table": Spectrum.from_table([-1, -0.4, 0, 0.3, 0.8], [0.1, 4, 0.2, 1, 0]),
    "mix (gaus2)": named_spectrum("gaus2"),
}
CASES = (
    *((name, spectrum, RAYLEIGH) for name, spectrum in SHAPES.items()),
    ("beam and two rays", _BEAM, MODERATE._replace(k_factor=1)),
)


@dataclass(frozen=True)
class SpectrumRun:
    """One run's Doppler spectrum over x = shift/fD, and the checks of its correlations."""

    name: str
    spectrum: Spectrum
    fading: Fading
    shifts: Floats
    density: Floats
    checks: list[Check]


def run(name: str, spectrum: Spectrum, fading: Fading) -> SpectrumRun:
    """Make one run and assess it."""
    rate = _SAMPLES_PER_CYCLE * MAX_DOPPLER
    samples = CYCLES * _SAMPLES_PER_CYCLE
    gain = fading_gains(fading, samples, rate, diffuse="filtered", spectrum=spectrum)
    checks = [
        Check(f"One run of filtered, {name}", statistic, error, bound)
        for statistic, (error, bound) in assess(
            gain, 1 / _SAMPLES_PER_CYCLE, spectrum, fading
        ).items()
    ]
    shifts, density = measure.doppler_spectrum(gain, _SAMPLES_PER_CYCLE, _SEGMENT)
    return SpectrumRun(name, spectrum, fading, shifts, density, checks)


def own_width(spectrum: Spectrum) -> float:
    """The fD of isotropic scatter that fades as fast, over this spectrum's fD; at most 1."""
    return min(1.0, math.sqrt(2) * SpectrumFormulas(spectrum).moments()[1])


def assess(
    gain: NDArray[np.complex64], step: float, spectrum: Spectrum, fading: Fading = RAYLEIGH
) -> dict[str, tuple[float, float]]:
    """Each statistic's largest error and its bound, for gains that are `step` cycles of fD apart.

    Lags reach to 100 cycles of the spectrum's own width.
    """
    per_cycle = 1 / (step * own_width(spectrum))
    max_lag = round(_LAG_CYCLES * per_cycle)
    lags = np.arange(max_lag + 1) * step
    memory = np.arange(1, min(gain.size, round(_MEMORY_CYCLES * per_cycle))) * step
    coherence = np.abs(theory.autocorrelation(memory, 1, 0, spectrum=spectrum)) ** 2
    # By Isserlis' theorem, these give the variance of a time average over Gaussian scatter.
    second, fourth = ((1 + 2 * np.sum(coherence**n)) / gain.size for n in (1, 2))

    rzz = theory.autocorrelation(lags, 1, *fading, spectrum=spectrum)
    deviations = {"autocorrelation": measure.autocorrelation(gain, max_lag) - rzz}
    if fading.k_factor:
        variances = [_variance_with_rays(second, gain.size * step, spectrum, fading)]
    else:
        power = measure.power_autocorrelation(gain, max_lag)
        deviations["squared-envelope autocorrelation"] = power - (1 + np.abs(rzz) ** 2)
        deviations["pseudo-autocorrelation"] = measure.pseudo_autocorrelation(gain, max_lag)
        variances = [second, 16 * second + 4 * fourth, 2 * second]
    return {
        name: (float(np.abs(deviation).max()), _STANDARD_ERRORS * math.sqrt(variance))
        for (name, deviation), variance in zip(deviations.items(), variances, strict=True)
    }


def _variance_with_rays(second: float, cycles: float, spectrum: Spectrum, fading: Fading) -> float:
    """Each ray also beats with the scatter at its own shift, and with the other ray."""
    p1, p2, pd = powers(fading.k_factor, fading.gamma)
    shifts = -np.cos([fading.aoa1, fading.aoa2])
    density = theory.doppler_spectrum(shifts, 1, fading.k_factor, spectrum=spectrum)
    with_scatter = 2 * np.sum(np.sqrt(np.array([p1, p2]) * density)) ** 2 / cycles
    with_each_other = 2 * p1 * p2 / max(1, math.pi * np.ptp(shifts) * cycles) ** 2
    return float(pd**2 * second + with_scatter + with_each_other)
