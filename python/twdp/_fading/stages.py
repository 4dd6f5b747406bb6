"""Steps on a stream of blocks, each of shape (channels, n)."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from .._files.recordings import Samples

# Bounds on the samples in a run: long is fast, short suits a live stream.
_SHORTEST_RUN, _LONGEST_RUN = 1 << 9, 1 << 17
_RUN_SECONDS = 0.05


def run_length(samp_rate: float) -> int:
    """How many samples to filter at once."""
    length = _SHORTEST_RUN
    while length < _LONGEST_RUN and 2 * length <= _RUN_SECONDS * samp_rate:
        length *= 2
    return length


def in_runs(blocks: Iterable[Samples], length: int) -> Iterator[Samples]:
    """Cut the stream anew into equal runs, since rounding in an FFT depends on where it is cut."""
    held: list[Samples] = []
    count = 0
    for block in blocks:
        while count + block.shape[1] >= length:
            end, block = block[:, : length - count], block[:, length - count :]
            yield np.concatenate([*held, end], axis=1) if count else end
            held, count = [], 0
        held.append(block)
        count += block.shape[1]
    if count:
        yield np.concatenate(held, axis=1)


def aligned(
    process: Callable[[Samples], Samples], latency: int, blocks: Iterable[Samples]
) -> Iterator[Samples]:
    """Pass the stream through `process`, whose output is `latency` samples late, and undo that."""
    early = latency
    block = None
    for block in blocks:
        result = process(block)[:, early:]
        early = max(early - block.shape[1], 0)
        if result.size:
            yield result
    if latency and block is not None:
        yield process(np.zeros((len(block), latency), block.dtype))[:, early:]


def every(step: int, blocks: Iterable[Samples]) -> Iterator[Samples]:
    """Samples 0, step, 2·step and so on."""
    first = 0
    for block in blocks:
        if first < block.shape[1]:
            yield block[:, first::step]
        first = (first - block.shape[1]) % step
