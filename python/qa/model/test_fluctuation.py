"""Fluctuating rays and shadowing, against their definitions."""

import copy
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import twdp
from twdp import Channel, ParameterError, Path, Rays, Spectrum, Track

pytestmark = pytest.mark.filterwarnings(
    "error::twdp.ChannelWarning", "ignore:.*no effect on a channel without scatter"
)

STILL = {"k_factor": math.inf, "aoa1": math.pi / 2, "phase1": 0}


def factor(count, rate=1.0, seed=0, **fields):
    """The gain of a ray that stands still, which is the product of the two factors."""
    channel = Channel(rate, 0, Path(0, **STILL, **fields), seed=seed)
    return channel(np.ones(count, np.complex64)).real.astype(float)


def autocorrelation(values, lags):
    return np.array([np.mean(values[lag:] * values[: len(values) - lag]) for lag in lags])


@pytest.mark.parametrize("m", [0.5, 0.739, 1, 4.5, 50, 3e4, 1e7])
def test_every_m_is_the_quantile_of_one_gaussian_process(m, simd_target):
    u = stats.norm.ppf(stats.gamma.cdf(factor(20_000, m=2, fluctuation_time=2) ** 2, 2, scale=0.5))
    expected = np.sqrt(stats.gamma.ppf(stats.norm.cdf(u), m, scale=1 / m))
    assert np.abs(factor(20_000, m=m, fluctuation_time=2) / expected - 1).max() < 3e-5


def test_u_is_gaussian_with_its_autocorrelation():
    times = 100_000
    u = stats.norm.ppf(-np.expm1(-(factor(4 * times, m=1, fluctuation_time=4) ** 2)))
    lags = np.arange(16)
    found = autocorrelation(u, lags)
    tolerance = 4 * math.sqrt(2 * math.sqrt(math.pi / 2) / times)  # Bartlett's formula
    assert np.abs(found - np.exp(-((lags / 4) ** 2))).max() < tolerance
    assert np.abs(found - np.exp(-((lags / 4) ** 2) / 2)).max() > tolerance
    assert stats.kstest(u, "norm").statistic < 0.007


def test_v_is_gaussian_with_its_autocorrelation():
    v = 20 * np.log10(factor(2_000_000, shadowing_db=6, shadowing_time=20)) / 6
    lags = np.array([0, 1, 2, 3, 5, 10, 20, 40, 80, 200])
    assert np.abs(autocorrelation(v, lags) - np.exp(-lags / 20)).max() < 0.04
    assert stats.kstest(v[::10], "norm").statistic < 0.007


@pytest.mark.parametrize("m", [0.5, 5])
def test_one_run_has_the_envelope_of_ftr(m):
    found = np.abs(twdp.gains(10**6, 1, 0.11, 10, 0.7, m=m, fluctuation_time=10))

    def draws(shape):
        random, count = np.random.default_rng(2), 10**6
        rays = np.abs(1 + 0.7 * np.exp(2j * np.pi * random.random(count))) / math.sqrt(1.49)
        scatter = random.normal(size=(count, 2)) @ [1, 1j] / math.sqrt(22)
        return np.abs(np.sqrt(random.gamma(shape, 1 / shape, count) * 10 / 11) * rays + scatter)

    assert stats.ks_2samp(found[::3], draws(m)).statistic < 0.007
    assert stats.ks_2samp(found[::3], draws(2 * m)).statistic > 0.007


@pytest.mark.parametrize("samples", [12, 21, 50, 333, 4000])
@pytest.mark.parametrize(
    ("fields", "time", "shortest"),
    [({"m": 0.5}, "fluctuation_time", 2), ({"shadowing_db": 8}, "shadowing_time", 8)],
)
def test_gains_between_nodes_are_those_of_the_formula(fields, time, shortest, samples):
    """A second path that is very fast makes every sample a node."""
    path = Path(0, **STILL, **fields, **{time: samples * shortest / 2})
    fast = Path(0, 0, math.inf, m=1, fluctuation_time=2)
    indices = np.arange(0, 20_000) * (samples // 100 + 1)
    found, exact = (
        Channel(1, 0, paths, normalize=False).path_gains(indices)[:, 0, 0, 0]
        for paths in ([path], [path, fast])
    )
    assert np.abs(found - exact).max() < 1e-4 * np.sqrt(np.mean(np.abs(exact) ** 2))


def test_a_tone_shows_no_lines():
    values = factor(2**19, m=0.5, fluctuation_time=300, shadowing_db=4, shadowing_time=2000)
    spectrum = np.abs(np.fft.rfft(values * np.kaiser(len(values), 16))) ** 2
    assert spectrum[len(values) // 40 :].max() < 1e-12 * spectrum.sum()


@pytest.mark.parametrize(
    "own",
    [
        {"gamma": 0.6},
        {"gamma": 0.6, "spectrum": Spectrum.flat()},
        {"rays": Rays(np.arange(12).reshape(3, 2, 2) / 9, [0.1, -0.7, 1])},
        {"track": Track([0, 9], k_factor=[3, 3], gamma=[0, 1], doppler=[0, 20])},
    ],
)
def test_the_factors_leave_the_rays_and_scatter_of_a_seed(own):
    indices = np.arange(0, 20_000, 37)
    slow = {"m": 0.8, "fluctuation_time": 0.2, "shadowing_db": 5, "shadowing_time": 3}

    def gains(**fields):
        path = Path(0, **{"k_factor": 3, **own, **fields})
        options = {"num_tx": 2, "num_rx": 2, "tx_correlation": "high", "seed": 4}
        return Channel(1e4, 30, path, **options).path_gains(indices)[..., 0]

    bare = {"k_factor": math.inf}
    if "track" in own:
        bare["track"] = Track([0, 9], gamma=[0, 1], doppler=[0, 20])
    rays = math.sqrt(0.75) * gains(**bare)
    root = factor(20_000, 1e4, 4, m=0.8, fluctuation_time=0.2)[indices, None, None]
    shadow = factor(20_000, 1e4, 4, shadowing_db=5, shadowing_time=3)[indices, None, None]
    assert np.abs(gains(**slow) / shadow - (gains() + (root - 1) * rays)).max() < 1e-4


def test_paths_share_shadowing_by_its_time_and_never_fluctuation():
    def levels(*each):
        paths = [Path(0, **STILL, **fields) for fields in each]
        gains = Channel(1, 0, paths, normalize=False).path_gains(np.arange(50_000))
        return np.corrcoef(np.log(np.abs(gains[:, 0, 0].T)))[0]

    shadowed = ({"shadowing_db": db, "shadowing_time": t} for db, t in [(3, 9), (3, 10), (7, 9)])
    _, other, same = levels(*shadowed)
    assert same > 0.99999
    assert abs(other) < 4 * math.sqrt(10 / 50_000)
    assert abs(levels(*[{"m": 2, "fluctuation_time": 9}] * 2)[1]) < 4 * math.sqrt(12 / 50_000)


def test_an_endless_time_holds_one_value_for_each_realization():
    def held(**fields):
        channel = Channel(1e3, 10, Path(0, **STILL, **fields))
        gains = np.abs(channel.path_gains([0, 10**6], realizations=range(3000)).reshape(-1, 2))
        assert np.allclose(gains[:, 0], gains[:, 1], rtol=1e-5)
        return gains[:, 0]

    zeta = held(m=1.5, fluctuation_time=math.inf) ** 2
    assert stats.kstest(zeta, stats.gamma(1.5, scale=1 / 1.5).cdf).pvalue > 1e-3
    level = 20 * np.log10(held(shadowing_db=8, shadowing_time=math.inf))
    assert stats.kstest(level, stats.norm(scale=8).cdf).pvalue > 1e-3


def test_default_times_are_cycles_and_follow_the_doppler():
    channel = Channel(1e3, 50, Path(0, **STILL, m=1, shadowing_db=3))
    first = channel(np.ones(1000))
    channel.set_max_doppler(100)
    found = np.concatenate([first, channel(np.ones(1000))])
    timed = factor(3000, 1e3, m=1, shadowing_db=3, fluctuation_time=0.2, shadowing_time=2)
    assert np.abs(found - np.concatenate([timed[:1000], timed[1000::2]])).max() < 1e-4


def test_live_changes_from_the_defaults_and_a_copy_after_them():
    plain = Path(0, 0, 5, 0.5)
    changed = replace(plain, m=0.7, shadowing_db=4)
    channel, ones = Channel(1e3, 50, plain), np.ones(700)
    channel(ones)
    channel.set_paths(changed)
    assert np.abs(channel(ones) - Channel(1e3, 50, changed, start_sample=700)(ones)).max() < 1e-5

    channel.redraw()
    channel(ones)
    before = channel.path_gains([2100])
    channel.set_paths(replace(changed, fluctuation_time=0.01, shadowing_time=math.inf))
    assert np.abs(channel.path_gains([2100]) - before).max() < 1e-4
    assert np.array_equal(copy.copy(channel)(ones), channel(ones))


@pytest.mark.parametrize(
    "fields",
    [
        {"m": 0.49},
        {"m": math.nan},
        {"shadowing_db": -1},
        {"fluctuation_time": 1e-3},
        {"fluctuation_time": 0},
        {"shadowing_time": 5e-3},
    ],
)
def test_refusals_name_the_parameter(fields):
    with pytest.raises(ParameterError) as caught:
        Channel(1e3, 1, Path(0, 0, 1, **fields))
    assert caught.value.parameter in fields
