"""twdp.delay_spread and twdp.coherence_bandwidth against closed forms and the standards."""

import numpy as np
import pytest

import twdp


@pytest.mark.parametrize(("name", "spread"), [("EVA", 357e-9), ("ETU", 991e-9)])
def test_standard_profiles_have_their_stated_spread(name, spread):
    assert twdp.delay_spread(name) == pytest.approx(spread, abs=0.5e-9)


def test_a_scaled_profile_has_the_spread_that_was_asked_for():
    assert twdp.delay_spread(twdp.profile("TDL-C", 300e-9)) == pytest.approx(300e-9, rel=1e-3)


@pytest.mark.parametrize("first", [0, 0.27])
def test_two_equal_paths(first):
    paths = [(first, -3), (first + 2e-6, -3)]
    assert twdp.delay_spread(paths) == pytest.approx(1e-6)
    # The correlation is cos(π·f·2 µs).
    assert twdp.coherence_bandwidth(paths) == pytest.approx(1 / 6e-6)
    expected = np.arccos(0.9) / (np.pi * 2e-6)
    assert twdp.coherence_bandwidth(paths, correlation=0.9) == pytest.approx(expected)


def test_an_exponential_profile():
    paths = [(n * 2e-8, -10 * np.log10(np.e) * n / 50) for n in range(1000)]
    assert twdp.delay_spread(paths) == pytest.approx(1e-6, rel=1e-4)
    assert twdp.coherence_bandwidth(paths) == pytest.approx(3**0.5 / (2e-6 * np.pi), rel=1e-3)


def test_the_first_dip_counts_even_if_a_weak_late_echo_makes_it():
    delays, powers = np.array([0, 30e-9, 50e-6]), np.array([0.5, 0.45, 0.05])
    frequencies = np.arange(0, 12e6, 50.0)
    correlation = abs(np.exp(-2j * np.pi * np.outer(frequencies, delays)) @ powers)
    found = twdp.coherence_bandwidth(zip(delays, 10 * np.log10(powers), strict=True))
    assert frequencies[np.argmax(correlation < 0.5)] - 50 < found
    assert found < frequencies[np.argmax(correlation < 0.499)]


@pytest.mark.parametrize(
    "paths", [twdp.Path(1e-6), [(0, 0), (0, 0)], [(0, 0), (1e-6, -10)], [(0, 0), (1, -7), (2, -7)]]
)
def test_a_channel_that_never_decorrelates(paths):
    assert twdp.coherence_bandwidth(paths, correlation=0.45) == np.inf


def test_the_weights_of_rays_and_played_back_gains_count():
    rays = twdp.Rays(np.array([1, 1j, -1]).reshape(3, 1, 1), [0, 0.5, 1])
    weighted = [twdp.Path(0), twdp.Path(4e-6, 0, np.inf, rays=rays)]
    traced = twdp.paths_from_gains([1e-3, 3**0.5 * 1e-3j], [0, 4e-6])
    played = twdp.paths_from_gains(np.ones((100, 1)) * [1, 3**0.5 * 1j], [0, 4e-6], rate=10)
    for paths in (weighted, traced, played):
        assert twdp.delay_spread(paths) == pytest.approx(3**0.5 * 1e-6)


def test_tracks_are_taken_at_the_given_time():
    track = twdp.Track([0, 10], delay=[2e-6, 4e-6], power_db=[0, 10 * np.log10(3)])
    paths = [twdp.Path(0), twdp.Path(0, -20, track=track)]
    assert twdp.delay_spread(paths) == pytest.approx(1e-6)
    assert twdp.delay_spread(paths, time=10) == pytest.approx(3**0.5 * 1e-6)


@pytest.mark.parametrize(
    ("paths", "options", "name"),
    [
        ([], {}, "paths"),
        (3, {}, "paths"),
        ("EVA", {"correlation": 1}, "correlation"),
        ("EVA", {"correlation": 50}, "correlation"),
        ("EVA", {"time": np.nan}, "time"),
    ],
)
def test_bad_arguments_are_refused_by_name(paths, options, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        twdp.coherence_bandwidth(paths, **options)
