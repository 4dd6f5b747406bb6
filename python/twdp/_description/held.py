"""The parts of a path that may be large: values that cannot change, and so are never copied."""

import math
import reprlib
from collections.abc import Container
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._engine import held_fields
from .._judge import ParameterError
from .._support.checks import as_array

_Part = TypeVar("_Part", bound="Held")


def numbers(
    name: str, value: ArrayLike, allowed: str, axes: Container[int], *, is_complex: bool = False
) -> NDArray[Any]:
    """`value` as an array with no copy, provided that it holds numbers and has so many axes."""
    array = as_array(value)
    if array.dtype.kind not in ("iufc" if is_complex else "iuf") or np.ma.is_masked(value):
        raise ParameterError(f"`{name}` must be {allowed}, got {reprlib.repr(value)}")
    if array.ndim not in axes:
        raise ParameterError(f"`{name}` must be {allowed}, got the shape {array.shape}")
    return array


class Held:
    """The engine holds the data, and the fields are read-only views of it."""

    __slots__ = ("_held",)
    _held: object
    _FIELDS: ClassVar[tuple[str, ...]]  # the constructor's arguments, in order

    def _adopt(self, held: object) -> None:
        for name, value in {"_held": held, **held_fields(held)}.items():
            object.__setattr__(self, name, value)

    @classmethod
    def _around(cls: type[_Part], held: object) -> _Part:
        part = cls.__new__(cls)
        part._adopt(held)
        return part

    def _arguments(self) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in self._FIELDS)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        kind = type(self).__name__
        raise AttributeError(f"a {kind} cannot be changed: make a new one to set {name}")

    def __delattr__(self, name: str) -> NoReturn:
        kind = type(self).__name__
        raise AttributeError(f"a {kind} cannot be changed: make a new one without {name}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Held) or other._FIELDS != self._FIELDS:
            return NotImplemented
        return self is other or all(map(np.array_equal, self._arguments(), other._arguments()))

    def __hash__(self) -> int:
        """Of up to 128 values from each array."""
        arrays = map(np.asarray, self._arguments())
        return hash(tuple((each.size, *each.flat[:: each.size // 128 + 1]) for each in arrays))

    def __reduce__(self) -> tuple[type["Held"], tuple[Any, ...]]:
        return type(self), self._arguments()

    def __deepcopy__(self: _Part, _: object) -> _Part:
        return self

    def __repr__(self) -> str:
        given = (
            f"{name}={np.asarray(value).tolist()}"
            for name, value in zip(self._FIELDS, self._arguments(), strict=True)
            if value is not None
        )
        return f"{type(self).__name__}({', '.join(given)})".replace(repr(math.inf), "float('inf')")
