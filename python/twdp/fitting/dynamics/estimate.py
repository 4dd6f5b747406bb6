"""Choosing what the dynamics are taken from."""

import numpy as np

from ..._judge import ParameterError, warn
from ..samples import MIN_SAMPLES
from .crossings import MeasuredCrossings
from .findings import Dynamics, Law
from .from_gains import MeasuredGains
from .from_levels import from_levels
from .lags import Lags

_FEW_FADES = 20
_FEW_LAGS = 8


def estimate_dynamics(
    amplitudes: np.ndarray,
    phases: np.ndarray | None,
    rate: float,
    law: Law,
    least_k_factor: float,
    fluctuating: bool,
) -> Dynamics:
    """Return the channel that moves as the samples do.

    Time runs along the last axis of `amplitudes`, which are NaN in gaps. `law` is the envelope's,
    and `least_k_factor` is the lower end of its interval for K.
    """
    rows, columns = _sampled(~np.isnan(amplitudes))
    rate /= columns.step
    traces = amplitudes[rows][:, columns] / np.nanmax(amplitudes)
    traces /= np.sqrt(np.nanmean(traces**2))
    crossings = MeasuredCrossings(traces)
    if (fades := crossings.num_fades.max()) < _FEW_FADES:
        warn(f"the samples' fades number about {fades:.0f}, too few to trust the dynamics", "rate")
    if phases is None:
        return from_levels(crossings, law, rate, "levels")
    lags = Lags(~np.isnan(traces))
    if lags.longest < _FEW_LAGS:
        source, cause = "levels", "too few gains follow each other to give a spectrum"
    else:
        gains = MeasuredGains(traces * np.exp(1j * phases[rows][:, columns]), lags, fluctuating)
        if gains.are_coherent(crossings, least_k_factor):
            return gains.dynamics(law, rate)
        source, cause = "incoherent gains", "the gains' phases are not coherent"
    warn(
        f"{cause}, so the Doppler shift comes from the crossing rate of their levels, and the "
        "rays' shifts and the spectrum stay unknown",
        "rate",
    )
    return from_levels(crossings, law, rate, source)


def _sampled(present: np.ndarray) -> tuple[np.ndarray, slice]:
    """Return the traces that have samples, and their times, which in a log may be every n-th."""
    times = np.flatnonzero(present.reshape(-1, present.shape[-1]).any(axis=0))
    if times.size < MIN_SAMPLES:
        raise ParameterError(
            f"`rate` needs {MIN_SAMPLES} or more samples along `axis`, got {times.size}"
        )
    return present.any(axis=-1), slice(times[0], times[-1] + 1, int(np.gcd.reduce(np.diff(times))))
