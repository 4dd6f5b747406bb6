"""Fitting each model to the envelope's distribution, and choosing among them."""

import math

import numpy as np

from .dependence import fluctuation_inflation, inflation, ratio_inflation, shape_inflation
from .evidence import Evidence
from .fluctuating_search import FluctuatingSearch
from .goodness import goodness_of_fit
from .histogram import find_rounding, make_histogram
from .likelihood import GAMMA_AXIS, K_AXIS, M_AXIS, OMEGA_AXIS
from .result import FitResult
from .samples import MIN_SAMPLES
from .search import Search

_NORMAL_95 = 1.959964
# Wilks: twice the fall in log-likelihood is χ² with one degree of freedom.
_DROP = _NORMAL_95**2 / 2
# Classes to one standard deviation of the envelope. The finer serve where K is high.
_RESOLUTIONS = (16, 64)
_FITTED_AXES = {
    "rayleigh": [OMEGA_AXIS],
    "rice": [K_AXIS, OMEGA_AXIS],
    "twdp": [K_AXIS, GAMMA_AXIS, OMEGA_AXIS],
    "ftr": [K_AXIS, GAMMA_AXIS, OMEGA_AXIS, M_AXIS],
}


def compare_models(
    amplitudes: np.ndarray, blur: float, independent: bool, fluctuating: bool
) -> tuple[FitResult, float]:
    """Return the result, and the highest K that the search could have found."""
    present = ~np.isnan(amplitudes)
    samples = amplitudes[present]
    rms = float(samples.max() * np.sqrt(np.mean((samples / samples.max()) ** 2)))
    samples /= rms

    rounding = find_rounding(samples)
    for resolution in _RESOLUTIONS:
        steady = Search(make_histogram(samples, rounding, blur, resolution))
        factor = 1.0 if independent else shape_inflation(steady, present)
        gamma_interval = steady.gamma_interval(factor * _DROP)
        k_factor_interval = steady.k_factor_interval(factor * _DROP)
        if max(4 * steady.best.k_factor, k_factor_interval[1]) < steady.k_limit:
            break
    peaks = {"rayleigh": steady.rayleigh, "rice": steady.rice, "twdp": steady.best}
    bic = {
        name: _criterion(len(_FITTED_AXES[name]), peak.log_likelihood, samples.size, factor)
        for name, peak in peaks.items()
    }

    m_interval = None
    if fluctuating:
        search = FluctuatingSearch(steady)
        peaks["ftr"], rival = search.best, min(bic, key=bic.__getitem__)
        bic["ftr"] = bic[rival] + _criterion(
            len(_FITTED_AXES["ftr"]) - len(_FITTED_AXES[rival]),
            search.best.log_likelihood - peaks[rival].log_likelihood,
            samples.size,
            1.0 if independent else ratio_inflation(search, peaks[rival], present),
        )
        factor = 1.0 if independent else fluctuation_inflation(search, present)
        gamma_interval = search.gamma_interval(factor * _DROP)
        k_factor_interval = search.k_factor_interval(factor * _DROP)
        m_interval = search.m_interval(factor * _DROP)

    model = min(bic, key=bic.__getitem__)
    reported = peaks["ftr" if model == "ftr" else "twdp"]
    chosen = peaks[model].point
    scores = search.scores(chosen) if model == "ftr" else steady.probabilities(chosen)[1]
    power_factor = 1.0 if independent else inflation(samples**2, present)
    correlated = max(factor, power_factor) > 1
    ks_distance, p_value = goodness_of_fit(
        steady.histogram, chosen, scores[_FITTED_AXES[model]], present if correlated else None
    )
    omega = reported.omega * rms**2
    margin = math.exp(_NORMAL_95 * math.sqrt(np.var(samples**2) * power_factor / samples.size))
    result = FitResult(
        model=model,
        k_factor=reported.k_factor,
        gamma=reported.gamma,
        omega=omega,
        k_factor_interval=_holding(k_factor_interval, reported.k_factor),
        gamma_interval=_holding(gamma_interval, reported.gamma),
        omega_interval=(omega / margin, omega * margin),
        rice_k_factor=steady.rice.k_factor,
        bic={name: value - bic[model] for name, value in bic.items()},
        ks_distance=ks_distance,
        p_value=p_value,
        num_samples=samples.size,
        effective_samples=samples.size / factor,
        _evidence=Evidence.gather(steady.histogram, peaks),
        m=reported.m,
        m_interval=m_interval and _holding(m_interval, reported.m),
    )
    return result, steady.k_limit


def _criterion(num_parameters: int, log_likelihood: float, size: int, factor: float) -> float:
    """Return the BIC of samples that are worth `factor` times fewer independent ones."""
    return num_parameters * math.log(max(size / factor, MIN_SAMPLES)) - 2 * log_likelihood / factor


def _holding(interval: tuple[float, float], value: float) -> tuple[float, float]:
    """BIC may prefer steady rays that lie just outside FTR's intervals, which then take them in."""
    return min(interval[0], value), max(interval[1], value)
