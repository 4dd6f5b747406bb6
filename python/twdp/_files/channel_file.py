"""Channel files: the arguments of a twdp.Channel as JSON."""

import json
import os
import reprlib
from pathlib import Path
from typing import Any

from .._channel.channel import Channel
from .._description.plain import check_keys, from_plain, to_plain
from .._engine import Batch, __version__
from .json_objects import unambiguous_object
from .staging import staged

_FORMAT = "twdp-channel"
_VERSION = 1
_FOREIGN = "this is no channel file, as Channel.save and `twdp fade --save-channel` write them"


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
    """The arguments in a channel file, or in the last pass of a SigMF record of `twdp fade`."""
    from .._fading.recorded import is_sigmf, recorded_arguments  # here, as it reads through this

    if is_sigmf(file):
        return recorded_arguments(file)
    try:
        arguments = from_plain(_fields(Path(file).read_bytes()))
        check_keys("the channel", arguments, Channel)
        Batch(arguments)  # so that a bad value is laid at the file's door
    except ValueError as error:
        raise ValueError(f"{os.fspath(file)}: {error}") from None
    return arguments


def _fields(content: bytes) -> dict[str, Any]:
    """Those after the header."""
    try:
        fields = json.loads(content, object_pairs_hook=unambiguous_object)
    except json.JSONDecodeError as error:
        if _FORMAT not in error.doc[:1000]:
            raise ValueError(_FOREIGN) from None
        raise ValueError(
            f"the file is damaged or cut short at line {error.lineno}: {error.msg}"
        ) from None
    except (UnicodeDecodeError, RecursionError):
        raise ValueError(_FOREIGN) from None
    if not isinstance(fields, dict) or fields.pop("format", None) != _FORMAT:
        raise ValueError(_FOREIGN)
    version = fields.pop("version", None)
    if type(version) not in (int, float) or not version >= 1:
        raise ValueError(f"version must be a number from 1, got {reprlib.repr(version)}")
    if version > _VERSION:
        raise ValueError(
            f"the file is of version {version}, and gr-twdp {__version__} reads up to version "
            f"{_VERSION}; install a newer gr-twdp"
        )
    fields.pop("written_by", None)
    return fields
