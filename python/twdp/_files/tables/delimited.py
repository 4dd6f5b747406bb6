"""CSV and text. The first rows settle the layout, and NumPy parses what is plain of the rest."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..._judge import warn
from .blocks import Block, Cells, parse_plain
from .comments import find_heading, has_comments, hash_labels, without_comments
from .header import find_header, join_bracketed
from .numbers import UNITS, is_number
from .separator import NO_SEPARATOR, SPACES, Row, find_separator, names_a_unit_column, split_rows
from .table import EVIDENCE_ROWS, Table, TableFile

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?$', re.IGNORECASE | re.MULTILINE)
_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average|median|min|max|std):?", re.IGNORECASE)
_SPACED_UNIT = re.compile(rf"(?<=\d) +(?=(?:{UNITS})(?:\s|$))", re.IGNORECASE)
# Stands in for a comment, so that line numbers hold and a blank line stays distinct from it.
_COMMENT_MARK = "\x01"
_HEAD_ROWS = EVIDENCE_ROWS + 400
_BLOCK_LENGTH = 1 << 16
_TAIL_LENGTH = 1 << 10
# A table with fewer rows than this, and more columns, has its traces in rows.
_LONG_ROW = 30


def read_delimited(text: str, file: TableFile, line: int = 1, notes: str = "") -> Table:
    """Read a table whose text begins at `line` of its file, below `notes`."""
    declared = _SEPARATOR_LINE.match(text)
    pieces = _pieces(text, declared.end() if declared else 0)
    head = next(pieces)
    heading, keep_labels = find_heading(head), hash_labels(head, file.name)
    probe = without_comments(head, "", keep_labels)
    separator = declared[1] if declared else find_separator(probe, heading, file.decimal)
    if separator is None:
        raise ValueError(
            f"{file.name} could hold one column with decimal commas or two columns of whole "
            f"numbers; add a header row, or {file.decimal_advice}"
        )
    glue = separator == SPACES and not names_a_unit_column(head)
    splitter = _Splitter(
        file.name, separator, keep_labels, glue and bool(_SPACED_UNIT.search(probe))
    )
    lines, rows = splitter.split(head, line)
    while rows and not rows[0]:
        del lines[0], rows[0]
    place = "line"
    if traces := _traces_in_rows(rows, file, separator):
        first = min(traces)
        heading = " ".join(rows[first - 1]) if first else heading
        notes += "\n".join(head.split("\n")[: lines[first] - line])
        rows = list(itertools.zip_longest(*traces.values(), fillvalue=""))
        rows = rows[:-1] + [row for row in rows[-1:] if "".join(row).strip()]
        lines, place = list(range(1, len(rows) + 1)), "item"
    header, start = find_header(rows, heading, separator, file.is_header)
    if place == "line" and start < len(rows):
        notes += "\n".join(head.split("\n")[: lines[start] - line])
    lines, rows = lines[start:], rows[start:]
    rest = list(pieces)
    if not rest:
        _drop_summary(lines, rows, file.name)
    if not any(rows):
        last_line = head.strip().rpartition("\n")[2]
        raise ValueError(f"{file.name} has no rows of numbers; its last line is {last_line[:80]!r}")
    width = len(header) or Counter(map(len, filter(None, rows))).most_common(1)[0][0]
    names = [" ".join(cell.split()) for cell in header] or [""] * width
    table = Table(file, names, [splitter.cells(lines, rows, width)], separator, notes, place)
    table.blocks.extend(_read_rest(table, rest, line + head.count("\n"), splitter))
    return table


def _pieces(text: str, start: int) -> Iterator[str]:
    """Cut the text between rows: its first rows, then blocks, and its last few rows."""
    filled = re.compile(r"^[ \t]*[^#%/\s].*\n", re.MULTILINE).finditer(text, start)
    last = next(itertools.islice(filled, _HEAD_ROWS, None), None)
    tail = text.rfind("\n", 0, max(len(text) - _TAIL_LENGTH, 0)) + 1
    end = last.end() if last and last.end() < tail else len(text)
    while True:
        piece = text[start:end]
        if end == len(text) or ('"' in piece and piece.count('"') % 2):
            yield text[start:]
            return
        yield piece
        start = end
        end = min(text.find("\n", end + _BLOCK_LENGTH) + 1 or tail, tail)
        end = end if end > start else len(text)


@dataclass
class _Splitter:
    name: str
    separator: str
    keep_labels: bool
    glue_units: bool

    def split(self, text: str, first_line: int) -> tuple[list[int], list[Row]]:
        """Return line numbers and rows. A blank line is dropped, unless it is a lone cell."""
        lines: list[int] = []
        rows: list[Row] = []
        text = without_comments(text, _COMMENT_MARK, self.keep_labels)
        if self.glue_units:
            text = _SPACED_UNIT.sub("", text)
        try:
            for line, row in split_rows(text, self.separator, first_line):
                filled = "".join(row).strip()
                if filled != _COMMENT_MARK and (filled or self.separator == NO_SEPARATOR):
                    lines.append(line)
                    rows.append(row if filled else ())
        except csv.Error as error:
            raise ValueError(f"{self.name}, {error}") from None
        return lines, rows

    def cells(self, lines: list[int], rows: list[Row], width: int) -> Cells:
        for index in [index for index, row in enumerate(rows) if len(row) != width]:
            row = rows[index]
            counts = (
                f"{self.name}, line {lines[index]} has {len(row)} cells "
                f"where the table has {width} columns"
            )
            if "".join(row[width:]).strip():
                raise ValueError(f"{counts}; put quotes around a cell that holds the separator")
            if self.separator == SPACES and any(map(is_number, row)):
                raise ValueError(f"{counts}; between spaces, write an empty cell as -")
            rows[index] = (row + ("",) * width)[:width]
        return Cells(lines, [[row[column] for row in rows] for column in range(width)])


def _traces_in_rows(rows: list[Row], file: TableFile, separator: str) -> dict[int, Row]:
    """Return, by index, the rows that are the table's columns, if it lies on its side."""
    if len(rows) >= _LONG_ROW:
        return {}
    if separator == SPACES:
        rows = [join_bracketed(row) for row in rows]
    filled = [[cell for cell in row[: 100 * _LONG_ROW] if cell.strip()] for row in rows]
    if file.is_header:
        least = 2
        is_turned = any(
            len(row) > 1 and file.is_header(row[:1]) and all(map(is_number, row[1:]))
            for row in filled
        )
    else:
        # Two bare rows, such as shifts and their powers, can be nothing else.
        is_pair = len(filled) == 2 and all(is_number(cell) for row in filled for cell in row[1:])
        least = 4 if is_pair else _LONG_ROW
        is_turned = any(len(row) >= least for row in filled)
    return {
        index: row for index, row in enumerate(rows) if is_turned and len(filled[index]) >= least
    }


def _drop_summary(lines: list[int], rows: list[Row], name: str) -> None:
    while rows and (not rows[-1] or _SUMMARY.fullmatch(next(filter(None, rows[-1]), "").strip())):
        if rows[-1]:
            warn(f"{name}, line {lines[-1]}: left out the summary row")
        del lines[-1], rows[-1]


def _read_rest(table: Table, pieces: list[str], line: int, splitter: _Splitter) -> list[Block]:
    if not pieces:
        return []
    marks = {table.file.decimal} if table.file.decimal else table.marks_shown or {"."}
    mark = next(iter(marks))
    plain = [_is_plain(table.blocks[0].cells(column), mark) for column in range(len(table.header))]
    is_quick = any(plain) and len(marks) == 1 and mark != table.separator
    blocks: list[Block] = []
    for piece in pieces:
        is_last = piece is pieces[-1]
        block: Block | None = None
        if is_quick and not (is_last or splitter.glue_units or has_comments(piece)):
            block = parse_plain(piece, line, table.separator, mark, plain)
        if block:
            line += len(block.lines)
        else:
            lines, rows = splitter.split(piece, line)
            if is_last:
                _drop_summary(lines, rows, splitter.name)
            block = splitter.cells(lines, rows, len(plain))
            line += piece.count("\n")
        if block.lines:
            blocks.append(block)
    return blocks


def _is_plain(cells: Sequence[str], mark: str) -> bool:
    """Tell whether NumPy could read all but a stray cell or two."""
    number = re.compile(rf"\s*[-+]?([\d{mark}]+(e[-+]?\d+)?|inf|nan)\s*", re.IGNORECASE)
    return sum(not number.fullmatch(cell) for cell in cells[:200]) <= 1
