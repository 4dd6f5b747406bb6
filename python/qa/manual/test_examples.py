"""The example scripts, run as users run them."""

import re

import numpy as np
import pytest
from matplotlib import image


@pytest.fixture(scope="module")
def examples(repository):
    return repository / "examples"


def test_the_response_is_plotted(examples, run_python, tmp_path):
    run_python(examples / "time_frequency_response.py", "--plot", "response.png")
    assert image.imread(tmp_path / "response.png").std() > 0.1


def clearly_above(high, low):
    """Each is an error rate and its standard error."""
    return high[0] - low[0] > 4 * np.hypot(high[1], low[1])


def test_zero_forcing_meets_its_theory_and_a_second_ray_helps(examples, run_python, tmp_path):
    printed = run_python(examples / "mimo_ofdm.py", "--symbols", 400)
    low, high, one_ray, two_rays = np.array(re.findall(r" 10 dB +(\S+) ± (\S+)", printed), float)
    # Zero forcing of n × n independent Rayleigh links leaves each stream one Rayleigh link,
    # here with half of the 10 dB.
    snr = 10 / 2
    expected = (1 - np.sqrt(snr / (1 + snr))) / 2
    assert abs(low[0] - expected) < 4 * low[1]
    assert clearly_above(high, low)
    assert clearly_above(one_ray, low)
    assert clearly_above(low, two_rays)
    assert image.imread(tmp_path / "mimo-ofdm.png").std() > 0.1


def test_the_demo_agrees_with_its_theory(examples, run_python, tmp_path):
    rows = np.array(re.findall(r" ([\d.]+) +([\d.]+)\n", run_python(examples / "demo.py")), float)
    # The rarest event is a fade below -20 dB: 4 standard deviations of their count in 400 s.
    assert len(rows) == 5
    assert rows[:, 0] == pytest.approx(rows[:, 1], rel=4 / np.sqrt(400 * rows[2, 1]))
    assert image.imread(tmp_path / "demo.png").std() > 0.1
