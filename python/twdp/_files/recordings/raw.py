"""Samples with no header, and the signs that a file is something else."""

import re
from collections.abc import Iterator

import numpy as np

from .recording import Hints, Recording
from .samples import CF32, Bytes, SampleFormat
from .source import Source

_PICKLE = re.compile(rb"\x80[\2-\5](\x95.{3}\0{5}|c(numpy|torch)|\x8a\x0al\xfc\x9c)", re.DOTALL)
_TEXT = re.compile(rb"(\xef\xbb\xbf)?[\t\r\n -~]{64,}|\xff\xfe([\t\r\n -~]\0){32,}")


def read(source: Source, hints: Hints) -> Recording:
    """Open raw samples, in the format that the user or the suffix states, else cf32."""
    stated = hints.sample_format or SampleFormat.from_suffix(source.name)
    if _PICKLE.match(source.head):
        raise ValueError(f"{source.name} is a Python pickle, which is never read; use numpy.save")
    # Integers, and a constant, can spell text by chance.
    head = source.head
    is_text = _TEXT.fullmatch(head) and re.search(rb"\n|\d[,;\t ]", head) and len(set(head)) > 8
    if is_text and hints.sample_format is None:
        raise ValueError(f"{source.name} is text, not samples; save them as .npy or raw cf32")
    recording = source.recording((stated or CF32).with_channels(hints.channels or 1), [None])
    if stated is None:
        recording.pieces = _checked(recording.pieces, source.name)
    return recording


def _checked(pieces: Iterator[Bytes], name: str) -> Iterator[Bytes]:
    """The pieces, provided that the first which is not silent looks like cf32."""
    for piece in pieces:
        is_silent = not piece.any()
        if not is_silent and (_looks_like_integers(piece) or _looks_like_doubles(piece)):
            raise ValueError(
                f"{name} does not look like cf32 samples; give its format with --format "
                "(cf32, cf64 for complex128, ci16, ci8, cu8, ri16, ...)"
            )
        yield piece
        if not is_silent:
            break
    yield from pieces


def _looks_like_integers(raw: Bytes) -> bool:
    """Read as floats, they are largely NaN, or absurdly large or small."""
    with np.errstate(all="ignore"):
        magnitudes = np.abs(raw.view(CF32.dtype))
        magnitudes = magnitudes[magnitudes != 0]
        absurd = np.count_nonzero(~((magnitudes > 1e-25) & (magnitudes < 1e15)))
    return bool(absurd > 4 + magnitudes.size // 8)


def _looks_like_doubles(raw: Bytes) -> bool:
    """Their upper halves read as floats near 2, and their lower ones end in zeros or are wild."""
    lower, upper = np.abs(raw.view(CF32.dtype)).reshape(-1, 2).T
    upper = upper[upper != 0]
    # A single level is that of a constant, unless it is the upper half of 1.0.
    if not upper.size or upper.min() == upper.max() != 1.875:
        return False
    with np.errstate(all="ignore"):
        is_short = not (lower.view("<u4") << np.uint32(3)).any()
        is_wild = np.count_nonzero(lower > 1e6) > lower.size // 16
        return bool(upper.min() > 1 / 32 and upper.max() < 64 and (is_short or is_wild))
