"""3GPP's conditions in which only delays change: moving propagation and birth-death."""

import dataclasses
import math
import random

import numpy as np
from numpy.typing import NDArray

from .._description.path import Path
from .._description.track import MAX_KEYFRAMES, Track
from .._support.checks import one_number, whole_number
from .keyframes import keyframes, ray

_HOP_MS = 191
_NUM_POSITIONS = 11  # 1 µs apart
_HOPS_IN_A_CYCLE = 2000


def with_sine_delay(path: Path, swing: float, rate: float, start: float) -> Path:
    """`path`, later by (swing/2)·(1 + sin(rate·t + start))."""
    period = math.tau / rate
    frames = keyframes(
        lambda times: {"delay": swing / 2 * (1 + np.sin(rate * times + start))},
        [period * n / 4 for n in range(5)],
        "`swing` and `rate`",
    )
    track = Track(frames["times"], path.delay + frames["delay"], period=period)
    return dataclasses.replace(path, track=track)


def moving_delay() -> list[Path]:
    """Two equal rays in phase, the second 1 µs + 2.5 µs·(1 + sin(0.04·t)) after the first.

    This is the moving propagation condition of 3GPP TS 25.141 D.3. It repeats every 157 seconds.
    """
    return [ray(), with_sine_delay(ray(1e-6), 5e-6, 0.04, 0)]


def _positions(count: int, seed: int) -> NDArray[np.int64]:
    """Where the two paths land, in turn. Each is anywhere but on the one before."""
    # Python promises that random() keeps its numbers for a seed, and NumPy does not.
    draw = random.Random(seed).random
    steps = [int(draw() * _NUM_POSITIONS)]
    steps += [1 + int(draw() * (_NUM_POSITIONS - 1)) for _ in range(count - 1)]
    return np.cumsum(steps) % _NUM_POSITIONS


def _hopping(positions: NDArray[np.int64], period: float | None = None) -> list[Path]:
    paths = []
    for first in (0, 1):
        delays = positions[first::2] / 1e6
        hops = np.arange(first + 1, positions.size - 1, 2) * _HOP_MS / 1e3
        track = Track(np.append(0, hops.repeat(2)), delays.repeat(2)[:-1], period=period)
        paths.append(ray(float(delays[0]), track=track))
    return paths


def birth_death(duration: float, seed: int = 0) -> list[Path]:
    """Two equal rays in phase that hop in turn, one every 191 ms, for `duration` seconds.

    This is the birth-death condition of 3GPP TS 25.104 B.4, with its delays of −5 to +5 µs moved
    to 0 to 10 µs. A ray lands on any whole microsecond but the other's.

    Args:
        duration: The time in seconds after which the rays stay where they are.
        seed: Picks the hops. A longer duration with the same seed goes on from a shorter one.
    """
    duration = one_number(
        "duration", duration, 1e-9, (MAX_KEYFRAMES - 2) * _HOP_MS // 1000, unit="seconds"
    )
    seed = whole_number("seed", seed, 0, 2**63 - 1)
    return _hopping(_positions(2 + math.floor(duration * 1e3 / _HOP_MS + 1e-9), seed))


def endless_birth_death() -> list[Path]:
    """The hops of seed 0, closed to a cycle where the first path is back at its start."""
    positions = _positions(2 * _HOPS_IN_A_CYCLE, 0)
    hops = _HOPS_IN_A_CYCLE + 2 * int(np.argmax(positions[_HOPS_IN_A_CYCLE::2] == positions[0]))
    return _hopping(positions[: hops + 1], hops * _HOP_MS / 1e3)
