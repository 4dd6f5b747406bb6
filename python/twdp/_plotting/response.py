"""The panel that shows the frequency response."""

import numpy as np
from matplotlib.axes import Axes

from .parts import Parts
from .sampling import COLUMNS, caveat, levels_db, sample_times
from .spans import Spans
from .units import scaled_unit, time_axis

_ROWS = 257


def _title(parts: Parts) -> str:
    return "Response, Tx 0 to Rx 0" if parts.num_pairs > 1 else "Response"


def draw_response(axes: Axes, parts: Parts, spans: Spans) -> None:
    frequencies, seconds = np.linspace(-0.5, 0.5, _ROWS) * spans.band, spans.near.seconds
    levels = levels_db(parts, sample_times(parts, spans.near, COLUMNS), frequencies, 1)[:, 0]
    size, unit = scaled_unit(frequencies, "Hz")
    edge = spans.band / 2 / size
    extent = (0, seconds / time_axis(axes, parts.start, seconds), -edge, edge)
    top = max(levels.max(), levels.min() + 5)
    floor = np.clip(levels.min(), top - 35, top - 10)
    image = axes.imshow(
        np.maximum(levels.T, floor), origin="lower", aspect="auto", extent=extent, clim=(floor, top)
    )
    axes.figure.colorbar(image, ax=axes, label="Gain (dB)", pad=0.02)
    axes.set(title=_title(parts) + caveat(spans.near, len(levels)), ylabel=f"Frequency ({unit})")
    axes.grid(False)


def draw_still_response(axes: Axes, parts: Parts, spans: Spans) -> None:
    """A channel that does not change needs no axis of time."""
    frequencies = np.linspace(-0.5, 0.5, COLUMNS + 1) * spans.band
    levels = levels_db(parts, np.zeros(1), frequencies, 1)[0, 0]
    size, unit = scaled_unit(frequencies, "Hz")
    axes.plot(frequencies / size, levels, linewidth=1.2)
    top = levels.max()
    axes.set(title=_title(parts), xlabel=f"Frequency ({unit})", ylabel="Gain (dB)")
    axes.set(
        xlim=frequencies[[0, -1]] / size,
        ylim=(np.clip(levels.min() - 2, top - 45, top - 10), top + 2),
    )
