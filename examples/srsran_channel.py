#!/usr/bin/python3
"""Fade both directions between an srsRAN base station and handset on ZeroMQ.

Leave the base station on tx_port 2000 and rx_port 2001, and give the handset tx_port 2101 and
rx_port 2100. Set base_srate to the cell's own rate (11.52e6 for 50 PRB), since srsRAN resamples
by holding and averaging. If one of the three programs restarts, restart all.

This ran between srsRAN 4G's pdsch_enodeb and pdsch_ue with one antenna each. No handset was
attached to a full base station.
"""

import argparse
import contextlib
import math
import sys
import time
from collections.abc import Callable, Iterator
from concurrent import futures

import numpy as np
import zmq
from numpy.typing import NDArray

import twdp

MAX_REPLY = 614_400  # samples; every srsRAN receiver takes this many
MAX_LEAD = 8 * MAX_REPLY  # samples by which one port of a transmitter may run ahead of another
DEFAULT_DOPPLER = 5  # Hz
MEASURING_TIME = 0.1  # seconds of signal
STALL_TIME = 3  # seconds without a sample, after which a direction says what it waits for
IDLE_CELL = (
    "The SNR refers to the first samples, and an idle cell is some 8 dB weaker than a loaded one. "
    "For a loaded srsRAN 4G cell, give --signal-power 0.03 times 10^(tx_gain/10)."
)

Samples = NDArray[np.complex64]  # a row for each port


class Direction:
    """Fading and noise on the way from one radio's tx_ports to the other's rx_ports."""

    def __init__(
        self, index: int, tx_ports: list[str], rx_ports: list[str], options: argparse.Namespace
    ) -> None:
        def own(values: list[float]) -> float:
            return values[index % len(values)]

        self.name = ("downlink", "uplink")[index]
        self.tx_ports, self.rx_ports = tx_ports, rx_ports
        self.samp_rate, self.clip = options.samp_rate, options.clip
        seed = options.seed + index
        paths = twdp.profile(
            options.profile, options.delay_spread, k_factor=options.k_factor, gamma=options.gamma
        )
        choices = (options.max_doppler, twdp.profile_doppler(options.profile), DEFAULT_DOPPLER)
        max_doppler = next(choice for choice in choices if choice is not None)
        self.channel = twdp.Channel(
            self.samp_rate,
            max_doppler,
            paths,
            num_tx=len(tx_ports),
            num_rx=len(rx_ports),
            seed=seed,
        )
        self.noise = {"snr_db": own(options.snr_db), "bandwidth": options.bandwidth, "seed": seed}
        self.gain = 10 ** (own(options.gain_db) / 20)
        self.signal_power = own(options.signal_power) if options.signal_power else 0.0
        self.to_measure = 0 if options.signal_power else math.ceil(MEASURING_TIME * self.samp_rate)
        self.measured = self.count = self.not_finite = 0
        self.peak = 0.0
        self.awaited = tx_ports[0]
        # A bad setting is refused now, and not when the radios are up.
        self.add_noise(np.zeros(1, np.complex64), 1 if self.to_measure else self.signal_power)

    def finite(self, samples: Samples) -> Samples:
        """Silence what has no finite power, such as pdsch_enodeb's first subframe."""
        parts = samples.view(np.float32)
        if parts.min() > -1e18 and parts.max() < 1e18:
            return samples
        with np.errstate(all="ignore"):
            is_finite = np.abs(samples) < 1e18
        self.not_finite += np.count_nonzero(~is_finite)
        return np.where(is_finite, samples, np.complex64(0))

    def measure(self, samples: Samples) -> None:
        """Average the first samples that are not idle zeros: srsRAN has no fixed level."""
        # Each antenna receives the sum of the ports' powers.
        powers = np.sum(np.abs(samples) ** 2, axis=0, dtype=float)
        active = powers[powers != 0][: self.to_measure]
        if active.size:
            self.measured += active.size
            self.to_measure -= active.size
            self.signal_power += (active.mean() - self.signal_power) * active.size / self.measured

    def add_noise(self, samples: Samples, signal_power: float) -> Samples:
        return twdp.add_noise(
            samples,
            self.samp_rate,
            signal_power=signal_power,
            start_sample=self.count,
            **self.noise,
        )

    def __call__(self, samples: Samples) -> Samples:
        """One sample out for each one in, at once: to hold any back would stall both radios."""
        samples = self.finite(samples)
        if self.to_measure:
            self.measure(samples)
        received = self.channel(samples)
        if self.signal_power:
            received = self.add_noise(received, self.signal_power)
        self.count += samples.shape[1]
        parts = received.view(np.float32)
        parts *= self.gain
        self.peak = max(self.peak, parts.max(), -parts.min())
        if self.clip:
            np.clip(parts, -1, 1, out=parts)
        return received

    def __str__(self) -> str:
        silenced = f", {self.not_finite} not finite and silenced" if self.not_finite else ""
        return (
            f"{self.name}: {self.count} samples, signal power {self.signal_power:.4g}, "
            f"largest I or Q {self.peak:.4g}{silenced}"
        )


def attach(method: Callable[[str], object], address: str) -> None:
    try:
        method(address)
    except zmq.ZMQError as error:
        raise ValueError(f"cannot use {address}: {zmq.strerror(error.errno or 0)}") from None


def transmissions(sources: list[zmq.Socket], direction: Direction) -> Iterator[Samples]:
    """Yield the samples that all ports have sent. srsRAN serves its ports one after another."""
    queues = [np.empty(0, np.complex64) for _ in sources]
    asked: list[zmq.Socket] = []
    while True:
        for source, queue in zip(sources, queues, strict=True):
            if source not in asked and queue.size < MAX_LEAD:
                source.send(b"\0")
                asked.append(source)
        direction.awaited = direction.tx_ports[np.argmin([queue.size for queue in queues])]
        for source in zmq.select(asked, [], [])[0]:
            asked.remove(source)
            reply = source.recv(copy=False).buffer
            if len(reply) % 8:
                raise ValueError(
                    f"the {direction.name}'s transmitter sent {len(reply)} bytes, which are not "
                    "whole fc32 samples"
                )
            port = sources.index(source)
            queues[port] = np.concatenate([queues[port], np.frombuffer(reply, np.complex64)])
        if count := min(queue.size for queue in queues):
            yield np.stack([queue[:count] for queue in queues])
            queues = [queue[count:] for queue in queues]


def relay(sources: list[zmq.Socket], sinks: list[zmq.Socket], direction: Direction) -> None:
    """Ask the transmitter for samples and answer the receiver, until the context ends."""
    with contextlib.ExitStack() as closing:
        for each in (*sources, *sinks):
            closing.enter_context(each)
        for samples in transmissions(sources, direction):
            received = direction(samples)
            for start in range(0, received.shape[1], MAX_REPLY):
                for sink, address, row in zip(sinks, direction.rx_ports, received, strict=True):
                    direction.awaited = address
                    sink.recv()
                    sink.send(row[start : start + MAX_REPLY], copy=False)


def watch(relays: list[futures.Future], directions: list[Direction]) -> None:
    """Wait for a relay to fail, and say once what a link that has stalled is waiting for."""
    total, due = 0, math.inf
    # A wait with no end misses a Ctrl-C that comes just before it.
    while not (ended := [each for each in relays if each.done()]):
        time.sleep(0.1)
        if total != (total := sum(each.count for each in directions)):
            due = time.monotonic() + STALL_TIME
        elif time.monotonic() > due:
            due = math.inf
            waits = " and ".join(f"the {each.name} waits for {each.awaited}" for each in directions)
            print(
                f"Stalled: {waits}. A radio with two ports stalls until both are served: give "
                "each of its addresses, as in --base-tx ADDRESS ADDRESS.",
                file=sys.stderr,
            )
    ended[0].result()


def serve(directions: list[Direction]) -> None:
    """Run both directions at once, as each radio sends only as far as it has received."""
    context = zmq.Context()
    context.setsockopt(zmq.LINGER, 0)
    ends = []
    for direction in directions:
        sources = [context.socket(zmq.REQ) for _ in direction.tx_ports]
        sinks = [context.socket(zmq.REP) for _ in direction.rx_ports]
        for sink, address in zip(sinks, direction.rx_ports, strict=True):
            attach(sink.bind, address)
        for source, address in zip(sources, direction.tx_ports, strict=True):
            attach(source.connect, address)
        ends.append((sources, sinks, direction))
    with futures.ThreadPoolExecutor() as pool:
        relays = [pool.submit(relay, *each) for each in ends]
        try:
            print("Running; Ctrl-C ends it.", flush=True)
            if any(each.to_measure and each.noise["snr_db"] < math.inf for each in directions):
                print(IDLE_CELL, flush=True)
            watch(relays, directions)
        finally:
            context.term()


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument_group("channel").add_argument
    add("--samp-rate", type=float, default=23.04e6, metavar="HZ", help="the radios' base_srate")
    add("--profile", default="EPA", help="a name that twdp.profile knows")
    add("--delay-spread", type=float, metavar="SECONDS", help="for a profile that needs it")
    add("--max-doppler", type=float, metavar="HZ", help=f"else the profile's, or {DEFAULT_DOPPLER}")
    add("--k-factor", type=float, help="the first path's linear K")
    add("--gamma", type=float, help="the first path's second ray over its first")
    add("--seed", type=int, default=0, help="the downlink's; the uplink takes the next")
    add("--bandwidth", type=float, metavar="HZ", help="of the SNR, if not the sample rate")
    add("--clip", action="store_true", help="keep I and Q within ±1, for srsRAN Project 25.10")

    levels = parser.add_argument_group("levels", "One value for both, or downlink then uplink.")
    for flag, default, meaning in (
        ("--snr-db", [math.inf], "signal power over noise power"),
        (
            "--signal-power",
            None,
            f"of all ports together; else that of the first {MEASURING_TIME} s",
        ),
        ("--gain-db", [0], "scales signal and noise"),
    ):
        levels.add_argument(flag, type=float, nargs="+", default=default, metavar="X", help=meaning)

    add = parser.add_argument_group("addresses", "One for each of a radio's ports.").add_argument
    for flag, port, meaning in (
        ("--base-tx", 2000, "the base station's tx_port"),
        ("--base-rx", 2001, "its rx_port, bound here"),
        ("--handset-tx", 2101, "the handset's tx_port"),
        ("--handset-rx", 2100, "its rx_port, bound here"),
    ):
        add(flag, nargs="+", default=[f"tcp://127.0.0.1:{port}"], metavar="ADDRESS", help=meaning)
    return parser


def main() -> None:
    parser = make_parser()
    options = parser.parse_args()
    for name in ("snr_db", "signal_power", "gain_db"):
        if len(values := getattr(options, name) or []) > 2:
            parser.error(f"--{name.replace('_', '-')} takes one or two values, got {values}")
    if not all(abs(gain_db) <= 200 for gain_db in options.gain_db):
        parser.error(f"--gain-db must be from -200 to 200, got {options.gain_db}")
    if options.seed < 0:
        parser.error(f"--seed must be 0 or more, got {options.seed}")
    try:
        downlink = Direction(0, options.base_tx, options.handset_rx, options)
        uplink = Direction(1, options.handset_tx, options.base_rx, options)
        with contextlib.suppress(KeyboardInterrupt):
            serve([downlink, uplink])
    except ValueError as error:
        sys.exit(f"{parser.prog}: {error}")
    print(f"\n{downlink}\n{uplink}")


if __name__ == "__main__":
    main()
