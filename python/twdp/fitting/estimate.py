"""twdp.fit: from samples to a result."""

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from .._judge import ParameterError, warn
from .._support.checks import positive_number
from .comparison import compare_models
from .doubts import doubts
from .dynamics import estimate_dynamics
from .histogram import find_rounding
from .report import chosen_law
from .result import FitResult
from .samples import remove_moving_mean, require_variation, to_amplitudes, to_phases


def fit(
    envelope: ArrayLike,
    *,
    unit: str = "amplitude",
    moving_mean: int | None = None,
    axis: int | None = None,
    independent: bool = False,
    fluctuating: bool = False,
    rate: float | None = None,
) -> FitResult:
    """Estimate K, Γ and Ω by maximum likelihood, and choose among Rayleigh, Rice and TWDP.

    Args:
        envelope: At least 30 real or complex samples of any shape, in the order measured. Masked
            ones are skipped.
        unit: "amplitude", "power" or "db".
        moving_mean: First divide by the mean power over this many samples. That removes path loss
            and log-normal shadowing, and so turns Suzuki fading into Rayleigh fading.
        axis: The axis along which the samples were taken, one after another. None is the longest.
        independent: Whether to take the samples as independent, and not measure their correlation.
        fluctuating: Whether to estimate m too, and add the fluctuating two-ray model ("ftr") to
            the choice. It contains Rician-shadowed and Nakagami-m fading.
        rate: The samples a second, which must be evenly spaced. With it the fit finds the dynamics
            too. Complex gains give the rays' shifts and the scatter's spectrum. Levels, and gains
            whose phases are not coherent, give the max_doppler that has their crossing rate.
    """
    amplitudes = to_amplitudes(envelope, unit, axis)
    if rate is not None:
        rate = positive_number("rate", rate)
        if _is_sorted(amplitudes):
            raise ParameterError("`rate` needs the samples in the order measured, not sorted")
    rounding = find_rounding(amplitudes / np.nanmax(amplitudes))
    log_step = rounding.step if rounding and rounding.scale == "db" else 0.0
    # Fading never gives an exact zero; only rounding on a linear scale does.
    zeros = amplitudes == 0
    if zeros.any() and (log_step or not rounding):
        warn(f"left out {zeros.sum()} of {zeros.size} samples that are exactly zero (dropouts)")
        amplitudes[zeros] = np.nan
    if moving_mean is not None:
        amplitudes = remove_moving_mean(amplitudes, moving_mean)
    require_variation(amplitudes)
    if not independent and _is_sorted(amplitudes):
        warn("the samples are sorted, which hides any correlation; they count as independent")
        independent = True

    # A moving mean shifts each sample's rounding thresholds by a different amount.
    blur = log_step if moving_mean else 0.0
    result, k_limit = compare_models(amplitudes, blur, independent, fluctuating)
    if rate is not None:
        phases, least_k_factor = to_phases(envelope, axis), result.k_factor_interval[0]
        dynamics = estimate_dynamics(
            amplitudes, phases, rate, chosen_law(result), least_k_factor, fluctuating
        )
        result = dataclasses.replace(result, _dynamics=dynamics)
    for doubt in doubts(result, k_limit, moving_mean, rate is not None):
        warn(doubt)
    return result


def _is_sorted(amplitudes: np.ndarray) -> bool:
    steps = np.diff(amplitudes[~np.isnan(amplitudes)])
    return bool((steps >= 0).all() or (steps <= 0).all())
