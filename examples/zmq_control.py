#!/usr/bin/python3
"""Change the channel of a running zmq_emulator.grc, as in: zmq_control.py k_factor=30 gamma=1"""

import argparse
import sys

import pmt
import zmq


def setting(text: str) -> tuple[str, int | float]:
    name, _, value = text.partition("=")
    return name, int(value) if value.isdigit() else float(value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("settings", nargs="+", type=setting, metavar="NAME=NUMBER")
    parser.add_argument("--port", type=int, default=5557)
    arguments = parser.parse_args()

    with zmq.Context() as context, context.socket(zmq.PUSH) as socket:
        socket.setsockopt(zmq.IMMEDIATE, 1)  # writable only once connected
        socket.connect(f"tcp://127.0.0.1:{arguments.port}")
        if not socket.poll(5000, zmq.POLLOUT):
            sys.exit(f"no emulator is listening on port {arguments.port}")
        # One dict, so that all values change at the same sample.
        socket.send(pmt.serialize_str(pmt.to_pmt(dict(arguments.settings))))


if __name__ == "__main__":
    main()
