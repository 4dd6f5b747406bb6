"""Standard profiles by name: tables of paths, and moving conditions."""

import dataclasses
from typing import Any

from .._description.path import Path
from .._support.checks import one_number
from .moving import NAMED, NAMED_DOPPLER
from .tabulated import tables, tabulated_doppler, tabulated_paths

# Above any channel, underwater ones included, and below any figure that was meant in ns.
_MAX_DELAY_SPREAD = 1.0


def profile_names() -> list[str]:
    """The names that `profile` knows."""
    return [*tables(), *NAMED]


def listed_name(name: str) -> str:
    """A profile's name as `profile_names` spells it."""
    known = {each.casefold(): each for each in profile_names()}
    if not isinstance(name, str) or name.strip().casefold() not in known:
        raise ValueError(f"profile name must be one of {', '.join(known.values())}, got {name!r}")
    return known[name.strip().casefold()]


def needs_delay_spread(name: str) -> bool:
    """Whether a profile's delays are normalized."""
    return tables().get(listed_name(name), {}).get("delay_unit") == "normalized"


def profile_doppler(name: str) -> float | None:
    """The max_doppler in Hz that a profile's standard fixes, or None where the user picks it.

    Any other max_doppler stretches all of the profile's spectra in proportion.
    """
    name = listed_name(name)
    return NAMED_DOPPLER[name] if name in NAMED else tabulated_doppler(name)


def profile(
    name: str,
    delay_spread: float | None = None,
    *,
    k_factor: float | None = None,
    gamma: float | None = None,
    aoa1: float | None = None,
    aoa2: float | None = None,
) -> list[Path]:
    """The paths of a standard profile, named in any letter case.

    TDL-A to TDL-E and NTN-TDL-A to NTN-TDL-D need the RMS `delay_spread` in seconds. The keywords
    replace those values of the first path, which keeps its power: `k_factor=10, gamma=0.8` makes
    it TWDP. Pass `profile_doppler(name)` as the channel's max_doppler, unless it is None.
    """
    name = listed_name(name)
    delay_spread = _checked_spread(name, delay_spread)
    paths = NAMED[name]() if name in NAMED else tabulated_paths(name, delay_spread)
    given = {"k_factor": k_factor, "gamma": gamma, "aoa1": aoa1, "aoa2": aoa2}
    replaced: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    paths[0] = dataclasses.replace(paths[0], **replaced)
    return paths


def _checked_spread(name: str, delay_spread: float | None) -> float | None:
    if not needs_delay_spread(name):
        if delay_spread is not None:
            raise ValueError(
                f"delay_spread must be left out for {name}, whose delays are fixed, "
                f"got {delay_spread}"
            )
        return None
    unit = "seconds (300 ns is 300e-9)"
    if delay_spread is None:
        raise ValueError(f"delay_spread must be given for {name}, in {unit}, got None")
    return one_number("delay_spread", delay_spread, 0, _MAX_DELAY_SPREAD, unit=unit)
