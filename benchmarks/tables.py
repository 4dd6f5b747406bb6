#!/usr/bin/python3
"""Time the table reader beside numpy.loadtxt, at the usual size and at ten times that."""

import argparse
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
from gnuradio import twdp

from twdp._files.levels.column import Request
from twdp._files.levels.load import load_measurement

LOADTXT_TARGET = 3.0
SECONDS_TARGET = 10.0
# Of the time and of the memory, when the size grows tenfold.
GROWTH_TARGET = 15.0
_CHUNK = 100_000


def write(file: Path, header: str, row: str, size: int) -> None:
    """`row` is a format with the fields t (a time), n (a path's number) and x (a level)."""
    levels = np.random.default_rng(0).normal(-60, 5, _CHUNK).tolist()
    with file.open("w") as stream:
        stream.write(header)
        for start in range(0, size, _CHUNK):
            numbered = enumerate(levels[: size - start], start)
            stream.writelines(row.format(t=i // 20 / 100, n=i % 20, x=x) for i, x in numbered)


def load_levels(file: Path) -> object:
    return load_measurement(Request(file, unit="db"))


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


# The name, header, row, usual size and reader, and whether numpy.loadtxt is the yardstick.
Case = tuple[str, str, str, int, Callable[[Path], object], bool]
CASES: list[Case] = [
    ("levels", "rx_dbm\n", "{x:.2f}\n", 2_000_000, load_levels, True),
    ("times and levels", "time,rx_dbm\n", "{t:.2f},{x:.2f}\n", 2_000_000, load_levels, True),
    ("one row of levels", "", "{x:.2f},", 300_000, load_levels, False),
    (
        "keyframes",
        "time,path,delay_ns,power_dbm,doppler\n",
        "{t:.2f},ray {n},{t:.2f},{x:.2f},{x:.1f}\n",
        1_000_000,
        twdp.load_paths,
        False,
    ),
]


def report(case: Case, file: Path, factors: list[int]) -> bool:
    """Print one case at each size, and return whether it meets its targets."""
    name, header, row, size, load, has_yardstick = case
    figures, is_met = [], True
    for factor in factors:
        write(file, header, row, size * factor)
        repeats = 3 if factor == 1 else 1
        seconds = cpu_seconds(lambda: load(file), repeats)
        figures.append((seconds, peak_megabytes(lambda: load(file))))
        line = f"{name:<18}{size * factor:>10} {seconds:6.2f} s {figures[-1][1]:6.0f} MB"
        if has_yardstick:
            ratio = seconds / cpu_seconds(
                lambda: np.loadtxt(file, delimiter=",", skiprows=1), repeats
            )
            line += f" {ratio:5.2f} x numpy.loadtxt"
            is_met &= ratio <= LOADTXT_TARGET
        print(line, flush=True)
    growth = np.divide(figures[-1], figures[0]).max()
    return bool(is_met and figures[0][0] <= SECONDS_TARGET and growth <= GROWTH_TARGET)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tenfold", action="store_true", help="ten times the size too; minutes")
    factors = [1, 10] if parser.parse_args().tenfold else [1]
    with tempfile.TemporaryDirectory() as folder:
        results = [report(case, Path(folder, "table.csv"), factors) for case in CASES]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
