"""Telling comments from rows."""

import re

from ..._judge import warn

_MARKS = ("#", "%", "//", "```")
# A spreadsheet's #N/A or #DIV/0! is a cell, not a comment.
_COMMENT = re.compile(r"^[ \t]*(?:#(?!N/A|[A-Z/0]+[!?])|%|//|```)(.*)", re.MULTILINE)
# A row that is labeled #1, #2, ..., or else a numbered row that was commented out.
_HASH_ROW = re.compile(r"^[ \t]*#( ?)\d+[ \t]*[,;|\t ][ \t]*[-+−]?\.?\d.*", re.MULTILINE)
_NUMBER_FIRST = re.compile(r'^[ \t]*"?[-+−]?\.?\d', re.MULTILINE)
_WORD_ROW = re.compile(r"^[^#%/\n].*[,;|\t] ?[-+−]?\d", re.MULTILINE)
_LABEL_FIRST = re.compile(r'^[ \t]*"?(path|tap|ray|name|label)"?[,;|\t]', re.I | re.MULTILINE)


def has_comments(text: str) -> bool:
    """Tell whether any line is a comment."""
    return any(mark[0] in text for mark in _MARKS) and bool(_COMMENT.search(text))


def without_comments(text: str, stand_in: str, keep_labels: bool) -> str:
    """Return the text with `stand_in` for each comment."""

    def replace(comment: re.Match[str]) -> str:
        row = _HASH_ROW.match(comment[0]) if keep_labels else None
        return comment[0] if row and not row[1] else stand_in

    return _COMMENT.sub(replace, text) if has_comments(text) else text


def hash_labels(head: str, name: str) -> bool:
    """Tell whether #1, #2, ... label rows, as they do if no other row begins with a number."""
    rows = list(_HASH_ROW.finditer(head)) if "#" in head else []
    if not rows:
        return False
    are_labels = not _NUMBER_FIRST.search(head)
    dropped = [row[0][:40] for row in rows if are_labels == bool(row[1])]
    if dropped and _LABEL_FIRST.search(head):
        listed = ", ".join(map(repr, dropped[:3])) + (", ..." if dropped[3:] else "")
        warn(f"{name}: left out {listed}, as # begins a comment")
    if are_labels and not rows[0][1] and _WORD_ROW.search(head):
        warn(f"{name}: read {rows[0][0][:40]!r} as a row; to make it a comment, begin it with //")
    return are_labels


def find_heading(text: str) -> str:
    """Return the last of the opening comments, where NumPy and MATLAB users put the header."""
    heading = ""
    for line in filter(str.strip, text.split("\n")):
        comment = _COMMENT.match(line)
        if not comment:
            break
        if re.search(r"[^\W\d]", comment[1]) and not line.startswith("```"):
            heading = comment[1]
    return heading
