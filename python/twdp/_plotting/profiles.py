"""The panels that show one instant: the delay profile and the Doppler spectrum."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from .._profiles.spreads import delay_spread
from .._support.checks import Floats
from .parts import KINDS, PLAYED, RAYS, SCATTER, Parts
from .spans import round_up
from .units import LEGEND, decibels, quantity, scaled_unit

_STYLES = (("#0072b2", "o"), ("#d55e00", "^"), ("#009e73", "v"), ("#d55e00", "D"), ("#8e5ea2", "s"))
_DEPTH_DB = 50
_FAINTEST = 10 ** (-_DEPTH_DB / 10)
_MAX_POINTS = 6000
_MANY_STEMS = 60
_NOW = np.zeros(1)


def _stems(axes: Axes, places: Sequence[Floats], powers: Sequence[Floats], floor: float) -> None:
    """Both have a row for each kind."""
    for kind, (color, marker), x, levels in zip(
        KINDS, _STYLES, places, map(decibels, powers), strict=True
    ):
        x, levels = x[levels > floor], levels[levels > floor]
        if x.size:
            width, size = (1.2, 5) if x.size <= _MANY_STEMS else (0.25, 2)
            axes.vlines(x, floor, levels, color, linewidth=width, zorder=2.5 - levels.max() / 1e3)
            axes.plot(x, levels, marker, color=color, markersize=size, label=kind, zorder=3)


def _level_limits(levels: Floats) -> tuple[float, float]:
    """With room for the legend at the top."""
    top = levels.max()
    floor = min(levels[levels > top - _DEPTH_DB].min() - 8, top - 20)
    return floor, top + 0.22 * (top - floor)


def _finish(axes: Axes, parts: Parts, limits: tuple[float, float], title: str, xlabel: str) -> None:
    # Shadowing has a mean of 0 dB, and so raises the mean power.
    power = (
        "Power before shadowing" if any(path.shadowing_db for path in parts.paths) else "Mean power"
    )
    axes.set(ylim=limits, title=title, xlabel=xlabel, ylabel=f"{power} (dB)")
    axes.legend(loc="upper right", ncols=3, **LEGEND)


def draw_delay_profile(axes: Axes, parts: Parts, when: str) -> None:
    powers, delays = parts.powers(_NOW)[0], parts.series("delay", _NOW)[0]
    spread = delay_spread(parts.paths, time=parts.start)
    origin = delays.min() if delays.min() > 10 * np.ptp(delays) else 0
    limits = _level_limits(decibels(powers))
    size, unit = scaled_unit((delays - origin).max() or 1e-6, "s")
    _stems(axes, [(delays - origin) / size] * len(KINDS), list(powers), limits[0])
    reach = (delays - origin).max() / size or 1
    axes.set_xlim(-0.04 * reach, 1.04 * reach)
    title = f"Delay profile{when}" + (f": RMS spread {quantity(spread, 's')}" if spread else "")
    after = f" after {quantity(origin, 's')}" if origin else ""
    _finish(axes, parts, limits, title, f"Delay ({unit}{after})")


def has_shifts(parts: Parts) -> bool:
    """Whether any power lies away from 0 Hz."""
    reach = np.abs(parts.shifts(_NOW)[0]) + parts.half_widths
    return bool(reach[parts.powers(_NOW)[0] > 0].max(initial=0) > 1e-9)


def _spectrum(parts: Parts) -> tuple[list[Floats], list[Floats], dict[int, tuple[Floats, Floats]]]:
    """The shifts and the powers of each kind's lines, and the densities of the kinds without."""
    shifts, powers = list(parts.shifts(_NOW)[0]), list(parts.powers(_NOW)[0])
    densities = {}
    if parts.channel.max_doppler() > 0 and powers[SCATTER].max() > _FAINTEST * np.max(powers):
        densities[SCATTER], powers[SCATTER] = parts.first_density(), 0 * powers[SCATTER]

    def lines_of(kind: int) -> list[tuple[Floats, Floats]]:
        offsets = parts.series("doppler", _NOW)[0]
        return [
            (own + offsets[number], shares * powers[kind][number])
            for number, (own, shares) in parts.lines.items()
            if powers[kind][number] > 0
        ]

    if rays := lines_of(RAYS):
        shifts[RAYS], powers[RAYS] = np.hstack(rays)
    if played := lines_of(PLAYED):
        grid = np.unique(np.hstack(played)[0])
        grid = grid[:: 1 + grid.size // _MAX_POINTS]
        density = sum(np.interp(grid, x, bins / (x[1] - x[0]), 0, 0) for x, bins in played)
        densities[PLAYED], powers[PLAYED] = (grid, np.asarray(density)), 0 * powers[PLAYED]
    return shifts, powers, densities


def draw_doppler_spectrum(axes: Axes, parts: Parts, when: str) -> None:
    shifts, powers, densities = _spectrum(parts)
    shown = np.hstack(shifts)[np.hstack(powers) > _FAINTEST * np.hstack(powers).max(initial=0)]
    for grid, density in densities.values():
        peak = np.max(density, where=np.isfinite(density), initial=0)
        shown = np.append(shown, grid[density > 1e-4 * peak])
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
    curves = {
        kind: ((grid - origin) / size, decibels(np.nan_to_num(density, posinf=0) * resolution))
        for kind, (grid, density) in densities.items()
    }
    peaks = [levels.max() - drop for _, levels in curves.values() for drop in (0, 25)]
    floor, top = _level_limits(np.append(decibels(np.hstack(powers)), peaks))
    for kind, (x, levels) in curves.items():
        color, label = _STYLES[kind][0], f"{KINDS[kind]} in {quantity(resolution, 'Hz')}"
        axes.fill_between(x, floor, np.maximum(levels, floor), color=color, alpha=0.2, linewidth=0)
        axes.plot(x, levels, color=color, linewidth=1.2, label=label)
    _stems(axes, [(each - origin) / size for each in shifts], powers, floor)
    margin = 0.08 * width
    axes.set_xlim((low - margin - origin) / size, (high + margin - origin) / size)
    about = f" from {origin:+} Hz" if origin else ""
    _finish(axes, parts, (floor, top), f"Doppler spectrum{when}", f"Shift ({unit}{about})")
