"""One run of the default model does to a link what theory says: errors, crossings and fades."""

import os
from pathlib import Path

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import measure, theory
from matplotlib.image import imread
from programs import free_ports, refusal, running
from streaming import stream

EXAMPLE = Path(__file__).resolve().parents[3] / "examples" / "bpsk_error_rate.py"
CHANNELS = [(0, 0), (10, 0), (10, 0.5), (10, 1)]
SAMP_RATE, MAX_DOPPLER, SECONDS = 100e3, 1e3, 40
BITS, EBN0_DB = 2_000_000, np.arange(0, 31, 5)
LEVELS = 10 ** (np.arange(-40, 10) / 20)


def crossing_errors(channel, **options):
    """The largest relative errors of rate and duration at levels with 10000 expected crossings."""
    fader = twdp.twdp_fader_cc(SAMP_RATE, MAX_DOPPLER, *channel, **options)
    gain = stream(fader, int(SAMP_RATE * SECONDS))
    levels = LEVELS[theory.level_crossing_rate(LEVELS, MAX_DOPPLER, *channel) * SECONDS >= 10000]
    assert levels.size >= 7
    errors = []
    for name in ("level_crossing_rate", "average_fade_duration"):
        measured = getattr(measure, name)(gain, levels, SAMP_RATE, rms=1, interpolate=True)
        expected = getattr(theory, name)(levels, MAX_DOPPLER, *channel)
        errors.append(np.max(abs(measured / expected - 1)))
    print(channel, options, errors)
    return errors


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_crossing_rate_and_fade_duration_are_within_three_percent(channel):
    assert max(crossing_errors(channel)) < 0.03


def test_one_run_of_the_papers_simulator_crosses_at_the_wrong_rate():
    assert min(crossing_errors((0, 0), diffuse="xiao")) > 0.03


def error_counts(printed):
    rows = [line.split() for line in printed.splitlines() if " dB " in line]
    return np.array([int(row[-3]) for row in rows]).reshape(len(CHANNELS), len(EBN0_DB))


def test_the_example_measures_the_theoretical_error_rates(run_python, tmp_path):
    measured = error_counts(run_python(EXAMPLE)) / BITS
    assert imread(tmp_path / "bpsk-error-rate.png").std() > 0

    k_factors, gammas = np.hsplit(np.array(CHANNELS), 2)
    expected = theory.bit_error_rate(EBN0_DB, k_factors, gammas)
    # At 1e-3 a run has 2000 errors, so 10 % is 4.5 standard deviations.
    judged = expected >= 1e-3
    assert judged.any(axis=1).all()
    assert np.max(abs(measured / expected - 1)[judged]) < 0.1

    # Equal rays are worse than Rayleigh, by more than the tolerance: the wrong theory would fail.
    at_20_db = list(EBN0_DB).index(20)
    assert measured[3, at_20_db] > 1.1 * max(measured[0, at_20_db], expected[0, at_20_db])


SHORT_SWEEP = (EXAMPLE, "--bits", 600_001, "--out", "short.svg")  # two pieces, of unequal length


@pytest.fixture(scope="module")
def serial_counts(tmp_path_factory):
    with running(*SHORT_SWEEP, cwd=tmp_path_factory.mktemp("serial")) as process:
        return error_counts(process.stdout.read())


def test_a_pool_of_processes_gives_the_serial_counts(serial_counts, run_python):
    assert np.array_equal(error_counts(run_python(*SHORT_SWEEP, "--workers", 2)), serial_counts)


def test_a_dask_cluster_gives_the_serial_counts(serial_counts, run_python, tmp_path):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            local_directory=tmp_path,
        ) as cluster,
        distributed.Client(cluster) as client,
        distributed.get_task_stream(client) as tasks,
    ):
        printed = run_python(*SHORT_SWEEP, "--dask", cluster.scheduler_address)
    assert np.array_equal(error_counts(printed), serial_counts)
    assert len(tasks.data) == 2 * len(CHANNELS)  # the cluster did the work


def test_a_missing_dask_is_named(tmp_path, monkeypatch):
    (tmp_path / "distributed.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    address = f"tcp://127.0.0.1:{free_ports(1)[0]}"
    assert "pip install distributed" in refusal(EXAMPLE, "--dask", address)
