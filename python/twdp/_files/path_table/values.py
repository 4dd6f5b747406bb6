"""From a path table's cells to numbers in Path's units."""

import math
import re
from collections.abc import Callable

import numpy as np

from ..._description.path import Path
from ..._judge import warn
from ..tables import Table
from .names import (
    ABSOLUTE_UNITS,
    COEFFICIENT,
    MAGNITUDE,
    PATH_FIELDS,
    REAL,
    TIME_UNITS,
    FieldColumn,
    key,
)

# Each field's value in each row, NaN where its cell is empty.
Values = dict[str, np.ndarray]

_AMPLITUDES = (MAGNITUDE, COEFFICIENT, REAL)
_FLAGS = ("valid", "static_matrix")
_NOT_NUMBERS = ("delay_unit", "spectrum", "snapshot", "power_db", "imag", *_FLAGS)
# As in "Delays in ns", but not "spread 30 ns" or another column's "time (ms)".
_PREFIXED_SECONDS = re.compile(
    r"(?i:\bin|\bunits?[:=,;]?) ?([pnuµμm]s(?:ec)?|(?:pico|nano|micro|milli)seconds)\b"
)
_TRUTH = {"true": 1.0, "yes": 1.0, "1": 1.0, "false": 0.0, "no": 0.0, "0": 0.0, "": math.nan}


def read_values(table: Table, columns: dict[str, FieldColumn], is_tracks: bool) -> Values:
    """Return the fields, with `present` telling the rows that have a path from those without."""
    values = {
        field: _converted(table, column, columns.get("delay_unit") if field == "delay" else None)
        for field, column in columns.items()
        if field not in _NOT_NUMBERS
    }
    values |= {field: _flags(table, columns[field]) for field in _FLAGS if field in columns}
    present = values.pop("valid", np.ones(len(table))) != 0
    if len(table.header) == 1 and "delay" in values:
        present = ~np.isnan(values["delay"])
    if power := columns.get("power_db"):
        values |= power_and_phase(table, power, columns.get("imag"))
        if is_tracks or power.quantity in _AMPLITUDES:
            present &= values["power_db"] != -np.inf
        if power.unit in ABSOLUTE_UNITS:
            values["power_db"] = _relative(table, power, values["power_db"], present, is_tracks)
    if not present.any():
        raise ValueError(f"{table.file.name} has no path with any power")
    required = "time" if is_tracks else "delay"
    is_needed = present | is_tracks
    refuse_first(
        table, columns[required], is_needed & np.isnan(values[required]), "is not a real number"
    )
    for field, column in columns.items():
        if field in values and field not in _FLAGS:
            _check_range(table, column, np.where(present, values[field], np.nan))
    return values | {"present": present}


def refuse_first(table: Table, column: FieldColumn, is_wrong: np.ndarray, fault: str) -> None:
    """Raise an error that names the first wrong cell, if there is one."""
    if is_wrong.any():
        raise ValueError(f"{table.locate(int(is_wrong.argmax()), column.position)} {fault}")


def _numbers(table: Table, column: FieldColumn) -> tuple[np.ndarray, dict[str, list[int]]]:
    numbers, units, blank, _ = table.numbers(column.position)
    is_wrong = np.isnan(numbers)
    is_wrong[blank] = False
    if column.quantity not in _AMPLITUDES or column.unit == "db":
        is_wrong |= numbers.imag != 0
        numbers = numbers.real
    refuse_first(table, column, is_wrong, "is not a real number")
    return numbers, units


def _converted(
    table: Table, column: FieldColumn, unit_column: FieldColumn | None = None
) -> np.ndarray:
    numbers, rows_of = _numbers(table, column)
    if unit_column:
        cells = table.cells(unit_column.position)
        keys = {cell: key(cell) for cell in set(cells)}
        for row, cell in enumerate(cells):
            place = row, unit_column.position
            if keys[cell] not in TIME_UNITS or not (keys[cell] or column.unit):
                raise ValueError(f"{table.locate(*place)} is not one of s, ms, us, ns and ps")
            if keys[cell]:
                rows_of.setdefault(cell, []).append(row)
    units = column.quantity.units
    converted, is_bare = np.full(numbers.size, np.nan), ~np.isnan(numbers)
    for unit, rows in rows_of.items():
        convert = units.get(key(unit))
        is_other = key(unit) != column.unit and (
            convert is not units[column.unit] or key(unit) in ABSOLUTE_UNITS
        )
        if convert is None or (column.unit and is_other):
            place = rows[0], (unit_column or column).position
            fault = f"contradicts the column's {column.unit}" if convert else "has a wrong unit"
            raise ValueError(f"{table.locate(*place)} {fault}")
        converted[rows], is_bare[rows] = _apply(table, column, convert, numbers, rows), False
    if rows_of and not column.unit:
        refuse_first(
            table, column, is_bare & (numbers != 0), "lacks the unit that other cells have"
        )
    bare = np.flatnonzero(is_bare)
    converted[bare] = _apply(table, column, units[column.unit], numbers, bare)
    if units is TIME_UNITS and not column.unit and not rows_of:
        for stated in _PREFIXED_SECONDS.findall(table.notes)[:1]:
            warn(
                f"{table.file.name} mentions {stated}, but {table.label(column.position)!r} is "
                "read as seconds; put the unit in the column's name"
            )
    if "rad" in units and not column.unit and (large := is_bare & (abs(numbers) > 2 * np.pi)).any():
        warn(
            f"{table.locate(int(large.argmax()), column.position)} is read as radians; "
            f"for degrees, name the column {column.quantity.field}_deg"
        )
    return converted


def _apply(
    table: Table,
    column: FieldColumn,
    convert: Callable[[np.ndarray], object],
    numbers: np.ndarray,
    rows: np.ndarray | list[int],
) -> object:
    """Convert these rows. The least and the greatest go first, alone, to place a fault."""
    chosen = numbers[rows]
    if not chosen.size:
        return chosen
    for extreme in (chosen.argmin(), chosen.argmax()):
        try:
            convert(chosen[[extreme]])
        except ValueError as error:
            place = table.locate(rows[extreme], column.position)
            raise ValueError(f"{place} is out of range: {error}") from None
    return convert(chosen)


def _check_range(table: Table, column: FieldColumn, values: np.ndarray) -> None:
    field = column.quantity.field
    if field in PATH_FIELDS:
        rows = np.flatnonzero(~np.isnan(values))
        _apply(table, column, lambda each: Path(**{"delay": 0.0, field: each[0]}), values, rows)
        return
    refuse_first(table, column, np.isinf(values), "is not finite")
    if field in ("angular_spread", "period"):
        refuse_first(table, column, values <= 0, "is not above 0")
    elif field == "spread":
        refuse_first(table, column, values < 0, "is negative")


def holds_flags(table: Table, column: FieldColumn) -> bool:
    """Tell whether most of a column's different cells say true or false."""
    cells = table.sample(column.position)
    return 2 * sum(_truth(cell) >= 0 for cell in cells) > len(cells)


def _truth(cell: str) -> float:
    return _TRUTH.get(cell.lower().removesuffix(".0"), -1)


def _flags(table: Table, column: FieldColumn) -> np.ndarray:
    flags = np.array([_truth(cell) for cell in table.cells(column.position)])
    refuse_first(table, column, flags < 0, "is neither true nor false")
    return flags


def power_and_phase(table: Table, power: FieldColumn, imag: FieldColumn | None) -> Values:
    """Return the power, and the phase too if the cells are complex gains."""
    if power.quantity not in _AMPLITUDES:
        return {"power_db": _converted(table, power)}
    gains = _numbers(table, power)[0]
    if power.quantity is MAGNITUDE and not np.iscomplexobj(gains):
        return {"power_db": _converted(table, power)}
    if imag:
        imaginary = _converted(table, imag)
        refuse_first(table, power, np.isnan(gains) & ~np.isnan(imaginary), "is not a real number")
        gains = gains + 1j * np.nan_to_num(imaginary)
    with np.errstate(divide="ignore"):
        return {"power_db": 20 * np.log10(np.abs(gains)), "phase": np.angle(gains)}


def _relative(
    table: Table, column: FieldColumn, levels: np.ndarray, present: np.ndarray, is_tracks: bool
) -> np.ndarray:
    """Return levels in dBm or watts as decibels below the strongest."""
    refuse_first(table, column, np.isnan(levels) & (not is_tracks), "gives no level")
    counted = levels[present & np.isfinite(levels)]
    return levels - (counted.max() if counted.size else 0)
