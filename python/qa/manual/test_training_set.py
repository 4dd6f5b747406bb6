"""examples/training_set.py, run as users run it."""

import numpy as np
import pytest

ROWS = 1100


@pytest.fixture
def write_set(repository, run_python, tmp_path):
    def run(name, *options):
        example = repository / "examples/training_set.py"
        run_python(example, "--rows", ROWS, "--out", name, *options)
        return tmp_path / name

    return run


def test_the_labels_tell_the_truth(write_set):
    rows = np.load(write_set("set.npy"), mmap_mode="r")
    assert len({row.tobytes() for row in rows["samples"]}) == ROWS
    assert len(set(rows["profile"])) == len(set(rows["modulation"])) == 4
    # Within a symbol of four samples, EPA's short echoes leave the last two nearly equal, so their
    # difference is twice the noise.
    noisy = rows[(rows["profile"] == "EPA5") & (rows["snr_db"] <= 0)]
    steps = noisy["samples"][:, 3::4] - noisy["samples"][:, 2::4]
    measured_db = -10 * np.log10(np.mean(np.abs(steps) ** 2, axis=1) / 2)
    assert np.median(np.abs(measured_db - noisy["snr_db"])) < 2 * 4.34 / np.sqrt(steps.shape[1])
    # A row's faded power has mean 1, and a standard deviation of 1 at most.
    clean = rows[rows["snr_db"] >= 10]
    powers = np.mean(np.abs(clean["samples"]) ** 2, axis=1) - 10 ** (-clean["snr_db"] / 10)
    assert abs(powers.mean() - 1) < 4 / np.sqrt(len(clean))


def test_dask_gives_the_serial_bytes(write_set, tmp_path):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        spread = write_set("dask.npy", "--dask", cluster.scheduler_address)
    assert spread.read_bytes() == write_set("serial.npy").read_bytes()
