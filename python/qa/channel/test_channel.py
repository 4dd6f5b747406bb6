"""twdp.Channel as programs use it: against the block, on any array, in threads and processes."""

import copy
import dataclasses
import math
import pickle
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Path, Spectrum, Track
from streaming import noise, stream, stream_ports, tag

RATE = 30.72e6
TWO_RAYS = Path(0, 0, 10, 0.8)
SHORT = [TWO_RAYS, Path(1.4 / RATE, -3)]
LONG = twdp.profile("TDL-A", 300e-9, k_factor=4, gamma=1)
MIMO = {"num_tx": 2, "num_rx": 3, "tx_correlation": "high"}
CHANNELS = {
    "flat": (300, [TWO_RAYS], {}),
    "flat MIMO": (300, [TWO_RAYS], MIMO),
    "whole delays": (300, [TWO_RAYS, Path(3 / RATE), Path(5000 / RATE, -6)], {"diffuse": "xiao"}),
    "short": (300, SHORT, {"start_sample": 10**12}),
    "long": (100, LONG, {}),
    "long and fast": (10_000, LONG, {}),
    "long and frozen": (0, LONG, {}),
    "long MIMO": (1000, LONG, MIMO),
    "filtered": (50_000, SHORT, {"diffuse": "filtered", "num_rx": 2}),
    "mixed spectra": (2000, twdp.profile("COST207-HT12"), {}),
}
every_channel = pytest.mark.parametrize("name", CHANNELS)


def make(name, build=twdp.Channel, **more):
    max_doppler, paths, options = CHANNELS[name]
    return build(RATE, max_doppler, paths, **{"seed": 3, **options, **more})


def signal_for(channel, count):
    return np.array([noise(count, seed) for seed in range(channel.num_tx())])


def through(block, sent, tags=()):
    return stream_ports(block, sent, block.num_rx(), [tags])[0]


def assert_same(found, wanted):
    assert found.shape == wanted.shape
    assert np.abs(found - wanted).max(initial=0) < 1e-5


@every_channel
def test_pieces_of_any_size_give_the_blocks_output(name):
    channel, block = make(name), make(name, twdp.twdp_multipath_cc)
    cuts = np.cumsum([1, 0, 1, 2, 7, 63, 64, 513, 1, 4096, 33_000, 3, *[100] * 9])
    sent = signal_for(channel, 40_000)
    wanted = through(block, sent)
    assert_same(np.hstack([channel(piece) for piece in np.split(sent, cuts, axis=1)]), wanted)
    assert_same(make(name)(sent), wanted)
    assert channel.filter_delay() == block.filter_delay()
    assert channel.sample_index() == block.sample_index()


@every_channel
def test_flush_gives_what_silence_would_and_leaves_nothing(name):
    channel, twin = make(name), make(name)
    sent = signal_for(channel, 1000)
    received = np.hstack([channel(sent), channel.flush()])
    longest = max(path.delay for path in channel.paths()) * RATE
    assert 0 <= received.shape[1] - 1000 - channel.filter_delay() - round(longest) <= 13
    wanted = twin(np.pad(sent, [(0, 0), (0, received.shape[1] - 900)]))
    assert_same(received, wanted[:, :-100])
    assert_same(channel(0 * sent[:, :100]), wanted[:, -100:])
    assert_same(wanted[:, -100:], np.zeros((channel.num_rx(), 100)))


@every_channel
def test_a_redraw_is_that_of_a_tag(name):
    channel, block = make(name), make(name, twdp.twdp_multipath_cc)
    latency, echo = channel.filter_delay(), make(name).flush().shape[-1]
    rows = np.split(signal_for(channel, 3000), [700, 701], axis=1)
    rows = [np.pad(row, [(0, 0), (0, echo)]) for row in rows]
    starts = np.cumsum([0, *(row.shape[1] for row in rows)])
    block.set_redraw_tag("new")
    # A tag acts where its sample comes out, and redraw() on the next output.
    tags = [tag(int(start) + 100 - latency, "new") for start in starts[:-1]]
    wanted = through(block, np.pad(np.hstack(rows), [(0, 0), (100, 0)]), tags)[:, 100:]
    received = []
    for row in rows:
        channel.redraw()
        received.append(channel(row))
    assert_same(np.hstack(received), wanted)


@every_channel
def test_a_redraw_forgets_the_past_and_the_lengths_before_it(name):
    channel, twin = make(name), make(name)
    sent = signal_for(channel, 2000)
    before = channel(sent)
    for each in (channel, twin):
        each.redraw()
    after = channel(sent)
    assert_same(after, twin(sent))
    assert np.abs(after - before).max() > 0.1


def test_a_nan_passes_and_a_redraw_clears_it():
    channel, twin = make("long"), make("long")
    sent = noise(60_000)
    wanted = twin(sent)
    sent[[100, -1]] = math.nan
    assert_same(channel(sent)[40_000:50_000], wanted[40_000:50_000])
    for each in (channel, twin):
        each.redraw()
    assert_same(channel(sent[200:2000]), twin(sent[200:2000]))


@pytest.mark.parametrize(
    ("num_tx", "num_rx", "given", "returned"),
    [(1, 1, (), ()), (1, 1, (1,), (1,)), (1, 2, (), (2,)), (2, 1, (2,), (1,)), (8, 3, (8,), (3,))],
)
def test_shapes(num_tx, num_rx, given, returned):
    channel = make("short", num_tx=num_tx, num_rx=num_rx, start_sample=5)
    for count in (0, 1, 8, 0):
        received = channel(np.ones((*given, count)))
        assert (received.shape, received.dtype) == ((*returned, count), np.complex64)
    assert channel.sample_index() == 14
    rest = channel.flush()
    assert (rest.shape[:-1], rest.dtype) == (returned, np.complex64)
    assert channel.sample_index() == 14 + rest.shape[-1]


BITS = np.random.default_rng(0).integers(2, size=(2, 300))
ARRAYS = {
    **{kind: BITS.astype(kind) for kind in ("?", "u1", ">i2", "f2", "f8", "g", "c8", ">c8", "c16")},
    "lists": BITS.tolist(),
    "tuple of rows": tuple(BITS),
    "columns": np.asfortranarray(BITS, np.complex64),
    "strided": np.repeat(BITS.astype(np.complex64), 3, axis=1)[:, ::3],
    "backward": BITS[::-1, ::-1].astype(np.complex64)[::-1, ::-1],
    "read-only and unaligned": np.frombuffer(
        b"x" + BITS.astype(np.complex64).tobytes(), np.complex64, offset=1
    ).reshape(2, -1),
}


@pytest.mark.parametrize("kind", ARRAYS)
@pytest.mark.parametrize("name", ["flat MIMO", "long MIMO"])
def test_any_array_of_numbers_is_taken_and_left_alone(name, kind):
    assert_same(make(name)(ARRAYS[kind]), make(name)(BITS.astype(np.complex64)))
    assert np.array_equal(ARRAYS[kind], BITS)


@pytest.mark.parametrize(
    ("num_tx", "samples", "message"),
    [
        (1, 1.0, "must be (n,) or (1, n), got ()"),
        (1, np.ones((5, 1)), "must be (n,) or (1, n), got (5, 1)"),
        (1, np.ones((1, 1, 5)), "must be (n,) or (1, n), got (1, 1, 5)"),
        (2, np.ones(2), "must be (num_tx, n) = (2, n), got (2,)"),
        (2, np.ones((5, 2)), "must be (num_tx, n) = (2, n), got (5, 2)"),
        *(
            (2, samples, "samples must be an array of numbers")
            for samples in (None, "12", b"12", [["1"], ["2"]], [[1, 2], [3]], [[1], [None]])
        ),
    ],
)
def test_bad_samples_are_refused_and_change_nothing(num_tx, samples, message):
    channel, twin = (make("short", num_tx=num_tx) for _ in range(2))
    sent = signal_for(channel, 200)
    first = channel(sent[:, :100])
    with pytest.raises(ValueError, match=re.escape(message)):
        channel(samples)
    assert_same(np.hstack([first, channel(sent[:, 100:])]), twin(sent))


def turn_the_knobs(channel, step):
    paths = channel.paths()
    paths[0] = dataclasses.replace(paths[0], k_factor=2, gamma=0.3, aoa1=1, power_db=3)
    setter, value = [("max_doppler", 700), ("paths", paths), ("seed", 9)][step]
    getattr(channel, f"set_{setter}")(value)
    assert getattr(channel, setter)() == value


@pytest.mark.parametrize("name", ["flat", "long MIMO", "filtered"])
def test_setters_and_channel_knowledge_are_the_blocks(name):
    channel, block, untouched = make(name), make(name, twdp.twdp_multipath_cc), make(name)
    sent = signal_for(channel, 3000)
    assert_same(channel(sent), through(block, sent))
    untouched(sent)
    for step in range(3):
        for each in (channel, block):
            turn_the_knobs(each, step)
        indices = channel.sample_index() + np.array([0, 2999, 10**9])
        assert_same(channel.path_gains(indices), block.path_gains(indices))
        assert_same(*(each.frequency_response(indices, [-1e6, 5e6]) for each in (channel, block)))
        received = channel(sent)
        assert_same(received, through(block, sent))
        assert np.abs(received - untouched(sent)).max() > 0.01
        turn_the_knobs(untouched, step)
    assert channel.sample_index() == block.sample_index() == 12_000


@every_channel
def test_the_response_and_the_gains_foretell_a_tone(name):
    channel = make(name)
    channel.redraw()
    picked, start = np.arange(5100, 8000, 37), channel.sample_index()
    response = channel.frequency_response(start + picked, [0.3 * RATE])[..., 0]
    turns = np.exp(-2j * np.pi * 0.3 * RATE * np.array([path.delay for path in channel.paths()]))
    assert_same(response, channel.path_gains(start + picked) @ turns)
    weights = 1j ** np.arange(channel.num_tx())
    received = channel(np.outer(weights, np.exp(2j * np.pi * 0.3 * np.arange(8000))))
    wanted = (response @ weights).T * np.exp(2j * np.pi * 0.3 * (picked - channel.filter_delay()))
    assert np.abs(received[:, picked] - wanted).max() < 1e-3


@every_channel
def test_the_output_does_not_depend_on_the_threads(name):
    def run(num_threads):
        channel = make(name, num_threads=num_threads)
        received = [channel(sent)]
        for step in range(3):
            turn_the_knobs(channel, step)
            received.append(channel(sent[:, : (33_001, 9000, 5)[step]]))
        channel.redraw()
        return np.hstack([*received, channel(sent[:, :33_001]), channel.flush()])

    sent = signal_for(make(name), 102_400)
    wanted = run(1)
    for num_threads in (0, 2, 3):
        assert_same(run(num_threads), wanted)


@pytest.mark.parametrize("num_threads", [0, 2, 3])
@pytest.mark.parametrize("name", ["long MIMO", "mixed spectra"])
def test_nor_does_the_blocks(name, num_threads):
    block = make(name, twdp.twdp_multipath_cc, num_threads=num_threads)
    sent = signal_for(block, 65_536)
    assert_same(through(block, sent), make(name)(sent))


def test_other_threads_run_during_a_call():
    channel, sent = make("long and fast"), np.ones(2**20, np.complex64)
    stamps, done = [], threading.Event()

    def tick():
        while not done.wait(1e-4):
            stamps.append(time.monotonic())

    with ThreadPoolExecutor(1) as pool:
        pool.submit(tick)
        start = time.monotonic()
        channel(sent)
        stop = time.monotonic()
        done.set()
    # Holding the interpreter's lock would allow a turn only as the call begins or ends.
    assert sum(start < stamp < stop for stamp in stamps) > 5


def test_calls_from_two_threads_take_turns_whole():
    channel, twin = make("short", num_threads=2), make("short")
    sent = np.ones(2**20 + 5000, np.complex64)  # long enough for a call to look for signals

    def call(_):
        channel.path_gains([channel.sample_index()])
        return channel(sent)

    with ThreadPoolExecutor(2) as pool:
        received = list(pool.map(call, range(4)))
    for _ in received:
        wanted = twin(sent)
        assert_same(min(received, key=lambda row: abs(row[-1] - wanted[-1])), wanted)


def test_a_threaded_channel_goes_on_after_a_fork(run_python):
    program = """
        import multiprocessing, signal
        import numpy as np
        from gnuradio import twdp

        def make(num_threads):
            return twdp.Channel(30.72e6, 100, twdp.profile("EVA"), num_threads=num_threads)

        sent = np.exp(0.3j * np.arange(100_000))
        channel = make(2)
        first, second = np.split(make(1)(np.tile(sent, 2)), 2)
        channel(sent)

        def go_on():
            global channel
            signal.alarm(60)
            assert np.abs(channel(sent) - second).max() < 1e-5
            assert np.abs(make(2)(sent) - first).max() < 1e-5
            del channel

        child = multiprocessing.get_context("fork").Process(target=go_on)
        child.start()
        child.join()
        go_on()
        print("the child ended with", child.exitcode)
    """
    assert run_python(program).endswith("the child ended with 0\n")


def test_flat_blocks_with_drawn_angles_are_independent():
    def worst_correlation(**angles):
        blocks = [twdp.twdp_fader_cc(1000, 100, seed=seed, **angles) for seed in range(8)]
        gains = np.array([stream(block, 50_000) for block in blocks])
        return np.abs(np.triu(gains @ gains.conj().T, 1)).max() / 50_000

    assert worst_correlation(aoa1=None, aoa2=None) < 0.05
    assert worst_correlation() > 0.5


FULL_PATH = Path(
    *(1e-6 / 3, np.float32(-2.5), math.inf, 0.1, 1, -2),
    aod1=0.5,
    aod2=np.float64(0.7),
    spectrum=Spectrum.gaussian(0.3, 0.1),
    track=Track([0, 1], doppler=[0, 9]),
    phase1=0,
    phase2=3,
    static_matrix=True,
    m=2,
    fluctuation_time=0.1,
    shadowing_db=3,
    shadowing_time=5,
)


def test_a_path_is_a_value():
    full = [
        FULL_PATH,
        Path(0, 0, 1, rays=twdp.Rays([1, 2j], [0.5, -1])),
        Path(0, 0, math.inf, playback=twdp.Playback([1, 2j, 3], 10)),
    ]
    for path in Path(0), *full:
        for twin in (
            eval(repr(path), vars(twdp)),
            pickle.loads(pickle.dumps(path)),
            copy.deepcopy(path),
        ):
            assert twin == path
    for field in dataclasses.fields(Path):
        plain = {field.name: getattr(Path(0), field.name)}
        assert any(
            dataclasses.replace(path, **plain) != path
            for path in full[: 1 + 2 * (field.name in ("rays", "playback"))]
        )


ROUTE = Track([0, 2], [1e-6, 9e-6], [0, -6], [-300, 500], [10, 0], [1, 0.2], period=2.5)
# Paths, options, and a tone's output at the start and 1000.7 s later.
KEPT = {
    "filtered jakes": (
        [Path(0)],
        {"diffuse": "filtered"},
        [-0.276607 - 0.891547j, -0.256692 - 1.481941j],
    ),
    "gaussian": (
        [Path(0, 0, 1, 0.5, spectrum=Spectrum.gaussian(0.5, 0.1))],
        {},
        [-1.827071 + 0.207404j, 0.402428 + 0.285274j],
    ),
    "directional": (
        [Path(0, spectrum=Spectrum.directional(1, 20))],
        {},
        [-0.951609 + 0.230509j, -0.878254 - 0.894196j],
    ),
    "table": (
        [Path(0, spectrum=Spectrum.from_table([-1, 0.2, 2], [1, 3, 0]))],
        {},
        [-1.332956 + 0.283513j, 0.584399 + 0.345393j],
    ),
    "bell, MIMO": (
        twdp.profile("TGn-B"),
        {"num_rx": 2, "rx_correlation": "medium"},
        [0.264165 - 0.090854j, 0.792683 + 0.289037j],
    ),
    "mixtures": (twdp.profile("COST207-TU6"), {}, [-1.091332 + 0.899774j, -0.285654 - 0.186821j]),
    "track": (
        [Path(0, track=ROUTE), Path(2.5e-6, -3)],
        {},
        [-0.772207 - 0.027839j, -0.487880 + 0.412316j],
    ),
    "birth-death": (
        twdp.scenarios.birth_death(1001, seed=1),
        {},
        [0.814993 + 0.353539j, -0.509609 + 0.569343j],
    ),
}


@pytest.mark.parametrize("name", KEPT)
def test_a_seed_keeps_its_spectra_and_motion_in_every_release(name, simd_target):
    paths, options, pinned = KEPT[name]
    for start, wanted in zip((0, 1_000_700_000), pinned, strict=True):
        channel = twdp.Channel(1e6, 100, paths, seed=1, start_sample=start, **options)
        assert abs(channel(np.exp(0.5j * np.arange(100))).flat[-1] - wanted) < 1e-5
