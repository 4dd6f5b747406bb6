"""A measured Doppler spectrum, from a table of shifts and powers."""

import os
import re

import numpy as np

from .._description.spectrum import Spectrum
from .._judge import warn
from .tables import Table, TableFile, read_table

_HERTZ = {"hz": 1.0, "khz": 1e3}
_POWER_NAME = re.compile(r"power|psd|dens|level|db|gain|mag|ampl|^s\b|^p\b")
_RELATIVE_NAME = re.compile(r"rel|norm|/ ?(f|max)|^x$")
# No shape reaches further than this, relative to max_doppler.
_WIDEST = 5


def load_spectrum(file: str | os.PathLike[str]) -> tuple[Spectrum, float | None]:
    """Return the spectrum and the max_doppler in Hz that it is scaled to, None if relative."""
    table = read_table(TableFile(os.fspath(file)))
    name = table.file.name
    columns = [column for column in range(len(table.header)) if table.holds_numbers(column)]
    if len(columns) == 3 and _labels_rows(table, columns[0]):
        del columns[0]
    if len(columns) != 2:
        found = ", ".join(repr(table.label(column)) for column in columns[:8]) or "none"
        raise ValueError(f"{name} must have two columns of numbers, shift and power; found {found}")
    if any(re.fullmatch(r"[-+]?[\d.,e-]{2,}|[2-9]", table.header[column]) for column in columns):
        raise ValueError(f"{name}: {table.header} is neither a header nor a row of numbers")
    columns.sort(key=lambda column: bool(_POWER_NAME.search(table.header[column].lower())))
    shifts, is_in_hertz = _shifts(table, columns[0])
    powers = _powers(table, columns[1])
    order = _rising_order(table, columns[0], shifts)
    reach = float(np.abs(shifts).max())
    if reach > 1000 * np.ptp(shifts):
        raise ValueError(f"{name} has frequencies near {reach:g}, not shifts; subtract the carrier")
    try:
        spectrum = Spectrum.from_table(shifts[order] / (reach if is_in_hertz else 1), powers[order])
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    return spectrum, reach if is_in_hertz else None


def _labels_rows(table: Table, column: int) -> bool:
    """Without a header, only a count shows that the first of three columns is not the shift."""
    if not any(table.header):
        return table.numbers_the_rows(column)
    return bool(re.fullmatch(r"|#|index|bin|no\.?", table.header[column].lower()))


def _read(table: Table, column: int) -> tuple[np.ndarray, str]:
    """Return the numbers, and the column's name followed by any unit in its cells."""
    values, units, _, _ = table.numbers(column)
    for row in np.flatnonzero(np.isnan(values) | (values == np.inf) | (values.imag != 0))[:1]:
        raise ValueError(f"{table.locate(row, column)} is not a real number")
    for rows in list(units.values())[1:]:
        raise ValueError(f"{table.locate(rows[0], column)} has another unit than the cells above")
    return values.real, " ".join([table.header[column], *units]).lower().strip()


def _shifts(table: Table, column: int) -> tuple[np.ndarray, bool]:
    shifts, name = _read(table, column)
    if shifts.size < 2 or not np.isfinite(shifts).all() or not np.ptp(shifts):
        raise ValueError(f"{table.file.name} must have at least two different, finite shifts")
    unit = re.search(r"[kmg]?hz|rad|deg|°|m/s|km/h|\bbins?\b", name)
    if unit and unit[0] not in _HERTZ:
        raise ValueError(f"{table.file.name}: shifts must be in Hz, kHz or relative, not {name!r}")
    if unit or _RELATIVE_NAME.search(name):
        return shifts * (_HERTZ[unit[0]] if unit else 1), bool(unit)
    reach = np.abs(shifts).max()
    if 1 < reach <= _WIDEST or (reach <= 1 and "freq" in name):
        warn(
            f"{table.file.name}: shifts up to {reach:g} are read as "
            f"{'Hz' if reach > 1 else 'relative'}; name the column shift_hz or shift_relative"
        )
    return shifts, bool(reach > 1)


def _powers(table: Table, column: int) -> np.ndarray:
    values, name = _read(table, column)
    if "db" in name:
        return 10 ** ((values - values[np.isfinite(values)].max(initial=-1e300)) / 10)
    for row in np.flatnonzero(values < 0)[:1]:
        raise ValueError(
            f"{table.locate(row, column)} is a negative power; "
            "for decibels, give a header such as shift_hz,power_db"
        )
    if "lin" not in name and re.search(r"(?i)(?<![a-z])db", table.notes):
        warn(
            f"{table.file.name} mentions dB, but its powers are read as linear; "
            "name the column power_db or power_linear"
        )
    return values**2 if re.search(r"ampl|\bmag(?!.*(2|²|sq))", name) else values


def _rising_order(table: Table, column: int, shifts: np.ndarray) -> np.ndarray:
    """Return the order of shifts that rise, fall, or come as an FFT leaves them."""
    order = np.argsort(shifts, kind="stable")
    steps = np.diff(shifts)
    is_from_fft = shifts[0] == 0 > shifts[-1] and np.count_nonzero(steps <= 0) == 1
    if not ((steps < 0).all() or is_from_fft):
        for row in np.flatnonzero(steps <= 0)[:1]:
            raise ValueError(f"{table.locate(row + 1, column)} is not above the shift before it")
    return order
