"""What a job takes over from a recorded pass, beside the channel's arguments."""

import dataclasses
import math

from .._files.recordings import Recording
from .._judge import warn
from .building import BuiltChannel
from .noise import Noise, measured_power, whole_band
from .record import ORIGIN, Record
from .recorded import RecordedPass
from .stereo import STEREO, Reopen

# In dB. A signal that is further from the recorded power is another signal.
_SAME_POWER = 0.5


def repeated_stereo(earlier: RecordedPass) -> str | None:
    """Before version 1.2, stereo audio was always I and Q, and the record did not say so."""
    is_old = str(earlier.record.get("version")).startswith(("1.0.", "1.1."))
    stereo = earlier.record.get("stereo", "iq" if is_old else None)
    return stereo if stereo in STEREO else None


def repeated_noise(
    earlier: RecordedPass, levels: dict[str, float], recording: Recording, samp_rate: float
) -> Noise | None:
    """The recorded noise, with the `levels` that the user gave in place of its own."""
    noise = earlier.noise
    if noise is None:
        return Noise(**levels) if levels else None
    if noise.bandwidth == whole_band(recording, earlier.arguments["samp_rate"]):
        noise = dataclasses.replace(noise, bandwidth=whole_band(recording, samp_rate))
    return dataclasses.replace(noise, **levels)


def doubt_recorded_power(
    earlier: RecordedPass, recording: Recording, reopen: Reopen, is_mixed: bool
) -> None:
    """The same noise gives another SNR on a signal of another power."""
    recorded = earlier.noise and earlier.noise.signal_power
    if not (recorded and earlier.record.get("signal_power_is_measured") and recording.can_reopen):
        return
    power = measured_power(reopen, is_mixed)
    if 0 < power < math.inf and abs(change := 10 * math.log10(power / recorded)) > _SAME_POWER:
        warn(
            f"the noise is as recorded, but {recording.name} has another power than the signal "
            f"then had, which moves the SNR by {change:+.1f} dB; `signal_power` {power:.6g} keeps "
            "the SNR"
        )


def repeated_origin(earlier: RecordedPass, built: BuiltChannel, record: Record) -> Record:
    """The new `record`, which tells the same origin as the earlier one if it has its paths."""
    if built.paths != earlier.arguments.get("paths"):
        return record
    kept = {key: record[key] for key in record if key not in ORIGIN or key in earlier.record}
    return kept | {key: earlier.record[key] for key in ORIGIN if key in earlier.record}
