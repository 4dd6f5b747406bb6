"""Features crossed at random, through the multipath block and twdp.Channel, against a plain sum.

The input is a few tones, so its value between samples is known exactly. The reference is

    y_r[n] = Σ_t Σ_p path_gains[n, r, t, p] · x_t(n − latency − path_delays[n, p] · samp_rate)

After a change to the engine, set TWDP_CROSSINGS=200 for more cases.
"""

import dataclasses
import os
import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from gnuradio import twdp
from streaming import stream_ports, tag, time_tag

RATE = 1e6
LONGEST = 80  # samples of delay
DURATION = 4e-3
SEEDS = range(int(os.environ.get("TWDP_CROSSINGS", "16")))

pytestmark = pytest.mark.filterwarnings("ignore::twdp.ChannelWarning")


class Dice:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        self.uniform = self.rng.uniform

    def chance(self, probability):
        return self.rng.random() < probability

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def some(self, probability, **values):
        return {name: value for name, value in values.items() if self.chance(probability)}

    def complex(self, *shape):
        return self.rng.normal(size=(*shape, 2)) @ [1, 1j]


def random_track(dice, start):
    """Slow or fast, and with or without a jump."""
    times = start / RATE + dice.pick(DURATION, 100 * DURATION) * np.sort(dice.uniform(0, 1, 4))
    if dice.chance(0.3):
        times[2] = times[1]
    delay = dice.uniform(1, LONGEST - 1) + dice.uniform(-1, 1, 4)
    series = dice.some(0.5, delay=delay / RATE, power_db=dice.uniform(-10, 0, 4))
    series |= dice.some(0.15, k_factor=dice.uniform(1, 9, 4), gamma=dice.uniform(0, 1, 4))
    if not series or dice.chance(0.5):
        series["doppler"] = dice.uniform(-2e3, 2e3, 4) if dice.chance(0.6) else [700] * 4
    return twdp.Track(times, **series)


def random_path(dice, delay, shape):
    fields = dice.some(0.5, k_factor=dice.pick(3, np.inf), gamma=0.7)
    fields |= dice.some(
        0.2, aoa1=1.0, phase1=2.0, spectrum=twdp.Spectrum.flat(), static_matrix=True
    )
    fields |= dice.some(0.2, m=dice.pick(0.5, 4), shadowing_db=4)
    fields |= dice.some(0.2, fluctuation_time=3e-3, shadowing_time=dice.pick(0.1, np.inf))
    if dice.chance(0.2):
        rays = twdp.Rays(dice.complex(5, *shape), dice.uniform(-1, 1, 5), dice.chance(0.5))
        fields |= {"rays": rays, "k_factor": dice.pick(2, np.inf)}
    elif dice.chance(0.15):
        gains, rate = dice.complex(40, *shape, 1), dice.pick(300, 2e4)
        (played,) = twdp.paths_from_gains(gains, [0], rate=rate, loop=dice.chance(0.7))
        fields |= {"playback": played.playback, "k_factor": dice.pick(2, np.inf)}
    return twdp.Path(delay / RATE, dice.uniform(-10, 0), **fields)


def random_paths(dice, shape, start):
    """Few paths are filtered one by one, and many by FFT. They may share a track."""
    count = dice.pick(1, 2, 4, 24)
    delays = dice.uniform(0, LONGEST, count)
    delays = np.floor(delays) if dice.chance(0.2) else delays
    paths = [random_path(dice, delay, shape) for delay in delays]
    motion = dice.pick("none", "none", "some", "each", "shared")
    if motion == "shared":
        doppler = dice.pick([900, 900], [-500, 1500])
        series = dice.some(0.5, delay=[0, 1 / RATE], power_db=[0, -6])
        shared = twdp.Track(start / RATE + np.array([0, DURATION]), doppler=doppler, **series)
        return [dataclasses.replace(path, track=shared) for path in paths]
    share = {"none": 0, "some": 0.3, "each": 1}[motion]
    return [
        dataclasses.replace(path, track=random_track(dice, start)) if dice.chance(share) else path
        for path in paths
    ]


def random_arguments(dice):
    shape = dice.pick((1, 1), (1, 1), (2, 1), (1, 2), (3, 2))
    start = dice.pick(0, 12_345, 10**10)
    return {
        "samp_rate": RATE,
        "max_doppler": dice.pick(0, 5, 100, 3000),
        "paths": random_paths(dice, shape, start),
        "num_rx": shape[0],
        "num_tx": shape[1],
        "seed": dice.pick(0, 7),
        "start_sample": start,
        **dice.some(0.4, max_delay=LONGEST / RATE),
        **dice.some(0.3, normalize=False, rx_correlation="high", num_threads=2),
        **dice.some(0.3, reverse=True, passband=dice.pick(0.5, 0.9, 0.98)),
        **dice.some(0.1, diffuse="filtered"),
    }


@dataclass
class Piece:
    """Some input, and what happens before it, in this order."""

    length: int
    paths: list | None
    gap: int
    command: dict
    redraw: bool


def random_pieces(dice, arguments):
    shape, start = (arguments["num_rx"], arguments["num_tx"]), arguments["start_sample"]
    pieces = []
    for number in range(3):
        is_replaced = "max_delay" in arguments and dice.chance(0.4)
        first_path = {"k_factor": dice.pick(4, np.inf), "m": dice.pick(1, np.inf)}
        pieces.append(
            Piece(
                length=dice.pick(600, 777, 2100),
                paths=random_paths(dice, shape, start) if is_replaced else None,
                gap=dice.pick(0, 0, 3, 400) if number else 0,
                command=dice.some(
                    0.25, **first_path, max_doppler=dice.pick(0, 40, 900), seed=number
                ),
                redraw=dice.chance(0.3),
            )
        )
    return pieces


class Reference:
    """Steps a channel of its own through the same events, only to ask it for gains and delays."""

    def __init__(self, dice, arguments):
        self.channel = twdp.Channel(**arguments)
        self.start = arguments["start_sample"]
        self.num_outputs, self.num_inputs = self.channel.path_gains([0]).shape[1:3]
        edge = arguments.get("passband", 0.8) / 2
        self.frequencies = np.array([-edge, dice.uniform(-edge, edge), edge])
        self.amplitudes = dice.complex(self.num_inputs, 3)
        self.amplitudes /= np.abs(self.amplitudes).sum(axis=1, keepdims=True)
        self.is_heard = np.zeros(10_000, bool)

    def tones(self, times):
        return np.exp(2j * np.pi * times[..., None] * self.frequencies) @ self.amplitudes.T

    def input(self, piece, forget):
        if piece.paths:
            self.channel.set_paths(piece.paths)
        if forget:
            self.is_heard[:] = False
        times = self.channel.sample_index() - self.start + piece.gap + np.arange(piece.length)
        self.is_heard[times] = True
        return self.tones(times).T

    def advance(self, count):
        self.channel(np.zeros((self.num_inputs, count)))

    def check(self, faded, latency):
        """Returns how many samples were judged. Near an edge the input is no sum of tones."""
        indices = self.channel.sample_index() + np.arange(faded.shape[1])
        gains, delays = self.channel.path_gains(indices), self.channel.path_delays(indices)
        self.advance(len(indices))
        times = (indices - self.start - latency)[:, None] - delays * RATE
        reach = self.channel.filter_delay() + 2
        heard_so_far = np.cumsum([0, *self.is_heard])
        first, end = (np.clip(np.round(times).astype(int) + n, 0, None) for n in (-reach, reach))
        heard = (heard_so_far[end] - heard_so_far[first]) / (2 * reach)
        expected = np.einsum("nrtp,npt->rn", gains, self.tones(times) * heard[..., None])
        is_clear = np.all(heard % 1 == 0, axis=1)
        # Each path's delay filter errs by -70 dB at most, and its gain by -80 dB.
        tolerance = (10**-3.5 + 1e-4) * np.abs(gains).sum(axis=(2, 3)).max(initial=0) + 1e-5
        np.testing.assert_allclose(faded[:, is_clear], expected[:, is_clear], 0, tolerance)
        return is_clear.sum()


def obey(channel, piece):
    # A new seed comes last, so that its phases are those of the new Doppler shift.
    for name, value in piece.command.items():
        if name in ("max_doppler", "seed"):
            getattr(channel, f"set_{name}")(value)
        else:
            first, *others = channel.paths()
            channel.set_paths([dataclasses.replace(first, **{name: value}), *others])
    if piece.redraw:
        channel.redraw()


@pytest.mark.parametrize("bursts", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_block(seed, bursts):
    dice = Dice([seed, bursts])
    arguments = random_arguments(dice)
    reference = Reference(dice, arguments)
    block = twdp.twdp_multipath_cc(**arguments, burst_tag="burst" if bursts else None)
    block.set_redraw_tag("redraw")
    block.set_follow_rx_time(True)
    latency, elapsed, judged = 0 if bursts else block.filter_delay(), 0, 0
    for piece in random_pieces(dice, arguments):
        if piece.paths:
            block.set_paths(piece.paths)
        tags = [time_tag(0, "rx_time", 1, (elapsed + piece.gap) / RATE)]
        tags += [tag(0, "burst", piece.length), tag(0, "twdp_cmd", piece.command)]
        tags += [tag(0, "redraw")] * piece.redraw
        samples, size = reference.input(piece, forget=bursts), dice.pick(None, None, 100)
        faded = stream_ports(block, samples, reference.num_outputs, [tags], size)[0]
        elapsed += piece.gap + piece.length
        # What a tag asks for happens where its sample comes out.
        judged += reference.check(faded[:, :latency], latency)
        reference.advance(piece.gap)
        obey(reference.channel, piece)
        judged += reference.check(faded[:, latency:], latency)
    assert judged > 400
    assert block.sample_index() == reference.channel.sample_index()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_channel_and_its_pickles(seed):
    dice = Dice([seed, 2])
    arguments = random_arguments(dice)
    reference, channel, judged = Reference(dice, arguments), twdp.Channel(**arguments), 0
    for piece in random_pieces(dice, arguments):
        if dice.chance(0.4):
            channel = pickle.loads(pickle.dumps(channel))
        if piece.paths:
            channel.set_paths(piece.paths)
        samples = reference.input(piece, forget=piece.redraw)
        channel(np.zeros((reference.num_inputs, piece.gap)))
        reference.advance(piece.gap)
        obey(channel, piece)
        obey(reference.channel, piece)
        calls = np.split(samples, [dice.pick(0, 1, 300)], axis=1)
        judged += reference.check(np.hstack([*map(channel, calls)]), channel.filter_delay())
    assert judged > 400


@pytest.mark.parametrize("seed", SEEDS)
def test_the_gains_depend_only_on_the_paths_the_seed_and_the_index(seed):
    dice = Dice([seed, 3])
    arguments = random_arguments(dice) | {"reverse": False}
    indices = arguments["start_sample"] + dice.rng.integers(0, 5000, 20)
    gains = twdp.Channel(**arguments).path_gains(indices)
    tolerance = 2e-4 * np.abs(gains).max()
    others = {"start_sample": 0, "max_delay": 1e-3, "passband": 0.9, "reverse": True}
    backward = twdp.twdp_multipath_cc(**arguments | others).path_gains(indices[::-1])
    np.testing.assert_allclose(backward[::-1].swapaxes(1, 2), gains, 0, tolerance)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_a_batch_is_a_burst_for_each_redraw(seed):
    dice = Dice([seed, 4])
    arguments = random_arguments(dice)
    reference, channel = Reference(dice, arguments), twdp.Channel(**arguments)
    samples = reference.input(Piece(700, None, 0, {}, False), forget=True)
    reference.channel.redraw()
    reference.channel.redraw()
    faded = channel.batch([samples, samples], [5, 2])[1]
    assert reference.check(faded, 0) > 200


def integral(times, values, until):
    """Of the line through the keyframes from time 0, which holds before the first."""
    grid = np.union1d([0, until], times[times < until])
    heights = np.interp((grid[1:] + grid[:-1]) / 2, times, values)
    return heights @ np.diff(grid)


@pytest.mark.parametrize("seed", SEEDS)
def test_gains_that_draw_nothing_follow_their_formula(seed):
    dice = Dice([seed, 5])
    arguments = random_arguments(dice) | {"reverse": False, "start_sample": 0}
    paths = []
    for _ in range(3):
        angles = dict(zip(["aoa1", "aoa2", "aod1", "aod2"], dice.uniform(0, 6, 4), strict=True))
        fields = {**angles, "phase1": 1, "phase2": -2, "track": random_track(dice, 0)}
        paths.append(twdp.Path(0, dice.uniform(-9, 0), np.inf, dice.uniform(0, 1), **fields))
    index = dice.rng.integers(5000)
    time, found = index / RATE, twdp.Channel(**arguments | {"paths": paths}).path_gains([index])[0]
    rx, tx = np.indices(found.shape[:2])
    total = sum(10 ** (path.power_db / 10) for path in paths)
    for p, path in enumerate(paths):
        track = path.track
        if track.k_factor is not None:
            continue
        power_db, gamma = (
            own if series is None else np.interp(time, track.times, series)
            for own, series in [(path.power_db, track.power_db), (path.gamma, track.gamma)]
        )
        turn = 0 if track.doppler is None else integral(np.array(track.times), track.doppler, time)
        rays = [(1, 1, path.aoa1, path.aod1), (gamma, -2, path.aoa2, path.aod2)]
        gain = 0
        for amplitude, phase, aoa, aod in rays:
            turns = turn - (arguments["max_doppler"] * time + rx / 2) * np.cos(aoa)
            gain += amplitude * np.exp(1j * phase + 2j * np.pi * (turns - tx / 2 * np.cos(aod)))
        power = 10 ** (power_db / 10) / (total if arguments.get("normalize", True) else 1)
        np.testing.assert_allclose(found[..., p], gain * np.sqrt(power / (1 + gamma**2)), 0, 2e-4)
