"""Two-wave with diffuse power (TWDP) fading: channels, their theory, and fits to measurements.

This library needs no GNU Radio. `from gnuradio import twdp` gives the blocks as well.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._support import built  # noqa: F401 - first, as it explains why the rest would fail

# isort: split
from ._channel.channel import Channel, load_channel
from ._channel.gains import gains
from ._channel.noise import add_noise
from ._description.antennas import Antennas
from ._description.conversions import (
    aoa_from_doppler,
    delta_from_gamma,
    doppler_from_speed,
    gamma_from_delta,
    k_factor_from_db,
)
from ._description.from_gains import paths_from_gains
from ._description.path import Path
from ._description.playback import Playback
from ._description.rays import Rays
from ._description.spectrum import Spectrum
from ._description.track import Track
from ._engine import __version__
from ._judge import ChannelWarning, ParameterError
from ._profiles import profile, profile_doppler, profile_names
from ._profiles.clustered import cdl
from ._profiles.spreads import coherence_bandwidth, delay_spread
from ._support.blocks import BLOCKS, blocks_package

if TYPE_CHECKING:
    from . import measure, scenarios, theory
    from ._files.path_table import load_paths
    from .fitting import fit

__all__ = [
    "Antennas",
    "Channel",
    "ChannelWarning",
    "ParameterError",
    "Path",
    "Playback",
    "Rays",
    "Spectrum",
    "Track",
    "__version__",
    "add_noise",
    "aoa_from_doppler",
    "cdl",
    "coherence_bandwidth",
    "delay_spread",
    "delta_from_gamma",
    "doppler_from_speed",
    "fit",
    "gains",
    "gamma_from_delta",
    "k_factor_from_db",
    "load_channel",
    "load_paths",
    "measure",
    "paths_from_gains",
    "profile",
    "profile_doppler",
    "profile_names",
    "scenarios",
    "theory",
]

# Pickles then hold the public names, and so outlive any move of a private file.
for _public in map(globals().get, __all__):
    if isinstance(_public, type):
        _public.__module__ = __name__

# Loaded on first use, so that a flowgraph does not wait for SciPy, or need it.
_LAZY_MODULES = ("measure", "scenarios", "theory")
_LAZY_FUNCTIONS = {"fit": ".fitting", "load_paths": "._files.path_table"}


def __getattr__(name: str) -> Any:
    if name in _LAZY_MODULES:
        return importlib.import_module(f".{name}", __name__)
    if name in _LAZY_FUNCTIONS:
        return getattr(importlib.import_module(_LAZY_FUNCTIONS[name], __name__), name)
    if name in BLOCKS:
        return getattr(blocks_package(name), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
