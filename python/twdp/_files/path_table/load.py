"""From a path table to its paths."""

import math
import os
import warnings
from typing import Any

import numpy as np

from ..._description.path import Path
from ..._description.track import Track
from ..._support.checks import one_number
from ..tables import TableFile, read_table
from .columns import names_a_delay, recognize_columns
from .spectra import PendingSpectrum, SpectrumReader
from .tracks import read_tracks
from .values import PATH_FIELDS, Values, read_values

# More than a channel takes, so that a script can pick the strongest.
_MAX_PATHS = 100_000
# A ray from broadside has no Doppler shift.
_STATIC = {"k_factor": math.inf, "aoa1": math.pi / 2}


def load_paths(file: str | os.PathLike[str], *, max_doppler: float | None = None) -> list[Path]:
    """Read the paths of a multipath channel from a CSV, text or JSON table.

    Columns go by their names: `delay` and, optionally, Path's other fields, in Path's units or
    with a unit in the name, as in `Delay (ns)`, `k_db` or `aoa1_deg`. With `time` and `path`
    columns, the rows are the keyframes of tracks. Spectra in Hz are scaled for a channel with
    this `max_doppler`; without it, for the table's largest Doppler figure, which a warning names.
    """
    paths, implied = read_paths(file, max_doppler)
    if max_doppler is None and implied is not None:
        warnings.warn(
            f"{os.fspath(file)} has spectra in Hz, which are right only in a channel with "
            f"max_doppler = {implied:g}; give load_paths the channel's max_doppler",
            stacklevel=2,
        )
    return paths


def read_paths(
    file: str | os.PathLike[str], max_doppler: float | None = None
) -> tuple[list[Path], float | None]:
    """Return the paths, and the table's largest Doppler figure if any spectrum is in Hz.

    Such spectra are scaled for `max_doppler`, or else for that figure.
    """
    if max_doppler is not None:
        max_doppler = one_number("max_doppler", max_doppler, 0)
    table = read_table(TableFile(os.fspath(file), names_a_delay))
    name = table.file.name
    columns, labels = recognize_columns(table)
    count = len(table) if labels is None else len(set(labels))
    if count > _MAX_PATHS:
        raise ValueError(f"{name} has {count} paths, and the limit is {_MAX_PATHS}")
    values = read_values(table, columns, labels is not None)
    spectra = SpectrumReader(table, columns["spectrum"].position if "spectrum" in columns else None)
    found = _read_rows(values) if labels is None else read_tracks(table, columns, values, labels)
    described = []
    for rows, fields in found:
        try:
            described.append(_describe(fields, spectra, rows))
        except ValueError as error:
            raise ValueError(f"{table.locate(rows[0])}: {error}") from None
    implied = max(scatter.hertz for _, scatter in described) or None
    if implied and max_doppler == 0:
        raise ValueError(f"max_doppler must be above 0 for the spectra in Hz of {name}, got 0")
    unit = max_doppler or implied or 1.0
    return [Path(**each, spectrum=scatter.spectrum(unit)) for each, scatter in described], implied


def _read_rows(values: Values) -> list[tuple[np.ndarray, dict[str, Any]]]:
    present = np.flatnonzero(values.pop("present"))
    cells = zip(*(each[present].tolist() for each in values.values()), strict=True)
    return [
        (rows, {field: v for field, v in zip(values, row, strict=True) if not math.isnan(v)})
        for rows, row in zip(present[:, None], cells, strict=True)
    ]


def _describe(
    fields: dict[str, Any], spectra: SpectrumReader, rows: np.ndarray
) -> tuple[dict[str, Any], PendingSpectrum]:
    """Return Path's arguments but the spectrum, which waits for the table's largest figure."""
    if "phase" in fields and "phase1" in fields:
        raise ValueError("both a complex gain and phase1 give the phase; keep one")
    if "phase" in fields:
        fields = {**_STATIC, "phase1": fields["phase"], **fields}
    elif fields.get("spread") == 0:
        fields = _STATIC | fields
    shift = fields.get("shift", 0.0)
    # Scatter alone can carry its shift in its spectrum; rays need a track.
    is_centered = bool(fields.get("spread")) and not fields.get("k_factor")
    if shift and not is_centered:
        fields["track"] = Track([0], doppler=[shift])
    arguments = {field: fields[field] for field in (*PATH_FIELDS, "track") if field in fields}
    arguments["static_matrix"] = bool(fields.get("static_matrix"))
    return arguments, spectra.scatter(rows, fields, shift if is_centered else 0.0)
