"""One run of a multipath or MIMO channel, fD·T = 40000, against what was asked for."""

import dataclasses

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Path
from scipy import linalg, special
from streaming import noise, stream

RATE, DOPPLER = 1000, 200
RUN = np.arange(40_000 * RATE // DOPPLER)
LAGS = 10 * RATE // DOPPLER


def one_run(paths, **options):
    block = twdp.twdp_multipath_cc(RATE, DOPPLER, paths, **options)
    return block.path_gains(RUN).astype(complex)


def covariance(columns):
    """R[i, j] = mean of g_i·conj(g_j)"""
    columns = columns.reshape(len(columns), -1)
    return columns.T @ columns.conj() / len(columns)


def worst_correlation(columns):
    matrix = covariance(columns)
    scale = np.sqrt(np.diag(matrix).real)
    return np.abs(matrix / np.outer(scale, scale) - np.eye(len(matrix))).max()


def shares(paths):
    powers = 10 ** (np.array([path.power_db for path in paths]) / 10)
    return powers / powers.sum()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("order", [1, -1], ids=["sorted", "reversed"])
def test_eva_paths_have_their_power_and_spectrum_and_are_unrelated(seed, order):
    paths = twdp.profile("EVA")[::order]
    gains = one_run(paths, seed=seed)[:, 0, 0]
    np.testing.assert_allclose(np.mean(np.abs(gains) ** 2, axis=0), shares(paths), rtol=0.02)
    found = [twdp.measure.autocorrelation(gain, LAGS) for gain in (gains / shares(paths) ** 0.5).T]
    phases = 2 * np.pi * DOPPLER / RATE * np.arange(LAGS + 1)
    assert np.abs(found - special.j0(phases)).max() < 0.01
    assert np.abs(found - special.j0(1.01 * phases)).max() > 0.01
    assert worst_correlation(gains) < 0.05


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("k_factor", "gamma"), [(1, 0.5), (10, 1)])
def test_twdp_paths_with_drawn_angles_are_unrelated(seed, k_factor, gamma):
    paths = [Path(p.delay, p.power_db, k_factor, gamma) for p in twdp.profile("EVA")]
    paths[0].aoa1 = 1.0
    gains = one_run(paths, seed=seed)[:, 0, 0]
    np.testing.assert_allclose(np.mean(np.abs(gains) ** 2, axis=0), shares(paths), rtol=0.02)
    assert worst_correlation(gains) < 0.05


def test_paths_that_share_their_angles_do_stay_correlated():
    assert worst_correlation(one_run([Path(0, 0, 10, 0, aoa1=1.0)] * 2)) > 0.5


def test_drawn_rays_keep_clear_of_each_other_and_of_given_ones():
    paths = [Path(0, 0, np.inf) for _ in range(8)] + [Path(0, 0, np.inf, aoa1=2.0)]
    for seed in range(100):
        first, second = twdp.twdp_multipath_cc(1, 0.25, paths, seed=seed).path_gains([0, 1])
        dopplers = np.sort(np.angle(second / first).ravel()) / (2 * np.pi * 0.25)
        assert np.diff(dopplers).min() > 0.02


def test_neighboring_seeds_share_no_path():
    paths = [Path(0)] * 3
    both = np.concatenate([one_run(paths, seed=seed) for seed in (4, 5)], axis=-1)
    # Two processes on the very same frequencies would be correlated by about 1/√255.
    assert worst_correlation(both) < 3 / np.sqrt(255)


def test_powers_are_decibels_of_power_and_sum_to_one_when_normalized():
    paths = [Path(0, 0), Path(0.001, -3), Path(0.002, -10)]
    for normalize, total in [(True, 1), (False, 1 + 10**-0.3 + 0.1)]:
        block = twdp.twdp_multipath_cc(RATE, DOPPLER, paths, normalize)
        power = np.mean(np.abs(stream(block, noise(RUN.size))) ** 2)
        assert power == pytest.approx(total, rel=0.02)


def test_delays_within_one_sample_have_the_true_frequency_correlation():
    paths = [Path(0), Path(0.4 / RATE)]
    ticks = np.arange(RUN.size)
    responses = []
    for frequency in (-0.35, 0.35):
        block = twdp.twdp_multipath_cc(RATE, DOPPLER, paths)
        tone = np.exp(2j * np.pi * frequency * ticks)
        delayed = np.exp(2j * np.pi * frequency * (ticks - block.filter_delay()))
        responses.append(stream(block, tone) / delayed)
    found = np.mean(responses[0] * responses[1].conj())
    # Rounded onto one tap, the two would be correlated by 1.
    assert found == pytest.approx((1 + np.exp(2j * np.pi * 0.7 * 0.4)) / 2, abs=0.05)


def level(size, ends):
    first_rows = {2: [1, ends], 4: [1, ends ** (1 / 9), ends ** (4 / 9), ends]}
    return linalg.toeplitz(first_rows[size])


@pytest.mark.parametrize("size", [2, 4])
@pytest.mark.parametrize(
    ("name", "tx", "rx"), [(None, 0, 0), ("low", 0, 0), ("Medium", 0.3, 0.9), ("high", 0.9, 0.9)]
)
def test_antenna_correlation_levels(size, name, tx, rx):
    antennas = {"num_tx": size, "num_rx": size, "tx_correlation": name, "rx_correlation": name}
    found = covariance(one_run([Path(0)], **antennas))
    assert np.abs(found - np.kron(level(size, rx), level(size, tx))).max() < 0.05


def test_complex_matrices_are_neither_conjugated_nor_swapped():
    tx = linalg.toeplitz([1, 0.3 + 0.6j])
    rx = linalg.toeplitz((0.8 * np.exp(-1j)) ** np.arange(3))
    found = covariance(one_run([Path(0)], num_tx=2, num_rx=3, tx_correlation=tx, rx_correlation=rx))
    assert np.abs(found - np.kron(rx, tx)).max() < 0.05
    for wrong in (np.kron(rx.conj(), tx), np.kron(rx, tx.conj()), np.kron(tx, rx)):
        assert np.abs(found - wrong).max() > 0.05


def test_singular_and_rounded_matrices_are_accepted_at_eight_by_eight():
    rounded = linalg.toeplitz(0.9 ** ((np.arange(8) / 7) ** 2)).round(4)
    block = twdp.twdp_multipath_cc(RATE, DOPPLER, [Path(0)], True, 8, 8, rounded, np.ones((8, 8)))
    gains = block.path_gains(RUN[:20_000])[..., 0]
    np.testing.assert_allclose(gains[:, 7], gains[:, 0], atol=1e-5)
    assert np.abs(covariance(gains[:, 0]) - rounded).max() < 0.1


def test_rays_are_plane_waves_untouched_by_the_correlation():
    ray = Path(0, 0, 3, aoa1=1.0, aod1=2.0)
    options = {"num_tx": 2, "num_rx": 4, "rx_correlation": "high"}
    options |= {"tx_spacing": 0.7, "rx_spacing": 0.4}
    steering = np.kron(
        np.exp(-2j * np.pi * 0.4 * np.cos(1.0) * np.arange(4)),
        np.exp(-2j * np.pi * 0.7 * np.cos(2.0) * np.arange(2)),
    )
    bare = one_run([dataclasses.replace(ray, k_factor=np.inf)], **options)[:100].reshape(100, 8)
    np.testing.assert_allclose(bare, np.outer(bare[:, 0], steering), atol=1e-5)
    scatter = np.kron(level(4, 0.9), np.eye(2))
    expected = 0.75 * np.outer(steering, steering.conj()) + 0.25 * scatter
    assert np.abs(covariance(one_run([ray], **options)) - expected).max() < 0.05
