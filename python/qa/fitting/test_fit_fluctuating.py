"""twdp.fit with fluctuating=True, and the results that an earlier version pickled."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from measurements import fit_with_warnings, independent, trace
from scipy import optimize, stats

import twdp

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

INF = np.inf


def holds(interval, value, widened=2):
    """Twice a 95 % interval's width is about four standard errors to each side."""
    margin = (widened - 1) / 2 * (interval[1] - interval[0])
    return interval[0] - margin <= value <= interval[1] + margin


@pytest.fixture(scope="module")
def levels():
    return abs(independent(15, 0.8, 5, 20000))


@pytest.fixture(scope="module")
def result(levels):
    return twdp.fit(levels, fluctuating=True)


def test_finds_m_where_there_is_one(result):
    assert result.model == "ftr"
    assert holds(result.k_factor_interval, 15)
    assert holds(result.gamma_interval, 0.8)
    assert holds(result.m_interval, 5) and not holds(result.m_interval, 8)
    assert result.p_value > 1e-3


def test_the_interval_of_m_ends_where_the_profile_has_fallen_by_chi_squared(levels, result):
    """The likelihood here is that of theory's distribution function, on classes of its own."""
    edges = np.append(np.quantile(levels, np.linspace(0, 1, 400)[1:-1]), INF)
    counts = np.histogram(levels, np.append(0, edges))[0]

    def cost(rest, m):
        cdf = twdp.theory.envelope(np.exp(rest[0]), rest[1], m=m).cdf(edges / rest[2])
        return -counts @ np.log(np.diff(cdf, prepend=0))

    def profile(m):
        start = np.array([np.log(result.k_factor), result.gamma, np.sqrt(result.omega)])
        scale = np.array([0.1, 0.01, 0.003])
        found = optimize.minimize(
            lambda step: cost(start + scale * step, m),
            np.zeros(3),
            options={"gtol": 0.2, "eps": 1e-3},
        )
        return found.fun

    lower, upper = (profile(m) for m in result.m_interval)
    best = cost([np.log(result.k_factor), result.gamma, np.sqrt(result.omega)], result.m)
    # Other classes move the maximum a little, which the sum of the two sides does not feel.
    width = np.sqrt(2 * (lower - best)) + np.sqrt(2 * (upper - best))
    assert width == pytest.approx(2 * stats.norm.ppf(0.975), rel=0.08)


def test_picks_twdp_where_there_is_none():
    gains = independent(10, 0.5, INF, 20000)
    steady, found = twdp.fit(gains), twdp.fit(gains, fluctuating=True)
    assert (found.model, found.m, found.m_interval[1]) == ("twdp", INF, INF)
    assert found.m_interval[0] > 20
    assert (found.k_factor, found.gamma, found.block) == (
        steady.k_factor,
        steady.gamma,
        steady.block,
    )
    assert found.bic == steady.bic | {"ftr": found.bic["ftr"]}
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["m"] is None
    assert (steady.m, steady.m_interval) == (INF, None)
    assert "m" not in steady.to_dict()


def test_nakagami_in_whole_decibels_is_named():
    levels = np.round(10 * np.log10(np.random.default_rng(0).gamma(3, size=20000)))
    found = twdp.fit(levels, unit="db", fluctuating=True)
    assert found.model == "ftr"
    assert holds(found.m_interval, 3)
    assert found.k_factor_interval[0] > 10
    assert "Nakagami-m" in str(found)


@pytest.mark.parametrize("channel", [(10, 0, 1), (4, 0.7, 1)], ids=["Rayleigh", "Hoyt"])
def test_says_when_k_and_m_cannot_be_told_apart(channel):
    with pytest.warns(twdp.ChannelWarning, match="K and m cannot be told apart"):
        found = twdp.fit(independent(*channel, 5000), fluctuating=True)
    assert "K and m cannot be told apart" in str(found)
    assert found.k_factor_interval[1] == INF


def test_slow_fluctuation_widens_the_intervals_and_is_still_found():
    found, warned = fit_with_warnings(abs(trace(10, 0.5, m=2, step=0.2)), fluctuating=True)
    assert "correlated" in warned
    assert found.model == "ftr"
    assert holds(found.m_interval, 2)
    # There are about 1000 independent values of the rays' power in the 50000 samples.
    assert 1000 < found.effective_samples < 20000


def test_a_poor_fit_of_steady_rays_points_to_fluctuating_ones(levels):
    with pytest.warns(twdp.ChannelWarning, match="fits poorly.*try fluctuating"):
        twdp.fit(levels)


def test_the_report_the_plot_and_the_channel_have_m(result):
    text = str(result)
    assert f"delta {2 * result.gamma / (1 + result.gamma**2):.4g}" in text
    assert f"({10 * np.log10(result.k_factor):.1f} dB)" in text
    assert f"--m {result.m:.4g}" in text
    assert f"m={result.m:.4g}" in result.block
    curve = result.plot().axes[0].lines[-1]
    law = twdp.theory.envelope(result.k_factor, result.gamma, m=result.m)
    np.testing.assert_allclose(curve.get_ydata(), law.pdf(curve.get_xdata()), atol=0.02)
    (path,) = result.channel(1e4, max_doppler=30, shadowing_db=4).paths()
    assert (path.k_factor, path.gamma, path.m) == (result.k_factor, result.gamma, result.m)
    assert path.shadowing_db == 4
    with pytest.raises(twdp.ParameterError, match="max_doppler must be given"):
        result.channel(1e4)


def test_what_version_1_1_pickled_still_serves():
    pytest.importorskip("gnuradio.twdp")
    found, law = pickle.loads(Path(__file__).with_name("results-1.1.pickle").read_bytes())
    assert str(found).endswith("(samp_rate, max_doppler, k_factor=11.24, gamma=0.491)")
    assert "95 %: 6.46 to 17.99" in str(found)
    assert (found.m, found.max_doppler, found.ray_shifts, found.spectrum) == (INF, None, (), None)
    assert found.to_dict()["num_samples"] == 300
    assert len(found.plot().axes) == 2
    assert found.channel(1e3, max_doppler=5).paths()[0].k_factor == found.k_factor
    assert law.cdf(0.5) == twdp.theory.envelope(3, 0.4).cdf(0.5)
