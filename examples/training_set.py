#!/usr/bin/env python3
"""Write a labeled training set: rows of symbols, each with a profile and an SNR of its own.

A row's channel is the realization with the row's number. So the set is cut into pieces that any
concurrent.futures executor may take, and the file has the same bytes wherever they ran.
Read it with numpy.load(FILE, mmap_mode="r").
Its fields are samples, modulation, profile and snr_db.
"""

import argparse
import functools
import sys
from concurrent.futures import Executor
from pathlib import Path

import numpy as np
from executors import add_executor_options, open_executor
from numpy.typing import NDArray

import twdp

SAMP_RATE = 7.68e6
ROW_LENGTH = 1024
SAMPLES_A_SYMBOL = 4
PROFILES = ("EPA5", "EVA70", "ETU300", "TDLC300-100")
SNRS_DB = np.arange(-10, 31, 2)
LEVELS = np.array([-3, -1, 1, 3]) / np.sqrt(10)
CONSTELLATIONS = {
    "bpsk": np.array([1, -1]),
    "qpsk": np.exp(2j * np.pi * (np.arange(4) + 0.5) / 4),
    "8psk": np.exp(2j * np.pi * np.arange(8) / 8),
    "16qam": (LEVELS[:, np.newaxis] + 1j * LEVELS).ravel(),
}
ROW = np.dtype(
    [("samples", "<c8", ROW_LENGTH), ("modulation", "<U5"), ("profile", "<U11"), ("snr_db", "<f4")]
)
PIECE = 512
PIECES_AT_ONCE = 64
MAX_ROWS = 10**7


def make_piece(seed: int, numbers: range) -> NDArray[np.void]:
    """The rows with these numbers."""
    random = np.random.default_rng([seed, numbers.start])
    rows = np.zeros(len(numbers), ROW)
    rows["modulation"] = random.choice(list(CONSTELLATIONS), len(rows))
    rows["profile"] = random.choice(PROFILES, len(rows))
    rows["snr_db"] = random.choice(SNRS_DB, len(rows))
    for row in rows:
        symbols = random.choice(CONSTELLATIONS[row["modulation"]], ROW_LENGTH // SAMPLES_A_SYMBOL)
        row["samples"] = symbols.repeat(SAMPLES_A_SYMBOL)
    for profile in PROFILES:
        (chosen,) = np.nonzero(rows["profile"] == profile)
        channel = twdp.Channel(SAMP_RATE, None, profile, seed=seed)
        rows["samples"][chosen] = channel.batch(rows["samples"][chosen], numbers.start + chosen)
    first = numbers.start * ROW_LENGTH  # so that no two pieces share their noise
    rows["samples"] = twdp.add_noise(
        rows["samples"], SAMP_RATE, rows["snr_db"], seed=seed, start_sample=first
    )
    return rows


def write_set(executor: Executor, file: Path, num_rows: int, seed: int) -> None:
    pieces = [range(start, min(start + PIECE, num_rows)) for start in range(0, num_rows, PIECE)]
    header = {"descr": ROW.descr, "fortran_order": False, "shape": (num_rows,)}
    unfinished = file.with_name(f"{file.name}.part")
    try:
        with unfinished.open("wb") as stream:
            np.lib.format.write_array_header_1_0(stream, header)
            for first in range(0, len(pieces), PIECES_AT_ONCE):
                some = pieces[first : first + PIECES_AT_ONCE]
                for rows in executor.map(functools.partial(make_piece, seed), some):
                    stream.write(rows.tobytes())
        unfinished.replace(file)
    finally:
        unfinished.unlink(missing_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default="training-set.npy", help="the file to write")
    parser.add_argument("--rows", type=int, default=10_000, help="each takes 8 kB (default: 10000)")
    parser.add_argument("--seed", type=int, default=0, help="give each set its own")
    add_executor_options(parser)
    options = parser.parse_args()
    if options.out.suffix != ".npy" or not options.out.parent.is_dir():
        parser.error(f"--out must name a .npy file in an existing folder, got {options.out}")
    if not 1 <= options.rows <= MAX_ROWS:
        parser.error(f"--rows must be from 1 to {MAX_ROWS}, got {options.rows}")
    if not 0 <= options.seed < 2**63:
        parser.error(f"--seed must be from 0 to 2^63 - 1, got {options.seed}")

    with open_executor(options.workers, options.dask) as executor:
        write_set(executor, options.out, options.rows, options.seed)
    print(f"Saved {options.rows} rows of {ROW_LENGTH} samples in {options.out}")


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
