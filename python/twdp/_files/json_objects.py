"""JSON objects that lose no value: the json module keeps only the last of a repeated key."""

from typing import Any


def unambiguous_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A decoder's object_pairs_hook."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for key, value in pairs:
            if fields[key] is not value and fields[key] != value:
                raise ValueError(f"{key!r} is given twice, with different values")
    return fields
