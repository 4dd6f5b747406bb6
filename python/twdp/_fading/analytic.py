"""The analytic signal of a real one, x + j·Hilbert(x), as a stream."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .._files.recordings import Samples
from .stages import aligned, in_runs, run_length

# Images are about 80 dB down, but for this near 0 Hz and half the sample rate. The edge is held
# between the two shares of the sample rate, which bound the filter's length.
_EDGE_HZ = 50.0
_NARROWEST_EDGE, _WIDEST_EDGE = 1 / 2000, 1 / 160
_KAISER_BETA = 7.86
_HALF_LENGTH_TIMES_EDGE = 1.26


def analytic(blocks: Iterable[Samples], samp_rate: float, factor: int = 1) -> Iterator[Samples]:
    """Complex blocks with the timing of the real `blocks`, at `factor` times their rate."""
    edge = min(max(_EDGE_HZ / samp_rate, _NARROWEST_EDGE), _WIDEST_EDGE)
    half_length = math.ceil(_HALF_LENGTH_TIMES_EDGE / edge)
    # A low-pass filter of a quarter of the rate, moved up by as much: it passes 0 to 1/2, and at
    # whole times its real part is the unit impulse.
    times = np.arange(-half_length * factor, half_length * factor + 1) / factor
    taps = np.sinc(times / 2) * np.kaiser(times.size, _KAISER_BETA) * np.exp(0.5j * np.pi * times)
    length = factor * run_length(samp_rate)
    spread = (_with_zeros_between(run, factor) for run in in_runs(blocks, length // factor))
    return aligned(_Filter(taps, length), half_length * factor, spread)


def _with_zeros_between(block: Samples, factor: int) -> Samples:
    spread = np.zeros((len(block), factor * block.shape[1]), block.dtype)
    spread[:, ::factor] = block
    return spread


class _Filter:
    """An FIR filter by overlap-save, for blocks of up to `length` samples or half its own."""

    def __init__(self, taps: np.ndarray, length: int) -> None:
        self._overlap = taps.size - 1
        size = 1 << (self._overlap + max(length, self._overlap // 2) - 1).bit_length()
        self._response = np.fft.fft(taps, size)
        self._past: Samples | None = None

    def __call__(self, block: Samples) -> Samples:
        past = np.zeros((len(block), self._overlap)) if self._past is None else self._past
        joined = np.concatenate([past, block], axis=1)
        self._past = joined[:, -self._overlap :]
        with np.errstate(all="ignore"):
            result = np.fft.ifft(np.fft.fft(joined, self._response.size) * self._response)
            return result[:, self._overlap : joined.shape[1]].astype(np.complex64)
