"""The rays, as lines in the spectrum of coherent gains. Frequencies are in cycles a sample."""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft, optimize, signal

from ...theory.parameters import MIN_M
from .findings import steady_share
from .lags import Lags

# Scatter has peaks too: at the edges of Jakes's spectrum, and all over if it is a sum of sinusoids.
# So a ray must have many times the power of the bins beside it, and of the fifth-highest peak.
# At an edge, where the bins on its two sides differ, it must have more still.
_NEIGHBORS = 12
_ABOVE_NEIGHBORS, _ABOVE_STEP = 20.0, 60.0
_ABOVE_OTHER_PEAKS = 6.0
_LEAST_POWER = 1e-4
# A line between two steps of the periodogram shows at least this share of its power.
_BETWEEN_STEPS, _MAX_REFINED = 0.8, 5
# In standard errors.
_SIGNIFICANCE = 4.0
# The skirt of a line whose ray fluctuates in the time T lies within this many 1/T of it.
_SKIRT_WIDTH = 1.5


class Line(NamedTuple):
    """A sinusoid, with a column of its complex amplitude in each trace."""

    frequency: float
    amplitudes: np.ndarray

    @property
    def power(self) -> float:
        return float(np.mean(np.abs(self.amplitudes) ** 2))

    def turns(self, count: int) -> np.ndarray:
        return np.exp(2j * np.pi * self.frequency * np.arange(count))

    def samples(self, present: np.ndarray) -> np.ndarray:
        return self.amplitudes * self.turns(present.shape[1]) * present


class Fluctuation(NamedTuple):
    """How the rays' amplitude √ζ changes."""

    m: float
    #: In samples.
    time: float
    #: The autocovariance of √ζ at each lag, over the square of its mean.
    covariance: np.ndarray


def find_lines(traces: np.ndarray, present: np.ndarray) -> list[Line]:
    """Return up to two lines that stand out from the scatter, the stronger first."""
    lines, rest = [], traces
    for _ in range(2):
        lines.append(_strongest_line(rest, present))
        rest = rest - lines[-1].samples(present)
    # Each is found again without the other, whose side lobes pulled it.
    for index, line in enumerate(lines):
        rest = rest + line.samples(present)
        lines[index] = _line_near(line.frequency, rest, present)
        rest = rest - lines[index].samples(present)

    powers = _periodogram(rest, present)
    other_peaks = np.sort(powers[signal.argrelmax(powers, mode="wrap")])[-3:]
    beside = np.arange(2, 2 * _NEIGHBORS + 2)

    def stands_out(line: Line) -> bool:
        center = round(line.frequency * powers.size)
        sides = [powers.take(center + way * beside, mode="wrap").mean() for way in (1, -1)]
        local = _ABOVE_NEIGHBORS * max(sides) + _ABOVE_STEP * np.ptp(sides)
        third = other_peaks[0] if other_peaks.size else 0
        return line.power > max(local, _ABOVE_OTHER_PEAKS * third, _LEAST_POWER)

    return sorted(filter(stands_out, lines), key=lambda line: -line.power)


def _periodogram(traces: np.ndarray, present: np.ndarray) -> np.ndarray:
    """Return the power that a line would have at each frequency, in steps of about half a bin."""
    spectra = fft.fft(traces, fft.next_fast_len(2 * traces.shape[1]))
    return np.mean(np.abs(spectra / present.sum(axis=1, keepdims=True)) ** 2, axis=0)


def _strongest_line(traces: np.ndarray, present: np.ndarray) -> Line:
    """Refine each peak that may be the highest. Regular gaps give a line images nearly as high."""
    powers = _periodogram(traces, present)
    peaks = np.flatnonzero(powers >= _BETWEEN_STEPS * powers.max())
    peaks = peaks[
        powers[peaks] >= np.maximum(powers[peaks - 1], powers.take(peaks + 1, mode="wrap"))
    ]
    highest = peaks[np.argsort(powers[peaks])[-_MAX_REFINED:]]
    lines = [_line_near(peak / powers.size, traces, present) for peak in highest]
    return max(lines, key=lambda line: line.power)


def _line_near(frequency: float, traces: np.ndarray, present: np.ndarray) -> Line:
    length, counts = traces.shape[1], present.sum(axis=1)

    def line_at(bins: float) -> Line:
        tried = (frequency + bins / length + 0.5) % 1 - 0.5
        sums = traces @ np.exp(-2j * np.pi * tried * np.arange(length))
        return Line(float(tried), (sums / counts)[:, np.newaxis])

    best = optimize.minimize_scalar(
        lambda bins: -line_at(bins).power, bounds=(-0.5, 0.5), method="bounded"
    )
    return line_at(best.x)


def find_fluctuation(lines: list[Line], rest: np.ndarray, lags: Lags) -> Fluctuation | None:
    """Return the rays' fluctuation, if there is any to be seen in the gains less their lines.

    Turned back by a ray's own phase, its fluctuation is real, while scatter and noise stay
    circular. So the mean of y[n]·y[n+k], without a conjugate, holds the fluctuation alone.
    """
    weight = sum(line.power**2 for line in lines)
    if not weight:
        return None
    turned = [rest * (line.amplitudes * line.turns(rest.shape[1])).conj() for line in lines]
    covariance = np.sum([lags.pseudo_correlation(each).real for each in turned], axis=0) / weight
    error = lags.error(lags.correlation(rest)) / math.sqrt(weight)
    fallen = np.flatnonzero(covariance < covariance[0] / math.e)
    if covariance[0] < max(_SIGNIFICANCE * error, _LEAST_POWER) or fallen.size == 0:
        return None
    last = slice(fallen[0] - 1, fallen[0] + 1)
    time = float(np.interp(-covariance[0] / math.e, -covariance[last], np.r_[last]))

    steady = max(1 / (1 + covariance[0]), steady_share(MIN_M))
    m = optimize.brentq(lambda m: steady_share(m) - steady, MIN_M, 1 / _LEAST_POWER)
    skirt = fft.dct(covariance, 1)
    skirt[math.ceil(2 * covariance.size * _SKIRT_WIDTH / time) :] = 0
    return Fluctuation(m, time, fft.idct(skirt, 1))
