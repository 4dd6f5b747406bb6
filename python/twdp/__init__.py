"""Two-wave with diffuse power (TWDP) fading for GNU Radio."""

import importlib
import sys
from typing import TYPE_CHECKING, Any

from ._support import _environment  # noqa: F401 - first, as it explains why the rest would fail

# isort: split
from ._description.conversions import (
    aoa_from_doppler,
    delta_from_gamma,
    doppler_from_speed,
    gamma_from_delta,
    k_factor_from_db,
)
from ._description.path import Path
from ._description.spectrum import Spectrum
from ._description.track import Track
from ._profiles import profile, profile_doppler, profile_names
from .twdp_python import (
    Channel,
    __version__,
    add_noise,
    gains,
    twdp_awgn_cc,
    twdp_fader_cc,
    twdp_multipath_cc,
)

if TYPE_CHECKING:
    from . import measure, scenarios, theory
    from ._files.path_table import load_paths
    from .fitting import fit

__all__ = [
    "Channel",
    "Path",
    "Spectrum",
    "Track",
    "__version__",
    "add_noise",
    "aoa_from_doppler",
    "delta_from_gamma",
    "doppler_from_speed",
    "fit",
    "gains",
    "gamma_from_delta",
    "k_factor_from_db",
    "load_paths",
    "measure",
    "profile",
    "profile_doppler",
    "profile_names",
    "scenarios",
    "theory",
    "twdp_awgn_cc",
    "twdp_fader_cc",
    "twdp_multipath_cc",
]

# Pickles made with 1.0 look for Path in this module.
sys.modules[f"{__name__}._path"] = sys.modules[Path.__module__]

# Loaded on first use, so that a flowgraph does not wait for SciPy, or need it.
_LAZY_MODULES = ("measure", "scenarios", "theory")
_LAZY_FUNCTIONS = {"fit": ".fitting", "load_paths": "._files.path_table"}


def __getattr__(name: str) -> Any:
    if name in _LAZY_MODULES:
        return importlib.import_module(f".{name}", __name__)
    if name in _LAZY_FUNCTIONS:
        return getattr(importlib.import_module(_LAZY_FUNCTIONS[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
