"""A recording's way through its channel, aligned with the input, and the gains that it met."""

import warnings
from collections.abc import Iterator

import numpy as np

from .._channel.channel import Channel
from .._files.recordings import Recording, Samples
from .analytic import analytic
from .recipe import Built
from .stages import aligned, every, in_runs, run_length

_GAINS_AT_ONCE = 1 << 18


class Passage:
    """Output sample n has the gains of index start_sample + n + filter_delay."""

    def __init__(self, built: Built, recording: Recording) -> None:
        self._recording = recording
        self._channel = channel = built.channel
        self._samp_rate = built.arguments["samp_rate"]
        self._is_flat = built.record["block"] == "twdp_fader_cc"
        self._index = built.arguments["start_sample"] + channel.filter_delay()
        # A real signal reaches to half the sample rate, and fractional delays hold to 0.4 of it.
        # At twice the rate they hold throughout, with every path's phase, moving or not.
        self._factor = 2 if recording.sample_format.is_real and channel.filter_delay() else 1
        if self._factor > 1:
            self._index *= self._factor
            self._channel = _at_rate(built, self._factor * self._samp_rate, self._index)
        shape = (channel.num_rx(), channel.num_tx(), len(built.arguments["paths"]))
        self.gains_shape = () if self._is_flat else shape
        shifts = (path.track.doppler for path in built.arguments["paths"] if path.track)
        self.track_shift = max((abs(each).max() for each in shifts if each is not None), default=0)

    def blocks(self) -> Iterator[Samples]:
        """The faded blocks: complex, also for a real recording."""
        if self._recording.sample_format.is_real:
            blocks = analytic(self._recording.blocks(), self._samp_rate, self._factor)
        elif self._is_flat:  # the same however it is cut, so nothing need wait
            blocks = self._recording.blocks()
        else:
            blocks = in_runs(self._recording.blocks(), run_length(self._samp_rate))
        return every(self._factor, aligned(self._channel, self._channel.filter_delay(), blocks))

    def next_gains(self, count: int) -> Iterator[Samples]:
        """The path gains of the next `count` output samples, with a row for each."""
        step = max(_GAINS_AT_ONCE // int(np.prod(self.gains_shape)), 1)
        indices = self._index + self._factor * np.arange(count)
        self._index += self._factor * count
        for start in range(0, count, step):
            gains = self._channel.path_gains(indices[start : start + step])
            yield gains.reshape(len(gains), -1).T


def _at_rate(built: Built, samp_rate: float, first_index: int) -> Channel:
    """The same channel at another rate, whose first output past its latency has `first_index`."""
    arguments = {**built.arguments, "samp_rate": samp_rate}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they have been given
        latency = Channel(**arguments).filter_delay()
        return Channel(**{**arguments, "start_sample": first_index - latency})
