"""The picture's layout."""

import warnings
from typing import Any

from matplotlib.figure import Figure

from .._channel.channel import Channel
from .._judge import ChannelWarning
from .over_time import draw_envelope, draw_response, draw_track
from .parts import Parts
from .profiles import draw_delay_profile, draw_doppler_spectrum
from .spans import choose_spans, varies
from .units import quantity


def draw_channel(arguments: dict[str, Any], duration: float | None) -> Figure:
    """The picture of the channel that these arguments make."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ChannelWarning)  # the caller's own channel has told them
        channel = Channel(**arguments)
    title = f"fD = {quantity(channel.max_doppler(), 'Hz')}, seed {channel.seed()}"
    normalized, band = arguments["normalize"], channel.samp_rate()
    return draw(channel, normalized=normalized, title=title, duration=duration, band=band)


def draw(
    channel: Channel, *, normalized: bool, title: str, duration: float | None, band: float | None
) -> Figure:
    """Show `duration` seconds and `band` Hz, or what suits the channel where they are None."""
    parts = Parts(channel, normalized)
    spans = choose_spans(parts, duration, band)
    num_rows = 3 if spans.motion else 2
    figure = Figure(figsize=(12, 0.4 + 3.1 * num_rows), dpi=110, layout="constrained")
    figure.get_layout_engine().set(h_pad=0.09, w_pad=0.07)
    figure.suptitle(title, parse_math=False)
    rows = figure.add_gridspec(num_rows, 1)
    (delays, shifts), (envelope, response) = (rows[n].subgridspec(1, 2).subplots() for n in (0, 1))
    if spans.motion:
        names = ["delay", "doppler"]
        names += [
            name
            for name in ("power_db", "k_factor", "gamma")
            if any(varies(path.track, name) for path in parts.paths)
        ]
        for axes, name in zip(rows[2].subgridspec(1, len(names)).subplots(), names, strict=True):
            draw_track(axes, parts, spans, name)
    for axes in figure.axes:
        axes.grid(alpha=0.3)
    when = " at the start" if spans.motion else ""
    draw_delay_profile(delays, parts, when)
    draw_doppler_spectrum(shifts, parts, when)
    draw_envelope(envelope, parts, spans)
    draw_response(response, parts, spans)
    return figure
