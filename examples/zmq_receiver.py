#!/usr/bin/python3
"""Print the level and the deepest fade of what zmq_emulator.grc puts out."""

import argparse
import itertools

import numpy as np
import zmq


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=5556)
    parser.add_argument("--samples", type=int, default=1_000_000, help="samples a report")
    parser.add_argument("--reports", type=int, help="stop after this many")
    arguments = parser.parse_args()

    size = arguments.samples * np.dtype(np.complex64).itemsize
    pending = bytearray()
    with zmq.Context() as context, context.socket(zmq.PULL) as socket:
        socket.connect(f"tcp://127.0.0.1:{arguments.port}")
        for _ in itertools.islice(itertools.count(), arguments.reports):
            while len(pending) < size:
                pending += socket.recv()
            power = np.abs(np.frombuffer(pending[:size], np.complex64)) ** 2
            del pending[:size]
            mean_db, lowest_db = 10 * np.log10([power.mean(), power.min()])
            print(f"mean {mean_db:6.1f} dB   deepest fade {lowest_db:6.1f} dB", flush=True)


if __name__ == "__main__":
    main()
