"""A recording's way through its channel, aligned with the input, and the gains that it met."""

import copy
import warnings
from collections.abc import Iterator

import numpy as np

from .._channel.channel import Channel
from .._files.recordings import Recording, Samples
from .analytic import analytic
from .building import BuiltChannel
from .meters import BandMeter, energy
from .stages import aligned, every, in_runs, run_length

_GAINS_AT_ONCE = 1 << 18


class FadedStream:
    """Output sample n has the gains of index start_sample + n + filter_delay.

    With `is_stereo`, the recording's two channels each go through a copy of a channel that has one
    antenna at each end.
    """

    def __init__(self, built: BuiltChannel, recording: Recording, is_stereo: bool) -> None:
        self._recording = recording
        channel = built.channel
        self._samp_rate = channel.samp_rate()
        self._is_flat = built.is_flat
        self._first_index = channel.sample_index() + channel.filter_delay()
        self.gains_shape = () if self._is_flat else channel.path_gains([0]).shape[1:]
        is_real = recording.sample_format.is_real
        self.band_meter = BandMeter() if channel.filter_delay() and not is_real else None
        # A real signal reaches to half the sample rate, and fractional delays hold to 0.4 of it.
        # At twice the rate they hold throughout, with every path's phase, moving or not.
        self._factor = 2 if is_real and channel.filter_delay() else 1
        if self._factor > 1:
            self._first_index *= self._factor
            channel = _at_rate(built, self._factor * self._samp_rate, self._first_index)
        self._channels = [channel, copy.copy(channel)] if is_stereo else [channel]
        self._energy = 0.0

    def blocks(self) -> Iterator[Samples]:
        """The faded blocks: complex, also for a real recording."""
        if self._recording.sample_format.is_real:
            blocks = analytic(self._recording.blocks(), self._samp_rate, self._factor)
        elif self._is_flat:  # the same however it is cut, so nothing need wait
            blocks = self._recording.blocks()
        else:
            blocks = in_runs(self._recording.blocks(), run_length(self._samp_rate))
        if self.band_meter:
            blocks = map(self.band_meter.measured, blocks)
        return every(self._factor, aligned(self._fade, self._channels[0].filter_delay(), blocks))

    def _fade(self, block: Samples) -> Samples:
        if len(self._channels) == 1:
            faded = self._channels[0](block)
        else:
            faded = np.array([fade(row) for fade, row in zip(self._channels, block, strict=True)])
        if not self._is_flat:
            self._energy += energy(faded)
        return faded

    def share_cut_off(self) -> float:
        """After the last block, the share of the energy that would arrive past the end."""
        late = 0.0 if self._is_flat else sum(energy(each.flush()) for each in self._channels)
        return late / (late + self._energy) if late else 0.0

    def gains(self, samples: range) -> Iterator[Samples]:
        """The path gains of these output samples, with a row for each gain."""
        step = max(_GAINS_AT_ONCE // int(np.prod(self.gains_shape)), 1)
        for start in range(0, len(samples), step):
            part = samples[start : start + step]
            indices = self._first_index + self._factor * np.arange(part.start, part.stop, part.step)
            gains = self._channels[0].path_gains(indices)
            yield gains.reshape(len(gains), -1).T


def _at_rate(built: BuiltChannel, samp_rate: float, first_index: int) -> Channel:
    """The same channel at another rate, whose first output past its latency has `first_index`."""
    arguments = {**built.arguments, "samp_rate": samp_rate}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they have been given
        latency = Channel(**arguments).filter_delay()
        return Channel(**{**arguments, "start_sample": first_index - latency})
