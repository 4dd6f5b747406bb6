"""An open file or pipe that a reader can look into before it commits to a format."""

import contextlib
import io
import os
import stat
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from .names import STANDARD_STREAM
from .recording import Recording
from .samples import Bytes, SampleFormat
from .streams import count_samples, naming_errors, read_pieces, whole_samples, widen_pipe

_HEAD_BYTES = 512
# Enough for a signature. To wait for more would hold up a slow stream.
_LEAST_HEAD_BYTES = 16


class Source:
    """A file by its name, or standard input for "-". `stack` closes what is opened."""

    def __init__(self, name: str, stack: contextlib.ExitStack) -> None:
        is_standard = name == STANDARD_STREAM
        self.name = "standard input" if is_standard else name
        self.stack = stack
        with naming_errors(self.name):
            file = io.FileIO(0, closefd=False) if is_standard else io.FileIO(name)
        self.file = stack.enter_context(file)
        if file.isatty():
            raise ValueError(f"{self.name} is a terminal; pipe samples in, or name a file")
        widen_pipe(file)
        self.status = os.fstat(file.fileno())
        self._is_regular = stat.S_ISREG(self.status.st_mode)
        # The name under which a library can open it again.
        self.path = Path(name) if self._is_regular and not is_standard else None
        self.position = file.tell() if self._is_regular else 0
        self._ahead = bytearray()
        self._arrivals = read_pieces(file, self.name)
        first = self.peek(_HEAD_BYTES if self._is_regular else _LEAST_HEAD_BYTES)
        self.head = bytes(self._ahead[:_HEAD_BYTES]) or first

    @property
    def remaining(self) -> int | None:
        """The bytes yet to be read, which a pipe does not tell."""
        return max(self.status.st_size - self.position, 0) if self._is_regular else None

    def peek(self, count: int) -> bytes:
        """The next bytes, fewer only at the end."""
        if self._is_regular:
            with naming_errors(self.name):
                return os.pread(self.file.fileno(), count, self.position)
        while len(self._ahead) < count and (piece := next(self._arrivals, None)) is not None:
            self._ahead += piece.data
        return bytes(self._ahead[:count])

    def read(self, count: int) -> bytes:
        data = self.peek(count)
        self.position += len(data)
        del self._ahead[: len(data)]
        return data

    def readinto(self, buffer: memoryview) -> int | None:
        if self._ahead:
            data = self.read(min(len(buffer), len(self._ahead)))
            buffer[: len(data)] = data
            return len(data)
        if self._is_regular:
            self.file.seek(self.position)
        count = self.file.readinto(buffer)
        self.position += count or 0
        return count

    def fileno(self) -> int:
        return self.file.fileno()

    def skip(self, count: int) -> None:
        if self._is_regular:
            self.position += count
            return
        while count > 0 and (data := self.read(min(count, 1 << 20))):
            count -= len(data)

    def stored(self) -> "Source":
        """This with a `path`: a pipe is first copied to a temporary file."""
        if self.path:
            return self
        copy = self.stack.enter_context(tempfile.NamedTemporaryFile(prefix="twdp-"))  # noqa: SIM115
        with naming_errors(copy.name):
            for piece in read_pieces(self, self.name):
                copy.write(piece.data)
            copy.flush()
        stored = Source(copy.name, self.stack)
        stored.name = self.name
        return stored

    def recording(self, sample_format: SampleFormat, runs: Iterable[int | None]) -> Recording:
        """The samples in `runs`: lengths in bytes, each drawn when this stands at its start.

        None is all that is left. A file is walked at once, so that its length is known.
        """
        if self.remaining is None:
            num_samples = None
            pieces: Iterator[Bytes] = (
                piece for length in runs for piece in read_pieces(self, self.name, length)
            )
        else:
            spans = []
            for length in runs:
                spans.append((self.position, self.remaining if length is None else length))
                self.skip(spans[-1][1])
            num_samples = count_samples(sum(size for _, size in spans), sample_format, self.name)
            pieces = self._read_spans(spans)
        whole = whole_samples(pieces, sample_format, self.name)
        return Recording(self.name, sample_format, whole, num_samples)

    def _read_spans(self, spans: list[tuple[int, int]]) -> Iterator[Bytes]:
        for start, length in spans:
            self.position = start
            yield from read_pieces(self, self.name, length)
