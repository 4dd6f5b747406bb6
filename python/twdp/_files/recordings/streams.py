"""Moving bytes: reading in pieces, writing whole, and hashing on the side."""

import contextlib
import fcntl
import hashlib
import io
import select
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from .samples import Bytes, SampleFormat

_PIECE_BYTES = 1 << 20


@contextlib.contextmanager
def naming_errors(name: str) -> Iterator[None]:
    """Put `name` on system errors, which reads and writes raise without one."""
    try:
        yield
    except OSError as error:
        if error.errno is None or error.filename:
            raise
        raise OSError(error.errno, error.strerror, name) from error


def widen_pipe(file: io.FileIO) -> None:
    """Let a pipe hold a whole piece: the usual 64 KiB costs 16 times as many wake-ups."""
    with contextlib.suppress(OSError, AttributeError):  # not a pipe, or not Linux
        if fcntl.fcntl(file, fcntl.F_GETPIPE_SZ) < _PIECE_BYTES:
            fcntl.fcntl(file, fcntl.F_SETPIPE_SZ, _PIECE_BYTES)


def read_pieces(file: Any, name: str, length: int | None = None) -> Iterator[Bytes]:
    """Yield `length` bytes of a binary file, or all that is left, as soon as they arrive."""
    while length is None or length > 0:
        piece = np.empty(_PIECE_BYTES if length is None else min(length, _PIECE_BYTES), np.uint8)
        with naming_errors(name):
            while (count := file.readinto(piece.data)) is None:  # a non-blocking pipe
                select.select([file], [], [])
        if count == 0:
            if length is None:
                return
            raise ValueError(f"{name} is truncated: it ends {length} bytes early")
        if length is not None:
            length -= count
        yield piece[:count]


def count_samples(num_bytes: int, sample_format: SampleFormat, name: str) -> int:
    """The number of samples in `num_bytes`, which must be whole and above zero."""
    count, spare = divmod(num_bytes, sample_format.size)
    if spare:
        raise ValueError(
            f"{name} is truncated or is not {sample_format}: {num_bytes} bytes are not a whole "
            f"number of {sample_format.size}-byte samples"
        )
    if count == 0:
        raise ValueError(f"{name} holds no samples")
    return count


def whole_samples(
    pieces: Iterable[Bytes], sample_format: SampleFormat, name: str
) -> Iterator[Bytes]:
    """Cut the pieces again so that none ends inside a sample."""
    total = 0
    spare = np.empty(0, np.uint8)
    for piece in pieces:
        total += piece.size
        joined = np.concatenate([spare, piece]) if spare.size else piece
        end = joined.size - joined.size % sample_format.size
        spare = joined[end:]
        if end:
            yield joined[:end]
    count_samples(total, sample_format, name)


class WholeWriter(io.FileIO):
    """A file that takes all it is given. Unbuffered, so that closing it cannot block."""

    def write(self, data: Any) -> int:
        left = memoryview(data).cast("B")
        total = len(left)
        while left:
            count = super().write(left)
            if count is None:  # a non-blocking pipe
                select.select([], [self], [])
            else:
                left = left[count:]
        return total


class BackgroundSha512(contextlib.AbstractContextManager):
    """SHA-512 on a thread of its own, as it takes longer than everything else together."""

    def __init__(self) -> None:
        self._hash = hashlib.sha512()
        self._worker = ThreadPoolExecutor(1)
        self._pending: list[Future[None]] = []

    def update(self, piece: Bytes) -> None:
        self._wait(leaving=4)
        self._pending.append(self._worker.submit(self._hash.update, piece.data))

    def hexdigest(self) -> str:
        self._wait(leaving=0)
        return self._hash.hexdigest()

    def _wait(self, leaving: int) -> None:
        while len(self._pending) > leaving:
            self._pending.pop(0).result()

    def __exit__(self, *_: object) -> None:
        self._worker.shutdown()
