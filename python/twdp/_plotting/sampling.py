"""The channel's own run, at as many times as a picture can afford."""

import numpy as np

from .._support.checks import Floats
from .parts import Parts
from .spans import Window
from .units import decibels

COLUMNS = 1200
_BATCH = 200
_MOST_FRAMES, _FADES_IN_A_FRAME = 10_000, 500


def sample_times(parts: Parts, window: Window, count: int) -> Floats:
    if parts.channel._settings()["diffuse"] in ("filtered", "auto"):
        # Filtered scatter makes a new frame for each far leap, and such leaps show only noise.
        affordable = max(_MOST_FRAMES // (len(parts.paths) * parts.num_pairs), 50)
        if window.fades > _FADES_IN_A_FRAME * affordable:
            count = min(count, affordable)
    steps = np.arange(count, dtype=float)
    if window.fades > count / 3:
        # A regular grid would turn beats that it cannot resolve into slow ones that are not there.
        steps += np.random.default_rng(0).uniform(size=count)
    return steps * window.seconds / count


def caveat(window: Window, count: int) -> str:
    """The end of a title, where `count` times are too few to follow the fades."""
    return f": {count} snapshots" if window.fades > count else ""


def levels_db(parts: Parts, times: Floats, frequencies: Floats, num_pairs: int) -> Floats:
    """[time, antenna pair, frequency]"""
    levels = []
    for batch in np.split(parts.indices(times), range(_BATCH, times.size, _BATCH)):
        response = parts.channel.frequency_response(batch, frequencies)
        pairs = response.reshape(batch.size, -1, frequencies.size)[:, :num_pairs]
        levels.append(2 * decibels(np.abs(pairs)))
    return np.concatenate(levels)
