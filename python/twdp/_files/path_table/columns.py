"""Which column of a path table gives which field."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from ..tables import Table, split_unit
from .names import (
    ABSOLUTE_UNITS,
    COEFFICIENT,
    MAGNITUDE,
    MAIN,
    MEANINGS,
    Quantity,
    key,
    resembles_parameter,
    words,
)

_LABEL = re.compile(
    r"(#|no|nr|number|index|id|name|label|comment|note|remark|description)s?|unnamed\d+|"
)
_PATH_LABEL = re.compile(r"(path|tap|ray)(#|no|nr|number|index|idx|id|name|label)?")
_ALLOWED = (
    "delay (s, ms, us, ns or ps), power_db, power_dbm, power_linear, magnitude, k_factor, k_db, "
    "gamma, delta, and aoa1, aoa2, aod1, aod2 (rad or deg)"
)
_NEEDS_TRACKS = "it needs time and path columns, and rows for several times"


class FieldColumn(NamedTuple):
    """`unit` is the one in the column's name."""

    position: int
    quantity: Quantity
    unit: str


def names_a_delay(row: Sequence[str]) -> bool:
    """Tell whether a row is the header."""
    meanings = [MEANINGS.get(key(cell)) for cell in row[:1000] if not cell[:1].isdigit()]
    return any(meaning and meaning[0].field == "delay" for meaning in meanings)


def recognize_columns(table: Table) -> tuple[dict[str, FieldColumn], list[str] | None]:
    """Return the column of each field that the table gives and, for tracks, each row's path."""
    name = table.file.name
    columns: dict[str, FieldColumn] = {}
    ignored: dict[int, str] = {}
    meanings = {index: _meaning(table, index) for index in range(len(table.header))}
    known = [column for column in meanings.values() if column]
    for column in sorted(known, key=lambda column: column.quantity not in MAIN):
        field = column.quantity.field
        if (first := columns.setdefault(field, column)) is column:
            continue
        if column.quantity in MAIN or (first.quantity not in MAIN and field == "delay"):
            raise ValueError(
                f"{name}: columns {table.header[first.position]!r} and "
                f"{table.header[column.position]!r} both give {field}; keep one"
            )
        ignored[column.position] = f"as {table.header[first.position]!r} gives {field}"
    for index in meanings:
        if meanings[index] is None and not _is_label(table, index):
            _refuse_if_unclear(table, index, "power_db" in columns)
            ignored[index] = "no path parameter"
    if "delay" not in columns:
        found = ", ".join(repr(name) for name in table.header[:20] if name) or "no header row"
        raise ValueError(
            f"{name} needs a header with a delay column, such as delay_ns,power_db; found {found}"
        )
    labels = _track_labels(table, columns)
    for field, reason in _lacking_company(table, columns, labels is not None).items():
        if field in columns:
            ignored[columns.pop(field).position] = reason
    for index, reason in sorted(ignored.items()):
        if table.sample(index):
            warnings.warn(f"{name}: ignored column {table.label(index)!r}, {reason}", stacklevel=4)
    return columns, labels


def _meaning(table: Table, index: int) -> FieldColumn | None:
    """Go by the name, or else by the name with the unit in the cells."""
    name = key(table.header[index])
    if name in MEANINGS:
        return FieldColumn(index, *MEANINGS[name])
    units = (name + key(split_unit(cell)[1]) for cell in table.sample(index) if name)
    return next((FieldColumn(index, *MEANINGS[each]) for each in units if each in MEANINGS), None)


def _is_label(table: Table, index: int) -> bool:
    if name := table.header[index]:
        return bool(_LABEL.fullmatch(key(name)) or _PATH_LABEL.fullmatch("".join(words(name))))
    # An unnamed first column numbers the rows; elsewhere it may be a forgotten name.
    return index == 0 or not table.holds_numbers(index)


def _refuse_if_unclear(table: Table, index: int, has_power: bool) -> None:
    name = table.header[index]
    units = [key(name), *(split_unit(cell)[1].lower() for cell in table.sample(index))]
    is_level = any(re.search(r"db[a-zμ]{0,2}$", unit) for unit in units)
    if resembles_parameter(name) or (is_level and not has_power):
        raise ValueError(
            f"{table.file.name}: column {table.label(index)!r} has an unclear name or unit; "
            f"the columns are {_ALLOWED}"
        )


def _track_labels(table: Table, columns: dict[str, FieldColumn]) -> list[str] | None:
    """Return each row's path if the rows are keyframes, and not paths that bear a time stamp."""
    names = ["".join(words(name)) for name in table.header]
    index = next((i for i, name in enumerate(names) if _PATH_LABEL.fullmatch(name)), None)
    if index is None or "time" not in columns or not table.holds_numbers(columns["time"].position):
        return None
    labels = _spelled_alike(table, index, columns["time"].position)
    if len(set(labels)) == len(labels):
        is_tracks = "doppler" in columns or "snapshot" in columns
    else:
        is_tracks = len(table.sample(columns["time"].position)) > 1
    if is_tracks and "" in labels:
        raise ValueError(f"{table.locate(labels.index(''), index)} names no path")
    return labels if is_tracks else None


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


def _lacking_company(
    table: Table, columns: dict[str, FieldColumn], is_tracks: bool
) -> dict[str, str]:
    """Return the fields that would mean nothing, or something else, in this table, and why."""
    reasons = {}
    if not is_tracks:
        reasons = dict.fromkeys(("time", "period", "snapshot"), f"as {_NEEDS_TRACKS}")
        reasons["doppler"] = "which is unclear; name it doppler_shift or doppler_spread"
    elif "doppler" in columns:
        reasons["shift"] = "as the doppler column gives the shift"
    power = columns.get("power_db")
    is_real_part = power and re.search("re(al)?$", key(table.header[power.position]))
    if not is_real_part:
        reasons["imag"] = "as it needs a real part in place of the power"
    elif "imag" not in columns:
        reasons["power_db"] = "as it needs an imaginary part"
    if not is_tracks and (not power or power.quantity is not COEFFICIENT or "power_db" in reasons):
        reasons["valid"] = "no path parameter"
    if not power or not (power.quantity is MAGNITUDE or power.unit in ABSOLUTE_UNITS):
        reasons["phase"] = "as a static path needs a magnitude beside it; a ray's phase is phase1"
    if not {"direction", "angular_spread"} <= columns.keys():
        both = "as direction_deg and angular_spread_deg need each other"
        reasons |= dict.fromkeys(("direction", "angular_spread"), both)
    return reasons
