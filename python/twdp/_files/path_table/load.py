"""From a path table to its paths."""

import math
import os
from typing import Any

import numpy as np

from ..._description.path import Path
from ..._description.track import Track
from ..._judge import ParameterError, warn
from ..._support.checks import one_number
from ..tables import Table, TableFile, read_table
from .columns import drop_padding, find_layout, header_test
from .gains import read_gains
from .keyframes import track_labels
from .names import PATH_FIELDS, FieldColumn
from .renaming import Renames, parse_renames
from .spectra import PendingSpectrum, SpectrumReader
from .tracks import read_tracks
from .unread import drop_unusable, refuse_if_needed
from .values import Values, read_values

# More than a channel takes, so that a script can pick the strongest.
_MAX_PATHS = 100_000
# A ray from broadside has no Doppler shift.
_STATIC = {"k_factor": math.inf, "aoa1": math.pi / 2}


def load_paths(
    file: str | os.PathLike[str], *, max_doppler: float | None = None, columns: Renames = None
) -> list[Path]:
    """Read the paths of a multipath channel from a table, or from a file of gains.

    A table (CSV, text or JSON) has a `delay` column and any of Path's other fields, in Path's
    units or with a unit in the name, as in `Delay (ns)`, `k_db` or `aoa1_deg`. With a `time`
    column, its rows are the keyframes of moving paths. A table is refused if a column that is not
    understood may hold a value that would otherwise take its default.

    An .npz or .mat file holds the arguments of `paths_from_gains` under their names.

    Args:
        file: The file's name.
        max_doppler: The channel's maximum Doppler shift in Hz, for which spectra in Hz are scaled.
            None takes the table's largest Doppler figure, and a warning names it.
        columns: What the columns (or arrays) hold whose names are not understood, as in
            `{"amp": "magnitude", "t": "time_ms", "other": None}`, where None leaves one out. The
            text `"amp=magnitude,t=time_ms,other="` means the same. A column also goes by its
            number from 1.
    """
    paths, implied = read_paths(file, max_doppler, columns=columns)
    if max_doppler is None and implied is not None:
        warn(
            f"{os.fspath(file)} has spectra in Hz, which are right only in a channel with "
            f"`max_doppler` = {implied:g}; give load_paths the channel's `max_doppler`"
        )
    return paths


def read_paths(
    file: str | os.PathLike[str], max_doppler: float | None = None, *, columns: Renames = None
) -> tuple[list[Path], float | None]:
    """Return the paths, and the table's largest Doppler figure if any spectrum is in Hz.

    Such spectra are scaled for `max_doppler`, or else for that figure.
    """
    if max_doppler is not None:
        max_doppler = one_number("max_doppler", max_doppler, 0)
    name, renames = os.fspath(file), parse_renames(columns)
    if (paths := read_gains(name, renames)) is not None:
        return paths, None
    layout = find_layout(read_table(TableFile(name, header_test(renames))), renames)
    if "delay" not in layout.columns:
        found = ", ".join(repr(each) for each in layout.table.header[:20] if each)
        raise ParameterError(
            f"{name} needs a header with a delay column, such as delay_ns,power_db; found "
            f"{found or 'no header row'}. If a column holds the delays, give `columns` its name "
            "or number, as in '1=delay_ns'"
        )
    drop_padding(layout)
    labels = track_labels(layout)
    drop_unusable(layout, labels is not None)
    refuse_if_needed(layout)
    layout.warn_of_ignored()
    return _paths(layout.table, layout.columns, labels, max_doppler)


def _paths(
    table: Table,
    columns: dict[str, FieldColumn],
    labels: list[str] | None,
    max_doppler: float | None,
) -> tuple[list[Path], float | None]:
    name = table.file.name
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
        raise ParameterError(
            f"`max_doppler` must be above 0 for the spectra in Hz of {name}, got 0"
        )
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
