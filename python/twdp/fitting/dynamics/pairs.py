"""Pairs of a model's amplitudes at one lag, for quasi-Monte Carlo integration.

Rice's formula for the crossing rate would hold neither for samples that lie some way apart, nor
for fluctuating rays. A mean over these pairs does.
"""

import functools
import math

import numpy as np
from scipy import special, stats

from ...theory.parameters import powers
from .findings import Law

_LOG2_POINTS = 17
_NORMAL_GRID = np.linspace(-7, 7, 281)


class ModelPairs:
    """The amplitudes `first`, and the ones that follow them."""

    def __init__(self, law: Law) -> None:
        p1, p2, pd = map(float, powers(law.k_factor, law.gamma))
        turn, scatter, self._fluctuation = _points()
        self._rays = math.sqrt(p1), math.sqrt(p2) * turn
        self._scatter = math.sqrt(pd) * scatter
        self._roots = None
        if math.isfinite(law.m):
            self._roots = np.sqrt(special.gammaincinv(law.m, special.ndtr(_NORMAL_GRID)) / law.m)
        self.first = self.later((0.0, 0.0), 1.0, 1.0)

    def later(self, turns: tuple[float, ...], scatter: complex, fluctuation: float) -> np.ndarray:
        """Return the amplitudes after a lag.

        Over that lag the rays make `turns` cycles, the scatter has the correlation `scatter`, and
        the Gaussian process behind ζ has the correlation `fluctuation`.
        """
        first, second = (complex(np.exp(2j * np.pi * turn)) for turn in (*turns, 0, 0)[:2])
        rays = self._rays[0] * first + self._rays[1] * second
        if self._roots is not None:
            rays *= np.interp(
                _correlated(self._fluctuation, fluctuation), _NORMAL_GRID, self._roots
            )
        return np.abs(rays + _correlated(self._scatter, scatter))


def _correlated(independent: np.ndarray, correlation: complex) -> np.ndarray:
    return (
        correlation * independent[0] + math.sqrt(max(1 - abs(correlation) ** 2, 0)) * independent[1]
    )


@functools.cache
def _points() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return ray 2's phasor, two complex and two real Gaussian variables, at Sobol's points."""
    cells = stats.qmc.Sobol(7, scramble=False).random_base2(_LOG2_POINTS).T
    uniform = cells + 0.5 ** (_LOG2_POINTS + 1)
    normal = special.ndtri(uniform[1:])
    scatter = (normal[0:4:2] + 1j * normal[1:4:2]) / math.sqrt(2)
    turn = np.exp(2j * np.pi * uniform[0])
    return turn.astype(np.complex64), scatter.astype(np.complex64), normal[4:]
