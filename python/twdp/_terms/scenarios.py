"""The functions of twdp.scenarios by name, and the terms that give their arguments."""

import datetime
import inspect
import math
import pathlib
from collections.abc import Mapping
from typing import Any

from .. import scenarios
from .._description.path import Path
from .._judge import ParameterError, suggestion
from .._support.checks import real_array, whole_number
from ..scenarios.road import with_first_powers
from .names import Terms
from .quantities import radians

SCENARIOS = (
    "high-speed-train",
    "satellite-pass",
    "orbit",
    "two-ray",
    "moving-delay",
    "birth-death",
)
# An element set has under 200 characters, and a whole catalog of them a few million.
_LONGEST_TLE_FILE = 1 << 24


def listed_scenario(name: object) -> str:
    """A scenario's name as SCENARIOS spells it."""
    key = str(name).strip().lower().replace("_", "-")
    if key not in SCENARIOS:
        raise ParameterError(
            f"`scenario` must be one of {', '.join(SCENARIOS)}, got {name!r}"
            + suggestion(key, SCENARIOS)
        )
    return key


def _function(terms: Terms) -> Any:
    return getattr(scenarios, listed_scenario(terms["scenario"]).replace("-", "_"))


def scenario_parameters(terms: Terms) -> Mapping[str, inspect.Parameter]:
    """Those of the scenario that the terms name, if any. `start` has its term's longer name."""
    if "scenario" not in terms:
        return {}
    parameters = inspect.signature(_function(terms)).parameters
    return {"start_date" if name == "start" else name: each for name, each in parameters.items()}


def scenario_arguments(terms: Terms, fallbacks: dict[str, Any]) -> dict[str, Any]:
    """All but the paths, as JSON can hold them: from the terms, `fallbacks` or the defaults."""
    arguments = {}
    for name, parameter in scenario_parameters(terms).items():
        if name != "paths":
            stated = (_stated(terms, name), fallbacks.get(name))
            arguments[name] = next((each for each in stated if each is not None), parameter.default)
    missing = [name for name, value in arguments.items() if value is inspect.Parameter.empty]
    if missing:
        needed = ", ".join(f"`{name}`" for name in missing)
        raise ParameterError(f"`scenario` {terms['scenario']} needs {needed}", missing[0])
    return arguments


def _stated(terms: Terms, name: str) -> Any:
    if f"{name}_deg" in terms:
        is_bounded = name == "min_elevation" and "max_elevation_deg" in terms
        return radians(terms, f"{name}_deg", 0, terms["max_elevation_deg"] if is_bounded else 90)
    if name == "tle" and "tle_file" in terms:
        with pathlib.Path(terms["tle_file"]).open("rb") as file:
            text = file.read(_LONGEST_TLE_FILE)
        is_wide = text[:2] in (b"\xff\xfe", b"\xfe\xff")
        return text.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    if name == "seed" and "scenario_seed" in terms:
        return whole_number("scenario_seed", terms["scenario_seed"], 0, 2**63 - 1)
    value = terms.get(f"scenario_{name}", terms.get(name))
    return value.isoformat() if isinstance(value, datetime.datetime) else value


def _date(text: object) -> datetime.datetime:
    try:
        date = datetime.datetime.fromisoformat(str(text).strip().upper().replace("Z", "+00:00"))
    except ValueError:
        raise ParameterError(
            f"`start_date` must be a date and time such as 2025-03-01T12:00:00Z, got {text!r}"
        ) from None
    return date if date.tzinfo else date.replace(tzinfo=datetime.timezone.utc)


def scenario_paths(terms: Terms, arguments: dict[str, Any], carried: list[Path]) -> list[Path]:
    """The scenario's paths. One that takes paths gives them its motion."""
    arguments = dict(arguments)
    if (date := arguments.pop("start_date", None)) is not None:
        arguments["start"] = _date(date)
    if "paths" in scenario_parameters(terms):
        arguments["paths"] = carried or None
    paths = list(_function(terms)(**arguments))
    # A signal's length must not change its start, as powers that are means over the run would.
    is_open_ended = _function(terms) is scenarios.two_ray and "duration" not in terms
    return with_first_powers(paths) if is_open_ended else paths


def with_scatter(rays: list[Path], k_factor: float) -> list[Path]:
    """A scenario's rays, and one path of scatter with 1/K of their power."""
    ratio = float(real_array("k_factor", k_factor, allow_infinity=True))
    if ratio < 1e-20:
        raise ParameterError(f"`k_factor` is {ratio:g}; with a scenario it must be above 0")
    power = sum(10 ** (ray.power_db / 10) for ray in rays) / ratio
    return [*rays, Path(0.0, 10 * math.log10(power))] if power > 1e-30 else rays
