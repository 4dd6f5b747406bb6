"""Redrawing on a tag, and following a radio's time."""

import numpy as np
import pytest
from gnuradio import blocks, gr, twdp
from gnuradio.filter import fir_filter_ccf
from scipy import stats
from streaming import stream, sum_of_sinusoids, tag, time_tag

EPOCH = 1_800_000_000


def redrawn(count, offsets, size=None, **options):
    block = twdp.twdp_fader_cc(1, 1e-3, **options)
    block.set_redraw_tag("packet_len")
    tags = [tag(int(offset), "packet_len", 1) for offset in offsets]
    return block, stream(block, count, tags, size)


def test_a_realization_depends_only_on_the_seed_and_its_number():
    block, first = redrawn(3000, [100, 700, 2000])
    _, second = redrawn(3000, [0, 1501, 2500], size=17, start_sample=10**12)
    np.testing.assert_array_equal(first[:100], twdp.gains(100, 1, 1e-3))
    for here, there in [(100, 0), (700, 1501), (2000, 2500)]:
        np.testing.assert_allclose(first[here:][:500], second[there:][:500], atol=1e-5)
    np.testing.assert_allclose(first[2000:], sum_of_sinusoids(block, range(2000, 3000)), atol=1e-5)


def test_redrawn_channels_are_kept_in_every_release():
    pinned = [0.567299 + 0.812299j, 0.363198 + 1.080145j, 0.729789 + 1.012708j]
    np.testing.assert_allclose(redrawn(3000, [1000, 2000], seed=1)[1][999::1000], pinned, atol=1e-5)


def test_realizations_are_independent_and_twdp():
    count, false_alarm = 6000, 1e-4
    gain = redrawn(count, range(count), gamma=1)[1]
    limit = stats.kstwo.isf(false_alarm, count)
    assert stats.kstest(np.abs(gain), twdp.theory.envelope(10, 1).cdf).statistic < limit
    assert stats.kstest(np.abs(gain), twdp.theory.envelope(10, 0.5).cdf).statistic > limit
    # The mean of products of independent gains is complex Gaussian with power 1/count.
    limit = np.sqrt(-np.log(false_alarm) / count)
    neighbor = redrawn(count, range(count), gamma=1, seed=1)[1]
    for other in (np.roll(gain, 1), neighbor, np.roll(neighbor, 1)):
        assert abs(np.mean(gain * other.conj())) < limit


def test_other_tags_and_a_cleared_key_redraw_nothing():
    block = twdp.twdp_fader_cc(1, 1e-3)
    block.set_redraw_tag("burst")
    assert block.redraw_tag() == "burst"
    first = stream(block, 50, [tag(5, "other")])
    block.set_redraw_tag(None)
    gain = np.concatenate([first, stream(block, 50, [tag(5, "burst")])])
    np.testing.assert_array_equal(gain, twdp.gains(100, 1, 1e-3))


def rx_time(offset, seconds, fraction):
    return time_tag(offset, "rx_time", seconds, fraction)


def following(tags, count, rate=100e6, size=None):
    block = twdp.twdp_fader_cc(rate, rate / 100)
    block.set_follow_rx_time(True)
    return block, stream(block, count, tags, size)


def gains_from(start, count):
    return twdp.gains(count, 100e6, 1e6, start_sample=start)


@pytest.mark.parametrize("gap", [0, 1, 7, 123_456_789, 10**15 + 1])
@pytest.mark.parametrize("size", [None, 13])
def test_a_gap_at_unix_times_advances_the_channel_exactly(gap, size):
    def stamp(offset, elapsed):
        seconds, ticks = divmod(99_999_950 + elapsed, 10**8)
        return rx_time(offset, EPOCH + seconds, ticks / 1e8)

    tags = [stamp(10, 0), stamp(110, 100 + gap), stamp(210, 200 + gap + 3)]
    block, gain = following(tags, 300, size=size)
    expected = [gains_from(0, 110), gains_from(110 + gap, 100), gains_from(213 + gap, 90)]
    np.testing.assert_array_equal(gain, np.concatenate(expected))
    assert block.sample_index() == 303 + gap


def test_rx_time_is_ignored_unless_followed():
    block = twdp.twdp_fader_cc(100e6, 1e6)
    assert not block.follow_rx_time()
    gain = stream(block, 100, [rx_time(0, 5, 0), rx_time(50, 6, 0)])
    np.testing.assert_array_equal(gain, gains_from(0, 100))


@pytest.mark.parametrize(("seconds", "warning"), [(EPOCH - 5, "backwards"), (2**64 - 1, "too far")])
def test_an_impossible_time_warns_and_becomes_the_origin(seconds, warning, logged):
    tags = [rx_time(0, EPOCH, 0), rx_time(100, seconds, 0), rx_time(200, seconds, 150e-8)]
    gain = following(tags, 300)[1]
    np.testing.assert_array_equal(gain, np.concatenate([gains_from(0, 200), gains_from(250, 100)]))
    assert logged().count(warning) == 1


def test_a_malformed_time_is_ignored_with_a_warning(logged):
    tags = [rx_time(0, 5, 0), tag(10, "rx_time", 5.5), rx_time(20, 5, 21e-8)]
    assert following(tags, 30)[0].sample_index() == 31
    assert "rx_time must be" in logged()


def test_times_between_samples_neither_drift_nor_warn(logged):
    tags = [rx_time(10 * step, 0, step * 10.5 / 1024) for step in range(41)]
    tags.append(rx_time(405, 0, 425 / 1024))
    assert following(tags, 410, rate=1024)[0].sample_index() == 430
    assert not logged()


def test_time_before_a_change_of_rate_counts_at_the_old_rate():
    change = tag(100, "twdp_cmd", {"samp_rate": 2000})
    tags = [rx_time(0, 7, 0), change, rx_time(200, 7, 100 / 1000 + 105 / 2000)]
    assert following(tags, 300, rate=1000)[0].sample_index() == 305


def radio_tags(offset, elapsed, rate):
    """As a USRP Source gives them: the time first."""
    seconds, fraction = divmod(elapsed / rate, 1)
    return [rx_time(offset, EPOCH + int(seconds), fraction), tag(offset, "rx_rate", rate)]


def index_after(block, count, tags, *before):
    block.set_follow_rx_time(True)
    flowgraph, source = gr.top_block(), blocks.vector_source_c([0j] * count, False, 1, tags)
    flowgraph.connect(source, *before, block, blocks.null_sink(gr.sizeof_gr_complex))
    flowgraph.run()
    return block.sample_index()


@pytest.mark.parametrize(("nominal", "true"), [(7.68e6, 100e6 / 13), (3e6, 100e6 / 34)])
def test_a_gap_counts_at_the_radios_true_rate(nominal, true, logged):
    tags = radio_tags(0, 0, true) + radio_tags(3_000_000, 3_002_000, true)
    assert index_after(twdp.twdp_fader_cc(nominal, 10), 3_000_100, tags) == 3_002_100
    assert not logged()


@pytest.mark.parametrize("tagged_rate", [10_240, 1024])
@pytest.mark.parametrize("by_filter", [False, True])
def test_a_decimator_before_the_block_scales_the_radios_rate(by_filter, tagged_rate):
    tags = [tag(0, "rx_rate", tagged_rate), rx_time(0, 5, 0), rx_time(1000, 6, 0)]
    decimator = fir_filter_ccf(10, [1]) if by_filter else blocks.keep_one_in_n(8, 10)
    assert index_after(twdp.twdp_fader_cc(1000, 10), 2000, tags, decimator) == 1024 + 100


def test_the_latest_rate_counts_from_its_own_sample(logged):
    tags = [*radio_tags(0, 0, 1024), tag(128, "rx_rate", 2048), tag(130, "rx_rate", -1)]
    tags += [tag(140, "twdp_cmd", {"samp_rate": 2000}), rx_time(256, EPOCH, 1 / 8 + 135 / 2048)]
    assert following(tags, 300, rate=1000)[0].sample_index() == 307
    assert logged().count("rx_rate must be") == 1


def test_a_rate_is_kept_for_when_time_is_followed(logged):
    block = twdp.twdp_fader_cc(1000, 10)
    stream(block, 10, [tag(0, "rx_rate", 1024.0), tag(1, "rx_rate", "fast")])
    assert index_after(block, 10, [rx_time(0, 5, 0), rx_time(5, 6, 0)]) == 10 + 1024 + 5
    assert not logged()


@pytest.mark.parametrize("paths", [None, [twdp.Path(0), twdp.Path(1.5e-3)]])
def test_tx_time_is_followed_on_its_own_switch(paths, logged):
    block = twdp.twdp_multipath_cc(1000, 10, paths) if paths else twdp.twdp_fader_cc(1000, 10)
    tags = [time_tag(offset, "tx_time", EPOCH + s, 0) for offset, s in [(0, 5), (50, 7), (60, 1)]]
    assert index_after(block, 100, tags) == 100
    block.set_follow_rx_time(False)
    block.set_follow_tx_time(True)
    assert block.follow_tx_time()
    stream(block, 100, [*tags, rx_time(70, 0, 0), rx_time(80, 9, 0)])
    assert block.sample_index() == 100 + 2000 + 50
    assert logged().count("tx_time went backwards") == 1
