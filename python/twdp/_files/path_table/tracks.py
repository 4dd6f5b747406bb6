"""From the rows of a table with time and path columns to each path's Track."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._description.track import SERIES, SILENT_DB, Track, values_at
from ..._judge import warn
from ..tables import Table
from .names import FieldColumn
from .values import Values

_MAX_INSTANTS = 2000
# Later than this, a first time is more likely a clock's reading than a time in the stream.
_DAY = 86400


def read_tracks(
    table: Table, columns: dict[str, FieldColumn], values: Values, labels: list[str]
) -> list[tuple[np.ndarray, dict[str, Any]]]:
    """Return each path's rows, and its fields with `track` among them."""
    name, time = table.file.name, columns["time"]
    grid = np.unique(values["time"])
    is_snapshots = "snapshot" in columns or "snapshot" in time.name.lower()
    if "shift" in values:
        values["doppler"] = values.pop("shift")
    # One warning of each kind, with its first instance.
    doubts: dict[str, str] = {}
    if grid[0] > _DAY or grid[0] > 100 * np.ptp(grid) > 0:
        doubt = "is in seconds from the start of the stream, so subtract the first"
        doubts[doubt] = f"time {grid[0]:g} s"
    paths = []
    for label, rows in _rows_by_path(labels):
        times = values["time"][rows]
        for back in np.flatnonzero(np.diff(times) < 0)[:1]:
            place = table.locate(rows[back + 1], time.position)
            raise ValueError(f"{place} is earlier than the row before it of path {label!r}")
        live = np.flatnonzero(values["present"][rows])
        if not live.size:
            continue
        if not is_snapshots and _skips_snapshots(times, grid):
            doubt = (
                "has no row for some of the table's times and goes on through them; "
                "if it should vanish there, name the time column snapshot_time"
            )
            doubts.setdefault(doubt, f"path {label!r}")
        own = {field: each[rows[live]] for field, each in values.items() if field != "present"}
        instants, slots = (
            (grid, np.searchsorted(grid, times[live])) if is_snapshots else (times, live)
        )
        found: list[str] = []
        try:
            paths.append((rows[live], _fields(own, instants, slots, found)))
        except ValueError as error:
            raise ValueError(f"{name}, path {label!r}: {error}") from None
        for doubt in found:
            doubts.setdefault(doubt, f"path {label!r}")
    for doubt, subject in doubts.items():
        warn(f"{name}: {subject} {doubt}")
    _set_own_powers([fields for _, fields in paths if fields["track"]], grid)
    return paths


def _rows_by_path(labels: list[str]) -> Iterator[tuple[str, np.ndarray]]:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    paths = np.fromiter(map(numbers.__getitem__, labels), int, len(labels))
    groups = np.split(np.argsort(paths, kind="stable"), np.cumsum(np.bincount(paths))[:-1])
    return zip(numbers, groups, strict=True)


def _skips_snapshots(times: np.ndarray, grid: np.ndarray) -> bool:
    """Tell whether a path's rows look like those of one that comes and goes."""
    is_short = times[0] > grid[0] or (times.size > 1 and times[-1] < grid[-1])
    return bool(is_short or max(grid.size / 2, 3) < times.size < grid.size)


def _fields(own: Values, grid: np.ndarray, slots: np.ndarray, doubts: list[str]) -> dict[str, Any]:
    """Return a path's fields. It is present at `grid[slots]`, and silent at the rest of `grid`."""
    times = own.pop("time")
    own = {field: each for field, each in own.items() if not np.isnan(each).all()}
    if "delay" not in own:
        raise ValueError("no row gives its delay")
    series = {field: _filled(field, times, own.pop(field)) for field in SERIES if field in own}
    phases = own.pop("phase", None)
    fields: dict[str, Any] = {field: float(each[0]) for field, each in series.items()}
    fields.pop("doppler", None)
    for field, each in own.items():
        given = each[~np.isnan(each)]
        fields[field] = float(given[0])
        if (given != given[0]).any():
            doubts.append(f"keeps its first {field}, which cannot follow a track")
    if phases is not None:
        if np.isnan(phases).any():
            raise ValueError("some of its rows give no phase")
        if "doppler" not in series:
            keyframes, doppler = _turning(times, phases)
            times, slots, phases = times[keyframes], slots[keyframes], phases[keyframes]
            series = {field: each[keyframes] for field, each in series.items()}
            series["doppler"] = doppler
        starts = phases - _integrated_phase(times, series["doppler"])
        fields["phase"] = math.remainder(starts[0], 2 * math.pi)
        if np.cos(starts - starts[0]).min() < math.cos(1):
            doubts.append("keeps only its first phase, as the doppler column sets the later ones")
    times, series = _with_silences(grid, slots, series)
    # What never changes stays the path's own: a series of delays would cost an interpolator.
    moving = {
        field: each
        for field, each in series.items()
        if (each != (0 if field == "doppler" else each[0])).any()
    }
    period = fields.pop("period", None)
    return fields | {"track": Track(times, period=period, **moving) if moving else None}


def _filled(field: str, times: np.ndarray, values: np.ndarray) -> np.ndarray:
    """An empty cell lies on the line between the cells around it."""
    gaps = np.isnan(values)
    if gaps.any():
        values[gaps] = values_at(Track(times[~gaps], **{field: values[~gaps]}), field, times[gaps])
    return values


def _turning(times: np.ndarray, phases: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return rows, and a Doppler shift in steps that takes the shortest way from phase to phase."""
    if times.size == 1:
        return np.zeros(1, int), np.zeros(1)
    spans = np.diff(times)
    shifts = np.diff(np.unwrap(phases)) / (2 * np.pi * np.where(spans > 0, spans, np.inf))
    return np.repeat(np.arange(times.size), 2)[1:-1], np.repeat(shifts, 2)


def _integrated_phase(times: np.ndarray, doppler: np.ndarray) -> np.ndarray:
    """Return 2π times the integral of the shift from time 0."""
    turns = np.cumsum(np.r_[0, np.diff(times) * (doppler[1:] + doppler[:-1]) / 2])
    at_zero = -times[0] * doppler[0] if times[0] >= 0 else np.interp(0, times, turns)
    return 2 * np.pi * (turns - at_zero)


def _with_silences(
    grid: np.ndarray, slots: np.ndarray, series: Values
) -> tuple[np.ndarray, Values]:
    """Add a silent keyframe on either side of each run of rows, where the grid has room."""
    gaps = np.diff(np.r_[-1, slots, grid.size]) > 1
    if not gaps.any():
        return grid[slots], series
    keyframes, side = np.nonzero(np.c_[gaps[:-1], np.ones(slots.size, bool), gaps[1:]])
    series = {field: each[keyframes] for field, each in series.items()}
    series["power_db"] = np.where(side == 1, series.get("power_db", 0.0), SILENT_DB)
    return grid[slots[keyframes] + side - 1], series


def _set_own_powers(paths: list[dict[str, Any]], grid: np.ndarray) -> None:
    """Give the paths their powers of the strongest instant, which `normalize` then makes 1."""
    changing = [fields for fields in paths if fields["track"].power_db is not None]
    tracks = [fields["track"] for fields in changing]
    peaks = [track.times[track.power_db.argmax()] for track in tracks[:_MAX_INSTANTS]]
    instants = np.union1d(grid[:: 1 + grid.size // _MAX_INSTANTS], peaks)
    total = sum(10 ** (values_at(track, "power_db", instants) / 10) for track in tracks)
    strongest = instants[[np.argmax(total)]]
    for fields, track in zip(changing, tracks, strict=True):
        fields["power_db"] = float(values_at(track, "power_db", strongest)[0])
