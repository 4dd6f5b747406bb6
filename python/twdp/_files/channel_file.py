"""Channel files: the arguments of a twdp.Channel as JSON. docs/channel-files.md has the format."""

import json
import os
from pathlib import Path
from typing import Any

from .._description.plain import from_plain, to_plain
from .._engine import __version__
from .json_objects import unambiguous_object
from .staging import staged

_FORMAT = "twdp-channel"
_VERSION = 1


def write_channel(file: str | os.PathLike[str], arguments: dict[str, Any]) -> None:
    """The number of threads is left out, as it belongs to the machine and not to the channel."""
    header = {"format": _FORMAT, "version": _VERSION, "written_by": f"gr-twdp {__version__}"}
    fields = {**header, **to_plain(arguments)}
    fields.pop("num_threads", None)
    paths = ",\n".join(f"    {_json(path)}" for path in fields.pop("paths"))
    lines = [f"  {_json(name)}: {_json(value)}," for name, value in fields.items()]
    with staged(file) as scratch:
        scratch.write_text("\n".join(["{", *lines, '  "paths": [', paths, "  ]", "}", ""]), "ascii")


def _json(value: object) -> str:
    return json.dumps(value, allow_nan=False)


def read_channel(file: str | os.PathLike[str]) -> dict[str, Any]:
    """The arguments in a channel file."""
    try:
        fields = json.loads(Path(file).read_bytes(), object_pairs_hook=unambiguous_object)
        if not isinstance(fields, dict) or fields.pop("format", None) != _FORMAT:
            raise ValueError("it is no channel file")
        if fields.pop("version", None) != _VERSION:
            raise ValueError("it is of a later version")
        fields.pop("written_by", None)
        return from_plain(fields)
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
