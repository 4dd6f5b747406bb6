"""From a file to its tables, whatever its format."""

from pathlib import Path

from .decode import decode
from .delimited import read_delimited
from .json_rows import read_json
from .keysight import read_keysight
from .rohde_schwarz import read_rohde_schwarz
from .table import Table, TableFile

# Each returns the text's tables, or none if the text is not of its kind.
_FORMATS = [read_json, read_keysight, read_rohde_schwarz]


def read_tables(file: TableFile) -> list[Table]:
    """Read every table of a file, whatever its encoding, separator and decimal mark."""
    text = read_text(file.name)
    if not text or text.isspace():
        raise ValueError(f"{file.name} is empty")
    for read in _FORMATS:
        if tables := read(text, file):
            return tables
    return [read_delimited(text, file)]


def read_table(file: TableFile) -> Table:
    """Read a file that must hold one table."""
    table, *others = read_tables(file)
    if others:
        raise ValueError(f"{file.name} holds {1 + len(others)} traces; save one alone")
    return table


def read_text(name: str) -> str:
    """Return a file's text, whatever its encoding and line ends."""
    return decode(Path(name).read_bytes(), name)
