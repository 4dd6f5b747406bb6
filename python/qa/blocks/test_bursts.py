"""The multipath block with burst_tag, and what it says about bursts without one."""

import time
from itertools import pairwise

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, pdu, twdp
from hypothesis import given
from hypothesis import strategies as st
from streaming import endless_after, noise, post, stream, stream_ports, tag, time_tag, wait_until

RATE = 1e6
START = 1000
TWO_RAYS = {"k_factor": 10, "gamma": 0.8}
PROFILES = {
    "sparse": [twdp.Path(0, **TWO_RAYS), twdp.Path(1.5 / RATE, -3), twdp.Path(40 / RATE, -6)],
    "whole": [twdp.Path(0, **TWO_RAYS), twdp.Path(3 / RATE, -3)],
    "dense": [twdp.Path(1.7 * p / RATE) for p in range(40)],
    "moving": [
        twdp.Path(0, spectrum=twdp.Spectrum.flat()),
        twdp.Path(0, **TWO_RAYS, track=twdp.Track([0, 1], delay=[2e-6, 1e-4], doppler=[0, 500])),
    ],
}


def multipath(profile="sparse", **options):
    options = {"start_sample": START, "burst_tag": "packet_len", **options}
    return twdp.twdp_multipath_cc(RATE, 100, PROFILES[profile], **options)


def faded_apart(samples, cuts, profile="sparse", **options):
    """Each piece through a new streaming channel, with its latency taken off."""
    samples, latency, pieces = np.atleast_2d(samples), multipath(profile).filter_delay(), []
    for first, end in pairwise([0, *cuts, samples.shape[1]]):
        start = START + first - latency
        channel = twdp.Channel(RATE, 100, PROFILES[profile], start_sample=start, **options)
        pieces.append(channel(np.pad(samples[:, first:end], [(0, 0), (0, latency)]))[:, latency:])
    return np.hstack(pieces).squeeze()


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, atol=2e-5)


def listed(tags):
    return sorted((each.offset, str(each.key)) for each in tags)


def packets_through(block, packets):
    """What tagged_stream_to_pdu gives, while the flowgraph waits for more."""
    source = pdu.pdu_to_tagged_stream(gr.types.complex_t, "packet_len")
    to_pdu = pdu.tagged_stream_to_pdu(gr.types.complex_t, "packet_len")
    store, flowgraph = blocks.message_debug(), gr.top_block()
    for each in (source, block):
        each.set_min_output_buffer(2 * max(map(len, packets)) + 8192)
    flowgraph.connect(source, block, to_pdu)
    flowgraph.msg_connect(to_pdu, "pdus", store, "store")
    flowgraph.start()
    try:
        for number, packet in enumerate(packets):
            message = pmt.cons(pmt.to_pmt({"number": number}), pmt.to_pmt(packet))
            source.to_basic_block()._post(pmt.intern("pdus"), message)
            wait_until(lambda number=number: store.num_messages() > number)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    received = [store.get_message(number) for number in range(store.num_messages())]
    assert [pmt.to_python(pmt.car(each))["number"] for each in received] == [*range(len(packets))]
    return [np.array(pmt.c32vector_elements(pmt.cdr(each))) for each in received]


def test_ten_packets_through_eva_are_ten_pdus(logged):
    block = twdp.twdp_multipath_cc(RATE, 70, twdp.profile("EVA"), burst_tag="packet_len")
    received = packets_through(block, [noise(100, seed) for seed in range(10)])
    assert [len(each) for each in received] == [100] * 10
    assert ":warning:" not in logged()


@pytest.mark.parametrize("profile", PROFILES)
def test_each_packet_comes_out_whole_before_the_next_goes_in(profile):
    lengths = [1, 100, 1, 5, 10, 11, 12, 3000]
    packets = [noise(length, seed) for seed, length in enumerate(lengths)]
    received = packets_through(multipath(profile), packets)
    assert [len(each) for each in received] == lengths
    expected = faded_apart(np.concatenate(packets), np.cumsum(lengths)[:-1], profile)
    assert_close(np.concatenate(received), expected)


def test_a_burst_has_no_latency_and_the_gains_of_its_own_offsets():
    # Inside a burst, a tone sees the frequency response at each index.
    block, n = multipath(), np.arange(500)
    tone = np.exp(0.2j * np.pi * n)
    expected = block.frequency_response(START + n, [0.1 * RATE])[:, 0, 0, 0] * tone
    faded = stream(block, tone, [tag(0, "packet_len", 500)])
    np.testing.assert_allclose(faded[52:-12], expected[52:-12], atol=1e-3)
    assert (block.sample_index(), block.burst_tag()) == (START + 500, "packet_len")


def test_a_burst_of_a_million_samples_comes_out_whole():
    samples = np.resize(noise(1009), 10**6 + 50)
    faded = stream(multipath(), samples, [tag(0, "packet_len", 10**6)])
    assert_close(faded, faded_apart(samples, [10**6]))


@given(
    pieces=st.lists(st.tuples(st.integers(1, 60), st.booleans()), min_size=1, max_size=8),
    profile=st.sampled_from(list(PROFILES)),
    key=st.sampled_from(["packet_len", "tx_sob"]),
    size=st.sampled_from([None, 1, 7, 11, 12]),
)
def test_any_mix_of_bursts_and_gaps_at_any_buffer_size(pieces, profile, key, size):
    tags, cuts, first = [tag(0, "other")], set(), 0
    for length, is_burst in pieces:
        if is_burst and key == "tx_sob":
            tags += [tag(first + length - 1, "tx_eob", True), tag(first, "tx_sob", True)]
        elif is_burst:
            tags.append(tag(first, key, length))
        cuts |= {first, first + length} if is_burst else set()
        first += length
    samples = noise(first)
    tags.sort(key=lambda each: each.offset)
    block = multipath(profile, burst_tag=key)
    (faded,), (passed,) = stream_ports(block, [samples], 1, [tags], size)
    assert_close(faded, faded_apart(samples, sorted(cuts - {0, first}), profile))
    assert listed(passed) == listed(tags)


@pytest.mark.parametrize("size", [None, 5])
def test_mimo_bursts_follow_input_0_and_tags_reach_every_output_once(size):
    antennas = {"num_tx": 2, "num_rx": 3}
    samples = [noise(300, 1), noise(320, 2)]
    lengths = [tag(0, "packet_len", 100), tag(100, "packet_len", 4), tag(150, "packet_len", 100)]
    tags = [lengths, [*lengths, tag(299, "other")]]
    faded, passed = stream_ports(multipath(**antennas), samples, 3, tags, size)
    shortest = [each[:300] for each in samples]
    assert_close(faded, faded_apart(shortest, [100, 104, 150, 250], **antennas))
    assert [listed(each) for each in passed] == [listed(tags[1])] * 3


def test_a_radios_burst_ends_with_no_further_input():
    tags = [tag(0, "tx_sob", True), tag(199, "tx_eob", True)]
    with endless_after(multipath(burst_tag="tx_sob"), noise(200), tags) as sink:
        wait_until(lambda: len(sink.data()) == 200)
    assert_close(sink.data(), faded_apart(noise(200), []))
    assert listed(sink.tags()) == listed(tags)


def test_samples_outside_any_burst_come_out_when_the_input_pauses():
    with endless_after(multipath(), noise(130), [tag(0, "packet_len", 100)]) as sink:
        wait_until(lambda: len(sink.data()) == 130)
    assert_close(sink.data(), faded_apart(noise(130), [100]))


def test_an_unfinished_burst_waits_without_spinning():
    with endless_after(multipath(), noise(100), [tag(0, "packet_len", 101)]) as sink:
        wait_until(lambda: len(sink.data()) == 89)
        before = time.process_time()
        time.sleep(1.5)
        assert time.process_time() - before < 0.3
        assert len(sink.data()) == 89


@pytest.mark.parametrize("key", ["packet_len", "tx_sob"])
@pytest.mark.parametrize("count", [3, 100])
def test_a_burst_that_the_stream_cuts_short_is_not_lost(key, count, logged):
    block, samples = multipath(burst_tag=key), noise(2 * count)
    halves = [stream(block, half, [tag(0, key, 2**62)]) for half in np.split(samples, 2)]
    assert_close(np.concatenate(halves), faded_apart(samples, [count]))
    assert not logged()


def test_a_flowgraph_stopped_inside_a_burst_leaves_nothing_behind(logged):
    block, samples = multipath(), noise(189)
    with endless_after(block, noise(100, 1), [tag(0, "packet_len", 500)]):
        wait_until(lambda: block.sample_index() == START + 89)
    faded = stream(block, samples[89:], [tag(0, "packet_len", 100)])
    assert_close(faded, faded_apart(samples, [89])[89:])
    assert not logged()


@pytest.mark.parametrize("length", [0, -5, 2.5, np.nan, "100", None, True, [1, 2]], ids=repr)
def test_a_malformed_length_is_one_warning(length, logged):
    tags = [tag(0, "packet_len", 50.0), tag(50, "packet_len", length)]
    tags += [tag(70, "packet_len", length), tag(100, "packet_len", pmt.from_uint64(50))]
    assert_close(stream(multipath(), noise(150), tags), faded_apart(noise(150), [50, 100]))
    assert logged().count("packet_len tag at item") == 1


@pytest.mark.parametrize("key", ["packet_len", "tx_sob"])
def test_a_burst_inside_another_cuts_it_short_with_one_warning(key, logged):
    tags = [tag(offset, key, 100) for offset in (0, 0, 40, 90)]
    faded = stream(multipath(burst_tag=key), noise(190), tags)
    assert_close(faded, faded_apart(noise(190), [40, 90]))
    log = logged()
    assert log.count("cuts it short") == log.count("at item 40") == 1


def test_false_flags_mark_nothing():
    tags = [tag(0, "tx_sob", True), tag(20, "tx_eob", False), tag(40, "tx_sob", False)]
    faded = stream(multipath(burst_tag="tx_sob"), noise(60), tags)
    assert_close(faded, faded_apart(noise(60), []))


def test_a_nan_stays_in_its_burst():
    samples = noise(200)
    samples[99] = np.nan
    faded = stream(multipath("dense"), samples, [tag(0, "packet_len", 100)])
    assert_close(faded[100:], faded_apart(noise(200), [100], "dense")[100:])


def test_a_redraw_gives_a_packet_its_channel_whatever_came_before():
    def second_packet(first_length):
        block = multipath()
        block.set_redraw_tag("packet_len")
        tags = [tag(0, "packet_len", first_length), tag(first_length, "packet_len", 80)]
        return stream(block, [*noise(first_length, 1), *noise(80)], tags)[first_length:]

    assert_close(second_packet(3), second_packet(500))
    assert np.abs(second_packet(3) - faded_apart([0, 0, 0, *noise(80)], [3])[3:]).max() > 0.1


@pytest.mark.parametrize("size", [None, 3])
def test_commands_act_at_their_own_offsets(size):
    block, samples = multipath(), noise(200)
    post(block, {"seed": 1, "offset": 50})
    tags = [tag(0, "packet_len", 100), tag(95, "twdp_cmd", {"seed": 2})]
    by_seed = [faded_apart(samples, [100], seed=seed) for seed in range(3)]
    expected = np.concatenate([by_seed[0][:50], by_seed[1][50:95], by_seed[2][95:]])
    assert_close(stream(block, samples, tags, size), expected)


def test_a_timed_burst_meets_silence_and_the_channel_of_its_own_time():
    block = multipath(burst_tag="tx_sob")
    block.set_follow_tx_time(True)
    tags = []
    for burst in range(3):
        tags += [tag(100 * burst, "tx_sob", True), time_tag(100 * burst, "tx_time", 7 + burst, 0.5)]
        tags.append(tag(100 * burst + 99, "tx_eob", True))
    faded = stream(block, np.repeat([1, 0, 1], 100), tags)
    assert not faded[100:200].any()
    later = multipath(start_sample=START + 2 * RATE)
    assert_close(faded[200:], stream(later, 100))
    assert block.sample_index() == START + 2 * RATE + 100


@pytest.mark.parametrize(("key", "value"), [("packet_len", 9), ("tx_sob", True), ("Length", 9)])
def test_a_burst_without_burst_tag_is_one_warning_that_names_it(key, value, logged):
    tags = [tag(offset, key, value) for offset in (0, 9, 18)]
    stream(multipath("whole", burst_tag=None), 50, tags)
    stream(multipath(burst_tag=None), 50, [tag(0, "number", 9), tag(0, "packet_len", "text")])
    assert not logged()
    (passed,) = stream_ports(multipath(burst_tag=None), [np.ones(50)], 1, [tags])[1]
    assert [each.offset for each in passed] == [11, 20, 29]
    assert logged().count(f'burst_tag="{key}"') == 1


@pytest.mark.parametrize("value", [5, True, b"packet_len", "tx_eob"])
def test_a_bad_burst_tag_is_refused(value):
    with pytest.raises(ValueError, match="burst_tag must be"):
        multipath(burst_tag=value)
