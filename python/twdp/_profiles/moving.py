"""The moving conditions that 3GPP fixes, which `twdp.profile` gives by name.

The figures are from web copies of single clauses, which lack the equations. Those come from the
geometry that the clauses describe, and agree with srsRAN (the train, and the sine of "Moving")
and with MathWorks' manuals. The standards themselves were not read, which leaves these in doubt:
- HST-SFN: the constant that is taken off the delays. Here the nearest pass has none.
- Moving-UL1 and Moving-UL2: where the sine starts (here at no delay, as in MATLAB), and that
  scenario 2 is a single ray. Its copy says only that no Doppler shift is applied.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .._description.path import Path
from ..scenarios.delays import endless_birth_death, moving_delay, with_sine_delay
from ..scenarios.keyframes import ray
from ..scenarios.train import high_speed_train, radio_heads
from .tabulated import tabulated_paths


class Condition(NamedTuple):
    family: str
    title: str
    standard: str
    doppler: float  # what `twdp.profile_doppler` gives
    make: Callable[[], list[Path]]


# The model, its setting, and the clause that describes it.
_HANDSET = high_speed_train, "handset", "36.101, annex B.3"
_OPEN_SPACE = high_speed_train, "open space", "36.141, annex B.3"
_TUNNEL = high_speed_train, "tunnel", "36.141, annex B.3"
_FOUR_HEADS = partial(radio_heads, heard=4), "four radio heads", "36.101, annex B.3A"
_NEAREST_HEAD = partial(radio_heads, heard=1), "nearest radio head", "38.521-4, annex B.3.3"


def _train(
    kind: tuple[Callable[..., list[Path]], str, str],
    max_doppler: float,
    km_per_hour: float,
    spacing: float,
    distance: float,
) -> Condition:
    model, setting, clause = kind
    make = partial(model, max_doppler, km_per_hour / 3.6, spacing, distance)
    title = f"{setting}, {km_per_hour} km/h"
    return Condition("train", title, f"3GPP TS {clause}", float(max_doppler), make)


def _uplink_timing(
    title: str, doppler: float, still: Callable[[], list[Path]], rate: float
) -> Condition:
    """All paths move together by 10 µs."""

    def make() -> list[Path]:
        return [with_sine_delay(path, 10e-6, rate, -math.pi / 2) for path in still()]

    return Condition(
        "moving", f"uplink timing, {title}", "3GPP TS 36.141, annex B.4", doppler, make
    )


CONDITIONS = {
    "HST-750": _train(_HANDSET, 750, 300, 300, 2),
    "HST-1": _train(_OPEN_SPACE, 1340, 350, 1000, 50),
    "HST-1-LTE500a": _train(_OPEN_SPACE, 1944, 500, 1000, 50),
    "HST-1-LTE500b": _train(_OPEN_SPACE, 1750, 500, 1000, 50),
    "HST-3": _train(_TUNNEL, 1150, 300, 300, 2),
    "HST-3-LTE500a": _train(_TUNNEL, 1944, 500, 300, 2),
    "HST-3-LTE500b": _train(_TUNNEL, 1750, 500, 300, 2),
    "HST-SFN": _train(_FOUR_HEADS, 872, 350, 1000, 50),
    "HST-DPS-870": _train(_NEAREST_HEAD, 870, 500, 700, 150),
    "HST-DPS-1667": _train(_NEAREST_HEAD, 1667, 500, 700, 150),
    "Moving": Condition(
        "moving", "two rays, 1 to 6 µs apart", "3GPP TS 25.141, annex D.3", 0.0, moving_delay
    ),
    "Moving-UL1": _uplink_timing("ETU", 200.0, partial(tabulated_paths, "ETU"), 0.04),
    "Moving-UL2": _uplink_timing("one ray", 0.0, lambda: [ray()], 0.13),
    "Birth-Death": Condition(
        "moving", "two rays that hop", "3GPP TS 25.104, annex B.4", 0.0, endless_birth_death
    ),
}
