"""Imports the library that was installed with these blocks.

A plain import would find a user's own twdp.py first, and would miss the library where only a link
to the blocks lies on Python's path, as after `twdp setup-companion`.
"""

import importlib.machinery
import importlib.util
import sys
from pathlib import Path
from types import ModuleType


def _imported() -> ModuleType:
    packages = Path(__file__).parent.resolve().parents[1]
    spec = importlib.machinery.PathFinder.find_spec("twdp", [str(packages)])
    if hasattr(sys.modules.get("twdp"), "_engine") or spec is None or spec.loader is None:
        return importlib.import_module("twdp")
    module = sys.modules["twdp"] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules["twdp"]
        raise
    return module


library = _imported()
