"""The envelope |z| as a scipy.stats distribution."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from .._judge import ParameterError
from .._support.checks import Floats
from .fluctuating_rays import FluctuatingRays
from .parameters import (
    GAMMA,
    K_FACTOR,
    MIN_M,
    checked,
    per_channel,
    powers,
    require_integrable,
    specular_range,
)
from .rice_mixture import RiceMixture
from .two_rays import TwoRays

_STEADY_M = 1e40  # every draw of a Gamma law with this shape rounds to its mean


def envelope(
    k_factor: ArrayLike = K_FACTOR, gamma: ArrayLike = GAMMA, *, m: ArrayLike = math.inf
) -> Any:
    """Return the distribution of |z|, whose RMS is 1, as a frozen scipy.stats distribution.

    It has `pdf`, `cdf`, `sf`, their logarithms, `ppf`, `isf`, `rvs`, `moment` and the rest.
    `k_factor=0` is Rayleigh, and `gamma=0` is Rice. A finite `m` gives the fluctuating two-ray
    model (FTR). That is Rician-shadowed at `gamma=0`, and Nakagami-m if `k_factor` is inf as well.

    Args:
        k_factor: The power of the rays over that of the scatter, linear, up to 1e5. inf leaves
            two bare rays.
        gamma: The amplitude of ray 2 over that of ray 1, from 0 to 1.
        m: The shape of the Gamma law of the rays' power, from 0.5 to inf, which keeps them steady.
    """
    k_factor, gamma, m = checked(k_factor=k_factor, gamma=gamma, m=m)
    require_integrable(k_factor, m)
    weakest, strongest = specular_range(k_factor, gamma)
    constant = np.isinf(k_factor) & np.isinf(m) & (weakest == strongest)
    if constant.any():
        raise ParameterError(
            f"`gamma` must be above 0 when `k_factor` is inf, got {gamma[constant][0]:g}: "
            "one bare, steady ray has a constant envelope, which has no density"
        )
    if np.isinf(m).all():
        return _TWDP(k_factor[()], gamma[()])
    return _FTR(k_factor[()], gamma[()], m[()])


@functools.lru_cache(maxsize=32)
def envelope_model(
    k_factor: float, gamma: float, m: float = math.inf
) -> RiceMixture | TwoRays | FluctuatingRays:
    """Return the formulas for one channel, whose tables are kept from call to call."""
    if math.isfinite(m):
        return FluctuatingRays(k_factor, gamma, m)
    return TwoRays(gamma) if math.isinf(k_factor) else RiceMixture(k_factor, gamma)


def _evaluate(method: str, points: ArrayLike, *shapes: Floats) -> Floats:
    def curve(values: Floats, *channel: float) -> Floats:
        return getattr(envelope_model(*channel), method)(values)

    return per_channel(curve, points, *shapes)


class _TwdpEnvelope(stats.rv_continuous):
    """The envelope of two-wave with diffuse power fading. Its shapes are K, Γ and perhaps m."""

    def _argcheck(self, k_factor: Floats, gamma: Floats, m: Any = math.inf) -> NDArray[np.bool_]:
        return (k_factor >= 0) & (gamma >= 0) & (gamma <= 1) & (m >= MIN_M)

    def _get_support(
        self, k_factor: Floats, gamma: Floats, m: Any = math.inf
    ) -> tuple[Floats, Floats]:
        weakest, strongest = specular_range(k_factor, gamma)
        bare = np.isinf(k_factor) & np.isinf(m)
        return np.where(bare, weakest, 0.0)[()], np.where(bare, strongest, np.inf)[()]

    def _logpdf(self, x: Floats, *shapes: Floats) -> Floats:
        return _evaluate("log_pdf", x, *shapes)

    def _logcdf(self, x: Floats, *shapes: Floats) -> Floats:
        return _evaluate("log_cdf", x, *shapes)

    def _logsf(self, x: Floats, *shapes: Floats) -> Floats:
        return _evaluate("log_sf", x, *shapes)

    def _pdf(self, x: Floats, *shapes: Floats) -> Floats:
        return np.exp(self._logpdf(x, *shapes))

    def _cdf(self, x: Floats, *shapes: Floats) -> Floats:
        return np.exp(self._logcdf(x, *shapes))

    def _sf(self, x: Floats, *shapes: Floats) -> Floats:
        return np.exp(self._logsf(x, *shapes))

    def _ppf(self, q: Floats, *shapes: Floats) -> Floats:
        return _evaluate("ppf", q, *shapes)

    def _isf(self, q: Floats, *shapes: Floats) -> Floats:
        return _evaluate("isf", q, *shapes)

    def _munp(self, n: int, *shapes: Floats) -> Floats:
        return _evaluate("moment", n, *shapes)

    def _rvs(
        self,
        k_factor: Floats,
        gamma: Floats,
        m: Any = math.inf,
        size: Any = None,
        random_state: Any = None,
    ) -> Floats:
        p1, p2, pd = powers(k_factor, gamma)
        rays = np.sqrt(p1) + np.sqrt(p2) * np.exp(2j * np.pi * random_state.uniform(size=size))
        scatter = random_state.standard_normal(size) + 1j * random_state.standard_normal(size)
        if np.isfinite(m).any():
            shape = np.minimum(m, _STEADY_M)
            rays = rays * np.sqrt(random_state.gamma(shape, 1 / shape, size))
        return np.abs(rays + np.sqrt(pd / 2) * scatter)


_TWDP = _TwdpEnvelope(a=0.0, name="twdp", shapes="k_factor, gamma")
_FTR = _TwdpEnvelope(a=0.0, name="ftr", shapes="k_factor, gamma, m")
