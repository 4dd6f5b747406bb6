"""Runs of a table's rows: split into cells by the csv module, or parsed by NumPy if plain."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .separator import SPACES, split_rows

_SWAP_MARKS = str.maketrans(",.", ".,")


@dataclass
class Cells:
    """Rows as text, column by column."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    numbers: dict[int, np.ndarray] = field(default_factory=dict)

    def cells(self, column: int) -> Sequence[str]:
        return self.columns[column]


@dataclass
class Parsed:
    """Rows, one a line, whose plain columns are numbers already. Their text is split on demand."""

    lines: Sequence[int]
    text: str
    separator: str
    numbers: dict[int, np.ndarray]
    empty: set[int]

    def cells(self, column: int) -> Sequence[str]:
        if column in self.empty:
            return [""] * len(self.lines)
        return [row[column] for _, row in split_rows(self.text, self.separator)]


Block = Cells | Parsed


def parse_plain(
    text: str, line: int, separator: str, mark: str, plain: list[bool]
) -> Parsed | None:
    """Parse whole lines at once, or return None if any of them needs a closer look."""
    rows = (text if mark == "." else text.translate(_SWAP_MARKS)).split("\n")[:-1]
    if text.isspace():
        return None
    width = len(plain)
    if rows[0].count(separator) == width and separator != SPACES:  # it also ends each row
        plain = [*plain, False]
    quoting: dict[str, Any] = {"quotechar": '"'} if '"' in text else {}
    try:
        records = np.loadtxt(
            rows,
            [(str(column), float if is_plain else "U1") for column, is_plain in enumerate(plain)],
            comments=None,
            delimiter=None if separator == SPACES else separator,
            ndmin=1,
            **quoting,
        )
    except (ValueError, TypeError):  # NumPy knows quotes since 1.23
        return None
    if len(records) != len(rows):
        return None
    numbers = {column: records[str(column)] for column, is_plain in enumerate(plain) if is_plain}
    others = set(range(len(plain))) - numbers.keys()
    empty = {column for column in others if (records[str(column)] == "").all()}
    if len(plain) > width and width not in empty:
        return None
    return Parsed(range(line, line + len(rows)), text, separator, numbers, empty)
