"""Correlations of traces with gaps, and spectra from them. Frequencies are in cycles a sample."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import fft, signal

from ...measure import autocorrelation, pseudo_autocorrelation

# The longest lag is this share of the samples, which leaves a spectrum 30 degrees of freedom.
_LONGEST_LAG = 1 / 8
# The lags end before one that has fewer than this share of the pairs at lag 1.
_SCARCE_PAIRS = 0.1


class Lags:
    """Means over the pairs of samples that are both present. A missing sample holds 0."""

    def __init__(self, present: np.ndarray) -> None:
        self.present = present
        self.num_samples = int(present.sum())
        neighbors = np.count_nonzero(present[:, 1:] & present[:, :-1])
        self.longest = min(present.shape[1] - 1, int(_LONGEST_LAG * neighbors))
        #: The variance that scattered gaps add to a correlation at each lag, at a power of 1.
        self.gap_variance = 0.0
        self._pair_shares: Any = 1.0
        if not present.all():
            shares = autocorrelation(present.astype(float), self.longest).real
            # Samples that come in bursts tell nothing of the lags between two bursts.
            scarce = np.flatnonzero(shares < _SCARCE_PAIRS * neighbors / present.size)
            self.longest = int(scarce.min(initial=shares.size)) - 1
            self._pair_shares = shares[: self.longest + 1]
            self.gap_variance = 1 / max(neighbors, 1) - 1 / self.num_samples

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
