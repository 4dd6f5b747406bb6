"""Correlations of traces with gaps, and spectra from them. Frequencies are in cycles a sample."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import fft, signal

from ...measure import autocorrelation, pseudo_autocorrelation

# The longest lag is this share of the samples, which leaves a spectrum 30 degrees of freedom.
_LONGEST_LAG = 1 / 8


class Lags:
    """Means over the pairs of samples that are both present. A missing sample holds 0."""

    def __init__(self, present: np.ndarray) -> None:
        self.num_samples = int(present.sum())
        self.longest = min(present.shape[1] - 1, int(_LONGEST_LAG * self.num_samples))
        self._pair_shares: Any = 1.0
        if not present.all():
            shares = autocorrelation(present.astype(float), self.longest).real
            self._pair_shares = np.where(shares * present.size > 0.5, shares, np.inf)

    def correlation(self, traces: np.ndarray) -> np.ndarray:
        """The mean of z*[n]·z[n+k], in which a line at f is exp(2πj·f·k)."""
        return self._mean(autocorrelation, traces).conj()

    def pseudo_correlation(self, traces: np.ndarray) -> np.ndarray:
        """The mean of z[n]·z[n+k]."""
        return self._mean(pseudo_autocorrelation, traces)

    def _mean(self, estimator: Callable[..., np.ndarray], traces: np.ndarray) -> np.ndarray:
        return estimator(traces, self.longest) / self._pair_shares

    def error(self, correlation: np.ndarray) -> float:
        """The RMS error at any one lag of a Gaussian process's correlation (Bartlett)."""
        return float(np.sqrt(2 * np.sum(np.abs(correlation) ** 2) / self.num_samples))


def lag_window(size: int) -> np.ndarray:
    """Return Parzen's window over the lags from 0 on. Its spectrum is never negative."""
    return signal.windows.parzen(2 * size - 1)[size - 1 :]


def smoothed_spectrum(correlation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return rising frequencies and the density at each, by Blackman and Tukey's method."""
    size = 2 * fft.next_fast_len(correlation.size)
    density = fft.hfft(correlation * lag_window(correlation.size), size)
    return fft.fftshift(fft.fftfreq(size)), fft.fftshift(density)
