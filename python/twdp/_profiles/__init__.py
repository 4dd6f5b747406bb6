"""Standard profiles by name: tables of paths, clustered delay lines, and moving conditions."""

from .._description.path import Path
from .catalog import FAMILIES, Entry, catalog, entry, profile_names
from .keywords import with_values

__all__ = [
    "FAMILIES",
    "Entry",
    "catalog",
    "entry",
    "listed_name",
    "needs_delay_spread",
    "profile",
    "profile_doppler",
    "profile_names",
    "with_values",
]


def listed_name(name: str) -> str:
    """A profile's name as its standard spells it."""
    return entry(name).name


def needs_delay_spread(name: str) -> bool:
    """Whether a profile's delays are normalized."""
    return entry(name).needs_delay_spread


def profile_doppler(name: str) -> float | None:
    """The max_doppler in Hz that a profile's standard fixes, or None where the user picks it.

    Any other max_doppler stretches all of the profile's spectra in proportion.

    Args:
        name: As for `profile`. "EVA" gives None, and "EVA70" gives 70.
    """
    return entry(name).doppler


def profile(
    name: str,
    delay_spread: float | None = None,
    *,
    k_factor: float | None = None,
    gamma: float | None = None,
    aoa1: float | None = None,
    aoa2: float | None = None,
    m: float | None = None,
    shadowing_db: float | None = None,
) -> list[Path]:
    """The paths of a standard profile.

    Pass `profile_doppler(name)` as the channel's max_doppler, unless it is None. The keywords
    replace the profile's own values, and each path keeps its power. So `k_factor=10, gamma=0.8`
    makes any first path TWDP.

    Args:
        name: One of `profile_names()`, in any letter case. The conformance profiles of LTE and NR
            may end in a Doppler shift in Hz, as in "EVA70", "TDLA30-10" and "NTN-TDLC5-200".
        delay_spread: The RMS delay spread in seconds, up to 1. TDL-A to TDL-E, CDL-A to CDL-E and
            NTN-TDL-A to NTN-TDL-D need it. The other profiles have fixed delays.
        k_factor: The first path's power in rays over its power in scatter, linear.
        gamma: The amplitude of the first path's ray 2 over that of its ray 1.
        aoa1: The angle of arrival of the first path's ray 1, in radians.
        aoa2: The same for its ray 2.
        m: The shape of the Gamma law by which the power of the first path's rays fluctuates.
        shadowing_db: The standard deviation in dB of log-normal shadowing, which all paths share.
    """
    found = entry(name)
    return with_values(
        found.paths(delay_spread),
        found.name,
        k_factor=k_factor,
        gamma=gamma,
        aoa1=aoa1,
        aoa2=aoa2,
        m=m,
        shadowing_db=shadowing_db,
    )
