"""One run of the default model is right: time averages of the streamed gain match theory.

To survey more seeds and see the figures: TWDP_QA_SEEDS=200 pytest -s test_one_run.py
"""

import os

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import measure
from streaming import stream

from twdp.validation.channels import MAX_DOPPLER, RAYLEIGH, Fading
from twdp.validation.one_run import BOUNDS, CYCLES, SAMP_RATE, SAMPLES, assess

SEEDS = range(int(os.environ.get("TWDP_QA_SEEDS", "20")))


def one_run(channel, **options):
    return stream(twdp.twdp_fader_cc(SAMP_RATE, MAX_DOPPLER, *channel, **options), SAMPLES)


def errors(gain, channel):
    return assess(gain, "", channel).errors


def test_the_bounds_are_the_documented_ones():
    assert (CYCLES, list(BOUNDS.values())) == (40000, [0.005, 0.03, 0.02, 0.005, 0.005])


@pytest.mark.parametrize("channel", [RAYLEIGH, Fading(1, 1), Fading(10, 0), Fading(10, 1)], ids=str)
def test_time_averages_match_theory(channel):
    table = np.array([list(errors(one_run(channel, seed=s), channel).values()) for s in SEEDS])
    misses = np.flatnonzero((table >= list(BOUNDS.values())).any(axis=1))
    print(f"\n{channel}: seeds {misses.tolist()} of {len(SEEDS)} miss a bound")
    for name, column in zip(BOUNDS, table.T, strict=True):
        print(f"  {name}: median, 95th percentile, worst", np.percentile(column, [50, 95, 100]))
    assert len(misses) <= (0 if channel == RAYLEIGH else len(SEEDS) // 20)


@pytest.mark.parametrize(
    ("statistic", "channel", "wrong_gain"),
    [
        ("autocorrelation", RAYLEIGH, lambda c: one_run(c, diffuse="xiao", num_sinusoids=128)),
        ("autocorrelation", RAYLEIGH, lambda c: one_run(c, num_sinusoids=127)),
        ("autocorrelation", Fading(10, 1), lambda c: one_run(c).conj()),
        ("squared-envelope autocorrelation", RAYLEIGH, lambda c: one_run(c, diffuse="xiao")),
        ("pseudo-autocorrelation", RAYLEIGH, lambda c: (z := one_run(c)) + 0.02 * z.conj()),
        ("mean power", RAYLEIGH, lambda c: 1.005 * one_run(c)),
        ("envelope KS distance", RAYLEIGH, lambda c: one_run(c, num_sinusoids=9)),
        ("envelope KS distance", Fading(10, 0.5), lambda c: one_run(c._replace(gamma=0.55))),
    ],
)
def test_a_wrong_model_misses_the_bound(statistic, channel, wrong_gain):
    assert errors(wrong_gain(channel), channel)[statistic] > BOUNDS[statistic]


def test_rayleigh_blocks_with_different_seeds_are_typically_uncorrelated():
    def correlations(runs):
        return [abs(measure.correlation_coefficient(next(runs), next(runs))) for _ in SEEDS[::2]]

    pairs = correlations(one_run(RAYLEIGH, seed=seed) for seed in range(len(SEEDS) + 1))
    print("\nseed pairs: median, 95th percentile, worst", np.percentile(pairs, [50, 95, 100]))
    assert np.median(pairs) < 0.02
    # Runs that share their frequencies stay correlated by about 1/√N.
    starts = np.random.default_rng(0).integers(10**15, size=len(SEEDS) + 1)
    shared = correlations(one_run(RAYLEIGH, start_sample=start) for start in starts)
    assert np.median(shared) > 0.02
