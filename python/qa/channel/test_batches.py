"""A batch is the loop of redraws, whatever the threads, and leaves the stream alone."""

import tracemalloc

import numpy as np
import pytest
from kinds import ECHOES, KINDS, RATE, inputs_of, make

import twdp

NUMBERS = [3, 0, 1, 3, 7]
every_kind = pytest.mark.parametrize("kind", KINDS)


def noise(*shape):
    return np.random.default_rng(1).standard_normal((*shape, 2)).view(complex)[..., 0]


def redrawn(kind, count, **options):
    channel = make(kind, **options)
    for _ in range(count):
        channel.redraw()
    return channel


def by_definition(kind, count, row):
    """y[n] = Σ gain[n] · x(n − delay), with ideal delays of a row that fills half the band."""
    channel = redrawn(kind, count)
    indices = channel.sample_index() + np.arange(row.shape[-1])
    offsets = np.arange(row.shape[-1])
    late = offsets[:, None] - channel.path_delays(indices) * RATE
    delayed = np.einsum("npk,tk->ntp", np.sinc(late[..., None] - offsets), row)
    return np.einsum("nrtp,ntp->rn", channel.path_gains(indices), delayed)


@every_kind
def test_gains_are_those_of_so_many_redraws(kind, simd_target):
    start = KINDS[kind].get("start_sample", 0)
    for offsets in [0], 70 * np.arange(14), [10**6, 5, 10**9]:
        indices = start + np.array(offsets)
        looped = [redrawn(kind, count).path_gains(indices) for count in NUMBERS]
        batch = make(kind).path_gains(indices, realizations=NUMBERS)
        assert batch.dtype == np.complex64
        np.testing.assert_allclose(batch, looped, rtol=0, atol=1e-5)


@every_kind
def test_responses_are_those_of_so_many_redraws(kind):
    indices = KINDS[kind].get("start_sample", 0) + 100 * np.arange(9)
    frequencies = np.linspace(-3e5, 3e5, 7)
    batch = make(kind).frequency_response(indices, frequencies, realizations=NUMBERS)
    for count, response in zip(NUMBERS, batch, strict=True):
        channel = redrawn(kind, count)
        turns = np.exp(-2j * np.pi * channel.path_delays(indices)[..., None] * frequencies)
        expected = np.einsum("nrtp,npf->nrtf", channel.path_gains(indices), turns)
        np.testing.assert_allclose(response, expected, rtol=0, atol=1e-5)


@every_kind
def test_rows_follow_the_definition(kind):
    length = 700
    tones = np.exp(2j * np.pi * np.linspace(-0.2, 0.2, 5)[:, None] * np.arange(length))
    rows = noise(2, inputs_of(kind), 5) @ tones * np.hanning(length) / 3
    for count, row, faded in zip([2, 0], rows, make(kind).batch(rows, [2, 0]), strict=True):
        np.testing.assert_allclose(faded, by_definition(kind, count, row), rtol=0, atol=2e-3)


@every_kind
@pytest.mark.parametrize("length", [3, 1024])
def test_rows_are_what_a_stream_gives_after_its_latency(kind, length):
    """Realization 0 does not depend on the first index, so the stream can start early."""
    row, start = noise(inputs_of(kind), length), KINDS[kind].get("start_sample", 0) + 500
    late = make(kind).filter_delay()
    streamed = make(kind, start_sample=start - late)(np.pad(row, [(0, 0), (0, late)]))
    faded = make(kind, start_sample=start).batch([row])[0]
    np.testing.assert_allclose(faded, streamed[:, late:], rtol=0, atol=1e-5)


@pytest.mark.parametrize("max_doppler", [0, 3, 900])
def test_filtered_scatter_is_the_same_wherever_its_frames_meet(max_doppler):
    """Each link starts at a random point of a frame, so a few of these 3840 start at its seam."""
    channel = twdp.Channel(RATE, max_doppler, [twdp.Path(0)] * 64, diffuse="filtered")
    batch = channel.path_gains([0, 200], realizations=range(60))
    for gains in batch:
        np.testing.assert_allclose(gains, channel.path_gains([0, 200]), rtol=0, atol=1e-6)
        channel.redraw()


def test_a_long_row_has_no_seam():
    row = noise(600_000)
    channel = make("still")
    late = channel.filter_delay()
    streamed = channel(np.r_[row, np.zeros(late)])[late:]
    np.testing.assert_allclose(make("still").batch([row])[0], streamed, rtol=0, atol=1e-5)


@pytest.mark.parametrize("kind", ["dense", "mimo", "filtered"])
def test_threads_change_no_bit(kind):
    rows = noise(1, inputs_of(kind), 8192).repeat(70, axis=0)
    one, three = make(kind), make(kind, num_threads=3)
    np.testing.assert_array_equal(one.batch(rows), three.batch(rows))
    grid = {"indices": range(4), "frequencies": np.arange(1500), "realizations": range(100)}
    np.testing.assert_array_equal(one.frequency_response(**grid), three.frequency_response(**grid))


def test_the_stream_is_left_alone():
    busy, calm, samples = make("dense"), make("dense"), noise(500)
    for channel in busy, calm:
        channel.redraw()
        channel(samples)
    np.testing.assert_array_equal(busy.batch([samples]), make("dense").batch([samples]))
    busy.frequency_response([1], [0], realizations=[9])
    np.testing.assert_array_equal(busy(samples), calm(samples))


def test_without_numbers_the_unused_ones_are_taken():
    channel, ones = make("flat"), np.ones((2, 4))
    channel.batch(ones, [1, 2**63 - 1])
    taken = np.concatenate([channel.batch(ones), channel.batch(ones)])
    np.testing.assert_array_equal(taken, make("flat").batch(np.ones((4, 4)), [0, 2, 3, 4]))
    channel.reset()
    np.testing.assert_array_equal(channel.batch(ones), make("flat").batch(ones))


def test_batches_follow_live_changes():
    channel, rows = make("fast"), noise(2, 50)
    channel.batch(rows)
    channel.set_max_doppler(5)
    channel.set_seed(8)
    expected = make("fast", max_doppler=5, seed=8).batch(rows)
    np.testing.assert_array_equal(channel.batch(rows, [0, 1]), expected)


def test_realizations_are_independent_rayleigh_draws():
    count = 4000
    channel = twdp.Channel(RATE, 10, twdp.Path(0))
    gains = channel.path_gains([0], realizations=2**62 + np.arange(count)).ravel()
    # Each of these means has a standard deviation of 1/√count.
    assert abs(np.mean(np.abs(gains) ** 2) - 1) < 4 / np.sqrt(count)
    assert abs(np.mean(gains[1:] * gains[:-1].conj())) < 4 / np.sqrt(count)


def test_shapes():
    assert make("flat").batch(np.ones((0, 5))).shape == (0, 5)
    assert make("dense").batch(np.ones((2, 0))).shape == (2, 0)
    assert make("flat").batch(np.ones((2, 1, 5), int)).shape == (2, 1, 5)
    assert make("flat", num_rx=2).batch(np.ones((3, 5))).shape == (3, 2, 5)
    assert make("mimo").path_gains([], realizations=[1]).shape == (1, 0, 3, 2, 3)
    assert make("mimo").frequency_response([0], [0], realizations=[]).shape == (0, 1, 3, 2, 1)


@pytest.mark.parametrize(
    ("rows", "realizations", "name"),
    [
        (np.ones(5), None, "rows"),
        (np.ones((2, 5)), None, "rows"),
        ([[[1], [1, 2]]], None, "rows"),
        ("text", None, "rows"),
        (np.ones((2, 2, 5)), [1], "realizations"),
        (np.ones((1, 2, 5)), [-1], "realizations"),
        (np.ones((1, 2, 5)), [2**63], "realizations"),
        (np.ones((1, 2, 5)), [0.5], "realizations"),
    ],
)
def test_bad_arguments_are_refused_by_name(rows, realizations, name):
    with pytest.raises(twdp.ParameterError, match=f"{name} must .*, got") as refusal:
        make("mimo").batch(rows, realizations)
    assert refusal.value.parameter == name


def test_memory_is_the_result_and_a_constant():
    channel = twdp.Channel(RATE, 10, ECHOES * 8, num_sinusoids=7)
    rows = np.ones((2000, 2048))  # not complex64, so each part is converted on its own
    calls = (
        lambda: channel.batch(rows),
        lambda: channel.frequency_response(range(100), [0], realizations=range(2000)),
    )
    for call in calls:
        tracemalloc.start()
        size = call().nbytes
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < size + 8e6
