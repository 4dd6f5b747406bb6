"""Which column of a path table gives which field."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..._judge import ParameterError, warn
from ..tables import Table, is_blank, is_missing, split_unit
from .names import (
    MAIN,
    FieldColumn,
    complex_pair,
    joined,
    key,
    meaning,
    names_paths,
)
from .renaming import renamed, way_out

_LABEL = re.compile(r"(#|no|nr|number|index|id|name|label|comment|note|remark|description)s?")


@dataclass
class Layout:
    """What each column of a table is taken for."""

    table: Table
    # By position: the user's name for a column, or else its own. One that is left out has none.
    names: dict[int, str]
    # The positions that the user named.
    stated: set[int]
    columns: dict[str, FieldColumn] = field(default_factory=dict)
    # By position: the columns whose names mean nothing, and those that give no field after all.
    unknown: list[int] = field(default_factory=list)
    unused: dict[int, tuple[FieldColumn, str]] = field(default_factory=dict)

    @property
    def path_position(self) -> int | None:
        """The column that says which path a row belongs to."""
        named = [position for position, name in self.names.items() if names_paths(name)]
        return min(named, key=lambda position: position not in self.stated, default=None)

    def use(self, position: int, name: str) -> None:
        """Read a column as if it had this name."""
        column = _field_column(self.table, position, name)
        assert column is not None
        self.columns[column.quantity.field] = column
        self.unused.pop(position, None)
        self.unknown = [each for each in self.unknown if each != position]

    def drop(self, name: str, reason: str) -> None:
        """Do without a field, if the table gives it."""
        if column := self.columns.pop(name, None):
            self.unused[column.position] = column, reason

    def warn_of_ignored(self) -> None:
        """Name every column that is not read, with one warning for each reason."""
        reasons = dict.fromkeys(self.unknown, "for which a path has no field")
        reasons |= {position: reason for position, (_, reason) in self.unused.items()}
        groups: dict[str, list[int]] = {}
        for position in sorted(reasons):
            if self.table.sample(position):
                groups.setdefault(reasons[position], []).append(position)
        for reason, positions in groups.items():
            labels = [repr(self.table.label(position)) for position in positions]
            warn(
                f"{self.table.file.name}: ignored column{'s' * (len(labels) > 1)} "
                f"{', '.join(labels[:20])}, {reason}; {way_out(self.table, positions[0])}"
            )


def header_test(renames: dict[str, str]) -> Callable[[Sequence[str]], bool]:
    """Return what tells the header from other rows: it names a delay."""
    new_names = {joined(old): new for old, new in renames.items() if new and not old.isdecimal()}

    def names_a_delay(row: Sequence[str]) -> bool:
        names = (new_names.get(joined(cell), cell) for cell in row[:1000] if not cell[:1].isdigit())
        return any(found and found[0].field == "delay" for found in map(meaning, names))

    return names_a_delay


def find_layout(table: Table, renames: dict[str, str]) -> Layout:
    """Match the columns to fields by their names."""
    stated = renamed(table, renames)
    names = dict(enumerate(table.header)) | stated
    names = {position: name for position, name in names.items() if stated.get(position) != ""}
    unknown = {position: name for position, name in names.items() if not meaning(name)}
    pair = complex_pair(unknown)
    layout = Layout(table, names | pair, set(stated))
    known = []
    for position, name in layout.names.items():
        if column := _field_column(table, position, name):
            known.append(column)
        elif not _is_label(table, position, name):
            layout.unknown.append(position)

    def rank(column: FieldColumn) -> int:
        return 0 if column.position in stated else 1 if column.quantity in MAIN else 2

    for column in sorted(known, key=rank):
        name = column.quantity.field
        if (first := layout.columns.setdefault(name, column)) is column:
            continue
        labels = table.label(first.position), table.label(column.position)
        if rank(first) == rank(column) and (rank(column) < 2 or name == "delay"):
            raise ParameterError(
                f"{table.file.name}: columns {labels[0]!r} and {labels[1]!r} both give {name}; "
                f"keep one, or give `columns`='{labels[1]}=' to leave the second out"
            )
        layout.unused[column.position] = column, f"as {labels[0]!r} gives {name}"
    return layout


def _field_column(table: Table, position: int, name: str) -> FieldColumn | None:
    """Go by the name, or else by the name with the unit in the cells."""
    found = meaning(name)
    if not found and key(name):
        units = {split_unit(cell)[1] for cell in table.sample(position)} - {""}
        found = next(filter(None, (meaning(f"{name} {unit}") for unit in sorted(units))), None)
    return FieldColumn(position, name, *found) if found else None


def _is_label(table: Table, position: int, name: str) -> bool:
    if joined(name) and not re.fullmatch(r"unnamed\d+", joined(name)):
        return bool(_LABEL.fullmatch(key(name)) or names_paths(name))
    # An unnamed first column of whole numbers labels the rows. Other numbers have lost their name.
    is_whole = all(cell.removesuffix(".0").isdecimal() for cell in table.sample(position))
    return ((position == 0 or bool(name)) and is_whole) or not table.holds_numbers(position)


def drop_padding(layout: Layout) -> None:
    """Leave out the rows that fill an array up with NaN: they have no delay and no power."""
    table, columns = layout.table, layout.columns
    delay = columns["delay"].position
    if not np.isnan(table.numbers(delay).values).any():
        return
    others = [columns["power_db"].position] if "power_db" in columns else range(len(table.header))
    rows = [
        row
        for row, cells in enumerate(zip(*map(table.cells, (delay, *others)), strict=True))
        if not is_blank(cells[0]) and all(map(is_missing, cells))
    ]
    if 0 < len(rows) < len(table):
        more = f", and {len(rows) - 1} more like it" if rows[1:] else ""
        warn(f"{table.locate(rows[0])}: left out a row with no delay and no power{more}")
        layout.table = table.without(rows)
