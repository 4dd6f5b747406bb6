"""Path tables with time and path columns."""

import math

import numpy as np
import pytest
from gnuradio import twdp

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def load(tmp_path):
    def load(*rows):
        lines = (row if isinstance(row, str) else ",".join(map(str, row)) for row in rows)
        (tmp_path / "route.csv").write_text("\n".join(lines))
        return twdp.load_paths(tmp_path / "route.csv")

    return load


def gains(paths, count, **options):
    """What 1000 samples a second of 1 come out as."""
    return twdp.Channel(1000, 0, paths, seed=1, **options)(np.ones(count))


def test_rows_are_keyframes_in_any_interleaving(load):
    road, wall = load(
        "Time (ms),Path,Delay (ns),Power (dB),Doppler (Hz),K,gamma,aoa1,spectrum,period",
        "0,road,0,-6,50,4,0.5,1,,2",
        "0,wall,100,-9,,,,,flat,",
        "1000,Road,20,0,-50,9,1,,,",
    )
    track = twdp.Track([0, 1], [0, 20e-9], [-6, 0], [50, -50], [4, 9], [0.5, 1], period=2)
    assert road == twdp.Path(0, 0, 4, 0.5, 1, track=track)
    assert wall == twdp.Path(100e-9, -9, spectrum=twdp.Spectrum.flat())


def test_empty_cell_lies_between_its_neighbors(load):
    (path,) = load("time,path,delay,k", "0,a,0,0", "1,a,,", "2,a,4,inf")
    assert (path.track.delay.tolist(), path.track.k_factor.tolist()) == (
        [0, 2, 4],
        [0, 1, math.inf],
    )


@pytest.mark.parametrize(
    "rows",
    [
        [
            "snapshot_time,path,delay,power_dbm,k",
            *(f"{t},a,0,-70,inf" for t in (0, 4)),
            *(f"{t},b,0,-64,inf" for t in (1, 2, 3)),
        ],
        [
            "time,path,delay,magnitude,k",
            *(f"{t},a,0,{10**-0.3 * (t in (0, 4))},inf" for t in range(5)),
            *(f"{t},b,{0 if t % 4 else -1},{int(t % 4 > 0)},inf" for t in range(5)),
        ],
    ],
    ids=["rows left out", "rows without power"],
)
def test_paths_appear_and_vanish_and_the_strongest_instant_has_unit_power(load, rows):
    levels = 20 * np.log10(abs(gains(load(*rows), 5001)[::1000]))
    np.testing.assert_allclose(levels, [-6, 0, 0, 0, -6, -6], atol=0.01)


@pytest.mark.parametrize("doppler", [False, True])
def test_complex_gains_are_met_at_every_snapshot(load, doppler):
    times = np.arange(2, 40) / 100
    coefficients = (1 + times) * np.exp(1j * (1 + 2 * np.pi * (20 * times - 40 * times**2)))
    header = ["time", "path", "delay", "real", "imag", "doppler"]
    rows = np.c_[times, 0 * times, 0 * times, coefficients.real, coefficients.imag, 20 - 80 * times]
    paths = load(*(row[: 5 + doppler] for row in [header, *rows]))
    np.testing.assert_allclose(gains(paths, 400, normalize=False)[20::10], coefficients, atol=1e-3)


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (["0,a,0,", "1,a,0,", "1,b,0,"], "path 'b' has no row for some.*snapshot_time"),
        (["0,a,0,1", "1,a,0,2"], "path 'a' keeps its first aoa1"),
        (["1.7e9,a,0,", "1.8e9,a,0,"], "subtract the first"),
    ],
)
def test_doubt_is_named(load, rows, warning):
    with pytest.warns(UserWarning, match=warning):
        load("time,path,delay,aoa1", *rows)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["1,a,0", "0,a,0"], "line 3, column 'time': '0' is earlier than"),
        (["0,a,0", "1,a,0", ",a,0"], "line 4, column 'time': '' is not"),
        (["0,a,0", "1,a,0", "2,,0"], "line 4, column 'path': '' names no path"),
        (["0,a,0", "1,a,-1"], "line 3, column 'delay': '-1' is out of range"),
        (["0,a,0", "1,a,NaN"], "line 3, column 'delay': 'NaN' is not"),
        (["0,a,", "1,a,", "0,b,0"], "path 'a': no row gives its delay"),
    ],
)
def test_bad_track_names_the_place(load, rows, cause):
    with pytest.raises(ValueError, match=cause):
        load("time,path,delay", *rows)
