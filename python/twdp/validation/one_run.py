"""Time averages over a single run, which is all that a flowgraph ever sees."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support.checks import Floats
from ..measure import autocorrelation as measured_autocorrelation
from ..measure import ks_distance, mean_power, pseudo_autocorrelation
from ..measure import power_autocorrelation as measured_power_autocorrelation
from ..theory import autocorrelation, power_autocorrelation
from ..theory import envelope as envelope_theory
from .channels import MAX_DOPPLER, MODERATE, RAYLEIGH, Fading, fading_gains
from .verdicts import Check

CYCLES = 40000  # fD·T
SAMPLES_PER_CYCLE = 20
SAMP_RATE = SAMPLES_PER_CYCLE * MAX_DOPPLER
SAMPLES = CYCLES * SAMPLES_PER_CYCLE
_LONG_LAG = 30 * SAMPLES_PER_CYCLE
_SHORT_LAG = 10 * SAMPLES_PER_CYCLE

# What the default model promises for a run of this length: for every seed with Rayleigh fading,
# and for 19 seeds in 20 with rays at the default angles, up to K = 10 with Γ = 1.
BOUNDS = {
    "autocorrelation": 0.005,
    "squared-envelope autocorrelation": 0.03,
    "pseudo-autocorrelation": 0.02,
    "mean power": 0.005,
    "envelope KS distance": 0.005,
}

DEFAULT_MODEL = "ergodic"
PEER = "channels.fading_model"
# GNU Radio's block has no second ray, so it meets the others on Rayleigh fading.
CONTENDERS = (
    (DEFAULT_MODEL, RAYLEIGH),
    (DEFAULT_MODEL, MODERATE),
    ("xiao", RAYLEIGH),
    ("xiao", MODERATE),
    (PEER, RAYLEIGH),
)


@dataclass(frozen=True)
class Run:
    """One run's statistics, measured against a channel's theory."""

    model: str
    fading: Fading
    lags: Floats  # fD·τ
    autocorrelation: NDArray[np.complex128]
    expected_autocorrelation: NDArray[np.complex128]
    errors: dict[str, float]

    def checks(self) -> list[Check]:
        """Only the default model promises to be right in one run."""
        title = f"One run of {self.model}, {self.fading}"
        judged = self.model == DEFAULT_MODEL
        if not judged:
            title += " (for comparison only)"
        return [Check(title, name, self.errors[name], BOUNDS[name], judged) for name in BOUNDS]


def run(model: str, fading: Fading) -> Run:
    """Make one run of a diffuse model, or of GNU Radio's fader, and assess it."""
    if model == PEER:
        from .flowgraphs import peer_gains

        return assess(peer_gains(SAMPLES, SAMPLES_PER_CYCLE), model, fading)
    return assess(fading_gains(fading, SAMPLES, SAMP_RATE, diffuse=model), model, fading)


def assess(gain: NDArray, model: str, fading: Fading) -> Run:
    """Measure the largest error of each statistic in a run sampled at SAMP_RATE."""
    gain = gain.astype(complex)
    tau = np.arange(_LONG_LAG + 1) / SAMP_RATE
    rzz = measured_autocorrelation(gain, _LONG_LAG)
    expected_rzz = autocorrelation(tau, MAX_DOPPLER, *fading)
    expected_power = power_autocorrelation(tau[: _SHORT_LAG + 1], MAX_DOPPLER, *fading)
    envelope = envelope_theory(fading.k_factor, fading.gamma)
    deviations: tuple[ArrayLike, ...] = (
        rzz - expected_rzz,
        measured_power_autocorrelation(gain, _SHORT_LAG) - expected_power,
        pseudo_autocorrelation(gain, _SHORT_LAG),
        mean_power(gain) - 1,
        ks_distance(gain, envelope, rms=1),
    )
    errors = {name: float(np.abs(d).max()) for name, d in zip(BOUNDS, deviations, strict=True)}
    return Run(model, fading, tau * MAX_DOPPLER, rzz, expected_rzz, errors)
