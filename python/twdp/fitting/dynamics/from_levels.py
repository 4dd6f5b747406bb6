"""The dynamics from levels alone: the isotropic channel that crosses them as often."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from ..._judge import warn
from ...theory.parameters import AOA1, AOA2
from .crossings import MeasuredCrossings, ModelCrossings
from .findings import DEFAULT_FLUCTUATION_CYCLES, Curves, Dynamics, Law
from .pairs import ModelPairs

# The cosines to try for one ray and for two. Two rays with one Doppler shift would never beat.
_COSINES: dict[int, list[tuple[float, ...]]] = {
    1: [(cosine,) for cosine in np.linspace(0, 1, 11)],
    2: list(itertools.product(np.linspace(0, 1, 5), np.linspace(-0.875, 0.875, 8))),
}
# The fader's default angles are kept unless others lower χ² by this much.
_CLEARLY_BETTER = 8.0
# The relative error of the model's integrals.
_MODEL_ERROR = 0.008
_TINY = 1e-9
# Neighbors that cross a level this often, relative to independent samples, may hide faster fading.
_NEARLY_INDEPENDENT = 0.85
_FIRST_CYCLES, _GROWTH = 0.1, 1.4


class _Match(NamedTuple):
    angles: tuple[float, ...]
    #: Of max_doppler, over the measured lag.
    cycles: float
    probabilities: np.ndarray


def from_levels(measured: MeasuredCrossings, law: Law, rate: float, source: str) -> Dynamics:
    """Find the max_doppler that gives the crossing rate, summed over five levels.

    How that sum is shared among the levels depends on the rays' angles. If the default ones do not
    give the measured shares, the best of a few others stand in. They are no measurement.
    """
    if measured.neighbor_change > _NEARLY_INDEPENDENT:
        warn(
            "neighboring samples are nearly independent, so the channel may fade faster than the "
            f"Doppler shift found; measure at a higher `rate` than {rate:g} Hz"
        )
    model = ModelCrossings(ModelPairs(law), measured.shares)

    def misfit(match: _Match) -> float:
        """χ² of the rates' logarithms."""
        ratios = (match.probabilities + _TINY) / (measured.probabilities + _TINY)
        return float(np.sum(np.log(ratios) ** 2 / (measured.errors**2 + _MODEL_ERROR**2)))

    best = _match(measured, model, (AOA1, AOA2)[: law.num_rays])
    if law.num_rays and misfit(best) > _CLEARLY_BETTER:
        angles = (tuple(map(math.acos, cosines)) for cosines in _COSINES[law.num_rays])
        other = min((_match(measured, model, each) for each in angles), key=misfit)
        if misfit(other) < misfit(best) - _CLEARLY_BETTER:
            best = other

    per_second = rate / (2 * measured.lag)
    curves = Curves(
        measured.levels, measured.probabilities * per_second, best.probabilities * per_second
    )
    return Dynamics(source, law, best.cycles * rate / measured.lag, best.angles, curves)


def _match(measured: MeasuredCrossings, model: ModelCrossings, angles: tuple[float, ...]) -> _Match:
    """Return the slowest channel with these angles that crosses as often, or else most often."""
    tried = {0.0: np.zeros(measured.shares.size)}

    def excess(cycles: float) -> float:
        if cycles not in tried:
            tried[cycles] = model(
                tuple(-cycles * math.cos(angle) for angle in angles),
                float(special.j0(2 * math.pi * cycles)),
                math.exp(-((cycles / DEFAULT_FLUCTUATION_CYCLES) ** 2)),
            )
        return float(tried[cycles].sum() - measured.probabilities.sum())

    low, high, fastest = 0.0, _FIRST_CYCLES, measured.lag / 2
    while excess(high) < 0 and high < fastest:
        low, high = high, min(_GROWTH * high, fastest)
    if excess(high) < 0:
        cycles = max(tried, key=excess)
    else:
        cycles = optimize.brentq(excess, low, high, rtol=2e-3)
        excess(cycles)
    return _Match(angles, cycles, tried[cycles])
