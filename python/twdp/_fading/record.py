"""A channel's settings as JSON, with long tables left to a digest."""

import dataclasses
import hashlib
import pathlib
from typing import Any

import numpy as np

from .._description.path import Path
from .._description.spectrum import Spectrum
from .._description.track import SERIES, Track

# Of all paths together: more numbers than this are left to the file or scenario that gave them.
_MAX_NUMBERS = 10_000
# Listed since version 1.0.0 of the extension, even where they are null.
_ALWAYS = ("delay", "power_db", "k_factor", "gamma", "aoa1", "aoa2", "aod1", "aod2")


def paths_record(paths: list[Path]) -> list[dict[str, Any]]:
    """Each path's fields. A spectrum is a list of lobes, and a track has a list for each series."""
    tables = [table for path in paths for table in _tables(path)]
    listed = _listed if sum(map(len, tables)) <= _MAX_NUMBERS else _brief

    def value_record(value: Any) -> Any:
        if isinstance(value, Spectrum):
            return [
                {**lobe._asdict(), "parameters": listed(lobe.parameters)} for lobe in value._lobes
            ]
        if isinstance(value, Track):
            series = {name: listed(table) for name, table in _series(value).items()}
            return {**series, "period": value.period}
        return value

    return [
        {
            field.name: value_record(getattr(path, field.name))
            for field in dataclasses.fields(path)
            if field.name in _ALWAYS or getattr(path, field.name) != field.default
        }
        for path in paths
    ]


def _series(track: Track) -> dict[str, Any]:
    names = ("times", *SERIES)
    return {name: getattr(track, name) for name in names if getattr(track, name) is not None}


def _tables(path: Path) -> list[Any]:
    lobes = path.spectrum._lobes if path.spectrum else ()
    series = _series(path.track).values() if path.track else ()
    return [*(lobe.parameters for lobe in lobes), *series]


def _listed(numbers: Any) -> Any:
    return np.asarray(numbers, float).tolist()


def _brief(numbers: Any) -> Any:
    if len(numbers) <= 2:
        return _listed(numbers)
    digest = hashlib.sha256(np.asarray(numbers, "<f8").tobytes())
    return {"count": len(numbers), "sha256": digest.hexdigest()}


def file_record(name: str) -> dict[str, str | None]:
    """What identifies a file, without telling the folders that it lay in."""
    file = pathlib.Path(name)
    digest = hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else None
    return {"name": file.name, "sha256": digest}
