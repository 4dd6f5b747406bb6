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

from .._description.path import Path
from ..scenarios.delays import endless_birth_death, moving_delay, swaying
from ..scenarios.keyframes import ray
from ..scenarios.train import high_speed_train, radio_heads
from .tabulated import tabulated_paths

_nearest_head = partial(radio_heads, heard=1)
_four_heads = partial(radio_heads, heard=4)

# The model, fd in Hz, v in km/h, and Ds and Dmin in meters.
_TRAINS: dict[str, tuple[Callable[..., list[Path]], float, float, float, float]] = {
    # TS 36.101 B.3
    "HST-750": (high_speed_train, 750, 300, 300, 2),
    # TS 36.141 B.3: scenario 1 is open space, and scenario 3 a tunnel.
    "HST-1": (high_speed_train, 1340, 350, 1000, 50),
    "HST-1-LTE500a": (high_speed_train, 1944, 500, 1000, 50),
    "HST-1-LTE500b": (high_speed_train, 1750, 500, 1000, 50),
    "HST-3": (high_speed_train, 1150, 300, 300, 2),
    "HST-3-LTE500a": (high_speed_train, 1944, 500, 300, 2),
    "HST-3-LTE500b": (high_speed_train, 1750, 500, 300, 2),
    # TS 36.101 B.3A
    "HST-SFN": (_four_heads, 872, 350, 1000, 50),
    # TS 38.521-4 B.3.3
    "HST-DPS-870": (_nearest_head, 870, 500, 700, 150),
    "HST-DPS-1667": (_nearest_head, 1667, 500, 700, 150),
}


def _uplink_timing(paths: list[Path], rate: float) -> list[Path]:
    """TS 36.141 B.4: all paths move together by 10 µs."""
    return [swaying(path, 10e-6, rate, -math.pi / 2) for path in paths]


NAMED: dict[str, Callable[[], list[Path]]] = {
    **{
        name: partial(model, shift, speed / 3.6, spacing, distance)
        for name, (model, shift, speed, spacing, distance) in _TRAINS.items()
    },
    "Moving": moving_delay,
    "Moving-UL1": lambda: _uplink_timing(tabulated_paths("ETU"), 0.04),
    "Moving-UL2": lambda: _uplink_timing([ray()], 0.13),
    "Birth-Death": endless_birth_death,
}

# What `twdp.profile_doppler` gives. Only the scatter of Moving-UL1 goes by it.
NAMED_DOPPLER: dict[str, float] = {
    **dict.fromkeys(NAMED, 0.0),
    **{name: float(train[1]) for name, train in _TRAINS.items()},
    "Moving-UL1": 200.0,
}
