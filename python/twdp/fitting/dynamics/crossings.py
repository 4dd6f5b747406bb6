"""How often the envelope crosses levels between two samples: as measured, and in a model.

Both are probabilities for a pair of samples, so the fades that fall between the two are missed
alike. Levels are matched by the share of samples below them, which rounding does not disturb.
"""

import functools
import math

import numpy as np

from .pairs import ModelPairs

_SHARES = np.array([0.04, 0.12, 0.3, 0.55, 0.85])
# A crossing's probability over that of independent samples is here called the change. Pairs are
# taken so far apart that it reaches this value, or no longer grows in proportion to the lag.
_WANTED_CHANGE = 0.33
_LEAST_GROWTH = 1.7  # when the lag doubles
# Noise can be told from fading only if the lag is this long, and neighbors change less than this.
_LEAST_LAG_FOR_NOISE, _MOST_NOISE = 3, 0.65


class MeasuredCrossings:
    """The probability that samples `lag` apart lie on opposite sides of each of `levels`."""

    def __init__(self, amplitudes: np.ndarray) -> None:
        self._present = ~np.isnan(amplitudes)
        values = amplitudes[self._present]
        highest = values[values < values.max()].max()
        self.levels = np.unique(np.minimum(np.quantile(values, _SHARES), highest))
        self._below = amplitudes <= self.levels[:, np.newaxis, np.newaxis]
        self.shares = self._below.sum(axis=(1, 2)) / values.size
        self._independent = 2 * self.shares * (1 - self.shares)
        self._changes = functools.cache(self._count_changes)

        self.neighbor_change = self._pooled(self._changes(1))
        # Noise scales the correlation at every lag alike, and fading bends it as a parabola.
        noise = np.minimum((4 * self._correlations(1) - self._correlations(2)) / 3, 1)
        self.lag = self._lag_for(noise) if self.neighbor_change < _MOST_NOISE else 1
        if self.lag < _LEAST_LAG_FOR_NOISE:
            noise = np.ones(self.levels.size)
            self.lag = self._lag_for(noise)
        self.probabilities = self._without(noise, self.lag) * self._independent
        self.num_fades = self.probabilities * values.size / (2 * self.lag)
        #: The probabilities' relative standard errors.
        self.errors = 1 / np.sqrt(1 + self.num_fades)

    def _count_changes(self, lag: int) -> np.ndarray:
        pairs = self._present[:, lag:] & self._present[:, :-lag]
        if not pairs.any():
            return np.ones(self.levels.size)
        crossed = (self._below[..., lag:] != self._below[..., :-lag]) & pairs
        return (
            np.array([np.count_nonzero(each) for each in crossed]) / pairs.sum() / self._independent
        )

    def _correlations(self, lag: int) -> np.ndarray:
        """Those of a Gaussian process whose sign changes as often."""
        return np.cos(np.pi / 2 * self._changes(lag))

    def _without(self, noise: np.ndarray, lag: int) -> np.ndarray:
        """The changes that are left when the correlations are divided by those of the noise."""
        return np.arccos(np.clip(self._correlations(lag) / noise.clip(0.1), -1, 1)) * (2 / np.pi)

    def _pooled(self, changes: np.ndarray) -> float:
        return float(np.average(changes, weights=self._independent))

    def _lag_for(self, noise: np.ndarray) -> int:
        noise_change = self._pooled(np.arccos(noise.clip(-1)) * (2 / np.pi))
        lag = 1
        while 8 * lag < self._present.shape[1]:
            change, doubled = (self._pooled(self._without(noise, n * lag)) for n in (1, 2))
            is_bending = change > noise_change and doubled < _LEAST_GROWTH * change
            if change >= _WANTED_CHANGE or is_bending:
                break
            lag = math.ceil(1.25 * lag)
        return lag


class ModelCrossings:
    """The same probabilities in a model, at the levels that have the given shares below them."""

    def __init__(self, pairs: ModelPairs, shares: np.ndarray) -> None:
        self._pairs = pairs
        self._levels = np.quantile(pairs.first, shares).astype(pairs.first.dtype)[:, np.newaxis]
        self._below = pairs.first < self._levels

    def __call__(
        self, turns: tuple[float, ...], scatter: complex, fluctuation: float
    ) -> np.ndarray:
        """The arguments are those of ModelPairs.later."""
        crossed = (self._pairs.later(turns, scatter, fluctuation) < self._levels) != self._below
        return np.array([np.count_nonzero(row) / row.size for row in crossed])
