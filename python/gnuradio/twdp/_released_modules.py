"""Lets programs and pickles find the library's modules under gnuradio.twdp, where 1.1 had them."""

import importlib
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_PREFIX = "gnuradio.twdp."
# Every other module kept its name, but lost the underscore inside a folder.
_MOVED = {
    "_path": "twdp",
    "fitting._fit": "twdp.fitting.estimate",
    "theory._envelope": "twdp.theory.distribution",
    "twdp_python": "gnuradio.twdp",
}


def _present_name(released: str) -> str:
    if released in _MOVED:
        return _MOVED[released]
    top, *inner = released.split(".")
    return ".".join(["twdp", top, *(name.removeprefix("_") for name in inner)])


class _Finder:
    """Hands out the very same module, so that a class has one identity under both names."""

    def find_spec(self, name: str, _path: object, _target: object = None) -> ModuleSpec | None:
        released = name.removeprefix(_PREFIX)
        if released == name or released.startswith(("_blocks", "_companion", "_native", "__")):
            return None
        present = _present_name(released)
        if present not in sys.modules and importlib.util.find_spec(present) is None:
            return None
        return ModuleSpec(name, self, loader_state=present)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = importlib.import_module(module.__spec__.loader_state)


def install() -> None:
    """First in line, since the usual finder would load a second copy of a module in a folder."""
    sys.meta_path.insert(0, _Finder())
