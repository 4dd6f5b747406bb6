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
from .._judge import ParameterError
from .._support.checks import one_number

_SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3}
# Above any channel, underwater ones included, and below any figure that was meant in ns.
_MAX_DELAY_SPREAD = 1.0

_Table = dict[str, Any]


@functools.cache
def read_figures(file: str) -> _Table:
    return dict(json.loads((resources.files(__package__) / file).read_text(encoding="utf-8")))


def checked_delay_spread(name: str, delay_spread: float | None) -> float:
    """The factor for the normalized delays of the profile `name`."""
    unit = "seconds (300 ns is 300e-9)"
    if delay_spread is None:
        raise ParameterError(f"`delay_spread` must be given for {name}, in {unit}, got None")
    return one_number("delay_spread", delay_spread, 0, _MAX_DELAY_SPREAD, unit=unit)


@functools.cache
def tables() -> dict[str, _Table]:
    listed = read_figures("profiles.json")["profiles"]
    return {name: listed.get(table.get("like"), {}) | table for name, table in listed.items()}


def tabulated_doppler(name: str) -> float | None:
    table = tables()[name]
    return float(max(map(abs, table["doppler_hz"]))) if "doppler_hz" in table else None


def tabulated_paths(name: str, delay_spread: float | None = None) -> list[Path]:
    table, max_doppler = tables()[name], tabulated_doppler(name)
    if "omega" in table:
        return [_rician_shadowed(table["b0"], table["m"], table["omega"])]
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


def _rician_shadowed(b0: float, m: float, omega: float) -> Path:
    """Abdi's land mobile satellite channel, with its direct ray at 0 Hz."""
    return Path(0.0, 10 * math.log10(omega + 2 * b0), omega / (2 * b0), aoa1=math.pi / 2, m=m)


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
