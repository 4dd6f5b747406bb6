"""Dates and times of day in a table, as ISO 8601 writes them."""

import re
from dataclasses import replace
from datetime import datetime

from .blocks import Cells
from .table import Table

_DATE = r"\d{4}[-/]\d\d[-/]\d\d"
_CLOCK = r"(\d\d?:\d\d:\d\d)([.,]\d+)? ?(?:Z|UTC|([-+]\d\d):?(\d\d))?"
_STAMP = re.compile(rf"(?:({_DATE})[T ])?{_CLOCK}", re.IGNORECASE)
_DAY = 86400


def with_seconds(table: Table) -> Table:
    """Return the table with its column of clock times, if it has one, as seconds from the first."""
    width = len(table.header)
    firsts = [table.blocks[0].cells(column)[0].strip() for column in range(width)]
    clock = next((column for column in range(width) if _STAMP.fullmatch(firsts[column])), None)
    if clock is None:
        return table
    columns = [table.cells(column) for column in range(width)]
    # A space between date and time may have split them into two columns.
    start = clock - bool(clock and re.fullmatch(_DATE, firsts[clock - 1]))
    seconds: list[float] = []
    origin = days = 0
    for row, parts in enumerate(zip(*columns[start : clock + 1], strict=True)):
        try:
            whole, fraction, is_dated = _parse(" ".join(parts))
        except ValueError:
            raise ValueError(f"{table.locate(row, clock)} is not a time like the first") from None
        origin = origin if row else whole
        if row and not is_dated and whole - origin + days * _DAY < seconds[-1] - _DAY / 2:
            days += 1  # past midnight
        seconds.append(whole - origin + days * _DAY + fraction)
    columns[start : clock + 1] = [[f"{each - seconds[0]:.9f}" for each in seconds]]
    header = [*table.header[:start], "time", *table.header[clock + 1 :]]
    if table.marks_shown == {","} or (not table.marks_shown and table.separator == ";"):
        columns[start] = [cell.replace(".", ",") for cell in columns[start]]
    lines = [line for block in table.blocks for line in block.lines]
    return replace(table, header=header, blocks=[Cells(lines, columns)])


def _parse(text: str) -> tuple[int, float, bool]:
    """Return the whole seconds since 1970, the fraction, and whether the text has a date."""
    match = _STAMP.fullmatch(text)
    if not match:
        raise ValueError
    date, clock, fraction, hours, minutes = match.groups()
    zone = f"{hours}:{minutes}" if hours else "+00:00"
    stamp = f"{(date or '1970-01-01').replace('/', '-')}T{clock.zfill(8)}{zone}"
    whole = int(datetime.fromisoformat(stamp).timestamp())
    return whole, float((fraction or "0").replace(",", ".")), bool(date)
