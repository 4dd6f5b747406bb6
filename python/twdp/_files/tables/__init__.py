"""The one reader of users' tables: CSV, text, JSON and instruments' exports."""

from .decode import is_text
from .numbers import is_blank, is_unit, split_unit
from .read import read_table, read_tables, read_text
from .table import Source, Table

__all__ = [
    "Source",
    "Table",
    "is_blank",
    "is_text",
    "is_unit",
    "read_table",
    "read_tables",
    "read_text",
    "split_unit",
]
