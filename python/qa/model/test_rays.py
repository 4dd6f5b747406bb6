"""Any number of rays, against their sum written out."""

import copy
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from twdp import Channel, ParameterError, Path, Rays, Spectrum, Track

pytestmark = pytest.mark.filterwarnings(
    "error::twdp.ChannelWarning", "ignore:.*no effect on a channel without scatter"
)

RATE, DOPPLER = 1e5, 80.0
INDICES = np.array([0, 1, 777, 50_001, 10**9])


def some_rays(count=7, num_rx=2, num_tx=3, drawn=False, reach=1.0):
    random = np.random.default_rng(count)
    weights = random.normal(size=(count, num_rx, num_tx, 2)) @ [1, 1j]
    return Rays(weights, random.uniform(-reach, reach, count), drawn)


def channel_of(rays, k_factor=math.inf, path=None, **options):
    _, num_rx, num_tx = rays.weights.shape
    paths = [Path(0, 0, k_factor, rays=rays, **(path or {}))]
    return Channel(
        RATE, DOPPLER, paths, num_rx=num_rx, num_tx=num_tx, **{"normalize": False, **options}
    )


def ray_sum(rays, cycles):
    turns = np.exp(2j * np.pi * np.outer(cycles, rays.shifts))
    return np.einsum("nk,krt->nrt", turns, rays.weights)


@pytest.mark.parametrize(("count", "reach"), [(1, 1), (2, 0.01), (7, 1), (300, 40)])
def test_gains_are_the_sum_of_the_rays(count, reach, simd_target):
    rays = some_rays(count, reach=reach)
    found = channel_of(rays).path_gains(INDICES)[..., 0]
    expected = ray_sum(rays, INDICES * DOPPLER / RATE)
    assert np.abs(found - expected).max() < 1e-5 * math.sqrt(count)


def test_samples_follow_a_live_doppler_with_no_step():
    rays = some_rays()
    channel = channel_of(rays)
    samples = np.random.default_rng(1).normal(size=(3, 3000)).astype(np.complex64)
    first = channel(samples[:, :1000])
    channel.set_max_doppler(900)
    found = np.hstack([first, channel(samples[:, 1000:])])
    n = np.arange(3000)
    cycles = (DOPPLER * np.minimum(n, 1000) + 900 * np.maximum(n - 1000, 0)) / RATE
    assert np.abs(found - np.einsum("nrt,tn->rn", ray_sum(rays, cycles), samples)).max() < 1e-4


def test_each_ray_draws_one_phase_for_all_antennas():
    rays = some_rays(3, drawn=True)
    indices, draws = np.arange(0, 40_000, 400), 400
    gains = channel_of(rays).path_gains(indices, realizations=range(draws))[..., 0]
    turns = np.exp(2j * np.pi * np.outer(indices * DOPPLER / RATE, rays.shifts))
    basis = np.einsum("nk,krt->nrtk", turns, rays.weights).reshape(-1, 3)
    phasors = np.linalg.lstsq(basis, gains.reshape(draws, -1).T, rcond=None)[0]
    assert np.abs(np.abs(phasors) - 1).max() < 1e-5
    assert np.abs(phasors @ phasors.conj().T / draws - np.eye(3)).max() < 4 / math.sqrt(draws)


@pytest.mark.parametrize("diffuse", ["ergodic", "filtered"])
def test_k_is_the_ratio_of_rays_and_scatter_whatever_the_weights(diffuse):
    rays = Rays(1e-4 * some_rays().weights, some_rays().shifts, False)
    options = {"num_rx": 2, "num_tx": 3, "diffuse": diffuse}
    scatter = Channel(RATE, DOPPLER, Path(0), **options).path_gains(INDICES)[..., 0]
    size = math.sqrt(np.sum(np.abs(rays.weights) ** 2) / 6)
    expected = math.sqrt(0.75) * ray_sum(rays, INDICES * DOPPLER / RATE) + 0.5 * size * scatter
    found = channel_of(rays, 3, diffuse=diffuse).path_gains(INDICES)[..., 0]
    assert np.abs(found - expected).max() < 1e-5 * size


def test_normalizing_counts_weights_and_rays_that_never_part():
    together = Rays([3, 1j, 2], [0.5, 0.5, -0.25], drawn_phases=False)
    paths = [Path(0, -3, math.inf, rays=together), Path(0, 2, math.inf, rays=Rays([2, 1], [0, 1]))]
    gains = Channel(64, 1, paths).path_gains(np.arange(256))
    assert np.sum(np.abs(gains) ** 2) / 256 == pytest.approx(1, abs=1e-5)


def test_a_track_moves_k_power_and_shift():
    rays = some_rays()
    track = Track([0, 1], power_db=[0, -20], doppler=[30, 30], k_factor=[math.inf, 1])
    found = channel_of(rays, path={"track": track}).path_gains([50_000])
    expected = channel_of(rays, 3).path_gains([50_000]) * 10**-0.5 * np.exp(2j * np.pi * 15)
    assert np.abs(found - expected).max() < 1e-5


@pytest.mark.parametrize("diffuse", ["ergodic", "filtered"])
def test_scatter_comes_and_goes_while_running(diffuse):
    channel = channel_of(some_rays(drawn=True), diffuse=diffuse)
    (bare,) = channel.paths()
    for k_factor in (2, math.inf, 5):
        channel.set_paths([replace(bare, k_factor=k_factor)])
        fresh = channel_of(
            bare.rays, k_factor, diffuse=diffuse, start_sample=channel.sample_index()
        )
        twin, samples = copy.copy(channel), np.ones((3, 500))
        found = channel(samples)
        assert np.abs(found - fresh(samples)).max() < 1e-4
        assert np.abs(found - twin(samples)).max() < 1e-5


def test_a_path_without_scatter_is_not_charged_for_it():
    paths = [Path(0, 0, math.inf, rays=some_rays(1, 4, 4))] * 300
    channel = Channel(RATE, DOPPLER, paths, num_rx=4, num_tx=4, num_sinusoids=4095)
    with pytest.raises(ParameterError, match="at most 4194304"):
        channel.set_paths([replace(path, k_factor=1) for path in paths])
    assert channel.paths() == paths


def test_rays_are_values():
    rays = some_rays()
    twin = Rays(rays.weights.copy(), rays.shifts.tolist(), False)
    assert rays == twin == pickle.loads(pickle.dumps(rays)) == eval(repr(rays))
    assert hash(rays) == hash(twin)
    assert rays != Rays(rays.weights, rays.shifts)
    assert rays != Rays(rays.weights, -rays.shifts, False)
    assert channel_of(rays).paths()[0].rays == rays
    with pytest.raises(AttributeError):
        rays.shifts = [0]
    with pytest.raises(ValueError, match="WRITEABLE"):
        rays.weights.setflags(write=True)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("weights", lambda: Rays(np.ones((2, 2)), [0, 0])),
        ("weights", lambda: Rays([], [])),
        ("weights", lambda: Rays(["1"], [0])),
        ("weights", lambda: Rays([1, complex(0, math.nan)], [0, 0])),
        ("weights", lambda: Rays(np.ones((1, 9, 1)), [0])),
        ("weights", lambda: Rays(np.broadcast_to(1, (10**10, 1, 1)), [0])),
        ("weights", lambda: Channel(RATE, 1, Path(0, 0, 1, rays=some_rays()), num_rx=3, num_tx=2)),
        ("shifts", lambda: Rays([1, 1], [0])),
        ("shifts", lambda: Rays([1], [math.inf])),
        ("drawn_phases", lambda: Rays([1], [0], "no")),
        ("k_factor", lambda: Path(0, rays=some_rays())),
        ("rays", lambda: Path(0, 0, 1, rays=Spectrum.flat())),
        ("rays", lambda: channel_of(some_rays()).set_paths(Path(0, 0, 1, rays=some_rays(8)))),
        ("max_doppler", lambda: channel_of(Rays([1], [-700]))),
        ("max_doppler", lambda: channel_of(Rays([1], [10])).set_max_doppler(6000)),
        ("normalize", lambda: channel_of(Rays([0], [0]), normalize=True)),
    ],
)
def test_refusals_name_the_parameter(name, make):
    with pytest.raises(ParameterError) as caught:
        make()
    assert caught.value.parameter == name
