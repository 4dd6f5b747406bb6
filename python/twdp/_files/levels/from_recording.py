"""The envelope of any recording that `twdp fade` reads."""

import contextlib
import os
import re
import warnings
import zlib
from pathlib import Path

import numpy as np

from ..recordings import Hints, SampleFormat, is_recording, open_recording
from ..tables import is_text
from .column import Column, Request

_SIGMF_OR_WAV = re.compile(r"\.(sigmf[-.\w]*|wav)$", re.IGNORECASE)
_PROBE_LENGTH = 4096
# What the samples and the fit's copies of them take.
_BYTES_PER_SAMPLE = 64


def recording_columns(request: Request) -> list[Column] | None:
    file, name = request.file, str(request.file)
    head = _head(file)
    is_stated = bool(
        request.sample_format
        or (is_recording(head) and (b".sigmf" in head or not head.startswith(b"PK")))
        or SampleFormat.from_suffix(name)
        or _SIGMF_OR_WAV.search(name)
        or (not head and Path(f"{name}.sigmf-meta").exists())
    )
    # A workbook is no text either, but the table reader has better advice for it.
    if not is_stated and is_text(head):
        return None
    sample_format = SampleFormat.parse(request.sample_format) if request.sample_format else None
    with open_recording(name, Hints(sample_format)) as recording:
        channels = recording.sample_format.channels
        _check_size(name, (recording.num_samples or 0) * channels)
        samples = np.hstack(
            [np.empty((channels, 0), np.float32), *map(np.copy, recording.blocks())]
        )
    if not is_stated and recording.samp_rate is None:
        doubt = f"{name} holds binary data of no stated format"
        if _has_one_sign(samples.view(samples.real.dtype)):
            raise ValueError(f"{doubt}; give --format, such as rf32 for levels or cf32 for I and Q")
        warnings.warn(f"{doubt}, read as {recording.sample_format}; see --format", stacklevel=2)
    # A real signal swings about zero, and its envelope is that of its analytic signal.
    if not (np.iscomplexobj(samples) or request.unit in ("db", "loss") or _has_one_sign(samples)):
        from scipy import signal

        samples = np.abs(signal.hilbert(samples - samples.mean(axis=1, keepdims=True)))
    return [Column.of(str(number), each) for number, each in enumerate(samples, 1)]


def _head(file: Path) -> bytes:
    """Return the first bytes, and of a gzipped table those of its text."""
    if not file.is_file():
        return b""
    with file.open("rb") as stream:
        head = stream.read(_PROBE_LENGTH)
    with contextlib.suppress(zlib.error):
        inner = zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(head, _PROBE_LENGTH)
        if inner and is_text(inner) and not is_recording(inner):
            return inner
    return head


def _has_one_sign(values: np.ndarray) -> bool:
    return not ((values > 0).any() and (values < 0).any())


def _check_size(name: str, size: int) -> None:
    limit = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // _BYTES_PER_SAMPLE
    if size > limit:
        raise ValueError(f"{name} has {size} samples, and memory holds a fit of {limit} at most")
