#!/usr/bin/python3
"""Throughput of twdp.Channel with moving paths, as a share of the same paths held still."""

from dataclasses import replace

import numpy as np
from gnuradio import twdp
from pairs import LTE_RATE, compare, on_arrays, run

TDL_C = twdp.profile("TDL-C", 300e-9)
CALL = (65536,)


def fade(paths: list[twdp.Path]) -> twdp.Channel:
    return twdp.Channel(LTE_RATE, 100, paths)


def shifted() -> list[twdp.Path]:
    offset = twdp.Track(0, doppler=5e3)
    return [replace(path, track=offset) for path in TDL_C]


def shadowed() -> list[twdp.Path]:
    """Each power takes a step of about 1 dB in 10 ms."""
    random, times = np.random.default_rng(1), np.arange(0, 60, 0.01)
    return [
        replace(path, track=twdp.Track(times, power_db=random.normal(path.power_db, 0.7, 6000)))
        for path in TDL_C
    ]


def traced(interval: float) -> list[twdp.Path]:
    """A car at 30 m/s and 3.5 GHz, with a snapshot each `interval` seconds for one second."""
    random, times = np.random.default_rng(2), np.linspace(0, 1, round(1 / interval) + 1)
    paths = []
    for path in TDL_C:
        slope = 1e-7 * np.cos(random.uniform(0, 2 * np.pi) + times / 5)
        delay = path.delay + 1e-7 + np.cumsum(slope) * interval
        track = twdp.Track(times, delay=delay, doppler=-3.5e9 * slope, period=1)
        paths.append(replace(path, track=track))
    return paths


def dense() -> list[bool]:
    cases = [
        ("TDL-C, one constant shift", shifted(), 0.7),
        ("TDL-C, slow power tracks", shadowed(), 0.5),
        ("TDL-C on a satellite pass", twdp.scenarios.satellite_pass(2e9, 600e3, paths=TDL_C), 0.3),
        ("TDL-C, own ramps and shifts", traced(0.1), 0.2),
        ("the same, a keyframe each ms", traced(1e-3), 0.2),
    ]
    held = on_arrays(fade(TDL_C), CALL)
    return [
        compare(label, on_arrays(fade(paths), CALL), "held still", held, target)
        for label, paths, target in cases
    ]


def sparse() -> list[bool]:
    ramp = twdp.Track([0, 1000], delay=[1e-6, 0.1], doppler=[-40e3, 40e3])
    one_path = on_arrays(fade([twdp.Path(1e-6, 0, 10, 0.5, track=ramp)]))
    held = on_arrays(fade([twdp.Path(1e-6, 0, 10, 0.5)]))
    ntn = twdp.profile("NTN-TDL-C", 100e-9)
    on_pass = on_arrays(fade(twdp.scenarios.satellite_pass(2e9, 600e3, paths=ntn)))
    return [
        compare("One path, delay slope 1e-4", one_path, "held still", held, 0.3),
        one_path() >= LTE_RATE / 1e6,
        compare("NTN-TDL-C on a pass", on_pass, "held still", on_arrays(fade(ntn)), 0.3),
    ]


if __name__ == "__main__":
    raise SystemExit(run(dense, sparse))
