"""twdp.fit: from samples to a result."""

import math
import warnings
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from .._description.conversions import delta_from_gamma
from .dependence import inflation, shape_inflation
from .evidence import Evidence
from .goodness import goodness_of_fit
from .histogram import find_rounding, make_histogram
from .likelihood import GAMMA_AXIS, K_AXIS, OMEGA_AXIS
from .result import FitResult
from .samples import MIN_SAMPLES, remove_moving_mean, require_variation, to_amplitudes
from .search import Search

_NORMAL_95 = 1.959964
# Classes to one standard deviation of the envelope. The finer serve where K is high.
_RESOLUTIONS = (16, 64)
_FITTED_AXES = {
    "rayleigh": [OMEGA_AXIS],
    "rice": [K_AXIS, OMEGA_AXIS],
    "twdp": [K_AXIS, GAMMA_AXIS, OMEGA_AXIS],
}
_POOR_FIT = 1e-3
_NOTABLE_INFLATION = 1.5
_MIN_EFFECTIVE_WINDOW = 20
_NOTABLE_BIAS = 0.05


def fit(
    envelope: ArrayLike,
    *,
    unit: str = "amplitude",
    moving_mean: int | None = None,
    axis: int | None = None,
    independent: bool = False,
) -> FitResult:
    """Estimate K, Γ and Ω by maximum likelihood, and choose among Rayleigh, Rice and TWDP.

    envelope: real or complex samples of any shape, in the order measured. Masked ones are skipped.
    unit: "amplitude", "power" or "db".
    moving_mean: first divide by the mean power over this many samples, to remove path loss.
    axis: the axis along which that mean moves; by default the longest.
    independent: take the samples as independent, instead of measuring their correlation.
    """
    amplitudes = to_amplitudes(envelope, unit, axis)
    rounding = find_rounding(amplitudes / np.nanmax(amplitudes))
    log_step = rounding.step if rounding and rounding.scale == "db" else 0.0
    # Fading never gives an exact zero; only rounding on a linear scale does.
    zeros = amplitudes == 0
    if zeros.any() and (log_step or not rounding):
        message = f"left out {zeros.sum()} of {zeros.size} samples that are exactly zero (dropouts)"
        warnings.warn(message, stacklevel=2)
        amplitudes[zeros] = np.nan
    if moving_mean is not None:
        amplitudes = remove_moving_mean(amplitudes, moving_mean)
    require_variation(amplitudes)
    if not independent and _is_sorted(amplitudes):
        message = "the samples are sorted, which hides any correlation; they count as independent"
        warnings.warn(message, stacklevel=2)
        independent = True

    # A moving mean shifts each sample's rounding thresholds by a different amount.
    result, k_limit = _estimate(amplitudes, log_step if moving_mean else 0.0, independent)
    for doubt in _doubts(result, k_limit, moving_mean):
        warnings.warn(doubt, stacklevel=2)
    return result


def _estimate(amplitudes: np.ndarray, blur: float, independent: bool) -> tuple[FitResult, float]:
    """Return the result, and the highest K that the search could have found."""
    present = ~np.isnan(amplitudes)
    samples = amplitudes[present]
    rms = float(samples.max() * np.sqrt(np.mean((samples / samples.max()) ** 2)))
    samples /= rms

    rounding = find_rounding(samples)
    for resolution in _RESOLUTIONS:
        search = Search(make_histogram(samples, rounding, blur, resolution))
        factor = 1.0 if independent else shape_inflation(search, present)
        # Wilks: twice the fall in log-likelihood is χ² with one degree of freedom.
        drop = factor * _NORMAL_95**2 / 2
        gamma_interval = search.gamma_interval(drop)
        k_factor_interval = search.k_factor_interval(drop)
        if max(4 * search.twdp.k_factor, k_factor_interval[1]) < search.k_limit:
            break

    peaks = {"rayleigh": search.rayleigh, "rice": search.rice, "twdp": search.twdp}
    penalty = math.log(max(samples.size / factor, MIN_SAMPLES))
    bic = {
        name: len(_FITTED_AXES[name]) * penalty - 2 * peak.log_likelihood / factor
        for name, peak in peaks.items()
    }
    model = min(bic, key=bic.__getitem__)
    power_factor = 1.0 if independent else inflation(samples**2, present)
    correlated = max(factor, power_factor) > 1
    ks_distance, p_value = goodness_of_fit(
        search.histogram, peaks[model].point, _FITTED_AXES[model], present if correlated else None
    )
    omega = search.twdp.omega * rms**2
    margin = math.exp(_NORMAL_95 * math.sqrt(np.var(samples**2) * power_factor / samples.size))
    result = FitResult(
        model=model,
        k_factor=search.twdp.k_factor,
        gamma=search.twdp.gamma,
        omega=omega,
        k_factor_interval=k_factor_interval,
        gamma_interval=gamma_interval,
        omega_interval=(omega / margin, omega * margin),
        rice_k_factor=search.rice.k_factor,
        bic={name: value - bic[model] for name, value in bic.items()},
        ks_distance=ks_distance,
        p_value=p_value,
        num_samples=samples.size,
        effective_samples=samples.size / factor,
        _evidence=Evidence.gather(search.histogram, peaks),
    )
    return result, search.k_limit


def _is_sorted(amplitudes: np.ndarray) -> bool:
    steps = np.diff(amplitudes[~np.isnan(amplitudes)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _doubts(result: FitResult, k_limit: float, moving_mean: int | None) -> Iterator[str]:
    factor = result.num_samples / result.effective_samples
    if factor > _NOTABLE_INFLATION:
        yield (
            f"the samples are correlated: {result.num_samples} count as about "
            f"{result.effective_samples:.0f} independent ones, "
        ) + (
            "which the intervals and the choice of model allow for"
            if result.effective_samples >= MIN_SAMPLES
            else "too few to trust the intervals; a moving mean removes path loss, if any"
        )
    if moving_mean is not None:
        needed = factor * _least_window(result.k_factor, result.gamma)
        if moving_mean < needed:
            yield (
                f"a moving mean of {moving_mean:g} samples still holds fading, which biases K; "
                f"take {math.ceil(needed)} or more if the path loss is steady for that long"
            )
    if result.model == "twdp" and result.k_factor >= 0.999 * k_limit:
        yield f"K is at least {k_limit:.0f}, the most that the fit can resolve here"
    elif result.p_value < _POOR_FIT:
        suspect = "rounding" if moving_mean else "path loss"
        yield (
            f"even the best model fits poorly (p = {result.p_value:.1g}), so the intervals may "
            f"mislead; look for {suspect}, outliers or a wrong unit"
        )


def _least_window(k_factor: float, gamma: float) -> float:
    """Return the independent samples that a moving mean needs, to leave K nearly as it is.

    The mean of W powers jitters the amplitude by a variance of Var(r²)/4W, which passes for
    diffuse power beside σ² = 1/(2(1+K)).
    """
    delta = delta_from_gamma(gamma)
    power_variance = 1 - (k_factor / (1 + k_factor)) ** 2 * (1 - delta**2 / 2)
    return max((1 + k_factor) * power_variance / (2 * _NOTABLE_BIAS), _MIN_EFFECTIVE_WINDOW)
