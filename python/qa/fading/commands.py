"""Running `twdp` inside a test, in the test's own folder."""

import contextlib
import io
import json
import shlex
from pathlib import Path

import numpy as np

from twdp import cli


def run(command):
    """The exit status, and the lines on standard error."""
    with contextlib.redirect_stderr(io.StringIO()) as printed:
        try:
            status = cli.main(shlex.split(command))
        except SystemExit as stop:
            status = stop.code
    return status, printed.getvalue().splitlines()


def fade(command):
    """The warnings and then the summary of a job that must succeed."""
    status, lines = run(f"fade {command} --force")
    assert status == 0, lines
    return lines


def faded(options, source="in.npy"):
    fade(f"{source} out.npy {options}")
    return np.load("out.npy")


def refusal(command):
    status, (line,) = run(command)
    assert status == 2
    return line


def last_record(name):
    return json.loads(Path(f"{name}.sigmf-meta").read_text())["global"]["twdp:fading"][-1]


def band_limited(count, band=0.6, rows=(), seed=0):
    """Noise of power 1 over this share of the sample rate."""
    white = np.random.default_rng(seed).normal(size=(*rows, count, 2)) @ [1, 1j]
    signal = np.fft.ifft(white * (abs(np.fft.fftfreq(count)) <= band / 2))
    return (signal / np.sqrt(np.mean(abs(signal) ** 2))).astype(np.complex64)
