"""The noise of a job: settling its level against the recording, and adding it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from .._channel.noise import add_noise
from .._files.recordings import Recording, Samples
from .._judge import ParameterError, warn
from .stereo import Reopen

# A band that is a smaller share of the sample rate, and has no more Hz, was meant in MHz.
_NARROWEST_SHARE, _NARROWEST_HZ = 1e-4, 500


@dataclass(frozen=True)
class Noise:
    """The arguments of twdp.add_noise. None leaves a value to the recording."""

    snr_db: float
    bandwidth: float | None = None
    signal_power: float | None = None

    def settled(
        self, recording: Recording, reopen: Reopen, samp_rate: float, is_mixed: bool
    ) -> "Noise":
        """This with every value. `is_mixed` is as for `measured_power`."""
        bandwidth, power = self.bandwidth or whole_band(recording, samp_rate), self.signal_power
        if bandwidth < min(_NARROWEST_SHARE * samp_rate, _NARROWEST_HZ) and samp_rate >= 1e6:
            warn(f"`bandwidth` is in Hz, and is {bandwidth:g}; for MHz, write {bandwidth:g}MHz")
        if power is None and self.snr_db < math.inf:
            if not recording.can_reopen:
                raise ParameterError(
                    f"`snr_db` needs `signal_power`, since the power of a pipe ({recording.name}) "
                    "cannot be measured ahead; it is the mean of |x|², with 1 for full scale"
                )
            power = measured_power(reopen, is_mixed)
            if not 0 < power < math.inf:
                fault = "is silent" if power == 0 else "has NaN or infinite samples"
                raise ParameterError(
                    f"{recording.name} {fault}, so `snr_db` has no signal power to go by; "
                    "give `signal_power`"
                )
        return Noise(self.snr_db, bandwidth, power)

    def added(
        self, blocks: Iterable[Samples], samp_rate: float, seed: int, start_sample: int
    ) -> Iterator[Samples]:
        """The blocks with complex noise.

        A real signal keeps half of that noise and has half of the band, so the same formula holds
        for it with a bandwidth of positive frequencies.
        """
        power = self.signal_power or 1.0
        for block in blocks:
            yield add_noise(
                block, samp_rate, self.snr_db, power, self.bandwidth, seed, start_sample
            )
            start_sample += block.shape[1]


def whole_band(recording: Recording, samp_rate: float) -> float:
    return samp_rate / 2 if recording.sample_format.is_real else samp_rate


def measured_power(reopen: Reopen, is_mixed: bool) -> float:
    """The mean power of one channel of the recording, or of all if a channel mixes them."""
    energy, count = 0.0, 0
    with reopen() as recording:
        for block in recording.blocks():
            values = block.ravel("K").view(np.float32)
            energy += float(np.einsum("i,i", values, values, dtype=np.float64))
            count += block.shape[1]
    return energy / count / (1 if is_mixed else recording.sample_format.channels)
