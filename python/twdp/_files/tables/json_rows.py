"""JSON: a list of records, of rows or of numbers, or an object of columns; or one record a line."""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from ..json_objects import unambiguous_object
from .blocks import Cells
from .comments import without_comments
from .numbers import is_number
from .table import Table, TableFile

_START = re.compile(r"\s*(?:(?://|#|```).*\n\s*)*[\[{]")
_MAX_DEPTH = 8
_MAX_KEYS = 256
# Numbers stay text, as in any other table.
_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unambiguous_object
)


def read_json(text: str, file: TableFile) -> list[Table]:
    if not _START.match(text):
        return []
    text = without_comments(text, "", keep_labels=False)
    try:
        is_lines = re.match(r"\s*\{.*\}\s*\n\s*\{", text)
        document = "[" + ",".join(filter(str.strip, text.split("\n"))) + "]" if is_lines else text
        named = list(_columns("", _DECODER.decode(document), 0))
    except json.JSONDecodeError as error:
        if not re.match(r'[\s\[]*\{\s*"', text) and not file.name.lower().endswith(".json"):
            return []  # a title in brackets
        raise ValueError(f"{file.name} is not valid JSON: {error}") from None
    except RecursionError:
        raise ValueError(f"{file.name} is nested more than {_MAX_DEPTH} deep") from None
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    lengths = {len(values): name for name, values in named if isinstance(values, list)}
    if len(lengths) > 1:
        found = ", ".join(f"{name!r} has {length}" for length, name in list(lengths.items())[:4])
        raise ValueError(f"{file.name} has lists of unequal length: {found}")
    size = next(iter(lengths), 1)
    if not size or not named:
        raise ValueError(f"{file.name} has no rows of numbers")
    # One value holds for every row, but MATLAB's KFactor for the first path alone.
    is_matlab = any(name.lower() == "averagepathgains" for name, _ in named)
    columns = [
        _cells(values, size, name == "KFactor" or (is_matlab and name.lower() == "kfactor"))
        for name, values in named
    ]
    block = Cells(range(1, size + 1), columns)
    return [Table(file._replace(decimal="."), [name for name, _ in named], [block], place="item")]


def _columns(name: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
    if depth > _MAX_DEPTH:
        raise RecursionError
    if isinstance(value, dict) and value and all(key.isdecimal() for key in value):
        value = list(value.values())  # pandas numbers its rows so
    elif isinstance(value, dict) and isinstance(value.get("data"), list):
        if value.keys() == {"schema", "data"}:  # its orient="table"
            value = value["data"]
        elif value.keys() - {"index"} == {"columns", "data"}:  # and "split"
            value = [value["columns"], *value["data"]]
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _columns(key, inner, depth + 1)
    elif isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        keys = dict.fromkeys(itertools.chain.from_iterable(value))
        if len(keys) > _MAX_KEYS:
            raise ValueError(f"its records have {len(keys)} keys, and the limit is {_MAX_KEYS}")
        yield from ((key, [record.get(key) for record in value]) for key in keys)
    elif isinstance(value, list) and value and all(isinstance(each, list) for each in value):
        if len(set(map(len, value))) > 1:
            raise ValueError("its rows are of unequal length")
        is_named = all(isinstance(cell, str) and not is_number(cell) for cell in value[0])
        for first, *rest in zip(*value, strict=True):
            yield (first, rest) if is_named else ("", [first, *rest])
    else:
        yield name, value


def _cells(values: Any, size: int, is_first_only: bool) -> list[str]:
    if not isinstance(values, list):
        values = [values] + [None if is_first_only else values] * (size - 1)
    return [each if isinstance(each, str) else _as_text(each) for each in values]


def _as_text(value: Any) -> str:
    if isinstance(value, list | dict):
        return "[...]"
    return "" if value is None else str(value).lower()
