"""Finding a table's separator, and splitting its text into rows with it."""

import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator

from .numbers import is_missing, is_number, is_unit, split_unit

Row = tuple[str, ...]

SPACES = " "
# A file of one column is split at a character that it does not hold.
NO_SEPARATOR = "\x1f"
# The first that does nearly as well as the best wins: commas and spaces also occur inside cells.
_SEPARATORS = ("\t", ";", "|", ",", SPACES, NO_SEPARATOR)
_NEARLY = 0.6
_PROBE_LINES = 400
_PROBE_COLUMNS = 30
_DECIMAL_COMMA = re.compile(r"[-+−]?\d+(,\d+)?([eE][-+]?\d+)?")


def split_rows(text: str, separator: str, first_line: int = 1) -> Iterator[tuple[int, Row]]:
    """Yield each row with its line number. Broken quoting raises csv.Error naming the line."""
    lines: Iterator[str] = io.StringIO(text)
    if separator == SPACES:
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = first_line
    try:
        for cells in reader:
            yield line, tuple(cells)
            line = reader.line_num + first_line
    except csv.Error as error:
        raise csv.Error(f"line {line}: a quote is unmatched or a cell too long ({error})") from None


def find_separator(text: str, heading: str, decimal: str | None) -> str | None:
    """Return the separator, or None if commas could be either that or decimal marks.

    `heading` is the comment above the table, if any, which may be its header.
    """
    probe = "".join(itertools.islice(filter(str.strip, io.StringIO(text)), _PROBE_LINES))
    merits = {candidate: _merit(probe, candidate) for candidate in _SEPARATORS}
    best = max(merits.values())
    separator = next(each for each in merits if merits[each] >= _NEARLY * best) if best else ","
    if separator != "," or decimal == ".":
        return separator
    lines = [split_unit(line)[0].strip() for line in probe.split("\n") if not is_missing(line)]
    numeric = [line for line in lines if _DECIMAL_COMMA.fullmatch(line)]
    if not numeric or len(numeric) < len(lines) / 2:
        return separator
    # Every row looks like 12,5: one number or two?
    above = lines[: lines.index(numeric[0])]
    wholes, _, fractions = zip(*(line.partition(",") for line in numeric), strict=True)
    if decimal == ",":
        return NO_SEPARATOR
    has_point = any(
        re.fullmatch(r"[-+.\d]+,[-+.\d]+", each) and not is_number(each) for each in lines
    )
    if has_point or re.search(r"\D,|,\D", above[-1] if above else heading):
        return separator
    if len(wholes) > 2 and all(whole.isdecimal() for whole in wholes):
        counts = [int(whole) for whole in wholes]
        if all(first < second for first, second in itertools.pairwise(counts)):
            return separator
    if above or any(re.match(r"0\d|$", fraction) for fraction in fractions):
        return NO_SEPARATOR
    return None


def names_a_unit_column(text: str) -> bool:
    """Tell whether "30 ns" between spaces may be two cells."""
    return bool(re.search(r"unit(?!s?[:=])", text, re.IGNORECASE))


def _merit(probe: str, separator: str) -> float:
    """Count the rows that split and hold a number; one with a cell left unsplit counts half."""
    rows: list[Row] = []
    if separator not in (*SPACES, NO_SEPARATOR) and separator not in probe:
        return 0
    with contextlib.suppress(csv.Error):
        rows.extend(row for _, row in split_rows(probe, separator))
    merit, glues = 0.0, separator == SPACES and not names_a_unit_column(probe)
    for row in rows:
        is_one_cell = len(row) == 1 or (glues and len(row) == 2 and is_unit(row[1]))
        if is_one_cell and separator != NO_SEPARATOR:
            continue
        cells = row[:_PROBE_COLUMNS]
        texts = [cell for cell in cells if not is_number(split_unit(cell)[0])]
        if len(texts) < len(cells):
            merit += 0.5 if any(map(_is_unsplit, texts)) else 1
    return merit


def _is_unsplit(text: str) -> bool:
    parts = text.replace(",", " ").split()
    return bool(re.search("[;|\t]", text.strip())) or (bool(parts) and all(map(is_number, parts)))
