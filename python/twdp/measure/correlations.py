"""Second-order statistics: power, correlations and the Doppler spectrum."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft, signal

from .._judge import ParameterError
from .._support.checks import Floats, positive_number, whole_number
from .samples import as_trials, power

_BLOCK_LENGTH = 1 << 15
_SAMPLES_PER_BATCH = 1 << 17
_DEFAULT_SEGMENTS = 16


def mean_power(gain: ArrayLike) -> float:
    """Return the mean of |z|².

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
    """
    return float(power(as_trials(gain)).mean())


def autocorrelation(gain: ArrayLike, max_lag: int) -> NDArray[np.complex128]:
    """Return the mean of z[n]·z*[n+k] for k = 0 … max_lag.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        max_lag: The last lag in samples. The result has one value for each from 0 on.
    """
    z = as_trials(gain)
    return _lagged_mean(z, z, max_lag).conj().astype(complex)


def pseudo_autocorrelation(gain: ArrayLike, max_lag: int) -> NDArray[np.complex128]:
    """Return the mean of z[n]·z[n+k], which is 0 when I and Q are balanced.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        max_lag: The last lag in samples. The result has one value for each from 0 on.
    """
    z = as_trials(gain)
    return _lagged_mean(z.conj(), z, max_lag).astype(complex)


def quadrature_autocorrelation(gain: ArrayLike, max_lag: int) -> Floats:
    """Return Rxx, the mean of x[n]·x[n+k] for z = x + jy. Pass `1j * gain` for Ryy.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        max_lag: The last lag in samples. The result has one value for each from 0 on.
    """
    x = as_trials(gain).real
    return _lagged_mean(x, x, max_lag)


def quadrature_cross_correlation(gain: ArrayLike, max_lag: int) -> Floats:
    """Return Rxy, the mean of x[n]·y[n+k]. Pass `1j * gain` for −Ryx.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        max_lag: The last lag in samples. The result has one value for each from 0 on.
    """
    z = as_trials(gain)
    return _lagged_mean(z.real, z.imag, max_lag)


def power_autocorrelation(gain: ArrayLike, max_lag: int) -> Floats:
    """Return the mean of |z[n]|²·|z[n+k]|².

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        max_lag: The last lag in samples. The result has one value for each from 0 on.
    """
    squared_envelope = power(as_trials(gain))
    return _lagged_mean(squared_envelope, squared_envelope, max_lag)


def correlation_coefficient(gain: ArrayLike, other: ArrayLike) -> complex:
    """Return the mean of gain·other*, over the product of their RMS amplitudes.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        other: A second gain of the same shape.
    """
    first, second = as_trials(gain), as_trials(other, "other")
    if first.shape != second.shape:
        raise ParameterError(
            f"`other` must have the shape of `gain`, {np.shape(gain)}, got {np.shape(other)}"
        )
    scale = math.sqrt(power(first).sum()) * math.sqrt(power(second).sum())
    if scale == 0:
        raise ParameterError("`gain` and `other` must each have some power, got all zeros")
    return complex(np.vdot(second, first) / scale)


def doppler_spectrum(
    gain: ArrayLike, samp_rate: float, segment_length: int | None = None
) -> tuple[Floats, Floats]:
    """Return rising frequencies in Hz and the power per Hz at each, by Welch's method.

    Args:
        gain: One run (1-D), or one trial in each row (2-D), real or complex.
        samp_rate: The sample rate in Hz.
        segment_length: The samples in a segment, which give a resolution of
            samp_rate/segment_length. None is the longest power of two that fits 16 times into all
            the trials.
    """
    z = as_trials(gain, min_samples=2)
    samp_rate = positive_number("samp_rate", samp_rate)
    if segment_length is None:
        longest = min(z.shape[1], max(z.size // _DEFAULT_SEGMENTS, 16))
        segment_length = 1 << (longest.bit_length() - 1)
    segment_length = whole_number("segment_length", segment_length, 2, z.shape[1])
    # No detrending: a ray across the direction of travel is a line at 0 Hz.
    frequencies, density = signal.welch(
        z, samp_rate, nperseg=segment_length, detrend=False, return_onesided=False
    )
    return fft.fftshift(frequencies), fft.fftshift(density.mean(axis=0))


def _lagged_mean(early: NDArray, late: NDArray, max_lag: int) -> NDArray:
    """The mean of early*[n]·late[n+k] over every pair within a trial, by FFTs of short blocks."""
    trials, length = early.shape
    max_lag = whole_number("max_lag", max_lag, 0, length - 1)
    is_real = not np.iscomplexobj(early)
    forward, inverse = (fft.rfft, fft.irfft) if is_real else (fft.fft, fft.ifft)
    size = fft.next_fast_len(min(length + max_lag, max(_BLOCK_LENGTH, 4 * max_lag)), real=True)
    block = size - max_lag
    rows_per_batch = max(1, _SAMPLES_PER_BATCH // size)

    cross_spectrum = 0
    for row in range(0, trials, rows_per_batch):
        rows = slice(row, row + rows_per_batch)
        for start in range(0, length, block):
            head = forward(early[rows, start : start + block], size)
            reach = forward(late[rows, start : start + size], size)
            cross_spectrum += (head.conj() * reach).sum(axis=0)
    pairs = trials * (length - np.arange(max_lag + 1))
    return inverse(cross_spectrum, size)[: max_lag + 1] / pairs
