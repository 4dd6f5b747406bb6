"""twdp.add_noise"""

import reprlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _engine
from .._judge import ParameterError, warn
from .._support.checks import as_array
from .arguments import told_seed


class _DefaultSeed(int):
    """The seed 0 of a caller who gave none. It remembers the indices that it last served."""

    served = range(0)

    def repeats(self, indices: range) -> bool:
        before, self.served = self.served, indices
        return max(before.start, indices.start) < min(before.stop, indices.stop)


_DEFAULT_SEED = _DefaultSeed(0)


def add_noise(
    samples: ArrayLike,
    samp_rate: float,
    snr_db: float | ArrayLike,
    signal_power: float = 1.0,
    bandwidth: float | None = None,
    seed: int | None = _DEFAULT_SEED,
    start_sample: int = 0,
) -> NDArray[np.complex64]:
    """The samples plus white Gaussian noise, as complex64. The noise is that of `twdp_awgn_cc`.

    Its power a sample is signal_power * 10^(-snr_db/10) * samp_rate/bandwidth.

    Args:
        samples: Time runs along the last axis, and each row gets noise of its own.
        samp_rate: The sample rate in Hz.
        snr_db: The signal power over the noise power in the bandwidth. inf adds no noise. A list
            has one value for each row, along the first axes of `samples`.
        signal_power: The mean power before fading, linear. The samples are never measured.
        bandwidth: The band in Hz in which the SNR counts noise, and None is the sample rate. With
            the bit rate here, the SNR is Eb/N0. The noise fills the whole band anyway.
        seed: Picks the noise, so give each frame its own. None draws a fresh seed, and -1 draws
            one and prints it.
        start_sample: The absolute index of the first sample.
    """
    arguments = {
        "samp_rate": samp_rate,
        "snr_db": 0,
        "signal_power": signal_power,
        "bandwidth": bandwidth,
        "seed": told_seed(seed, "twdp.add_noise"),
        "start_sample": start_sample,
    }
    noisy = _engine.add_noise(samples, arguments, _for_each_row(snr_db, samples))
    indices = range(int(start_sample), int(start_sample) + (*noisy.shape[-1:], 1)[0])
    if seed is _DEFAULT_SEED and _DEFAULT_SEED.repeats(indices):
        warn(
            "add_noise has added the same noise as in the call before, since no `seed` was given; "
            "pass `seed`=None for fresh noise, or a `seed` for each frame"
        )
    return noisy


def _for_each_row(snr_db: float | ArrayLike, samples: ArrayLike) -> NDArray[np.float64]:
    levels = as_array(snr_db)
    if levels.dtype.kind not in "iuf":
        raise ParameterError(f"`snr_db` must be a real number, got {reprlib.repr(snr_db)}")
    if levels.ndim == 0:
        return levels.reshape(1)
    rows = np.shape(samples)[:-1]
    if levels.shape != rows[: levels.ndim]:
        raise ParameterError(
            f"`snr_db` must be one number, or one for each row of the samples, whose shape is "
            f"{np.shape(samples)}, got the shape {levels.shape}"
        )
    return np.repeat(levels.ravel(), np.prod(rows[levels.ndim :], dtype=int))
