"""What a job measures on its way, so as to say when the result is not the one meant."""

import numpy as np

from .._description.path import Path
from .._description.track import values_at
from .._files.recordings import Samples
from .._support.checks import Floats
from .building import BuiltChannel

# The length of the transforms, and the most of them that one block gets.
_SEGMENT, _SEGMENTS_A_BLOCK = 512, 8
_WINDOW = np.hanning(_SEGMENT + 2)[1:-1]
# The mean power is taken at so many times, beside the keyframes, of which at most as many count.
_TIMES = 4096


def energy(samples: Samples) -> float:
    flat = samples.ravel("K")
    return float(np.vdot(flat, flat).real)


class BandMeter:
    """Estimates the spectrum of a stream from a few segments of each block.

    The segments lie at equal steps of the block's energy, so that a short burst is not missed.
    """

    def __init__(self) -> None:
        self._spectrum = np.zeros(_SEGMENT)

    def measured(self, block: Samples) -> Samples:
        """The block, unchanged."""
        count = block.shape[1] // _SEGMENT
        if count:
            segments = block[:, : count * _SEGMENT].reshape(len(block), count, _SEGMENT)
            self._add(segments, _WINDOW)
        elif not self._spectrum.any():  # the whole recording is shorter than a segment
            self._add(block[:, None], np.hanning(block.shape[1] + 2)[1:-1])
        return block

    def _add(self, segments: Samples, window: Floats) -> None:
        parts = np.ascontiguousarray(segments).view(np.float32)
        with np.errstate(all="ignore"):
            energies = np.einsum("csn,csn->s", parts, parts).astype(np.float64)
        energies[~np.isfinite(energies)] = 0
        total = energies.sum()
        if not total:
            return
        steps = (np.arange(_SEGMENTS_A_BLOCK) + 0.5) / _SEGMENTS_A_BLOCK * total
        picked, times = np.unique(np.searchsorted(energies.cumsum(), steps), return_counts=True)
        spectra = (abs(np.fft.fft(segments[:, picked] * window, _SEGMENT)) ** 2).sum(axis=0)
        weights = times / _SEGMENTS_A_BLOCK * total / energies[picked] / (window @ window)
        self._spectrum += weights @ spectra * window.size

    def share_outside(self, band: float) -> float:
        """The share of the power beyond the central `band`, which is a share of the rate."""
        total = self._spectrum.sum()
        outside = abs(np.fft.fftfreq(_SEGMENT, 1.0)) > band / 2
        return float(self._spectrum[outside].sum() / total) if total else 0.0


def mean_gain_range(built: BuiltChannel, num_samples: int) -> tuple[float, float]:
    """The least and the largest mean power gain of the channel during the job, in dB.

    It is the mean over fading, which a track moves, and it leaves shadowing out.
    """
    channel, paths = built.channel, built.paths
    first = built.arguments["start_sample"] / channel.samp_rate()
    last = first + num_samples / channel.samp_rate()
    tracks = {path.track for path in paths if path.track and path.track.power_db is not None}
    keyframes = np.unique(np.concatenate([[], *(track.times for track in tracks)]))
    keyframes = keyframes[(first <= keyframes) & (keyframes <= last)]
    times = np.append(np.linspace(first, last, _TIMES), keyframes[:: keyframes.size // _TIMES + 1])
    power, nominal = np.zeros(times.size), 0.0
    for path in paths:
        level = values_at(path.track, "power_db", times) if path.track in tracks else path.power_db
        power += mean_weight(path) * 10 ** (level / 10)
        nominal += mean_weight(path) * 10 ** (path.power_db / 10)
    if channel._settings()["normalize"]:
        power /= nominal
    with np.errstate(divide="ignore"):
        return float(10 * np.log10(power.min())), float(10 * np.log10(power.max()))


def mean_weight(path: Path) -> float:
    """The mean power over all antenna pairs of a path at 0 dB, which its rays' weights set."""
    if (rays := getattr(path, "rays", None)) is None:
        return 1.0
    in_scatter = 1 / (1 + path.k_factor)
    return in_scatter + (1 - in_scatter) * float((abs(rays.weights) ** 2).sum(axis=0).mean())
