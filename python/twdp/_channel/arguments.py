"""From the arguments of the public calls to the dictionary that the engine takes."""

import dataclasses
import math
import numbers
import secrets
import sys
from typing import Any

from .._description.path import Path
from .._profiles import listed_name, profile_doppler, profile_names
from .._profiles.forms import as_paths

AOA1 = math.pi / 4
AOA2 = 2.0943951023931957  # 2π/3, rounded as the engine rounds it
DRAW_A_SEED = -1
WIDEST_PASSBAND = 0.98
_PATH_FIELDS = frozenset(field.name for field in dataclasses.fields(Path))


def chosen_seed(seed: int | None) -> int:
    """None draws a fresh seed. The engine draws one for -1, which its caller then tells."""
    return secrets.randbits(48) if seed is None else seed


def told_seed(seed: int | None, caller: str) -> int:
    """As chosen_seed, where no block is there to log the seed that -1 draws."""
    if not (isinstance(seed, numbers.Real) and seed == DRAW_A_SEED):
        return chosen_seed(seed)
    drawn = chosen_seed(None)
    print(f"{caller}: drew seed {drawn}", file=sys.stderr)
    return drawn


def named_arguments(local_names: dict[str, Any]) -> dict[str, Any]:
    """A function's arguments, from the locals() of its first line."""
    return {name: value for name, value in local_names.items() if name not in ("self", "__class__")}


def wideband_arguments(arguments: dict[str, Any]) -> dict[str, Any]:
    """With a list of paths, and a max_doppler that a profile's name may give."""
    paths, max_doppler = arguments["paths"], arguments["max_doppler"]
    name = paths if isinstance(paths, str) else None
    if name and max_doppler is None:
        max_doppler = profile_doppler(name)
    return {**arguments, "paths": as_paths(paths), "max_doppler": max_doppler, "profile": name}


def doubts_of_name(arguments: dict[str, Any]) -> list[tuple[str, str]]:
    """A name such as EVA70 states a Doppler shift, which max_doppler should not contradict."""
    name, given = arguments.get("profile"), arguments["max_doppler"]
    if not name or listed_name(name) in profile_names() or given == profile_doppler(name):
        return []
    stated = f"{listed_name(name)} stands for a Doppler shift of {profile_doppler(name):g} Hz"
    return [
        (f"{stated}, but `max_doppler` is {given:g}; pass None to take the name's", "max_doppler")
    ]


def flat_arguments(arguments: dict[str, Any]) -> dict[str, Any]:
    """The flat fader's arguments as those of a channel of one path."""
    own = {name: value for name, value in arguments.items() if name in _PATH_FIELDS}
    others = {name: value for name, value in arguments.items() if name not in own}
    return {**others, "paths": [Path(0.0, **own)]}
