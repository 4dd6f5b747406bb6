"""WAV and RF64: one channel for a real signal, or I on the left and Q on the right.

libsndfile is not used: it reads a truncated file without complaint, stops at a stale size or at
the first of several data chunks, hides the carrier, and stamps the time into float files, so that
no two runs would give the same bytes.
"""

import dataclasses
import re
import struct
import warnings
from collections.abc import Iterator

from . import audio
from .recording import Hints, Recording
from .samples import SampleFormat
from .source import Source

SIGNATURE = rb"(RIFF|RF64|BW64)....WAVE"
_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_FORMATS = {
    (_PCM, 8): SampleFormat("u", 8),
    (_PCM, 16): SampleFormat("i", 16),
    (_PCM, 24): SampleFormat("i", 24),
    (_PCM, 32): SampleFormat("i", 32),
    (_FLOAT, 32): SampleFormat("f", 32),
    (_FLOAT, 64): SampleFormat("f", 64),
}
_TAGS = {(values.kind, bits): tag for (tag, bits), values in _FORMATS.items()}
_MAX_U32 = 0xFFFFFFFF
# Tag, channels, sample rate, byte rate, bytes a frame, bits a value.
_FMT = struct.Struct("<HHIIHH")
# RF64's 64-bit sizes: file, data, frames, and the length of a table that we leave empty.
_DS64 = struct.Struct("<QQQI")
# SDR programs' "auxi" chunk: start time (year first), stop time, center frequency.
_AUXI = struct.Struct("<H30xI")
# SDR Console's "auxi" chunk is XML.
_XML_CARRIER = re.compile(rb"""RadioCenterFreq\s*=\s*["'](\d+(?:\.\d*)?)["']""")
_CHUNK = struct.Struct("<4sI")
_KNOWN_LABEL = re.compile(rb"data|kiwi|auxi|LIST|JUNK|junk|PAD |id3 |ID3 |cue |bext|iXML|PEAK|fact")
_ID3_TAG = re.compile(rb"ID3[\2-\4]\0|TAG.{125}\Z", re.DOTALL)
_MAX_CHUNKS = 1000
# How much of a chunk is kept, and how far from a file's end its last chunks are looked for.
_LOOK = 1 << 16
_MAX_PADDING = 4096
# Of a chunk of unknown kind that follows the samples in a pipe.
_MAX_CHUNK = 1 << 22


def read(source: Source, hints: Hints) -> Recording:
    """Open a WAV file or stream."""
    try:
        walk = _Walk(source)
        size = walk.to_first_samples()
        tag, channels, samp_rate, _, frame_size, bits = _FMT.unpack_from(walk.chunks[b"fmt "])
        if tag == _EXTENSIBLE:
            (tag,) = struct.unpack_from("<H", walk.chunks[b"fmt "], 24)
    except (struct.error, KeyError):
        raise ValueError(
            f"{source.name} is truncated or damaged: its WAV header is incomplete"
        ) from None
    # Values of 12 or 20 bits stand left-justified in whole bytes.
    values = _FORMATS.get((tag, -(-bits // 8) * 8))
    if values is None and source.path:
        return audio.read(source, hints)
    sample_format = values and dataclasses.replace(values, is_real=audio.is_real(channels, source))
    if sample_format is None or sample_format.size != frame_size:
        raise ValueError(
            f"{source.name} has WAV encoding {tag} with {bits} bits; only PCM and float can be read"
        )
    recording = source.recording(sample_format, walk.runs(size, frame_size))
    recording.samp_rate, recording.is_stereo = float(samp_rate) or None, channels == 2
    recording.carriers = _carriers(walk.chunks.get(b"auxi", b""))
    return recording


class _Walk:
    """One pass through the chunks, which keeps the start of all but the samples in `chunks`."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._riff_end = source.position + 8 + _CHUNK.unpack_from(source.read(12))[1]
        self.chunks: dict[bytes, bytes] = {}

    def to_first_samples(self) -> int:
        """Pass the header, and return the size that it states for the samples."""
        for _ in range(_MAX_CHUNKS):
            if (size := self._enter_chunk()) is not None:
                is_long = b"ds64" in self.chunks and size == _MAX_U32
                return _DS64.unpack_from(self.chunks[b"ds64"])[1] if is_long else size
        raise KeyError("data")

    def _enter_chunk(self) -> int | None:
        """Return the size of a data chunk, or pass any other."""
        label, size = _CHUNK.unpack(self._source.read(_CHUNK.size))
        if label == b"data":
            return int(size)
        self.chunks[label] = self._source.read(min(size, _LOOK))
        self._source.skip(size + size % 2 - len(self.chunks[label]))
        return None

    def runs(self, first_size: int, frame_size: int) -> Iterator[int | None]:
        """The length of each run of samples, of which KiwiSDR writes many."""
        source = self._source
        size: int | None = first_size
        while size is not None:
            if self._is_placeholder(size):
                size = 0
                break
            size = self._checked(size)
            yield size
            if not self._ends_here(size % 2):
                break
            source.skip(size % 2)
            size = None
            while size is None and self._starts_chunk(0):
                size = self._enter_chunk()
            if size is None and not self._only_padding_follows(0):
                warnings.warn(f"{source.name} has stray bytes after its last chunk", stacklevel=2)
        if size is not None:
            yield from self._runs_to_the_end(size, frame_size)

    def _is_placeholder(self, size: int) -> bool:
        """Programs that write to a pipe state about 2 or 4 GiB."""
        is_round = min(abs(size - 2**31), abs(size - 2**32)) <= _LOOK
        return size == _MAX_U32 or (is_round and size > (self._source.remaining or 0))

    def _checked(self, stated: int) -> int:
        available = self._source.remaining
        if available is None:
            return stated
        if stated > available:
            raise ValueError(
                f"{self._source.name} is truncated: its header states {stated} bytes of samples, "
                f"but {available} follow"
            )
        # Recorders that run past 4 GiB without RF64 leave the size modulo 2^32.
        return stated + ((available - stated) >> 32 << 32)

    def _ends_here(self, pad: int) -> bool:
        return self._starts_chunk(pad) or self._only_padding_follows(pad)

    def _starts_chunk(self, offset: int) -> bool:
        header = self._source.peek(offset + _CHUNK.size)[offset:]
        if len(header) < _CHUNK.size:
            return False
        label, size = _CHUNK.unpack(header)
        if _KNOWN_LABEL.match(label):
            return True
        if not re.fullmatch(rb"[ -~]{4}", label):
            return False
        # Samples can spell a label too, so its size must fit: inside RIFF's, or the file's exactly.
        extent = offset + _CHUNK.size + size + size % 2
        left = self._source.remaining or len(self._source.peek(min(extent + 1, _MAX_CHUNK)))
        is_inside = self._source.position + extent <= self._riff_end + 1
        return bool(extent == left or (is_inside and extent <= left + 1))

    def _only_padding_follows(self, offset: int) -> bool:
        rest = self._source.peek(_MAX_PADDING)[offset:]
        is_padding = len(rest) + offset < _MAX_PADDING and not any(rest)
        return is_padding or bool(_ID3_TAG.match(rest))

    def _runs_to_the_end(self, done: int, frame_size: int) -> Iterator[int | None]:
        source = self._source
        if source.remaining is None and not done:
            yield None
            return
        fault = f"states only {done} bytes of samples" if done else "does not state its length"
        warnings.warn(f"{source.name} {fault}; reading to its end", stacklevel=2)
        while len(tail := source.peek(2 * _LOOK)) == 2 * _LOOK:
            length = (source.remaining or 2 * _LOOK) - _LOOK
            done += length
            yield length
        # A recorder that was stopped may have written part of a sample.
        length = _start_of_last_chunks(tail)
        yield max(length - (done + length) % frame_size, 0)


def _start_of_last_chunks(tail: bytes) -> int:
    """Where chunks begin that lead exactly to the end of `tail`; its length if there are none."""
    for match in _KNOWN_LABEL.finditer(tail):
        position = match.start()
        while position + _CHUNK.size <= len(tail):
            size = _CHUNK.unpack_from(tail, position)[1]
            position += _CHUNK.size + size + size % 2
            if len(tail) in (position, position - size % 2):
                return match.start()
    return len(tail)


def _carriers(auxi: bytes) -> tuple[float, ...]:
    # Without its zero bytes, UTF-16 of either byte order reads as ASCII.
    if match := _XML_CARRIER.search(auxi.replace(b"\0", b"")):
        frequency = float(match[1])
    else:
        year, frequency = _AUXI.unpack_from(auxi.ljust(_AUXI.size, b"\0"))
        frequency *= 1970 <= year < 2200
    return (float(frequency),) if frequency else ()


def check_wav(sample_format: SampleFormat, samp_rate: float, is_stereo: bool) -> None:
    """Refuse what a WAV header cannot express. `is_stereo` allows two real channels."""
    if sample_format.channels > (2 if is_stereo and sample_format.is_real else 1):
        raise ValueError(f"WAV cannot hold {sample_format.channels} antennas; write SigMF or .npy")
    if (sample_format.kind, sample_format.bits) not in _TAGS or sample_format.big_endian:
        names = "{0}u8, {0}i16, {0}i32, {0}f32 or {0}f64".format(str(sample_format)[0])
        raise ValueError(f"WAV cannot hold {sample_format}; use {names}")
    if samp_rate != int(samp_rate) or samp_rate > _MAX_U32:
        raise ValueError(
            f"WAV cannot hold the sample rate {samp_rate}, only whole numbers below 2^32; "
            "write SigMF instead"
        )


def may_need_rf64(sample_format: SampleFormat, num_samples: int | None) -> bool:
    """Whether the header must keep room for 64-bit sizes."""
    return num_samples is None or num_samples * sample_format.size > _MAX_U32 - 100


def wav_header(
    sample_format: SampleFormat, samp_rate: float, num_samples: int, room_for_rf64: bool
) -> bytes:
    """All that precedes the samples. Its length does not depend on `num_samples`."""
    bits, rate, frame_size = sample_format.bits, int(samp_rate), sample_format.size
    tag, channels = (
        _TAGS[sample_format.kind, bits],
        sample_format.channels if sample_format.is_real else 2,
    )
    fmt = _FMT.pack(tag, channels, rate, min(rate * frame_size, _MAX_U32), frame_size, bits)
    if tag == _PCM:
        chunks = _chunk(b"fmt ", fmt)
    else:
        frames = struct.pack("<I", min(num_samples, _MAX_U32))
        chunks = _chunk(b"fmt ", fmt + bytes(2)) + _chunk(b"fact", frames)
    room = _chunk(b"JUNK", bytes(_DS64.size)) if room_for_rf64 else b""
    data_size = num_samples * frame_size
    riff_size = 4 + len(room) + len(chunks) + 8 + data_size + data_size % 2
    magic = b"RIFF"
    if riff_size > _MAX_U32:
        room = _chunk(b"ds64", _DS64.pack(riff_size, data_size, num_samples, 0))
        magic, riff_size, data_size = b"RF64", _MAX_U32, _MAX_U32
    start = struct.pack("<4sI4s", magic, riff_size, b"WAVE")
    return start + room + chunks + _CHUNK.pack(b"data", data_size)


def _chunk(label: bytes, body: bytes) -> bytes:
    return _CHUNK.pack(label, len(body)) + body
