"""The geometry behind TWDP: a direct ray and one off the ground."""

import cmath
import dataclasses
import math
import numbers
import reprlib

import numpy as np

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._description.track import SILENT_DB, Track
from .._judge import ParameterError
from .._support.checks import Floats, one_number
from .arguments import checked_carrier, positive
from .keyframes import keyframes, ray

_BLAME = "`carrier`, `speed`, `distance`, `tx_height`, `rx_height` and `duration`"


def _coefficient(reflection: complex) -> complex:
    is_number = isinstance(reflection, numbers.Complex) and not isinstance(reflection, bool)
    # The slack admits exp(jφ), whose magnitude may round to just above 1.
    if not (is_number and abs(reflection) <= 1 + 1e-6):
        raise ParameterError(
            "`reflection` must be a real or complex number of magnitude at most 1, "
            f"got {reprlib.repr(reflection)}"
        )
    return complex(reflection)


def two_ray(
    carrier: float,
    speed: float,
    distance: float,
    tx_height: float,
    rx_height: float,
    duration: float,
    reflection: complex = -1.0,
) -> list[Path]:
    """A direct path and one that the ground reflects, for `duration` seconds.

    A ray of length d has the phase −2π·d·`carrier`/c. The direct ray has constant power and no
    delay. The other has the extra delay, and `reflection`·d1/d2 of the direct ray's amplitude. A
    channel that normalizes makes their mean power over `duration` 1, so compare runs of unequal
    duration with `normalize=False`. Append a path for the scatter.

    Args:
        carrier: The carrier frequency in Hz.
        speed: The speed in m/s at which the antennas move apart. A negative one approaches.
        distance: The distance between the antennas along the ground at time 0, in meters.
        tx_height: The height of the transmit antenna in meters.
        rx_height: The height of the receive antenna in meters.
        duration: The time in seconds after which delay, power and Doppler shifts hold.
        reflection: The ground's reflection coefficient, real or complex, of magnitude up to 1.
    """
    wavelength = SPEED_OF_LIGHT / checked_carrier(carrier)
    speed = one_number("speed", speed, -SPEED_OF_LIGHT, SPEED_OF_LIGHT, unit="m/s")
    distance = one_number("distance", distance, 0, 1e9, unit="meters")
    tx_height = positive("tx_height", tx_height, "length")
    rx_height = positive("rx_height", rx_height, "length")
    duration = positive("duration", duration, "duration")
    reflection = _coefficient(reflection)
    direct_rise, reflected_rise = tx_height - rx_height, tx_height + rx_height

    landmarks = [0, duration]
    if distance == 0 or distance + speed * duration <= 0:
        meeting = min(-distance / speed, duration) if distance else 0
        if direct_rise == 0:
            raise ParameterError(
                "`distance` + `speed`·t must stay above 0 for the whole duration, as `tx_height` "
                f"and `rx_height` are equal, but the antennas collide at {meeting:g} seconds"
            )
        landmarks.append(meeting)

    def length(times: Floats, rise: float) -> Floats:
        return np.hypot(distance + speed * times, rise)

    def turning(times: Floats, rise: float) -> dict[str, Floats]:
        now, at_first = length(times, rise), math.hypot(distance, rise)
        # now − at_first, in a form that keeps its digits when the two are close.
        grown = speed * times * (2 * distance + speed * times) / (now + at_first)
        return {
            "doppler": -speed * (distance + speed * times) / now / wavelength,
            "cycles": -grown / wavelength,
        }

    def reflected(times: Floats) -> dict[str, Floats]:
        short, long = length(times, direct_rise), length(times, reflected_rise)
        amplitude = np.maximum(abs(reflection) * short / long, 10 ** (SILENT_DB / 20))
        return {
            "delay": 4 * tx_height * rx_height / (short + long) / SPEED_OF_LIGHT,
            "power_db": np.maximum(20 * np.log10(amplitude), SILENT_DB),
            **turning(times, reflected_rise),
        }

    def first_phase(rise: float) -> float:
        return -math.tau * math.remainder(math.hypot(distance, rise) / wavelength, 1)

    direct = keyframes(lambda times: turning(times, direct_rise), landmarks, _BLAME)
    echo = keyframes(reflected, landmarks, _BLAME)
    # `normalize` goes by the path's own power, so that is the mean over the run.
    powers = 10 ** (echo["power_db"] / 10)
    mean_power = (powers[1:] + powers[:-1]) @ np.diff(echo["times"]) / (2 * duration)
    return [
        ray(phase=first_phase(direct_rise), track=Track(**direct)),
        ray(
            float(echo["delay"][0]),
            max(10 * math.log10(mean_power), SILENT_DB),
            first_phase(reflected_rise) + cmath.phase(reflection),
            track=Track(**echo),
        ),
    ]


def with_first_powers(paths: list[Path]) -> list[Path]:
    """The paths with their powers at time 0 as their own, by which a channel normalizes.

    This is for a duration that the user did not choose, such as a recording's length, which must
    not change the first samples.
    """
    return [
        path
        if path.track is None or path.track.power_db is None
        else dataclasses.replace(path, power_db=float(path.track.power_db[0]))
        for path in paths
    ]
