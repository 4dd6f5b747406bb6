"""The pass of a real satellite. Skyfield gives its positions, and needs no download for that."""

import math
import reprlib
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from typing import Any

import numpy as np

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._files.extras import import_extra
from .._judge import ParameterError, warn
from .._profiles.forms import Paths
from .._support.checks import Floats, one_number
from .arguments import checked_carrier
from .element_sets import element_lines
from .keyframes import keyframes
from .passes import paths_on_pass

_DAY = 86_400.0
_SEARCH_DAYS = 10
_FRESH_DAYS = 14
# Seconds between the positions that a cubic spline joins. It errs by 5/384·(ω·step)^4 of the
# orbit's radius, which in a low orbit is 30 m for the search and 2 mm for the pass.
_SEARCH_STEP, _PASS_STEP = 120.0, 10.0


def orbit(
    carrier: float,
    tle: str,
    latitude_deg: float,
    longitude_deg: float,
    height: float = 0.0,
    start: datetime | None = None,
    min_elevation: float = math.radians(10),
    paths: Paths | None = None,
    *,
    compensate: str | Iterable[str] = (),
    repeat: bool = False,
) -> list[Path]:
    """The delay, Doppler shift and free-space loss of a real satellite's next pass.

    Time 0 is the rise, or `start` if the satellite is already up. The track ends when it sets, or
    after a day, and then all holds. The delay is the whole one-way delay, and the power is 0 dB
    where the range is least. This needs the package Skyfield, but no network.

    Args:
        carrier: The carrier frequency in Hz.
        tle: The text of a two- or three-line element set.
        latitude_deg: The station's latitude in degrees north.
        longitude_deg: Its longitude in degrees east.
        height: Its height in meters above the WGS 84 ellipsoid.
        start: The pass is the first within ten days from this time, which must have a time zone.
            None is the epoch of the set. A time over 14 days from the epoch draws a warning.
        min_elevation: The elevation in radians at which the pass begins and ends.
        paths: The paths that the pass moves, as `move` does. None is one ray.
        compensate: Any of "delay", "doppler" and "loss". These are left out, as by a terminal
            that knows the orbit.
        repeat: Whether the same pass starts again as soon as it ends.
    """
    wavelength = SPEED_OF_LIGHT / checked_carrier(carrier)
    latitude = one_number("latitude_deg", latitude_deg, -90, 90, unit="degrees")
    longitude = one_number("longitude_deg", longitude_deg, -180, 360, unit="degrees")
    height = one_number("height", height, -1e3, 1e5, unit="meters")
    min_elevation = one_number("min_elevation", min_elevation, 0, math.pi / 2, unit="radians")
    sky = _Sky(tle, latitude, longitude, height, start)

    rise, duration = _next_pass(sky, min_elevation)
    position = sky.positions(rise, duration, _PASS_STEP)
    seconds = np.linspace(0, duration, 10_001)
    ranges = np.linalg.norm(position(seconds), axis=-1)

    def formulas(times: Floats) -> dict[str, Floats]:
        place, velocity = position(times), position(times, 1)
        length = np.linalg.norm(place, axis=-1)
        return {
            "delay": length / SPEED_OF_LIGHT,
            "power_db": 20 * np.log10(ranges.min() / length),
            "doppler": -np.sum(place * velocity, axis=-1) / length / wavelength,
            "cycles": (ranges[0] - length) / wavelength,
        }

    frames = keyframes(formulas, [0, seconds[ranges.argmin()], duration], "`carrier` and `tle`")
    result = paths_on_pass(frames, paths, compensate, repeat)
    if (age := abs(sky.start - sky.epoch) / timedelta(days=1)) > _FRESH_DAYS:
        warn(
            f"`tle` is stale: its epoch, {sky.epoch:%Y-%m-%d}, is {age:.0f} days from `start`, so "
            "the real pass may differ widely from this one; use an element set of that date"
        )
    return result


class _Sky:
    """A satellite as one station sees it. Times are in seconds from `start`."""

    def __init__(
        self, tle: str, latitude: float, longitude: float, height: float, start: datetime | None
    ) -> None:
        skyfield = import_extra("skyfield.api", "skyfield", "an orbit")
        timescale = skyfield.load.timescale(builtin=True)
        self._satellite = skyfield.EarthSatellite(*element_lines(tle), ts=timescale)
        self._station = skyfield.wgs84.latlon(latitude, longitude, height)
        self.epoch: datetime = self._satellite.epoch.utc_datetime()
        self.start = self.epoch if start is None else _in_utc(start)
        # The Earth turns by UTC here, as in most tracking programs. UT1 would move the station by
        # at most 420 m, and make the channel depend on the tables of each Skyfield release.
        moment = timescale.from_datetime(self.start)
        self._timescale = skyfield.load.timescale(delta_t=round(moment.delta_t + moment.dut1, 3))

    def positions(self, first: float, duration: float, step: float) -> Any:
        """A spline of the meters north, east and up, over `duration` seconds from `first`."""
        from scipy.interpolate import CubicSpline

        seconds = step * np.arange(-2, math.ceil(duration / step) + 3)
        *to_minute, second = self.start.timetuple()[:6]
        times = self._timescale.utc(
            *to_minute, second + self.start.microsecond / 1e6 + first + seconds
        )
        with np.errstate(all="ignore"):
            seen = (self._satellite - self._station).at(times)
            meters = seen.frame_xyz(self._station).m.T
        # Far from its epoch, the model brings a satellite down or flings it beyond the Moon.
        if any(seen.message) or not np.all(np.abs(meters) < 1e9):
            raise ParameterError(
                f"`tle`, whose epoch is {self.epoch:%Y-%m-%d}, gives no orbit on "
                f"{self.start + timedelta(seconds=first):%Y-%m-%d}; use an element set of that date"
            )
        return CubicSpline(seconds, meters)

    def elevations(self, first: float) -> Floats:
        """In radians, at each second of the day from `first`."""
        north, east, up = self.positions(first, _DAY, _SEARCH_STEP)(np.arange(_DAY + 1)).T
        return np.arctan2(up, np.hypot(north, east))


def _in_utc(start: datetime) -> datetime:
    if not isinstance(start, datetime) or start.utcoffset() is None:
        given = start if isinstance(start, datetime) else reprlib.repr(start)
        raise ParameterError(
            "`start` must be a date and time with a time zone, such as datetime(2026, 5, 1, "
            f"tzinfo=timezone.utc), got {given}"
        )
    if not 1957 <= start.year <= 2100:
        raise ParameterError(f"`start` must be in the years from 1957 to 2100, got {start}")
    return start.astimezone(timezone.utc)


def _next_pass(sky: _Sky, min_elevation: float) -> tuple[float, float]:
    """The time of the rise, and the duration."""
    highest = -math.pi / 2
    for day in range(_SEARCH_DAYS):
        elevations = sky.elevations(day * _DAY)
        highest = max(highest, elevations.max())
        if highest > min_elevation:
            first = int(np.argmax(elevations > min_elevation))
            rise = _crossing(elevations - min_elevation, first) if first else 0.0
            above = sky.elevations(day * _DAY + first) - min_elevation
            is_down = above[1:] <= 0
            rest = _crossing(above, 1 + int(is_down.argmax())) if is_down.any() else _DAY
            return day * _DAY + rise, min(max(first - rise + rest, 1e-3), _DAY)
    raise ParameterError(
        f"the satellite of `tle` never rises above `min_elevation` = "
        f"{math.degrees(min_elevation):.3g}° at `latitude_deg` and `longitude_deg` within "
        f"{_SEARCH_DAYS} days from {sky.start:%Y-%m-%d}; its highest elevation is "
        f"{math.degrees(highest):.1f}°"
    )


def _crossing(values: Floats, index: int) -> float:
    """Where a straight line through the values at `index` − 1 and `index` is 0."""
    return index - float(np.clip(values[index] / (values[index] - values[index - 1]), 0, 1))
