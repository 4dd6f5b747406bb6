"""Tracks in a channel, against formulas and brute-force sums."""

import itertools
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Path, Spectrum, Track
from streaming import noise, post, stream, stream_ports, tag

RATE = 1e6
MINUS_60_DB = 1e-3


def ray(track=None, **series):
    return Path(0, 0, math.inf, aoa1=math.pi / 2, phase1=0, track=track or Track(**series))


def tone(frequency, indices):
    return np.exp(2j * np.pi * frequency * indices)


def follow(track, values, times):
    """Linear between keyframes, held outside them, and on the later side of a jump."""
    times = times % track.period if track.period else times
    after = np.searchsorted(track.times, times, side="right")
    low, high = np.maximum(after - 1, 0), np.minimum(after, track.times.size - 1)
    width = np.where(low == high, 1, track.times[high] - track.times[low])
    return values[low] + (values[high] - values[low]) * (times - track.times[low]) / width


def exact_cycles(track, time):
    """The integral of the Doppler shift from 0 to `time`, in rational numbers."""
    keys = [(Fraction(t), Fraction(f)) for t, f in zip(track.times, track.doppler, strict=True)]
    keys = [(Fraction(-(2**80)), keys[0][1]), *keys, (Fraction(2**80), keys[-1][1])]

    def integral(stop):
        total = 0
        for (t0, f0), (t1, f1) in itertools.pairwise(keys):
            low, high = max(t0, 0), min(t1, stop)
            if low < high:
                total += (high - low) * (f0 + (f1 - f0) * ((low + high) / 2 - t0) / (t1 - t0))
        return total

    if not track.period:
        return integral(time)
    whole, rest = divmod(time, Fraction(track.period))
    return whole * integral(Fraction(track.period)) + integral(rest)


def turned(track, indices, samp_rate):
    cycles = [exact_cycles(track, int(n) / Fraction(samp_rate)) % 1 for n in indices]
    return np.exp(2j * np.pi * np.array(cycles, float))


def tone_error(channel, delays, frequency, gains=1):
    """The worst error of a tone, once it fills the delay line. Delays are in samples."""
    indices = np.arange(delays.size)
    wanted = gains * tone(frequency, indices - channel.filter_delay() - delays)
    return np.abs(channel(tone(frequency, indices)) - wanted)[int(delays.max()) + 100 :].max()


@pytest.mark.parametrize("slope", [1e-4, -1e-4, 2.3e-5, 1e-7, 1e-2])
def test_a_tone_follows_a_moving_delay_across_whole_samples(slope, simd_target):
    # The bound holds at every sample, so it holds for any step or spectral line too.
    count = 25_000
    delays = 130 + slope * (np.arange(count) - count / 2)
    path = ray(times=[0, (count - 1) / RATE], delay=delays[[0, -1]] / RATE)
    for frequency in (-0.4, -0.21, 0, 0.05, 0.33, 0.4):
        assert tone_error(twdp.Channel(RATE, 0, [path]), delays, frequency) < MINUS_60_DB


@pytest.mark.parametrize(
    "track",
    [
        Track([0, 0.02], delay=[0, 2e-6]),
        Track([0.002, 0.0050005, 0.0050005, 0.011], delay=[3e-6, 3.2e-6, 700.7e-6, 700.1e-6]),
        Track([0.0010005, 0.0010005], delay=[90.5e-6, 0], period=0.00170003),
        Track([0, 0.001, 0.002], delay=[0.95e-6, 1.05e-6, 0.95e-6], period=0.002),
        Track(np.arange(3000) * 7.3e-6, delay=5e-6 + 1e-6 * np.sin(np.arange(3000) / 30)),
        Track([0, 0.02], delay=[0, 0.01]),
        Track(5, delay=2.5e-6),
    ],
    ids=["from zero", "jump", "periodic jumps", "triangle", "dense", "half speed", "constant"],
)
def test_a_fading_tone_follows_any_course_of_delay(track):
    indices = np.arange(20_000)
    delays = follow(track, track.delay, indices / RATE)
    for frequency in (-0.4, 0.13):
        channel = twdp.Channel(RATE, 300, [Path(1e-3, 0, 10, 0.5, track=track)], seed=2)
        assert np.abs(channel.path_delays(indices)[:, 0] - delays).max() < 1e-13
        gains = channel.path_gains(indices)[:, 0, 0, 0]
        error = tone_error(channel, delays * RATE, frequency, gains)
        assert error < MINUS_60_DB * np.abs(gains).max()


def test_a_moving_delay_turns_no_carrier_phase():
    channel = twdp.Channel(RATE, 0, [ray(times=[0, 0.01], delay=[0, 5e-6])])
    assert np.abs(channel(np.ones(12_000))[100:] - 1).max() < MINUS_60_DB


@pytest.mark.parametrize(
    "track",
    [
        Track([0, 4000], doppler=[-50e3, 70e3]),
        Track([0, 3601], doppler=[1e6, 49e6]),
        Track([-5, 10, 10, 3000], doppler=[400, 1e4, -3e4, 123.456]),
        Track([0.01, 0.03, 0.03, 0.06], doppler=[900, 5e3, -100, 1234.5], period=0.07),
        Track([3600.00001, 3600.00002, 3600.00002], doppler=[1e5, 3e6, -2e6]),
        Track(7200, doppler=-31_415.9),
    ],
    ids=["ramp", "to half the rate", "jump", "periodic", "sudden", "constant"],
)
def test_the_phase_is_the_integral_of_the_shift_after_an_hour(track):
    samp_rate, start = 100e6, 360_000_000_000
    channel = twdp.Channel(samp_rate, 0, [ray(track)], start_sample=start)
    picked = np.arange(0, 50_000, 331)
    wanted = turned(track, start + picked, samp_rate)
    assert np.abs(channel.path_gains(start + picked)[:, 0, 0, 0] - wanted).max() < 1e-3
    assert np.abs(channel(np.ones(50_000))[picked] - wanted).max() < 1e-3


def test_a_million_keyframes_are_followed():
    times = np.arange(2**20) / RATE * 4
    shifts = np.random.default_rng(1).uniform(-1e4, 2e4, times.size)
    cycles = np.append(0, np.cumsum((shifts[1:] + shifts[:-1]) / 2 * 4 / RATE))
    channel = twdp.Channel(RATE, 0, [ray(times=times, doppler=shifts)], start_sample=4_000_000)
    wanted = np.exp(2j * np.pi * cycles[1_000_000:1_005_000])
    assert np.abs(channel(np.ones(20_000))[::4] - wanted).max() < 1e-4


EVERYTHING = Track(
    [0.0005, 0.0030005, 0.0030005, 0.006, 0.009],
    power_db=[0, -20, 6, 0, -3],
    doppler=[0, 3000, -500, 100, 900],
    k_factor=[0, 30, 2, math.inf, 1],
    gamma=[1, 0, 0.3, 1, 0],
    period=0.00970003,
)
SCATTER = [
    {"diffuse": "ergodic"},
    {"diffuse": "xiao"},
    {"diffuse": "filtered"},
    {"spectrum": Spectrum.gaussian(0.3, 0.2)},
]


@pytest.mark.parametrize("max_doppler", [0, 3, 20_000])
@pytest.mark.parametrize("scatter", SCATTER, ids=str)
@pytest.mark.parametrize("series", ["all", "power_db", "doppler", "k_factor", "gamma"])
def test_a_track_weights_and_turns_the_still_rays_and_scatter(series, scatter, max_doppler):
    track = EVERYTHING
    if series != "all":
        track = Track(track.times, period=track.period, **{series: getattr(track, series)})
    path = Path(0, -4, 3, 0.6, spectrum=scatter.get("spectrum"))
    options = {
        "diffuse": scatter.get("diffuse", "auto"),
        "seed": 4,
        "num_rx": 2,
        "normalize": False,
    }
    picked = np.union1d(np.arange(0, 21_000, 211), [3000, 3001, 5999, 6000, 6001, 9700, 9701])

    def still(k_factor, gamma):
        paths = [replace(path, power_db=0, k_factor=k_factor, gamma=gamma)]
        return twdp.Channel(RATE, max_doppler, paths, **options).path_gains(picked)[:, :, 0, 0].T

    def value(name, through=lambda values: values):
        if getattr(track, name) is None:
            return through(getattr(path, name))
        return follow(track, through(getattr(track, name)), picked / RATE)

    first = still(math.inf, 0)
    second = still(math.inf, 1) * math.sqrt(2) - first
    diffuse, gamma = value("k_factor", lambda k_factor: 1 / (1 + k_factor)), value("gamma")
    wanted = np.sqrt((1 - diffuse) / (1 + gamma**2)) * (first + gamma * second)
    wanted = (wanted + np.sqrt(diffuse) * still(0, 0)) * 10 ** (value("power_db") / 20)
    if track.doppler is not None:
        wanted *= turned(track, picked, RATE)

    channel = twdp.Channel(RATE, max_doppler, [replace(path, track=track)], **options)
    assert np.abs(channel.path_gains(picked)[:, :, 0, 0].T - wanted).max() < 1e-4
    assert np.abs(channel(np.ones((1, 21_000)))[:, picked] - wanted).max() < 1e-4


def test_normalize_goes_by_the_paths_own_powers():
    paths = [ray(times=[0, 1], power_db=[0, -20]), Path(0, 10 * math.log10(3), math.inf)]
    powers = np.abs(twdp.Channel(100, 0, paths).path_gains([0, 50, 100, 900])[:, 0, 0]) ** 2
    assert powers[:, 0] == pytest.approx([0.25, 0.025, 0.0025, 0.0025], rel=1e-5)
    assert powers[:, 1] == pytest.approx(0.75, rel=1e-5)


MIXED = [
    Path(0, 0, 5, 0.8),
    Path(2.4e-6, -3, 1, track=EVERYTHING),
    Path(0, -2, track=Track([0, 0.03], delay=[9e-6, 6e-6], doppler=[2e3, -1e3])),
    Path(
        0, -1, 2, 1, spectrum=Spectrum.flat(), track=Track([0.0040005] * 2, delay=[30e-6, 1.5e-6])
    ),
    Path(5e-6, -6),
]


def mixed(build=twdp.Channel, **options):
    return build(RATE, 400, MIXED, seed=6, **options)


@pytest.mark.parametrize(("num_tx", "num_rx"), [(1, 1), (2, 3)])
def test_the_output_is_the_sum_over_paths_and_antennas(num_tx, num_rx):
    options = {"num_tx": num_tx, "num_rx": num_rx, "rx_correlation": np.eye(num_rx) / 2 + 0.5}
    channel = mixed(**options)
    sent = np.array([noise(8192, seed, bandwidth=0.8) for seed in range(num_tx)])
    picked = np.arange(100, 8192, 97)
    gains, delays = channel.path_gains(picked), channel.path_delays(picked)
    when = picked[:, None] - channel.filter_delay() - delays * RATE
    arriving = tone(np.fft.fftfreq(8192), when[..., None]) @ np.fft.fft(sent).T / 8192
    received = channel(sent)
    wanted = np.einsum("nrtp,npt->rn", gains, arriving)
    assert np.abs(received[:, picked] - wanted).max() < MINUS_60_DB * np.abs(wanted).max()

    frequencies = np.array([-3e5, 0, 1.7e5])
    response = np.einsum("nrtp,npf->nrtf", gains, tone(-frequencies, delays[..., None]))
    assert np.abs(channel.frequency_response(picked, frequencies) - response).max() < 1e-5

    block = mixed(twdp.twdp_multipath_cc, **options)
    assert np.array_equal(block.path_delays(picked), delays)
    assert np.array_equal(block.path_gains(picked), gains)
    assert block.paths() == channel.paths() == MIXED
    assert np.abs(stream_ports(block, sent, num_rx, (), 777)[0] - received).max() < 1e-5


@pytest.mark.parametrize("start", [0, 10**12])
def test_a_job_cut_into_pieces_equals_the_whole(start):
    sent = noise(30_000)
    whole = mixed(start_sample=start)(sent)
    cuts = [0, 1, 1, 64, 4000, 4001, 4002, 9701, 20_011, 30_000]
    channel = mixed(start_sample=start)
    for low, high in itertools.pairwise(cuts):
        assert np.abs(channel(sent[low:high]) - whole[low:high]).max(initial=0) < 1e-5
        lead = min(low, 100)  # fills the delay line
        piece = mixed(start_sample=start + low - lead)(sent[low - lead : high])[lead:]
        assert np.abs(piece - whole[low:high]).max(initial=0) < 1e-5
    assert np.abs(mixed(start_sample=start, num_threads=2)(sent) - whole).max() < 1e-5


def test_a_redraw_leaves_the_track_on_its_course():
    track = Track([0, 0.02], delay=[0, 2e-6], power_db=[0, -20], doppler=[0, 1e3])
    channel = twdp.Channel(RATE, 0, [ray(track)])
    before = channel.path_gains([15_000]), channel.path_delays([15_000])
    channel(np.ones(10_000))
    channel.redraw()
    assert np.abs(channel.path_gains([15_000]) - before[0]).max() < 1e-5
    assert np.array_equal(channel.path_delays([15_000]), before[1])


def test_bursts_meet_the_track_at_their_own_offsets():
    lengths, start = [3000, 1, 2500, 700], 1234
    offsets = np.cumsum([0, *lengths])
    tags = [tag(int(at), "packet_len", size) for at, size in zip(offsets, lengths, strict=False)]
    block = mixed(twdp.twdp_multipath_cc, burst_tag="packet_len", start_sample=start)
    indices = np.arange(offsets[-1])
    received = stream(block, tone(0.3, indices), tags)
    wanted = mixed().frequency_response(start + indices, [0.3 * RATE])[:, 0, 0, 0] * tone(
        0.3, indices
    )
    assert received.size == indices.size
    for low, high in itertools.pairwise(offsets):
        inside = slice(low + 60, max(high - 30, 0))
        assert np.abs(received - wanted)[inside].max(initial=0) < 3 * MINUS_60_DB


def test_a_geostationary_round_trip_fits():
    samp_rate, delay = 30.72e6, 8_294_400
    channel = twdp.Channel(samp_rate, 0, [ray(times=[0, 1], delay=[0.27, 0.27 + 1e-6])])
    received = np.append(channel(tone(0.3, np.arange(2000))), channel.flush())
    assert not received[: delay - 100].any()
    indices = delay + np.arange(100, 1900)
    wanted = tone(0.3, indices - channel.filter_delay() - delay - 1e-6 * indices)
    assert np.abs(received[indices] - wanted).max() < MINUS_60_DB


def test_flush_waits_for_an_echo_that_is_still_receding():
    channel = twdp.Channel(RATE, 0, [ray(times=[0, 0.002], delay=[0, 500e-6])])
    received = np.append(channel(np.ones(1000)), channel.flush())
    assert np.sum(np.abs(received) > 0.5) == pytest.approx(1000 / 0.75, abs=2)


@pytest.mark.parametrize("seed", [0, 1])
def test_fixed_phases_give_static_complex_taps(seed):
    taps = np.array([0.8 - 0.1j, -0.3j, 0.2 + 0.4j, -0.05])
    paths = [
        Path(n / RATE, 20 * np.log10(abs(tap)), math.inf, phase1=np.angle(tap))
        for n, tap in enumerate(taps)
    ]
    channel = twdp.Channel(RATE, 0, paths, normalize=False, seed=seed)
    sent = noise(500)
    assert np.abs(np.append(channel(sent), channel.flush()) - np.convolve(sent, taps)).max() < 1e-5


def test_both_rays_take_fixed_phases():
    channel = twdp.Channel(RATE, 0, [Path(0, 0, math.inf, 0.5, phase1=1, phase2=-2)])
    assert channel([1])[0] == pytest.approx((np.exp(1j) + np.exp(-2j) / 2) / 1.25**0.5, abs=1e-6)


def echoes(delay):
    return [Path(0, 0, 4, 0.5), Path(delay, -3), MIXED[2]]


@pytest.mark.parametrize("max_doppler", [0, 200])
def test_a_live_delay_moves_the_echo_at_once_and_keeps_the_latency(max_doppler):
    channel = twdp.Channel(RATE, max_doppler, echoes(1e-6), max_delay=400e-6)
    latency = channel.filter_delay()
    channel(tone(0.37, np.arange(500)))
    for delay in (400e-6, 0, 17.3e-6, 399.5e-6):
        channel.set_paths(echoes(delay))
        indices = channel.sample_index() + np.arange(500)
        assert np.all(channel.path_delays(indices)[:, 1] == delay)
        response = twdp.Channel(RATE, max_doppler, echoes(delay)).frequency_response(
            indices, [0.37 * RATE]
        )
        wanted = response[:, 0, 0, 0] * tone(0.37, indices - latency)
        assert np.abs(channel(tone(0.37, indices)) - wanted).max() < 2 * MINUS_60_DB
        assert channel.filter_delay() == latency


def test_a_command_moves_a_delay_at_its_offset():
    block = twdp.twdp_multipath_cc(RATE, 0, [Path(0, 0, math.inf, phase1=0)], max_delay=1e-4)
    post(block, {"delay": 33.25e-6, "offset": 1000})
    indices = np.arange(3000)
    items = indices - block.filter_delay()  # a command acts where its input item comes out
    wanted = tone(0.2, items - 33.25 * (items >= 1000))
    assert np.abs(stream(block, tone(0.2, indices)) - wanted)[100:].max() < MINUS_60_DB


@pytest.mark.parametrize(
    ("max_delay", "paths", "named"),
    [
        (None, echoes(2e-6), "delay"),
        (1e-4, echoes(1.01e-4), "delay"),
        (None, [*echoes(1e-6)[:2], MIXED[1]], "track"),
    ],
)
def test_a_refused_change_leaves_the_paths_alone(max_delay, paths, named):
    channel = twdp.Channel(RATE, 10, echoes(1e-6), max_delay=max_delay)
    with pytest.raises(ValueError, match=named):
        channel.set_paths(paths)
    assert channel.paths() == echoes(1e-6)


def test_paths_that_move_alike_keep_their_own_levels_and_balance():
    def moving(power_db, fall=9, **more):
        series = {"power_db": [power_db, power_db - fall], "doppler": [100, 9e3]} | more
        return Path(0, 0, 3, 0.5, track=Track([0, 0.004], **series))

    paths = [moving(0), moving(-7), moving(0, k_factor=[0, 9]), moving(2), moving(2, fall=20)]
    paths.append(moving(2, fall=20, doppler=[100, 8e3]))
    channel = twdp.Channel(RATE, 300, paths, seed=4)
    wanted = channel.path_gains(np.arange(5000))[:, 0, 0].sum(axis=-1)
    assert np.abs(channel(np.ones(5000)) - wanted).max() < 1e-5
