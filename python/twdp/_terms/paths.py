"""From terms to paths: their source, then a scenario, then what all of them share."""

import dataclasses
import math
from typing import Any

from .._channel.arguments import AOA1, AOA2
from .._description.path import Path
from .._engine import MAX_PATHS
from .._judge import ParameterError, warn
from .._profiles import profile
from .._profiles.forms import as_paths
from ..scenarios import move
from ..scenarios.keyframes import ray
from ..scenarios.offsets import offset_track
from .antennas import clustered_paths, is_clustered
from .applies import RAYS, TWO_RAYS
from .models import MODELS, with_model
from .names import MOTION, ON_ALL_PATHS, Terms, forms_of
from .quantities import path_fields
from .scenarios import scenario_parameters, scenario_paths, with_scatter

# The defaults of twdp_fader_cc.
_FLAT = {**MODELS["twdp"].defaults, "aoa1": AOA1, "aoa2": AOA2}
# A clock offset that is smaller than any oscillator's was meant as a plain ratio.
_LEAST_PPM = 5e-4


def listed_paths(terms: Terms, doppler: float | None) -> tuple[list[Path], float | None]:
    """Those of a profile, a list or a file, and the max_doppler that a file's spectra imply."""
    if "paths_file" in terms:
        from .._files.path_table import read_paths  # here, as the readers are slow to load

        doppler = terms.get("pinned_doppler", doppler)
        return read_paths(terms["paths_file"], doppler, **_columns(terms))
    if "paths" in terms:
        if not (paths := as_paths(terms["paths"])):
            raise ParameterError(f"`paths` must be a list of 1 to {MAX_PATHS} paths, got 0")
        return paths, None
    if is_clustered(terms):
        return clustered_paths(terms), None
    if "profile" in terms:
        return profile(terms["profile"], terms.get("delay_spread")), None
    return [], None


def _columns(terms: Terms) -> dict[str, Any]:
    return {"columns": terms["columns"]} if "columns" in terms else {}


def completed_paths(
    terms: Terms, paths: list[Path], doppler: float | None, scenario: dict[str, Any], strict: bool
) -> list[Path]:
    """The listed `paths`, or else the flat one, with the terms' own fields and `scenario`."""
    first = with_model(path_fields(terms, doppler), terms)
    shared = {name: first.pop(name) for name in ON_ALL_PATHS if name in first}
    if "scenario" in terms and "paths" not in scenario_parameters(terms):
        paths = with_scatter(scenario_paths(terms, scenario, []), first.get("k_factor", math.inf))
    else:
        if paths:
            paths = [dataclasses.replace(paths[0], **first), *paths[1:]]
            if strict:
                _refuse_absent_rays(terms, paths[0])
        elif first or doppler is not None or not terms.keys() & {"scenario", *MOTION}:
            paths = [Path(0.0, 0.0, **{**_FLAT, **first})]
        if "scenario" in terms:
            paths = scenario_paths(terms, scenario, paths)
    # Motion alone, such as a carrier offset, moves one steady ray.
    return with_fields(paths or [ray()], shared)


def with_fields(paths: list[Path], fields: dict[str, Any]) -> list[Path]:
    return [dataclasses.replace(path, **fields) for path in paths] if fields else paths


def _refuse_absent_rays(terms: Terms, first: Path) -> None:
    """A K of 0 that is given may be one step of a sweep, and is let pass."""
    if first.rays or first.playback:
        for term in terms.keys() & forms_of(*TWO_RAYS):
            raise ParameterError(f"`{term}` has no effect on a path that has rays of its own")
    if first.k_factor > 0 or terms.keys() & forms_of("k_factor"):
        return
    for term in terms:
        if term in forms_of(*RAYS):
            raise ParameterError(
                f"the first path of {terms.get('profile', 'the channel')} has no rays, so "
                f"`{term}` has no effect; add `k_factor`"
            )


def moved_paths(terms: Terms, paths: list[Path], end: float | None) -> list[Path]:
    """The paths with any track and offsets added, for a signal that ends at `end` seconds."""
    if not terms.keys() & MOTION:
        return paths
    if "track_file" in terms:
        from .._files.path_table import read_track

        paths = move(paths, read_track(terms["track_file"], **_columns(terms)))
    if 0 < abs(ratio := terms.get("clock_offset", 0)) < _LEAST_PPM:
        warn(f"`clock_offset` is in ppm; a ratio of {ratio:g} is written {ratio * 1e6:g}")
    offsets = {name: terms[name] for name in ("carrier_offset", "clock_offset") if name in terms}
    return move(paths, offset_track(**offsets, duration=end)) if any(offsets.values()) else paths
