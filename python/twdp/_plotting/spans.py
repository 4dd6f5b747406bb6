"""How much time and band a picture must show."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._description.track import SERIES, Track
from .._support.checks import Floats
from .parts import Parts

_AUDIBLE = 1e-3  # parts weaker than this share of the strongest do not set a span
_MOST_FADES = 300  # that the response's columns resolve
_FADES_IN_A_WINDOW = 20
_MOST_JUMPS = 12
_FLAT_BAND, _WIDEST_BAND = 1e6, 400e6


class Spans(NamedTuple):
    motion: float  # seconds over which tracks are drawn; 0 if nothing moves
    fading: float  # seconds over which envelope and response are drawn
    fades: float  # about how many lie in `fading`
    band: float


def round_up(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * 0.999)


def varies(track: Track | None, name: str) -> bool:
    values = getattr(track, name, None)
    return values is not None and bool(values.min() < values.max())


def _motion(track: Track | None, start: float) -> float:
    """One period or the rest of the track, but no more jumps than the eye can follow."""
    if track is None or not any(varies(track, name) for name in SERIES):
        return 0
    jumps = np.unique(track.times[1:][np.diff(track.times) == 0]) - start
    if track.period:
        jumps, rest = np.sort(jumps % track.period), track.period
    else:
        jumps, rest = jumps[jumps > 0], track.times[-1] - start
        if jumps.size and jumps[-1] == rest:
            rest *= 1 + 1 / jumps.size  # to show what the last jump leads to
    return float(jumps[_MOST_JUMPS] if jumps.size > _MOST_JUMPS else max(rest, 0))


def _range(low: Floats, high: Floats, audible: Any) -> Floats:
    over = (1, 2)
    return np.where(audible, high, -np.inf).max(over) - np.where(audible, low, np.inf).min(over)


def delay_spread(delays: Floats, powers: Floats) -> Floats:
    """The RMS spread over the last axis."""
    weights = powers / powers.sum(-1, keepdims=True)
    delays = delays - delays.min(-1, keepdims=True)
    mean = (weights * delays).sum(-1, keepdims=True)
    return np.sqrt((weights * (delays - mean) ** 2).sum(-1))


def choose_spans(parts: Parts, duration: float | None, band: float | None) -> Spans:
    """Fill in what the user left open."""
    motion = max(_motion(path.track, parts.start) for path in parts.paths)
    if motion and duration:
        motion = duration
    times = np.linspace(0, motion, 500 if motion else 1)
    powers, shifts = parts.powers(times), parts.shifts(times)
    audible = powers >= _AUDIBLE * powers.max((1, 2), keepdims=True)

    # The level changes as fast as the parts' shifts lie apart.
    rates = _range(shifts - parts.half_widths, shifts + parts.half_widths, audible)
    if duration or (motion and rates.mean() * motion <= _MOST_FADES):
        fading, rate = duration or motion, rates.mean()
    else:
        rate = rates[0] or rates.mean()
        fading = round_up(_FADES_IN_A_WINDOW / max(rate, 1e-6)) if rate else 1
        fading = min(fading, motion or fading)

    if band is None:
        delays = parts.series("delay", times)
        longest = _range(delays[:, None], delays[:, None], audible).max()
        spread = delay_spread(delays, powers.sum(1)).max()
        band = min(round_up(min(2 / spread, 20 / longest)), _WIDEST_BAND) if longest else _FLAT_BAND
    return Spans(motion, fading, float(rate * fading), band)
