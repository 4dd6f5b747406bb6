"""Paths from the arguments of `paths_from_gains`, saved by name in an .npz or .mat file."""

import difflib
from pathlib import Path as FilePath
from typing import Any

import numpy as np

from ..._description.path import Path
from ..._judge import ParameterError, warn
from ..arrays import read_arrays

_ARGUMENTS = ("gains", "delays", "doppler", "rate", "loop")
_LISTED = "gains, delays in seconds, and optionally doppler in Hz, rate in Hz and loop"


def read_gains(name: str, renames: dict[str, str]) -> list[Path] | None:
    """Return the paths, or None if the file is not one of arrays."""
    arrays = read_arrays(FilePath(name), scalars=True, as_saved=True)
    if arrays is None:
        return None
    from ..._description.from_gains import paths_from_gains

    found = _arguments(name, arrays, renames)
    options: dict[str, Any] = {}
    for each in found.keys() & {"rate", "loop"}:
        if found[each].size != 1:
            raise ValueError(
                f"{name}: {each} must be one number, got the shape {found[each].shape}"
            )
        options[each] = found[each].item()
    if options.get("loop") in (0, 1):
        options["loop"] = bool(options["loop"])
    if "doppler" in found:
        options["doppler"] = found["doppler"].squeeze()
    gains, delays = found["gains"], found["delays"]
    # Delays that move have a row for each time. Others may be MATLAB's one row or column.
    if delays.size == max(delays.shape, default=1):
        is_one_moving = "rate" in found and gains.shape[:1] == (delays.size,) != gains.shape[-1:]
        delays = delays.reshape((-1, 1) if is_one_moving else -1)
    gains = _with_all_axes(name, gains, delays.shape[-1], "rate" in found)
    try:
        return paths_from_gains(gains, delays, **options)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _arguments(
    name: str, arrays: dict[str, np.ndarray], renames: dict[str, str]
) -> dict[str, np.ndarray]:
    """Return the arrays by the arguments that they are for."""
    listed = ", ".join(repr(each) for each in list(arrays)[:20] if each) or "no named array"
    for old, new in renames.items():
        if old not in arrays or new not in ("", *_ARGUMENTS):
            raise ParameterError(
                f"`columns` has '{old}={new}', but {name} holds {listed}; the fields are {_LISTED}"
            )
    found: dict[str, str] = {}
    others = []
    for own in sorted(arrays, key=lambda each: each not in renames):
        # A structure's fields count too, so that MATLAB's save("file", "channel") can be read.
        argument = renames.get(own, own.rpartition(".")[2].lower())
        if argument in found and (own in renames or found[argument] not in renames):
            raise ParameterError(
                f"{name}: {found[argument]!r} and {own!r} both give {argument}; "
                f"give `columns`='{own}=' to leave the second out"
            )
        if argument in _ARGUMENTS and argument not in found:
            found[argument] = own
        elif argument or not own:
            others.append(own)
    if not {"gains", "delays"} <= found.keys():
        raise ParameterError(
            f"{name} must hold {_LISTED}, but it holds {listed}; save them under these names, "
            "or give `columns` theirs, as in 'a=gains,tau=delays'"
        )
    # Without doppler and rate the paths stand still, which is no default to take on a guess.
    doubts = [
        own
        for own in others
        if not {"doppler", "rate"} & found.keys()
        and difflib.get_close_matches(own.lower(), ["doppler", "dopplershift"])
    ]
    if doubts:
        raise ParameterError(
            f"{name}: {doubts[0]!r} may hold the Doppler shifts; give "
            f"`columns`='{doubts[0]}=doppler' to read it, or '{doubts[0]}=' to leave it out"
        )
    if others:
        warn(
            f"{name}: ignored {', '.join(map(repr, others[:20]))}, as the fields are {_LISTED}; "
            f"give `columns`='{others[0]}=FIELD' to read one, or '{others[0]}=' to leave it out"
        )
    return {argument: arrays[own] for argument, own in found.items()}


def _with_all_axes(name: str, gains: np.ndarray, num_paths: int, has_time: bool) -> np.ndarray:
    """Undo what MATLAB does to a shape: at least two axes, and no more of length 1 at its end."""
    shape = list(gains.shape)
    if len(shape) <= 2 and gains.size == max(shape, default=1):
        if has_time and num_paths == 1:
            return gains.reshape(-1, 1)
        if gains.size == num_paths and not has_time:
            return gains.reshape(-1)
    if num_paths == 1:
        return gains.reshape(shape + [1] * (3 + has_time - len(shape)))
    if not has_time and len(shape) in (2, 4):
        raise ParameterError(
            f"{name}: gains has the shape {gains.shape}, which is that of gains sampled in time; "
            "save their rate in Hz as rate, or give `columns`='NAME=rate'. A snapshot has the "
            "shape (path,) or (rx, tx, path)"
        )
    return gains
