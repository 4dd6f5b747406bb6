"""What makes a result less sure than it looks."""

import math
from collections.abc import Iterator

from .._description.conversions import delta_from_gamma
from .report import ambiguity
from .result import FitResult
from .samples import MIN_SAMPLES

_POOR_FIT = 1e-3
_NOTABLE_INFLATION = 1.5
_MIN_EFFECTIVE_WINDOW = 20
_NOTABLE_BIAS = 0.05


def doubts(
    result: FitResult, k_limit: float, moving_mean: int | None, timed: bool
) -> Iterator[str]:
    """Yield the warnings. Samples that are `timed` by a rate are meant to be correlated."""
    factor = result.num_samples / result.effective_samples
    enough = result.effective_samples >= MIN_SAMPLES
    if factor > _NOTABLE_INFLATION and not (timed and enough):
        yield (
            f"the samples are correlated: {result.num_samples} count as about "
            f"{result.effective_samples:.0f} independent ones, "
        ) + (
            "which the intervals and the choice of model allow for"
            if enough
            else "too few to trust the intervals; a moving mean removes path loss, if any"
        )
    if moving_mean is not None:
        needed = factor * _least_window(result.k_factor, result.gamma, result.m)
        if moving_mean < needed:
            yield (
                f"a moving mean of {moving_mean:g} samples still holds fading, which biases K; "
                f"take {math.ceil(needed)} or more if the path loss is steady for that long"
            )
    if text := ambiguity(result):
        yield text
    if result.model == "twdp" and result.k_factor >= 0.999 * k_limit:
        yield f"K is at least {k_limit:.0f}, the most that the fit can resolve here"
    elif result.p_value < _POOR_FIT:
        suspect = "rounding" if moving_mean else "path loss"
        yield (
            f"even the best model fits poorly (p = {result.p_value:.1g}), so the intervals may "
            f"mislead; look for {suspect}, outliers or a wrong unit"
        ) + ("" if result.m_interval else ", or try `fluctuating`")


def _least_window(k_factor: float, gamma: float, m: float) -> float:
    """Return the independent samples that a moving mean needs, to leave K and m nearly as they are.

    The mean of W powers jitters the amplitude by a variance of Var(r²)/4W. That passes for fading
    beside the amplitude's own variance, which is 1/(2(1+K)) + 1/4m at any phase between the rays.
    """
    delta = delta_from_gamma(gamma)
    share = k_factor / (1 + k_factor)
    power_variance = 1 - share**2 * (2 - (1 + 1 / m) * (1 + delta**2 / 2))
    own_variance = 1 / (2 * (1 + k_factor)) + 1 / (4 * m)
    return max(power_variance / (4 * own_variance * _NOTABLE_BIAS), _MIN_EFFECTIVE_WINDOW)
