"""Adding one motion to paths, which may have tracks of their own."""

import dataclasses
import math
import reprlib
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .._description.path import Path
from .._description.track import MAX_KEYFRAMES, SERIES, SILENT_DB, Track, values_at
from .._judge import ParameterError, warn
from .._profiles.forms import Paths
from .._support.checks import Floats
from .arguments import listed_paths

_ADDED = ("delay", "power_db", "doppler")
# A sum that does not repeat is written out this far, if these keyframes suffice.
_HORIZON, _KEYFRAMES_TO_HORIZON = 3600.0, 2**18


def move(paths: Paths, track: Track) -> list[Path]:
    """New paths with the delay, Doppler shift and power of one track added to their own.

    A path's own track goes on beneath. If either track repeats, so does the sum, provided that
    the other is constant or fits its period. Any other sum is written out to the end of the track
    that has one, and on to an hour or 2^18 keyframes, whichever comes first. Then it holds.

    Args:
        paths: A list of `Path`, a profile's name, one `Path`, or tuples of a `Path`'s arguments.
        track: The motion. `Track([0], doppler=[300])` is a carrier offset of 300 Hz.
    """
    if not isinstance(track, Track):
        raise ParameterError(f"`track` must be a twdp.Track, got {reprlib.repr(track)}")
    if track.k_factor is not None or track.gamma is not None:
        warn(
            "the K and Γ of `track` have no effect, as only its delay, Doppler shift and power "
            "are added to the paths; put them in a path's own track"
        )
    return moved(listed_paths(paths), track, _HORIZON)


def moved(paths: list[Path], motion: Track, horizon: float) -> list[Path]:
    """As `move`. A sum that does not repeat is written out towards `horizon` seconds."""
    added = [name for name in _ADDED if getattr(motion, name) is not None]
    if not added:
        return [dataclasses.replace(path) for path in paths]
    least_delay = 0.0 if motion.delay is None else float(motion.delay.min())
    # Paths that get equal tracks get one object, which the engine stores and follows once.
    sums: dict[tuple[object, ...], Track] = {}
    result = []
    for path in paths:
        constants = {name: getattr(path, name, 0.0) for name in added}
        key = (path.track, *constants.values())
        if key not in sums:
            sums[key] = _sum(path.track, constants, motion, horizon)
        result.append(dataclasses.replace(path, delay=path.delay + least_delay, track=sums[key]))
    return result


def _sum(own: Track | None, constants: dict[str, float], motion: Track, horizon: float) -> Track:
    """`constants` are the path's values, for each series that `motion` adds to."""
    if own is None:
        times, period, series, added = motion.times, motion.period, {}, _series(motion)
    else:
        own, motion, period = _written_out(own, motion, horizon)
        times = _all_times(own, motion)
        series, added = _series_at(own, times), _series_at(motion, times)
    for name, constant in constants.items():
        series[name] = series.get(name, constant) + added[name]
    if "power_db" in series:
        series["power_db"] = np.maximum(series["power_db"], SILENT_DB)
    return Track(times, period=period, **series)


def _series(track: Track) -> dict[str, Floats]:
    return {name: values for name in SERIES if (values := getattr(track, name)) is not None}


def _rank_among_equals(times: Floats) -> NDArray[np.intp]:
    return np.arange(times.size) - np.searchsorted(times, times)


def _count_in(track: Track, times: Floats) -> NDArray[np.intp]:
    return np.searchsorted(track.times, times, "right") - np.searchsorted(track.times, times)


def _all_times(one: Track, other: Track) -> Floats:
    """The times of both tracks. That of a jump stands as often as in the track that has it."""
    is_new = _rank_among_equals(other.times) >= _count_in(one, other.times)
    times = np.sort(np.append(one.times, other.times[is_new]))
    if times.size > MAX_KEYFRAMES:
        raise ParameterError(
            f"`paths` and their motion must have at most {MAX_KEYFRAMES} keyframes together, "
            f"got {times.size}"
        )
    return times


def _series_at(track: Track, times: Floats) -> dict[str, Floats]:
    """The series at `times`, which include the track's own, with both sides of each jump."""
    counts = _count_in(track, times)
    rows = np.searchsorted(track.times, times) + np.minimum(_rank_among_equals(times), counts - 1)
    return {
        name: np.where(counts > 0, values[rows], values_at(track, name, times))
        for name, values in _series(track).items()
    }


def _written_out(own: Track, motion: Track, horizon: float) -> tuple[Track, Track, float | None]:
    """Both tracks without a period, over one span, and the period of their sum."""
    tracks = own, motion
    periods = [track.period for track in tracks if track.period]
    if not periods:
        return own, motion, None
    if len(periods) == 2:
        ratio = Fraction(periods[0] / periods[1]).limit_denominator(1000)
        span = periods[0] * ratio.denominator
        fits = math.isclose(span, periods[1] * ratio.numerator, rel_tol=1e-12)
        if fits and span * _keyframe_rate(own, motion) <= MAX_KEYFRAMES / 2:
            own, motion = _repeated(own, ratio.denominator), _repeated(motion, ratio.numerator)
            return own, motion, max(own.times[-1], motion.times[-1])
    elif all(track.period or _is_constant(track) for track in tracks):
        own, motion = (_repeated(track, 1) if track.period else _first(track) for track in tracks)
        return own, motion, periods[0]

    end = max(
        min(horizon, _KEYFRAMES_TO_HORIZON / _keyframe_rate(own, motion)),
        *(track.times[-1] for track in tracks if not track.period),
        max(periods) if len(periods) == 2 else 0,
    )
    if len(periods) == 2:
        warn(
            f"the track of `paths` repeats every {periods[0]:g} s and the added one every "
            f"{periods[1]:g} s, so their sum has no period, and is right for {end:g} s only; make "
            "one period a multiple of the other"
        )
    own, motion = (
        _repeated(track, max(math.ceil(end / track.period), 1)) if track.period else track
        for track in tracks
    )
    return own, motion, None


def _keyframe_rate(*tracks: Track) -> float:
    """Of the tracks that repeat, in keyframes a second. Each period may gain two at its ends."""
    return sum((track.times.size + 2) / track.period for track in tracks if track.period)


def _is_constant(track: Track) -> bool:
    return all(values.min() == values.max() for values in _series(track).values())


def _first(track: Track) -> Track:
    return Track([0], period=None, **{name: each[:1] for name, each in _series(track).items()})


def _repeated(track: Track, count: int) -> Track:
    """`count` periods of a track that repeats, as one that does not."""
    period = float(track.period or 0)
    # The first and the last value hold out to the ends of a period.
    rows, times = np.arange(track.times.size), track.times
    if times[0] > 0:
        rows, times = np.append(0, rows), np.append(0, times)
    if times[-1] < period:
        rows, times = np.append(rows, rows[-1]), np.append(times, period)
    if count * times.size > MAX_KEYFRAMES:
        raise ParameterError(
            f"`paths` must have tracks of at most {MAX_KEYFRAMES} keyframes over the "
            f"{count * period:g} seconds of the motion, got {track.times.size} every {period:g} "
            "seconds"
        )
    series = {name: np.tile(values[rows], count) for name, values in _series(track).items()}
    in_periods = np.arange(count)[:, None] + times / period
    return Track((in_periods * period).ravel(), period=None, **series)
