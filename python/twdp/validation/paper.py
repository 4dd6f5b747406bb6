"""The paper's experiments: ensembles of its simulator, at its settings."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.checks import Floats
from ..measure import autocorrelation as measured_autocorrelation
from ..measure import envelope_pdf
from ..measure import level_crossing_rate as measured_level_crossing_rate
from ..measure import power_autocorrelation as measured_power_autocorrelation
from ..theory import autocorrelation, level_crossing_rate, power_autocorrelation
from ..theory import envelope as envelope_theory
from . import finite_n
from .channels import MAX_DOPPLER, Fading, fading_gains
from .verdicts import Check, ensemble_mean

SINUSOIDS = 8
TRIALS = 500
_SAMP_RATE = 100 * MAX_DOPPLER
_SAMPLES = 4000  # a trial; the paper does not state its length
_CYCLES = TRIALS * _SAMPLES * MAX_DOPPLER / _SAMP_RATE

_MAX_LAG = 1000
_LAG_STRIDE = 10
_EDGES = np.linspace(0, 2.5, 51)
_LEVELS_DB = np.arange(-25.0, 9.0)
# Rarer events are too far from normal for Student's t, and are drawn but not judged.
_MIN_BIN_SHARE = 0.002
_MIN_CROSSINGS = 500


class Plot(NamedTuple):
    file_name: str
    title: str
    x_label: str
    y_label: str
    log_y: bool = False


_LAG, _LEVEL, _RATE = r"$f_D\tau$", "Level over RMS (dB)", r"Crossing rate / $f_D$"
PLOTS = REAL, IMAGINARY, POWER, DENSITY, CROSSINGS_ACROSS, CROSSINGS_OBLIQUE = (
    Plot("1-autocorrelation-real.png", "Autocorrelation, real part", _LAG, r"Re $R_{zz}$"),
    Plot("2-autocorrelation-imag.png", "Autocorrelation, imaginary part", _LAG, r"Im $R_{zz}$"),
    Plot("3-power-autocorrelation.png", "Squared-envelope autocorrelation", _LAG, "$R_{|z|^2}$"),
    Plot("4-envelope-pdf.png", "Envelope PDF", "Envelope over RMS", "Density"),
    Plot("5-crossings-perpendicular.png", "Crossing rate, perpendicular rays", _LEVEL, _RATE, True),
    Plot("6-crossings-oblique.png", "Crossing rate, oblique rays", _LEVEL, _RATE, True),
)


@dataclass(frozen=True)
class Curve:
    """One channel's line in one figure."""

    plot: Plot
    fading: Fading
    x: Floats
    measured: Floats
    tolerance: Floats
    expected: Floats  # for the paper's N
    gaussian: Floats  # for infinite N
    judged: NDArray[np.bool_] | slice

    def check(self) -> Check:
        """Report the point that comes nearest to its tolerance."""
        error = np.abs(self.measured - self.expected)[self.judged]
        tolerance = self.tolerance[self.judged]
        worst = np.argmax(error / tolerance)
        return Check(
            self.plot.title, str(self.fading), float(error[worst]), float(tolerance[worst])
        )


def oblique_rays(fading: Fading) -> list[Curve]:
    trials = _trials(fading)
    return [
        *_correlations(trials, fading),
        _density(trials, fading),
        _crossings(CROSSINGS_OBLIQUE, trials, fading),
    ]


def perpendicular_rays(fading: Fading) -> list[Curve]:
    fading = fading._replace(aoa1=math.pi / 2, aoa2=-math.pi / 2)
    return [_crossings(CROSSINGS_ACROSS, _trials(fading), fading)]


EXPERIMENTS = (oblique_rays, perpendicular_rays)


def _trials(fading: Fading) -> NDArray[np.complex64]:
    return fading_gains(fading, _SAMPLES, _SAMP_RATE, diffuse="xiao", trials=TRIALS)


def _correlations(trials: NDArray, fading: Fading) -> list[Curve]:
    def statistics(group: NDArray) -> Floats:
        rzz = measured_autocorrelation(group, _MAX_LAG)
        power = measured_power_autocorrelation(group, _MAX_LAG)
        return np.array([rzz.real, rzz.imag, power])

    tau = np.arange(_MAX_LAG + 1) / _SAMP_RATE
    rzz = autocorrelation(tau, MAX_DOPPLER, *fading)
    finite, gaussian = (
        [rzz.real, rzz.imag, power_autocorrelation(tau, MAX_DOPPLER, *fading, sinusoids)]
        for sinusoids in (SINUSOIDS, None)
    )
    measured, tolerance = ensemble_mean(statistics, trials)
    x, judged = tau * MAX_DOPPLER, slice(None, None, _LAG_STRIDE)
    return [
        Curve(plot, fading, x, measured[i], tolerance[i], finite[i], gaussian[i], judged)
        for i, plot in enumerate((REAL, IMAGINARY, POWER))
    ]


def _density(trials: NDArray, fading: Fading) -> Curve:
    measured, tolerance = ensemble_mean(lambda z: envelope_pdf(z, _EDGES, rms=1), trials)
    widths = np.diff(_EDGES)
    shares = np.diff(finite_n.envelope_cdf(_EDGES, fading, SINUSOIDS))
    gaussian = np.diff(envelope_theory(fading.k_factor, fading.gamma).cdf(_EDGES)) / widths
    centers, judged = _EDGES[1:] - widths / 2, shares >= _MIN_BIN_SHARE
    return Curve(DENSITY, fading, centers, measured, tolerance, shares / widths, gaussian, judged)


def _crossings(plot: Plot, trials: NDArray, fading: Fading) -> Curve:
    levels = np.power(10.0, _LEVELS_DB / 20)

    def rate(group: NDArray) -> Floats:
        # Fades below −20 dB often fall between samples at the paper's sample rate.
        samples_per_cycle = _SAMP_RATE / MAX_DOPPLER
        return measured_level_crossing_rate(
            group, levels, samples_per_cycle, rms=1, interpolate=True
        )

    measured, tolerance = ensemble_mean(rate, trials)
    expected = finite_n.crossings_per_cycle(levels, fading, SINUSOIDS)
    gaussian = level_crossing_rate(levels, 1, *fading)
    judged = expected * _CYCLES >= _MIN_CROSSINGS
    return Curve(plot, fading, _LEVELS_DB, measured, tolerance, expected, gaussian, judged)
