"""Choosing what the dynamics are taken from."""

import numpy as np

from ..._judge import warn
from .crossings import MeasuredCrossings
from .findings import Dynamics, Law
from .from_gains import MeasuredGains
from .from_levels import from_levels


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
    kept = ~np.isnan(amplitudes).all(axis=-1)
    traces = amplitudes[kept] / np.nanmax(amplitudes)
    traces /= np.sqrt(np.nanmean(traces**2))
    crossings = MeasuredCrossings(traces)
    if phases is None:
        return from_levels(crossings, law, rate, "levels")
    gains = MeasuredGains(traces * np.exp(1j * phases[kept]), fluctuating)
    if gains.are_coherent(crossings, least_k_factor):
        return gains.dynamics(law, rate)
    warn(
        "the gains' phases are not coherent from sample to sample, so the Doppler shift comes from "
        "the crossing rate of their levels, and the rays' shifts and the spectrum stay unknown",
        "rate",
    )
    return from_levels(crossings, law, rate, "incoherent gains")
