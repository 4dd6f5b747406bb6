"""The track of one moving ray, from a Doppler file or a table of its delay and power too."""

import os
import re

import numpy as np

from ..._description.track import Track
from ..._judge import ParameterError
from ..tables import Table, TableFile, read_table
from ..tables.clocks import with_seconds
from .columns import Layout, find_layout
from .names import DOPPLER, TIME, joined, unit_of
from .renaming import Renames, parse_renames, way_out
from .tracks import read_tracks
from .unread import settle_gain
from .values import read_values

_SERIES = ("delay", "power_db", "doppler")
_READ = {*_SERIES, "time", "shift", "period", "delay_unit", "imag", "phase", "valid"}
# Names that leave a column bare: any other word may be a unit, as in time_min or doppler_ppm.
_TIME_NAME = re.compile(r"(unix|epoch|utc|elapsed|time|stamp|t|s|sec(ond)?s?)*")
_SHIFT_NAME = re.compile(r"(doppler|freq(uency)?|shift|offset|hz|f|d)*")
# Times from 1973 on are readings of a clock. Past the year 5000 they cannot be in seconds.
_EARLIEST_CLOCK, _LATEST_CLOCK = 1e8, 1e11
# In Hz. A low orbit shifts a carrier of 60 GHz by less.
_LARGEST_SHIFT = 1.6e6


def read_track(file: str | os.PathLike[str], *, columns: Renames = None) -> Track:
    """Read a table of times and any of delay, power and Doppler shift.

    Two bare columns are time and Doppler. Unix times and dates count from the first.
    """
    layout = _track_layout(read_table(TableFile(os.fspath(file))), parse_renames(columns))
    table, name = layout.table, layout.table.file.name
    values = read_values(table, layout.columns, is_tracks=True)
    values["time"] = _from_the_start(table, layout.columns["time"].position, values["time"])
    values.setdefault("delay", np.zeros(len(table)))
    shifts = abs(values.get("doppler", values.get("shift", np.zeros(1))))
    if (shifts > _LARGEST_SHIFT).any() and not (shifts <= _LARGEST_SHIFT).any():
        raise ValueError(
            f"{name} has frequencies near {np.nanmax(shifts):.6g} Hz, not shifts; "
            "subtract the carrier"
        )
    ((_, fields),) = read_tracks(table, layout.columns, values, ["1"] * len(table))
    # What never changes was left to the path, and here there is only the track to hold it.
    track = fields["track"] or Track([0], doppler=[0])
    series = {each: getattr(track, each) for each in _SERIES}
    for each in ("delay", "power_db"):
        if series[each] is None and fields.get(each):
            series[each] = np.full(track.times.size, fields[each])
    return Track(track.times, period=track.period, **series)


def _track_layout(table: Table, renames: dict[str, str]) -> Layout:
    layout = find_layout(table, renames)
    time = layout.columns.get("time")
    if not (time and table.holds_numbers(time.position)) and (clocked := with_seconds(table)):
        table, layout = clocked, find_layout(clocked, renames)
    path = layout.path_position
    if path is not None and len(table.sample(path)) > 1 and not table.numbers_the_rows(path):
        raise ValueError(
            f"{table.file.name} has several paths; read it as a path table, not as one track"
        )
    settle_gain(layout)
    for field, column in list(layout.columns.items()):
        if field not in _READ or not table.sample(column.position):
            layout.drop(field, "as a track moves only the delay, the power and the Doppler shift")
    if "doppler" in layout.columns:
        layout.drop("shift", "as the doppler column gives the shift")
    _find_time(layout)
    _find_doppler(layout)
    layout.warn_of_ignored()
    return layout


def _candidates(layout: Layout) -> list[int]:
    """Return the unknown columns of numbers."""
    return [position for position in layout.unknown if layout.table.holds_numbers(position)]


def _find_time(layout: Layout) -> None:
    if "time" in layout.columns:
        return
    table, candidates = layout.table, _candidates(layout)
    # An unnamed first column of whole numbers has passed for a label so far.
    is_bare = layout.names.get(0) == "" and table.holds_numbers(0)
    if is_bare and 0 not in candidates and not any(table.header):
        candidates.insert(0, 0)
    for position in candidates[:1]:
        name = layout.names[position]
        is_first = all(position < column.position for column in layout.columns.values())
        unit = unit_of(name)
        if is_first and unit in TIME.units and (unit or _TIME_NAME.fullmatch(joined(name))):
            layout.use(position, f"time {unit}")
            return
    raise ParameterError(
        f"{table.file.name} needs a column of times in s, ms, us or ns; give `columns` its name or "
        f"number, as in '{table.label((candidates or [0])[0])}=time_s'"
    )


def _find_doppler(layout: Layout) -> None:
    """Take a lone other column for the Doppler shift, and refuse what else may hold it."""
    table, columns = layout.table, layout.columns
    if {"doppler", "shift"} & columns.keys():
        return
    candidates = _candidates(layout)
    if len(candidates) == 1 and columns.keys() == {"time"}:
        name = layout.names[candidates[0]]
        unit = unit_of(name)
        if unit in DOPPLER.units and (unit or _SHIFT_NAME.fullmatch(joined(name))):
            layout.use(candidates[0], f"doppler {unit}")
            return
    if not {"delay", "power_db"} & columns.keys():
        doubts = candidates
    else:
        doubts = [
            position
            for position in candidates
            if len(table.sample(position)) > 1
            and not table.numbers_the_rows(position)
            and unit_of(layout.names[position]) in DOPPLER.units
        ]
    fields = "doppler (Hz), delay (s, or as in delay_ms), power_db and period"
    if doubts:
        raise ParameterError(
            f"{table.file.name}: column {table.label(doubts[0])!r} has an unclear name or unit; "
            f"{way_out(table, doubts[0])}. Beside time, the fields are {fields}"
        )
    if not {"delay", "power_db"} & columns.keys():
        raise ValueError(f"{table.file.name} has only times; a track needs one of {fields}")


def _from_the_start(table: Table, position: int, times: np.ndarray) -> np.ndarray:
    """Return the times in the stream."""
    label, first = table.label(position), times[0]
    if first > _LATEST_CLOCK:
        raise ParameterError(
            f"{table.locate(0, position)} is too large for a Unix time in seconds; give `columns` "
            f"its unit, as in '{label}=time_ms'"
        )
    return times - first if first > _EARLIEST_CLOCK else times
