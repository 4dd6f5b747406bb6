"""A short run of examples/codec2_modem.py: a modem from elsewhere judges fading and noise."""

import ctypes.util
import math
import os
import re
import runpy

import numpy as np
import pytest
from programs import refusal
from scipy import signal

pytestmark = pytest.mark.skipif(
    not ctypes.util.find_library("codec2"), reason="libcodec2 is not installed"
)

PUBLISHED = 0.70  # of 100 DATAC0 packets


@pytest.fixture
def script(repository):
    return repository / "examples" / "codec2_modem.py"


@pytest.fixture
def received(script, run_python):
    def run(*options):
        return [int(count) for count in re.findall(r"(\d+)/\d+", run_python(script, *options))]

    return run


def agrees_with_published(count, packets):
    """To three standard deviations of the difference of the two shares."""
    deviation = math.sqrt(PUBLISHED * (1 - PUBLISHED) * (1 / packets + 1 / 100))
    return abs(count / packets - PUBLISHED) < 3 * deviation


def test_datac0_gets_its_published_share_of_packets(received):
    (count,) = received("--modes", "DATAC0", "--packets", 40)
    assert agrees_with_published(count, 40)
    assert not agrees_with_published(40, 40)  # what arrives without fading, or without noise


@pytest.mark.parametrize("wrong", ["--spread=10", "--extra-db=-8"])
def test_a_wrong_channel_or_snr_does_not(received, wrong):
    (count,) = received("--modes", "DATAC0", "--packets", 12, wrong)
    assert not agrees_with_published(count, 12)


def test_the_long_modes_deliver_at_a_high_snr(received):
    assert received("--modes", "datac1", "datac3", "--packets", 1, "--extra-db", 20) == [1, 1]


def test_the_snr_counts_the_noise_in_3_khz(script):
    """Packets resolve a few dB; the noise itself resolves a tenth of one."""
    example = runpy.run_path(str(script))
    count, signal_power, snr_db = 200_000, 0.05, 5
    noise = example["fade"](
        np.zeros(count, np.int16), snr_db, signal_power, ["--profile=CCIR520-Poor"]
    )
    frequencies, density = signal.periodogram(noise / 2**15, 8000)
    band = density[(frequencies >= 300) & (frequencies < 3300)]
    expected = signal_power * 10 ** (-(snr_db + example["HEADROOM_DB"]) / 10)
    assert band.mean() * 3000 == pytest.approx(expected, rel=5 / math.sqrt(band.size))


def test_what_twdp_fade_refuses_is_passed_on(script):
    assert "CCIR520-Poor" in refusal(script, "--packets", 1, "--profile", "poor")


def test_a_killed_twdp_fade_is_reported(script, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import os, sys\nif 'fade' in sys.orig_argv: os.kill(os.getpid(), 9)"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert "signal 9" in refusal(script, "--packets", 1)
