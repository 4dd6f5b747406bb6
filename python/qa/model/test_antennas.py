"""The reversed channel, and cross-polarized antennas."""

import math
from dataclasses import replace

import numpy as np
import pytest

from twdp import Channel, ParameterError, Path, Rays, Spectrum, Track, paths_from_gains

VALUES = np.random.default_rng(0).normal(size=(9, 2, 4, 2)) @ [1, 1j]
EVERY_KIND = [
    Path(0, 0, 4, 0.6, m=2, shadowing_db=3),
    Path(1e-4, -1, 2, static_matrix=True, spectrum=Spectrum.gaussian(0.2, 0.3)),
    Path(2e-4, -2, 1, track=Track([0, 1], power_db=[0, -5], k_factor=[0, 9], doppler=[0, 70])),
    Path(3e-4, -9, 5, rays=Rays(VALUES, np.linspace(-1, 1, 9))),
    replace(paths_from_gains(VALUES[..., None], [4e-4], rate=50, loop=True)[0], k_factor=8),
]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tx_correlation": "medium", "rx_correlation": [[1, 0.6j], [-0.6j, 1]], "tx_spacing": 2},
        {"tx_correlation": "xp-medium", "rx_correlation": "xp-medium"},
    ],
)
def test_the_reversed_channel_is_the_transposed_one(options):
    there, back = (
        Channel(1e4, 40, EVERY_KIND, num_rx=2, num_tx=4, seed=3, reverse=reverse, **options)
        for reverse in (False, True)
    )
    there.redraw()
    back.redraw()
    gains = there.path_gains(np.arange(600))
    assert np.abs(back.path_gains(np.arange(600)) - gains.swapaxes(1, 2)).max() < 1e-5
    samples = np.random.default_rng(1).normal(size=(2, 600))
    delayed = np.array([np.pad(samples, ((0, 0), (p, 0)))[:, :600] for p in range(5)])
    assert np.abs(back(samples) - np.einsum("nrtp,prn->tn", gains, delayed)).max() < 1e-4


@pytest.mark.parametrize(
    ("level", "tx", "rx", "cross"), [("xp-medium", 0.3, 0.6, 0.2), ("XP-High", 0.9, 0.9, 0.3)]
)
def test_cross_polarized_levels(level, tx, rx, cross):
    draws = 6000
    options = {"num_tx": 4, "num_rx": 4, "tx_correlation": level, "rx_correlation": level}
    channel = Channel(1, 0.3, Path(0), diffuse="filtered", **options)
    gains = channel.path_gains(np.arange(draws) * 23).reshape(draws, 16)
    ends = [np.array([[1, r], [r, 1]]) for r in (rx, tx)]
    slants = np.array([[[1, -cross], [-cross, 1]], [[1, cross], [cross, 1]]])
    expected = np.einsum("bB,kK,baA,iI->bkaiBKAI", np.eye(2), ends[0], slants, ends[1])
    found = gains.T @ gains.conj() / draws
    assert np.abs(found - expected.reshape(16, 16)).max() < 4.5 / math.sqrt(draws)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("rx_correlation", {"rx_correlation": None}),
        ("rx_correlation", {"rx_correlation": "xp-medium"}),
        ("tx_correlation", {"tx_correlation": "high"}),
        ("num_tx", {"num_tx": 3}),
        ("num_rx", {"num_rx": 1}),
    ],
)
def test_cross_polarized_levels_need_both_ends_and_both_slants(name, options):
    both = {"num_tx": 2, "num_rx": 2, "tx_correlation": "xp-high", "rx_correlation": "xp-high"}
    with pytest.raises(ParameterError) as caught:
        Channel(1e4, 10, Path(0), **{**both, **options})
    assert caught.value.parameter == name
