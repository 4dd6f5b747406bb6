"""Measuring two things in turns, so that their ratio holds when the machine's speed drifts."""

import argparse
import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import twdp

Block = Any  # GNU Radio is imported only where it is used, as Sionna's Python may lack it
Maker = Callable[[], Block]
Measure = Callable[[], float]

ROUNDS = 15
SECONDS = 0.2
LTE_RATE = 30.72e6
TDL_A = twdp.profile("TDL-A", 300e-9)


def _next_progress(block: Block) -> tuple[int, float]:
    """The count and the time just as a call ends, since a slow block's calls are long."""
    before = block.nitems_written(0)
    while block.nitems_written(0) == before:
        time.sleep(1e-4)
    return block.nitems_written(0), time.perf_counter()


def in_flowgraph(
    make: Maker, meanwhile: Callable[[Block], None] = lambda _: time.sleep(SECONDS)
) -> Measure:
    """MS/s from null sources to null sinks, once the flowgraph is under way."""
    from gnuradio import blocks, gr

    def measure() -> float:
        block, flowgraph = make(), gr.top_block()
        for port in range(block.input_signature().min_streams()):
            flowgraph.connect(blocks.null_source(gr.sizeof_gr_complex), (block, port))
        for port in range(block.output_signature().min_streams()):
            flowgraph.connect((block, port), blocks.null_sink(gr.sizeof_gr_complex))
        flowgraph.start()
        first, start = _next_progress(block)
        meanwhile(block)
        last, end = _next_progress(block)
        flowgraph.stop()
        flowgraph.wait()
        return (last - first) / (end - start) / 1e6

    return measure


def on_arrays(fade: Callable[[np.ndarray], object], shape: tuple[int, ...] = (8192,)) -> Measure:
    """MS/s of calls on one array."""
    samples = np.full(shape, 0.6 + 0.8j, np.complex64)

    def measure() -> float:
        calls, start = 0, time.perf_counter()
        while (elapsed := time.perf_counter() - start) < SECONDS:
            fade(samples)
            calls += 1
        return calls * shape[-1] / elapsed / 1e6

    return measure


def compare(
    label: str, ours: Measure, peer_label: str, peer: Measure, target: float | None = None
) -> bool:
    """Print both median rates and the median ratio, and return whether that meets the target."""
    pairs = [(ours(), peer()) for _ in range(ROUNDS)]
    our_rate, peer_rate = (statistics.median(rates) for rates in zip(*pairs, strict=True))
    ratio = statistics.median(first / second for first, second in pairs)
    met = target is None or ratio >= target
    verdict = "" if target is None else f"target {target:.3g}: {'met' if met else 'MISSED'}"
    print(f"{label:36} {our_rate:7.1f}  {peer_label:26} {peer_rate:7.3g} {ratio:8.3f}x  {verdict}")
    return met


def run(*suites: Callable[[], list[bool]]) -> int:
    """Run the suites that the command line names, or all. Returns 1 if a target is missed."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--only", choices=[suite.__name__ for suite in suites])
    only = parser.parse_args().only
    print("Rates in MS/s: ours, the peer's, and their ratio")
    met = [each for suite in suites if only in (None, suite.__name__) for each in suite()]
    return 0 if all(met) else 1
