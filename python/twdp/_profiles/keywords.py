"""A user's own values in the place of a profile's."""

import dataclasses
from typing import Any

from .._description.path import Path, stated_fields
from .._judge import warn

_OF_ALL_PATHS = ("shadowing_db", "shadowing_time")
_OF_RAY_2 = ("aoa2", "aod2", "phase2")
_OF_TWO_RAYS = ("gamma", "aoa1", "aod1", "phase1", *_OF_RAY_2)


def with_values(paths: list[Path], name: str, **values: Any) -> list[Path]:
    """The profile `name` with shadowing on all `paths`, and other `values` on the first.

    A value of None leaves the profile's own.
    """
    given = {key: value for key, value in values.items() if value is not None}
    if not given:
        return paths
    shared = {key: given[key] for key in _OF_ALL_PATHS if key in given}
    first = dataclasses.replace(paths[0], **given)
    _warn_of_idle(first, name, given)
    return [first, *(dataclasses.replace(path, **shared) for path in paths[1:])]


def _warn_of_idle(first: Path, name: str, given: dict[str, Any]) -> None:
    if first.rays is not None:
        return  # the channel judges these, and an `m` without rays
    # A K or Γ of 0 that the user gave may be one step of a sweep, and is no mistake.
    idle: tuple[str, ...]
    if first.k_factor == 0 and "k_factor" not in given:
        idle, lack, cure = _OF_TWO_RAYS, "no rays", "k_factor"
    elif first.gamma == 0 and "gamma" not in given:
        idle, lack, cure = _OF_RAY_2, "no second ray", "gamma"
    else:
        return
    if keys := [f"`{key}`" for key in stated_fields(first) if key in idle and key in given]:
        warn(
            f"{' and '.join(keys)} {'has' if len(keys) == 1 else 'have'} no effect, as the first "
            f"path of {name} has {lack}; give `{cure}` too"
        )
