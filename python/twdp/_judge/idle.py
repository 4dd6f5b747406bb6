"""Arguments of a channel that have no effect. Python warns of them, and the command refuses."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from .._description.path import Path

# A message with its parameters marked, and the parameter that it is about.
Doubt = tuple[str, str]

# The values that an argument has when nobody chose it, as given or as a channel reports them.
_UNCHOSEN = {
    "tx_spacing": (0.5,),
    "rx_spacing": (0.5,),
    "tx_correlation": ("low",),
    "rx_correlation": ("low",),
    "diffuse": ("auto", "ergodic"),
    "num_sinusoids": (0, 255),
}
_CORRELATIONS = {"tx_correlation": "num_tx", "rx_correlation": "num_rx"}
# A standard's figure is the shift at an infinite distance, which its train does not quite reach.
_NOMINAL_OVER_LARGEST_SHIFT = (0.99, 1.1)


def idle_arguments(
    arguments: Mapping[str, Any], chosen: Collection[str] | None = None
) -> list[Doubt]:
    """A doubt for each of the `chosen` arguments that has no effect on the channel.

    Args:
        arguments: Those of a twdp.Channel that the engine has accepted, with a list of paths.
        chosen: The names of the arguments and path fields that the user has set. None takes those
            that differ from their defaults.
    """
    paths = arguments["paths"]
    if chosen is None:
        chosen = _changed(arguments)
    reasons: dict[str, str] = {}
    for names, reason in _reasons(arguments, chosen):
        reasons = dict.fromkeys(names, reason) | reasons
    if "max_doppler" in chosen and _has_own_shifts(paths, arguments["max_doppler"]):
        reasons["max_doppler"] = "on paths whose tracks set all of their shifts; pass 0"
    return [(f"`{name}` has no effect {reasons[name]}", name) for name in chosen if name in reasons]


def _changed(arguments: Mapping[str, Any]) -> list[str]:
    def is_changed(value: Any, usual: tuple[Any, ...]) -> bool:
        return value is not None and (
            np.size(value) > 1 or (np.ndim(value) == 0 and value not in usual)
        )

    names = [name for name, usual in _UNCHOSEN.items() if is_changed(arguments.get(name), usual)]
    paths = arguments["paths"]
    # A table of many paths, as a ray tracer writes it, may well have more than is used.
    if len(paths) == 1:
        unchosen = (None, math.pi / 2)  # a static ray leaves broadside
        names += [name for name in ("aod1", "aod2") if getattr(paths[0], name) not in unchosen]
    return [*names, *(["max_doppler"] if arguments["max_doppler"] else [])]


def _reasons(
    arguments: Mapping[str, Any], chosen: Collection[str]
) -> Iterator[tuple[Collection[str], str]]:
    paths = arguments["paths"]
    if arguments.get("num_tx", 1) == 1:
        yield ("tx_spacing", "aod1", "aod2"), "with `num_tx` 1"
    if arguments.get("num_rx", 1) == 1:
        yield ("rx_spacing",), "with `num_rx` 1"
    # One level is often given at both ends, and then one end with several antennas is enough.
    correlated = [name for name in _CORRELATIONS if name in chosen]
    if all(arguments.get(_CORRELATIONS[name], 1) == 1 for name in correlated):
        yield correlated[:1], "on one antenna; see `num_tx` and `num_rx`"
    if all(path.rays or path.playback for path in paths):
        yield ("tx_spacing", "rx_spacing"), "on rays that have a weight for each pair of antennas"
    if "k_factor" not in chosen and _is_meant_without_scatter(paths):
        names = ("spectrum", "diffuse", "num_sinusoids", *correlated[:1])
        yield names, "on a channel without scatter"
    if _is_all_filtered(arguments):
        yield ("num_sinusoids",), "on filtered scatter"
    if all(path.m == math.inf for path in paths) and "m" not in chosen:
        yield ("fluctuation_time",), "without `m`"
    if not any(path.shadowing_db for path in paths) and "shadowing_db" not in chosen:
        yield ("shadowing_time",), "without `shadowing_db`"


def _is_all_filtered(arguments: Mapping[str, Any]) -> bool:
    from .._description.spectrum import Spectrum

    diffuse = arguments.get("diffuse", "auto")
    if diffuse != "auto":
        return bool(diffuse == "filtered")
    return all(path.spectrum not in (None, Spectrum.jakes()) for path in arguments["paths"])


def _has_scatter(path: "Path") -> bool:
    return path.k_factor < math.inf or (path.track is not None and path.track.k_factor is not None)


def _is_meant_without_scatter(paths: list["Path"]) -> bool:
    """Plain paths without scatter may be one step in a sweep of K, or wait for a live change."""
    is_plain = not any(path.track or path.rays or path.playback for path in paths)
    return not is_plain and not any(map(_has_scatter, paths))


def follows_max_doppler(path: "Path") -> bool:
    """Whether the channel's max_doppler makes any difference to the path."""
    if _has_scatter(path):
        return True
    if path.m < math.inf and path.fluctuation_time is None:
        return True
    if path.shadowing_db and path.shadowing_time is None:
        return True
    if path.rays or path.playback:
        return path.rays is not None and bool(path.rays.shifts.any())
    # A ray from the side has no Doppler shift but its track's.
    has_two_rays = path.gamma > 0 or (path.track is not None and path.track.gamma is not None)
    angles = (path.aoa1, path.aoa2) if has_two_rays else (path.aoa1,)
    return any(aoa is None or abs(math.cos(aoa)) > 1e-12 for aoa in angles)


def largest_track_shift(paths: list["Path"]) -> float:
    """The largest Doppler shift in Hz that any track has."""
    shifts = (path.track.doppler for path in paths if path.track is not None)
    return max((float(abs(each).max()) for each in shifts if each is not None), default=0.0)


def _has_own_shifts(paths: list["Path"], max_doppler: float) -> bool:
    """Whether tracks set every shift, and `max_doppler` is not just their nominal figure."""
    if all(path.track is None for path in paths) or any(map(follows_max_doppler, paths)):
        return False
    if any(path.rays or path.playback for path in paths):  # paths_from_gains says that any will do
        return False
    low, high = (factor * largest_track_shift(paths) for factor in _NOMINAL_OVER_LARGEST_SHIFT)
    return not low <= max_doppler <= high
