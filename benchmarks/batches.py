#!/usr/bin/env python3
"""Batches: OFDM grids beside Sionna's, if this Python has it, and short rows beside a stream.

It needs no GNU Radio. Everything runs on one core.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import importlib.util
import itertools
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from pairs import LTE_RATE, SECONDS, TDL_A, Measure, compare, on_arrays, run

import twdp

SYMBOLS, SPACING, PREFIX = 14, 15e3, 144 / 2048
CARRIER, DOPPLER = 3.5e9, 100.0


def a_second(make: Callable[[], object], count: int) -> Measure:
    """Thousands of items a second, where a call makes `count`."""
    make()

    def measure() -> float:
        calls, start = 0, time.perf_counter()
        while (elapsed := time.perf_counter() - start) < SECONDS:
            make()
            calls += 1
        return calls * count / elapsed / 1e3

    return measure


def our_grids(subcarriers: int, antennas: int, count: int) -> Measure:
    channel = twdp.Channel(LTE_RATE, DOPPLER, TDL_A, num_tx=antennas, num_rx=antennas)
    indices = np.arange(SYMBOLS) * round(LTE_RATE / SPACING * (1 + PREFIX))
    frequencies = (np.arange(subcarriers) - subcarriers // 2) * SPACING
    numbers = itertools.count()

    def make() -> object:
        realizations = list(itertools.islice(numbers, count))
        return channel.frequency_response(indices, frequencies, realizations=realizations)

    return a_second(make, count)


def sionna_grids(subcarriers: int, antennas: int) -> Measure:
    """At the size of batch that suits it best."""
    import torch
    from sionna.phy.channel import GenerateOFDMChannel
    from sionna.phy.channel.tr38901 import TDL
    from sionna.phy.ofdm import ResourceGrid

    torch.set_num_threads(1)
    speed = DOPPLER / CARRIER * 299_792_458
    model = TDL("A", 300e-9, CARRIER, min_speed=speed, num_rx_ant=antennas, num_tx_ant=antennas)
    grid = ResourceGrid(
        SYMBOLS, subcarriers, SPACING, cyclic_prefix_length=round(PREFIX * subcarriers)
    )
    generate = GenerateOFDMChannel(model, grid)
    sizes = [size for size in (1, 4, 16, 64, 256) if size * subcarriers * antennas**2 < 1e6]
    return max((a_second(partial(generate, size), size) for size in sizes), key=lambda each: each())


def grids() -> list[bool]:
    print("Thousands of grids a second, each 14 symbols of a new realization of TDL-A")
    met = []
    for subcarriers, antennas in itertools.product((72, 1272), (1, 4)):
        label = f"{subcarriers} subcarriers, {antennas} x {antennas}"
        ours = our_grids(subcarriers, antennas, 256 // antennas**2)
        if importlib.util.find_spec("sionna"):
            met.append(compare(label, ours, "Sionna", sionna_grids(subcarriers, antennas), 1))
        else:
            print(f"{label:36} {ours():7.2f}  (install Sionna to compare)")
    return met


def rows() -> list[bool]:
    block = np.ones((256, 1024), np.complex64)

    def in_rows(diffuse: str) -> Measure:
        channel = twdp.Channel(LTE_RATE, DOPPLER, TDL_A, diffuse=diffuse)
        return a_second(lambda: channel.batch(block), len(block))

    ergodic, filtered = in_rows("ergodic"), in_rows("filtered")
    stream = on_arrays(twdp.Channel(LTE_RATE, DOPPLER, TDL_A), (65536,))
    met = compare("TDL-A, rows of 1024", lambda: ergodic() * 1.024, "streaming", stream, 0.08)
    rate = 1e3 * np.median([filtered() for _ in range(5)])
    print(f"The same with filtered scatter: {rate:.0f} rows a second, for a target of 1440")
    return [met, bool(rate >= 1440)]


if __name__ == "__main__":
    raise SystemExit(run(grids, rows))
