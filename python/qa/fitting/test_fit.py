"""twdp.fit on samples made from two phasors and Gaussian noise."""

import json
import warnings

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp.fitting import histogram, likelihood
from scipy import optimize, signal, stats

from twdp.fitting.samples import remove_moving_mean

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def draw(k_factor, gamma, size, seed=0, memory=0.0):
    """With `memory`, the scatter is a first-order autoregression with that coefficient."""
    rng = np.random.default_rng(seed)
    rays = np.array([1, gamma]) @ np.exp(2j * np.pi * rng.random((2, size)))
    noise = np.array([1, 1j]) @ rng.standard_normal((2, size + 1000)) / np.sqrt(2)
    scatter = signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[1000:]
    if memory:
        rays = 1 + gamma * np.exp(2j * np.pi * rng.random() + 1j * (1 - memory) * np.arange(size))
    return (rays * np.sqrt(k_factor / (1 + gamma**2)) + scatter) / np.sqrt(1 + k_factor)


def quiet_fit(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return twdp.fit(*arguments, **options)


def holds(interval, value):
    return interval[0] <= value <= interval[1]


def log_likelihood(envelope, k_factor, gamma, omega):
    """Sum over the samples themselves, with SciPy's Rice density."""
    sigma = np.sqrt(omega / (2 * (1 + k_factor)))
    second_ray = gamma * np.exp(1j * np.pi * (np.arange(24) + 0.5) / 24)
    specular = np.sqrt(2 * k_factor / (1 + gamma**2)) * np.abs(1 + second_ray)
    density = stats.rice.pdf(envelope[:, None], specular, scale=sigma).mean(axis=1)
    return np.log(density + 1e-300).sum()


@pytest.fixture(scope="module")
def envelope():
    return np.abs(draw(30, 0.8, 20000))


@pytest.fixture(scope="module")
def result(envelope):
    return twdp.fit(envelope)


@pytest.mark.parametrize(
    ("k_factor", "gamma", "gamma_error"), [(10, 0.5, 0.1), (10, 1, 0.2), (30, 0.8, 0.1)]
)
def test_finds_k_and_gamma(k_factor, gamma, gamma_error):
    found = twdp.fit(3 * draw(k_factor, gamma, 20000))
    assert found.model == "twdp"
    assert found.k_factor == pytest.approx(k_factor, rel=0.15)
    assert found.gamma == pytest.approx(gamma, abs=gamma_error)
    assert found.omega == pytest.approx(9, rel=4 / np.sqrt(20000))
    assert found.effective_samples == found.num_samples == 20000


@pytest.mark.parametrize(("k_factor", "model"), [(0, "rayleigh"), (5, "rice"), (1e6, "rice")])
def test_prefers_the_simpler_model(k_factor, model):
    found = twdp.fit(draw(k_factor, 0, 20000))
    assert found.model == model
    assert found.bic[model] == 0
    assert found.rice_k_factor == pytest.approx(k_factor, rel=0.05, abs=0.3)


def test_gamma_is_left_open_at_low_k():
    low, high = twdp.fit(draw(0.5, 0.5, 5000)).gamma_interval
    assert high - low > 0.6


def test_bare_rays_leave_k_unbounded():
    with pytest.warns(UserWarning, match="K is at least"):
        found = twdp.fit(draw(1e12, 0.5, 500))
    assert found.gamma == pytest.approx(0.5, abs=0.01)
    assert found.k_factor_interval[1] == np.inf
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["k_factor_interval"][1] is None


@pytest.mark.parametrize(("k_factor", "gamma"), [(0.5, 0.5), (3, 1), (8, 0.2), (20, 0.7)])
def test_maximum_is_global(k_factor, gamma):
    samples = np.abs(draw(k_factor, gamma, 100))
    found = twdp.fit(samples)
    climbs = [
        optimize.minimize(
            lambda point: -log_likelihood(samples, np.exp(point[0]), *point[1:]),
            [np.log(k_start), gamma_start, 1],
            bounds=[(-5, 5), (0, 1), (0.3, 3)],
        )
        for k_start in (1, 30)
        for gamma_start in (0.2, 0.9)
    ]
    reached = log_likelihood(samples, found.k_factor, found.gamma, found.omega)
    assert reached > max(-climb.fun for climb in climbs) - 0.05


def test_intervals_end_where_the_profile_has_fallen_by_chi_squared():
    samples = np.abs(draw(10, 0.5, 1000))
    found = twdp.fit(samples)
    best = np.array([found.k_factor, found.gamma, found.omega])
    for axis, interval in enumerate([found.k_factor_interval, found.gamma_interval]):
        for end in interval:
            profile = optimize.minimize(
                lambda rest, axis=axis, end=end: (
                    -log_likelihood(samples, *np.insert(rest, axis, end))
                ),
                np.delete(best, axis),
                bounds=[(0.01, None)] * 2,
            )
            fall = log_likelihood(samples, *best) + profile.fun
            # Counting in classes moves an end by a few percent of the interval's width.
            assert np.sqrt(2 * fall) == pytest.approx(stats.norm.ppf(0.975), rel=0.08)


@pytest.mark.parametrize("memory", [0.0, 0.97])
def test_intervals_cover_the_truth(memory):
    trials = 24
    fewest = stats.binom.ppf(1e-3, trials, 0.95)
    traces = [draw(10, 0.5, 20000, seed, memory) for seed in range(trials)]
    fits = [quiet_fit(trace) for trace in traces]
    assert sum(holds(found.k_factor_interval, 10) for found in fits) >= fewest
    assert sum(holds(found.gamma_interval, 0.5) for found in fits) >= fewest
    assert sum(holds(found.omega_interval, 1) for found in fits) >= fewest
    assert sum(holds(found.k_factor_interval, 20) for found in fits) < trials / 2
    if memory:
        naive = [quiet_fit(trace, independent=True) for trace in traces]
        assert sum(holds(found.k_factor_interval, 10) for found in naive) < fewest


@pytest.mark.parametrize(
    "repeat",
    [lambda x: np.repeat(x, 8), lambda x: np.tile(x, (8, 1)), lambda x: np.tile(x, (2, 4, 1)).T],
)
def test_repeating_samples_adds_no_information(envelope, repeat):
    with pytest.warns(UserWarning, match="correlated: 40000 count as about"):
        found = twdp.fit(repeat(envelope[:5000]))
    assert found.effective_samples == pytest.approx(5000, rel=0.25)


def test_correlation_does_not_pass_for_a_second_ray():
    trace = np.repeat(draw(0, 0, 300, seed=1), 100)
    assert quiet_fit(trace).model == "rayleigh"
    assert quiet_fit(trace, independent=True).model != "rayleigh"


def test_sorted_samples_count_as_independent(envelope, result):
    with pytest.warns(UserWarning, match="sorted"):
        assert twdp.fit(np.sort(envelope)).k_factor_interval == pytest.approx(
            result.k_factor_interval, rel=1e-3
        )


@pytest.mark.parametrize(
    ("convert", "unit", "scale"),
    [
        (lambda r: 1e-9 * r, "amplitude", 1e-18),
        (lambda r: 1e6 * r.astype(np.float32), "amplitude", 1e12),
        (lambda r: r * np.exp(1j * np.arange(r.size)), "amplitude", 1),
        (lambda r: r.reshape(4, 5, -1), "amplitude", 1),
        (lambda r: list(r**2), "power", 1),
        (lambda r: 20 * np.log10(r) - 70, "dB", 1e-7),
    ],
)
def test_scale_shape_and_unit_do_not_matter(envelope, result, convert, unit, scale):
    found = twdp.fit(convert(envelope), unit=unit)
    assert found.k_factor == pytest.approx(result.k_factor, rel=1e-3)
    assert found.gamma_interval == pytest.approx(result.gamma_interval, rel=1e-3)
    assert found.omega / scale == pytest.approx(result.omega, rel=1e-3)


@pytest.mark.parametrize(
    ("rounded", "unit"),
    [
        (lambda r: np.round(20 * np.log10(r) - 60).astype(np.int8), "db"),
        (lambda r: 10 ** (np.round(20 * np.log10(r)) / 20), "amplitude"),
        (lambda r: np.round(6 * r).astype(np.uint8), "amplitude"),
        (lambda r: np.round(10 * r**2), "power"),
    ],
)
def test_rounding_does_not_pass_for_scatter(envelope, result, rounded, unit):
    found = twdp.fit(rounded(envelope), unit=unit)
    assert found.num_samples == envelope.size
    assert holds(found.k_factor_interval, result.k_factor)


def test_zeros_and_masked_samples_are_left_out(envelope):
    gaps = np.arange(envelope.size) % 50 == 0
    expected = twdp.fit(envelope[~gaps])
    with pytest.warns(UserWarning, match="400 of 20000 samples that are exactly zero"):
        assert twdp.fit(np.where(gaps, 0, envelope)) == expected
    assert twdp.fit(np.ma.masked_invalid(np.where(gaps, np.nan, envelope))) == expected


@pytest.mark.parametrize("rounded", [np.asarray, np.round])
def test_moving_mean_removes_path_loss(envelope, result, rounded):
    levels = rounded(20 * np.log10(envelope) - np.linspace(0, 30, envelope.size))
    with pytest.warns(UserWarning) as caught:
        assert twdp.fit(levels, unit="db").model == "rayleigh"
    assert any("path loss" in str(warning.message) for warning in caught)
    found = twdp.fit(levels, unit="db", moving_mean=np.int64(1001))
    assert holds(found.k_factor_interval, result.k_factor)


def test_moving_mean_follows_the_axis(envelope, result):
    traces = envelope.reshape(-1, 4) * [1, 10, 100, 1000]
    assert holds(twdp.fit(traces, moving_mean=1001).k_factor_interval, result.k_factor)
    assert quiet_fit(traces, moving_mean=3, axis=1).k_factor < 1


def test_short_moving_mean_warns(envelope):
    with pytest.warns(UserWarning, match="moving mean of 71 samples"):
        twdp.fit(envelope, moving_mean=71)


@pytest.mark.parametrize("window", [3, 10, 99, 100])
def test_moving_mean_is_exact_over_any_range(envelope, window):
    trace = envelope[:100] * np.logspace(0, -100, 100)
    starts = np.arange(100) - window // 2
    rms = [np.sqrt(np.mean(trace[max(start, 0) : start + window] ** 2)) for start in starts]
    np.testing.assert_allclose(remove_moving_mean(trace, window), trace / rms)


def test_goodness_of_fit(envelope, result):
    model = twdp.theory.envelope(result.k_factor, result.gamma)
    exact = stats.kstest(envelope / np.sqrt(result.omega), model.cdf).statistic
    # The distance is taken at class edges only; between them n·(a class's share) samples stray.
    assert exact - 2 * np.sqrt(0.03 / envelope.size) < result.ks_distance < exact + 1e-5
    with pytest.warns(UserWarning, match="fits poorly"):
        assert twdp.fit(np.random.default_rng(0).lognormal(0, 0.3, 5000)).p_value < 1e-6


@pytest.mark.parametrize(("k_factor", "gamma"), [(0.2, 0.3), (10, 0.5), (30, 0.9), (1000, 0.8)])
def test_likelihood_is_theorys_and_has_the_right_gradient(k_factor, gamma):
    edges = np.linspace(0, 1.4, 29)
    classes = likelihood.ClassProbabilities(edges[:-1], edges[1:], histogram.Precision(0.002, 0))
    point = np.array([likelihood.k_coordinate(k_factor), likelihood.gamma_coordinate(gamma), 0])
    logarithms, gradient = classes(point)
    expected = np.diff(twdp.theory.envelope(k_factor, gamma).cdf(edges))
    np.testing.assert_allclose(np.exp(logarithms), expected, rtol=1e-3)
    slopes = [(classes(point + h)[0] - classes(point - h)[0]) / 2e-7 for h in 1e-7 * np.eye(3)]
    np.testing.assert_allclose(gradient, slopes, rtol=1e-4, atol=1e-6)


def test_block_line_is_python_with_the_chosen_models_parameters(result):
    class Recorder:
        twdp_fader_cc = staticmethod(lambda *rates, **options: (rates, options))

    names = {"twdp": Recorder, "samp_rate": 1e6, "max_doppler": 50}
    expected = pytest.approx({"k_factor": result.k_factor, "gamma": result.gamma}, rel=1e-3)
    assert eval(result.block, names) == ((1e6, 50), expected)
    rice = twdp.fit(draw(5, 0, 5000))
    expected = pytest.approx({"k_factor": rice.rice_k_factor, "gamma": 0}, rel=1e-3)
    assert eval(rice.block, names)[1] == expected


def test_plot_draws_theorys_density(result):
    curve = result.plot().axes[0].lines[-1]
    rms = np.sqrt(result.omega)
    expected = twdp.theory.envelope(result.k_factor, result.gamma).pdf(curve.get_xdata() / rms)
    np.testing.assert_allclose(curve.get_ydata(), expected / rms, atol=0.02)


RAMP = np.linspace(1, 2, 50)


@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        ([], {}, "too few samples: 0"),
        (RAMP[:29], {}, "too few samples: 29"),
        (np.ones(99), {}, "constant"),
        (np.zeros(99), {}, "constant"),
        (np.exp(1j * RAMP).astype(np.complex64), {}, "constant"),
        ([1, 2] * 50, {}, "2 different values"),
        (np.append(RAMP, np.nan), {}, "1 of 51 samples are NaN"),
        (np.append(RAMP, np.inf), {"unit": "db"}, "infinite"),
        (-RAMP, {}, "negative.*unit='db'"),
        (1e4 * RAMP, {"unit": "db"}, "20000 in unit 'db'"),
        (1j * RAMP, {"unit": "power"}, "complex"),
        (["1"] * 50, {}, "real or complex numbers"),
        (RAMP, {"unit": "volts"}, "unit must be.*'volts'"),
        (RAMP, {"moving_mean": 51}, "moving_mean must be.*3 to 50"),
        (RAMP, {"moving_mean": 7.5}, "moving_mean must be"),
        (RAMP, {"axis": 1}, "axis must be"),
    ],
)
def test_bad_input_names_the_cause(samples, options, cause):
    with pytest.raises(ValueError, match=cause):
        twdp.fit(samples, **options)
