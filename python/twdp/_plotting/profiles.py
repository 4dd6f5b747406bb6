"""The panels that show one instant: the delay profile and the Doppler spectrum."""

import numpy as np
from matplotlib.axes import Axes

from .._support.checks import Floats
from .parts import KINDS, Parts
from .spans import delay_spread, round_up
from .units import LEGEND, decibels, quantity, scaled_unit

_STYLES = (("#0072b2", "o"), ("#d55e00", "^"), ("#009e73", "v"))
_DEPTH_DB = 50
_NOW = np.zeros(1)


def _stems(axes: Axes, places: Floats, powers: Floats, floor: float) -> None:
    """Both arrays are [kind, path]."""
    for kind, (color, marker), x, levels in zip(
        KINDS, _STYLES, places, decibels(powers), strict=True
    ):
        x, levels = x[levels > floor], levels[levels > floor]
        if x.size:
            axes.vlines(x, floor, levels, color, linewidth=1.2, zorder=2.5 - levels.max() / 1e3)
            axes.plot(x, levels, marker, color=color, markersize=5, label=kind, zorder=3)


def _level_limits(levels: Floats) -> tuple[float, float]:
    """With room for the legend at the top."""
    top = levels.max()
    floor = min(levels[levels > top - _DEPTH_DB].min() - 8, top - 20)
    return floor, top + 0.22 * (top - floor)


def _finish(axes: Axes, limits: tuple[float, float], title: str, xlabel: str) -> None:
    axes.set(ylim=limits, title=title, xlabel=xlabel, ylabel="Mean power (dB)")
    axes.legend(loc="upper right", ncols=3, **LEGEND)


def draw_delay_profile(axes: Axes, parts: Parts, when: str) -> None:
    powers, delays = parts.powers(_NOW)[0], parts.series("delay", _NOW)[0]
    spread = float(delay_spread(delays, powers.sum(0)))
    origin = delays.min() if delays.min() > 10 * np.ptp(delays) else 0
    limits = _level_limits(decibels(powers))
    size, unit = scaled_unit((delays - origin).max() or 1e-6, "s")
    _stems(axes, np.broadcast_to((delays - origin) / size, powers.shape), powers, limits[0])
    reach = (delays - origin).max() / size or 1
    axes.set_xlim(-0.04 * reach, 1.04 * reach)
    title = f"Delay profile{when}" + (f": RMS spread {quantity(spread, 's')}" if spread else "")
    after = f" after {quantity(origin, 's')}" if origin else ""
    _finish(axes, limits, title, f"Delay ({unit}{after})")


def draw_doppler_spectrum(axes: Axes, parts: Parts, when: str) -> None:
    powers, shifts = parts.powers(_NOW)[0], parts.shifts(_NOW)[0]
    grid = density = np.zeros(0)
    strongest = powers.max()
    if parts.channel.max_doppler() > 0 and powers[0].max() > strongest * 10 ** (-_DEPTH_DB / 10):
        grid, density = parts.first_density()
        powers[0] = 0
    shown = np.append(
        shifts[decibels(powers / strongest) > -_DEPTH_DB],
        grid[density > 1e-4 * np.max(density, where=np.isfinite(density), initial=0)],
    )
    low, high = shown.min(), shown.max()
    if low == high:
        high = max(abs(low), 1)
        low = -high
    width = high - low
    # A satellite's shift is far larger than the spread about it.
    origin = round((low + high) / 2) if abs(low + high) > 20 * max(width, 1) else 0
    size, unit = scaled_unit([low - origin, high - origin], "Hz")

    # Lines have power and scatter a density, so that is shown as a spectrum analyzer would.
    resolution = round_up(width / 100)
    levels = decibels(np.nan_to_num(density, posinf=0) * resolution)
    floor, top = _level_limits(np.append(decibels(powers), levels.max(initial=-np.inf) - [0, 25]))
    if grid.size:
        color, x = _STYLES[0][0], (grid - origin) / size
        label = f"Scatter in {quantity(resolution, 'Hz')}"
        axes.fill_between(x, floor, np.maximum(levels, floor), color=color, alpha=0.2, linewidth=0)
        axes.plot(x, levels, color=color, linewidth=1.2, label=label)
    _stems(axes, (shifts - origin) / size, powers, floor)
    margin = 0.08 * width
    axes.set_xlim((low - margin - origin) / size, (high + margin - origin) / size)
    about = f" from {origin:+} Hz" if origin else ""
    _finish(axes, (floor, top), f"Doppler spectrum{when}", f"Shift ({unit}{about})")
