"""The panels along time: the envelope, the response, and the paths' tracks."""

import itertools

import numpy as np
from matplotlib.axes import Axes

from .._support.checks import Floats
from .parts import Parts
from .spans import Spans
from .units import LEGEND, decibels, scaled_unit

_ROWS, _COLUMNS, _MOST_POINTS = 257, 1200, 12_000
_BATCH = 200
_MOST_FRAMES, _FADES_IN_A_FRAME = 10_000, 500
_MOST_PAIRS = 4
_MOST_NAMED_PATHS = 4
_MOST_K_DB = 40
_TRACKS = {
    "delay": ("Delay", "s"),
    "doppler": ("Mean Doppler shift", "Hz"),
    "power_db": ("Mean power", "dB"),
    "k_factor": ("K", "dB"),
    "gamma": ("Γ", ""),
}


def _times(parts: Parts, spans: Spans, count: int) -> Floats:
    channel = parts.channel
    num_links = len(parts.paths) * channel.num_rx() * channel.num_tx()
    if channel._settings()["diffuse"] in ("filtered", "auto"):
        # Filtered scatter makes a new frame for each far leap, and such leaps show only noise.
        affordable = max(_MOST_FRAMES // num_links, 50)
        if spans.fades > _FADES_IN_A_FRAME * affordable:
            count = min(count, affordable)
    steps = np.arange(count, dtype=float)
    if spans.fades > count / 3:
        # A regular grid would turn beats that it cannot resolve into slow ones that are not there.
        steps += np.random.default_rng(0).uniform(size=count)
    return steps * spans.fading / count


def _caveat(spans: Spans, count: int) -> str:
    return f": {count} snapshots" if spans.fades > count else ""


def _levels(parts: Parts, times: Floats, frequencies: Floats, num_pairs: int) -> Floats:
    """[time, antenna pair, frequency] in dB."""
    levels = []
    for batch in np.split(parts.indices(times), range(_BATCH, times.size, _BATCH)):
        response = parts.channel.frequency_response(batch, frequencies)
        pairs = response.reshape(batch.size, -1, frequencies.size)[:, :num_pairs]
        levels.append(2 * decibels(np.abs(pairs)))
    return np.concatenate(levels)


def _time_axis(axes: Axes, parts: Parts, span: float) -> float:
    size, unit = scaled_unit(span, "s")
    after = f" after {parts.start:.10g} s" if parts.start else ""
    axes.set(xlim=(0, span / size), xlabel=f"Time ({unit}{after})")
    return size


def draw_envelope(axes: Axes, parts: Parts, spans: Spans) -> None:
    times = _times(parts, spans, int(np.clip(100 * spans.fades, _COLUMNS, _MOST_POINTS)))
    levels = _levels(parts, times, np.zeros(1), _MOST_PAIRS)[:, :, 0]
    size = _time_axis(axes, parts, spans.fading)
    caveat = _caveat(spans, times.size)
    pairs = itertools.product(range(parts.channel.num_rx()), range(parts.channel.num_tx()))
    for order, (level, (rx, tx)) in enumerate(zip(levels.T, pairs, strict=False)):
        style = {"linewidth": 0.7, "alpha": 0.7, "zorder": 1.9} if order else {"linewidth": 1.1}
        axes.plot(
            times / size,
            level,
            "." if caveat else "-",
            markersize=2,
            label=f"Tx {tx} to Rx {rx}",
            **style,
        )
    top = levels.max()
    floor = np.clip(levels.min() - 2, top - 45, top - 10)
    several = levels.shape[1] > 1
    axes.set_ylim(floor, top + (0.22 if several else 0.1) * (top - floor))
    axes.set(title=f"Envelope at the carrier{caveat}", ylabel="Gain (dB)")
    if several:
        axes.legend(loc="upper right", ncols=4, **LEGEND)


def draw_response(axes: Axes, parts: Parts, spans: Spans) -> None:
    frequencies = np.linspace(-0.5, 0.5, _ROWS) * spans.band
    levels = _levels(parts, _times(parts, spans, _COLUMNS), frequencies, 1)[:, 0]
    size, unit = scaled_unit(frequencies, "Hz")
    edge = spans.band / 2 / size
    extent = (0, spans.fading / _time_axis(axes, parts, spans.fading), -edge, edge)
    top = max(levels.max(), levels.min() + 5)
    floor = np.clip(levels.min(), top - 35, top - 10)
    image = axes.imshow(
        np.maximum(levels.T, floor), origin="lower", aspect="auto", extent=extent, clim=(floor, top)
    )
    axes.figure.colorbar(image, ax=axes, label="Gain (dB)", pad=0.02)
    pair = ", Tx 0 to Rx 0" if parts.channel.num_rx() * parts.channel.num_tx() > 1 else ""
    axes.set(title=f"Response{pair}{_caveat(spans, len(levels))}", ylabel=f"Frequency ({unit})")
    axes.grid(False)


def _course(parts: Parts, name: str, times: Floats) -> Floats:
    """[time, path], in the unit of _TRACKS."""
    if name in ("delay", "gamma"):
        return parts.series(name, times)
    if name == "k_factor":
        return decibels(parts.series(name, times)).clip(-_MOST_K_DB, _MOST_K_DB)
    powers = parts.powers(times)
    if name == "doppler":
        return (parts.shifts(times) * powers).sum(1) / powers.sum(1)
    return decibels(powers.sum(1))


def draw_track(axes: Axes, parts: Parts, spans: Spans, name: str) -> None:
    """`name` is that of one of a track's series."""
    times = np.linspace(0, spans.motion, 3000, endpoint=False)
    values = _course(parts, name, times)
    title, unit = _TRACKS[name]
    if unit in ("s", "Hz"):
        size, unit = scaled_unit(np.abs(values).max() or (1e-6 if unit == "s" else 1), unit)
        values = values / size
    lines = axes.plot(times / _time_axis(axes, parts, spans.motion), values, linewidth=1.2)
    if len(lines) == 2:
        lines[1].set_linestyle("--")  # so that it does not hide the first on the same course
    low, high = values.min(), values.max()
    if unit == "dB":
        low = max(low, high - 2 * _MOST_K_DB)
    margin = 0.05 * (high - low) if high - low > 1e-6 else 1
    axes.set(title=title, ylabel=unit, ylim=(low - margin, high + margin))
    axes.ticklabel_format(axis="y", useOffset=False)
    if name == "delay" and 1 < len(lines) <= _MOST_NAMED_PATHS:
        axes.set_ylim(top=high + (7 if len(lines) > 2 else 4) * margin)
        names = [f"Path {number}" for number in range(len(lines))]
        axes.legend(lines, names, loc="upper right", ncols=2, **LEGEND)
