"""`twdp validate` passes the real block, fails a wrong one, and refuses a bad folder at once."""

import functools
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import theory
from gnuradio.twdp.cli import main
from gnuradio.twdp.cli import validate as command
from matplotlib.image import imread
from numpy.testing import assert_allclose

from twdp.validation import Check, channels, finite_n, flowgraphs, fluctuating, paper


def test_the_block_passes_and_nine_figures_are_drawn(tmp_path, capsys):
    folder = tmp_path / "new" / "Γ figures"
    assert main(["validate", "--out", str(folder)]) == 0
    output = capsys.readouterr()
    assert "73 of 73 checks passed" in output.out
    assert "channels.fading_model" in output.out
    assert "(outside)" in output.out
    assert "100%" in output.err
    figures = sorted(folder.iterdir())
    assert [figure.name[0] for figure in figures] == list("123456789")
    assert all(imread(figure).std() > 0 for figure in figures)


def test_without_gnu_radio_the_library_is_validated_and_the_rest_is_named(tmp_path):
    # One case of each kind is enough to show that none of them needs GNU Radio.
    program = f"""
import sys
sys.modules["gnuradio"] = sys.modules["pmt"] = None
from twdp import cli, validation
validation.CHANNELS = validation.CHANNELS[:1]
validation.spectra.CASES = validation.spectra.CASES[:4]
validation.fluctuating.PATHS = validation.fluctuating.PATHS[:1]
validation.one_run.CONTENDERS = validation.one_run.CONTENDERS[::4]
sys.exit(cli.main(["validate", "--out", {str(tmp_path)!r}]))
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "26 of 26 checks passed" in printed
    assert "two things were left out" in printed
    assert len(list(tmp_path.iterdir())) == 9


def test_gains_with_the_wrong_gamma_fail_every_figure(monkeypatch):
    def wrong_gains(samples, samp_rate, max_doppler, k_factor, gamma, *angles, **options):
        return twdp.gains(samples, samp_rate, max_doppler, k_factor, 0.35, *angles, **options)

    monkeypatch.setattr(channels, "gains", wrong_gains)
    curves = [curve for run in paper.EXPERIMENTS for curve in run(channels.MODERATE)]
    assert {curve.plot for curve in curves if curve.check().failed} == set(paper.PLOTS)


@pytest.mark.parametrize(
    ("name", "judge"),
    [
        ("m", lambda: fluctuating.distribution(fluctuating.PATHS[0])),
        ("shadowing_db", lambda: fluctuating.distribution(fluctuating.PATHS[-1])),
        ("fluctuation_time", lambda: fluctuating.correlations()[0]),
        ("shadowing_time", lambda: fluctuating.correlations()[1]),
    ],
)
def test_a_fluctuation_that_is_off_by_a_third_fails(monkeypatch, name, judge):
    def wrong_gains(*arguments, **options):
        return twdp.gains(*arguments, **options | {name: options[name] * 4 / 3})

    monkeypatch.setattr(channels, "gains", wrong_gains)
    assert judge().check().failed


def test_a_block_that_differs_from_the_library_fails(monkeypatch):
    monkeypatch.setattr(flowgraphs, "twdp_fader_cc", functools.partial(twdp.twdp_fader_cc, seed=1))
    assert all(check.failed for check in flowgraphs.block_checks())


@pytest.mark.parametrize(
    ("error", "judged", "status"), [(0.5, True, 0), (2, True, 1), (np.nan, True, 1), (2, False, 0)]
)
def test_only_our_own_failures_set_the_exit_status(monkeypatch, capsys, error, judged, status):
    checks = [Check("PDF", "Rayleigh", error, 1, judged)]
    monkeypatch.setattr(command, "validate", lambda *_, **__: checks)
    assert main(["validate", "--out", "unused"]) == status
    assert ("FAILED" in capsys.readouterr().out) == bool(status)


@pytest.mark.parametrize("name", ["file", "file/below", ""])
def test_a_bad_folder_gets_one_line(tmp_path, monkeypatch, capsys, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("kept")
    assert main(["validate", "--out", name]) == 2
    message = capsys.readouterr().err
    assert message.count("\n") == 1
    assert name in message
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


def test_finite_n_theory_is_within_one_part_in_n_of_the_gaussian_one():
    channel, levels, sinusoids = channels.Fading(0.2, 0.5), np.array([0.1, 0.5, 1, 1.5]), 24
    cdf = finite_n.envelope_cdf(levels, channel, sinusoids)
    rate = finite_n.crossings_per_cycle(levels, channel, sinusoids)
    assert_allclose(cdf, theory.envelope(0.2, 0.5).cdf(levels), rtol=1 / sinusoids)
    assert_allclose(rate, theory.level_crossing_rate(levels, 1, *channel), rtol=1 / sinusoids)


def test_eight_phasors_end_within_one_step_of_the_start_once_in_nine():
    cdf = finite_n.envelope_cdf(np.array([8**-0.5]), channels.RAYLEIGH, 8)
    assert_allclose(cdf, 1 / 9, rtol=1e-3)
