"""What a job measures on its way, so as to say when the result is not the one meant."""

import math

import numpy as np

from .._description.path import mean_power
from .._description.track import values_at
from .._files.recordings import Samples
from .._support.checks import Floats
from .building import BuiltChannel

# The length of the transforms, and the most of them that one block gets.
_SEGMENT, _SEGMENTS_A_BLOCK = 512, 16
# A block is measured when so much of the energy has come since the last one that was.
_MOST_UNMEASURED = 1 / 16
# The mean power is taken at so many times, beside the keyframes, of which at most as many count.
_TIMES = 4096


def energy(samples: Samples) -> float:
    flat = samples.ravel("K")
    return float(np.vdot(flat, flat).real)


class BandMeter:
    """Estimates the spectrum of a stream from a few segments of a few of its blocks.

    Blocks and segments are picked by their energy, so that a short burst is not missed.
    """

    def __init__(self) -> None:
        self._spectrum = np.zeros(_SEGMENT)
        # The energy of the whole stream so far, and of the blocks since the last one picked.
        self._total = self._unmeasured = 0.0

    def measured(self, block: Samples) -> Samples:
        """The block, unchanged."""
        is_scrap = block.shape[1] < _SEGMENT and self._total
        if is_scrap or not 0 < (own := energy(block)) < math.inf:
            return block
        self._total += own
        self._unmeasured += own
        if self._unmeasured >= _MOST_UNMEASURED * self._total:
            self._spectrum += self._unmeasured * _power_shares(block)
            self._unmeasured = 0.0
        return block

    def share_outside(self, band: float) -> float:
        """The share of the power beyond the central `band`, which is a share of the rate."""
        total = self._spectrum.sum()
        outside = abs(np.fft.fftfreq(_SEGMENT, 1.0)) > band / 2
        return float(self._spectrum[outside].sum() / total) if total else 0.0


def _power_shares(block: Samples) -> Floats:
    """The share of each frequency, from segments at equal steps of the block's energy."""
    length = min(block.shape[1], _SEGMENT)
    segments = block[:, : block.shape[1] // length * length].reshape(len(block), -1, length)
    parts = np.ascontiguousarray(segments).view(np.float32)
    energies = np.einsum("csn,csn->s", parts, parts).cumsum(dtype=np.float64)
    steps = (np.arange(_SEGMENTS_A_BLOCK) + 0.5) / _SEGMENTS_A_BLOCK * energies[-1]
    windowed = segments[:, np.searchsorted(energies, steps)] * np.hanning(length + 2)[1:-1]
    spectra = (abs(np.fft.fft(windowed, _SEGMENT)) ** 2).sum(axis=0)
    totals = np.maximum(spectra.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    return np.asarray((spectra / totals).mean(axis=0))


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
        power += mean_power(path) * 10 ** ((level - path.power_db) / 10)
        nominal += mean_power(path)
    if channel._settings()["normalize"]:
        power /= nominal
    with np.errstate(divide="ignore"):
        return float(10 * np.log10(power.min())), float(10 * np.log10(power.max()))
