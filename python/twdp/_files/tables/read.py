"""From a file to its tables, whatever its format."""

from pathlib import Path

from .decode import decode
from .delimited import read_delimited
from .json_rows import read_json
from .keysight import read_keysight
from .rohde_schwarz import read_rohde_schwarz
from .table import Source, Table

# Each returns the text's tables, or none if the text is not of its kind.
_FORMATS = [read_json, read_keysight, read_rohde_schwarz]


def read_tables(source: Source) -> list[Table]:
    """Read every table of a file, whatever its encoding, separator and decimal mark."""
    text = read_text(source.name)
    if not text or text.isspace():
        raise ValueError(f"{source.name} is empty")
    for read in _FORMATS:
        if tables := read(text, source):
            return tables
    return [read_delimited(text, source)]


def read_table(source: Source) -> Table:
    """Read a file that must hold one table."""
    table, *others = read_tables(source)
    if others:
        raise ValueError(f"{source.name} holds {1 + len(others)} traces; save one alone")
    return table


def read_text(name: str) -> str:
    """Return a file's text, whatever its encoding and line ends."""
    return decode(Path(name).read_bytes(), name)
