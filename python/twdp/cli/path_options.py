"""The options for the numbers of one path. They follow from the engine's table of them."""

import argparse
from typing import Any

from .._engine import path_parameters
from .._terms import MODELS
from .._terms.names import ON_ALL_PATHS, PATH_UNITS
from . import values

# The parser and the placeholder for each unit.
_KINDS = {
    "": (values.any_number, None),
    "dB": (values.decibels, "DB"),
    "rad": (values.radians, "RAD"),
    "s": (values.time_or_length, "S"),
}
_DRAWN = "By default it is drawn from the seed."
_IN_METERS = "It may be a distance such as 30m, given a speed, or inf to hold one value."
# What the help says after the table's own words.
_REMARKS = {
    "k_factor": "It is linear, from 0 to inf, or as in 10dB. The default is 10.",
    "gamma": "It is from 0 to 1, and the default is 0.5.",
    "aoa1": "The default is 45deg.",
    "aoa2": "The default is 120deg.",
    **dict.fromkeys(("aod1", "aod2", "phase1", "phase2"), _DRAWN),
    "m": "It is 0.5 or more. The default, inf, keeps the rays steady.",
    "fluctuation_time": f"{_IN_METERS} The default is 10 cycles of fD.",
    "shadowing_db": "The default is 0.",
    "shadowing_time": f"{_IN_METERS} The default is 100 cycles of fD.",
}
# The flag, parser, placeholder and help of another way to state a parameter.
_OTHER_FORMS: dict[str, tuple[str, Any, str, str]] = {
    "k_factor": ("--k-factor-db", values.decibels, "DB", "The same in dB."),
    "gamma": ("--delta", values.finite, "DELTA", "The same as 2 gamma / (1 + gamma^2)."),
    "aoa1": ("--doppler1", values.shift, "HZ", "The same as ray 1's shift, from -fD to fD."),
    "aoa2": ("--doppler2", values.shift, "HZ", "The same as ray 2's shift, from -fD to fD."),
}


def add_path_arguments(parser: argparse.ArgumentParser) -> None:
    rays = parser.add_argument_group(
        "model and rays",
        "These describe the flat channel, or the first path of a --profile, whose own values are "
        "then the defaults. A ray at angle a has the Doppler shift -fD*cos(a), so 180 degrees "
        "moves the signal up. An angle from 3GPP, a textbook or a ray tracer is 180 - a degrees "
        "here.",
    )
    shadowing = parser.add_argument_group("shadowing", "All paths share it.")
    rays.add_argument(
        "--model",
        metavar="NAME",
        help=f"One of {', '.join(MODELS)}. The default is twdp. Where a model has them, m defaults "
        "to 2 and the shadowing to 6 dB.",
    )
    for name, unit, _, _, meaning, *_ in path_parameters():
        if name not in PATH_UNITS:
            continue
        group = shadowing if name in ON_ALL_PATHS else rays
        either = group.add_mutually_exclusive_group().add_argument
        flag = f"--{name.replace('_', '-')}"
        kind, placeholder = (values.ratio, "K") if name == "k_factor" else _KINDS[unit]
        text = f"{meaning[0].upper()}{meaning[1:]}. {_REMARKS.get(name, '')}"
        either(flag, type=kind, metavar=placeholder, help=text)
        if unit == "rad":
            either(f"{flag}-deg", type=values.degrees, metavar="DEG", help="The same in degrees.")
        if name in _OTHER_FORMS:
            flag, kind, placeholder, text = _OTHER_FORMS[name]
            either(flag, type=kind, metavar=placeholder, help=text)
    rays.add_argument(
        "--draw-angles",
        action="store_true",
        default=None,
        help="Draw the angles of arrival that are not given from the seed.",
    )
