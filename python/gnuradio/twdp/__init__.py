"""Two-wave with diffuse power (TWDP) fading for GNU Radio: the blocks, and all of `twdp`."""

from typing import Any

from ._library import library as _twdp

# isort: split
from . import _released_modules
from ._blocks.fader import twdp_fader_cc
from ._blocks.multipath import twdp_multipath_cc
from ._blocks.noise import twdp_awgn_cc
from ._companion.blocks import make_fader, make_multipath, make_noise
from ._companion.live import adjust

__all__ = ["twdp_awgn_cc", "twdp_fader_cc", "twdp_multipath_cc"]
__all__ += ["adjust", "make_fader", "make_multipath", "make_noise"]
__all__ += _twdp.__all__
globals().update({name: value for name, value in vars(_twdp).items() if name in __all__})

_released_modules.install()


def __getattr__(name: str) -> Any:
    """What the library loads on first use."""
    if not name.startswith("_") and hasattr(_twdp, name):
        return getattr(_twdp, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
