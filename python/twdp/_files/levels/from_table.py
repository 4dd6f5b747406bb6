"""Levels in tables."""

import warnings
from dataclasses import dataclass, field

import numpy as np

from ..tables import Table, TableFile, is_unit, read_tables, split_unit
from .column import Column, Request
from .units import level_unit

# Dropping more unreadable cells than this share could bias the fit.
_MAX_UNREADABLE = 0.05


def table_columns(request: Request) -> list[Column]:
    advice = "give --decimal comma or --decimal point"
    columns = []
    for table in read_tables(TableFile(str(request.file), None, request.decimal, advice)):
        samples = [table.sample(index) for index in range(len(table.header))]
        of_units = [i for i, sample in enumerate(samples) if sample and all(map(_is_unit, sample))]
        named = [i for i in of_units if "unit" in table.header[i].lower()]
        for index, sample in enumerate(samples):
            unit_column = index + 1 if index + 1 in of_units else next(iter(named), None)
            columns.append(_column(table, index, sample, unit_column))
    return columns


def _is_unit(cell: str) -> bool:
    return is_unit(cell) and level_unit(cell) is not None


def _column(table: Table, index: int, sample: list[str], unit_column: int | None) -> Column:
    if not table.holds_numbers(index):
        cells = _Cells(table, index)
        return Column(table.label(index), cells.read, cells.check, is_numeric=False, labels=sample)
    units = [split_unit(cell)[1] for cell in sample]
    cells = _Cells(table, index, max(sorted(set(units)), key=units.count))
    if not cells.unit and unit_column is not None:
        cells = _Cells(table, index, table.sample(unit_column)[0], unit_column)
    return Column(table.label(index), cells.read, cells.check, cells.unit, table.notes)


@dataclass
class _Cells:
    """One column, whose commonest `unit` stands in its cells or in `unit_column`, if anywhere."""

    table: Table
    position: int
    unit: str = ""
    unit_column: int | None = None
    unreadable: list[int] = field(default_factory=list)

    def read(self) -> np.ndarray:
        values, rows_of, _, self.unreadable = self.table.numbers(self.position)
        if self.unit_column is not None:
            for row, cell in enumerate(self.table.cells(self.unit_column)):
                rows_of.setdefault(cell or self.unit, []).append(row)
        elif self.unit:
            is_bare = ~np.isnan(values)
            for rows in rows_of.values():
                is_bare[rows] = False
            rows_of[""] = np.flatnonzero(is_bare).tolist()
        name = self.table.header[self.position]
        for unit, rows in rows_of.items():
            scale = _scale(unit or name, self.unit or name)
            if np.isnan(scale):
                self.unreadable += [row for row in rows if not np.isnan(values[row])]
            values[rows] *= scale
        return values

    def check(self) -> None:
        if not self.unreadable:
            return
        count, size = len(self.unreadable), len(self.table)
        fault = f"{self.table.locate(min(self.unreadable), self.position)} is not a number"
        fault += self.unit and f" in {self.unit}"
        if count > max(1, _MAX_UNREADABLE * size):
            raise ValueError(f"{fault}, nor are {count - 1} more of the {size} cells")
        warnings.warn(fault, stacklevel=2)


def _scale(unit: str, common: str) -> float:
    """Return the factor from a cell's unit to the column's, or NaN if there is none."""
    own, wanted = level_unit(unit), level_unit(common)
    if own and wanted and own.base == wanted.base:
        return own.scale / wanted.scale
    return 1.0 if unit.lower() == common.lower() else np.nan
