"""Libraries that only rare formats need."""

import importlib
from types import ModuleType


def import_extra(module: str, package: str, purpose: str) -> ModuleType:
    """Import `module`, or say how to install `package`, as PyPI and Debian call it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError:
        raise ValueError(
            f"{purpose} needs the package {package}: "
            f"sudo apt install python3-{package}, or pip install {package}"
        ) from None
