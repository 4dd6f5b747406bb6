"""What every reader is told, and what it returns."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from .samples import Bytes, SampleFormat, Samples

Metadata = dict[str, Any]
MAX_ANTENNAS = 8
_LONGEST_BLOCK = 1 << 17


@dataclass(frozen=True)
class Hints:
    """What the user says of a recording. None leaves it to the file."""

    sample_format: SampleFormat | None = None
    channels: int | None = None
    # The array to read, in a file of several.
    variable: str | None = None
    # Whether to check SigMF's checksum while reading.
    verify: bool = True


@dataclass
class Recording:
    """An open recording. `pieces` yields whole samples, and raises if it meets damage."""

    name: str
    sample_format: SampleFormat
    pieces: Iterator[Bytes]
    num_samples: int | None = None
    samp_rate: float | None = None
    # The distinct center frequencies, in Hz.
    carriers: tuple[float, ...] = ()
    # The index of the first sample, when this is one part of a longer recording.
    first_index: int = 0
    sigmf: Metadata | None = None
    # The name of the array that was read, and whether it has a column for each channel.
    variable: str | None = None
    in_columns: bool = False
    # Whether it is audio with two channels, which are read as I and Q.
    is_stereo: bool = False
    # Whether its name gives the same samples again, as a pipe's does not.
    can_reopen: bool = True
    # Every file that is read, so that none of them is written.
    files: list[os.stat_result] = field(default_factory=list)

    def blocks(self) -> Iterator[Samples]:
        """The samples as they arrive, in blocks of shape (channels, n)."""
        step = _LONGEST_BLOCK * self.sample_format.size
        for piece in self.pieces:
            for start in range(0, piece.size, step):
                yield self.sample_format.decode(piece[start : start + step])
