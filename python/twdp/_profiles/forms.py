"""The forms in which users may give a list of paths."""

import reprlib
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

from .._description.path import Path
from .._engine import MAX_PATHS
from .._judge import ParameterError

Paths = str | Path | Iterable[Path | Sequence[float | None]]


def as_paths(paths: Paths) -> list[Path]:
    """The paths from a profile's name, one path, or rows of paths or of their arguments."""
    if isinstance(paths, str):
        from . import profile  # here, as the moving profiles are scenarios, which take paths

        return profile(paths)
    if isinstance(paths, Path):
        return [paths]
    try:
        return [_as_path(index, row) for index, row in enumerate(_limited(paths))]
    except TypeError:
        raise ParameterError(
            "`paths` must be a list of twdp.Path or of (delay, power_db, k_factor, gamma, aoa1, "
            f"aoa2), such as [(0, 0), (1e-6, -6)], or a profile's name, got {reprlib.repr(paths)}"
        ) from None


def _limited(rows: Iterable[Any]) -> Iterable[Any]:
    """Ends an endless iterator."""
    for index, row in enumerate(rows):
        if index == MAX_PATHS:
            count = len(rows) if isinstance(rows, Sized) else "more"
            raise ParameterError(f"`paths` must be a list of 1 to {MAX_PATHS} paths, got {count}")
        yield row


def _as_path(index: int, row: Any) -> Path:
    if isinstance(row, str | bytes | Mapping):
        raise TypeError
    try:
        return row if isinstance(row, Path) else Path(*row)
    except ParameterError as error:
        raise ParameterError(f"paths[{index}]: {error.marked}", "paths") from None
