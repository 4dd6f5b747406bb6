"""A table of text cells that knows where each came from, and turns columns into numbers."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .blocks import Block, Cells
from .numbers import complex_reading, is_blank, is_missing, is_number, readings, split_unit

EVIDENCE_ROWS = 1000
_EVIDENCE_COLUMNS = 100
_SAMPLED_BLOCKS = 3
_SAMPLED_CELLS = 200


class TableFile(NamedTuple):
    """A file, and what its reader knows beforehand.

    `is_header` recognizes the header row; otherwise it is the row above the first numbers.
    `decimal` is "." or "," if known, and `decimal_advice` ends the message if it is unclear.
    """

    name: str
    is_header: Callable[[Sequence[str]], bool] | None = None
    decimal: str | None = None
    decimal_advice: str = "write it without a thousands separator, and with a decimal point"


class Numbers(NamedTuple):
    """A column's values, NaN where a cell has none, and the rows that are not bare numbers."""

    values: np.ndarray
    units: dict[str, list[int]]
    blank: list[int]
    unreadable: list[int]


@dataclass(frozen=True)
class Table:
    """Rows of equal length under a header, whose names are empty if the file gives none."""

    file: TableFile
    header: list[str]
    blocks: list[Block]
    separator: str = ""
    # The text above the rows.
    notes: str = ""
    # What a block's `lines` count.
    place: str = "line"

    def __len__(self) -> int:
        return sum(len(block.lines) for block in self.blocks)

    def label(self, column: int) -> str:
        """Return the column's name, or its number from 1 if it has none."""
        return self.header[column] or str(column + 1)

    def locate(self, row: int, column: int | None = None) -> str:
        """Return the file and line, and the column and text of a cell, to begin a message with."""
        for block in self.blocks:
            if row < len(block.lines):
                break
            row -= len(block.lines)
        place = f"{self.file.name}, {self.place} {block.lines[row]}"
        if column is None:
            return place
        return f"{place}, column {self.label(column)!r}: {block.cells(column)[row].strip()[:60]!r}"

    def cells(self, column: int) -> list[str]:
        """Return the column as text."""
        return [cell.strip() for block in self.blocks for cell in block.cells(column)]

    def sample(self, column: int) -> list[str]:
        """Return some of the column's different cells, and none only if all are gaps."""
        written = [block for block in self.blocks if column not in block.numbers]
        for blocks in (written[:: 1 + len(written) // _SAMPLED_BLOCKS] + written[-1:], self.blocks):
            cells = list(dict.fromkeys(itertools.chain(*(each.cells(column) for each in blocks))))
            spread = cells[:: 1 + len(cells) // _SAMPLED_CELLS]
            if found := [cell.strip() for cell in spread if not is_missing(cell)]:
                break
        return found

    def holds_numbers(self, column: int) -> bool:
        """Tell whether the column is one of numbers, with or without units, rather than text."""
        sample = self.sample(column)
        return 4 * sum(is_number(split_unit(cell)[0]) for cell in sample) >= len(sample) > 0

    def plain_numbers(self, column: int) -> np.ndarray | None:
        """Return the column if each of its cells is a finite real number."""
        if self.holds_numbers(column):
            with contextlib.suppress(ValueError):  # the decimal mark is unclear
                values = self.numbers(column).values
                return values if np.isrealobj(values) and np.isfinite(values).all() else None
        return None

    def numbers_the_rows(self, column: int) -> bool:
        """Tell whether the column counts the rows, from 0 or from 1."""
        values = self.plain_numbers(column)
        return values is not None and values[0] in (0, 1) and bool((np.diff(values) == 1).all())

    def without(self, rows: Sequence[int]) -> "Table":
        """Return the table without these rows. The others keep their line numbers."""
        keep = np.ones(len(self), bool)
        keep[list(rows)] = False
        blocks: list[Block] = []
        ends = np.cumsum([len(block.lines) for block in self.blocks])
        for block, kept in zip(self.blocks, np.split(keep, ends[:-1]), strict=True):
            if kept.all():
                blocks.append(block)
            elif kept.any():
                texts = map(block.cells, range(len(self.header)))
                cells = [list(itertools.compress(each, kept)) for each in texts]
                blocks.append(Cells(list(itertools.compress(block.lines, kept)), cells))
        return replace(self, blocks=blocks)

    def numbers(self, column: int) -> Numbers:
        """Return the column as real or complex numbers."""
        texts = [() if column in block.numbers else block.cells(column) for block in self.blocks]
        mark = self.file.decimal or self._decimal_mark(texts)
        found = Numbers(np.empty(0), {}, [], [])
        parts, start = [], 0
        for block, cells in zip(self.blocks, texts, strict=True):
            if column in block.numbers:
                parts.append(block.numbers[column])
            else:
                parts.append(self._read(cells, start, column, mark, found))
            start += len(block.lines)
        return found._replace(values=np.concatenate(parts))

    def _read(
        self, cells: Sequence[str], start: int, column: int, mark: str | None, found: Numbers
    ) -> np.ndarray:
        foreign = "." if mark == "," else ","
        values: list[float | complex] = []
        for row, cell in enumerate(cells, start):
            # float() is many times quicker than the full rules, and agrees on plain cells.
            if cell and foreign not in cell and "_" not in cell and mark:
                try:
                    values.append(float(cell.replace(",", ".")))
                    continue
                except ValueError:
                    pass
            if not cell or is_blank(cell):
                found.blank.append(row)
                values.append(math.nan)
                continue
            number, unit = split_unit(cell)
            value = self._number(number, mark, row, column)
            if value is None and not is_missing(cell):
                found.unreadable.append(row)
            elif unit:
                found.units.setdefault(unit, []).append(row)
            values.append(math.nan if value is None else value)
        return np.array(values)

    def _number(self, text: str, mark: str | None, row: int, column: int) -> complex | None:
        values = readings(text)
        if not values:
            return complex_reading(text)
        if mark in values:
            return values[mark]
        if len(set(values.values())) > 1:
            low, high = sorted(values.values(), key=abs)
            raise ValueError(
                f"{self.locate(row, column)} could be {low:g} or {high:g}; "
                f"{self.file.decimal_advice}"
            )
        return next(iter(values.values()))

    def _decimal_mark(self, texts: list[Sequence[str]]) -> str | None:
        """Return the mark that the column shows, or else the table; None if that is unclear."""
        shown = _marks_shown(texts[0][:EVIDENCE_ROWS]) or self.marks_shown
        if shown:
            return next(iter(shown)) if len(shown) == 1 else None
        if not any("," in cell for cells in texts for cell in cells):
            return "."
        # Spreadsheets separate with semicolons where the comma is the decimal mark.
        return "," if self.separator == ";" else None

    @cached_property
    def marks_shown(self) -> set[str]:
        """The decimal marks in the table's first rows."""
        columns = range(min(len(self.header), _EVIDENCE_COLUMNS))
        return _marks_shown(
            cell for column in columns for cell in self.blocks[0].cells(column)[:EVIDENCE_ROWS]
        )


def _marks_shown(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks of cells that can be read in one way only (1,5 but not 1,500)."""
    marks: set[str] = set()
    for cell in cells:
        if any(mark in cell and mark not in marks for mark in ".,") or not cell.isascii():
            values = readings(split_unit(cell)[0])
            marks.update(values if len(values) == 1 else ())
    return marks
