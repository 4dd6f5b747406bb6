"""The scatter's spectrum, apart from a white floor. Frequencies are in cycles a sample."""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from .lags import Lags, lag_window, smoothed_spectrum

# Less than this share of the power is rounding, or what is left of a line.
LEAST_POWER = 1e-8
# The floor is sought in the quietest band of this width.
_QUIET_BAND = 1 / 32
# A frequency holds scatter if it rises this many standard errors above the floor.
_SIGNIFICANCE = 7.0
# In periods of the spectrum's deviation. Longer lags would add more noise than detail.
_LONGEST_LAG = 180
_MAX_POINTS = 30_000
# The shares of power at each end that the table leaves out, and that lie beyond its `edge`.
_CUT, _BEYOND_EDGE = 2e-4, 5e-3
# Jakes's spectrum is taken if its correlation is nowhere this many standard errors away.
_JAKES_CYCLES, _JAKES_ERRORS = 60, 3.5
_JAKES_LAGS = 500


class MeasuredScatter(NamedTuple):
    """A table of the density, or Jakes's spectrum up to `edge` if the table is empty."""

    power: float
    noise: float
    edge: float
    frequencies: np.ndarray
    density: np.ndarray
    #: The lags that set the resolution.
    num_lags: int


def find_scatter(correlation: np.ndarray, lags: Lags) -> MeasuredScatter:
    """Return the scatter whose correlation, with that of white noise, is the one given."""
    noise = _floor(correlation)
    power = float(correlation[0].real) - noise
    nothing = np.empty(0)
    frequencies, density = _above_floor(correlation, noise, lags)
    if power < LEAST_POWER or density.size == 0:
        return MeasuredScatter(0.0, noise, 0.0, nothing, nothing, correlation.size)

    mean = np.average(frequencies, weights=density)
    deviation = math.sqrt(np.average((frequencies - mean) ** 2, weights=density))
    # The table has at most 2·lags·width points.
    longest = min(_LONGEST_LAG / max(deviation, 1e-300), _MAX_POINTS / np.ptp(frequencies))
    shortened = correlation[: math.ceil(min(longest, correlation.size))]
    normalized = np.append(1, shortened[1:] / power)
    if edge := _jakes_edge(normalized, math.sqrt(2) * deviation, lags):
        return MeasuredScatter(power, noise, edge, nothing, nothing, shortened.size)

    if (table := _above_floor(shortened, noise, lags))[1].size:
        frequencies, density = table
    edge = float(np.abs(frequencies[_middle(density, _BEYOND_EDGE)]).max())
    return MeasuredScatter(power, noise, edge, frequencies, density, shortened.size)


def _floor(correlation: np.ndarray) -> float:
    """Return the median density of all the bands that are about as quiet as the quietest."""
    density = smoothed_spectrum(correlation)[1]
    width = math.ceil(_QUIET_BAND * density.size)
    bands = density[: density.size // width * width].reshape(-1, width)
    means = bands.mean(axis=1)
    quiet = means <= np.min(means + 3 * bands.std(axis=1))
    return max(float(np.median(means[quiet])), 0.0)


def _above_floor(
    correlation: np.ndarray, noise: float, lags: Lags
) -> tuple[np.ndarray, np.ndarray]:
    """Return the frequencies that the scatter spans, and its density, which is 0 at both ends."""
    frequencies, density = smoothed_spectrum(correlation)
    lag_variance = noise**2 / lags.num_samples + abs(correlation[0]) ** 2 * lags.gap_variance
    error = math.sqrt(2 * np.sum(lag_window(correlation.size) ** 2) * lag_variance)
    density = np.where(density > noise + _SIGNIFICANCE * error, density - noise, 0)
    # A channel at the measurement's own rate must stay within half that rate.
    density[[0, 1, -1]] = 0
    if not density.any():
        return np.empty(0), np.empty(0)
    inner = _middle(density, _CUT)
    return frequencies[inner.start - 1 : inner.stop + 1], np.pad(density[inner], 1)


def _middle(density: np.ndarray, share: float) -> slice:
    """Return the points that are left when `share` of the power is cut from each end."""
    first, last = np.searchsorted(density.cumsum() / density.sum(), [share, 1 - share])
    return slice(first, last + 1)


def _jakes_edge(correlation: np.ndarray, guess: float, lags: Lags) -> float | None:
    """Return the largest shift of isotropic scatter, if that explains the correlation."""
    longest = int(min(_JAKES_CYCLES / max(guess, 1e-300), correlation.size - 1))
    chosen = np.arange(1, longest + 1, math.ceil(longest / _JAKES_LAGS))

    def errors(edge: float) -> np.ndarray:
        return np.abs(correlation[chosen] - special.j0(2 * np.pi * edge * chosen))

    def cost(stretch: float) -> float:
        return float(np.sum(errors(guess * stretch) ** 2))

    step = 0.1 / _JAKES_CYCLES
    rough = min(np.arange(0.7, 1.2, step), key=cost)
    best = optimize.minimize_scalar(cost, bounds=(rough - step, rough + step), method="bounded")
    edge = guess * float(best.x)
    allowed = _JAKES_ERRORS * lags.error(special.j0(2 * np.pi * edge * np.arange(longest + 1)))
    return edge if edge < 0.5 and errors(edge).max() < allowed else None
