"""From a geometry's formulas to a track that follows them within stated bounds."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._description.path import Path
from .._description.track import MAX_KEYFRAMES
from .._judge import ParameterError
from .._support.checks import Floats

# Gives, at any times, some of a track's series. With "doppler" comes "cycles", its integral.
Formulas = Callable[[Floats], dict[str, Floats]]

# How far a straight line between keyframes may stray, in the series' own unit.
_TOLERANCES = {"delay": 1e-9, "power_db": 1e-3, "doppler": 0.2}
_LARGEST_SHARE = 1e-4  # of the largest delay or shift, where that is the tighter bound
_PHASE_TOLERANCE = 0.01
_PROBES = np.array([0, 0.25, 0.5, 0.75, 1])[:, None]


def ray(delay: float = 0.0, power_db: float = 0.0, phase: float = 0.0, **more: Any) -> Path:
    """A path without scatter, which neither max_doppler nor the seed changes."""
    side = math.pi / 2
    return Path(delay, power_db, math.inf, aoa1=side, aod1=side, phase1=phase, **more)


def _strays(formulas: Formulas, times: Floats) -> Any:
    """For each interval, whether its chord is too far from the formulas."""
    widths = np.diff(times)
    strays = np.zeros(widths.size, bool)
    for name, values in formulas(times[:-1] + _PROBES * widths).items():
        if name == "cycles":
            continue
        sag = np.abs(values - values[0] - _PROBES * (values[-1] - values[0])).max(axis=0)
        strays |= sag > _TOLERANCES[name]
        if name != "power_db":
            strays |= sag > _LARGEST_SHARE * np.abs(values).max()
        if name == "doppler":
            strays |= 2 * np.pi * sag * widths > _PHASE_TOLERANCE
    return strays


def keyframes(formulas: Formulas, landmarks: Sequence[float], blame: str) -> dict[str, Any]:
    """A Track's arguments from the first landmark to the last, dense only where the curves bend.

    Landmarks always get a keyframe. `blame` names the arguments, should too many be needed.
    """
    times = np.unique(np.asarray(landmarks, float))
    while True:
        middles = (times[:-1] + times[1:]) / 2
        with np.errstate(all="ignore"):
            strays = _strays(formulas, times)
        stuck = (middles <= times[:-1]) | (middles >= times[1:])
        if 2 * times.size > MAX_KEYFRAMES or (strays & stuck).any():
            raise ParameterError(
                f"{blame} give a motion that {MAX_KEYFRAMES} keyframes cannot follow"
            )
        if not strays.any():
            break
        times = np.union1d(times, middles[strays])

    times = np.insert(times, np.arange(1, times.size), middles)
    series = formulas(times)
    if "doppler" in series:
        # Chords miss the integral a little, always to one side, and the misses would add up. So
        # each middle keyframe takes the shift that makes the phase exact at its two neighbors.
        shifts = series["doppler"]
        mean_shifts = np.diff(series.pop("cycles")[::2]) / np.diff(times[::2])
        shifts[1::2] = 2 * mean_shifts - (shifts[:-1:2] + shifts[2::2]) / 2
    return {"times": times, **series}
