"""3GPP's high-speed train conditions."""

import math

import numpy as np

from .._description.conversions import SPEED_OF_LIGHT
from .._description.path import Path
from .._description.track import Track
from .._support.checks import Floats, one_number
from .arguments import positive
from .keyframes import keyframes, ray

_BLAME = "`max_doppler`, `speed`, `spacing` and `distance`"


def high_speed_train(
    max_doppler: float, speed: float, spacing: float, distance: float
) -> list[Path]:
    """One ray of constant power whose shift swings between ±`max_doppler` as a train passes masts.

    This is the condition of 3GPP TS 36.101 B.3. The train starts midway between two masts, and
    the channel repeats every 2·spacing/speed seconds.

    Args:
        max_doppler: The largest Doppler shift in Hz, the standard's fd.
        speed: The train's speed in m/s.
        spacing: The distance between two masts in meters, the standard's Ds.
        distance: The distance of the masts from the rails in meters, the standard's Dmin.
    """
    max_doppler = one_number("max_doppler", max_doppler, 0, 1e9, unit="Hz")
    speed = positive("speed", speed, "speed")
    spacing = positive("spacing", spacing, "length")
    distance = positive("distance", distance, "length")
    half_period = spacing / speed
    farthest = math.hypot(distance, spacing / 2)

    def formulas(times: Floats) -> dict[str, Floats]:
        # The second half of a period is the first with the opposite shift.
        sign = np.where(times <= half_period, 1, -1)
        ahead = spacing / 2 - speed * np.where(sign > 0, times, times - half_period)
        length = np.hypot(distance, ahead)
        return {
            "doppler": sign * max_doppler * ahead / length,
            "cycles": sign * max_doppler / speed * (farthest - length),
        }

    frames = keyframes(formulas, [half_period * n / 2 for n in range(5)], _BLAME)
    return [ray(track=Track(**frames, period=2 * half_period), static_matrix=True)]


def radio_heads(
    max_doppler: float, speed: float, spacing: float, distance: float, heard: int
) -> list[Path]:
    """A train that starts abreast of a radio head and hears the `heard` nearest ones.

    Their powers go with 1/length² and sum to 1. Each path follows one head until that is out of
    reach, and then the new one ahead. One head alone (HST-DPS) has no delay.
    """
    reach = heard * spacing / 2
    period = 2 * reach / speed

    def follow(start: float, stop: float, ahead_at_0: float) -> dict[str, Floats]:
        def formulas(times: Floats) -> dict[str, Floats]:
            ahead = ahead_at_0 - speed * times
            length = np.hypot(distance, ahead)
            series = {
                "doppler": max_doppler * ahead / length,
                "cycles": -max_doppler / speed * length,
            }
            if heard > 1:
                all_ahead = ((ahead + n * spacing) % (2 * reach) - reach for n in range(heard))
                total = sum(np.hypot(distance, each) ** -2 for each in all_ahead)
                series["power_db"] = -10 * np.log10(length**2 * total)
                series["delay"] = (length - distance) / SPEED_OF_LIGHT
            return series

        return keyframes(formulas, [start, stop], _BLAME)

    paths = []
    for head in range(heard):
        first_ahead = (head - (heard - 1) // 2) * spacing
        handover = min((first_ahead + reach) / speed, period)
        frames = follow(0, handover, first_ahead)
        if handover < period:
            rest = follow(handover, period, first_ahead + 2 * reach)
            frames = {name: np.append(values, rest[name]) for name, values in frames.items()}
        length = math.hypot(distance, first_ahead)
        paths.append(
            ray(
                (length - distance) / SPEED_OF_LIGHT,
                -10 * math.log10(heard) + 0.0,
                math.remainder(-math.tau * max_doppler / speed * (length - distance), math.tau),
                track=Track(**frames, period=period),
                static_matrix=True,
            )
        )
    return paths
