"""The functions of twdp.scenarios by name, and where a job finds their arguments."""

import inspect
from collections.abc import Callable
from typing import Any

from .._description.path import Path
from ..scenarios import birth_death, high_speed_train, moving_delay, satellite_pass, two_ray

SCENARIOS: dict[str, Callable[..., list[Path]]] = {
    "high-speed-train": high_speed_train,
    "satellite-pass": satellite_pass,
    "two-ray": two_ray,
    "moving-delay": moving_delay,
    "birth-death": birth_death,
}


def takes(scenario: str | None, parameter: str) -> bool:
    """Whether there is a scenario, and it has this parameter."""
    return scenario is not None and parameter in inspect.signature(SCENARIOS[scenario]).parameters


def scenario_arguments(scenario: str, known: dict[str, Any]) -> dict[str, Any]:
    """All of a scenario's arguments but its paths: those `known`, or else its defaults."""
    parameters = inspect.signature(SCENARIOS[scenario]).parameters
    arguments = {
        name: parameter.default if known.get(name) is None else known[name]
        for name, parameter in parameters.items()
        if name != "paths"
    }
    missing = [name for name, value in arguments.items() if value is inspect.Parameter.empty]
    if missing:
        options = ", ".join(f"--{name.replace('_', '-')}" for name in missing)
        raise ValueError(f"--scenario {scenario} needs {options}")
    return arguments
