"""The library's one way to the blocks, which may not be there."""

import importlib
import importlib.util
import sys
from types import ModuleType

BLOCKS = (
    *("twdp_fader_cc", "twdp_multipath_cc", "twdp_awgn_cc"),
    *("make_fader", "make_multipath", "make_noise", "adjust"),
)


def _is_there(module: str) -> bool:
    try:
        return importlib.util.find_spec(module) is not None
    except ImportError:
        return False


def has_blocks() -> bool:
    """Whether this Python has GNU Radio and the blocks, without loading either."""
    return _is_there("gnuradio.gr") and _is_there("gnuradio.twdp")


def blocks_package(wanted_by: str, submodule: str = "") -> ModuleType:
    """gnuradio.twdp or its `submodule`, or an ImportError that names the cure."""
    if not _is_there("gnuradio.gr"):
        raise ImportError(
            f"{wanted_by} needs GNU Radio 3.10, which {sys.executable} cannot find. Install "
            "gr-twdp with the Python of GNU Radio's conda environment, or on Debian (sudo apt "
            "install gnuradio-dev) in a virtual environment from: /usr/bin/python3 -m venv "
            "--system-site-packages DIR. Arrays need no GNU Radio: see twdp.Channel"
        )
    if not has_blocks():
        raise ImportError(
            f"{wanted_by} needs the blocks, but this copy of gr-twdp is the library alone. Install "
            f"it again from its sources: {sys.executable} -m pip install FOLDER-OF-GR-TWDP"
        )
    return importlib.import_module(f"gnuradio.twdp{submodule}")
