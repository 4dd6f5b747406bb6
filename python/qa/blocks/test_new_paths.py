"""set_paths with max_delay, which takes any paths."""

import dataclasses
import threading

import numpy as np
import pytest
from gnuradio import blocks, gr, twdp
from streaming import noise, stream, stream_ports, tag, wait_until

RATE = 1e6
MAX_DELAY = 60e-6
START = 500
FIRST = [twdp.Path(0, 0, 5, 0.5), twdp.Path(2e-6, -3)]
OTHERS = {
    "fewer": [twdp.Path(55.5e-6)],
    "dense": [twdp.Path(1.3e-6 * p, -0.2 * p) for p in range(40)],
    "spectra": [twdp.Path(0, spectrum=twdp.Spectrum.flat()), twdp.Path(30e-6)],
    "rays": [twdp.Path(9e-6, 0, 5, rays=twdp.Rays(np.ones((3, 2, 2)), [1, 0.2, -0.5]), m=2)],
    "playback": twdp.paths_from_gains(noise(80).reshape(20, 2, 2, 1), [7.5e-6], rate=1e4),
    "track": [FIRST[0], twdp.Path(0, track=twdp.Track([0, 1], [4e-5, 5e-5], doppler=[0, 900]))],
}


def multipath(paths, **options):
    return twdp.twdp_multipath_cc(
        RATE, 100, paths, seed=3, start_sample=START, max_delay=MAX_DELAY, **options
    )


@pytest.mark.parametrize("name", OTHERS)
def test_other_paths_go_on_as_if_they_had_always_been_there(name):
    antennas = {"num_tx": 2, "num_rx": 2}
    samples, block = np.array([noise(900, 1), noise(900, 2)]), multipath(FIRST, **antennas)
    latency = block.filter_delay()
    stream_ports(block, samples[:, :400], 2)
    block.set_paths(OTHERS[name])
    assert (block.paths(), block.sample_index()) == (OTHERS[name], START + 400)
    faded = stream_ports(block, samples[:, 400:], 2)[0]
    always = stream_ports(multipath(OTHERS[name], **antennas), samples, 2)[0]
    np.testing.assert_allclose(faded, always[:, 400:], atol=2e-5)
    assert block.filter_delay() == latency


def test_other_paths_take_up_the_present_realization():
    faded = []
    for first_paths in FIRST, OTHERS["dense"]:
        block = multipath(first_paths)
        block.set_redraw_tag("new")
        stream(block, 3000, [tag(100, "new")])
        block.set_paths(OTHERS["dense"])
        faded.append(stream(block, 100))
    np.testing.assert_allclose(*faded, atol=2e-5)


def test_the_kind_of_scatter_is_chosen_anew():
    block = multipath([twdp.Path(0, spectrum=twdp.Spectrum.flat())], num_sinusoids=31)
    block.set_paths(FIRST)
    fresh = multipath(FIRST, num_sinusoids=31)
    np.testing.assert_allclose(block.path_gains([9999]), fresh.path_gains([9999]), atol=1e-6)


def test_matching_paths_keep_the_phases_that_live_changes_left():
    block = multipath(FIRST)
    stream(block, 5000)
    block.set_max_doppler(7)
    before = block.path_gains([START + 5000])
    block.set_paths([dataclasses.replace(path, delay=path.delay + 1e-5) for path in FIRST])
    np.testing.assert_array_equal(block.path_gains([START + 5000]), before)


def test_new_paths_keep_the_count_of_redraws_and_the_live_settings():
    def third_packet(first_paths):
        block = multipath(first_paths, burst_tag="packet_len")
        block.set_redraw_tag("packet_len")
        block.set_seed(8)
        block.set_max_doppler(250)
        stream(block, 200, [tag(0, "packet_len", 100), tag(100, "packet_len", 100)])
        block.set_paths(OTHERS["dense"])
        return stream(block, noise(300), [tag(0, "packet_len", 300)])

    np.testing.assert_allclose(third_packet(FIRST), third_packet(OTHERS["dense"]), atol=2e-5)


@pytest.mark.parametrize(
    ("paths", "options", "parameter"),
    [
        ([twdp.Path(1e-4)], {}, "delay"),
        ([], {}, "paths"),
        (OTHERS["spectra"], {"diffuse": "xiao"}, "diffuse"),
    ],
)
def test_paths_that_no_such_block_could_have_change_nothing(paths, options, parameter):
    block = multipath(FIRST, **options)
    with pytest.raises(twdp.ParameterError) as refusal:
        block.set_paths(paths)
    assert (refusal.value.parameter, block.paths()) == (parameter, FIRST)


@pytest.mark.parametrize("burst_tag", [None, "tx_sob"])
def test_two_choosers_may_switch_while_the_stream_runs(burst_tag):
    block = multipath(FIRST, burst_tag=burst_tag, num_threads=2)
    flowgraph, probe = gr.top_block(), blocks.probe_signal_c()
    flowgraph.connect(
        blocks.vector_source_c([1] * 100, True), blocks.throttle(8, 2e6), block, probe
    )

    def choose():
        for paths in [OTHERS[name] for name in ("fewer", "dense", "spectra", "track")] * 3:
            block.set_paths(paths)

    flowgraph.start()
    try:
        wait_until(lambda: block.sample_index() > START)
        other = threading.Thread(target=choose)
        other.start()
        choose()
        other.join()
        switched = block.sample_index()
        wait_until(lambda: block.sample_index() > switched + 20_000)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    assert block.sample_index() == START + block.nitems_written(0)
    assert block.paths() == OTHERS["track"]
    assert 0 < abs(probe.level()) < 10
