"""The picture's title and layout."""

import io
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._channel.channel import Channel
from .._description.model_names import model_summary
from .._judge import ChannelWarning, follows_max_doppler
from .._support.checks import one_number
from .envelope import draw_distribution, draw_envelope, envelope_along, fading_within
from .parts import Parts
from .profiles import draw_delay_profile, draw_doppler_spectrum, has_shifts
from .response import draw_response, draw_still_response
from .spans import Spans, choose_spans, motion_times
from .tracks import draw_track, moving_series
from .units import quantity

Panel = Callable[[Axes], None]


class Picture(Figure):
    """A figure that a notebook shows even if nobody has imported pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png")
        return buffer.getvalue()


def draw_channel(arguments: dict[str, Any], duration: float | None) -> Figure:
    """The picture of the channel that these arguments make."""
    if duration is not None:
        duration = one_number("duration", duration, 1e-9, 1e9, unit="seconds")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ChannelWarning)  # the caller's own channel has told them
        channel = Channel(**arguments)
    return draw(channel, duration=duration, band=channel.samp_rate())


def draw(
    channel: Channel,
    *,
    duration: float | None = None,
    band: float | None = None,
    names: Iterable[str] = (),
) -> Figure:
    """Show `duration` seconds and `band` Hz, or what suits the channel where they are None.

    The title begins with `names`.
    """
    with warnings.catch_warnings():
        # The picture probes the channel at times and frequencies that the user did not ask for.
        warnings.simplefilter("ignore", ChannelWarning)
        parts = Parts(channel)
        spans = choose_spans(parts, duration, band)
        panels = _panels(parts, spans)
        rows = [panels[first : first + 2] for first in range(0, len(panels), 2)]
        if moving := moving_series(parts, spans):
            rows.append(
                [partial(draw_track, parts=parts, spans=spans, name=name) for name in moving]
            )
        return _laid_out(rows, _title(parts, names))


def _panels(parts: Parts, spans: Spans) -> list[Panel]:
    """Those that say something about this channel."""
    when = " at the start" if spans.motion else ""
    near, whole = envelope_along(parts, spans.near), fading_within(parts, spans.whole)
    is_still = not (spans.motion or near.varies or whole.varies)
    is_spread = np.ptp(parts.series("delay", motion_times(spans.motion)), axis=1).any()
    wanted: list[tuple[Any, Panel]] = [
        (is_spread, partial(draw_delay_profile, parts=parts, when=when)),
        (has_shifts(parts), partial(draw_doppler_spectrum, parts=parts, when=when)),
        (whole.varies, partial(draw_distribution, envelope=whole)),
        (
            is_spread,
            partial(draw_still_response if is_still else draw_response, parts=parts, spans=spans),
        ),
        (near.varies, partial(draw_envelope, envelope=near, title="Envelope at the carrier")),
    ]
    if spans.far:
        far = envelope_along(parts, spans.far, num_pairs=1)
        wanted.append((far.varies, partial(draw_envelope, envelope=far, title="Slow fading")))
    panels = [panel for says_something, panel in wanted if says_something]
    # One steady ray has nothing to show but its delay and its power.
    return panels if panels or moving_series(parts, spans) else [wanted[0][1]]


def _laid_out(rows: list[list[Panel]], title: str) -> Figure:
    figure = Picture(figsize=(12, 0.4 + 3.1 * len(rows)), dpi=110, layout="constrained")
    figure.get_layout_engine().set(h_pad=0.09, w_pad=0.07)
    figure.suptitle(title, parse_math=False)
    for place, row in zip(figure.add_gridspec(len(rows), 1), rows, strict=True):
        for cell, panel in zip(place.subgridspec(1, len(row)), row, strict=True):
            axes = figure.add_subplot(cell)
            axes.grid(alpha=0.3)
            panel(axes)
    return figure


def _title(parts: Parts, names: Iterable[str]) -> str:
    channel, paths = parts.channel, parts.paths
    models = [model_summary(path) for path in paths]
    words = [name for name in names if name]
    if len(paths) == 1:
        words.append(models[0])
    else:
        words.append(
            f"{len(paths)} paths ({'' if len(set(models)) == 1 else 'first: '}{models[0]})"
        )
    if any(map(follows_max_doppler, paths)):
        words.append(f"fD = {quantity(channel.max_doppler(), 'Hz')}")
    if parts.num_pairs > 1:
        words.append(f"{parts.num_inputs} Tx × {parts.num_outputs} Rx")
    if channel._settings()["reverse"]:
        words.append("reversed")
    title = ", ".join([*words, f"seed {channel.seed()}"])
    return "".join(letter if letter.isprintable() else "?" for letter in title)
