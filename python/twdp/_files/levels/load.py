"""From a file to samples and their unit, for `twdp fit`, whose options the messages name."""

import re
import sys
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .choice import choose
from .column import Column, Request
from .from_arrays import array_columns
from .from_recording import recording_columns
from .from_table import table_columns
from .from_touchstone import touchstone_columns
from .units import level_unit, stated_unit, words

# Each returns the file's columns, or None if the file is not of its kind.
_READERS = [array_columns, recording_columns, touchstone_columns, table_columns]
# Often in decibels and often not.
_UNCLEAR_WORDS = re.compile(r"power|pwr|rssi?|rsrp|rsrq|si?nr|log")
_OTHER_UNIT = r"(?<![a-z])db|decibel|(?<![^\W_])[munµμp]?W(?![^\W_])|watt"
# What SCPI instruments and loggers write where they have no reading.
_NO_READING = (9.91e37, 9.9e37, -9.9e37, -999, -9999)
_LOSS_WORDS = re.compile(r"\w*loss|pl|att|atten|attenuation")


class Measurement(NamedTuple):
    """Samples, masked where the file has no number, with their unit and origin."""

    samples: np.ma.MaskedArray
    unit: str
    source: str


def load_measurement(request: Request) -> Measurement:
    """Read one column or variable. What is left as None is worked out, if the file shows it."""
    if str(request.file) == "-":  # each reader looks into the file, which a pipe allows only once
        with tempfile.TemporaryDirectory(prefix="twdp-") as folder:
            copy = Path(folder, "standard input")
            copy.write_bytes(sys.stdin.buffer.read())
            return load_measurement(request._replace(file=copy))
    columns = next(found for read in _READERS if (found := read(request)) is not None)
    column = choose(request.file, columns, request.column)
    is_nameless = not column.name or (len(columns) == 1 and column.name == "1")
    source = str(request.file) + ("" if is_nameless else f", column {column.name!r}")
    values = column.values
    unit = _settle_unit(source, column, "db" if request.unit == "loss" else request.unit)
    if np.isrealobj(values) and (is_code := np.isin(values, _NO_READING)).any():
        values = np.where(is_code, np.nan, values)
    if request.unit == "loss" or _is_loss(source, column, unit):
        with np.errstate(divide="ignore"):
            values = -values.astype(float) if unit == "db" else 1 / values
        source += ", a loss turned into a gain"
    skipped = ~np.isfinite(values)
    if skipped.any() and unit == "db":
        skipped &= values != -np.inf
    if skipped.any():
        warnings.warn(
            f"{source}: skipped {skipped.sum()} of {skipped.size} cells that are empty "
            "or hold no reading",
            stacklevel=2,
        )
    return Measurement(np.ma.masked_array(values, skipped), unit, source)


def _settle_unit(source: str, column: Column, given: str | None) -> str:
    values = column.values
    if np.iscomplexobj(values):
        if given not in (None, "amplitude"):
            raise ValueError(f"{source} holds complex amplitudes; leave out --unit {given}")
        return "amplitude"
    in_name, in_notes = level_unit(column.name), stated_unit(column.notes)
    stated = column.unit or ("" if in_name else in_notes)
    found = level_unit(f"({stated})") if stated else in_name
    if in_name and found and in_name.kind != found.kind and not given:
        raise ValueError(f"{source} has cells in {stated}, against its name; give --unit")
    if given and found and given != found.kind:
        warnings.warn(f"{source} is named as {found.kind} but read as {given}", stacklevel=3)
    unit = given or (found.kind if found else None)
    if unit != "db" and (negative := values[np.isfinite(values) & (values < 0)]).size:
        first, second = (f"{column.name}:{n}".lstrip(":") for n in (1, 2))
        raise ValueError(
            f"{source} has negative values, such as {negative[0]:g}, which no "
            f"{unit or 'amplitude or power'} has; if they are "
            + (f"I and Q, give --column {first},{second}; if " if 2 in values.shape else "")
            + "decibels, give --unit db"
        )
    if given or unit in ("db", "power"):
        return unit or "amplitude"
    is_unclear = any(
        _UNCLEAR_WORDS.fullmatch(word) or "loss" in word for word in words(column.name)
    )
    if is_unclear or (stated and not found and not stated.lower().startswith("lin")):
        named = f" ({stated})" if stated else ""
        raise ValueError(f"{source} has an unclear unit{named}; give --unit amplitude, power or db")
    if not found and (line := _note_with(column, _OTHER_UNIT)):
        warnings.warn(f"{source} is read as amplitude, but the file says {line!r}", stacklevel=3)
    return "amplitude"


def _is_loss(source: str, column: Column, unit: str) -> bool:
    """Tell whether the values grow as the signal fades. A level in dBm or W is no loss."""
    found = level_unit(column.unit or column.name)
    if not words(column.name):
        found = found or level_unit(stated_unit(column.notes))
    if np.iscomplexobj(column.values) or (found and found.base != "db"):
        return False
    if not any(map(_LOSS_WORDS.fullmatch, words(column.name))):
        if not words(column.name) and (line := _note_with(column, "loss|attenuation")):
            warnings.warn(f"{source}: if it is a loss ({line!r}), give --unit loss", stacklevel=3)
        return False
    if (column.values > (0 if unit == "db" else 1)).any():
        return True
    warnings.warn(f"{source} never exceeds 0 dB, so it is read as a gain", stacklevel=3)
    return False


def _note_with(column: Column, pattern: str) -> str:
    """Return a line above the table, other than the header, that holds the pattern."""
    lines = [line for line in column.notes.split("\n") if re.search(pattern, line, re.IGNORECASE)]
    if not column.name.isdecimal():
        lines = [line for line in lines if column.name not in re.split(r'\s*[,;|\t"#]\s*', line)]
    return lines[-1].strip()[:60] if lines else ""
