"""twdp.fit with a rate: copies of gains that the engine did not make."""

import json
import pickle
import shlex

import numpy as np
import pytest
from measurements import fit_with_warnings, independent, noisy, trace

import twdp
from twdp import cli, measure, theory

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

# With the traces' default step of 0.1 cycles, the largest shift is 100 Hz.
RATE = 1000.0
LAGS = 300


def run_of(result, size, rate=RATE):
    return result.channel(rate, seed=1)(np.ones(size, np.complex64))


def correlation(gains):
    return measure.autocorrelation(gains, LAGS) / measure.mean_power(gains)


def correlation_in_theory(result):
    (path,) = result.channel(RATE).paths()
    rays = path.k_factor, path.gamma, path.aoa1, path.aoa2
    lags = np.arange(LAGS + 1) / RATE
    return theory.autocorrelation(lags, result.max_doppler, *rays, spectrum=path.spectrum)


@pytest.fixture(scope="module")
def gains():
    return trace(10, 0.5, (0.9, -0.2), cycles=2000)


@pytest.fixture(scope="module")
def result(gains):
    return twdp.fit(noisy(gains), rate=RATE)


@pytest.mark.parametrize(
    ("k_factor", "gamma", "shifts", "spectrum"),
    [
        (0, 0, (0, 0), "jakes"),
        (1, 0.7, (1, -0.2), "jakes"),  # the envelope alone hardly shows these rays
        (5, 0, (0, 0), "offset"),
        (3, 0.9, (0.3, 0.4), "flat"),
    ],
)
def test_the_copy_of_noisy_gains_has_their_autocorrelation(k_factor, gamma, shifts, spectrum):
    original = trace(k_factor, gamma, shifts, spectrum)
    found = twdp.fit(noisy(3e-4 * original, 30 - 20 * np.log10(3e-4)), rate=RATE)
    num_rays = (k_factor > 0) + (gamma > 0)
    assert found.ray_shifts == pytest.approx([100 * x for x in shifts[:num_rays]], abs=0.01)
    copy = run_of(found, 4 * original.size)
    assert abs(correlation(copy) - correlation(original)).max() < 0.04
    assert measure.mean_power(copy) == pytest.approx(1, abs=0.04)
    # Without its floor, the spectrum holds nothing far beyond the scatter.
    assert theory.doppler_spectrum(300, found.max_doppler, spectrum=found.spectrum) == 0
    if spectrum == "jakes":
        assert found.max_doppler == pytest.approx(100, rel=0.003)


def test_a_wrong_copy_would_be_seen(gains, result):
    assert abs(correlation_in_theory(result) - correlation(gains)).max() < 0.04
    assert abs(correlation_in_theory(result) - correlation(gains.conj())).max() > 1


def test_a_positive_shift_moves_a_tone_up_at_any_sample_rate(result):
    frequencies, density = measure.doppler_spectrum(run_of(result, 1 << 16, 8e3), 8e3, 8000)
    assert frequencies[density.argmax()] == pytest.approx(90)


def test_the_channel_is_the_chosen_model_where_the_lines_agree():
    found = twdp.fit(trace(10, 0.5, step=0.2), rate=500)
    (path,) = found.channel(1e6).paths()
    assert (path.k_factor, path.gamma) == (found.k_factor, found.gamma)


def test_noise_does_not_pass_for_scatter():
    found = twdp.fit(noisy(trace(100, 0.5, cycles=3000), 20), rate=RATE)
    assert found.k_factor < 60
    assert found.channel(RATE).paths()[0].k_factor == pytest.approx(100, rel=0.1)
    assert "white floor at -20.0 dB" in str(found)


def test_a_sum_of_sinusoids_has_no_rays():
    original = trace(0, 0, spectrum=32, cycles=2000)
    found, _ = fit_with_warnings(original, rate=RATE)
    assert found.ray_shifts == ()
    assert abs(correlation_in_theory(found) - correlation(original)).max() < 0.04


def test_fluctuating_rays_are_told_from_scatter():
    """At Γ = 0 and m = 1 the envelope is Rayleigh's, so only the phases can tell."""
    original = trace(10, 0, m=1, fluctuation_cycles=5, step=0.2)
    found = twdp.fit(noisy(original), rate=500, fluctuating=True)
    (path,) = found.channel(500).paths()
    # 2000 fluctuation times leave each with a standard error of about 4 %.
    assert (path.k_factor, path.m, path.fluctuation_time) == pytest.approx((10, 1, 0.05), rel=0.16)
    assert abs(correlation(run_of(found, 200_000, 500)) - correlation(original)).max() < 0.04


@pytest.mark.parametrize(
    "change",
    [
        lambda z: np.ma.masked_array(z, np.arange(z.size) % 700 < 50),
        lambda z: np.ma.masked_array(z, np.arange(z.size) % 2),
        lambda z: np.ma.masked_array(z, np.random.default_rng(0).random(z.size) < 0.6),
        lambda z: np.where(np.random.default_rng(0).random(z.size) < 0.05, 0, z),
        lambda z: (z.reshape(4, -1) * np.exp(1j * np.arange(4))[:, None]).T,
        lambda z: z * 10 ** (np.sin(np.arange(z.size) / 700) * 4 / 20),
    ],
    ids=[
        "gaps",
        "every second row",
        "most lost",
        "dropouts",
        "four traces in columns",
        "shadowing",
    ],
)
def test_gains_as_they_come(gains, change):
    found, warned = fit_with_warnings(change(gains), rate=RATE)
    assert "coherent" not in warned
    assert found.ray_shifts == pytest.approx((90, -20), abs=0.01)
    assert found.max_doppler == pytest.approx(100, rel=0.03)
    assert abs(correlation_in_theory(found) - correlation(gains))[:100].max() < 0.04


def test_short_bursts_do_not_move_a_line_to_one_of_its_images():
    original = trace(10, 0.5, cycles=2000)
    found = twdp.fit(np.ma.masked_array(original, np.arange(original.size) % 200 > 39), rate=RATE)
    assert found.ray_shifts == pytest.approx((-70.7, 50), abs=0.01)
    assert found.max_doppler == pytest.approx(100, rel=0.02)


def test_a_moving_mean_keeps_the_phases(gains):
    found = twdp.fit(gains * np.logspace(0, -3, gains.size), moving_mean=1001, rate=RATE)
    assert abs(correlation_in_theory(found) - correlation(gains)).max() < 0.04


@pytest.mark.parametrize(
    ("channel", "step", "in_decibels"),
    [
        ((0, 0), 0.05, False),
        ((8, 0, (0, 0)), 0.05, True),
        ((10, 0.7, (0.2, 0.6), "flat"), 0.1, False),
    ],
)
def test_the_copy_of_noisy_levels_has_their_crossing_rate(channel, step, in_decibels):
    original, rate = trace(*channel, step=step), 100 / step
    levels = abs(noisy(original))
    if in_decibels:
        found = twdp.fit(np.round(20 * np.log10(levels)), unit="db", rate=rate)
    else:
        found = twdp.fit(levels, rate=rate)
    assert (found.ray_shifts, found.spectrum) == ((), None)
    assert "from the crossing rate" in str(found)
    copy, thresholds = run_of(found, 2 * original.size, rate), 10 ** (np.array([-6, -3, 0, 2]) / 20)
    expected = measure.level_crossing_rate(original, thresholds, rate)
    assert measure.level_crossing_rate(copy, thresholds, rate) == pytest.approx(expected, rel=0.08)


def test_noise_on_oversampled_levels_is_no_fading():
    original = trace(0, 0, step=0.004, cycles=1000)
    levels = abs(noisy(original, 25))
    assert measure.level_crossing_rate(levels, 1, 25e3) > 2 * 92
    # 1000 cycles leave a standard error of about 2 %.
    assert twdp.fit(levels, rate=25e3).max_doppler == pytest.approx(100, rel=0.08)


@pytest.mark.parametrize(
    ("channel", "phases"),
    [
        ((10, 0.5), lambda rng, size: rng.uniform(0, 2 * np.pi, size)),
        ((10, 0.5), lambda rng, size: np.repeat(rng.uniform(0, 2 * np.pi, size // 100), 100)),
        ((0, 0), lambda rng, size: rng.normal(0, 0.4, size).cumsum()),
    ],
    ids=["a phase each", "a phase each burst", "a wandering phase"],
)
def test_incoherent_phases_give_no_rays(channel, phases):
    original = trace(*channel, cycles=3000)
    turned = original * np.exp(1j * phases(np.random.default_rng(0), original.size))
    with pytest.warns(twdp.ChannelWarning, match="not coherent.*crossing rate"):
        found = twdp.fit(turned, rate=RATE)
    assert (found.ray_shifts, found.spectrum) == ((), None)
    assert found.max_doppler == pytest.approx(100, rel=0.08)
    assert found.to_dict()["dynamics_from"] == "incoherent gains"


def test_scatter_that_looks_white_is_not_dropped_in_silence():
    with pytest.warns(twdp.ChannelWarning, match="white floor, 20 dB.*higher rate"):
        twdp.fit(noisy(np.ones(2000), 20), rate=RATE)


def test_a_short_record_is_warned_of(gains):
    assert "too few to trust the dynamics" in fit_with_warnings(gains[:80], rate=RATE)[1]


def test_samples_too_far_apart_are_warned_of():
    found, warned = fit_with_warnings(independent(3, 0, np.inf, 2000), rate=RATE)
    assert "nearly independent" in warned
    assert np.isfinite(run_of(found, 100)).all()


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        (np.asarray, {"rate": 0}, "rate must be"),
        (np.asarray, {"rate": np.nan}, "rate must be"),
        (np.asarray, {"rate": "1kHz"}, "rate must be"),
        (lambda z: np.sort(abs(z)), {"rate": 1}, "rate needs.*sorted"),
        (lambda z: z.reshape(4, -1), {"rate": 1, "axis": 0}, "rate needs 30 or more samples"),
    ],
)
def test_bad_input_names_the_cause(gains, change, options, cause):
    with pytest.raises(ValueError, match=cause):
        twdp.fit(change(gains), **options)


def test_the_plot_has_the_measured_spectrum_under_the_models(result):
    measured, model = pickle.loads(pickle.dumps(result)).plot().axes[2].lines
    assert measured.get_xdata()[measured.get_ydata().argmax()] == pytest.approx(90, abs=0.3)
    assert np.median(abs(measured.get_ydata() - model.get_ydata())) < 1.5


@pytest.mark.parametrize("spectrum", ["jakes", "offset"])
def test_the_command_saves_the_channel_and_its_fade_line_runs(tmp_path, capsys, spectrum):
    original = trace(10, 0.5, spectrum=spectrum, cycles=500)
    measured, saved, ones = (str(tmp_path / name) for name in ("h.npy", "a link.json", "in.npy"))
    np.save(measured, original)
    np.save(ones, np.ones(2000, np.complex64))
    assert cli.main(["fit", measured, "--rate", "1kHz", "--save", saved]) == 0
    out, err = capsys.readouterr()
    assert not err
    expected = twdp.fit(original, rate=RATE).channel(RATE)(np.load(ones))
    np.testing.assert_array_equal(twdp.load_channel(saved)(np.load(ones)), expected)

    files = {"IN": ones, "OUT": str(tmp_path / "out.npy")}
    _, *words = (files.get(word, word) for word in shlex.split(out.splitlines()[-2]))
    assert ("--channel" in words) == (spectrum != "jakes")
    assert cli.main([*words, "--samp-rate", "1000"]) == 0
    np.testing.assert_allclose(np.load(files["OUT"]), expected, atol=0.01)

    capsys.readouterr()
    assert cli.main(["fit", measured, "--rate", "1000", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["ray_shifts"] == pytest.approx([-70.7, 50], abs=0.02)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--save", "link.json"], "--save needs --rate"),
        (["--rate", "10", "--save", "h.npy"], "would overwrite"),
        (["--samp-rate", "10"], "no effect without --save"),
    ],
)
def test_the_command_refuses_before_it_fits(tmp_path, monkeypatch, capsys, gains, options, cause):
    monkeypatch.chdir(tmp_path)
    np.save("h.npy", gains)
    assert cli.main(["fit", "h.npy", *options]) == 2
    assert cause in capsys.readouterr().err
    assert [file.name for file in tmp_path.iterdir()] == ["h.npy"]
