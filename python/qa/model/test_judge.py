"""Settings that would give another experiment than the one meant."""

import math
from dataclasses import replace

import numpy as np
import pytest

import twdp
from twdp import Channel, ChannelWarning, Path, Rays, Track

pytestmark = pytest.mark.filterwarnings("error::twdp.ChannelWarning")

BARE = Path(0, 0, math.inf, rays=Rays(np.ones((1, 1, 2)), [0]))
OFFSET = Track(0, doppler=100)


@pytest.mark.parametrize(
    ("name", "words", "rate", "paths", "options"),
    [
        ("aoa1", "radians.*0.7854", 1e6, [Path(0, 0, 3, aoa1=45)], {}),
        ("aod2", "radians", 1e6, [Path(0), Path(0, 0, 3, aod2=-22.7)], {}),
        ("phase1", "radians", 1e6, [Path(0, 0, 3, phase1=90)], {}),
        ("delay", "seconds.*samples", 1e6, [Path(1.9), Path(2.7)], {}),
        ("delay", "seconds.*samples", 32e3, [Path(1.9), Path(2.7)], {}),
        ("delay", "seconds", 1e6, [Path(0), Path(0.31)], {}),
        ("samp_rate", "flat", 32e3, twdp.profile("EVA"), {}),
        ("samp_rate", "flat", 48e3, [replace(p, track=OFFSET) for p in twdp.profile("EPA")], {}),
        ("m", "k_factor", 1e6, [Path(0, m=2)], {}),
        ("gamma", "no effect", 1e6, [replace(BARE, gamma=0.5)], {"num_tx": 2}),
        ("aoa1", "no effect", 1e6, [replace(BARE, aoa1=1)], {"num_tx": 2}),
    ],
)
def test_slips_are_warned_of(name, words, rate, paths, options):
    with pytest.warns(ChannelWarning, match=words) as caught:
        Channel(rate, 10, paths, **options)
    assert [each.message.parameter for each in caught] == [name]


@pytest.mark.parametrize(
    ("rate", "paths"),
    [
        (48e3, [Path(3.3), Path(3.34), Path(3.6)]),  # 5 km under water
        (8e3, [Path(0), Path(7e-3)]),  # HF
        (1e6, [Path(0.27)]),  # a geostationary satellite
        (1e6, [Path(2.56), Path(2.57)]),  # the moon
        (1, [Path(1.9), Path(2.7)]),  # time in samples
        (1e6, [Path(0, 0, 3, aoa1=-2 * math.pi, phase1=2 * math.pi * 17.3)]),
        (1.92e6, twdp.profile("NTN-TDLC5")),
    ],
)
def test_unusual_channels_that_are_meant_pass(rate, paths):
    assert len(Channel(rate, 0.1, paths).paths()) == len(paths)


@pytest.mark.parametrize(
    ("name", "series", "value"),
    [("power_db", -3, -10), ("delay", 2e-6, 5e-6), ("k_factor", 2, 9), ("gamma", 0.2, 0.9)],
)
def test_a_change_that_a_track_overrides_is_left_out(name, series, value):
    path = Path(0, 0, 1, track=Track(0, **{name: series}))
    channel = Channel(1e6, 10, [path, Path(1e-6)])
    before = channel.path_gains([0, 999])
    with pytest.warns(ChannelWarning, match=f"{name} was left out"):
        channel.set_paths([replace(path, **{name: value}), Path(1e-6)])
    assert np.array_equal(channel.path_gains([0, 999]), before)
    assert channel.paths()[0] == path


@pytest.mark.parametrize("change", [{"static_matrix": True}, {"aod1": 1.0}, {"aod2": 2.0}])
def test_set_paths_steers_the_rays(change):
    path = Path(0, 0, 8, 0.5)
    channel, fresh = (
        Channel(1e6, 10, each, num_tx=4, num_rx=2) for each in (path, replace(path, **change))
    )
    channel(np.ones((4, 777)))
    channel.set_paths(fresh.paths())
    assert np.abs(channel.path_gains([777, 9999]) - fresh.path_gains([777, 9999])).max() < 1e-5


@pytest.mark.parametrize("reverse", [False, True])
def test_a_new_angle_that_the_array_does_not_see_yet_is_warned_of(reverse):
    path = Path(0, 0, 8, 0.5)
    channel = Channel(1e6, 10, path, num_tx=3, num_rx=2, reverse=reverse)
    channel.set_max_doppler(20)
    with pytest.warns(ChannelWarning, match="aoa2.*redraw"):
        channel.set_paths(replace(path, aoa2=1))


@pytest.mark.parametrize(
    "path",
    [
        Path(0, 0, math.inf, aoa1=math.pi / 2, phase1=1, track=OFFSET),
        Path(0, 0, 2, 0.5, track=Track([0, 5], power_db=[-3, -3], doppler=[-77, -77])),
        *twdp.paths_from_gains([1j], [0], doppler=[123]),
    ],
)
def test_a_constant_shift_restarts_with_the_realization(path):
    packets = []
    for earlier in (0, 1234):
        channel = Channel(1e5, 10 if path.gamma else 0, path)
        channel(np.ones(earlier))
        channel.redraw()
        packets.append(channel(np.ones(500)))
    assert np.abs(packets[0] - packets[1]).max() < 1e-5


def test_a_real_track_runs_on_through_a_redraw():
    path = Path(0, 0, math.inf, aoa1=math.pi / 2, phase1=0, track=Track([0, 1], doppler=[0, 200]))
    channel = Channel(1e3, 0, path)
    channel(np.ones(123))
    channel.redraw()
    assert channel(np.ones(1))[0] == pytest.approx(np.exp(2j * np.pi * 100 * 0.123**2), abs=1e-5)


def test_paths_keep_one_copy_of_the_track_that_they_share():
    track = Track(np.arange(2**12), doppler=np.zeros(2**12))
    paths = Channel(1e6, 10, [Path(p * 1e-6, track=track) for p in range(24)]).paths()
    assert all(path.track is paths[0].track for path in paths)
    assert np.shares_memory(paths[0].track.times, track.times)
