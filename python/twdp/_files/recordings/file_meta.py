"""What GNU Radio's File Meta Sink writes, with its headers inline or in a .hdr file beside it.

GNU Radio's parse_file_metadata is not used. It needs GNU Radio, and it ends the process at a
damaged header.
"""

import dataclasses
import math
import os
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .pmt_values import read_dictionary
from .recording import Hints, Recording
from .samples import SampleFormat
from .source import Source

# The start of a serialized dictionary, and its first key.
SIGNATURE = rb"[\x07\x09]\x07\x02\0.(strt|bytes|cplx|type|size|rx_time|rx_rate|version)"
_HEADER_BYTES = 149
_MAX_EXTRA_BYTES = 1 << 24
# By gr_file_types: byte, short, int, long, float and double.
_TYPES = {0: ("i", 8), 1: ("i", 16), 2: ("i", 32), 3: ("i", 32), 5: ("f", 32), 6: ("f", 64)}

_Header = dict[str, Any]


def detached_headers(source: Source) -> Source | None:
    """The .hdr file that belongs to `source`, if there is one."""
    name = f"{source.path}.hdr"
    if source.path is None or not Path(name).is_file():
        return None
    headers = Source(name, source.stack)
    return headers if _starts_header(headers, 0) else None


def read(source: Source, hints: Hints, detached: Source | None = None) -> Recording:
    """Open the segments as one recording."""
    if source.name.endswith(".hdr") and Path(source.name.removesuffix(".hdr")).is_file():
        raise ValueError(f"{source.name} holds only headers; give the file without .hdr")
    source = source.stored()
    headers = detached or source
    # Tags that arrive before the first sample leave empty segments, with outdated values.
    filled: list[_Header] = []

    def runs() -> Iterator[int]:
        while headers.remaining:
            header = _read_header(headers)
            size, left = header["bytes"], source.remaining or 0
            if size > left:
                raise ValueError(f"{source.name} is truncated: it ends {size - left} bytes early")
            is_last = not _starts_header(headers, 0 if detached else size)
            if is_last and size < left:
                warnings.warn(
                    f"{source.name} was not closed, and its last header states too few samples; "
                    "reading to its end",
                    stacklevel=2,
                )
                size = left - left % header["size"]
            if size:
                filled.append(header)
            yield size
            if is_last:
                return

    start = headers.position
    sample_format = _sample_format(_read_header(headers), source.name)
    headers.position = start
    # Interleaved I and Q pass for a real stream, unless the user or the suffix says otherwise.
    stated = hints.sample_format or SampleFormat.from_suffix(source.name)
    if stated and stated == dataclasses.replace(sample_format, is_real=False):
        sample_format = stated
    recording = source.recording(sample_format, runs())
    rates = sorted({header["rx_rate"] for header in filled})
    if len(rates) > 1:
        raise ValueError(
            f"{source.name} changes its sample rate, from {rates[0]:.12g} to {rates[-1]:.12g}; "
            "split it first"
        )
    # The sink's default of 1 says nothing.
    recording.samp_rate = rates[0] if 0 < rates[0] < math.inf and rates[0] != 1 else None
    recording.carriers = tuple(sorted({header["rx_freq"] for header in filled} - {0}))
    return recording


def _starts_header(source: Source, offset: int) -> bool:
    head = os.pread(source.fileno(), 16, source.position + offset)
    return bool(re.match(SIGNATURE, head, re.DOTALL))


def _read_header(source: Source) -> _Header:
    try:
        fields = read_dictionary(source.read(_HEADER_BYTES))
        header: _Header = {
            key: int(fields[key]) for key in ("strt", "bytes", "cplx", "type", "size")
        }
        extra_bytes = header["strt"] - _HEADER_BYTES
        if not 0 <= extra_bytes <= _MAX_EXTRA_BYTES or header["size"] <= 0 or header["bytes"] < 0:
            raise ValueError
        extra = read_dictionary(source.read(extra_bytes)) if extra_bytes else {}
        carrier = extra["rx_freq"] if type(extra.get("rx_freq")) in (int, float) else 0
        return {**header, "rx_rate": float(fields["rx_rate"]), "rx_freq": float(carrier)}
    except (ValueError, TypeError, KeyError, OverflowError):
        raise ValueError(f"{source.name} is truncated or has a damaged GNU Radio header") from None


def _sample_format(header: _Header, name: str) -> SampleFormat:
    if header["type"] not in _TYPES:
        raise ValueError(f"{name} has GNU Radio's item type {header['type']}, which is not read")
    kind, bits = _TYPES[header["type"]]
    values = 8 * header["size"] / bits
    # The sink's dialog can state complex integers only as vectors of two.
    if values != 2 and (values != 1 or header["cplx"]):
        raise ValueError(f"{name} holds vectors of {values:g} values; save a plain stream")
    return SampleFormat(kind, bits, is_real=values == 1)
