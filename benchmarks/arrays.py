#!/usr/bin/python3
"""Throughput of twdp.Channel: beside the block, on threads, and with a wide passband."""

import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from gnuradio import twdp
from pairs import LTE_RATE, SECONDS, TDL_A, compare, in_flowgraph, on_arrays, run


def still() -> list[bool]:
    channel = twdp.Channel(LTE_RATE, 100, TDL_A)
    block = in_flowgraph(partial(twdp.twdp_multipath_cc, LTE_RATE, 100, TDL_A))
    met = compare("TDL-A", on_arrays(channel, (65536,)), "the block", block, 1)

    def fade_row(row: np.ndarray) -> None:
        channel.redraw()
        channel(row)

    rate = np.median([on_arrays(fade_row, (1024,))() for _ in range(5)])
    print(f"TDL-A, 1024 samples after each redraw: {rate * 1e6 / 1024:.0f} rows a second")
    return [met]


def itpp() -> list[bool]:
    program = shutil.which("itpp_peer")
    if program is None:
        print("No comparison with IT++: install it (libitpp-dev), and run scripts/benchmark.")
        return []
    paths = sorted(TDL_A, key=lambda path: path.delay)
    table = [" ".join(str(getattr(path, name)) for path in paths) for name in ("delay", "power_db")]
    command = [program, str(SECONDS), str(LTE_RATE), "100", *table]
    ours = on_arrays(twdp.Channel(LTE_RATE, 100, TDL_A), (4096,))
    peer = "IT++ TDL_Channel", lambda: float(subprocess.check_output(command))
    return [compare("TDL-A, calls of 4096", ours, *peer)]


def threads() -> list[bool]:
    mimo = partial(twdp.Channel, LTE_RATE, 100, TDL_A, True, 4, 4, "high", "high")
    two, one, other = (on_arrays(mimo(num_threads=count), (4, 262144)) for count in (2, 1, 1))

    def apart() -> float:
        """What the machine's two cores give to channels that share nothing."""
        with ThreadPoolExecutor() as pool:
            return sum(pool.map(lambda measure: measure(), (one, other)))

    return [
        compare("TDL-A, 4 x 4, two threads", two, "one", one, 1.5),
        compare("TDL-A, 4 x 4, two threads", two, "two separate channels", apart),
    ]


def passband() -> list[bool]:
    wifi = partial(twdp.Channel, 20e6, 6, twdp.profile("TGn-D"))
    wide, usual = (on_arrays(wifi(passband=each), (65536,)) for each in (0.98, 0.8))
    return [compare("TGn-D, passband 0.98", wide, "the default", usual, 0.5)]


if __name__ == "__main__":
    raise SystemExit(run(still, itpp, threads, passband))
