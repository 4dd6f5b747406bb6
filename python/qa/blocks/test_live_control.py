"""Setters, commands and tags on a running flat block. All blocks share the machinery."""

import threading

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, twdp
from streaming import post, stream, sum_of_sinusoids, tag, wait_until

RATE = 1e5
CHANGES = {
    "samp_rate": 2e5,
    "max_doppler": 250.0,
    "k_factor": 2.0,
    "gamma": 0.9,
    "aoa1": 2.9,
    "aoa2": 0.1,
    "seed": 5,
}


def fader(**options):
    return twdp.twdp_fader_cc(RATE, 100, **options)


def timed(offset, **values):
    return pmt.dict_add(pmt.to_pmt(values), pmt.intern("offset"), pmt.from_uint64(offset))


def by_setters(count, changes):
    """The gain when the flowgraph is stopped at each offset for a call of the setters."""
    block, pieces, done = fader(), [], 0
    for offset, values in [*changes, (count, {})]:
        pieces.append(stream(block, offset - done))
        done = offset
        for name, value in values.items():
            getattr(block, f"set_{name}")(value)
    return np.concatenate(pieces)


@pytest.mark.parametrize("name", CHANGES)
def test_a_setter_shows_in_the_getter_and_sinusoids_stay_true(name):
    block = fader()
    stream(block, 12_345)
    getattr(block, f"set_{name}")(CHANGES[name])
    assert getattr(block, name)() == CHANGES[name]
    assert block.sample_index() == 12_345
    expected = sum_of_sinusoids(block, 12_345 + np.arange(2000))
    np.testing.assert_allclose(stream(block, 2000), expected, atol=1e-5)
    fresh = twdp.twdp_fader_cc(**{"samp_rate": RATE, "max_doppler": 100, name: CHANGES[name]})
    np.testing.assert_allclose(np.abs(block.sinusoids()), np.abs(fresh.sinusoids()), rtol=1e-12)


@pytest.mark.parametrize("name", CHANGES)
def test_setting_the_present_value_changes_nothing(name):
    changed = by_setters(2000, [(777, {name: getattr(fader(), name)()})])
    np.testing.assert_array_equal(changed, stream(fader(), 2000))


@pytest.mark.parametrize("name", ["samp_rate", "max_doppler", "aoa1", "aoa2"])
def test_a_slider_after_a_long_run_leaves_no_step(name):
    block = fader(start_sample=10**14)
    before = stream(block, 5000)
    getattr(block, f"set_{name}")(CHANGES[name])
    after = stream(block, 5000)
    assert abs(after[0] - before[-1]) <= np.abs(np.diff(before)).max()
    assert after[0] == pytest.approx(twdp.gains(1, RATE, 100, start_sample=10**14 + 5000), abs=1e-5)


def test_k_and_gamma_only_rescale():
    block = fader()
    stream(block, 1000)
    amplitudes, frequencies = block.sinusoids()
    for k_factor, gamma in [(0, 0), (np.inf, 1), (3, 0.2)]:
        block.set_k_factor(k_factor)
        block.set_gamma(gamma)
    np.testing.assert_array_equal(block.sinusoids()[1], frequencies)
    np.testing.assert_allclose(np.angle(block.sinusoids()[0] / amplitudes), 0, atol=1e-12)


def test_zero_doppler_freezes_and_the_channel_then_goes_on():
    gain = by_setters(3000, [(1000, {"max_doppler": 0}), (2000, {"max_doppler": 100})])
    unbroken = stream(fader(), 2000)
    np.testing.assert_allclose(gain[1000:2000], unbroken[1000], atol=1e-5)
    np.testing.assert_allclose(gain[2000:], unbroken[1000:], atol=1e-5)


def test_a_new_seed_goes_on_as_that_seed_would():
    gain = by_setters(2000, [(500, {"max_doppler": 5}), (900, {"max_doppler": 100, "seed": 5})])
    np.testing.assert_array_equal(gain[900:], stream(fader(seed=5), 2000)[900:])


def test_a_shift_beyond_the_doppler_is_clamped_with_a_warning():
    with pytest.warns(UserWarning, match="clamped"):
        assert twdp.aoa_from_doppler(70, 50) == np.pi
    with pytest.warns(UserWarning, match="clamped"):
        assert twdp.aoa_from_doppler(-70, 0) == 0
    assert twdp.aoa_from_doppler(0, 0) == np.pi / 2
    with pytest.raises(ValueError, match="shift"):
        twdp.aoa_from_doppler(np.nan, 50)


@pytest.mark.parametrize("size", [None, 1, 333])
@pytest.mark.parametrize("route", ["message", "tag"])
def test_timed_commands_are_exact_to_the_sample(route, size):
    changes = [(0, {"gamma": 1}), (1001, CHANGES), (1002, {"k_factor": 0}), (8500, {"aoa1": 1})]
    block, tags = fader(), []
    for offset, values in reversed(changes):
        if route == "message":
            post(block, timed(offset, **values))
        else:
            tags.insert(0, tag(offset, "twdp_cmd", values))
    gain = stream(block, 9000, tags, max_noutput_items=size)
    np.testing.assert_array_equal(gain, by_setters(9000, changes))


def test_offset_counts_input_items_and_ties_keep_their_order():
    block = fader(start_sample=10**6)
    post(block, timed(50, k_factor=1))
    post(block, timed(50, k_factor=0))
    gain = stream(block, 100)
    np.testing.assert_array_equal(gain[:50], stream(fader(start_sample=10**6), 50))
    np.testing.assert_array_equal(gain[50:], stream(fader(k_factor=0, start_sample=10**6 + 50), 50))


def test_pairs_integers_and_whole_floats_are_understood(logged):
    block = fader()
    post(block, pmt.cons(pmt.intern("k_factor"), pmt.from_long(3)))
    post(block, pmt.cons(pmt.intern("max_doppler"), pmt.from_uint64(7)))
    post(block, {"seed": 4.0, "offset": 5})
    post(block, pmt.make_dict())
    stream(block, 10)
    assert (block.k_factor(), block.max_doppler(), block.seed()) == (3, 7, 4)
    assert not logged()


def test_a_dict_is_judged_as_a_whole():
    block = fader()
    post(block, {"samp_rate": 10, "max_doppler": 1})
    stream(block, 10)
    assert (block.samp_rate(), block.max_doppler()) == (10, 1)


BAD_COMMANDS = {
    "string": pmt.intern("{k_factor}"),
    "number": pmt.from_double(1),
    "vector": pmt.init_f32vector(2, [1, 2]),
    "pdu": pmt.cons(pmt.make_dict(), pmt.make_u8vector(4, 0)),
    "unknown key": {"k_factor": 1, "{doppler}": 5},
    "key that is no symbol": {"k_factor": 1, 3: 5},
    "text value": {"gamma": 1, "k_factor": "3"},
    "complex value": {"k_factor": 1j},
    "true as a value": {"k_factor": True},
    "out of range": {"k_factor": 1, "gamma": 2},
    "out of range later": {"k_factor": 1, "max_doppler": 1e9, "offset": 50},
    "nan": {"k_factor": 1, "aoa1": float("nan")},
    "fractional seed": {"seed": 1.5},
    "negative offset": {"k_factor": 1, "offset": -1},
}


@pytest.mark.parametrize("name", BAD_COMMANDS)
def test_a_bad_command_is_logged_and_dropped_whole(name, logged):
    block = fader()
    post(block, BAD_COMMANDS[name])
    gain = stream(block, 100, [tag(20, "twdp_cmd", BAD_COMMANDS[name])])
    np.testing.assert_array_equal(gain, twdp.gains(100, RATE, 100))
    assert logged().count("command dropped") == 2


def test_the_queue_of_future_commands_is_bounded(logged):
    block = fader()
    for offset in range(1, 4100):
        post(block, timed(offset, k_factor=offset))
    assert stream(block, 5000).size == 5000
    assert block.k_factor() == 4096
    assert logged().count("queue is full") == 3
    post(block, timed(5, k_factor=1))
    stream(block, 10)
    assert block.k_factor() == 1


def endless(block):
    flowgraph = gr.top_block()
    source, sink = blocks.vector_source_c([1] * 100, True), blocks.null_sink(gr.sizeof_gr_complex)
    flowgraph.connect(source, block, sink)
    return flowgraph


def test_a_late_command_applies_at_once_with_a_warning(logged):
    block = fader()
    flowgraph = endless(block)
    flowgraph.start()
    try:
        wait_until(lambda: block.sample_index() > 10)
        post(block, timed(3, k_factor=1))
        wait_until(lambda: block.k_factor() == 1)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    assert "late command for offset 3" in logged()


def test_changes_from_other_threads_lose_no_sample_and_leave_no_step():
    block, count, stop = fader(), 2_000_000, threading.Event()
    made = []

    def slide(setter, highest):
        rng = np.random.default_rng(0)
        while not stop.wait(1e-4):
            setter(rng.uniform(0, highest))
            made.append(block.sample_index())

    sliders = [(block.set_max_doppler, 100), (block.set_aoa1, np.pi), (block.set_aoa2, np.pi)]
    threads = [threading.Thread(target=slide, args=slider) for slider in sliders]
    for thread in threads:
        thread.start()
    try:
        gain = stream(block, count, max_noutput_items=200)
    finally:
        stop.set()
        for thread in threads:
            thread.join()
    assert gain.size == block.sample_index() == count
    assert any(0 < index < count for index in made)
    fastest = np.sum(np.abs(block.sinusoids()[0])) * 2 * np.pi * 100 / RATE
    assert np.abs(np.diff(gain)).max() < fastest


def test_the_channel_goes_on_after_rewiring():
    block = fader()
    gain = np.concatenate([stream(block, 1234), stream(block, 4321)])
    np.testing.assert_array_equal(gain, twdp.gains(5555, RATE, 100))


def test_the_channel_goes_on_after_lock_and_unlock():
    block, sink, flowgraph = fader(), blocks.vector_sink_c(), gr.top_block()
    throttle = blocks.throttle(gr.sizeof_gr_complex, 2e5)
    flowgraph.connect(blocks.vector_source_c([1] * 100, True), throttle, block, sink)
    flowgraph.start()
    try:
        wait_until(lambda: block.sample_index() > 100_000)
        flowgraph.lock()
        flowgraph.unlock()
        resumed = block.sample_index()
        wait_until(lambda: block.sample_index() > resumed + 20_000)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    # Unlocking makes GNU Radio drop what its buffers hold, so find the tail by its values.
    tail = np.array(sink.data()[-1000:], np.complex64)
    unbroken = twdp.gains(block.sample_index(), RATE, 100)
    start = np.abs(unbroken - tail[0]).argmin()
    assert start > resumed > 100_000
    np.testing.assert_array_equal(tail, unbroken[start:][:1000])


def test_a_command_moves_a_delay_up_to_max_delay(logged):
    block = twdp.twdp_multipath_cc(RATE, 0, [twdp.Path(0), twdp.Path(1e-4)], max_delay=1e-3)
    post(block, timed(200, path=1, delay=5e-4))
    post(block, timed(300, path=1, delay=2e-3))
    response = stream(block, np.arange(400) % 200 == 0)
    assert [*np.flatnonzero(np.abs(response) > 1e-3) - block.filter_delay()] == [0, 10, 200, 250]
    assert logged().count("command dropped") == 1


@pytest.mark.parametrize(("rate", "warnings"), [(32e3, 1), (1e6, 0)])
def test_a_profile_that_is_flat_at_the_sample_rate_is_one_warning(rate, warnings, logged):
    block = twdp.twdp_multipath_cc(rate, 70, twdp.profile("EVA"))
    stream(block, 100)
    assert block._is_effectively_flat() == bool(warnings)
    twdp.twdp_multipath_cc(rate, 70, [twdp.Path(1e-7)])
    assert logged().count("effectively flat") == warnings
