"""A channel's arguments as values that JSON holds, and back. No value is ever run as code."""

import base64
import inspect
import math
import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from .path import Path, stated_fields
from .playback import Playback
from .rays import Rays
from .spectrum import Lobe, Spectrum
from .track import Track

# The fields of a path that hold a description. Each has an attribute for each of its arguments.
_DESCRIPTIONS: dict[str, Callable[..., Any]] = {"track": Track, "rays": Rays, "playback": Playback}
# A longer array is written as its bytes, which is shorter and a hundred times as fast.
_MOST_LISTED = 10_000
_PACKED_TYPES = {"float64": "<f8", "complex64": "<c8", "complex128": "<c16"}
_SHARED = "as_in_path"


def to_plain(arguments: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a Channel, whose `paths` are a list of Path."""
    plain = {name: plain_value(value) for name, value in arguments.items() if name != "paths"}
    first_with: dict[Any, int] = {}

    def field(index: int, name: str, value: Any) -> Any:
        first = first_with.setdefault(value, index) if name in _DESCRIPTIONS else index
        return plain_value(value) if first == index else {_SHARED: first}

    plain["paths"] = [
        {name: field(index, name, value) for name, value in stated_fields(path).items()}
        for index, path in enumerate(arguments["paths"])
    ]
    return plain


def plain_value(value: Any) -> Any:
    """A number, an array or a part of a path."""
    if isinstance(value, Spectrum):
        return [
            {name: plain_value(each) for name, each in lobe._asdict().items()}
            for lobe in value._lobes
        ]
    if type(value) in _DESCRIPTIONS.values():
        given = ((name, getattr(value, name)) for name in inspect.signature(type(value)).parameters)
        return {name: plain_value(each) for name, each in given if each is not None}
    if isinstance(value, np.generic):
        value = value.item()
    if not isinstance(value, list | tuple | np.ndarray):
        return "inf" if value == math.inf else value
    array = np.asarray(value)
    if array.size > _MOST_LISTED:
        packed = array.astype(_PACKED_TYPES[array.dtype.name], copy=False).tobytes()
        text = base64.b64encode(packed).decode()
        return {"type": array.dtype.name, "shape": list(array.shape), "base64": text}
    if np.iscomplexobj(array):
        return {"real": array.real.tolist(), "imag": array.imag.tolist()}
    return [plain_value(each) for each in array] if np.isinf(array).any() else array.tolist()


def from_plain(fields: dict[str, Any]) -> dict[str, Any]:
    """What to_plain took. Anything that it cannot have given is a ValueError."""
    arguments = {name: _value(name, value) for name, value in fields.items() if name != "paths"}
    paths: list[Path] = []
    for index, path in enumerate(_checked("paths", fields.get("paths"), list)):
        try:
            paths.append(_path(path, paths))
        except ValueError as error:
            raise ValueError(f"paths[{index}]: {error}") from None
    return {**arguments, "paths": paths}


def _checked(name: str, value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        wanted = "a list" if kind is list else "an object"
        raise ValueError(f"{name} must be {wanted}, got {reprlib.repr(value)}")
    return value


def check_keys(name: str, fields: dict[str, Any], kind: Callable[..., Any]) -> None:
    """Refuse what is no argument of `kind`, and the lack of one that it needs."""
    parameters = inspect.signature(kind).parameters
    for key in fields:
        if key not in parameters:
            raise ValueError(f"{name} has the key {key!r}; its keys are {', '.join(parameters)}")
    for key, parameter in parameters.items():
        if parameter.default is parameter.empty and key not in fields:
            raise ValueError(f"{name} lacks the key {key!r}")


def _values(name: str, fields: Any, kind: Callable[..., Any]) -> dict[str, Any]:
    check_keys(name, _checked(name, fields, dict), kind)
    return {key: _value(key, value) for key, value in fields.items()}


def _path(fields: Any, earlier: list[Path]) -> Path:
    check_keys("the path", _checked("the path", fields, dict), Path)
    arguments = {}
    for name, value in fields.items():
        if value is None or name not in ("spectrum", *_DESCRIPTIONS):
            arguments[name] = _value(name, value)
        elif name == "spectrum":
            arguments[name] = _spectrum(value)
        elif _SHARED in _checked(name, value, dict):
            index = value[_SHARED]
            if index not in range(len(earlier)):
                raise ValueError(
                    f"{_SHARED} must number an earlier path, got {reprlib.repr(index)}"
                )
            arguments[name] = getattr(earlier[int(index)], name)
        else:
            arguments[name] = _DESCRIPTIONS[name](**_values(name, value, _DESCRIPTIONS[name]))
    return Path(**arguments)


def _spectrum(lobes: Any) -> Spectrum:
    listed = [Lobe(**_values("a lobe", lobe, Lobe)) for lobe in _checked("spectrum", lobes, list)]
    try:
        return Spectrum._from_lobes(listed)
    except (TypeError, RuntimeError, OverflowError):
        raise ValueError(f"spectrum is damaged: {reprlib.repr(lobes)}") from None


def _value(name: str, value: Any) -> Any:
    """A number, a word or an array. Whoever takes it checks it."""
    if isinstance(value, list):
        return [math.inf if each == "inf" else each for each in value]
    if not isinstance(value, dict):
        return math.inf if value == "inf" else value
    try:
        if value.keys() == {"real", "imag"}:
            real, imag = np.array([value["real"], value["imag"]], np.float64)
            return real + 1j * imag
        packed = base64.b64decode(value["base64"], validate=True)
        return np.frombuffer(packed, _PACKED_TYPES[value["type"]]).reshape(value["shape"])
    except (KeyError, TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} is damaged: {reprlib.repr(value)}") from None
