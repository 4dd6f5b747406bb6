"""Over many seeds, diffuse="xiao" has the correlations that the paper derives for it."""

import functools

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import measure, theory
from gnuradio.twdp.validation._verdicts import ensemble_mean
from streaming import stream

SAMP_RATE, MAX_DOPPLER = 10e3, 1e3
TRIALS, SAMPLES, MAX_LAG = 10000, 200, 100
TAU = np.arange(MAX_LAG + 1) / SAMP_RATE
CHANNELS = [(0, 0), (1, 0.5), (10, 0), (10, 1), (3, 1, np.pi / 2, -np.pi / 2)]
# Multiplying by j turns (x, y) into (−y, x).
STATISTICS = {
    "Rxx": (measure.quadrature_autocorrelation, theory.quadrature_autocorrelation),
    "Ryy": (
        lambda z, lag: measure.quadrature_autocorrelation(1j * z, lag),
        theory.quadrature_autocorrelation,
    ),
    "Rxy": (measure.quadrature_cross_correlation, theory.quadrature_cross_correlation),
    "-Ryx": (
        lambda z, lag: measure.quadrature_cross_correlation(1j * z, lag),
        theory.quadrature_cross_correlation,
    ),
    "Rzz": (measure.autocorrelation, theory.autocorrelation),
    "power": (
        measure.power_autocorrelation,
        functools.partial(theory.power_autocorrelation, num_sinusoids=8),
    ),
}


def ensemble(channel, diffuse="xiao", **options):
    return twdp.gains(
        SAMPLES, SAMP_RATE, MAX_DOPPLER, *channel, diffuse=diffuse, trials=TRIALS, **options
    )


def matches(trials, channel, estimator, formula):
    measured, tolerance = ensemble_mean(lambda z: estimator(z, MAX_LAG), trials)
    return bool(np.all(abs(measured - formula(TAU, MAX_DOPPLER, *channel)) <= tolerance))


def mismatches(trials, channel):
    return {name for name, pair in STATISTICS.items() if not matches(trials, channel, *pair)}


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_the_ensemble_has_the_papers_correlations(channel):
    trials = ensemble(channel)
    assert mismatches(trials, channel) == set()
    for seed in (0, 1, TRIALS - 1):
        fader = twdp.twdp_fader_cc(SAMP_RATE, MAX_DOPPLER, *channel, diffuse="xiao", seed=seed)
        assert np.array_equal(stream(fader, SAMPLES), trials[seed])


def test_the_ensemble_tells_the_finite_n_formula_from_the_infinite_one():
    trials = ensemble((0, 0))
    assert not matches(trials, (0, 0), measure.power_autocorrelation, theory.power_autocorrelation)


def test_another_number_of_sinusoids_shows_only_in_the_squared_envelope():
    assert mismatches(ensemble((0, 0), num_sinusoids=16), (0, 0)) == {"power"}


def test_a_mirrored_spectrum_is_caught():
    assert mismatches(ensemble((1, 0.5)).conj(), (1, 0.5)) == {"Rxy", "-Ryx", "Rzz"}


def test_an_angle_wrong_by_a_hundredth_of_a_radian_is_caught():
    assert mismatches(ensemble((1, 0.5)), (1, 0.5, np.pi / 4 - 0.01)) >= set(STATISTICS) - {"power"}
