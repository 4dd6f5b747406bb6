"""A panel of antennas, and the field that it has toward a direction (3GPP TR 38.901, 7.1, 7.3)."""

import math
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from .._judge import ParameterError, warn
from .._support.checks import Floats, one_number, real_array, whole_number

_MAX_IN_A_LINE = 64


def _sector_gain_db(azimuth: Floats, zenith: Floats) -> Floats:
    """The element of TR 38.901: 8 dBi, 65° wide in both planes, and at most 30 dB down."""
    vertical = np.minimum(12 * ((np.degrees(zenith) - 90) / 65) ** 2, 30)
    horizontal = np.minimum(12 * (np.degrees(azimuth) / 65) ** 2, 30)
    return 8 - np.minimum(vertical + horizontal, 30)


PATTERNS = {"isotropic": lambda azimuth, zenith: np.zeros_like(azimuth), "38.901": _sector_gain_db}


@dataclass(frozen=True)
class Antennas:
    """A rectangular panel of antennas at one end of a link, for `cdl`.

    The panel faces its own +x axis. Its antennas are numbered by slant, then by column, then by
    row, with the row changing fastest.

    Args:
        rows: The number of rows, counted downward.
        columns: The number of columns, counted along the panel's +y axis.
        slants: The polarization of each antenna at one position, in radians from the vertical.
            A cross-polarized pair is (-pi/4, pi/4).
        pattern: "isotropic", or "38.901" for 3GPP's sector element of 8 dBi and 65°.
        spacing: The distance between rows and between columns, in wavelengths.
        bearing: The azimuth that the panel faces, in radians. None is 0 at the base and pi at the
            handset, so that they face each other.
        downtilt: The angle in radians by which the panel faces below the horizon.
    """

    rows: int = 1
    columns: int = 1
    slants: Sequence[float] = (0,)
    pattern: str = "isotropic"
    spacing: float = 0.5
    bearing: float | None = None
    downtilt: float = 0.0

    def __post_init__(self) -> None:
        slants = np.atleast_1d(real_array("slants", self.slants, unit="radians"))
        if slants.ndim > 1 or not slants.size:
            raise ParameterError(
                f"`slants` must be a list of angles in radians, got {reprlib.repr(self.slants)}"
            )
        pattern = str(self.pattern).casefold()
        if pattern not in PATTERNS:
            raise ParameterError(
                f"`pattern` must be {' or '.join(map(repr, PATTERNS))}, "
                f"got {reprlib.repr(self.pattern)}"
            )
        checked_angle("slants", max(slants, key=abs))
        checked = {
            "rows": whole_number("rows", self.rows, 1, _MAX_IN_A_LINE),
            "columns": whole_number("columns", self.columns, 1, _MAX_IN_A_LINE),
            "slants": tuple(slants.tolist()),
            "pattern": pattern,
            "spacing": one_number("spacing", self.spacing, 0, 1e6, unit="wavelengths"),
            "bearing": None if self.bearing is None else checked_angle("bearing", self.bearing),
            "downtilt": checked_angle("downtilt", self.downtilt, largest=math.pi / 2),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def count(self) -> int:
        """The number of antennas: `num_tx` at the base, and `num_rx` at the handset."""
        return self.rows * self.columns * len(self.slants)

    def __repr__(self) -> str:
        stated = (each.name for each in fields(self) if getattr(self, each.name) != each.default)
        return f"Antennas({', '.join(f'{name}={getattr(self, name)!r}' for name in stated)})"


def checked_angle(name: str, value: float, largest: float = math.tau) -> float:
    """An angle in radians. One beyond ±`largest` was likely meant in degrees."""
    angle = one_number(name, value, -1e6, 1e6, unit="radians")
    if abs(angle) > largest * 1.001:
        warn(f"`{name}` is in radians, got {angle:g}; {angle:g}° is {math.radians(angle):.4g}")
    return angle


def spherical_axes(azimuth: Floats, zenith: Floats) -> Floats:
    """[axis, direction, xyz]: the unit vector r of each direction, and θ̂ and φ̂ across it."""
    cos_a, sin_a, cos_z, sin_z = np.cos(azimuth), np.sin(azimuth), np.cos(zenith), np.sin(zenith)
    r = sin_z * cos_a, sin_z * sin_a, cos_z
    theta = cos_z * cos_a, cos_z * sin_a, -sin_z
    phi = -sin_a, cos_a, np.zeros_like(azimuth)
    return np.array([r, theta, phi]).swapaxes(1, 2)


def _orientation(bearing: float, downtilt: float) -> Floats:
    """Rz(bearing)·Ry(downtilt), which turns a vector from the panel's frame into the world's."""
    cos_b, sin_b, cos_d, sin_d = (f(x) for x in (bearing, downtilt) for f in (math.cos, math.sin))
    about_z = np.array([[cos_b, -sin_b, 0], [sin_b, cos_b, 0], [0, 0, 1]])
    about_y = np.array([[cos_d, 0, sin_d], [0, 1, 0], [-sin_d, 0, cos_d]])
    return about_z @ about_y


def far_field(
    panel: Antennas, azimuth: Floats, zenith: Floats, default_bearing: float
) -> NDArray[np.complex128]:
    """[direction, polarization, antenna]: Fθ and Fφ in the world's frame, times exp(j2π r·d)."""
    bearing = default_bearing if panel.bearing is None else panel.bearing
    # The world's r, θ̂ and φ̂, written in the panel's frame.
    world = spherical_axes(azimuth, zenith) @ _orientation(bearing, panel.downtilt)
    x, y, z = world[0].T
    own_angles = np.arctan2(y, x), np.arctan2(np.hypot(x, y), z)

    # An element's field is √G·(cos slant·θ̂ + sin slant·φ̂), with the panel's own θ̂ and φ̂.
    amplitudes = 10 ** (PATTERNS[panel.pattern](*own_angles) / 20)
    parts = np.array([np.cos(panel.slants), np.sin(panel.slants)])
    vectors = np.einsum("d,ps,pdx->dsx", amplitudes, parts, spherical_axes(*own_angles)[1:])
    field = np.einsum("dsx,pdx->dps", vectors, world[1:])

    # Column c and row q stand at d = (0, c, −q)·spacing.
    column, row = np.indices((panel.columns, panel.rows)).reshape(2, -1)
    phasors = np.exp(2j * np.pi * panel.spacing * (np.outer(y, column) - np.outer(z, row)))
    return (field[..., None] * phasors[:, None, None]).reshape(len(x), 2, panel.count)
