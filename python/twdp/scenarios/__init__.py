"""Channels that move. Each function returns the paths for twdp_multipath_cc or Channel.

Units are Hz, seconds, meters and radians. A scenario's rays arrive from the side and carry their
Doppler shift in a track, so they do not depend on the block's max_doppler.
"""

from .delays import birth_death, moving_delay
from .moving import move
from .orbits import orbit
from .road import two_ray
from .satellite import satellite_pass
from .train import high_speed_train

__all__ = [
    "birth_death",
    "high_speed_train",
    "move",
    "moving_delay",
    "orbit",
    "satellite_pass",
    "two_ray",
]
