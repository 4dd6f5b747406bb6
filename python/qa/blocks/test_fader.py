"""The flat block's stream: exact, repeatable and well behaved."""

import threading
import time

import numpy as np
import pytest
from gnuradio import twdp
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats
from streaming import noise, stream, stream_ports, sum_of_sinusoids, tag

# A correct fader fails a statistical test here with about this probability.
FALSE_ALARM = 1e-4
SIGMAS = stats.norm.isf(FALSE_ALARM / 2)


@pytest.mark.parametrize("diffuse", ["ergodic", "xiao"])
def test_gain_is_the_sum_of_the_sinusoids(simd_target, diffuse):
    indices = np.arange(0, 70_000, 211)
    for doppler in [0, *np.logspace(-9, -1, 9), 0.03, 0.5]:
        block = twdp.twdp_fader_cc(1, doppler, aoa1=np.pi, diffuse=diffuse, start_sample=12_345)
        error = stream(block, 70_000)[indices] - sum_of_sinusoids(block, indices + 12_345)
        assert np.abs(error).max() < 1e-5, doppler


def test_zero_doppler_is_one_constant(simd_target):
    assert np.unique(stream(twdp.twdp_fader_cc(1e6, 0), 200_000)).size == 1


@given(
    samp_rate=st.floats(1e-3, 1e12),
    doppler=st.floats(0, 0.5) | st.floats(0, 1e-4),
    k_factor=st.floats(0, allow_infinity=True),
    gamma=st.floats(0, 1),
    angles=st.tuples(st.floats(-100, 100), st.floats(-100, 100)),
    model=st.tuples(st.just("xiao"), st.integers(0, 4096))
    | st.tuples(st.just("ergodic"), st.integers(0, 2047).map(lambda half: 2 * half + 1)),
    seed=st.integers(0, 2**63 - 1),
    start=st.integers(0, 10**8),
)
def test_any_valid_channel_is_exact_with_unit_power(
    samp_rate, doppler, k_factor, gamma, angles, model, seed, start
):
    arguments = (samp_rate, doppler * samp_rate, k_factor, gamma, *angles, *model, seed, start)
    block = twdp.twdp_fader_cc(*arguments)
    amplitudes, frequencies = block.sinusoids()
    assert np.sum(np.abs(amplitudes) ** 2) == pytest.approx(1)
    assert np.abs(frequencies).max() <= (doppler * (1 + 1e-12) + 1e-19) * samp_rate
    indices = np.arange(0, 3000, 97)
    error = twdp.gains(3000, *arguments)[indices] - sum_of_sinusoids(block, start + indices)
    assert np.abs(error).max() < 1e-5


def test_output_is_input_times_the_gain_output():
    samples = noise(30_001)
    (faded, gain), _ = stream_ports(twdp.twdp_fader_cc(1e6, 500), [samples], num_outputs=2)
    np.testing.assert_allclose(faded, samples * gain, atol=1e-6)
    np.testing.assert_array_equal(gain, twdp.gains(30_001, 1e6, 500))
    np.testing.assert_array_equal(faded, stream(twdp.twdp_fader_cc(1e6, 500), samples))


@pytest.mark.parametrize("doppler", [1e-6, 1e-3, 0.04, 0.4])
def test_buffer_sizes_and_start_sample_change_no_bit(doppler):
    samples = noise(9000)
    whole = stream(twdp.twdp_fader_cc(1, doppler), samples)
    for size in (1, 7, 1000):
        cut = stream(twdp.twdp_fader_cc(1, doppler), samples, max_noutput_items=size)
        np.testing.assert_array_equal(cut, whole)
    tail = stream(twdp.twdp_fader_cc(1, doppler, start_sample=4321), samples[4321:])
    np.testing.assert_array_equal(tail, whole[4321:])


@pytest.mark.parametrize(
    ("options", "pinned"),
    [
        ({"seed": 0}, [0.542591 + 0.471753j, 1.541057 + 0.286161j]),
        ({"seed": 1}, [-0.306063 - 1.195804j, -0.813122 - 0.780774j]),
        ({"seed": 2**63 - 1, "k_factor": 0}, [0.185765 + 0.231428j, -0.074193 + 0.466599j]),
        ({"seed": 1, "diffuse": "xiao"}, [-0.040304 - 1.528162j, -0.551884 - 1.025473j]),
    ],
)
def test_a_seed_keeps_its_channel_in_every_release(simd_target, options, pinned):
    found = [twdp.gains(1, 1, 1e-3, start_sample=index, **options)[0] for index in (0, 10**6)]
    np.testing.assert_allclose(found, pinned, atol=1e-5)


def test_tags_and_counts_pass_unchanged():
    tags = [tag(0, "first", 1), tag(4999, "packet_len", 12), tag(10_000, "last", 2.5)]
    outputs, seen = stream_ports(twdp.twdp_fader_cc(1e6, 100), [noise(10_001)], tags=[tags])
    assert outputs.shape == (1, 10_001)
    assert [(each.offset, each.key, each.value) for each in seen[0]] == [
        (0, "first", 1),
        (4999, "packet_len", 12),
        (10_000, "last", 2.5),
    ]


@pytest.mark.parametrize("max_doppler", [1, 10])
def test_slow_fading_at_a_fast_rate_keeps_its_frequencies(max_doppler):
    rate, frequencies = 100e6, []
    for doppler in (max_doppler, 1e7):
        frequencies.append(twdp.twdp_fader_cc(rate, doppler).sinusoids()[1] / doppler)
    np.testing.assert_allclose(*frequencies, rtol=1e-6)

    # In the stream, a bare ray must have made the right number of turns after 1000 s.
    ray = {"k_factor": np.inf, "gamma": 0, "aoa1": 2.0, "phase1": 0}
    gain = stream(twdp.twdp_fader_cc(rate, max_doppler, start_sample=10**11, **ray), 1)[0]
    assert gain == pytest.approx(np.exp(-2j * np.pi * max_doppler * np.cos(2.0) * 1000), abs=1e-5)


@pytest.mark.parametrize("start", [0, 10**15, 2**63 - 1])
def test_any_position_is_as_smooth_and_as_well_distributed(start):
    doppler = 1e-4
    block = twdp.twdp_fader_cc(1, doppler, k_factor=0, start_sample=start)
    gain = stream(block, 300_000).astype(complex)
    # A second difference is (2π f)² times each sinusoid, plus rounding.
    bound = np.sum(np.abs(block.sinusoids()[0])) * (2 * np.pi * doppler) ** 2 + 2e-6
    assert np.abs(np.diff(gain, 2)).max() < bound

    # Samples 3.5 Doppler cycles apart are nearly independent.
    envelope = np.abs(twdp.gains(700_000, 1, 0.5, k_factor=0, start_sample=start)[::7])
    limit = stats.kstwo.isf(FALSE_ALARM, envelope.size)
    assert stats.kstest(envelope, stats.rayleigh(scale=0.5**0.5).cdf).statistic < limit
    assert stats.kstest(envelope, stats.rayleigh(scale=0.52**0.5).cdf).statistic > limit


@pytest.mark.parametrize("doppler", [1e-4, 3e-4, 1e-3, 1e-2, 0.04])
@pytest.mark.parametrize("k_factor", [0, 10, np.inf])
def test_a_tone_grows_no_spurs(doppler, k_factor):
    count = 2**19
    tone = np.exp(2j * np.pi * np.arange(count) / 8)
    faded = stream(twdp.twdp_fader_cc(1, doppler, k_factor, aoa1=0), tone)
    frequencies, power = signal.periodogram(
        faded / tone, window=("kaiser", 20), detrend=False, return_onesided=False
    )
    # All that lies outside taken together, which is stricter than any one spur.
    outside = power[np.abs(frequencies) > 2 * doppler].sum()
    assert 10 * np.log10(outside / power.sum()) < -110


def test_rayleigh_quadratures_are_uncorrelated_and_equal():
    def imbalance(gain):
        # E[z²] = (power of I − power of Q) + 2j·E[IQ]
        return abs(np.mean(gain.astype(complex) ** 2))

    for seed in range(5):
        assert imbalance(twdp.gains(400_000, 1, 0.1, k_factor=0, seed=seed)) < 0.02
    paired = np.cos(2 * np.pi * (np.arange(8) + 0.13) / 8)
    phases = np.random.default_rng(0).uniform(0, 1, 8)
    wrong = np.exp(2j * np.pi * (np.outer(np.arange(40_000), 0.1 * paired) + phases)).sum(1)
    assert imbalance(wrong / np.sqrt(8)) > 0.02


@pytest.mark.parametrize("diffuse", ["ergodic", "xiao"])
def test_neighboring_seeds_share_nothing(diffuse):
    def drawn(seed):
        return twdp.twdp_fader_cc(1e3, 10, diffuse=diffuse, seed=seed).sinusoids()

    np.testing.assert_array_equal(drawn(0), drawn(0))
    amplitudes, frequencies = np.array([drawn(seed) for seed in range(50)]).transpose(1, 0, 2)
    assert np.unique(amplitudes).size == amplitudes.size
    assert np.unique(frequencies[:, 2:]).size == frequencies[:, 2:].size


@pytest.mark.parametrize("first", [0, 1000, 2**62])
def test_ten_consecutive_seeds_are_pairwise_uncorrelated(first):
    runs = twdp.gains(100_000, 1, 0.4, k_factor=0, seed=first, trials=10).astype(complex)
    correlations = np.abs(runs @ runs.conj().T / runs.shape[1] - np.eye(10))
    # Seeds with the same frequencies would be correlated by about 1/√255 = 0.063.
    assert correlations.max() < 0.04


@pytest.mark.parametrize(("k_factor", "gamma"), [(0, 0), (10, 0), (10, 1)])
def test_the_first_sample_has_the_stationary_distribution(k_factor, gamma):
    trials = 5000
    first = twdp.gains(1, 1e6, 100, k_factor, gamma, trials=trials)[:, 0]
    limit = stats.kstwo.isf(FALSE_ALARM, trials)
    right = twdp.theory.envelope(k_factor, gamma)
    wrong = twdp.theory.envelope(k_factor + 3, gamma / 2)
    assert stats.kstest(np.abs(first), right.cdf).statistic < limit
    assert stats.kstest(np.abs(first), wrong.cdf).statistic > limit
    assert stats.kstest(np.angle(first), stats.uniform(-np.pi, 2 * np.pi).cdf).statistic < limit
    assert abs(np.mean(first[1:] * first[:-1].conj())) < SIGMAS / np.sqrt(trials)


@pytest.mark.parametrize(
    ("k_factor", "gamma", "powers"),
    [
        (0, 0.5, [0, 0, 1]),
        (np.inf, 0.5, [0.8, 0.2, 0]),
        (4, 0, [0.8, 0, 0.2]),
        (4, 1, [0.4, 0.4, 0.2]),
    ],
)
@pytest.mark.parametrize(("diffuse", "count"), [("ergodic", 1), ("ergodic", 0), ("xiao", 4096)])
def test_power_is_shared_as_k_and_gamma_say(k_factor, gamma, powers, diffuse, count):
    block = twdp.twdp_fader_cc(1e3, 10, k_factor, gamma, diffuse=diffuse, num_sinusoids=count)
    power = np.abs(block.sinusoids()[0]) ** 2
    assert [power[0], power[1], power[2:].sum()] == pytest.approx(powers)
    assert np.isfinite(stream(block, 1000)).all()


def test_zero_sinusoids_means_the_default():
    for diffuse, count in [("ergodic", 255), ("xiao", 8)]:
        assert twdp.twdp_fader_cc(1, 0.1, diffuse=diffuse).sinusoids()[0].size == 2 + count


def test_a_nan_in_the_input_spoils_one_sample():
    samples = noise(5000)
    samples[1234] = np.nan
    faded = stream(twdp.twdp_fader_cc(1e6, 100), samples)
    assert np.flatnonzero(~np.isfinite(faded)).tolist() == [1234]


@pytest.mark.parametrize("shift", [70.0, -25.0, 100.0])
def test_a_ray_moves_a_tone_by_its_shift(shift):
    angle = twdp.aoa_from_doppler(shift, 100)
    faded = stream(twdp.twdp_fader_cc(1000, 100, k_factor=100, gamma=0, aoa1=angle), 1000)
    assert np.fft.fftfreq(1000, 1e-3)[np.abs(np.fft.fft(faded)).argmax()] == shift


def test_fixed_phases_place_a_null():
    rays = {"k_factor": np.inf, "gamma": 1}
    assert abs(stream(twdp.twdp_fader_cc(1e3, 10, **rays, phase1=1, phase2=1 + np.pi), 1)) < 1e-6
    peak = twdp.gains(1, 1e3, 10, **rays, trials=3, phase1=0.5, phase2=0.5)
    np.testing.assert_allclose(peak, np.sqrt(2) * np.exp(0.5j), atol=1e-6)


def test_a_drawn_seed_is_logged_and_repeats_the_run(logged):
    block = twdp.twdp_fader_cc(1e3, 10, seed=-1)
    assert f"seed {block.seed()}" in logged()
    assert block.seed() != twdp.twdp_fader_cc(1e3, 10, seed=-1).seed()
    np.testing.assert_array_equal(stream(block, 100), twdp.gains(100, 1e3, 10, seed=block.seed()))
    logged()
    gain = twdp.gains(100, 1e3, 10, seed=-1)
    np.testing.assert_array_equal(gain, twdp.gains(100, 1e3, 10, seed=int(logged().split()[-1])))


def test_rays_with_one_doppler_are_logged_once(logged):
    twdp.twdp_fader_cc(1e3, 10, gamma=0, aoa1=1, aoa2=-1)
    assert not logged()
    block = twdp.twdp_fader_cc(1e3, 10, aoa1=np.pi / 2, aoa2=-np.pi / 2)
    block.set_k_factor(3)
    assert logged().count("same Doppler") == 1


def test_trials_are_consecutive_seeds():
    rows = twdp.gains(500, 1e3, 10, seed=7, trials=3)
    assert (rows.shape, rows.dtype) == ((3, 500), np.complex64)
    for row, gain in enumerate(rows):
        np.testing.assert_array_equal(gain, twdp.gains(500, 1e3, 10, seed=7 + row))
    assert twdp.gains(0, 1e3, 10).shape == (0,)


def test_gains_lets_other_threads_run():
    during = []
    worker = threading.Thread(target=lambda: during.append(twdp.gains(2_000_000, 1, 0.5)))
    turns = 0
    worker.start()
    while not during:
        turns += 1
        time.sleep(1e-4)
    worker.join()
    # Holding the interpreter's lock would allow a turn only before the call begins.
    assert turns > 5


def test_the_blocks_import_no_heavy_library(run_python):
    loaded = run_python("""
        import sys
        from gnuradio import twdp
        twdp.twdp_multipath_cc(1e6, twdp.doppler_from_speed(1, 1e9), twdp.profile("EVA"))
        print(*sys.modules)
    """)
    assert not {"scipy", "matplotlib", "pandas", "sigmf"} & set(loaded.split())
