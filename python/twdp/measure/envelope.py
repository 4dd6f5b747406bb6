"""Statistics of the envelope |z|: its distribution, and how it crosses levels."""

import math
import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._judge import ParameterError
from .._support.checks import Floats, positive_number, real_array
from .samples import as_trials, power


def envelope_cdf(gain: ArrayLike, level: ArrayLike, *, rms: float | None = None) -> Floats:
    """Return the share of samples whose envelope is below `level`.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        level: Amplitudes over the RMS amplitude.
        rms: The RMS amplitude. None measures it from all the samples.
    """
    level = real_array("level", level, 0)
    envelope = np.abs(_normalized(gain, rms))
    return _count_below(envelope, level) / envelope.size


def envelope_pdf(gain: ArrayLike, edges: ArrayLike, *, rms: float | None = None) -> Floats:
    """Return the envelope's mean density between each pair of neighboring levels in `edges`.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        edges: Two or more rising amplitudes over the RMS amplitude.
        rms: The RMS amplitude. None measures it from all the samples.
    """
    levels = real_array("edges", edges, 0)
    if levels.ndim != 1 or levels.size < 2 or (np.diff(levels) <= 0).any():
        raise ParameterError(
            f"`edges` must be two or more rising levels, got {reprlib.repr(edges)}"
        )
    return np.diff(envelope_cdf(gain, levels, rms=rms)) / np.diff(levels)


def ks_distance(gain: ArrayLike, distribution: Any, *, rms: float | None = None) -> float:
    """Return the largest gap between the envelope's CDF and that of a scipy.stats distribution.

    This is the Kolmogorov–Smirnov statistic. Its usual p-value does not hold for a fading gain,
    whose samples are correlated.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        distribution: Anything with a `cdf` method, such as `twdp.theory.envelope(...)`.
        rms: The RMS amplitude. None measures it from all the samples.
    """
    if not callable(getattr(distribution, "cdf", None)):
        raise ParameterError(
            "`distribution` must have a cdf method, as twdp.theory.envelope(...) does, "
            f"got {reprlib.repr(distribution)}"
        )
    ordered = np.sort(np.abs(_normalized(gain, rms)), axis=None)
    count = ordered.size

    def largest_gap(ranks: NDArray[np.intp], cdf: Floats) -> float:
        return float(np.max(np.maximum((ranks + 1) / count - cdf, cdf - ranks / count)))

    # Both CDFs rise, so a few probes bound the gap between them, and most samples need no call.
    probes = np.append(np.arange(0, count, math.isqrt(count) // 8 + 1), count - 1)
    cdf = distribution.cdf(ordered[probes])
    found = largest_gap(probes, cdf)
    possible = np.maximum(probes[1:] / count - cdf[:-1], cdf[1:] - probes[:-1] / count)
    ranks = np.append(np.flatnonzero(np.repeat(possible > found, np.diff(probes))), 0)
    return max(found, largest_gap(ranks, distribution.cdf(ordered[ranks])))


def level_crossing_rate(
    gain: ArrayLike,
    level: ArrayLike,
    samp_rate: float,
    *,
    rms: float | None = None,
    interpolate: bool = False,
) -> Floats:
    """Return the upward crossings of `level` per second.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        level: Amplitudes over the RMS amplitude.
        samp_rate: The sample rate in Hz.
        rms: The RMS amplitude. None measures it from all the samples.
        interpolate: Whether to join complex samples with straight lines, and so find the fades that
            begin and end between two samples. This is sound for fD·Ts up to about 0.02.
    """
    level = real_array("level", level, 0)
    samp_rate = positive_number("samp_rate", samp_rate)
    z = _normalized(gain, rms, min_samples=2)
    return _crossings_per_step(z, level, interpolate) * samp_rate


def average_fade_duration(
    gain: ArrayLike,
    level: ArrayLike,
    samp_rate: float,
    *,
    rms: float | None = None,
    interpolate: bool = False,
) -> Floats:
    """Return the time below `level` per upward crossing, in seconds.

    It is 0 if no sample is below the level, and inf if some are but no fade ends.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        level: Amplitudes over the RMS amplitude.
        samp_rate: The sample rate in Hz.
        rms: The RMS amplitude. None measures it from all the samples.
        interpolate: Whether to join complex samples with straight lines, and so find the fades that
            begin and end between two samples. This is sound for fD·Ts up to about 0.02.
    """
    level = real_array("level", level, 0)
    samp_rate = positive_number("samp_rate", samp_rate)
    z = _normalized(gain, rms, min_samples=2)
    share_below = _count_below(np.abs(z), level) / z.size
    rate = _crossings_per_step(z, level, interpolate) * samp_rate
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(share_below > 0, share_below / rate, 0.0)[()]


def _normalized(gain: ArrayLike, rms: float | None, min_samples: int = 1) -> NDArray:
    z = as_trials(gain, min_samples=min_samples)
    if rms is not None:
        return z / positive_number("rms", rms)
    measured = math.sqrt(power(z).mean())
    if not 0 < measured < math.inf:
        raise ParameterError(f"`gain` must have a finite RMS amplitude above 0, got {measured:g}")
    return z / measured


def _count_below(values: Floats, level: Floats) -> NDArray[np.intp]:
    order = np.argsort(level, axis=None)
    first_level_above = np.searchsorted(level.ravel()[order], values.ravel(), side="right")
    counts = np.empty(level.size, dtype=np.intp)
    counts[order] = np.bincount(first_level_above, minlength=level.size + 1).cumsum()[:-1]
    return counts.reshape(level.shape)


def _crossings_per_step(z: NDArray, level: Floats, interpolate: bool) -> Floats:
    envelope = np.abs(z)
    end = envelope[:, 1:]
    lowest = np.minimum(envelope[:, :-1], end)
    if interpolate:
        if not np.iscomplexobj(z):
            raise ParameterError("`gain` must be complex for interpolate=True, got real samples")
        # The line from a to b dips when it starts toward the origin and ends away from it.
        step = np.diff(z)
        along = z[:, :-1] * step.conj()
        dips = (along.real < 0) & (along.real + power(step) > 0)
        lowest[dips] = np.minimum(lowest[dips], np.abs(along.imag[dips] / step[dips]))
    # A step crosses upward when lowest < level ≤ end.
    rising = lowest < end
    return (_count_below(lowest[rising], level) - _count_below(end[rising], level)) / end.size
