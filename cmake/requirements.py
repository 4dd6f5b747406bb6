"""Tells pip and CMake what follows from whether this Python has GNU Radio. See pyproject.toml."""

import os
import subprocess
import sys


def _builds_blocks() -> bool:
    """TWDP_BLOCKS=OFF or ON in the environment decides, and else the presence of GNU Radio."""
    if chosen := os.environ.get("TWDP_BLOCKS"):
        return chosen.upper() not in ("0", "OFF", "NO", "FALSE")
    # pip hides the installed packages from a build, through PYTHONPATH, which -E ignores.
    look = "import importlib.util as u, sys; sys.exit(not u.find_spec('gnuradio.gr'))"
    found = subprocess.run([sys.executable, "-E", "-c", look], capture_output=True, cwd="/")
    return found.returncode == 0


def _needs_numpy_1() -> bool:
    """The blocks have GNU Radio's pybind11, which reads NumPy 2's arrays from version 2.12 on."""
    try:
        pybind = subprocess.check_output(["gnuradio-config-info", "--pybind"], text=True)
        return [int(part) for part in pybind.split(".")[:2]] < [2, 12]
    except (OSError, subprocess.CalledProcessError, ValueError):
        return False  # CMake says what is missing, and the import checks NumPy again.


def get_requires_for_dynamic_metadata(_settings: object) -> list[str]:
    """The blocks take the system's pybind11, which GNU Radio was built with."""
    return [] if _builds_blocks() else ["pybind11>=2.12"]


def dynamic_metadata(_settings: object, _project: object) -> dict[str, list[str]]:
    return {"dependencies": ["numpy<2" if _builds_blocks() and _needs_numpy_1() else "numpy"]}


def dynamic_wheel(_settings: object) -> dict[str, bool]:
    """A wheel's requirement may differ from that of the source archive that it is built from."""
    return {"dependencies": True}


if __name__ == "__main__":
    print("ON" if _builds_blocks() else "OFF", end="")
