"""Dates and times of day in a table."""

import itertools
import re
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from .blocks import Cells
from .table import Table

_ISO_DATE = re.compile(r"\d{4}[-/]\d\d[-/]\d\d")
_DATE = re.compile(r"\d+[-/. ]\w+[-/. ]\d+")
_STAMP = re.compile(
    rf"(?:({_DATE.pattern})[T ])?(\d\d?:\d\d:\d\d)([.,]\d+)? ?(?:Z|UTC|([-+]\d\d):?(\d\d))?"
)
_HOUR, _DAY = 3600, 86400


class _Stamp(NamedTuple):
    """`seconds` count from 1970 if the date is ISO 8601's, and else from midnight."""

    date: str
    seconds: int
    fraction: float


def with_seconds(table: Table) -> Table | None:
    """Return the table with its clock times as seconds from the first, or None if it has none."""
    width = len(table.header)
    firsts = [table.blocks[0].cells(column)[0].strip() for column in range(width)]
    clock = next((column for column in range(width) if _STAMP.fullmatch(firsts[column])), None)
    if clock is None:
        return None
    columns = [table.cells(column) for column in range(width)]
    # The date may have a column of its own.
    start = clock - bool(clock and _DATE.fullmatch(firsts[clock - 1]))
    stamps = [_parse(" ".join(parts)) for parts in zip(*columns[start : clock + 1], strict=True)]
    wholes = [0]
    for row, pair in enumerate(itertools.pairwise(stamps), 1):
        if (step := _step(*pair)) is None:
            raise ValueError(
                f"{table.locate(row, clock)} is not a time that follows from the one before it; "
                "write times as in 2025-10-19T08:00:00"
            )
        wholes.append(wholes[-1] + step)
    fractions = [stamp.fraction if stamp else 0 for stamp in stamps]
    mark = "," if table.marks_shown == {","} else "."
    columns[start : clock + 1] = [
        [
            f"{whole + fraction - fractions[0]:.9f}".replace(".", mark)
            for whole, fraction in zip(wholes, fractions, strict=True)
        ]
    ]
    header = [*table.header[:start], "time", *table.header[clock + 1 :]]
    lines = [line for block in table.blocks for line in block.lines]
    return replace(table, header=header, blocks=[Cells(lines, columns)])


def _parse(text: str) -> _Stamp | None:
    if not (match := _STAMP.fullmatch(text)):
        return None
    date, clock, fraction, hours, minutes = match.groups("")
    day = date.replace("/", "-") if _ISO_DATE.fullmatch(date) else "1970-01-01"
    zone = f"{hours}:{minutes}" if hours else "+00:00"
    try:
        seconds = int(datetime.fromisoformat(f"{day}T{clock.zfill(8)}{zone}").timestamp())
    except ValueError:
        return None
    return _Stamp(date, seconds, float(fraction.replace(",", ".") or 0))


def _step(before: _Stamp | None, after: _Stamp | None) -> int | None:
    """Return the whole seconds between two rows, or None if they are unclear."""
    if before is None or after is None:
        return None
    step = after.seconds - before.seconds
    if _ISO_DATE.fullmatch(before.date) and _ISO_DATE.fullmatch(after.date):
        return step
    # Nothing tells the day from the month in other dates, so they may change only at midnight.
    if step < _HOUR - _DAY:
        return step + _DAY
    return step if before.date == after.date else None
