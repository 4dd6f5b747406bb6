"""Writing recordings of any kind by their names, whole or not at all."""

import contextlib
import dataclasses
import functools
import math
import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from .archives import write_archive
from .metadata import derive_metadata, dump_metadata
from .names import ARCHIVES, STANDARD_STREAM, check_writable, pair_names, split_name
from .numpy_arrays import npy_header
from .recording import Metadata, Recording
from .samples import CF32, Bytes, SampleFormat
from .streams import BackgroundSha512, WholeWriter, naming_errors
from .targets import check_targets, create_together, is_stream, open_stream
from .wav import check_wav, may_need_rf64, wav_header

Write = Callable[[Bytes], object]


class Output:
    """Where a recording as long as `source` will go. Making one checks, and writes nothing.

    `sample_shape` is that of one instant: () for one channel, (antennas,) or any other.
    `samp_rate` is this output's own rate, if it differs from that of the others.
    """

    def __init__(
        self,
        name: str,
        sample_format: SampleFormat | None,
        source: Recording,
        sample_shape: tuple[int, ...] = (),
        *,
        samp_rate: float | None = None,
    ) -> None:
        check_writable(name)
        self._stem, self._container = split_name(name)
        self.names = pair_names(name) if self._container == "pair" else (name,)
        self._label = "standard output" if name == STANDARD_STREAM else name
        self._source = source
        self._samp_rate = samp_rate
        self._sample_shape = sample_shape
        chosen = sample_format or SampleFormat.from_suffix(name) or self._default_format()
        self.sample_format = chosen.with_channels(math.prod(sample_shape))
        self.is_sigmf = self._container == "pair" or self._container in ARCHIVES
        with naming_errors(self._label):
            streams = [target for target in self.names if is_stream(target)]
        self.is_stream = bool(streams)
        if streams and self._container != "raw":
            raise ValueError(f"{streams[0]} is a pipe or device; those carry raw samples only")
        if self._container in ("gz", "xz") and source.num_samples is None:
            raise ValueError(
                f"{name} must state its length first, which a pipe does not tell; "
                "write .sigmf or .sigmf.zip instead"
            )

    def _default_format(self) -> SampleFormat:
        """cf32, but audio stays as it came."""
        given = self._source.sample_format
        if not given.is_real:
            return CF32
        if self._container == "npy" or given.bits == 24:
            return dataclasses.replace(CF32, is_real=True)
        if self._container == "wav":
            kind = "f" if given.kind == "f" else "u" if given.bits == 8 else "i"
            return SampleFormat(kind, given.bits, is_real=True)
        return given

    @contextlib.contextmanager
    def writing(
        self, files: list[WholeWriter], samp_rate: float, carrier: float | None, fading: Metadata
    ) -> Iterator[Write]:
        """Yield a function that takes encoded samples. Only SigMF keeps `carrier` and `fading`."""
        samp_rate = self._samp_rate or samp_rate
        with naming_errors(self._label), contextlib.ExitStack() as stack:
            write: Write = files[0].write
            if self.is_sigmf:
                metadata = derive_metadata(
                    self._source, self.sample_format, samp_rate, carrier, fading
                )
                write = stack.enter_context(self._sigmf(files, metadata))
            elif self._container != "raw":
                stack.enter_context(self._with_header(files[0], self._header(samp_rate)))
            yield naming_errors(self._label)(write)

    def _header(self, samp_rate: float) -> Callable[[int], bytes]:
        """The header for any number of samples."""
        if self._container == "npy":
            in_columns = self._source.in_columns or len(self._sample_shape) > 1
            return functools.partial(npy_header, self.sample_format, self._sample_shape, in_columns)
        check_wav(self.sample_format, samp_rate, self._source.is_stereo)
        room = may_need_rf64(self.sample_format, self._source.num_samples)
        return functools.partial(wav_header, self.sample_format, samp_rate, room_for_rf64=room)

    @contextlib.contextmanager
    def _with_header(self, file: WholeWriter, header: Callable[[int], bytes]) -> Iterator[None]:
        start = file.write(header(0))
        yield
        size = file.tell() - start
        if self._container == "wav":
            file.write(bytes(size % 2))
        file.seek(0)
        file.write(header(size // self.sample_format.size))

    @contextlib.contextmanager
    def _sigmf(self, files: list[WholeWriter], metadata: Metadata) -> Iterator[Write]:
        with (
            BackgroundSha512() as checksum,
            self._dataset(files, lambda: dump_metadata(metadata, checksum.hexdigest())) as dataset,
        ):

            def write(piece: Bytes) -> None:
                checksum.update(piece)
                dataset.write(piece.data)

            yield write

    @contextlib.contextmanager
    def _dataset(self, files: list[WholeWriter], metadata: Callable[[], bytes]) -> Iterator[Any]:
        if self._container == "pair":
            yield files[0]
            files[1].write(metadata())
            return
        count = self._source.num_samples
        size = None if count is None else count * self.sample_format.size
        stem = Path(self._stem).name.lstrip(".") or "recording"
        with write_archive(files[0], self._container, stem, size, metadata) as dataset:
            yield dataset


@contextlib.contextmanager
def open_outputs(
    outputs: Sequence[Output],
    inputs: Sequence[os.stat_result],
    force: bool,
    samp_rate: float,
    carrier: float | None,
    fading: Metadata,
) -> Iterator[list[Write]]:
    """Yield each output's function for encoded samples. All their files appear, or none does."""
    check_targets([name for output in outputs for name in output.names], inputs, force)
    stored = [name for output in outputs if not output.is_stream for name in output.names]
    with contextlib.ExitStack() as stack:
        files = dict(zip(stored, stack.enter_context(create_together(stored, force)), strict=True))
        for name in (output.names[0] for output in outputs if output.is_stream):
            files[name] = stack.enter_context(open_stream(name))
        yield [
            stack.enter_context(
                output.writing([files[name] for name in output.names], samp_rate, carrier, fading)
            )
            for output in outputs
        ]
