"""The envelope |z| as a scipy.stats distribution."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from .._support.checks import Floats
from .parameters import (
    GAMMA,
    K_FACTOR,
    checked,
    per_channel,
    powers,
    require_integrable,
    specular_range,
)
from .rice_mixture import RiceMixture
from .two_rays import TwoRays


def envelope(k_factor: ArrayLike = K_FACTOR, gamma: ArrayLike = GAMMA) -> Any:
    """Return the distribution of |z|, whose RMS is 1, as a frozen scipy.stats distribution.

    It has `pdf`, `cdf`, `sf`, their logarithms, `ppf`, `isf`, `rvs`, `moment` and the rest.
    The CDF is the outage probability. `k_factor=inf` gives the limit of two bare rays.
    """
    k_factor, gamma = checked(k_factor=k_factor, gamma=gamma)
    require_integrable(k_factor)
    weakest, strongest = specular_range(k_factor, gamma)
    constant = np.isinf(k_factor) & (weakest == strongest)
    if constant.any():
        raise ValueError(
            f"gamma must be above 0 when k_factor is inf, got {gamma[constant][0]:g}: "
            "one bare ray has a constant envelope, which has no density"
        )
    return _TWDP(k_factor[()], gamma[()])


@functools.lru_cache(maxsize=32)
def envelope_model(k_factor: float, gamma: float) -> RiceMixture | TwoRays:
    """Return the formulas for one channel, whose tables are kept from call to call."""
    return TwoRays(gamma) if math.isinf(k_factor) else RiceMixture(k_factor, gamma)


def _evaluate(method: str, points: ArrayLike, k_factor: Floats, gamma: Floats) -> Floats:
    def curve(values: Floats, *channel: float) -> Floats:
        return getattr(envelope_model(*channel), method)(values)

    return per_channel(curve, points, k_factor, gamma)


class _TwdpEnvelope(stats.rv_continuous):
    """The envelope of two-wave with diffuse power fading."""

    def _argcheck(self, k_factor: Floats, gamma: Floats) -> NDArray[np.bool_]:
        return (k_factor >= 0) & (gamma >= 0) & (gamma <= 1)

    def _get_support(self, k_factor: Floats, gamma: Floats) -> tuple[Floats, Floats]:
        weakest, strongest = specular_range(k_factor, gamma)
        bare = np.isinf(k_factor)
        return np.where(bare, weakest, 0.0)[()], np.where(bare, strongest, np.inf)[()]

    def _logpdf(self, x: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return _evaluate("log_pdf", x, k_factor, gamma)

    def _logcdf(self, x: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return _evaluate("log_cdf", x, k_factor, gamma)

    def _logsf(self, x: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return _evaluate("log_sf", x, k_factor, gamma)

    def _pdf(self, x: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return np.exp(self._logpdf(x, k_factor, gamma))

    def _cdf(self, x: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return np.exp(self._logcdf(x, k_factor, gamma))

    def _sf(self, x: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return np.exp(self._logsf(x, k_factor, gamma))

    def _ppf(self, q: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return _evaluate("ppf", q, k_factor, gamma)

    def _isf(self, q: Floats, k_factor: Floats, gamma: Floats) -> Floats:
        return _evaluate("isf", q, k_factor, gamma)

    def _munp(self, n: int, k_factor: Floats, gamma: Floats) -> Floats:
        return _evaluate("moment", n, k_factor, gamma)

    def _rvs(
        self, k_factor: Floats, gamma: Floats, size: Any = None, random_state: Any = None
    ) -> Floats:
        p1, p2, pd = powers(k_factor, gamma)
        rays = np.sqrt(p1) + np.sqrt(p2) * np.exp(2j * np.pi * random_state.uniform(size=size))
        scatter = random_state.standard_normal(size) + 1j * random_state.standard_normal(size)
        return np.abs(rays + np.sqrt(pd / 2) * scatter)


_TWDP = _TwdpEnvelope(a=0.0, name="twdp", shapes="k_factor, gamma")
