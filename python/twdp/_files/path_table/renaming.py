"""The argument `columns`, by which a user says what a table's columns hold."""

import re
from collections.abc import Mapping, Sequence

from ..._judge import ParameterError
from ..tables import Table
from .names import FIELD_LIST, joined, meaning, names_paths, unit_of

# A dictionary, or the text that a user types: "amp_real=real,other=".
Renames = Mapping[str, str | None] | str | None


def parse_renames(columns: Renames) -> dict[str, str]:
    """Return each column's new name, which is empty for one that is left out."""
    if columns is None:
        return {}
    if isinstance(columns, str) and re.fullmatch(r"([^=]+=[^=,]*(,\s*|$))*", columns.strip()):
        columns = dict(re.findall(r"([^=]+)=([^=,]*),?", columns))
    if not isinstance(columns, Mapping) or not all(
        isinstance(new, str | None) for new in columns.values()
    ):
        raise ParameterError(
            "`columns` must pair each column with a field, or with nothing to leave it out, "
            f"as in 'amp=magnitude,other='; got {columns!r}"
        )
    return {str(old).strip(): (new or "").strip() for old, new in columns.items()}


def renamed(table: Table, renames: dict[str, str]) -> dict[int, str]:
    """Return the new names by position. A column goes by its name or by its number from 1."""
    names = {}
    for old, new in renames.items():
        positions = _positions(table.header, old)
        if not positions or (new and len(positions) > 1):
            found = ", ".join(repr(table.label(each)) for each in range(len(table.header))[:30])
            count = "several columns" if positions else "no column"
            raise ParameterError(
                f"`columns` names {old!r}, but {table.file.name} has {count} of that name; its "
                f"columns are {found}, and each also goes by its number from 1"
            )
        for position in positions:
            names[position] = new and _with_unit(new, table.header[position])
        known = not new or names_paths(new) or meaning(names[positions[0]]) or meaning(f"{new} dB")
        if not known:
            raise ParameterError(
                f"`columns` calls {old!r} {new!r}, which is no field; the fields are {FIELD_LIST}"
            )
    return names


def _positions(header: Sequence[str], old: str) -> list[int]:
    exact = [index for index, name in enumerate(header) if name == old]
    alike = [index for index, name in enumerate(header) if joined(name) == joined(old) != ""]
    numbered = [index for index in range(len(header)) if str(index + 1) == old]
    return exact or alike or numbered


def _with_unit(new: str, old: str) -> str:
    """Keep the unit of "ToF (ns)" if its new name is "delay", which states none."""
    both = f"{new} ({unit_of(old)})"
    stated = meaning(new)
    return both if unit_of(old) and meaning(both) and not (stated and stated[1]) else new


def way_out(table: Table, position: int, field: str = "FIELD") -> str:
    """Return the advice on a column that could not be used."""
    label = table.label(position)
    return f"give `columns`='{label}={field}' to read it, or '{label}=' to leave it out"
