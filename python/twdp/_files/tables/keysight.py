"""Keysight's CSV (PNA, FieldFox): notes after "!", and each table between BEGIN and END."""

import re

from ..._judge import warn
from .delimited import read_delimited
from .table import Table, TableFile

_BEGIN = re.compile(r'\n"?BEGIN\b.*')
_END = re.compile(r'\n"?END\b')
_NAMES = re.compile(r"^! ?DATA (?!UNIT)(.*)", re.MULTILINE)


def read_keysight(text: str, file: TableFile) -> list[Table]:
    if not re.match(r'\s*"?!', text):
        return []
    tables, done, line = [], 0, 1
    while begin := _BEGIN.search(text, done):
        end = _END.search(text, begin.end())
        if not end:
            warn(f"{file.name} has no END line: it may be cut short")
        notes, done = text[done : begin.start() + 1], end.start() if end else len(text)
        names = _NAMES.search(notes)
        body = (names[1] if names else "") + text[begin.end() : done]
        line += notes.count("\n")
        tables.append(read_delimited(body, file, line, notes))
        line += body.count("\n")
    return tables
