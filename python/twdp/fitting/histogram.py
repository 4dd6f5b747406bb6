"""Samples counted in narrow classes, so that the cost of a fit does not grow with their number."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

_Mapping = Callable[[np.ndarray], np.ndarray]

# Amplitude to the scale in which an instrument may have rounded, and back.
_SCALES: dict[str, tuple[_Mapping, _Mapping]] = {
    "db": (np.log, np.exp),
    "amplitude": (np.asarray, np.asarray),
    "power": (np.square, lambda power: np.sqrt(np.maximum(power, 0))),
}
_STEP_TOLERANCE = 0.1


@dataclass(frozen=True)
class Rounding:
    """Evenly spaced values, origin + i·step on some scale, to which samples were rounded."""

    scale: str
    origin: float
    step: float

    def nearest_threshold(self, amplitudes: np.ndarray) -> np.ndarray:
        """Return the nearest amplitudes at which the rounded value changes."""
        forward, back = _SCALES[self.scale]
        index = np.floor((forward(amplitudes) - self.origin) / self.step)
        return np.maximum(back(self.origin + (index + 0.5) * self.step), 0)

    def width_at(self, amplitude: float) -> float:
        """Return the amplitude that one step up from `amplitude` adds."""
        forward, back = _SCALES[self.scale]
        return float(back(forward(np.asarray(amplitude)) + self.step)) - amplitude


def find_rounding(amplitudes: np.ndarray) -> Rounding | None:
    """Detect samples in whole dB, ADC counts and the like."""
    levels = np.unique(amplitudes[amplitudes > 0])
    levels = levels[np.diff(levels, prepend=0) > 1e-6 * levels]
    if not 3 <= levels.size <= min(0.9 * amplitudes.size, 1e5):
        return None
    best, least_error = None, _STEP_TOLERANCE
    for scale, (forward, _) in _SCALES.items():
        values = forward(levels)
        gaps = np.diff(values)
        if gaps.min() <= 1e-9 * np.ptp(values):
            continue
        steps = np.round(gaps / gaps[gaps < 1.5 * gaps.min()].mean())
        step = gaps.sum() / steps.sum()
        error = np.abs(gaps / step - steps).max()
        if error < least_error:
            best, least_error = Rounding(scale, float(values[0]), float(step)), error
    return best


class Precision(NamedTuple):
    """How finely a histogram knows its samples."""

    # The classes' width, where rounding does not widen them.
    resolution: float
    # The width, in ln r, of a rounding error that the classes cannot follow, or 0.
    blur: float


@dataclass(frozen=True)
class Histogram:
    """The occupied classes [lower, upper) of amplitudes whose RMS is 1."""

    lower: np.ndarray
    upper: np.ndarray
    counts: np.ndarray
    sample_classes: np.ndarray
    precision: Precision


def make_histogram(
    amplitudes: np.ndarray, rounding: Rounding | None, blur: float, classes_per_deviation: int
) -> Histogram:
    """Count the samples. Classes of rounded samples end where the rounded value changes."""
    step = rounding.width_at(1.0) if rounding else 0.0
    resolution = float(np.sqrt(amplitudes.var() + step**2 / 12)) / classes_per_deviation
    lowest, highest = float(amplitudes.min()), float(amplitudes.max())
    if rounding:
        lowest -= rounding.width_at(max(lowest, resolution)) + step
        highest += rounding.width_at(highest)
    edges = np.arange(max(lowest // resolution - 1, 1), highest // resolution + 3) * resolution
    if rounding:
        edges = rounding.nearest_threshold(edges)
    edges = np.unique(np.append(edges, 0.0))
    classes = np.searchsorted(edges, amplitudes, side="right") - 1
    counts = np.bincount(classes)
    occupied = np.flatnonzero(counts)
    rank = np.cumsum(counts > 0) - 1
    lower, upper = edges[occupied], edges[occupied + 1]
    return Histogram(lower, upper, counts[occupied], rank[classes], Precision(resolution, blur))
