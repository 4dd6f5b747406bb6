"""What lies between packets and in the gaps of a stream: time, and silence."""

import time

import numpy as np
import pytest
from gnuradio import blocks, gr, twdp
from hypothesis import given
from hypothesis import strategies as st
from streaming import noise, stream, stream_ports, tag, time_tag

RATE = 1e6
ECHOES = [twdp.Path(0, 0, 5, 0.5), twdp.Path(2.5e-6, -3), twdp.Path(40e-6, -6)]
FADERS = {
    "flat": lambda: twdp.twdp_fader_cc(RATE, 100),
    "stream": lambda: twdp.twdp_multipath_cc(RATE, 100, ECHOES),
    "bursts": lambda: twdp.twdp_multipath_cc(RATE, 100, ECHOES, burst_tag="frame"),
}


@given(
    pieces=st.lists(
        st.tuples(st.sampled_from([0, 1, 5, 11, 12, 30, 64, 500]), st.integers(1, 70)),
        min_size=2,
        max_size=8,
    ),
    paths=st.sampled_from([ECHOES, ECHOES[::2]]),
    key=st.sampled_from(["rx_time", "tx_time"]),
    size=st.sampled_from([None, 1, 7]),
)
def test_a_gap_is_heard_as_silence(pieces, paths, key, size):
    tags, times = [], []
    for gap, length in pieces:
        first = times[-1] + 1 + gap if times else 0
        tags.append(time_tag(len(times), key, 9, first / RATE))
        times += range(first, first + length)
    samples = np.array([noise(len(times), 1), noise(len(times), 2)])
    block = twdp.twdp_multipath_cc(RATE, 100, paths, num_tx=2)
    getattr(block, f"set_follow_{key}")(True)
    (faded,), _ = stream_ports(block, samples, 1, [tags], size)

    with_zeros = np.zeros((2, times[-1] + 1), complex)
    with_zeros[:, times] = samples
    (expected,) = twdp.Channel(RATE, 100, paths, num_tx=2)(with_zeros)
    latency = block.filter_delay()
    kept = [*range(latency), *(np.array(times) + latency)][: len(times)]
    np.testing.assert_allclose(faded, expected[kept], atol=2e-5)


def test_no_echo_crosses_a_gap_inside_a_burst():
    block = FADERS["bursts"]()
    block.set_follow_rx_time(True)
    tags = [tag(0, "frame", 200), time_tag(0, "rx_time", 1, 0), time_tag(100, "rx_time", 2, 0)]
    faded = stream(block, np.repeat([1, 0], 100), tags)
    assert faded[:100].all()
    assert not faded[100:].any()


def packet_times(block, tags, pause=0.05):
    """Sends three packets of 100 samples. Returns the last, and bounds on the time of its start."""
    moments = []
    for _ in range(3):
        time.sleep(pause)
        before = time.monotonic()
        faded = stream(block, 100, tags)
        moments.append((before, time.monotonic()))
    return faded, moments[-1][0] - moments[0][1], moments[-1][1] - moments[0][0]


@pytest.mark.parametrize(
    ("kind", "tags"),
    [
        ("flat", [tag(0, "packet_len", 100)]),
        ("flat", [tag(0, "tx_sob", True)]),
        ("flat", []),
        ("stream", [tag(0, "packet_len", 100)]),
        ("bursts", [tag(0, "frame", 100)]),
    ],
)
def test_the_channel_follows_the_clock_between_packets(kind, tags):
    block = FADERS[kind]()
    assert not block.follow_clock()
    block.set_follow_clock(True)
    assert block.follow_clock()
    faded, earliest, latest = packet_times(block, tags)
    first = block.sample_index() - 100
    assert earliest <= first / RATE <= latest
    if kind == "flat":
        np.testing.assert_array_equal(faded, twdp.gains(100, RATE, 100, start_sample=first))
    else:
        response = block.frequency_response(first + np.arange(70, 85), [0]).ravel()
        np.testing.assert_allclose(faded[70:85], response, atol=1e-3)
    block.set_follow_clock(False)
    stream(block, 100, tags)
    assert block.sample_index() == first + 200


def test_packets_that_come_faster_than_they_last_follow_each_other():
    block = twdp.twdp_fader_cc(1, 0.01)
    block.set_follow_clock(True)
    packet_times(block, [tag(0, "packet_len", 100)], 0)
    assert block.sample_index() == 300


def test_no_packet_is_cut_by_the_clock():
    block = FADERS["bursts"]()
    block.set_follow_clock(True)
    stream(block, 100, [tag(0, "frame", 100)])
    time.sleep(0.05)
    stream(block, 100, [tag(10, "payload_len", 50)])
    assert block.sample_index() == 200


def test_time_tags_rule_over_the_clock(logged):
    block = FADERS["flat"]()
    block.set_follow_clock(True)
    block.set_follow_tx_time(True)
    for packet in range(3):
        stream(block, 100, [tag(0, "tx_sob", True), time_tag(0, "tx_time", 5, packet * 1e-3)])
        time.sleep(0.03)
    assert block.sample_index() == 2100
    assert not logged()


def test_a_track_runs_on_by_the_clock_while_each_packet_is_redrawn():
    def make():
        fading_in = twdp.Track([0, 0.05], power_db=[-40, 0])
        block = twdp.twdp_multipath_cc(RATE, 100, [twdp.Path(0, track=fading_in)], burst_tag="n")
        block.set_redraw_tag("n")
        return block

    standing, following = make(), make()
    following.set_follow_clock(True)
    early = packet_times(standing, [tag(0, "n", 100)], 0)[0]
    late = packet_times(following, [tag(0, "n", 100)])[0]
    np.testing.assert_allclose(late / early, 10 ** (2 - np.arange(200, 300) * 4e-5), rtol=1e-3)


@pytest.mark.parametrize("factor", [4, 0.5, 1.25])
def test_a_rate_far_from_the_blocks_own_is_not_believed(factor, logged):
    """The tags come in by an input on whose way the resampler does not lie."""
    tags = [tag(0, "rx_rate", factor * RATE), time_tag(0, "rx_time", 5, 0)]
    tags += [tag(1000, "rx_rate", factor * RATE), time_tag(1000, "rx_time", 5, 3e-3)]
    block, flowgraph, adder = FADERS["flat"](), gr.top_block(), blocks.add_cc()
    block.set_follow_rx_time(True)
    flowgraph.connect(blocks.null_source(8), adder, block, blocks.null_sink(8))
    flowgraph.connect(blocks.vector_source_c([0j] * 1500, False, 1, tags), (adder, 1))
    flowgraph.run()
    assert block.sample_index() == 3500
    assert logged().count("far from samp_rate") == 1
