"""What the blocks log of flowgraphs that would give a believable wrong result."""

import time

import numpy as np
import pytest
from gnuradio import blocks, gr, twdp
from streaming import noise, stream, tag, wait_until

RATE = 1e6


def side_by_side(*chosen, count=10):
    flowgraph, sinks = gr.top_block(), [blocks.vector_sink_c() for _ in chosen]
    for block, sink in zip(chosen, sinks, strict=True):
        flowgraph.connect(blocks.vector_source_c([1] * count), block, sink)
    flowgraph.run()
    return [np.array(sink.data()) for sink in sinks]


def awgn(snr_db=10, **options):
    return twdp.twdp_awgn_cc(RATE, snr_db, **options)


def fader(seed, max_doppler=100, **options):
    return twdp.twdp_fader_cc(RATE, max_doppler, seed=seed, **options)


def test_two_running_blocks_with_the_same_noise_are_one_warning(logged):
    twins = awgn(), awgn(30)
    side_by_side(*twins, awgn(seed=1))
    side_by_side(*twins)
    log = logged()
    assert log.count("the same noise") == 1
    assert "its own seed" in log


def test_noise_that_differs_or_never_runs_beside_its_twin_is_no_warning(logged):
    idle, earlier = awgn(), awgn()
    stream(earlier, 10)
    side_by_side(awgn(), awgn(seed=1), awgn(start_sample=10**9), awgn(np.inf), fader(0))
    assert idle.sample_index() == 0
    assert not logged()


def test_seeds_that_become_equal_warn_unless_they_only_pass_each_other(logged):
    first, second, flowgraph = awgn(seed=1), awgn(seed=2), gr.top_block()
    source, throttle = blocks.null_source(8), blocks.throttle(8, RATE)
    flowgraph.connect(source, throttle, first, second, blocks.null_sink(8))
    flowgraph.start()
    try:
        first.set_seed(2)
        second.set_seed(3)
        time.sleep(0.3)
        assert not logged()
        first.set_seed(3)
        wait_until(lambda: "the same noise" in logged())
    finally:
        flowgraph.stop()
        flowgraph.wait()


def test_faders_with_the_same_rays_are_told_their_correlation(logged):
    options = {"max_doppler": 5000, "phase1": 0, "phase2": 0}
    one, other = side_by_side(fader(1, **options), fader(2, **options), count=200_000)
    assert abs(np.mean(one * other.conj())) == pytest.approx(10 / 11, abs=0.02)
    assert logged().count("correlated by up to 0.91") == 1


def test_one_shared_ray_and_multipath_blocks_count_too(logged):
    paths = [twdp.Path(0, 0, 10, aoa1=-np.pi / 4), twdp.Path(2e-6, -10)]
    side_by_side(fader(1), twdp.twdp_multipath_cc(RATE, 100, paths, seed=2))
    assert logged().count("the same rays") == 1


@pytest.mark.parametrize(("direct", "warnings"), [(30, 1), (1, 0)])
def test_a_strong_ray_among_many_counts_too(direct, warnings, logged):
    rays = twdp.Rays([direct, *[1] * 99], np.linspace(-1, 1, 100))
    paths = [twdp.Path(0, 0, np.inf, rays=rays)]
    side_by_side(*(twdp.twdp_multipath_cc(RATE, 100, paths, seed=seed) for seed in (1, 2)))
    assert logged().count("the same rays") == warnings


@pytest.mark.parametrize("loop", [False, True])
def test_the_end_of_gains_that_are_played_back_is_one_warning(loop, logged):
    paths = twdp.paths_from_gains(np.ones((50, 1)), [0], rate=RATE / 10, loop=loop)
    block = twdp.twdp_multipath_cc(RATE, 0, paths)
    stream(block, 500)
    assert not logged()
    stream(block, 500, max_noutput_items=100)
    assert logged().count("played back end") == (not loop)


@pytest.mark.parametrize(
    "options", [{"aoa1": None, "aoa2": None}, {"k_factor": 0}, {"max_doppler": 0}]
)
def test_independent_faders_are_no_warning(options, logged):
    side_by_side(fader(1, **options), fader(2, **options))
    assert "the same rays" not in logged()


def test_faders_that_are_equal_or_redraw_or_move_apart_are_no_warning(logged):
    redrawing = fader(2)
    redrawing.set_redraw_tag("packet_len")
    side_by_side(fader(1), fader(1), redrawing, fader(3, 70))
    assert not logged()


def bursts_through(paths, burst, key="packet_len"):
    block = twdp.twdp_multipath_cc(RATE, 10, paths, burst_tag=key)
    tags = [tag(first, key, len(burst)) for first in (0, len(burst))]
    if key == "tx_sob":
        tags += [tag(end - 1, "tx_eob", True) for end in (len(burst), 2 * len(burst))]
    return stream(block, np.tile(burst, 2), sorted(tags, key=lambda each: each.offset))


@pytest.mark.parametrize("key", ["packet_len", "tx_sob"])
def test_a_pass_that_outlasts_the_bursts_is_one_warning_that_names_compensate(key, logged):
    assert not bursts_through(twdp.scenarios.satellite_pass(2e9, 600e3), noise(4000), key).any()
    log = logged()
    assert log.count("loses 100 %") == log.count("compensate") == 1


@pytest.mark.parametrize(
    ("paths", "padding", "percent"),
    [
        ([(50e-6, 0)], 0, 5),
        ([(250e-6, 0), (251e-6, 0)], 100, 15),
        ([(0, 0), (2e-3, 0)], 0, 50),
        ([(0, -300), (100e-6, 0)], 0, 10),
    ],
)
def test_a_burst_that_loses_over_a_hundredth_is_told_how_much(paths, padding, percent, logged):
    bursts_through(paths, np.pad(noise(1000), (0, padding)))
    assert logged().count(f"loses {percent} %") == 1


@pytest.mark.parametrize(
    ("paths", "padding"),
    [([(0, 0), (200e-6, 0)], 0), ([(9e-6, 0)], 0), ([(3e-3, 0)], 3000), ([(0, 0), (1e-2, -25)], 0)],
)
def test_an_echos_tail_a_small_loss_and_a_padded_burst_are_no_warning(paths, padding, logged):
    bursts_through(paths, np.pad(noise(1000), (0, padding)))
    assert not logged()


def test_samples_between_bursts_are_no_warning(logged):
    block = twdp.twdp_multipath_cc(RATE, 10, [(0, 0), (9e-6, 0)], burst_tag="packet_len")
    stream(block, 203, [tag(0, "packet_len", 100), tag(103, "packet_len", 100)])
    assert not logged()


@pytest.mark.parametrize("options", [{"m": 2}, {"shadowing_db": 3}])
def test_sinusoids_refuses_a_gain_that_is_no_sum_of_them(options):
    with pytest.raises(twdp.ParameterError, match="for sinusoids") as refusal:
        fader(0, **options).sinusoids()
    assert refusal.value.parameter in options


@pytest.mark.parametrize(
    ("make", "parameter"),
    [
        (lambda: twdp.twdp_multipath_cc(RATE, 70, "HST-750"), "max_doppler"),
        (lambda: twdp.twdp_multipath_cc(RATE, 5, "EVA70"), "max_doppler"),
        (lambda: twdp.twdp_multipath_cc(32e3, 70, "EVA"), "samp_rate"),
        (lambda: fader(0, aoa1=1, aoa2=-1), "aoa2"),
        (lambda: fader(0, aoa1=45), "aoa1"),
    ],
)
def test_the_judges_doubts_are_logged_once_and_kept(make, parameter, logged):
    block = make()
    stream(block, 10, [tag(5, "twdp_cmd", {"seed": 1})])
    (warning,) = block._warnings()
    assert warning.parameter == parameter
    assert logged().count(str(warning)) == 1
