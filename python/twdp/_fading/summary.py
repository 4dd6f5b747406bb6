"""The line that tells what a job did."""

import math
from pathlib import Path

from .._description.model_names import model_summary
from .._judge import largest_track_shift
from .._profiles import listed_name
from .._terms import Terms
from .._terms.names import FILES
from .building import BuiltChannel
from .job import Summary
from .meters import mean_gain_range

# In dB. A mean SNR that stays so near the stated one is not worth a word.
_SAME_SNR = 0.05


def source_names(terms: Terms) -> list[str]:
    """The scenario, the profile and the files that the channel comes from."""
    names = [terms.get("scenario"), "profile" in terms and listed_name(terms["profile"])]
    names += [Path(terms[term]).name for term in FILES if term in terms]
    return ["".join(c if c.isprintable() else "?" for c in name) for name in names if name]


def describe(summary: Summary) -> str:
    count, built, noise = summary.num_samples, summary.built, summary.noise
    if built is None:
        parts = [f"added noise to {count} samples"]
    else:
        parts = [f"faded {count} samples", *_channel(built)]
    if noise and (power := noise.signal_power):
        parts.append(f"signal power {power:.6g} ({10 * math.log10(power):.1f} dB)")
    if noise:
        parts.append(f"SNR {noise.snr_db:g} dB in a bandwidth of {noise.bandwidth:.12g} Hz")
    if noise and built and noise.snr_db < math.inf:
        low, high = (noise.snr_db + gain for gain in mean_gain_range(built, count))
        if max(abs(low - noise.snr_db), abs(high - noise.snr_db)) > _SAME_SNR:
            span = f"from {low:.1f} to {high:.1f}" if high - low > _SAME_SNR else f"{low:.1f}"
            parts.append(f"mean SNR after the channel {span} dB")
    parts.append(f"seed {summary.record['seed']}")
    if summary.clipped is not None:
        parts.append(f"{summary.clipped} clipped")
    return ", ".join(parts)


def _channel(built: BuiltChannel) -> list[str]:
    paths, max_doppler = built.paths, built.channel.max_doppler()
    models = [model_summary(path) for path in paths]
    parts = source_names(built.terms)
    if len(paths) == 1:
        parts.append(f"model {models[0]}")
    elif len(set(models)) == 1:
        parts.append(f"{len(paths)} paths ({models[0]})")
    else:
        parts.append(f"{len(paths)} paths (the first is {models[0]})")
    track_shift = largest_track_shift(paths)
    if max_doppler or not track_shift:
        parts.append(f"maximum Doppler shift {max_doppler:g} Hz")
    if track_shift:
        parts.append(f"tracks that shift by up to {track_shift:g} Hz")
    if "clock_offset" in built.terms:
        parts.append(f"clock offset {built.terms['clock_offset']:g} ppm")
    return parts
