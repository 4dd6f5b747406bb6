"""A channel's arguments as values that JSON holds, and back."""

import math
from typing import Any

import numpy as np

from .path import Path, stated_fields
from .spectrum import Spectrum
from .track import SERIES, Track


def _plain(value: Any) -> Any:
    if isinstance(value, Path):
        return _plain(stated_fields(value))
    if isinstance(value, Spectrum):
        return _plain([lobe._asdict() for lobe in value._lobes])
    if isinstance(value, Track):
        return _plain({name: getattr(value, name) for name in ("times", *SERIES, "period")})
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(each) for each in value]
    if isinstance(value, complex):
        return str(value)
    return "inf" if value == math.inf else value


def to_plain(arguments: dict[str, Any]) -> dict[str, Any]:
    return dict(_plain(arguments))


def _path(fields: dict[str, Any]) -> Path:
    fields = {name: math.inf if value == "inf" else value for name, value in fields.items()}
    if "spectrum" in fields:
        fields["spectrum"] = Spectrum._from_lobes(lobe.values() for lobe in fields["spectrum"])
    if "track" in fields:
        fields["track"] = Track(**fields["track"])
    return Path(**fields)


def from_plain(fields: dict[str, Any]) -> dict[str, Any]:
    return {**fields, "paths": [_path(path) for path in fields["paths"]]}
