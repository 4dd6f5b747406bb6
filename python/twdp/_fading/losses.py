"""The warnings at the end of a job, about what the output has lost."""

import numpy as np

from .._channel.arguments import WIDEST_PASSBAND
from .._files.recordings import Encoder
from .._judge import warn
from .._terms.scenarios import scenario_parameters
from .building import BuiltChannel
from .record import Record
from .stream import FadedStream

_NOTABLE_SHARE = 0.01
# A passband is advised that leaves out less than this share of the power.
_NEGLIGIBLE_SHARE = 0.002


def warn_of_band(stream: FadedStream, built: BuiltChannel, name: str) -> None:
    """Beyond the passband, fractional delays do not give the channel's response."""
    meter, passband = stream.band_meter, built.channel._settings()["passband"]
    if meter is None or (share := meter.share_outside(passband)) <= _NOTABLE_SHARE:
        return
    wider = [band / 100 for band in range(int(100 * passband) + 1, int(100 * WIDEST_PASSBAND) + 1)]
    enough = [band for band in wider if meter.share_outside(band) < _NEGLIGIBLE_SHARE]
    if enough or meter.share_outside(WIDEST_PASSBAND) <= _NOTABLE_SHARE:
        cure = f"`passband` {(enough or wider[-1:])[0]:g} covers it"
    else:
        widest = f"`passband` {WIDEST_PASSBAND:g} covers most of it, or " if wider else ""
        cure = f"{widest}resample it to a higher rate first"
    warn(
        f"{100 * share:.3g} % of the power of {name} lies outside the passband, the central "
        f"{100 * passband:.3g} % of the band, where fractional delays are not accurate; {cure}",
        "passband",
    )


def warn_of_cut(stream: FadedStream, built: BuiltChannel, name: str, num_samples: int) -> None:
    """The output is as long as the input, so what arrives later is lost."""
    if not (share := stream.share_cut_off()) > _NOTABLE_SHARE:
        return
    channel = built.channel
    seconds, first = num_samples / channel.samp_rate(), built.arguments["start_sample"]
    delays = channel.path_delays([first, first + num_samples])
    if np.min(delays[0]) >= seconds:
        loss = (
            f"{name} lasts {seconds:.3g} s, and ends before its first path arrives after "
            f"{np.min(delays[0]):.3g} s, so all of its energy is cut off"
        )
    else:
        loss = f"{100 * share:.3g} % of the energy arrives after the end of {name}, and is cut off"
    cure = f"append {np.max(delays[1]):.3g} s of silence to it"
    if "compensate" in scenario_parameters(built.terms):
        cure += ", or leave the common delay out with `compensate` delay"
    warn(f"{loss}; {cure}", "paths")


def warn_of_halt(built: BuiltChannel, record: Record, num_samples: int) -> None:
    """After its last keyframe a track holds, which a pass or a drive never does."""
    if "scenario" not in record and "track_file" not in record.get("terms", {}):
        return
    tracks = [path.track for path in built.paths if path.track and path.track.period is None]
    halt = max((track.times[-1] for track in tracks), default=0)
    # Birth and death has its last keyframe at the last hop before its duration is over.
    halt = max(halt, record.get("scenario", {}).get("duration", 0))
    end = (built.arguments["start_sample"] + num_samples - 1) / built.channel.samp_rate()
    if 0 < halt < end:
        taken = scenario_parameters(built.terms)
        cure = "; `repeat` starts it again" if "repeat" in taken else ""
        cure = "; give a longer `duration`" if "duration" in taken else cure
        warn(
            f"the channel's motion ends at {halt:.6g} s, and its last delay and shift hold until "
            f"the signal ends at {end:.6g} s{cure}",
            "paths",
        )


def warn_of_encoding(encoder: Encoder, count: int, is_float: bool) -> None:
    if encoder.clipped:
        warn(
            f"{encoder.clipped} of {count} samples clipped; a negative `gain_db` or float output "
            "avoids that"
        )
    if encoder.not_finite:
        fate = "" if is_float else "; NaN is written as 0"
        warn(f"{encoder.not_finite} of {count} samples are NaN or infinite{fate}")
