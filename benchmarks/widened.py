#!/usr/bin/python3
"""What fluctuation, shadowing, given rays and played-back gains cost, and their accuracy."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from pairs import LTE_RATE, Measure, compare, in_flowgraph, on_arrays, run

import twdp

TDL_C = twdp.profile("TDL-C", 300e-9)
SLOW: dict[str, Any] = {"m": 2, "shadowing_db": 6}


def streamed(paths: list[twdp.Path], doppler: float, size: int = 1) -> Measure:
    channel = twdp.Channel(LTE_RATE, doppler, paths, num_tx=size, num_rx=size)
    return on_arrays(channel, (size, 32768))


def flat() -> list[bool]:
    from gnuradio import blocks
    from gnuradio.twdp import twdp_fader_cc

    scaling = in_flowgraph(partial(blocks.multiply_const_cc, 0.6 + 0.8j))
    met = []
    for doppler in (1e-6, 1e-4):
        ours = in_flowgraph(partial(twdp_fader_cc, 1, doppler, **SLOW))
        label = f"m and shadowing, fD*Ts = {doppler:.0e}"
        met.append(compare(label, ours, "multiply_const_cc", scaling, 0.8))
    return met


def fluctuating() -> list[bool]:
    paths = [replace(path, k_factor=3, **SLOW) for path in TDL_C]
    return [
        compare(
            f"TDL-C, m and shadowing, {doppler:g} Hz",
            streamed(paths, doppler),
            "plain",
            streamed(TDL_C, doppler),
            0.8,
        )
        for doppler in (10, 100, 300, 1000)
    ]


def clustered() -> list[bool]:
    panel = twdp.Antennas(columns=2, slants=(math.pi / 4, -math.pi / 4))
    paths = twdp.cdl("CDL-C", 300e-9, panel, panel)
    return [
        compare(
            f"CDL-C, 4 x 4, {doppler:g} Hz",
            streamed(paths, doppler, 4),
            "TDL-C",
            streamed(TDL_C, doppler, 4),
            0.8,
        )
        for doppler in (100, 1000)
    ]


def played_back() -> list[bool]:
    met = []
    for doppler, size in [(100, 1), (1000, 1), (100, 2)]:
        source = twdp.Channel(LTE_RATE, doppler, TDL_C, num_tx=size, num_rx=size)
        # The measurement plays 1e9 samples at most.
        step = round(LTE_RATE / doppler / 4)
        gains = source.path_gains(np.arange(0, 10**9, step))
        paths = twdp.paths_from_gains(gains, [path.delay for path in TDL_C], rate=LTE_RATE / step)
        label = f"TDL-C played back, {doppler:g} Hz, {size} x {size}"
        ours, theirs = streamed(paths, 0, size), streamed(TDL_C, doppler, size)
        met.append(compare(label, ours, "its source", theirs, 0.8))
    return met


def error_between_nodes(path: twdp.Path) -> float:
    """In dB of the RMS gain. A silent path that is very fast makes every sample a node."""
    fast = twdp.Path(0, -300, math.inf, m=1, fluctuation_time=2)
    found, exact = (
        twdp.Channel(1, 0, paths, normalize=False)(np.ones(30_000))
        for paths in ([path], [path, fast])
    )
    worst = np.abs(found - exact).max() / np.sqrt(np.mean(np.abs(exact) ** 2))
    return 20 * math.log10(max(worst, 1e-9))


def accuracy() -> list[bool]:
    """The bandwidths in fluctuation.cc are the least that pass here with some room."""
    cases = [("m", m, "fluctuation_time", 4) for m in (0.5, 1, 5, 50)]
    cases += [("shadowing_db", db, "shadowing_time", 16) for db in (1, 4, 8, 16, 30)]
    met = []
    for name, value, time, shortest in cases:
        fields: list[dict[str, Any]] = [
            {name: value, time: samples} for samples in shortest * np.geomspace(1, 128, 57)
        ]
        worst = max(error_between_nodes(twdp.Path(0, 0, math.inf, **each)) for each in fields)
        met.append(worst < -80)
        verdict = "met" if met[-1] else "MISSED"
        print(f"{name} = {value}: worst error between nodes {worst:.0f} dB, target -80: {verdict}")
    return met


if __name__ == "__main__":
    raise SystemExit(run(flat, fluctuating, clustered, played_back, accuracy))
