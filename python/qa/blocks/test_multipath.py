"""The multipath block's stream: delays, tags, limits and live control."""

import dataclasses
import time

import numpy as np
import pytest
from gnuradio import blocks, gr, pdu, twdp
from gnuradio.twdp import Path
from hypothesis import given
from hypothesis import strategies as st
from streaming import noise, post, stream, stream_ports, tag, wait_until

LTE_RATE = 30.72e6


def brute_force(block, inputs, start=0):
    """Σt Σp g·x(n − delay) in float64, with ideal delays of the periodic inputs."""
    count = len(inputs[0])
    delays = [path.delay * block.samp_rate() + block.filter_delay() for path in block.paths()]
    turns = np.exp(-2j * np.pi * np.outer(delays, np.fft.fftfreq(count)))
    delayed = np.fft.ifft(np.fft.fft(np.asarray(inputs, complex))[:, None, :] * turns)
    return np.einsum("nrtp,tpn->rn", block.path_gains(start + np.arange(count)), delayed)


def response_error_db(delays):
    """Worst error against the ideal response over the central 80 % of the band."""
    block = twdp.twdp_multipath_cc(1, 0, [Path(delay) for delay in delays], seed=2)
    impulse = np.zeros(2 * int(max(delays)) + 512)
    impulse[0] = 1
    frequencies = np.fft.fftfreq(impulse.size)
    found = np.fft.fft(stream(block, impulse))
    found *= np.exp(2j * np.pi * frequencies * block.filter_delay())
    gains = block.path_gains([0])[0, 0, 0]
    ideal = gains @ np.exp(-2j * np.pi * np.outer(delays, frequencies))
    np.testing.assert_allclose(
        block.frequency_response([0], frequencies)[0, 0, 0], ideal, atol=1e-5
    )
    error = np.abs(found - ideal)[np.abs(frequencies) <= 0.4].max()
    return 20 * np.log10(error / np.linalg.norm(gains) + 1e-12)


@pytest.mark.parametrize(
    "delays",
    [[0], [0.001], [0.5], [0.999], [0, 0.001], [0, 0.3, 0.6], [1e-5], [0, 300.25], [65536.5, 3]],
    ids=str,
)
def test_delays_are_true(delays):
    assert response_error_db(delays) < -60


@given(st.floats(0, 40))
def test_any_delay_is_true(delay):
    assert response_error_db([delay]) < -60


@pytest.mark.parametrize("doppler", [0, 100, 3000, 3e5])
@pytest.mark.parametrize(("num_tx", "num_rx"), [(1, 1), (3, 2)])
@pytest.mark.parametrize("whole", [True, False])
def test_output_is_the_sum_over_paths_whatever_the_buffers(doppler, num_tx, num_rx, whole):
    paths = twdp.profile("TDL-A", 300e-9, k_factor=10, gamma=0.8)
    if whole:
        paths = [dataclasses.replace(p, delay=round(p.delay * LTE_RATE) / LTE_RATE) for p in paths]
    inputs = [noise(10_000, seed, bandwidth=1 if whole else 0.8) for seed in range(num_tx)]
    arguments = (LTE_RATE, doppler, paths, True, num_tx, num_rx, "medium", "high")

    def run(size):
        block = twdp.twdp_multipath_cc(*arguments, start_sample=10**9)
        return block, stream_ports(block, inputs, num_rx, max_noutput_items=size)[0]

    block, output = run(None)
    assert block.filter_delay() == (0 if whole else 11)
    assert output.shape == (num_rx, 10_000)
    # The stream starts from silence, where the reference wraps around.
    error = np.abs(output - brute_force(block, inputs, 10**9))[:, 120:]
    assert error.max() < (1e-5 if whole else 1e-3)
    for size in (5, 333):
        assert np.abs(run(size)[1] - output).max() < 1e-5


def test_every_instruction_set_gives_the_sum_over_paths(simd_target):
    block = twdp.twdp_multipath_cc(LTE_RATE, 100, twdp.profile("TDL-C", 100e-9))
    samples = noise(5000, bandwidth=0.8)
    assert np.abs(stream(block, samples) - brute_force(block, [samples])[0])[60:].max() < 1e-3


@pytest.mark.parametrize("diffuse", ["ergodic", "xiao"])
def test_one_path_at_zero_delay_is_the_flat_block(diffuse):
    shared = {"diffuse": diffuse, "seed": 9, "start_sample": 77}
    multipath = twdp.twdp_multipath_cc(1e6, 300, [Path(0, -7, 4, 0.7, 1.0, 2.0)], **shared)
    flat = twdp.twdp_fader_cc(1e6, 300, 4, 0.7, 1.0, 2.0, **shared)
    samples, tags = noise(20_000), [tag(9000, "packet")]
    for block in (multipath, flat):
        block.set_redraw_tag("packet")
    np.testing.assert_array_equal(stream(multipath, samples, tags), stream(flat, samples, tags))


def test_the_limits_are_usable_and_no_more():
    paths = [Path(delay) for delay in np.linspace(0, 2**20, 1024).round()]
    block = twdp.twdp_multipath_cc(1, 0, paths)
    samples = noise(2100)
    gains = block.path_gains([0])[0, 0, 0]
    expected = gains[0] * samples[2099] + gains[1] * samples[1074] + gains[2] * samples[49]
    assert stream(block, samples)[2099] == pytest.approx(expected, abs=1e-6)
    with pytest.raises(ValueError, match=r"paths\[1\]: delay .* 16777216 samples"):
        twdp.twdp_multipath_cc(1, 0, [Path(0), Path(2**24 + 1)])


def test_a_delay_in_nanoseconds_is_refused_naming_the_unit():
    with pytest.raises(ValueError, match="delay must be in seconds"):
        twdp.twdp_multipath_cc(LTE_RATE, 100, [Path(0), Path(300)])


def test_a_nan_reaches_only_as_far_as_the_paths():
    samples = noise(10_000)
    samples[5000] = np.nan
    block = twdp.twdp_multipath_cc(LTE_RATE, 100, twdp.profile("TDL-A", 300e-9))
    spoiled = np.flatnonzero(~np.isfinite(stream(block, samples)))
    assert 5000 <= spoiled.min() <= spoiled.max() <= 5000 + 89 + 2 * 12


@pytest.mark.parametrize(("delay", "latency"), [(3, 0), (3.5, 11)])
@pytest.mark.parametrize("size", [None, 4])
def test_tags_move_with_the_latency_and_reach_every_output_once(delay, latency, size):
    block = twdp.twdp_multipath_cc(1, 0.01, [Path(0), Path(delay)], num_tx=2, num_rx=2)
    tags = [[tag(0, "both", 1), tag(50, "first", 2)], [tag(0, "both", 1), tag(60, "second", 3)]]
    _, seen = stream_ports(block, np.ones((2, 100)), 2, tags, size)
    expected = [(latency, "both", 1), (50 + latency, "first", 2), (60 + latency, "second", 3)]
    for port in seen:
        assert [(each.offset, each.key, each.value) for each in port] == expected


@pytest.mark.parametrize("route", ["message", "tag"])
@pytest.mark.parametrize("size", [None, 3])
def test_a_command_takes_effect_where_its_sample_comes_out(route, size):
    paths = twdp.profile("TDL-A", 300e-9)
    values = {"path": 1, "power_db": -20, "k_factor": 5, "gamma": 1, "aoa1": 1, "aoa2": 2}
    samples = noise(3000, bandwidth=0.8)
    block = twdp.twdp_multipath_cc(LTE_RATE, 100, paths)
    before = brute_force(block, [samples])[0]
    if route == "message":
        post(block, {**values, "offset": 1500})
    output = stream(block, samples, [tag(1500, "twdp_cmd", values)] * (route == "tag"), size)
    assert block.paths() == [paths[0], Path(paths[1].delay, -20, 5, 1, 1, 2), *paths[2:]]
    change = 1500 + block.filter_delay()
    assert np.abs(output - before)[120:change].max() < 1e-3
    assert np.abs(output - brute_force(block, [samples])[0])[change:].max() < 1e-3


@pytest.mark.parametrize("command", [{"path": 2, "k_factor": 1}, {"rate": 5}, {"delay": 1}])
def test_commands_that_cannot_apply_are_dropped(command, logged):
    paths = [Path(0), Path(2)]
    block = twdp.twdp_multipath_cc(1, 0.01, paths)
    post(block, command)
    assert stream(block, 10).size == 10
    assert (block.paths(), block.samp_rate()) == (paths, 1)
    assert "command dropped" in logged()


def test_setters_keep_every_phase_on_every_antenna():
    paths = [Path(0, 0, 10, 1), Path(1.5, -3, 5, 0.5, aoa1=1)]
    block = twdp.twdp_multipath_cc(1, 1e-3, paths, num_rx=2, rx_correlation="high")
    stream_ports(block, [np.ones(1000)], 2)
    before = block.path_gains([1000, 1500])
    block.set_paths(block.paths())
    np.testing.assert_array_equal(block.path_gains([1000, 1500]), before)
    block.set_max_doppler(0.02)
    block.set_paths([dataclasses.replace(path, aoa1=2.5) for path in paths])
    after = block.path_gains([1000, 1500])
    np.testing.assert_allclose(after[0], before[0], atol=1e-5)
    assert np.abs(after[1] - before[1]).max() > 0.1


def test_a_new_seed_is_that_seeds_channel():
    paths = twdp.profile("EPA", k_factor=5, gamma=1)
    block = twdp.twdp_multipath_cc(1e6, 50, paths, num_tx=2)
    block.set_seed(3)
    fresh = twdp.twdp_multipath_cc(1e6, 50, paths, num_tx=2, seed=3)
    np.testing.assert_array_equal(block.path_gains([0, 999]), fresh.path_gains([0, 999]))


@pytest.mark.parametrize("paths", [[Path(0)], [Path(0, -9), Path(2.5)], [Path(2), Path(0)]])
def test_set_paths_refuses_other_delays_and_changes_nothing(paths):
    block = twdp.twdp_multipath_cc(1, 0.01, [Path(0), Path(2)])
    with pytest.raises(ValueError, match="at construction"):
        block.set_paths(paths)
    assert block.paths() == [Path(0), Path(2)]


def test_the_echoes_go_on_after_rewiring():
    def make():
        return twdp.twdp_multipath_cc(1, 1e-3, [Path(0), Path(40.5)])

    samples, block = noise(500), make()
    pieces = [stream(block, samples[:123]), stream(block, samples[123:])]
    np.testing.assert_array_equal(np.concatenate(pieces), stream(make(), samples))


def test_a_seed_keeps_its_mimo_channel_in_every_release():
    paths = [Path(0, 0, 10, 0.5), Path(1e-6, -3, 2, 1, aoa1=1.0)]
    block = twdp.twdp_multipath_cc(1e6, 100, paths, True, 2, 2, "medium", "high", seed=1)
    pinned = [
        [
            [0.097881 - 0.930363j, -0.120086 - 0.180628j],
            [0.213626 + 0.942506j, 0.040190 + 0.181995j],
        ],
        [
            [-0.186818 - 0.107196j, 0.098925 - 0.721537j],
            [0.643729 + 0.290368j, 0.061827 + 0.453604j],
        ],
    ]
    np.testing.assert_allclose(block.path_gains([1000])[0], pinned, atol=1e-5)


def check_buffers(block, input_size, output_size, source=None):
    """Fill both buffers, ahead of an adder whose other input never comes. One item stays free."""
    flowgraph, source, adder = gr.top_block(), source or blocks.null_source(8), blocks.add_cc()
    flowgraph.connect(source, block, adder, blocks.null_sink(8))
    flowgraph.connect(pdu.pdu_to_tagged_stream(gr.types.complex_t), (adder, 1))
    flowgraph.start()
    wait_until(lambda: source.nitems_written(0) >= input_size + output_size - 2)
    time.sleep(0.05)
    written = source.nitems_written(0), block.nitems_written(0)
    flowgraph.stop()
    flowgraph.wait()
    assert written == (input_size + output_size - 2, output_size - 1)


@pytest.mark.parametrize(("samp_rate", "size"), [(1e6, 8192), (7.68e6, 16384), (122.88e6, 65536)])
def test_buffers_grow_with_the_rate_also_in_a_second_run(samp_rate, size):
    block = twdp.twdp_multipath_cc(samp_rate, 100, twdp.profile("ETU"))
    assert stream(block, 70_001, max_noutput_items=1000).size == 70_001
    check_buffers(block, size, size)


@pytest.mark.parametrize(("limit", "size"), [("max", 2048), ("min", 102_400)])
def test_a_users_own_buffer_limit_holds(limit, size):
    block = twdp.twdp_multipath_cc(LTE_RATE, 100, twdp.profile("ETU"))
    getattr(block, f"set_{limit}_output_buffer")(size)
    check_buffers(block, 8192, size)


@pytest.mark.parametrize(("limit", "size"), [("max", 1024), ("max", 4096), ("min", 16384)])
def test_a_neighbors_buffer_limit_holds(limit, size, logged):
    source = blocks.null_source(8)
    getattr(source, f"set_{limit}_output_buffer")(0, size)
    check_buffers(twdp.twdp_multipath_cc(LTE_RATE, 100, "ETU"), size, 65536, source)
    assert not logged()


def test_no_tag_and_no_second_reader_is_lost_to_a_larger_buffer():
    class EarlyTagger(gr.sync_block):
        def __init__(self):
            super().__init__("early_tagger", [np.complex64], [np.complex64])

        def start(self):
            self.add_item_tag(0, tag(5, "early"))
            return True

        def work(self, inputs, outputs):
            outputs[0][:] = inputs[0]
            return len(inputs[0])

    samples, flowgraph, tagger = noise(100_000), gr.top_block(), EarlyTagger()
    first, second = (twdp.twdp_multipath_cc(LTE_RATE, 100, [Path(0)]) for _ in "12")
    source, sinks = blocks.vector_source_c(samples), [blocks.vector_sink_c() for _ in "12"]
    flowgraph.connect(source, tagger, first, sinks[0])
    flowgraph.connect(source, second, sinks[1])
    flowgraph.run()
    for sink in sinks:
        np.testing.assert_array_equal(sink.data(), twdp.Channel(LTE_RATE, 100, [Path(0)])(samples))
    assert [each.offset for each in sinks[0].tags()] == [5]
