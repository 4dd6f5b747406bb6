"""The one reader of users' tables: CSV, text, JSON and instruments' exports."""

from .decode import is_text
from .numbers import is_blank, is_missing, is_unit, split_unit
from .read import read_table, read_tables, read_text
from .table import Table, TableFile

__all__ = [
    "Table",
    "TableFile",
    "is_blank",
    "is_missing",
    "is_text",
    "is_unit",
    "read_table",
    "read_tables",
    "read_text",
    "split_unit",
]
