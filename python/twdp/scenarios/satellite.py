"""A satellite's pass over an Earth that does not turn, on a circular orbit."""

import dataclasses
import math
import reprlib
from collections.abc import Iterable

import numpy as np

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._description.track import Track
from .._support.checks import Floats, one_number
from .arguments import positive
from .carried import riding
from .keyframes import keyframes, ray

_EARTH_RADIUS = 6371e3
_EARTH_GRAVITY = 398_600.44e9  # μ, in m³/s²
# Nothing orbits below 100 km, so a smaller figure was meant in km.
_LEAST_ALTITUDE = 100e3


def satellite_pass(
    carrier: float,
    altitude: float,
    max_elevation: float = math.pi / 2,
    min_elevation: float = math.radians(10),
    paths: Iterable[Path] | None = None,
) -> list[Path]:
    """The delay, Doppler shift and free-space loss of one pass, at a `carrier` in Hz.

    At time 0 the satellite, `altitude` meters up, rises past `min_elevation`. It climbs to
    `max_elevation` and sets at the track's last time, after which all holds. The delay is the
    whole one-way delay, and the power is 0 dB at closest approach.

    Given `paths` ride on the pass in place of one bare ray: it adds to their delays, powers and
    shifts, and leaves the rest as it is.
    """
    carrier = positive("carrier", carrier, "frequency")
    altitude = one_number(
        "altitude", altitude, _LEAST_ALTITUDE, 1e9, unit="meters (600 km is 600e3)"
    )
    max_elevation = one_number("max_elevation", max_elevation, 0, math.pi / 2, unit="radians")
    min_elevation = one_number("min_elevation", min_elevation, 0, math.pi / 2, unit="radians")
    riders = [ray()] if paths is None else _listed(paths)

    orbit = _EARTH_RADIUS + altitude
    rate = math.sqrt(_EARTH_GRAVITY / orbit**3)

    def cos_central_angle(elevation: float) -> float:
        return math.cos(math.acos(_EARTH_RADIUS / orbit * math.cos(elevation)) - elevation)

    cos_nearest, cos_farthest = map(cos_central_angle, (max_elevation, min_elevation))
    if cos_farthest >= cos_nearest:
        raise ValueError(
            f"max_elevation must be above min_elevation = {min_elevation:g} radians, "
            f"got {max_elevation:g}"
        )
    culmination = math.acos(cos_farthest / cos_nearest) / rate
    swing = _EARTH_RADIUS * orbit * cos_nearest
    nearest = math.sqrt(_EARTH_RADIUS**2 + orbit**2 - 2 * swing)
    wavelength = SPEED_OF_LIGHT / carrier

    def formulas(times: Floats) -> dict[str, Floats]:
        # d² = R² + r² − 2Rr·cos γ0·cos ωt, in a form that keeps its digits near the least d.
        angle = rate * (times - culmination)
        excess = 4 * swing * np.sin(angle / 2) ** 2
        length = np.sqrt(nearest**2 + excess)
        return {
            "delay": length / SPEED_OF_LIGHT,
            "power_db": 20 * np.log10(nearest / length),
            "doppler": -swing * rate * np.sin(angle) / length / wavelength,
            "cycles": -excess / (length + nearest) / wavelength,
        }

    motion = Track(**keyframes(formulas, [0, culmination, 2 * culmination], "carrier and altitude"))
    return [
        dataclasses.replace(
            path, delay=path.delay + nearest / SPEED_OF_LIGHT, track=riding(path, motion)
        )
        for path in riders
    ]


def _listed(paths: Iterable[Path]) -> list[Path]:
    listed = list(paths) if isinstance(paths, Iterable) else []
    if not listed or not all(isinstance(path, Path) for path in listed):
        raise ValueError(
            "paths must be None or a list of twdp.Path, such as twdp.profile gives, "
            f"got {reprlib.repr(paths)}"
        )
    return listed
