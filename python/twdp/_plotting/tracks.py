"""The panels that show the paths' tracks."""

import numpy as np
from matplotlib.axes import Axes

from .._support.checks import Floats
from .parts import Parts
from .spans import Spans, motion_times, varies
from .units import LEGEND, decibels, scaled_unit, time_axis

_MOST_NAMED_PATHS = 4
_MOST_K_DB = 40
_TRACKS = {
    "delay": ("Delay", "s"),
    "doppler": ("Mean Doppler shift", "Hz"),
    "power_db": ("Mean power", "dB"),
    "k_factor": ("K", "dB"),
    "gamma": ("Γ", ""),
}


def _course(parts: Parts, name: str, times: Floats) -> Floats:
    """[time, path], in the unit of _TRACKS."""
    if name in ("delay", "gamma"):
        return parts.series(name, times)
    if name == "k_factor":
        return decibels(parts.series(name, times)).clip(-_MOST_K_DB, _MOST_K_DB)
    powers = parts.powers(times)
    if name == "doppler":
        return (parts.shifts(times) * powers).sum(1) / np.maximum(powers.sum(1), 1e-300)
    return decibels(powers.sum(1))


def moving_series(parts: Parts, spans: Spans) -> list[str]:
    """The names of the series that change on some path within the span."""
    times = motion_times(spans.motion)
    return [
        name
        for name in _TRACKS
        if any(varies(path.track, name) for path in parts.paths)
        and np.ptp(_course(parts, name, times), axis=0).any()
    ]


def draw_track(axes: Axes, parts: Parts, spans: Spans, name: str) -> None:
    """`name` is that of one of a track's series."""
    times = motion_times(spans.motion)
    values = _course(parts, name, times)
    title, unit = _TRACKS[name]
    if unit in ("s", "Hz"):
        size, unit = scaled_unit(np.abs(values).max() or (1e-6 if unit == "s" else 1), unit)
        values = values / size
    lines = axes.plot(times / time_axis(axes, parts.start, spans.motion), values, linewidth=1.2)
    if len(lines) == 2:
        lines[1].set_linestyle("--")  # so that it does not hide the first on the same course
    low, high = values.min(), values.max()
    if unit == "dB":
        low = max(low, high - 2 * _MOST_K_DB)
    margin = 0.05 * (high - low) if high - low > 1e-6 else 1
    axes.set(title=title, ylabel=unit, ylim=(low - margin, high + margin))
    axes.ticklabel_format(axis="y", useOffset=False)
    if name == moving_series(parts, spans)[0] and 1 < len(lines) <= _MOST_NAMED_PATHS:
        axes.set_ylim(top=high + (7 if len(lines) > 2 else 4) * margin)
        names = [f"Path {number}" for number in range(len(lines))]
        axes.legend(lines, names, loc="upper right", ncols=2, **LEGEND)
