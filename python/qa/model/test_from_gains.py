"""Snapshots and sampled gains from elsewhere."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

import twdp
from twdp import Channel, ChannelWarning, ParameterError, Path, Track, paths_from_gains

pytestmark = pytest.mark.filterwarnings(
    "error::twdp.ChannelWarning", "ignore:max_doppler has no effect"
)


def noise(*shape):
    return np.random.default_rng(len(shape)).normal(size=(*shape, 2)) @ [1, 1j]


@pytest.mark.parametrize(("max_doppler", "seed"), [(0, 0), (300, 9)])
def test_a_snapshot_turns_at_its_shifts(max_doppler, seed):
    gains = 1e-6 * noise(2, 3, 5)
    gains[..., 1] = math.nan
    delays = np.array([0, -1, 3e-6, math.nan, 7.4e-6])
    doppler = np.array([1400, math.nan, 0, 0, -333.3])
    paths = paths_from_gains(gains, delays, doppler=doppler)
    channel = Channel(1e6, max_doppler, paths, num_rx=2, num_tx=3, normalize=False, seed=seed)
    indices, frequencies, kept = np.array([0, 123, 10**7]), np.linspace(-3e5, 3e5, 7), [0, 2, 4]
    turns = np.outer(indices / 1e6, doppler[kept])[:, None] - np.outer(frequencies, delays[kept])
    expected = np.einsum("rtp,nfp->nrtf", gains[..., kept], np.exp(2j * np.pi * turns))
    assert np.abs(channel.frequency_response(indices, frequencies) - expected).max() < 1e-11


@pytest.mark.parametrize("step", [1, 7, 250])
def test_gains_at_four_times_the_shift_play_back_between_their_samples(step, simd_target):
    paths = [Path(0, 0, 50, 0, 0.0), Path(2, -3)]
    source = Channel(1, 1 / 4 / step, paths, num_tx=2, num_rx=3)
    played = paths_from_gains(source.path_gains(np.arange(400) * step), [0, 2], rate=1 / step)
    channel = Channel(1, 0, played, num_tx=2, num_rx=3, normalize=False)
    indices = np.arange(30 * step, 370 * step, step // 9 + 1)
    assert np.abs(channel.path_gains(indices) - source.path_gains(indices)).max() < 3e-4


@pytest.mark.parametrize("step", [3, 25, 60, 2500])
def test_smooth_gains_are_right_from_time_zero_on(step):
    source = Channel(1, 1 / 4 / step, Path(0))
    played = paths_from_gains(source.path_gains(np.arange(300) * step), [0], rate=1 / step)
    indices = np.arange(40 * step)
    errors = np.abs(
        Channel(1, 0, played, normalize=False).path_gains(indices) - source.path_gains(indices)
    )
    assert errors.max() < 3e-3


@pytest.mark.parametrize("length", [1, 5, 300])
@pytest.mark.parametrize("step", [1, 3, 1000])
def test_any_gains_are_met_at_their_own_times_and_loop(length, step):
    gains = noise(length, 2)
    paths = paths_from_gains(gains, [0, 0], rate=1024, loop=True)
    channel = Channel(1024 * step, 0, paths, normalize=False)
    numbers = np.concatenate([np.arange(700), 10**8 + np.arange(50)])
    found = channel.path_gains(numbers * step)[:, 0, 0]
    assert np.abs(found - gains[numbers % length]).max() < 1e-4


@pytest.mark.parametrize("where", [0, 1, 4, 199])
def test_a_glitch_at_an_end_is_not_blown_up(where):
    gains = np.exp(0.3j * np.arange(200))[:, None]
    gains[where] = 0
    channel = Channel(1000, 0, paths_from_gains(gains, [0], rate=1), normalize=False)
    assert np.abs(channel(np.ones(200_000))).max() < 1.5


def test_a_looped_tone_near_the_band_edge_has_no_seam():
    tone = np.exp(2j * np.pi * 0.38 * np.arange(50))[:, None]
    channel = Channel(1e4, 0, paths_from_gains(tone, [0], rate=100, loop=True))
    expected = np.exp(2j * np.pi * 38 * np.arange(12_000) / 1e4)
    assert np.abs(channel(np.ones(12_000)) - expected).max() < 3e-4


def test_the_last_gain_holds_and_is_warned_of_once():
    gains = noise(20, 1)
    channel = Channel(1000, 0, paths_from_gains(gains, [0], rate=100), normalize=False)
    channel(np.ones(200))
    with pytest.warns(ChannelWarning, match="0.2 seconds.*loop"):
        channel(np.ones(200))
    assert np.abs(channel(np.ones(500)) - gains[-1]).max() < 1e-5


def test_a_playback_is_normalized_shared_and_a_value():
    paths = paths_from_gains(1e-5 * noise(2000, 2), [0, 1], rate=1)
    channel = Channel(1, 0, paths)
    power = np.sum(np.abs(channel.path_gains(np.arange(2000))) ** 2) / 2000
    assert power == pytest.approx(1, abs=1e-4)
    assert np.shares_memory(channel.paths()[1].playback.gains, paths[1].playback.gains)
    assert pickle.loads(pickle.dumps(paths)) == paths != paths[::-1]
    assert len(repr(paths)) < 300


def test_a_playback_takes_a_shift_scatter_and_shadowing():
    (path,) = paths_from_gains(np.ones((3, 1)), [0], doppler=[40], rate=10, loop=True)
    slow = {"k_factor": 2, "m": 3, "shadowing_db": 4}
    ray = Path(0, aoa1=math.pi / 2, phase1=0, track=Track(0, doppler=40), **slow)
    found, expected = (
        Channel(1e4, 30, each)(np.ones(9000)) for each in (replace(path, **slow), ray)
    )
    assert np.abs(found - expected).max() < 1e-4


def test_delays_may_move():
    source = Channel(1e4, 5, [Path(0), Path(0, track=Track([0, 2], [1e-4, 9e-4]))])
    indices = np.arange(0, 20_000, 100)
    paths = paths_from_gains(source.path_gains(indices), source.path_delays(indices), rate=100)
    assert paths[0].track is None
    tone = np.exp(1j * np.arange(15_000))
    assert np.abs(Channel(1e4, 0, paths, normalize=False)(tone) - source(tone))[2000:].max() < 1e-3


@pytest.mark.parametrize(
    ("name", "gains", "delays", "options"),
    [
        ("gains", [math.nan], [0], {}),
        ("gains", [[1], [math.nan]], [0], {"rate": 1}),
        ("gains", [[1e300]], [0], {"rate": 1}),
        ("gains", np.ones((4, 1)), [0], {}),
        ("gains", np.ones((2, 2, 1)), [0], {"rate": 1}),
        ("gains", np.ones((9, 1, 1)), [0], {}),
        ("gains", np.ones((0, 1)), [0], {"rate": 1}),
        ("gains", np.broadcast_to(1, (10**10, 1)), [0], {"rate": 1}),
        ("gains", np.ones((5, 2, 2, 1)), [0], {"rate": 1}),
        ("delays", [1, 1], [0], {}),
        ("delays", [1], [-1], {}),
        ("delays", [1], [math.inf], {}),
        ("delays", np.ones(1025), np.zeros(1025), {}),
        ("delays", np.ones((2, 1)), [[0], [-1]], {"rate": 1}),
        ("doppler", [1], [0], {"doppler": [1, 2]}),
        ("doppler", [1], [0], {"doppler": [math.nan]}),
        ("loop", [1], [0], {"loop": True}),
        ("rate", [[1]], [0], {"rate": 0}),
        ("rate", [[1]], [0], {"rate": 2000}),
    ],
)
def test_refusals_name_the_parameter(name, gains, delays, options):
    with pytest.raises(ParameterError) as caught:
        Channel(1000, 0, twdp.paths_from_gains(gains, delays, **options))
    assert caught.value.parameter == name
