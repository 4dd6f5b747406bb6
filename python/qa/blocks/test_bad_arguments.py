"""A bad value is a ValueError that names the parameter, the value and what is allowed."""

import itertools
from functools import partial

import numpy as np
import pytest
from gnuradio import twdp

NAN, INF = float("nan"), float("inf")
SHARED = {
    "samp_rate": [0, -1, NAN, INF, "1e6", None, 10**400],
    "max_doppler": [-1, 500.1, NAN, INF, 1j, np.complex64(1), [1], np.ones(1)],
    "diffuse": ["jakes", "", 3, None],
    "num_sinusoids": [-1, 8, 4097, 10**30, 7.5, NAN],
    "seed": [-2, 2**63, 0.5, "0"],
    "start_sample": [-1, 2**63, 2**64, 1e300, np.uint64(2**63)],
}
RAYS = {"k_factor": [-1e-9, NAN, -INF], "gamma": [-0.1, 1.1, NAN], "aoa1": [NAN], "aoa2": [INF]}
FLAT = {**SHARED, **RAYS, "phase1": [NAN, "0"], "phase2": [INF]}
NO_CORRELATION = [
    "huge",
    0.5,
    [1, 0],
    [[1, 0], [0]],
    np.eye(3),
    [[2, 0], [0, 1]],
    [[1, 0.5], [0.2, 1]],
    [[1, 0.5j], [0.5j, 1]],
    [[1, 1.01], [1.01, 1]],
    [[1, NAN], [0, 1]],
    [["1", "0"], ["0", "1"]],
]
MULTIPATH = {
    **SHARED,
    "paths": [[], None, ["EVA"], [1e-6], [twdp.Path(0)] * 1025, itertools.repeat(twdp.Path(0))],
    "normalize": ["no", None],
    "num_tx": [0, 9, 1.5, 2**40],
    "num_rx": [0, 9, -1],
    "tx_spacing": [-1, NAN],
    "rx_spacing": [INF],
    "tx_correlation": NO_CORRELATION,
    "rx_correlation": NO_CORRELATION,
}
RATES = {"samp_rate": 1000, "max_doppler": 10}


def cases(table):
    listed = [(name, value) for name, values in table.items() for value in values]
    names = [f"{name}-{index}" for index, (name, _) in enumerate(listed)]
    return pytest.mark.parametrize(("name", "value"), listed, ids=names)


def refused(name):
    return pytest.raises(ValueError, match=rf"{name}\S* must be .+, got \S")


@cases(FLAT)
def test_flat_block_and_gains(name, value):
    for make in (twdp.twdp_fader_cc, partial(twdp.gains, 10)):
        with refused(name):
            make(**{**RATES, name: value})


@cases({key: FLAT[key] for key in ["samp_rate", "max_doppler", "seed", *RAYS]})
def test_a_refused_setter_changes_nothing(name, value):
    block = twdp.twdp_fader_cc(**RATES)
    before = block.sinusoids(), getattr(block, name)()
    with refused(name):
        getattr(block, f"set_{name}")(value)
    np.testing.assert_equal((block.sinusoids(), getattr(block, name)()), before)


@cases({"num_samples": [-1, 10**12, 10**30, 2.5, None], "trials": [0, -1, 10**12, 1.5]})
def test_sizes_of_gains(name, value):
    with refused(name):
        twdp.gains(**{"num_samples": 10, **RATES, name: value})


def test_trials_may_not_run_past_the_last_seed():
    with refused("seed"):
        twdp.gains(1, **RATES, seed=2**63 - 1, trials=2)


@cases(MULTIPATH)
def test_multipath_block(name, value):
    valid = {**RATES, "paths": [twdp.Path(0)], "num_tx": 2, "num_rx": 2}
    with refused(name):
        twdp.twdp_multipath_cc(**{**valid, name: value})


@cases({**RAYS, "delay": [-1e-9, NAN, INF, None], "power_db": [NAN, INF, 301], "aod1": [NAN]})
def test_path(name, value):
    with refused(name):
        twdp.Path(**{"delay": 0, name: value})
    altered = twdp.Path(0)
    setattr(altered, name, value)
    with refused(name):
        twdp.twdp_multipath_cc(**RATES, paths=[twdp.Path(0), altered])


@cases({"indices": [[-1], [0.5], [NAN], [2**63], [2**70], 3, [[1]], "1", range(10**12)]})
def test_path_gains(name, value):
    with refused(name):
        twdp.twdp_multipath_cc(**RATES, paths=[twdp.Path(0)]).path_gains(value)


@cases({"frequencies": [[NAN], [1j], 5.0]})
def test_frequency_response(name, value):
    with refused(name):
        twdp.twdp_multipath_cc(**RATES, paths=[twdp.Path(0)]).frequency_response([0], value)


def test_an_indefinite_matrix_is_no_correlation():
    matrix = [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]
    with pytest.raises(ValueError, match="rx_correlation must be positive semidefinite"):
        twdp.twdp_multipath_cc(**RATES, paths=[twdp.Path(0)], num_rx=3, rx_correlation=matrix)


def test_a_channel_too_large_for_memory():
    with pytest.raises(ValueError, match=r"paths.*num_sinusoids.* at most 4194304"):
        twdp.twdp_multipath_cc(**RATES, paths=[twdp.Path(0)] * 300, num_tx=8, num_rx=8)


def test_an_even_count_points_to_odd_numbers_and_xiao():
    with pytest.raises(ValueError, match=r'odd.*"xiao".*got 8'):
        twdp.twdp_fader_cc(**RATES, num_sinusoids=8)


def test_doppler_is_in_hertz_up_to_half_the_rate():
    with pytest.raises(ValueError, match=r"samp_rate/2 = 500 Hz, got 501"):
        twdp.twdp_fader_cc(1000, 501)
    block = twdp.twdp_fader_cc(1000, 500, aoa1=np.pi, aoa2=0)
    assert block.sinusoids()[1][:2].tolist() == [500, -500]
    with refused("max_doppler"):
        block.set_samp_rate(999)


def test_numpy_scalars_are_numbers():
    expected = twdp.gains(10, 1000, 8, 4, 0.5, num_sinusoids=9, seed=3, start_sample=10**15)
    found = twdp.gains(
        np.int16(10),
        np.int64(1000),
        np.float32(8),
        np.array(4),
        np.float16(0.5),
        num_sinusoids=np.uint8(9),
        seed=np.uint64(3),
        start_sample=np.float64(1e15),
    )
    np.testing.assert_array_equal(found, expected)
