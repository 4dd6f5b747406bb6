"""What all satellite passes share: from a changing range to paths."""

import re
import reprlib
from collections.abc import Iterable
from typing import Any

from .._description.path import Path
from .._description.track import Track
from .._judge import ParameterError
from .._profiles.forms import Paths
from .arguments import listed_paths
from .keyframes import ray
from .moving import move, moved

_SERIES_OF = {"delay": "delay", "doppler": "doppler", "loss": "power_db"}


def paths_on_pass(
    frames: dict[str, Any], paths: Paths | None, compensate: str | Iterable[str], repeat: bool
) -> list[Path]:
    """`frames` has the times, delays, powers and shifts of the pass, as a Track takes them."""
    if repeat not in (True, False):
        raise ParameterError(f"`repeat` must be True or False, got {reprlib.repr(repeat)}")
    listed = [ray()] if paths is None else listed_paths(paths)
    left_out = _compensated_series(compensate)
    kept = {name: values for name, values in frames.items() if name not in left_out}
    if repeat:
        return move(listed, Track(**kept, period=frames["times"][-1]))
    return moved(listed, Track(**kept), horizon=0)


def _compensated_series(compensate: str | Iterable[str]) -> set[str]:
    words: Any = re.findall(r"[^,\s]+", compensate) if isinstance(compensate, str) else compensate
    try:
        return {_SERIES_OF[word.casefold()] for word in words}
    except (AttributeError, KeyError, TypeError):
        raise ParameterError(
            f"`compensate` must list any of {', '.join(map(repr, _SERIES_OF))}, "
            f"got {reprlib.repr(compensate)}"
        ) from None
