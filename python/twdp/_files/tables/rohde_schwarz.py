"""Rohde & Schwarz's ASCII trace export: settings, and each trace after a line "Values;N"."""

import re

from ..._judge import warn
from .delimited import read_delimited
from .table import Table, TableFile

_VALUES = re.compile(r'\n"?Values"?[;,\t] ?"?(\d+).*')
_SETTING = re.compile(r'\n"?(?!inf|nan)[a-z]', re.IGNORECASE)
_TRACE = re.compile(r'^"?Trace[ ;]*(\d+)', re.MULTILINE | re.IGNORECASE)
_PROBE_LENGTH = 1 << 16


def read_rohde_schwarz(text: str, file: TableFile) -> list[Table]:
    first = _VALUES.search(text, 0, _PROBE_LENGTH)
    if not first or not re.search("[xy]-Unit", text[: first.start()], re.IGNORECASE):
        return []
    tables: list[Table] = []
    done, line = 0, 1
    while values := _VALUES.search(text, done):
        end = _SETTING.search(text, values.end())
        notes, done = text[done : values.start() + 1], end.start() if end else len(text)
        body = text[values.end() : done]
        line += notes.count("\n")
        # Some models state the unit once, above the first trace.
        table = read_delimited(body, file, line, text[: first.start()] + notes)
        line += body.count("\n")
        name = f"Trace {(_TRACE.findall(notes) or [len(tables) + 1])[-1]}"
        if len(table) != int(values[1]):
            warn(f"{file.name}: {name} has {len(table)} values, not the {values[1]} it states")
        # The auto-peak detector gives two levels a point.
        has_two = len(table.header) > 2 and table.holds_numbers(2)
        names = ["x", f"{name} max", f"{name} min"] if has_two else ["x", name]
        table.header[: len(names)] = names[: len(table.header)]
        tables.append(table)
    return tables
