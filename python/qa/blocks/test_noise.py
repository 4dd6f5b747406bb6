"""The noise block and add_noise: levels, statistics, control and error rates."""

import pickle
import runpy
import threading
import time

import numpy as np
import pytest
from gnuradio import blocks, gr, twdp
from scipy import special
from streaming import noise, post, stream, stream_ports, tag

RATE = 48e3


def unit_noise(count, **options):
    return twdp.add_noise(np.zeros(count), RATE, 0, **options)


@pytest.fixture(scope="module")
def judge(repository):
    """The names of the failed checks, which are those of the long benchmark."""
    program = runpy.run_path(str(repository / "benchmarks" / "noise_statistics.py"))
    return lambda samples: program["failures"](
        program["checks"](samples.astype(np.complex64).reshape(-1, program["PIECE"]))
    )


@pytest.mark.parametrize("start_sample", [0, 2**62 - 10**6])
def test_noise_is_white_and_gaussian(judge, start_sample):
    assert judge(unit_noise(2**22, start_sample=start_sample)) == []


def from_a_pool(samples):
    return samples[np.random.default_rng(0).integers(0, 2**14, samples.size)]


WRONG_NOISE = {
    "power": lambda w: w * 1.003,
    "variance of I less that of Q": lambda w: w + 0.005 * w.conj(),
    "I or Q past 4 sigma": lambda w: w.view(np.float32).clip(-2.8, 2.8).view(np.complex64),
    "|correlation| at lag 1": lambda w: w + 0.006 * np.roll(w, 1),
    "|correlation| at lag 16384": lambda w: np.resize(w[: 2**14], w.size),
    "|mean|": from_a_pool,
}


@pytest.mark.parametrize("check", WRONG_NOISE)
def test_wrong_noise_fails_the_checks(judge, check):
    assert check in judge(WRONG_NOISE[check](unit_noise(2**20)))


def test_noise_is_kept_in_every_release(simd_target):
    np.testing.assert_allclose(
        unit_noise(3),
        [-1.102308 + 0.319535j, 0.325255 + 0.037121j, 1.158693 - 0.194865j],
        atol=2e-6,
    )
    far = twdp.add_noise(np.zeros((2, 1)), RATE, 0, seed=7, start_sample=10**15)
    np.testing.assert_allclose(far[:, 0], [-0.254170 + 0.435584j, -0.612860 - 0.389693j], atol=2e-6)


@pytest.mark.parametrize(
    ("arguments", "power"),
    [((10,), 0.1), ((-3, 0.25), 0.25 * 10**0.3), ((20, 2, 3000), 0.32), ((0, 1, RATE), 1)],
)
def test_the_level_follows_snr_signal_power_and_bandwidth(arguments, power):
    signal = 5 * noise(1000)
    block = twdp.twdp_awgn_cc(RATE, *arguments)
    assert block.noise_power() == pytest.approx(power, rel=1e-12)
    noisy = stream(block, signal)
    np.testing.assert_allclose(noisy - signal, np.sqrt(power) * unit_noise(1000), atol=3e-6)
    np.testing.assert_array_equal(twdp.add_noise(signal, RATE, *arguments), noisy)


def test_an_infinite_snr_changes_no_bit():
    signal = np.array([1, -0.0, np.nan, np.inf, 1e-42j], np.complex64)
    block = twdp.twdp_awgn_cc(RATE, np.inf)
    assert block.noise_power() == 0
    assert stream(block, signal).tobytes() == signal.tobytes()
    assert twdp.add_noise(signal, RATE, np.inf).tobytes() == signal.tobytes()


@pytest.mark.parametrize("size", [1, 333])
def test_buffer_sizes_and_rewiring_change_nothing(size):
    block = twdp.twdp_awgn_cc(RATE, 0, seed=3, start_sample=2**32 - 700)
    pieces = [stream(block, np.zeros(count), max_noutput_items=size) for count in (501, 999)]
    expected = unit_noise(1500, seed=3, start_sample=2**32 - 700)
    np.testing.assert_array_equal(np.concatenate(pieces), expected)
    assert block.sample_index() == 2**32 + 800


def test_pieces_of_an_antenna_array_equal_the_whole():
    whole = unit_noise((3, 1000), seed=5)
    pieces = [unit_noise((3, 250), seed=5, start_sample=first) for first in range(0, 1000, 250)]
    np.testing.assert_array_equal(np.hstack(pieces), whole)
    np.testing.assert_array_equal(whole[0], unit_noise(1000, seed=5))
    np.testing.assert_array_equal(unit_noise((2, 2, 1000), seed=5).reshape(4, -1)[:3], whole)


def test_rows_seeds_and_fading_are_unrelated():
    count = 2**16
    rows = [*unit_noise((3, count)), *unit_noise((3, count), seed=1)]
    rows.append(twdp.gains(count, 1, 0.5, k_factor=0, spectrum=twdp.Spectrum.flat()))
    # The mean of products of independent samples is complex Gaussian with power 1/count.
    correlation = np.abs(np.array(rows) @ np.array(rows).conj().T) / count
    assert np.triu(correlation, 1).max() < np.sqrt(-np.log(1e-4 / 21) / count)


@pytest.mark.parametrize(
    "samples",
    [
        [1, 2, 3],
        2.5,
        [],
        np.zeros((2, 0)),
        np.zeros((0, 5)),
        np.array([True, False]),
        np.arange(12, dtype=">i2").reshape(3, 4).T,
        np.arange(9, dtype=np.complex64)[::-2],
        np.frombuffer(bytes(17), np.complex64, offset=1),
        np.ones(4, np.float16),
    ],
    ids=repr,
)
def test_any_numeric_array_is_taken_and_left_alone(samples):
    before = pickle.dumps(samples)
    noisy = twdp.add_noise(samples, RATE, 0)
    assert (noisy.dtype, noisy.shape) == (np.complex64, np.shape(samples))
    np.testing.assert_allclose(noisy, samples + unit_noise(np.shape(samples)), atol=1e-6)
    assert pickle.dumps(samples) == before


@pytest.mark.parametrize("samples", [None, "12", ["1"], [[1, 2], [3]], {1: 2}], ids=repr)
def test_other_samples_are_refused(samples):
    with pytest.raises(ValueError, match="samples must be"):
        twdp.add_noise(samples, RATE, 0)


def test_add_noise_lets_other_threads_run():
    silence, ticks = np.zeros(2**23, np.complex64), []
    span = []

    def work():
        span.append(time.monotonic())
        twdp.add_noise(silence, RATE, 0)
        span.append(time.monotonic())

    worker = threading.Thread(target=work)
    worker.start()
    while worker.is_alive():
        ticks.append(time.monotonic())
        time.sleep(1e-4)
    assert sum(span[0] < tick < span[1] for tick in ticks) > 2


BAD_VALUES = [
    ("snr_db", np.nan),
    ("snr_db", -np.inf),
    ("snr_db", "10"),
    ("snr_db", None),
    ("signal_power", 0),
    ("signal_power", -3),
    ("signal_power", np.inf),
    ("signal_power", 1e300),
    ("bandwidth", 0),
    ("bandwidth", np.nan),
    ("bandwidth", -1),
    ("bandwidth", 1e-300),
    ("samp_rate", 0),
    ("samp_rate", np.inf),
    ("seed", -2),
    ("seed", 0.5),
    ("start_sample", -1),
]


@pytest.mark.parametrize(("name", "value"), BAD_VALUES)
def test_a_bad_value_is_named_and_changes_nothing(name, value):
    arguments = {"samp_rate": RATE, "snr_db": 0, name: value}
    with pytest.raises(ValueError, match=name):
        twdp.twdp_awgn_cc(**arguments)
    with pytest.raises(ValueError, match=name):
        twdp.add_noise([0], **arguments)
    if name != "start_sample":
        block = twdp.twdp_awgn_cc(RATE, 0)
        with pytest.raises(ValueError, match=name):
            getattr(block, f"set_{name}")(value)
        np.testing.assert_array_equal(stream(block, np.zeros(9)), unit_noise(9))


def test_setters_show_in_the_getters_and_the_noise():
    block = twdp.twdp_awgn_cc(RATE, 0)
    assert block.bandwidth() is None
    stream(block, 100)
    values = {"samp_rate": 8e3, "snr_db": 7, "signal_power": 3, "bandwidth": 3e3, "seed": 4}
    for name, value in values.items():
        getattr(block, f"set_{name}")(value)
        assert getattr(block, name)() == value
    expected = twdp.add_noise(np.ones(50), **values, start_sample=100)
    np.testing.assert_array_equal(stream(block, 50), expected)
    block.set_levels(100, 10, 1, 50)
    assert block.noise_power() == pytest.approx(0.2)
    block.set_bandwidth(None)
    assert block.noise_power() == pytest.approx(0.1)


def test_a_drawn_seed_is_logged_and_repeats_the_noise(logged):
    block = twdp.twdp_awgn_cc(RATE, 0, seed=-1)
    assert f"drew seed {block.seed()}" in logged()
    np.testing.assert_array_equal(stream(block, np.zeros(9)), unit_noise(9, seed=block.seed()))
    drawn = unit_noise(9, seed=-1)
    np.testing.assert_array_equal(drawn, unit_noise(9, seed=int(logged().split()[-1])))


@pytest.mark.parametrize("size", [None, 7])
def test_commands_are_exact_to_the_sample_and_tags_stay(size, logged):
    block = twdp.twdp_awgn_cc(RATE, 0)
    post(block, {"snr_db": 20})
    post(block, {"snr_db": np.inf, "offset": 101})
    post(block, {"snr_db": np.nan, "signal_power": 9, "offset": 150})
    tags = [tag(200, "twdp_cmd", {"snr_db": 0, "bandwidth": RATE / 4})]
    (noisy,), (passed,) = stream_ports(block, [np.zeros(300)], 1, [tags], size)
    scale = np.repeat([0.1, 0, 2], [101, 99, 100])
    np.testing.assert_allclose(noisy, scale * unit_noise(300), atol=1e-6)
    assert [each.offset for each in passed] == [200]
    assert logged().count("command dropped: snr_db") == 1


def test_each_block_of_a_chain_takes_its_own_keys(logged):
    flat, awgn = twdp.twdp_fader_cc(RATE, 10), twdp.twdp_awgn_cc(RATE, 0)
    multipath = twdp.twdp_multipath_cc(RATE, 10, [twdp.Path(0), twdp.Path(1 / RATE)])
    commands = [
        {"snr_db": 3},
        {"snr_db": 12, "max_doppler": 20, "seed": 9},
        {"path": 1, "k_factor": 4, "power_db": -6},
        {"samp_rate": 2 * RATE},
    ]
    tags = [tag(offset, "twdp_cmd", each) for offset, each in enumerate(commands)]
    for offset in range(5000):
        post(flat, {"snr_db": 3, "offset": offset})
    flowgraph, sink = gr.top_block(), blocks.null_sink(gr.sizeof_gr_complex)
    flowgraph.connect(blocks.vector_source_c([1] * 9, False, 1, tags), flat, multipath, awgn, sink)
    flowgraph.run()
    assert (flat.samp_rate(), flat.max_doppler(), flat.k_factor()) == (2 * RATE, 20, 10)
    assert (multipath.samp_rate(), multipath.max_doppler(), multipath.seed()) == (RATE, 20, 9)
    assert (multipath.paths()[1].k_factor, multipath.paths()[1].power_db) == (4, -6)
    # One seed for all would give every antenna the same noise.
    assert (awgn.samp_rate(), awgn.snr_db(), awgn.seed()) == (2 * RATE, 12, 0)
    assert not logged()


def test_a_key_of_no_block_is_still_a_warning(logged):
    block = twdp.twdp_awgn_cc(RATE, 0)
    stream(block, 5, [tag(0, "twdp_cmd", {"snr": 3, "signal_power": 2})])
    assert block.signal_power() == 1
    assert "snr_db" in logged()


CHANNELS = {"Rayleigh": (0, 0), "Rice": (10, 0), "two equal rays": (10, 1)}


@pytest.mark.parametrize("name", CHANNELS)
def test_bpsk_through_fader_and_noise_meets_theory(name):
    count, ebn0_db = 2**21, 8
    symbols = np.random.default_rng(0).choice([-1.0, 1.0], count)
    fader = twdp.twdp_fader_cc(1, 0.2, *CHANNELS[name])
    faded, gain = stream_ports(fader, [symbols], 2)[0]
    received = stream(twdp.twdp_awgn_cc(1, ebn0_db), faded)
    errors = (received * gain.conj()).real * symbols < 0

    # Fading ties neighbors together, so the sampling error comes from batches.
    batches = errors.reshape(256, -1).mean(axis=1)
    limit = special.ndtri(1 - 1e-4 / 2) * batches.std(ddof=1) / np.sqrt(batches.size)
    assert abs(errors.mean() - twdp.theory.bit_error_rate(ebn0_db, *CHANNELS[name])) < limit
    wrong = [(ebn0_db + 0.25, *CHANNELS[name])]
    wrong += [(ebn0_db, *other) for other in CHANNELS.values() if other != CHANNELS[name]]
    assert all(abs(errors.mean() - twdp.theory.bit_error_rate(*each)) > limit for each in wrong)
