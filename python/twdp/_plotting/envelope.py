"""The panels that show the envelope at the carrier: along time, and its distribution."""

import itertools
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from .._support.checks import Floats
from .parts import Parts
from .sampling import COLUMNS, caveat, levels_db, sample_times
from .spans import Window
from .units import LEGEND, decibels, quantity, time_axis

_MOST_POINTS = 12_000
_DRAWS, _LEAST_DRAWS, _MOST_GAINS = 20_000, 300, 200_000
_STEADY_DB = 0.01


class Envelope(NamedTuple):
    """Levels in dB, as [time, antenna pair]."""

    parts: Parts
    window: Window
    times: Floats
    levels: Floats

    @property
    def varies(self) -> bool:
        return bool(np.ptp(self.levels, axis=0).max() > _STEADY_DB)


def envelope_along(parts: Parts, window: Window, num_pairs: int = 4) -> Envelope:
    """For a curve: the first antenna pairs, at times that follow the fades if they can."""
    times = sample_times(parts, window, int(np.clip(100 * window.fades, COLUMNS, _MOST_POINTS)))
    return Envelope(parts, window, times, levels_db(parts, times, np.zeros(1), num_pairs)[..., 0])


def fading_within(parts: Parts, window: Window) -> Envelope:
    """For a distribution: all pairs that have power, each over its mean. Path loss is taken out."""
    count = max(min(_DRAWS, _MOST_GAINS // len(parts.paths)) // parts.num_pairs, _LEAST_DRAWS)
    times = sample_times(parts, window, count)
    levels = levels_db(parts, times, np.zeros(1), parts.num_pairs)[..., 0]
    levels -= decibels(parts.powers(times).sum((1, 2)))[:, None]
    means = decibels(np.mean(10 ** (levels / 10), axis=0))
    return Envelope(parts, window, times, (levels - means)[:, means > means.max() - 100])


def draw_envelope(axes: Axes, envelope: Envelope, title: str) -> None:
    parts, window, times, levels = envelope
    size = time_axis(axes, parts.start, window.seconds)
    too_few = caveat(window, times.size)
    pairs = itertools.product(range(parts.num_outputs), range(parts.num_inputs))
    for order, (level, (rx, tx)) in enumerate(zip(levels.T, pairs, strict=False)):
        is_thin = order or window.fades > 300
        axes.plot(
            times / size,
            level,
            "." if too_few else "-",
            markersize=2,
            label=f"Tx {tx} to Rx {rx}",
            linewidth=0.6 if is_thin else 1.1,
            **({"alpha": 0.7, "zorder": 1.9} if order else {}),
        )
    top = levels.max()
    floor = np.clip(levels.min() - 2, top - 45, top - 10)
    several = levels.shape[1] > 1
    axes.set_ylim(floor, top + (0.22 if several else 0.1) * (top - floor))
    axes.set(title=title + too_few, ylabel="Gain (dB)")
    if several:
        axes.legend(loc="upper right", ncols=4, **LEGEND)


def draw_distribution(axes: Axes, envelope: Envelope) -> None:
    levels = np.sort(envelope.levels, axis=None)
    shares = (np.arange(levels.size) + 0.5) / levels.size
    # Below ten draws, the curve would show only chance.
    least = min(10 / levels.size, 0.01)
    limits = np.clip(np.quantile(levels, least) - 2, -70, -35), max(levels[-1] + 2, 10)
    axes.semilogy(levels, shares, linewidth=1.5, label="This channel")
    grid = np.linspace(*limits, 200)
    rayleigh = -np.expm1(-(10 ** (grid / 10)))
    axes.semilogy(grid, rayleigh, "--", color="0.35", linewidth=1.1, label="Rayleigh")
    axes.set(
        title=f"Distribution of the envelope over {quantity(envelope.window.seconds, 's')}",
        xlabel="Level over the mean power (dB)",
        ylabel="Share of the time below it",
        xlim=limits,
        ylim=(least, 1.3),
    )
    axes.legend(loc="upper left", **LEGEND)
