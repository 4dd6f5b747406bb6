"""SigMF metadata: checking what comes in, and deriving what goes out."""

import json
import math
import re
import warnings
from collections.abc import ValuesView
from typing import IO, Any

from ..json_objects import unambiguous_object
from .recording import Metadata, Recording
from .samples import SampleFormat

_SIGMF_VERSION = "1.2.0"
_EXTENSION = {"name": "twdp", "version": "1.2.0", "optional": True}
_HISTORY = "twdp:fading"
_MAX_BYTES = 256 << 20
_MAX_DEPTH = 100
_TOO_DEEP = f"the metadata is not JSON within the limit of {_MAX_DEPTH} levels of nesting"
# These describe the input's files, and would be untrue of the output's.
_NOT_INHERITED = (
    "core:collection",
    "core:data_doi",
    "core:dataset",
    "core:meta_doi",
    "core:metadata_only",
    "core:sha512",
    "core:trailing_bytes",
)
_COUNTS = (
    "core:header_bytes",
    "core:num_channels",
    "core:offset",
    "core:sample_count",
    "core:sample_start",
    "core:trailing_bytes",
)


def load_metadata(file: IO[bytes], size: int, name: str) -> Metadata:
    """Parse metadata, and check every field that reading or writing relies on."""
    try:
        if size > _MAX_BYTES:
            raise ValueError(f"{size} bytes is more than the {_MAX_BYTES} allowed for metadata")
        return _checked(_parse(file.read()))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _parse(text: bytes) -> Any:
    try:
        # Given bytes, json detects UTF-8, -16 and -32, with or without a byte-order mark.
        document = json.loads(text, object_pairs_hook=unambiguous_object)
    except UnicodeDecodeError as error:
        raise ValueError(f"byte {error.start} is not Unicode text; save it as UTF-8") from None
    except json.JSONDecodeError as error:
        raise ValueError(f"the metadata is truncated or is not JSON ({error})") from None
    except RecursionError:
        raise ValueError(_TOO_DEEP) from None
    level = [document]
    for _ in range(_MAX_DEPTH):
        containers = (item.values() if isinstance(item, dict) else item for item in level)
        level = [
            inner
            for container in containers
            if isinstance(container, list | ValuesView)
            for inner in container
            if isinstance(inner, list | dict)
        ]
    if level:
        raise ValueError(_TOO_DEEP)
    return document


def _checked(document: Any) -> Metadata:
    if not isinstance(document, dict) or not isinstance(document.get("global"), dict):
        raise ValueError('this is not SigMF metadata: it has no "global" object')
    header = _checked_fields(document["global"])
    if "core:datatype" not in header:
        raise ValueError("core:datatype is missing")
    SampleFormat.parse(header["core:datatype"])
    if header.get("core:num_channels") == 0:
        raise ValueError("core:num_channels is 0; it must be 1 or more")
    if header.get("core:sample_rate", 1) <= 0:
        raise ValueError(f"core:sample_rate is {header['core:sample_rate']}; it must be above 0")
    if not re.fullmatch("[0-9a-fA-F]{128}", str(header.get("core:sha512", "0" * 128))):
        raise ValueError("core:sha512 must be 128 hexadecimal digits")
    extensions = header.get("core:extensions", [])
    if isinstance(extensions, dict):  # SigMF before 1.0 mapped names to versions
        extensions = [{"name": n, "version": v, "optional": True} for n, v in extensions.items()]
    header["core:extensions"] = _objects(extensions, "core:extensions")
    checked = {**document, "global": header}
    for section in ("captures", "annotations"):
        segments = [_checked_fields(item) for item in _objects(document.get(section), section)]
        for segment in segments:
            segment.setdefault("core:sample_start", header.get("core:offset", 0))
        checked[section] = sorted(segments, key=lambda segment: segment["core:sample_start"])
    return checked


def _objects(value: Any, key: str) -> list[Metadata]:
    if value is None:
        return []
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise ValueError(f"{key} must be a list of objects")
    return value


def _checked_fields(fields: Metadata) -> Metadata:
    checked = {k: v for k, v in fields.items() if v is not None or not k.startswith("core:")}
    for key, value in checked.items():
        if key in _COUNTS:
            if not _is_number(value) or value < 0 or value != int(value):
                raise ValueError(f"{key} is {value!r}; it must be a whole number, 0 or more")
            checked[key] = int(value)
        elif key in ("core:sample_rate", "core:frequency") and not _is_number(value):
            raise ValueError(f"{key} is {value!r}; it must be a number of Hz, without quotes")
    return checked


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 2**64


def derive_metadata(
    source: Recording,
    sample_format: SampleFormat,
    samp_rate: float,
    carrier: float | None,
    fading: Metadata,
) -> Metadata:
    """The output's metadata, but for its checksum: the source's, with `fading` added."""
    inherited = source.sigmf or {"global": {}, "captures": [], "annotations": []}
    header = {k: v for k, v in inherited["global"].items() if k not in _NOT_INHERITED}
    header["core:datatype"] = str(sample_format)
    header["core:sample_rate"] = samp_rate
    if sample_format.channels > 1 or "core:num_channels" in header:
        header["core:num_channels"] = sample_format.channels
    if not re.fullmatch(r"1\.\d+\.\d+", str(header.get("core:version"))):
        header["core:version"] = _SIGMF_VERSION
    _append_fading(header, fading, source.name)
    captures = [
        {key: value for key, value in capture.items() if key != "core:header_bytes"}
        # SigMF defines no captures as one at sample 0, whatever core:offset is.
        for capture in inherited["captures"] or [{"core:sample_start": 0}]
    ]
    if carrier is not None and not any(capture.get("core:frequency") for capture in captures):
        captures = [{**capture, "core:frequency": carrier} for capture in captures]
    metadata = {**inherited, "global": header, "captures": captures}
    _warn_if_invalid(metadata)
    return metadata


def _append_fading(header: Metadata, fading: Metadata, name: str) -> None:
    extensions = header.get("core:extensions", [])
    ours = [item for item in extensions if item.get("name") == _EXTENSION["name"]]
    history = header.get(_HISTORY, [])
    if not isinstance(history, list) or any(
        not str(item.get("version")).startswith("1.") for item in ours
    ):
        raise ValueError(
            f"{name}: its {_HISTORY} is not in format 1, so this version cannot add to it"
        )
    if not ours:
        extensions = [*extensions, _EXTENSION]
    header["core:extensions"] = [
        _EXTENSION if item in ours and str(item["version"]).startswith("1.0.") else item
        for item in extensions
    ]
    header[_HISTORY] = [*history, _json_safe(fading)]


def _json_safe(value: Any) -> Any:
    """JSON has no infinite or complex numbers; float() and complex() read back their text."""
    if isinstance(value, dict):
        return {key: _json_safe(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_json_safe(item) for item in value]
    if isinstance(value, complex):
        return str(value).strip("()") if value.imag else value.real
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _warn_if_invalid(metadata: Metadata) -> None:
    """Only a warning, so that installing the sigmf package never changes what can be faded."""
    try:
        from jsonschema import ValidationError
        from sigmf.validate import validate
    except ImportError:
        return
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            validate(metadata)
    except ValidationError as error:
        place = "/".join(map(str, error.absolute_path))
        warnings.warn(
            f"the metadata is kept, but is not valid SigMF at /{place}: {error.message:.200}",
            stacklevel=2,
        )


def dump_metadata(metadata: Metadata, sha512: str) -> bytes:
    """The bytes of the metadata file."""
    complete = {**metadata, "global": {**metadata["global"], "core:sha512": sha512}}
    return json.dumps(complete, indent=2).encode() + b"\n"
