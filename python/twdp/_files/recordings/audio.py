"""FLAC, Ogg, AIFF, CAF, Wave64 and the rarer kinds of WAV, through libsndfile."""

import contextlib
from collections.abc import Iterator

import numpy as np

from ..extras import import_extra
from .recording import Hints, Recording
from .samples import Bytes, SampleFormat
from .source import Source

SIGNATURE = rb"RIF[FX]|riff\x2e\x91\xcf\x11|fLaC[\0\x80]|OggS\0|FORM....AIF[FC]|caff\0\x01|\.snd\0"


def is_real(channels: int, source: Source) -> bool:
    """Whether an audio file holds a real signal, and not I and Q."""
    if channels not in (1, 2):
        raise ValueError(
            f"{source.name} has {channels} channels; give one for a real signal or two for "
            "I and Q, and several antennas as SigMF or .npy"
        )
    return channels == 1


def read(source: Source, hints: Hints) -> Recording:
    """Open an audio file."""
    soundfile = import_extra(
        "soundfile", "soundfile", f"{source.name}, as audio but not plain WAV,"
    )

    @contextlib.contextmanager
    def reporting_damage() -> Iterator[None]:
        try:
            yield
        except RuntimeError as error:
            reason = getattr(error, "error_string", error)
            raise ValueError(f"{source.name} is truncated or is not audio: {reason}") from None

    with reporting_damage():
        audio = source.stack.enter_context(soundfile.SoundFile(source.stored().path))
    kind, bits = ("i", 16) if audio.subtype in ("PCM_16", "ULAW", "ALAW") else ("f", 32)
    sample_format = SampleFormat(kind, bits, is_real=is_real(audio.channels, source))
    if not audio.frames:
        raise ValueError(f"{source.name} holds no samples")

    def pieces() -> Iterator[Bytes]:
        left = audio.frames
        with reporting_damage():
            while left and len(block := audio.read(1 << 16, sample_format.dtype.name)):
                left -= len(block)
                yield block.reshape(-1).view(np.uint8)
        if left:
            raise ValueError(f"{source.name} is truncated: it ends {left} samples early")

    recording = Recording(source.name, sample_format, pieces(), audio.frames)
    recording.samp_rate, recording.is_stereo = float(audio.samplerate), audio.channels == 2
    return recording
