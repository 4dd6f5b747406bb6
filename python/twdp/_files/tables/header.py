"""Telling titles, the header and a row of units from the data below them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from .numbers import is_blank, is_missing, is_number, is_unit, split_unit
from .separator import SPACES, Row

_TYPICAL_ROWS = 50
_PROBE_ROWS = 400
_NUMERIC = {"number", "quantity"}


def find_header(
    rows: list[Row], heading: str, separator: str, is_header: Callable[[Row], bool] | None
) -> tuple[Row, int]:
    """Return the column names, if there are any, and the index of the first row of data."""
    probe = rows[:_PROBE_ROWS]
    tidy = join_bracketed if separator == SPACES else tuple
    known = [index for index, row in enumerate(probe) if is_header and is_header(tidy(row))]
    for index in known:
        names, below = tidy(probe[index]), probe[index + 1] if probe[index + 1 :] else ()
        if below and _is_units_row(below):
            return _with_units(names, below), index + 2
        # A title such as "Path delays" passes for the header too, but has no number below it.
        pairs = zip(names, below, strict=False)
        under = [_kind(cell) for name, cell in pairs if is_header and is_header((name,))]
        if index == known[-1] or _NUMERIC & {*under}:
            return _fitted(names, len(below), probe[index + 1 :], separator), index + 1

    start = _first_data_row(probe)
    if start == len(probe):
        return (), len(rows)
    above = [row for row in probe[:start] if row]
    # Campbell's loggers write a row each for themselves, names, units and processing.
    for index in reversed(range(len(above) - 2)):
        if "TOA5" in map(str.strip, above[index]):
            above = [_with_units(above[index + 1], above[index + 2])]
            break
    if len(above) > 1 and _is_units_row(above[-1]):
        above[-2:] = [_with_units(tidy(above[-2]), above[-1])]
    if heading:
        above.insert(0, tuple(heading.replace('"', "").split(separator.strip(SPACES) or None)))
    if not above:
        return (), start
    filled = max((i + 1 for i, cell in enumerate(probe[start]) if cell.strip()), default=1)
    names = _fitted(tidy(above[-1]), filled, probe[start:], separator)
    fits = len(names) == filled or (len(names) > filled and separator != SPACES)
    return names if fits else (), start


def _first_data_row(rows: Sequence[Row]) -> int:
    """Return the index of the first row that is built like the last rows; len(rows) if none."""
    numeric = [kinds for kinds in map(_kinds, rows[-_TYPICAL_ROWS:]) if _NUMERIC & {*kinds}]
    if not numeric:
        return len(rows)
    typical = Counter(reversed(numeric)).most_common(1)[0][0]
    if _has_numbered_header(rows):
        return 1
    # A note such as "Carrier,2.4e9" resembles data too, but the header parts it from the rest.
    start = next(
        index
        for index, row in enumerate(rows)
        if _kinds(row) == typical or (_is_like(row, typical) and _kind(row[0]) == "number")
    )
    while start and (
        _is_like(rows[start - 1], typical) or _is_damaged(rows[start - 1], typical, start == 1)
    ):
        start -= 1
    return start


def _is_like(row: Row, typical: tuple[str, ...]) -> bool:
    pairs = list(zip(_kinds(row), typical, strict=False))
    matches = [kind == usual for kind, usual in pairs]
    if not any(kind == usual and kind in _NUMERIC for kind, usual in pairs):
        return False
    return (matches[0] and len(row) >= len(typical)) or sum(matches) > len(typical) / 2


def _is_damaged(row: Row, typical: tuple[str, ...], is_first: bool) -> bool:
    """Tell whether a row is data that has lost some numbers, and so not the header."""
    if len(row) < len(typical) or _is_units_row(row):
        return False
    cells = [cell for cell, usual in zip(row, typical, strict=False) if usual in _NUMERIC]
    if ("date", "date") in zip(_kinds(row), typical, strict=False):
        return True
    if is_first:
        return all(is_missing(cell) and not is_blank(cell) for cell in cells)
    return all(_kind(cell) != "word" or re.search(r"\d[.,]\d+$", cell) for cell in cells)


def _is_units_row(row: Row) -> bool:
    """Tell whether the row holds nothing but units and dashes."""
    return all(
        is_blank(cell) or is_unit(cell) or re.fullmatch(r"\s*[(\[](?![\d.,]+[)\]]).*[)\]]\s*", cell)
        for cell in row
    )


def _with_units(names: Row, units: Row) -> Row:
    """Return the names with the units from the row below them, in brackets."""
    merged = list(names)
    for column, unit in enumerate(units[: len(names)]):
        bare = unit.strip(" ()[]")
        is_repeated = re.search(rf"(?i)[\W_]{re.escape(bare)}[)\]]?\s*$", names[column])
        if not (is_blank(bare) or is_repeated):
            merged[column] += f" ({bare})"
    return tuple(merged)


def join_bracketed(words: Row) -> Row:
    """Put `Delay` and `(ns)` together again after a split at spaces."""
    names: list[str] = []
    for word in words:
        if names and word.startswith(("(", "[")) and not names[-1].endswith((")", "]")):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return tuple(names)


def _fitted(names: Row, width: int, rows: list[Row], separator: str) -> Row:
    """Return the names for `rows` of `width` cells, if there is a reason for too many or few."""
    if separator == SPACES and len(names) > width:  # Delay ns
        return join_bracketed(tuple(f"({name})" if is_unit(name) else name for name in names))
    # R and pandas write no name, and no separator, above their row numbers.
    if separator in (SPACES, "\t") and len(names) == width - 1 and not any(map(is_number, names)):
        firsts = [row[0] for row in rows]
        numbered = all(cell == str(n) for n, cell in enumerate(firsts, int(firsts[0] != "0")))
        if numbered and all(row[width - 1 :] and row[width - 1].strip() for row in rows):
            return ("", *names)
    return names


def _kinds(row: Row) -> tuple[str, ...]:
    kinds = [_kind(cell) for cell in row]
    while kinds and kinds[-1] == "gap":
        kinds.pop()
    return tuple(kinds)


def _kind(cell: str) -> str:
    if is_missing(cell):
        return "gap"
    if is_number(cell):
        return "number"
    if split_unit(cell)[1]:
        return "quantity"
    return "date" if cell.strip()[0].isdigit() else "word"


def _has_numbered_header(rows: Sequence[Row]) -> bool:
    """Tell whether the file begins with the names 0, 1, ... that pandas gives unnamed columns."""
    if len(rows) < 2 or not rows[0]:
        return False
    names = rows[0][1:] if rows[0][0] == "" else rows[0]
    counts_on = rows[0][0] == "0" and rows[1][:1] == ("1",)
    return names == tuple(map(str, range(len(names)))) and not counts_on
