"""The noise of a job: settling its level against the recording, and adding it."""

import dataclasses
import math
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from .._channel.noise import add_noise
from .._files.recordings import Hints, Recording, Samples, open_recording


@dataclass(frozen=True)
class Noise:
    """The arguments of twdp.add_noise. None leaves a value to the recording."""

    snr_db: float
    bandwidth: float | None = None
    signal_power: float | None = None

    def settled(
        self, name: str, hints: Hints, recording: Recording, samp_rate: float, is_mixed: bool
    ) -> "Noise":
        """This with every value, for the `recording` that `name` and `hints` open.

        Where a channel mixes them, each receiving antenna collects the power of all that transmit.
        """
        is_real = recording.sample_format.is_real
        widest = samp_rate / 2 if is_real else samp_rate
        if self.bandwidth is not None and self.bandwidth > widest:
            limit = "half the sample rate for a real signal" if is_real else "the sample rate"
            raise ValueError(
                f"--bandwidth is {self.bandwidth:.12g} Hz; it must be at most {limit}, "
                f"{widest:.12g} Hz"
            )
        power = self.signal_power
        if power is None and self.snr_db < math.inf:
            power = _measured_power(name, hints, recording)
            power /= 1 if is_mixed else recording.sample_format.channels
        return Noise(self.snr_db, self.bandwidth or widest, power)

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


def _measured_power(name: str, hints: Hints, recording: Recording) -> float:
    """The mean power of all antennas together."""
    if not recording.can_reopen:
        raise ValueError(
            f"--snr-db needs --signal-power, since the power of a pipe ({recording.name}) cannot "
            "be measured ahead; it is the mean of |x|², with 1 for full scale"
        )
    energy, count = 0.0, 0
    # The pass that follows gives the warnings, and verifies any checksum.
    hints = dataclasses.replace(hints, verify=recording.sigmf is None)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with open_recording(name, hints) as again:
            for block in again.blocks():
                values = block.ravel("K").view(np.float32)
                energy += float(np.einsum("i,i", values, values, dtype=np.float64))
                count += block.shape[1]
    if not 0 < energy < math.inf:
        fault = "is silent" if energy == 0 else "has NaN or infinite samples"
        raise ValueError(
            f"{recording.name} {fault}, so --snr-db has no signal power to go by; "
            "give --signal-power"
        )
    return energy / count
