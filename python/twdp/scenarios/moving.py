"""Adding a common motion to a path that may have a track of its own."""

import math

import numpy as np

from .._description.path import Path
from .._description.track import MAX_KEYFRAMES, SERIES, SILENT_DB, Track, values_at


def _unrolled(track: Track, duration: float) -> Track:
    """The same track without a period, repeated until `duration` at least."""
    if track.period is None:
        return track
    # The first and the last value hold out to the ends of a period.
    rows = np.arange(track.times.size)
    times = track.times
    if times[0] > 0:
        rows, times = np.append(0, rows), np.append(0, times)
    if times[-1] < track.period:
        rows, times = np.append(rows, rows[-1]), np.append(times, track.period)
    if duration / track.period * times.size > MAX_KEYFRAMES:
        raise ValueError(
            f"paths must have tracks of at most {MAX_KEYFRAMES} keyframes over the {duration:g} "
            f"seconds of the pass, got {track.times.size} every {track.period:g} seconds"
        )
    repeats = np.arange(math.ceil(duration / track.period))[:, None]
    series = {name: getattr(track, name) for name in SERIES}
    return Track(
        ((repeats + times / track.period) * track.period).ravel(),
        period=None,
        **{
            name: np.tile(values[rows], repeats.size)
            for name, values in series.items()
            if values is not None
        },
    )


def riding(path: Path, motion: Track) -> Track:
    """The track of `path` with the delay, power and shift of `motion`, which has no jump, added."""
    own = _unrolled(path.track or Track(0, delay=path.delay), motion.times[-1])
    between = np.setdiff1d(motion.times, own.times)
    times = np.append(own.times, between)
    order = np.argsort(times, kind="stable")
    times = times[order]
    series = {
        name: np.append(getattr(own, name), values_at(own, name, between))[order]
        for name in SERIES
        if getattr(own, name) is not None
    }
    for name, constant in (("delay", path.delay), ("power_db", path.power_db), ("doppler", 0.0)):
        series[name] = series.get(name, constant) + values_at(motion, name, times)
    series["power_db"] = np.maximum(series["power_db"], SILENT_DB)
    return Track(times, period=None, **series)
