"""examples/srsran_channel.py between two stand-ins for srsRAN, which itself is not run."""

import collections
import contextlib
import signal
import socket
import subprocess

import numpy as np
import pytest
from gnuradio import blocks, gr, twdp
from programs import free_ports, refusal, running

zmq = pytest.importorskip("zmq", reason="pyzmq is not installed")

SAMP_RATE = 1.92e6
LARGEST_REPLY = 614_400  # samples, in srsRAN Project of 2023


class Radio:
    """srsRAN's lock step at its tightest: a frame goes out only when as many samples have come in
    as went out before it. A sample that is held back, or a direction that waits for the other,
    stalls both radios."""

    def __init__(self, context, rx_port, request):
        self.tx, self.rx = context.socket(zmq.REP), context.socket(zmq.REQ)
        self.tx_address = f"tcp://127.0.0.1:{self.tx.bind_to_random_port('tcp://127.0.0.1')}"
        self.rx_address = f"tcp://127.0.0.1:{rx_port}"
        self.rx.connect(self.rx_address)
        self.request = request
        self.rx.send(request)
        self.frames, self.replies = collections.deque(), []
        self.sent = self.received = 0

    def waits_on(self):
        return [self.rx, self.tx] if self.frames and self.received >= self.sent else [self.rx]

    def serve(self, ready):
        if self.tx in ready:
            assert self.tx.recv(), "srsRAN does not answer an empty request"
            self.sent += self.frames[0].size
            self.tx.send(self.frames.popleft())
        if self.rx in ready:
            self.replies.append(np.frombuffer(self.rx.recv(), np.complex64))
            assert self.replies[-1].size <= LARGEST_REPLY
            self.received += self.replies[-1].size
            self.rx.send(self.request)


class Bench:
    def __init__(self, context, script):
        base_port, handset_port = free_ports(2)
        self.base = Radio(context, base_port, b"\x00")
        self.handset = Radio(context, handset_port, b"\xff")
        self.command = [script, "--samp-rate", SAMP_RATE]
        for name, radio in (("base", self.base), ("handset", self.handset)):
            self.command += [f"--{name}-tx", radio.tx_address, f"--{name}-rx", radio.rx_address]

    @contextlib.contextmanager
    def channel(self, *options):
        # A shell starts its background jobs with Ctrl-C ignored, and children inherit that.
        with running(
            *self.command,
            *options,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            assert "Running" in process.stdout.readline(), process.stderr.read()
            yield process

    def exchange(self, downlink, uplink):
        """Send the frames, and return what the handset and the base station received."""
        radios = (self.handset, self.base)
        self.base.frames += downlink
        self.handset.frames += uplink
        total = sum(frame.size for frame in downlink)
        while any(radio.received < total for radio in radios):
            waiting = [each for radio in radios for each in radio.waits_on()]
            ready, _, _ = zmq.select(waiting, [], [], timeout=60)
            assert ready, "the lock step has stalled"
            for radio in radios:
                radio.serve(ready)
        return [np.concatenate(radio.replies) for radio in radios]


@pytest.fixture
def bench(repository):
    context = zmq.Context()
    yield Bench(context, repository / "examples" / "srsran_channel.py")
    context.destroy(linger=0)


def qpsk(count, seed):
    return np.complex64([1, 1j, -1, -1j])[np.random.default_rng(seed).integers(4, size=count)]


def through_block(samples, max_doppler, paths, seed):
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    fader = twdp.twdp_multipath_cc(SAMP_RATE, max_doppler, paths, seed=seed)
    graph.connect(blocks.vector_source_c(samples), fader, sink)
    graph.run()
    return np.array(sink.data())


def interrupt(process):
    process.send_signal(signal.SIGINT)
    # Unlike communicate(), read() also gives what an earlier readline() has buffered.
    assert (process.wait(timeout=60), process.stderr.read()) == (0, "")
    return process.stdout.read()


def test_each_direction_meets_its_own_channel_in_lock_step(bench):
    count = 400 * 1920
    sent = qpsk(count, 1), qpsk(count, 2)
    # Replies of no sample, one sample, a subframe, and more than a receiver takes.
    downlink = np.split(sent[0], [0, 1, *range(1920, 50 * 1920, 1920)])
    assert downlink[-1].size > LARGEST_REPLY
    options = ["--profile=EVA", "--max-doppler=70", "--k-factor=10", "--gamma=0.9", "--seed=5"]
    with bench.channel(*options) as process:
        received = bench.exchange(downlink, np.split(sent[1], 400))
        assert interrupt(process).count(f"{count} samples") == 2

    paths = twdp.profile("EVA", k_factor=10, gamma=0.9)
    for samples, faded, seed in zip(sent, received, (5, 6), strict=True):
        np.testing.assert_allclose(faded, through_block(samples, 70, paths, seed), atol=1e-4)


@pytest.mark.parametrize("given", [False, True], ids=["measured", "given"])
def test_noise_follows_each_transmitters_level_and_ignores_idle_zeros(bench, given):
    frames, size, levels, snrs_db = 120, 1920, (1e4, 316), (20, 10)
    sent = [level * qpsk(frames * size, 3).reshape(frames, size) for level in levels]
    sent[1][np.arange(frames) % 10 != 4] = 0  # the handset sends one subframe in ten
    options = ["--snr-db", *snrs_db, "--bandwidth", SAMP_RATE / 2]
    options += ["--signal-power", *np.square(levels)] if given else []
    with bench.channel(*options):
        received = bench.exchange(*map(list, sent))

    noises = []
    for seed, (level, snr_db) in enumerate(zip(levels, snrs_db, strict=True)):
        noise = received[seed] - through_block(sent[seed].ravel(), 5, twdp.profile("EPA"), seed)
        noise /= level * np.sqrt(2 * 10 ** (-snr_db / 10))
        noises.append(noise[0 if given else 4 * size :])
        # The power of n complex Gaussian samples has a relative deviation of 1/√n.
        assert np.var(noises[-1]) == pytest.approx(1, abs=5 / np.sqrt(noises[-1].size))
    assert abs(np.mean(noises[0] * noises[1].conj())) < 5 / np.sqrt(noises[0].size)
    assert not np.allclose(noises[0][-size:], noises[0][-2 * size : -size], atol=0.1)


def test_gain_and_clipping_keep_i_and_q_within_one(bench):
    sent = 316 * qpsk(1920, 4)
    with bench.channel("--gain-db", -70, -40, "--clip"):
        received = bench.exchange([sent], [sent])
    for seed, gain_db in enumerate((-70, -40)):
        expected = 10 ** (gain_db / 20) * through_block(sent, 5, twdp.profile("EPA"), seed)
        parts = expected.view(float)
        assert (abs(parts).max() > 1) == (gain_db == -40)
        np.testing.assert_allclose(received[seed].view(np.float32), parts.clip(-1, 1), atol=1e-4)


@pytest.mark.parametrize("junk", [np.nan, np.inf, 3e38])
def test_a_first_subframe_that_is_not_finite_is_neither_measured_nor_passed_on(bench, junk):
    sent = [np.full(1920, junk, np.complex64), *(2 * qpsk(3840, 5).reshape(2, -1))]
    with bench.channel("--snr-db", 30) as process:
        received = bench.exchange(sent, sent)
        printed = interrupt(process)
    assert np.isfinite(received).all()
    assert printed.count("signal power 4,") == printed.count("1920 not finite") == 2
    assert "give --signal-power" in printed


def test_two_ports_are_served_one_after_another(bench):
    second = bench.base.tx.context.socket(zmq.REP)
    address = f"tcp://127.0.0.1:{second.bind_to_random_port('tcp://127.0.0.1')}"
    sent = np.array([qpsk(3000, 6), 2 * qpsk(3000, 7)])
    with bench.channel("--base-tx", bench.base.tx_address, address) as process:
        # The ports need not cut their samples alike.
        for port, piece in [(0, sent[0, :1000]), (0, sent[0, 1000:]), (1, sent[1])]:
            tx = (bench.base.tx, second)[port]
            assert tx.poll(60_000) and tx.recv()
            tx.send(piece)
        assert bench.handset.rx.poll(60_000)
        received = np.frombuffer(bench.handset.rx.recv(), np.complex64)
        assert "3000 samples, signal power 5," in interrupt(process)
    (expected,) = twdp.Channel(SAMP_RATE, 5, twdp.profile("EPA"), num_tx=2)(sent)
    np.testing.assert_allclose(received, expected, atol=1e-4)


def test_a_stall_names_what_it_waits_for_and_the_cure(bench):
    with bench.channel() as process:
        bench.exchange([qpsk(1920, 8)], [qpsk(1920, 9)])
        said = process.stderr.readline()
    assert f"downlink waits for {bench.base.tx_address}" in said
    assert "--base-tx ADDRESS ADDRESS" in said


def test_ctrl_c_ends_it_while_no_radio_answers(bench):
    with bench.channel() as process:
        assert "uplink: 0 samples" in interrupt(process)


def test_a_reply_of_another_format_ends_it_with_a_message(bench):
    with bench.channel() as process:
        assert bench.base.tx.poll(60_000) and bench.base.tx.recv()
        bench.base.tx.send(bytes(12))
        assert process.wait(timeout=60) == 1
        assert "12 bytes, which are not whole fc32 samples" in process.stderr.read()


def test_a_port_in_use_is_named(bench):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"tcp://127.0.0.1:{taken.getsockname()[1]}"
        assert f"cannot use {address}" in refusal(*bench.command, "--base-rx", address)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--profile TDL-A", "delay_spread"),
        ("--snr-db 10 nan", "snr_db"),
        ("--gain-db 1 2 3", "two"),
    ],
)
def test_a_bad_setting_is_refused_before_the_radios_start(bench, options, named):
    assert named in refusal(*bench.command, *options.split())
