"""Whether the rows of a path table are paths of their own, or the keyframes of moving paths."""

import unicodedata
from collections import Counter

import numpy as np

from ..._judge import ParameterError
from ..tables import Table
from .columns import Layout
from .names import TIME_UNITS, joined, unit_of
from .renaming import way_out


def track_labels(layout: Layout) -> list[str] | None:
    """Return each row's path if the rows are keyframes. Refuse a table that may be either."""
    table, columns, path = layout.table, layout.columns, layout.path_position
    if "time" not in columns:
        _look_for_times(layout)
    if "time" not in columns or not table.holds_numbers(columns["time"].position):
        return None
    time = columns["time"].position
    if path is None:
        return ["1"] * len(table) if _is_one_path(layout, time) else None
    labels = _spelled_alike(table, path, time)
    if len(set(labels)) == len(labels):
        is_tracks = "doppler" in columns or "snapshot" in columns
    else:
        is_tracks = len(table.sample(time)) > 1
    if is_tracks and "" in labels:
        raise ValueError(f"{table.locate(labels.index(''), path)} names no path")
    return labels if is_tracks else None


def _look_for_times(layout: Layout) -> None:
    """Find a column that runs as times do. With a unit of time it is read, and else refused."""
    table, columns = layout.table, layout.columns
    others = [columns[each].position for each in ("snapshot",) if each in columns]
    found = [each for each in (*layout.unknown, *others) if _runs_as_times(layout, each)]
    timed = [each for each in found if _time_unit(layout.names[each])]
    if len(timed) == 1 and (layout.path_position is not None or "doppler" in columns):
        layout.use(timed[0], f"time ({_time_unit(layout.names[timed[0]])})")
    elif found:
        position = (timed or found)[0]
        name = f"time_{_time_unit(layout.names[position]) or 's'}"
        raise ParameterError(
            f"{table.file.name}: column {table.label(position)!r} may hold the times of moving "
            f"paths, in s, ms, us or ns; {way_out(table, position, name)}"
        )


def _time_unit(name: str) -> str:
    return unit_of(name) if unit_of(name) in TIME_UNITS else ""


def _runs_as_times(layout: Layout, position: int) -> bool:
    """Tell whether a column rises from each row of a path to its next."""
    table, name = layout.table, layout.names[position]
    values = table.plain_numbers(position)
    if values is None or not np.ptp(values):
        return False
    leads = position < layout.columns["delay"].position
    is_named = bool(_time_unit(name)) or "time" in joined(name) or joined(name) == "t"
    if table.numbers_the_rows(position) and not is_named:
        return False
    if layout.path_position is None:
        if not leads or (np.diff(values) < 0).any():
            return False
        if is_named:
            return True
    # Without labels, a path is known by its delay.
    owner = layout.path_position
    labels = table.cells(layout.columns["delay"].position if owner is None else owner)
    counts = Counter(labels)
    owners = np.unique(labels, return_inverse=True)[1]
    order = np.argsort(owners, kind="stable")
    rises = (np.diff(values[order]) > 0) | (np.diff(owners[order]) > 0)
    # Paths of one snapshot share a time. Labels such as LOS and NLOS repeat without that.
    is_shared = np.unique(values).size < values.size
    is_keyed = is_shared or ((leads or is_named) and min(counts.values()) > 1)
    return bool(len(counts) < len(labels) and rises.all() and is_keyed)


def _is_one_path(layout: Layout, time: int) -> bool:
    """Tell whether rows that name no path are those of one, or paths that bear a time stamp."""
    table, columns = layout.table, layout.columns
    times = table.plain_numbers(time)
    is_stated = time in layout.stated
    if times is None or times.size == 1:
        return is_stated or (times is None and time < columns["delay"].position)
    if not np.ptp(times):
        return False
    steps = np.diff(times)
    repeats = np.unique(times).size < times.size
    # A repeated time is a jump, if it is rare.
    if (steps >= 0).all() and (not repeats or (is_stated and 2 * (steps > 0).sum() > steps.size)):
        if is_stated or time < columns["delay"].position or {"doppler", "shift"} & columns.keys():
            return True
        if table.numbers_the_rows(time):
            return False
        raise ParameterError(
            f"{table.file.name}: column {table.label(time)!r} may make the rows one moving path; "
            f"{way_out(table, time, 'time')}"
        )
    if repeats or is_stated:
        raise ParameterError(
            f"{table.file.name}: the times in column {table.label(time)!r} do not rise from row to "
            "row, and no column says which path a row belongs to; give `columns`='NAME=path' for "
            f"that column, or '{table.label(time)}=' to read each row as a path of its own"
        )
    return False


def _spelled_alike(table: Table, index: int, time: int) -> list[str]:
    """Return the labels with "Wall" and "wall." as one, unless both occur at one time."""
    labels = table.cells(index)
    folded = {
        each: unicodedata.normalize("NFKC", each).casefold().rstrip(".") for each in set(labels)
    }
    if len(set(folded.values())) == len(folded):
        return labels
    alike, times = [folded[label] for label in labels], table.cells(time)
    merged, apart = (len(set(zip(each, times, strict=True))) for each in (alike, labels))
    return alike if merged == apart else labels
