"""The geometry behind TWDP: a direct ray and one off the ground."""

import cmath
import math
import numbers
import reprlib

import numpy as np

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._description.track import SILENT_DB, Track
from .._support.checks import Floats, one_number
from .arguments import positive
from .keyframes import keyframes, ray

_BLAME = "carrier, speed, distance, tx_height, rx_height and duration"


def _coefficient(reflection: complex) -> complex:
    is_number = isinstance(reflection, numbers.Complex) and not isinstance(reflection, bool)
    # The slack admits exp(jφ), whose magnitude may round to just above 1.
    if not (is_number and abs(reflection) <= 1 + 1e-6):
        raise ValueError(
            "reflection must be a real or complex number of magnitude at most 1, "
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

    The antennas are `distance` + `speed`·t meters apart on the ground, so a negative speed
    approaches. A ray of length d has the phase −2π·d·`carrier`/c. The direct ray has constant
    power and no delay; the other has the extra delay, and `reflection`·d1/d2 of its amplitude.
    Append a path for the scatter.
    """
    wavelength = SPEED_OF_LIGHT / positive("carrier", carrier, "frequency")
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
            raise ValueError(
                f"distance + speed·t must stay above 0 for the whole duration, as tx_height and "
                f"rx_height are equal, but the antennas collide at {meeting:g} seconds"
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
