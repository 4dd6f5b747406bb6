"""The envelope for finite K: Rician, averaged over the phase θ between the two rays.

Given θ, the specular amplitude is A = |√p1 + √p2·e^(jθ)|, and |z|²/pd is a gamma variable of
shape M + 1, where M is Poisson with mean A²/pd. So, with J Poisson of mean r²/pd,

    CDF(r) = P(M < J)

which is a sum of positive terms. Summed as logarithms, it keeps its relative accuracy in both
tails, where Marcum's Q function and scipy.stats.ncx2 cancel or overflow.
"""

import functools
import math

import numpy as np
from scipy import special

from .._support.checks import Floats
from .numerics import in_batches, log_sum_exp, midpoints
from .parameters import powers, specular_range

# This many √pd above the rays' sum, the tail is below e^−1600 and counts as zero.
_REACH = 40.0
_TINY = float(np.finfo(float).tiny)
_MAX_QUANTILE_STEPS = 100


def _half_window(mean: float) -> int:
    """How far from its mean a Poisson variable has a share of less than 1e-16."""
    return math.ceil(8.5 * math.sqrt(mean) + 16)


class RiceMixture:
    """The envelope distribution of one channel. Methods take and return 1-D arrays."""

    def __init__(self, k_factor: float, gamma: float) -> None:
        p1, p2, self._pd = map(float, powers(k_factor, gamma))
        self._weakest, self._strongest = map(float, specular_range(k_factor, gamma))
        self._ceiling = self._strongest + _REACH * math.sqrt(self._pd)
        # The integrands peak over a width in θ of 1/√(KΔ) or more.
        k_delta = 2 * math.sqrt(p1 * p2) / self._pd
        theta = midpoints(20 + 5 * math.sqrt(k_delta) if k_delta else 1)
        self._amplitudes = np.abs(math.sqrt(p1) + math.sqrt(p2) * np.exp(1j * theta))

    def log_pdf(self, level: Floats) -> Floats:
        """log ⟨(2r/pd)·exp(−(r² + A²)/pd)·I0(2rA/pd)⟩"""
        amplitudes, pd = self._amplitudes, self._pd

        def log_sum(r: Floats) -> Floats:
            scaled_bessel = special.i0e(2 * r * amplitudes / pd)
            return log_sum_exp(np.log(scaled_bessel) - (r - amplitudes) ** 2 / pd)

        level = np.minimum(level, 1e100)  # keeps the square finite
        with np.errstate(divide="ignore"):
            log_factor = np.log(2 * level / (pd * amplitudes.size))
        return log_factor + in_batches(log_sum, level, amplitudes.size)

    def log_cdf(self, level: Floats) -> Floats:
        tail = self._log_nearer_tail(level)
        return np.where(level < 1, tail, np.log1p(-np.exp(tail)))

    def log_sf(self, level: Floats) -> Floats:
        tail = self._log_nearer_tail(level)
        return np.where(level < 1, np.log1p(-np.exp(tail)), tail)

    def ppf(self, probability: Floats) -> Floats:
        return self._quantile(np.log(probability), np.log1p(-probability))

    def isf(self, probability: Floats) -> Floats:
        return self._quantile(np.log1p(-probability), np.log(probability))

    def moment(self, order: Floats) -> Floats:
        """E[rⁿ] = pd^(n/2)·E[Γ(M + 1 + n/2)/Γ(M + 1)]"""
        pmf = np.exp(self._log_pmf)
        shape = np.arange(pmf.size) + 1.0
        return np.array([self._pd**n * np.sum(pmf * special.poch(shape, n)) for n in order / 2])

    @functools.cached_property
    def _log_pmf(self) -> Floats:
        """log P(M = m) for every m that a sum below the ceiling reaches."""
        last_peak = max(self._ceiling * self._strongest, 1.0) / self._pd
        counts = np.arange(last_peak + 3 * _half_window(last_peak))
        means = self._amplitudes**2 / self._pd
        log_means = np.log(np.maximum(means, _TINY))
        log_pmf = in_batches(lambda m: log_sum_exp(m * log_means - means), counts, means.size)
        log_pmf -= special.gammaln(counts + 1)
        return log_pmf - special.logsumexp(log_pmf)

    @functools.cached_property
    def _log_coefficients(self) -> tuple[Floats, Floats]:
        """log P(M < j)/j! and log P(M ≥ j)/j!"""
        below = np.append(-np.inf, np.logaddexp.accumulate(self._log_pmf)[:-1])
        above = np.logaddexp.accumulate(self._log_pmf[::-1])[::-1]
        log_factorial = special.gammaln(np.arange(below.size) + 1.0)
        return below - log_factorial, above - log_factorial

    def _log_nearer_tail(self, level: Floats) -> Floats:
        """The log of the CDF below the RMS level, and of its complement from there up."""
        tail = np.full(level.size, -np.inf)
        lower = (level > 0) & (level < 1)
        upper = (level >= 1) & (level < self._ceiling)
        for chosen, coefficients in zip((lower, upper), self._log_coefficients, strict=True):
            if chosen.any():
                tail[chosen] = self._log_poisson_sum(level[chosen], coefficients)
        return tail

    def _log_poisson_sum(self, level: Floats, log_coefficients: Floats) -> Floats:
        """log Σj cj·xʲ·e^−x at x = r²/pd, over the terms around the largest."""

        def peak(r: Floats) -> Floats:
            # j = x where the rays can reach r, else the geometric mean of x and the nearest A²/pd.
            nearest = np.where(r < 1, np.maximum(r, self._weakest), np.minimum(r, self._strongest))
            return r * nearest / self._pd

        half = _half_window(float(peak(level).max()))
        offsets = np.arange(2 * half)
        windows = np.lib.stride_tricks.sliding_window_view(log_coefficients, offsets.size)

        def log_sum(r: Floats) -> Floats:
            first = np.maximum(peak(r[:, 0]).astype(int) - half, 0)
            log_x = 2 * np.log(r) - math.log(self._pd)
            return log_sum_exp(windows[first] + offsets * log_x) + first * log_x[:, 0]

        return in_batches(log_sum, level, offsets.size) - level**2 / self._pd

    def _quantile(self, log_below: Floats, log_above: Floats) -> Floats:
        """Solve for log r by Newton's method on the log of the smaller tail, within a bracket."""
        lower = log_below < log_above
        target = np.minimum(log_below, log_above)
        sign = np.where(lower, 1.0, -1.0)
        # CDF(r) ≤ r²/pd, and |z| is at most the rays' sum plus a Rayleigh variable.
        low = (log_below + math.log(self._pd)) / 2 - 1
        high = np.log(self._strongest + np.sqrt(-self._pd * log_above)) + 1
        log_level = np.clip(0.0, low, high)
        active = np.arange(target.size)
        for _ in range(_MAX_QUANTILE_STEPS):
            guess = log_level[active]
            level = np.exp(guess)
            tail = self._log_nearer_tail(level)
            tail = np.where((level < 1) == lower[active], tail, np.log1p(-np.exp(tail)))
            excess = sign[active] * (tail - target[active])
            high[active] = np.where(excess > 0, guess, high[active])
            low[active] = np.where(excess > 0, low[active], guess)
            with np.errstate(all="ignore"):
                newton = guess - excess * np.exp(tail - guess - self.log_pdf(level))
            inside = (newton >= low[active]) & (newton <= high[active])
            log_level[active] = np.where(inside, newton, (low[active] + high[active]) / 2)
            active = active[np.abs(log_level[active] - guess) > 1e-11]
            if active.size == 0:
                break
        return np.exp(log_level)
