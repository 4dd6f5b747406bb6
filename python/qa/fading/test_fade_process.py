"""`twdp fade` as a process: pipes, terminals and signals."""

import contextlib
import fcntl
import io
import os
import pty
import select
import signal
import struct
import subprocess
import sys
import termios
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from gnuradio.twdp import cli

MOTION = ["--samp-rate", "1e7", "--max-doppler", "300"]
DATA = np.random.default_rng(6).normal(0, 0.2, 2 * 400_003).astype("f4").tobytes()
PIPE = subprocess.PIPE
PATIENCE = 60


@pytest.fixture(autouse=True)
def _recording(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.cf32").write_bytes(DATA)


@contextlib.contextmanager
def started(*arguments, motion=MOTION, **streams):
    # A test run in the background inherits SIGINT ignored, and would pass that on.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen(
        [sys.executable, "-m", "gnuradio.twdp", "fade", *arguments, *motion],
        **{"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, **streams},
    )
    signal.signal(signal.SIGINT, handler)
    with process:
        try:
            yield process
        finally:
            process.kill()


def from_file(*options):
    assert cli.main(["fade", "in.cf32", "expected", "--force", *MOTION, *options]) == 0
    return Path("expected").read_bytes()


def names():
    return sorted(path.name for path in Path().iterdir())


def test_only_samples_reach_standard_output():
    # A drawn seed and two rays of one Doppler shift both give a message.
    options = ["--aoa1", "1", "--aoa2", "-1"]
    with started("-", "-", "--seed", "-1", *options) as process:
        samples, messages = process.communicate(DATA, PATIENCE)
    assert process.returncode == 0
    assert samples == from_file("--seed", messages.decode().split()[-1], *options)


# So many paths over so long a span are filtered by FFT, whose rounding depends on the cuts.
@pytest.mark.parametrize(
    "options",
    [
        "",
        "--profile TDL-A --delay-spread 1e-5",
        "--spectrum bell --snr-db 9 --signal-power 0.1",
        "--format rf32 --profile EVA --snr-db 9 --signal-power 0.1",
    ],
)
def test_the_bytes_do_not_depend_on_how_the_input_arrives(options):
    options = options.split()
    os.mkfifo("input")
    os.mkfifo("output")
    received = []

    def dribble():
        with Path("input").open("wb") as fifo:
            for start in range(0, len(DATA), 30_011):
                fifo.write(DATA[start : start + 30_011])
                time.sleep(0.001)

    def collect():
        received.append(Path("output").read_bytes())

    threads = [threading.Thread(target=job, daemon=True) for job in (dribble, collect)]
    for thread in threads:
        thread.start()
    assert cli.main(["fade", "input", "output", *MOTION, *options]) == 0
    for thread in threads:
        thread.join(PATIENCE)
    assert received == [from_file(*options)]


@pytest.mark.parametrize(("closed", "out"), [(">&-", "out.cf32"), ("2>&-", "- >out.cf32")])
def test_closed_standard_streams_do_not_touch_the_samples(closed, out):
    command = f'"$0" -m gnuradio.twdp fade in.cf32 {out} "$@" {closed}'
    subprocess.run(["sh", "-c", command, sys.executable, *MOTION], check=True, timeout=PATIENCE)
    assert Path("out.cf32").read_bytes() == from_file()


def test_a_slow_stream_is_not_held_back():
    with started("-", "-", bufsize=0) as process:
        process.stdin.write(DATA[:800])
        assert select.select([process.stdout], [], [], PATIENCE)[0]
        assert process.stdout.read(8) == from_file()[:8]


def test_slow_audio_is_held_back_a_tenth_of_a_second_at_most():
    audio = ["--format", "ri16", "--profile", "CCIR520-Poor", "--snr-db", "5"]
    command = ["-", "-", "--samp-rate", "8000", "--signal-power", "0.01", *audio]
    with started(*command, motion=[], bufsize=0) as process:
        process.stdin.write(bytes(2 * 8000))
        received = 0
        while received < 2 * 7200:
            assert select.select([process.stdout], [], [], PATIENCE)[0]
            piece = process.stdout.read(1 << 16)
            assert piece
            received += len(piece)


def test_a_pipe_that_ends_inside_a_sample_leaves_nothing():
    with started("-", "out.sigmf-meta") as process:
        _, messages = process.communicate(DATA[:-3], PATIENCE)
    assert (process.returncode, messages.count(b"\n")) == (2, 1)
    assert b"standard input is truncated" in messages
    assert names() == ["in.cf32"]


def test_a_closed_pipe_ends_the_job_quietly():
    with started("/dev/zero", "-") as process:
        process.stdout.read(8)
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (141, b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_while_waiting_for_input_harms_nothing(number):
    Path("out.sigmf-data").write_text("precious")
    with started("-", "out.sigmf-meta", "--force") as process:
        process.stdin.write(DATA)  # more than a pipe holds, so the job is under way
        process.stdin.flush()
        assert len(names()) == 4
        process.send_signal(number)
        assert process.wait(PATIENCE) == 128 + number
        assert process.stderr.read().decode() == f"twdp: interrupted by {number.name}\n"
    assert names() == ["in.cf32", "out.sigmf-data"]
    assert Path("out.sigmf-data").read_text() == "precious"


def test_a_signal_while_output_is_blocked_ends_the_job():
    with started("/dev/zero", "-") as process:
        process.stdout.read(8)
        process.terminate()
        assert process.wait(PATIENCE) == 143


def test_a_file_that_appears_meanwhile_is_not_overwritten():
    with started("-", "out.cf32") as process:
        process.stdin.write(DATA)
        Path("out.cf32").write_text("precious")
        assert b"already exists" in process.communicate(timeout=PATIENCE)[1]
    assert names() == ["in.cf32", "out.cf32"]
    assert Path("out.cf32").read_text() == "precious"


def test_redirection_onto_the_input_is_refused():
    with Path("in.cf32").open("ab") as file, started("in.cf32", "-", stdout=file) as process:
        assert b"same file as an input" in process.communicate(timeout=PATIENCE)[1]
    assert Path("in.cf32").read_bytes() == DATA


def test_a_long_job_shows_progress_on_a_terminal():
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with started("/dev/zero", "/dev/null", stderr=theirs), io.FileIO(ours) as terminal:
        os.close(theirs)
        watchdog = time.monotonic() + PATIENCE
        shown = b""
        while b"S/s]" not in shown and time.monotonic() < watchdog:
            if select.select([terminal], [], [], 1)[0]:
                shown += terminal.read(200)
    assert b"S/s]" in shown
