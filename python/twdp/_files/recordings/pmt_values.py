"""GNU Radio's serialized polymorphic types (PMT), read without GNU Radio.

Each value is a byte that tells its type, followed by its content in big-endian order.
"""

import struct
from typing import Any

_TRUE, _FALSE, _SYMBOL, _NULL, _PAIR, _VECTOR, _DICT, _UNIFORM, _TUPLE = 0, 1, 2, 6, 7, 8, 9, 10, 12
# int32, double, complex, uint64 and int64.
_NUMBERS = {3: ">i", 4: ">d", 5: ">dd", 11: ">Q", 13: ">q"}
# The bytes of an item of a uniform vector, by its type from u8 to c64.
_ITEM_BYTES = (1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16)


def read_dictionary(data: bytes) -> dict[str, Any]:
    """Return the entries whose keys are symbols. Uniform vectors are skipped, and read as None."""
    try:
        entries = _Reader(data).value() or []
        # The newest entry for a key comes first.
        return {key: value for key, value in reversed(entries) if isinstance(key, str)}
    except (struct.error, LookupError, TypeError, RecursionError):
        raise ValueError("not a serialized dictionary") from None


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data, self._position = data, 0

    def _take(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(layout, self._data, self._position)
        self._position += struct.calcsize(layout)
        return values

    def value(self) -> Any:
        (kind,) = self._take("B")
        if kind in (_TRUE, _FALSE, _NULL):
            return None if kind == _NULL else kind == _TRUE
        if kind == _SYMBOL:
            return self._take(f"{self._take('>H')[0]}s")[0].decode(errors="replace")
        if kind in (_VECTOR, _TUPLE):
            return tuple(self.value() for _ in range(self._take(">I")[0]))
        if kind == _UNIFORM:
            item, count, padding = self._take(">BIB")
            self._take(f"{padding + count * _ITEM_BYTES[item & 0x7F]}x")
            return None
        if kind in (_PAIR, _DICT):
            return self._pair()
        parts = self._take(_NUMBERS[kind])
        return complex(*parts) if parts[1:] else parts[0]

    def _pair(self) -> Any:
        """A dictionary is a chain of pairs that ends in a null, and each entry is a pair."""
        first, rest = self.value(), self.value()
        if isinstance(first, tuple) and isinstance(rest, list | None):
            return [first, *(rest or [])]
        return first, rest
