"""The Doppler shifts of what a path has beside its scatter."""

import dataclasses
import math

import numpy as np
from numpy.typing import NDArray

from .._channel.channel import Channel
from .._description.path import Path
from .._support.checks import Floats

_BINS = 1024
_MOST_GAINS = 2**17  # of one path, that its spectrum is taken from


def spectral_lines(path: Path, max_doppler: float) -> tuple[Floats, Floats]:
    """The shifts in Hz of a path's Rays or played-back gains, and each one's share of the power."""
    if path.rays is not None:
        shifts, owners = np.unique(path.rays.shifts * max_doppler, return_inverse=True)
        weights = path.rays.weights.reshape(len(owners), -1)
        # Rays with one shift add in power if their phases are drawn, and else in amplitude.
        sums = np.zeros((len(shifts), weights.shape[1]), complex)
        np.add.at(sums, owners, np.abs(weights) ** 2 if path.rays.drawn_phases else weights)
        powers = np.sum(np.abs(sums) ** (1 if path.rays.drawn_phases else 2), axis=1)
    elif path.playback is not None:
        shifts, powers = _periodogram(path.playback.gains, path.playback.rate)
    return shifts, powers / (powers.sum() or 1)


def _periodogram(gains: NDArray[np.complex64], rate: float) -> tuple[Floats, Floats]:
    from scipy.signal import welch  # here, as it is slow to load

    gains = gains[: _MOST_GAINS // gains[0].size]
    shifts, powers = welch(
        gains,
        rate,
        "blackman",
        min(len(gains), np.clip(len(gains) // 8, 64, _BINS)),
        nfft=_BINS,
        detrend=False,
        return_onesided=False,
        axis=0,
    )
    return np.fft.fftshift(shifts), np.fft.fftshift(powers.reshape(_BINS, -1).sum(1, dtype=float))


def two_ray_shifts(channel: Channel) -> Floats:
    """[ray, path] over max_doppler. Drawn angles show only in the gains, so they are measured."""
    samp_rate = 4.0

    def bare_rays(gamma: float) -> NDArray[np.complex64]:
        bare = Path(0, 0, math.inf, gamma)
        paths = [
            dataclasses.replace(bare, aoa1=path.aoa1, aoa2=path.aoa2) for path in channel.paths()
        ]
        # The count of sinusoids moves drawn angles. "xiao" takes any; filtered scatter has none.
        count = channel._settings()["num_sinusoids"]
        kind = "xiao" if count else "ergodic"
        probe = Channel(
            samp_rate, 1, paths, False, diffuse=kind, num_sinusoids=count, seed=channel.seed()
        )
        return probe.path_gains([0, 1])[:, 0, 0]

    first = bare_rays(0)
    second = bare_rays(1) * math.sqrt(2) - first
    turns = np.angle([ray[1] * ray[0].conj() for ray in (first, second)]) / math.tau
    return np.round(turns.astype(float) * samp_rate, 5)
