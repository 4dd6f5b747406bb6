"""The profiles in profiles.json, which explains its own fields."""

import dataclasses
import functools
import json
import math
from importlib import resources
from typing import Any

from .._description.conversions import aoa_from_doppler
from .._description.path import Path
from .._description.spectrum import Spectrum
from .._description.spectrum_names import named_spectrum

_SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3}

_Table = dict[str, Any]


@functools.cache
def tables() -> dict[str, _Table]:
    text = (resources.files(__package__) / "profiles.json").read_text(encoding="utf-8")
    listed = json.loads(text)["profiles"]
    return {name: listed.get(table.get("like"), {}) | table for name, table in listed.items()}


def tabulated_doppler(name: str) -> float | None:
    table = tables()[name]
    return float(max(map(abs, table["doppler_hz"]))) if "doppler_hz" in table else None


def tabulated_paths(name: str, delay_spread: float | None = None) -> list[Path]:
    table, max_doppler = tables()[name], tabulated_doppler(name)
    seconds = _SECONDS[table["delay_unit"]] if delay_spread is None else delay_spread
    paths = [
        Path(delay * seconds, float(power_db), spectrum=_spectrum(table, row, max_doppler))
        for row, (delay, power_db) in enumerate(
            zip(table["delays"], table["power_db"], strict=True)
        )
    ]
    if "line_of_sight_doppler" in table:
        paths[0] = _with_line_of_sight(paths[0], table)
    return paths


def _spectrum(table: _Table, row: int, max_doppler: float | None) -> Spectrum | None:
    names = table.get("spectra", "jakes")
    name = names if isinstance(names, str) else names[row]
    if name == "jakes":
        return None
    if not max_doppler or not (doppler := table["doppler_hz"][row]):
        return named_spectrum(name)
    if name == "gaussian":
        shift = table["shift_hz"][row] if "shift_hz" in table else 0
        return Spectrum.gaussian(doppler / 2 / max_doppler, shift / max_doppler)
    return named_spectrum(name).scaled(doppler / max_doppler)


def _with_line_of_sight(path: Path, table: _Table) -> Path:
    if "k_factor" in table:
        k_factor, added_db = float(table["k_factor"]), 0.0
    else:
        k_factor = table.get("added_k_factor") or 10 ** (
            (table["line_of_sight_db"] - path.power_db) / 10
        )
        added_db = 10 * math.log10(1 + k_factor)
    return dataclasses.replace(
        path,
        power_db=path.power_db + added_db,
        k_factor=float(k_factor),
        aoa1=aoa_from_doppler(table["line_of_sight_doppler"], 1),
        static_matrix=table.get("static_matrix", False),
    )
