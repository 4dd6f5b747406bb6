"""Track as a value, and what it refuses."""

import copy
import math
import pickle

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Path, Track

FULL = {
    "times": [0, 0.1, 0.1, 1 / 3],
    "delay": [0, 1e-6, 2e-6, 1e-7 / 3],
    "power_db": [0, -3, -300, 1],
    "doppler": [-5, 0, 5, 1e3],
    "k_factor": [0, math.inf, 1, 1e300],
    "gamma": [0, 1, 0.5, 0.1],
    "period": 0.5,
}


@pytest.mark.parametrize(
    "value", [Track(**FULL), Track(0, doppler=5), Path(0, track=Track(**FULL))]
)
def test_copies_and_reprs_are_equal(value):
    assert eval(repr(value), {**vars(twdp)}) == value
    assert pickle.loads(pickle.dumps(value)) == value
    assert copy.copy(value) == copy.deepcopy(value) == value


@pytest.mark.parametrize("name", FULL)
def test_every_field_counts_in_a_comparison(name):
    assert Track(**{**FULL, name: np.multiply(FULL[name], 0.99)}) != Track(**FULL)


def test_equal_values_are_equal_in_any_type():
    one, other = Track([0, 1], doppler=[0, 2]), Track(range(2), doppler=np.float32([-0.0, 2]))
    assert one == other
    assert len({one, other}) == 1
    assert one != Track([0, 1], power_db=[0, 2])


def test_a_track_cannot_be_changed():
    times = np.array([0.0, 1.0])
    track = Track(times, delay=times)
    times[1] = 2
    assert track.times[1] == track.delay[1] == 1
    with pytest.raises(AttributeError, match="period"):
        track.period = 1
    with pytest.raises(ValueError, match="read-only"):
        track.delay[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        track.delay.flags.writeable = True


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"times": [0, 0.2, 0.1, 0.3]}, "times"),
        ({"times": [0, 0.1, 0.2, math.inf], "period": None}, "times"),
        ({"times": [[0, 0.1], [0.2, 0.3]]}, "times"),
        ({"times": None}, "times"),
        ({"times": "0123"}, "times"),
        ({"delay": [0, 0, -1e-9, 0]}, "delay"),
        ({"delay": [0, [1, 2], 0, 0]}, "delay"),
        ({"doppler": [0, 0, 1j, 0]}, "doppler"),
        ({"doppler": [0, 0, math.inf, 0]}, "doppler"),
        ({"doppler": np.ma.masked_equal([0, 0, 99, 0], 99)}, "doppler"),
        ({"power_db": [0, 0, 301, 0]}, "power_db"),
        ({"k_factor": [0, 0, -1, 0]}, "k_factor"),
        ({"gamma": [0, 0, 1.1, 0]}, "gamma"),
        *(({"period": period}, "period") for period in (0, -1, 0.2, math.inf, math.nan, "1", [1])),
        *(({name: [0, 0, math.nan, 0.2]}, name) for name in list(FULL)[:-1]),
        *(({name: [0, 0, 0]}, name) for name in list(FULL)[1:-1]),
    ],
)
def test_a_bad_track_is_refused_by_name(changes, named):
    with pytest.raises(ValueError, match=named):
        Track(**{**FULL, **changes})


@pytest.mark.parametrize("count", [0, 2**20 + 1])
def test_the_number_of_keyframes_is_limited(count):
    with pytest.raises(ValueError, match="times"):
        Track(np.arange(count), doppler=np.zeros(count))


@pytest.mark.parametrize("build", [twdp.Channel, twdp.twdp_multipath_cc])
@pytest.mark.parametrize(
    ("name", "values"), [("doppler", [0, 501]), ("doppler", [-501, 0]), ("delay", [0, 2e4])]
)
def test_a_channel_refuses_a_track_that_its_sample_rate_cannot_hold(build, name, values):
    with pytest.raises(ValueError, match=name):
        build(1000, 0, [Path(0, track=Track([0, 1], **{name: values}))])
