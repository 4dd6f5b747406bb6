"""A satellite's pass over an Earth that does not turn, on a circular orbit."""

import math
from collections.abc import Iterable

import numpy as np

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._judge import ParameterError
from .._profiles.forms import Paths
from .._support.checks import Floats, one_number
from .arguments import checked_carrier
from .keyframes import keyframes
from .passes import paths_on_pass

_EARTH_RADIUS = 6371e3
_EARTH_GRAVITY = 398_600.44e9  # μ, in m³/s²
# Nothing orbits below 100 km, so a smaller figure was meant in km.
_LEAST_ALTITUDE = 100e3


def satellite_pass(
    carrier: float,
    altitude: float,
    max_elevation: float = math.pi / 2,
    min_elevation: float = math.radians(10),
    paths: Paths | None = None,
    *,
    compensate: str | Iterable[str] = (),
    repeat: bool = False,
) -> list[Path]:
    """The delay, Doppler shift and free-space loss of one pass on a circular orbit.

    At time 0 the satellite rises. It sets at the track's last time, after which all holds. The
    delay is the whole one-way delay, and the power is 0 dB at closest approach.

    Args:
        carrier: The carrier frequency in Hz.
        altitude: The height of the orbit above the ground in meters.
        max_elevation: The highest elevation of the pass in radians.
        min_elevation: The elevation in radians at which the pass begins and ends.
        paths: The paths that the pass moves, as `move` does. None is one ray.
        compensate: Any of "delay", "doppler" and "loss". These are left out, as by a terminal
            that knows the orbit. A frame or packet that is shorter than the delay needs "delay".
        repeat: Whether the pass starts again as soon as it ends.
    """
    carrier = checked_carrier(carrier)
    altitude = one_number(
        "altitude", altitude, _LEAST_ALTITUDE, 1e9, unit="meters (600 km is 600e3)"
    )
    max_elevation = one_number("max_elevation", max_elevation, 0, math.pi / 2, unit="radians")
    min_elevation = one_number("min_elevation", min_elevation, 0, math.pi / 2, unit="radians")

    orbit = _EARTH_RADIUS + altitude
    rate = math.sqrt(_EARTH_GRAVITY / orbit**3)

    def cos_central_angle(elevation: float) -> float:
        return math.cos(math.acos(_EARTH_RADIUS / orbit * math.cos(elevation)) - elevation)

    cos_nearest, cos_farthest = map(cos_central_angle, (max_elevation, min_elevation))
    if cos_farthest >= cos_nearest:
        raise ParameterError(
            f"`max_elevation` must be above `min_elevation` = {min_elevation:g} radians, "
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

    frames = keyframes(formulas, [0, culmination, 2 * culmination], "`carrier` and `altitude`")
    return paths_on_pass(frames, paths, compensate, repeat)
