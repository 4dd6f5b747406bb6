"""Fractional delays are right over the band that `passband` names."""

import math

import numpy as np
import pytest

import twdp
from twdp import Path, Track


def unit_path(delay, **more):
    return Path(delay, 0, math.inf, phase1=0, **more)


@pytest.mark.parametrize("passband", [0.5, 0.695, 0.7, 0.8, 0.801, 0.8475, 0.93, 0.98])
def test_every_fraction_is_within_70_db_over_the_band(passband):
    frequencies = np.fft.fftfreq(4096)
    inside = np.abs(frequencies) <= passband / 2
    for delay in np.linspace(3.05, 3.95, 19):
        channel = twdp.Channel(1, 0, [unit_path(delay)], passband=passband)
        response = np.fft.fft(channel(np.eye(1, 4096)[0]))
        wanted = np.exp(-2j * np.pi * frequencies * (delay + channel.filter_delay()))
        assert np.abs(response - wanted)[inside].max() < 10 ** (-70 / 20)


def test_the_latency_follows_the_passband_and_whole_delays_have_none():
    def latency(delay, **options):
        return twdp.Channel(1, 0, [unit_path(delay)], **options).filter_delay()

    assert [latency(0.5, passband=each) for each in (0.5, 0.8, 0.98)] == [7, 11, 123]
    assert (latency(0.5), latency(2, passband=0.98)) == (11, 0)


def edge_error_db(channel, rate, edge, num_tx=1):
    """Of a tone at the outermost subcarrier, against the channel's root mean square gain of 1."""
    indices = np.arange(3000)
    gains = channel.frequency_response(indices[600:], [edge * rate])[..., 0].sum(axis=-1).T
    received = channel(np.tile(np.exp(2j * np.pi * edge * indices), (num_tx, 1)))[:, 600:]
    wanted = gains * np.exp(2j * np.pi * edge * (indices[600:] - channel.filter_delay()))
    return 20 * np.log10(np.abs(received - wanted).max())


@pytest.mark.parametrize(("rate", "edge"), [(20e6, 122 / 256), (80e6, -500 / 1024)])
@pytest.mark.parametrize("letter", "BCDEF")
def test_wifi_profiles_are_right_on_the_outermost_subcarriers(letter, rate, edge):
    paths = twdp.profile(f"TGn-{letter}")
    channel = twdp.Channel(rate, 6, paths, num_tx=2, num_rx=2, passband=0.98)
    assert edge_error_db(channel, rate, edge, 2) < -66


def test_the_default_passband_is_too_narrow_for_wifi():
    with pytest.warns(twdp.ChannelWarning, match="passband"):
        assert edge_error_db(twdp.Channel(20e6, 6, twdp.profile("TGn-D")), 20e6, 122 / 256) > -30


@pytest.mark.parametrize("num_paths", [1, 12])
@pytest.mark.parametrize(("passband", "edge"), [(0.98, 0.49), (0.6, -0.3)])
def test_moving_delays_are_right_at_the_edge(passband, edge, num_paths):
    tracks = [Track([0, 1e5], delay=[1.97 * p, 1.97 * p + 3]) for p in range(num_paths)]
    channel = twdp.Channel(1, 0, [unit_path(0, track=each) for each in tracks], passband=passband)
    assert edge_error_db(channel, 1, edge) < -66


@pytest.mark.parametrize("passband", [0.49, 0.99, 80, math.nan])
def test_a_passband_out_of_range_is_refused(passband):
    with pytest.raises(twdp.ParameterError, match=r"passband.*0\.5 to 0\.98"):
        twdp.Channel(1, 0, [unit_path(0)], passband=passband)
