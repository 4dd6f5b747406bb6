"""How much time and band a picture must show."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._description.track import SERIES, Track
from .._profiles.spreads import delay_spread
from .._support.checks import Floats
from .parts import Parts

_AUDIBLE = 1e-3  # parts weaker than this share of the strongest do not set a span
_MOST_FADES = 300  # that the response's columns resolve
_FADES_IN_A_WINDOW = 20
_FADES_IN_ALL, _SLOW_FADES_IN_ALL = 20_000, 1000
_LONGEST = 1e9
_MOST_JUMPS = 12
_FLAT_BAND, _WIDEST_BAND = 1e6, 400e6


class Window(NamedTuple):
    seconds: float
    fades: float  # about how many lie within them


class Spans(NamedTuple):
    motion: float  # seconds over which tracks are drawn; 0 if nothing moves
    near: Window  # for the envelope and the response
    far: Window | None  # for shadowing or fluctuation that is too slow for `near`
    whole: Window  # for the envelope's distribution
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


def motion_times(motion: float) -> Floats:
    return np.linspace(0, motion, 3000 if motion else 1, endpoint=False)


def _slow_times(parts: Parts) -> list[float]:
    """The correlation times of the rays' fluctuation and of the shadowing, where these run."""
    cycle = 1 / parts.channel.max_doppler() if parts.channel.max_doppler() else math.inf
    times = []
    for path in parts.paths:
        if path.m < math.inf and path.k_factor:
            times.append(path.fluctuation_time or 10 * cycle)
        if path.shadowing_db:
            times.append(path.shadowing_time or 100 * cycle)
    return [time for time in times if time < math.inf]


def _playing_time(parts: Parts) -> float:
    """The seconds until played-back gains end, or their length if they loop."""
    played = [path.playback for path in parts.paths if path.playback is not None]
    rests = (len(each.gains) / each.rate - (0 if each.loop else parts.start) for each in played)
    return max([0.0, *rests])


def _band(parts: Parts, times: Floats, audible: Any) -> float:
    delays = parts.series("delay", times)
    ranges = _range(delays[:, None], delays[:, None], audible)
    if not ranges.max():
        return _FLAT_BAND
    spread = delay_spread(parts.paths, time=parts.start + times[ranges.argmax()])
    return min(round_up(min(2 / spread, 20 / ranges.max())), _WIDEST_BAND)


def choose_spans(parts: Parts, duration: float | None, band: float | None) -> Spans:
    """Fill in what the user left open."""
    motion = max(_motion(path.track, parts.start) for path in parts.paths)
    if motion and duration:
        motion = duration
    times = motion_times(motion)[::6]
    powers, shifts = parts.powers(times), parts.shifts(times)
    audible = powers >= _AUDIBLE * powers.max((1, 2), keepdims=True)

    # The level changes as fast as the parts' shifts lie apart, or else as the slow processes do.
    slow = _slow_times(parts)
    rates = _range(shifts - parts.half_widths, shifts + parts.half_widths, audible)
    rates = np.maximum(rates, 1 / min(slow, default=math.inf))
    # What follows the end of a motion or of played-back gains says nothing.
    end = max(motion, _playing_time(parts)) or _LONGEST

    def window(seconds: float, rate: float = rates.mean()) -> Window:
        return Window(seconds, float(rate * seconds))

    if duration or (motion and rates.mean() * motion <= _MOST_FADES):
        near = window(duration or motion)
    else:
        rate = rates[0] or rates.mean()
        near = window(min(round_up(_FADES_IN_A_WINDOW / max(rate, 1e-6)) if rate else 1, end), rate)
    slowest = max(slow, default=0)
    far = min(round_up(10 * slowest), end) if slow and not duration else 0
    whole = max(_FADES_IN_ALL / rates.mean() if rates.any() else 1, _SLOW_FADES_IN_ALL * slowest)
    latest = (2**62 - parts.channel.sample_index() / 2) / parts.channel.samp_rate()
    return Spans(
        motion,
        near,
        window(min(far, latest)) if far > 3 * near.seconds else None,
        window(min(round_up(whole) if end == _LONGEST else end, _LONGEST, latest)),
        band or _band(parts, times, audible),
    )
