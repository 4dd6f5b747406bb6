#!/usr/bin/python3
"""Send a constant carrier to zmq_emulator.grc in real time, as a transmitter would."""

import argparse
import time

import numpy as np
import zmq

CHUNK = 10_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=5555)
    parser.add_argument("--samp-rate", type=float, default=1e6, help="Hz")
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()

    carrier = np.ones(CHUNK, np.complex64).tobytes()
    with zmq.Context() as context, context.socket(zmq.PUSH) as socket:
        socket.bind(f"tcp://127.0.0.1:{arguments.port}")
        socket.poll(flags=zmq.POLLOUT)  # the clock starts when the emulator is there
        start = time.monotonic()
        for sent in range(0, round(arguments.seconds * arguments.samp_rate), CHUNK):
            time.sleep(max(0, start + sent / arguments.samp_rate - time.monotonic()))
            socket.send(carrier)


if __name__ == "__main__":
    main()
