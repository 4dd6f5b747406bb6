"""Choosing, among a file's columns or variables, the one that holds the samples."""

import re
import unicodedata
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ..tables import is_unit
from .column import Column
from .units import level_unit

_AXIS_NAME = re.compile(
    r"(t|ts|time|timestamp|index|id|no|#|freq|frequency|distance)([\W_].*)?"
    r"|(lat|latitude|lon|lng|longitude|altitude|speed|heading)( ?[(\[].*| deg)?"
)
_PHASE_NAME = re.compile(r"\b(phase|ang|deg)\b")
_LEVEL_NAME = re.compile(r"\b(level|rssi?|rsrp|power|pwr|ampl\w*|envelope|mag\w*|signal|rx|loss)")
_PART = re.compile(r"(?<![^\W_])(i|re|real|q|im|imag|imaginary)(?![^\W\d_])", re.IGNORECASE)
_PAIRS = ({"i", "q"}, {"re", "im"}, {"real", "imag"}, {"real", "imaginary"})
_MAX_LISTED = 12
_MAX_GROUPS = 16


def choose(file: Path, columns: list[Column], wanted: str | None) -> Column:
    """Return the wanted column, or else the only one that can hold levels."""
    if not any(column.is_numeric for column in columns):
        raise ValueError(f"{file} holds no column or array of numbers")
    traces = _with_pairs_joined(columns)
    chosen = _guess(file, traces) if wanted is None else _find(file, columns, traces, wanted)
    size = chosen.values.size
    chosen.check()
    for column in columns:
        if column is not chosen and (groups := _groups(column, size)):
            warnings.warn(
                f"{file}: rows with {groups} different values of {column.name!r} are fitted as one",
                stacklevel=2,
            )
    return chosen


def named(columns: list[Column], wanted: str) -> list[Column]:
    """Return the columns of that name, spelled as nearly alike as any is."""
    simplifications: list[Callable[[str], str]] = [str, _fold, _without_unit]
    for simplify in simplifications:
        if matches := [column for column in columns if simplify(column.name) == simplify(wanted)]:
            return matches
    return []


def _fold(name: str) -> str:
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip()


def _without_unit(name: str) -> str:
    return re.sub(r" ?[(\[].*", "", _fold(name))


def _listing(columns: list[Column]) -> str:
    names = ", ".join(repr(column.name) for column in columns[:_MAX_LISTED])
    return names + (f" and {len(columns) - _MAX_LISTED} more" if columns[_MAX_LISTED:] else "")


def _with_pairs_joined(columns: list[Column]) -> list[Column]:
    """Make one column of I and Q, or of S21(REAL) and S21(IMAG)."""
    traces: list[Column] = []
    waiting: dict[str, tuple[str, int]] = {}
    for column in columns:
        part = _PART.search(column.name)
        if part and column.is_numeric and not column.runs_one_way:
            stem = column.name[: part.start()] + column.name[part.end() :]
            key = re.sub(r"[\W_]", "", stem).lower()
            other, index = waiting.pop(key, ("", 0))
            if {other, part[0].lower()} in _PAIRS:
                is_name = re.search(r"[^\W\d_].*\d", stem)
                name = re.sub(r"^[\W_]+|[\W_]+$", "", stem) if is_name else ""
                traces[index] = _complex(traces[index], column, name)
                continue
            waiting[key] = part[0].lower(), len(traces)
        traces.append(column)
    return traces


def _complex(first: Column, second: Column, name: str = "") -> Column:
    def check() -> None:
        first.check()
        second.check()

    name = name or f"{first.name}, {second.name}"
    return Column(name, lambda: first.values + 1j * second.values, check)


def _find(file: Path, columns: list[Column], traces: list[Column], wanted: str) -> Column:
    exact = [column for column in columns if _fold(column.name) == _fold(wanted)]
    matches = named(exact or traces, wanted) or named(columns, wanted)
    if not matches and wanted.isdecimal() and 1 <= int(wanted) <= len(columns):
        return columns[int(wanted) - 1]
    if not matches and wanted.count(",") == 1:
        first, second = (_find(file, columns, traces, half.strip()) for half in wanted.split(","))
        if first.values.shape != second.values.shape:
            raise ValueError(f"{file}: {first.name!r} and {second.name!r} differ in length")
        return _complex(first, second)
    if not matches and re.fullmatch(r"(?i)s\d\d", wanted):  # as in Trc1_S21 or S21 Log Mag
        matches = [column for column in traces if wanted.lower() in column.name.lower()]
    if len(matches) > 1:
        matches = [column for column in matches if not _is_phase(column)] or matches
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise ValueError(
            f"{file} has {len(matches)} columns called {wanted!r}; give --column a number, from 1"
        )
    if not columns[0].name:
        raise ValueError(f"{file} holds one array with no column {wanted!r}; leave out --column")
    raise ValueError(f"{file} has no column {wanted!r}; --column takes {_listing(traces)}")


def _guess(file: Path, columns: list[Column]) -> Column:
    numeric = [column for column in columns if column.is_numeric]
    if len(columns) == 1 and not columns[0].runs_one_way:
        return columns[0]
    likely = [column for column in numeric if not _is_axis(column)]
    for is_unlikely in (_is_phase, _has_other_unit, _is_constant):
        if len(likely) > 1:
            likely = [column for column in likely if not is_unlikely(column)] or likely
    if len(likely) > 1:
        likely = _plain_one(file, likely) or likely
    if len(likely) > 1:
        raise ValueError(
            f"{file} has several columns of numbers ({_listing(likely)}); choose one with --column"
            + (", or I and Q with --column 1,2" if _listing(likely) == "'1', '2'" else "")
        )
    # The column of levels may be empty or unreadable, which must not leave another in its place.
    text = [column for column in columns if not column.is_numeric]
    lost = [column for column in text if _names_a_level(column) and not _are_words(column.labels)]
    causes = [_why_unread(column) for column in (lost or text)[:3]]
    if likely and (not lost or _names_a_level(likely[0])):
        if lost:
            warnings.warn(f"{file}: read {likely[0].name!r}; {causes[0]}", stacklevel=2)
        return likely[0]
    if not likely:
        causes.append(f"{_listing(numeric)} runs one way or is named as an axis")
    raise ValueError(
        f"{file} has no column of levels: {', and '.join(causes)}; "
        f"to fit a column all the same, give --column {(likely or numeric)[0].name or 1}"
    )


def _why_unread(column: Column) -> str:
    state = f"holds text such as {column.labels[0][:40]!r}" if column.labels else "is empty"
    return f"{column.name!r} {state}"


def _plain_one(file: Path, columns: list[Column]) -> list[Column]:
    """Prefer a lone variable to the cells of cell arrays, and numbers to cells such as "3.7 V"."""
    levels = [column for column in columns if _names_a_level(column)]
    plain = [column for column in columns if not (column.unit or "{" in column.name)]
    if not plain and len(levels) == 1 and levels[0].unit:
        plain = levels
    if len(plain) != 1 or (levels and plain[0] not in levels):
        return []
    others = _listing([column for column in columns if column not in plain])
    warnings.warn(f"{file}: read {plain[0].name!r}; --column takes {others} too", stacklevel=2)
    return plain


def _is_axis(column: Column) -> bool:
    """Tell whether the column is a time, place, frequency or count rather than a measurement."""
    return bool(_AXIS_NAME.fullmatch(_fold(column.name))) or column.runs_one_way


def _is_phase(column: Column) -> bool:
    return bool(_PHASE_NAME.search(_fold(column.name)))


def _has_other_unit(column: Column) -> bool:
    units = [column.unit, *re.findall(r"[(\[](.*?)[)\]]", column.name)]
    return any(
        is_unit(unit) and not re.match("(?i)lin", unit) and not level_unit(f"({unit})")
        for unit in units
    )


def _is_constant(column: Column) -> bool:
    return bool((column.values == column.values.flat[0]).all())


def _names_a_level(column: Column) -> bool:
    """Volts say little: they are as often a battery's."""
    name, unit = _fold(column.name), level_unit(column.unit or column.name)
    is_level = (unit and unit.kind != "amplitude") or _LEVEL_NAME.search(name)
    return bool(is_level) and "unit" not in name


def _are_words(labels: list[str]) -> bool:
    return bool(labels) and all(label[0].isalpha() for label in labels)


def _groups(column: Column, size: int) -> int:
    """Return how many antennas, carriers or the like the column tells apart; 0 if it does not."""
    count = 0
    if column.is_numeric and re.match(r"(id|no|freq|frequency)\b", _fold(column.name)):
        count = np.unique(column.values[:: 1 + size // 10007]).size
    elif _are_words(column.labels) and not all(map(is_unit, column.labels)):
        count = len(column.labels)
    return count if 1 < count <= _MAX_GROUPS else 0
