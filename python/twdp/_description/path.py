"""One path of a multipath channel."""

import math
from dataclasses import KW_ONLY, dataclass, fields

import numpy as np

from .._engine import check_path, held_power
from .playback import Playback
from .rays import Rays
from .spectrum import Spectrum
from .track import Track, values_at


@dataclass
class Path:
    """Two rays plus scatter, at one delay.

    Args:
        delay: The delay in seconds.
        power_db: The mean power in dB.
        k_factor: The power of the rays over that of the scatter, linear, from 0 to inf.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        aoa1: Ray 1's angle of arrival in radians. Its Doppler shift is -max_doppler*cos(aoa1), so
            an angle from 3GPP or a textbook is pi minus that angle here. None draws it.
        aoa2: The same for ray 2.
        aod1: Ray 1's angle of departure in radians, which matters with several transmit
            antennas. None draws it.
        aod2: The same for ray 2.
        spectrum: The Doppler spectrum of the scatter. None is isotropic.
        track: Keyframes that move the path.
        phase1: Ray 1's phase at index 0 in radians. None draws it. With k_factor=inf and
            aoa1=pi/2, a phase makes the path a static complex gain.
        phase2: The same for ray 2.
        static_matrix: Whether ray 1 has 3GPP's static MIMO matrix, and is no plane wave.
        m: The shape of the Gamma law by which the power of the rays fluctuates, from 0.5 to inf.
            inf keeps them steady.
        fluctuation_time: The correlation time of that fluctuation in seconds. None is 10 cycles
            of max_doppler, and inf holds one value for each realization.
        shadowing_db: The standard deviation of log-normal shadowing in dB.
        shadowing_time: The correlation time of the shadowing in seconds. None is 100 cycles of
            max_doppler, and inf holds one value for each realization. Paths with equal times
            share their shadowing.
        rays: Any number of rays, in place of the two. k_factor must then be above 0, and inf
            leaves out the scatter.
        playback: Gains sampled in time, in place of the two rays. `paths_from_gains` makes them.
    """

    delay: float
    power_db: float = 0.0
    k_factor: float = 0.0
    gamma: float = 0.0
    aoa1: float | None = None
    aoa2: float | None = None
    _: KW_ONLY
    aod1: float | None = None
    aod2: float | None = None
    spectrum: Spectrum | None = None
    track: Track | None = None
    phase1: float | None = None
    phase2: float | None = None
    static_matrix: bool = False
    m: float = math.inf
    fluctuation_time: float | None = None
    shadowing_db: float = 0.0
    shadowing_time: float | None = None
    rays: Rays | None = None
    playback: Playback | None = None

    def __post_init__(self) -> None:
        check_path(self)

    def __repr__(self) -> str:
        def source(value: object) -> str:
            if isinstance(value, np.generic | np.ndarray):
                value = value.item()
            return "float('inf')" if value == math.inf else repr(value)

        given = (f"{name}={source(value)}" for name, value in stated_fields(self).items())
        return f"Path({', '.join(given)})"


def stated_fields(path: Path) -> dict[str, object]:
    """The fields that differ from their defaults."""
    values = ((each, getattr(path, each.name)) for each in fields(path))
    return {each.name: value for each, value in values if value != each.default}


def mean_power(path: Path) -> float:
    """The linear power over time and antenna pairs, before normalizing, tracks and shadowing."""
    given = path.rays or path.playback
    return float(10 ** (path.power_db / 10)) * (1.0 if given is None else held_power(given._held))


def value_at(path: Path, name: str, time: float) -> float:
    """The track's value at `time`, or the path's own if the track has none."""
    if path.track is None or getattr(path.track, name) is None:
        return float(getattr(path, name))
    return float(values_at(path.track, name, np.array(time)))
