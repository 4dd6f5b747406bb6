#!/usr/bin/python3
"""Throughput of both blocks in a flowgraph, each beside its peer from GNU Radio."""

import argparse
import resource
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from gnuradio import blocks, channels, gr, twdp

Maker = Callable[[], gr.basic_block]

ROUNDS = 15
SECONDS = 0.2
LTE_RATE = 30.72e6


def next_progress(block: gr.basic_block) -> tuple[int, float]:
    """The count and the time just as a call ends, since a slow block's calls are long."""
    before = block.nitems_written(0)
    while block.nitems_written(0) == before:
        time.sleep(1e-4)
    return block.nitems_written(0), time.perf_counter()


def rate(block: gr.basic_block) -> float:
    """MS/s from null sources to null sinks, once the flowgraph is under way."""
    flowgraph = gr.top_block()
    for port in range(block.input_signature().min_streams()):
        flowgraph.connect(blocks.null_source(gr.sizeof_gr_complex), (block, port))
    for port in range(block.output_signature().min_streams()):
        flowgraph.connect((block, port), blocks.null_sink(gr.sizeof_gr_complex))
    flowgraph.start()
    first, start = next_progress(block)
    time.sleep(SECONDS)
    last, end = next_progress(block)
    flowgraph.stop()
    flowgraph.wait()
    return (last - first) / (end - start) / 1e6


def compare(label: str, ours: Maker, peer_label: str, peer: Maker, target: float | None) -> bool:
    """Alternate the two, so that the ratio holds when the machine's speed drifts."""
    pairs = [(rate(ours()), rate(peer())) for _ in range(ROUNDS)]
    our_rate, peer_rate = (statistics.median(rates) for rates in zip(*pairs, strict=True))
    ratio = statistics.median(first / second for first, second in pairs)
    met = target is None or ratio >= target
    verdict = "" if target is None else f"target {target:.3g}: {'met' if met else 'MISSED'}"
    print(f"{label:32} {our_rate:7.1f}  {peer_label:24} {peer_rate:7.3g} {ratio:8.3f}x  {verdict}")
    return met


def construction() -> list[bool]:
    def resident_bytes() -> int:
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()

    memory, start = resident_bytes(), time.perf_counter()
    faders = [twdp.twdp_fader_cc(20e6, 100, seed=seed) for seed in range(500)]
    milliseconds = (time.perf_counter() - start) / len(faders) * 1e3
    megabytes = (resident_bytes() - memory) / len(faders) / 1e6
    print(f"a flat block takes {milliseconds:.3f} ms and {megabytes:.3f} MB; targets 1 ms and 1 MB")
    return [milliseconds < 1, megabytes < 1]


def flat() -> list[bool]:
    def against(doppler: float, diffuse: str, peer: str, target: float | None) -> bool:
        peers: dict[str, Maker] = {
            "multiply_const_cc": partial(blocks.multiply_const_cc, 0.6 + 0.8j),
            "fading_model": partial(channels.fading_model, 8, doppler, True, 10, 0),
        }
        ours = partial(twdp.twdp_fader_cc, 1, doppler, diffuse=diffuse)
        return compare(f"{diffuse}, fD*Ts = {doppler:.0e}", ours, peer, peers[peer], target)

    return [
        against(1e-6, "ergodic", "multiply_const_cc", 0.8),
        against(1e-4, "ergodic", "multiply_const_cc", 0.8),
        against(1e-4, "ergodic", "fading_model", 15),
        against(1e-2, "ergodic", "fading_model", 8),
        against(1e-2, "xiao", "fading_model", 8),
    ]


def multipath() -> list[bool]:
    paths = twdp.profile("TDL-A", 300e-9)
    delays = [path.delay * LTE_RATE for path in paths]
    amplitudes = [10 ** (path.power_db / 20) for path in paths]
    peer = partial(
        channels.selective_fading_model, 8, 100 / LTE_RATE, False, 0, 0, delays, amplitudes, 96
    )
    make = partial(twdp.twdp_multipath_cc, LTE_RATE)
    single = partial(make, 100, paths)
    near = [twdp.Path(0), twdp.Path(10.5 / LTE_RATE)]
    far = [twdp.Path(0), twdp.Path(65535.5 / LTE_RATE)]
    met = [compare("TDL-A, 300 ns, 100 Hz", single, "selective_fading_model", peer, 200)]
    for doppler in (1000, 10000):
        faster = partial(make, doppler, paths)
        met.append(compare(f"TDL-A, 300 ns, {doppler} Hz", faster, "100 Hz", single, None))
    for size in (2, 4, 8):
        mimo = partial(make, 100, paths, True, size, size, "high", "high")
        met.append(compare(f"TDL-A, {size} x {size}, high", mimo, "1 x 1", single, size**-2))
    two_paths = partial(make, 100, far), "10.5 samples apart", partial(make, 100, near)
    met.append(compare("2 paths 65535.5 samples apart", *two_paths, None))
    return met


def main() -> int:
    suites = {"construction": construction, "flat": flat, "multipath": multipath}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=suites)
    only = parser.parse_args().only
    print("Rates in MS/s: ours, the peer's, and their ratio")
    met = [each for name, suite in suites.items() if only in (None, name) for each in suite()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
