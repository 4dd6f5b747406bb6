"""Many moving paths, which go through the FFT filter together, against the sum over paths."""

import copy
from dataclasses import replace

import numpy as np
import pytest

import twdp
from twdp import Track

RATE = 30.72e6
COUNT = 70_000
TDL_C = twdp.profile("TDL-C", 300e-9)


def each_with(track_of, paths=TDL_C):
    return [replace(path, track=track_of(p, path)) for p, path in enumerate(paths)]


def jumping(p, path):
    times = np.array([0, 20_000 + p % 3, 20_000 + p % 3, COUNT]) / RATE
    delays = path.delay + np.array([0, 1e-9, 400e-9, 399e-9])
    return Track(times, delay=delays, power_db=[-14, -13, -20, -15], doppler=[0, 9, -300, -310])


def snapshots(p, path):
    random, times = np.random.default_rng(p), np.arange(9) * 3e-4
    series = {"doppler": random.normal(0, 200, 9), "power_db": random.normal(-14, 2, 9)}
    return Track(times, delay=path.delay + random.uniform(0, 3e-10, 9), period=2.4e-3, **series)


DENSE = Track(np.arange(9000) * 3e-7, doppler=np.arange(9000) % 7 * 1e3)
CASES = {
    "shift": each_with(lambda p, path: Track(0, doppler=-1.234e6)),
    "chirp": each_with(lambda p, path: Track([0, 1], doppler=[4e4, -1e5])),
    "power": each_with(lambda p, path: Track([0, 0.01], power_db=[-14, -14 - 3 * p])),
    "pass": twdp.scenarios.satellite_pass(2e9, 100e3, min_elevation=0.8, paths=TDL_C),
    "from no delay": each_with(lambda p, path: Track([0, 0.01], delay=[0, path.delay / 10])),
    "jumps": each_with(jumping),
    "snapshots": each_with(snapshots),
    "some still": each_with(lambda p, path: jumping(p, path) if p % 2 else None),
    "one far off": each_with(lambda p, path: Track(0, doppler=3e6) if p == 5 else None),
    "one dense": each_with(lambda p, path: DENSE if p == 0 else snapshots(p, path)),
    "one's K": each_with(lambda p, path: Track([0, 1e-3], k_factor=[0, 5]) if p == 0 else None),
}


def tones(indices):
    return sum(np.exp(2j * np.pi * each * indices) for each in (-0.4, 0.03, 0.29)) / 3


@pytest.mark.parametrize("case", CASES)
def test_the_output_is_the_sum_over_paths_at_every_jump(case):
    channel = twdp.Channel(RATE, 100, CASES[case], num_rx=2, seed=3)
    picked = np.union1d(np.arange(25_000, COUNT, 97), [65_535, 65_536, *range(19_998, 20_005)])
    when = picked[:, None] - channel.filter_delay() - channel.path_delays(picked) * RATE
    gains = channel.path_gains(picked)[:, :, 0]
    wanted = np.einsum("nrp,np->rn", gains, tones(when))
    error = np.abs(channel(tones(np.arange(COUNT))[None])[:, picked] - wanted)
    assert np.all(error < 10 ** (-70 / 20) * np.linalg.norm(gains, axis=-1).T * 2)


@pytest.mark.parametrize("case", CASES)
def test_calls_threads_and_copies_change_nothing(case):
    sent = np.exp(2j * np.pi * np.random.default_rng(1).uniform(size=COUNT))
    whole = twdp.Channel(RATE, 100, CASES[case], num_threads=2)(sent)
    channel = twdp.Channel(RATE, 100, CASES[case])
    # Calls of 7 samples go path by path.
    cuts = [1, 4097, *range(19_000, 21_000, 7), 30_001]
    pieces = [channel(piece) for piece in np.split(sent, cuts)[:-1]]
    twin = copy.deepcopy(channel)
    rest = channel(sent[cuts[-1] :])
    assert np.array_equal(twin(sent[cuts[-1] :]), rest)
    assert np.abs(np.concatenate([*pieces, rest]) - whole).max() < 1e-5


def test_a_sample_that_is_not_finite_reaches_no_further_than_the_paths_carry_it():
    sent = np.ones(9000, complex)
    sent[5000] = np.nan
    spoiled = np.flatnonzero(np.isnan(twdp.Channel(RATE, 100, CASES["snapshots"])(sent)))
    assert 5000 <= spoiled.min() < spoiled.max() < 5000 + 80 + 24
