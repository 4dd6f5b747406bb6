"""Commands in the dialogs' terms."""

import math

import numpy as np
import pytest
from gnuradio import twdp
from streaming import post, stream, tag

RATE = 1e5
LIGHT = 299_792_458


def obeying(block, *commands):
    stream(block, 20, [tag(offset, "twdp_cmd", each) for offset, each in enumerate(commands)])
    return block


def flat():
    return twdp.twdp_fader_cc(RATE, 100)


def multipath():
    return twdp.twdp_multipath_cc(RATE, 100, [twdp.Path(0), twdp.Path(1e-5, -3)])


@pytest.mark.parametrize(
    ("command", "name", "value"),
    [
        ({"speed": 30, "carrier": 2.4e9}, "max_doppler", 30 * 2.4e9 / LIGHT),
        ({"k_factor_db": 20}, "k_factor", 100),
        ({"k_factor_db": -math.inf}, "k_factor", 0),
        ({"delta": 0.8}, "gamma", 0.5),
        ({"delta": 0}, "gamma", 0),
        ({"aoa1_deg": 90}, "aoa1", math.pi / 2),
        ({"aoa2_deg": -30}, "aoa2", -math.pi / 6),
        ({"shift1": 50}, "aoa1", 2 * math.pi / 3),
        ({"shift2": -500, "max_doppler": 500}, "aoa2", 0),
        ({"m": 2}, "m", 2),
        ({"shadowing_db": 4}, "shadowing_db", 4),
    ],
)
def test_each_term_sets_its_parameter(command, name, value, logged):
    assert getattr(obeying(flat(), command), name)() == pytest.approx(value)
    block = obeying(multipath(), {**command, "path": 1})
    found = block.max_doppler() if name == "max_doppler" else getattr(block.paths()[1], name)
    assert found == pytest.approx(value)
    assert block.paths()[0] == twdp.Path(0)
    assert "dropped" not in logged()


def test_shadowing_is_for_all_paths_unless_one_is_named():
    block = obeying(multipath(), {"shadowing_db": 6, "k_factor": 2}, {"shadowing_time": 3})
    assert [path.shadowing_time for path in block.paths()] == [3, 3]
    assert [(path.shadowing_db, path.k_factor) for path in block.paths()] == [(6, 2), (6, 0)]
    obeying(block, {"shadowing_db": 1, "path": 0})
    assert [path.shadowing_db for path in block.paths()] == [1, 6]


def test_the_carrier_is_remembered_and_a_new_one_keeps_the_speed():
    block = obeying(flat(), {"carrier": LIGHT})
    assert block.max_doppler() == 100
    post(block, {"speed": 7, "offset": 5})
    assert obeying(block).max_doppler() == pytest.approx(7)
    assert obeying(block, {"carrier": 3 * LIGHT}).max_doppler() == pytest.approx(21)
    block._set_carrier(2 * LIGHT)
    assert obeying(block, {"speed": 7}).max_doppler() == pytest.approx(14)


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ({"speed": 30}, "carrier"),
        ({"speed": -1, "carrier": 1e9}, "speed"),
        ({"speed": 1, "carrier": 0}, "carrier"),
        ({"speed": 1, "carrier": 1e9, "max_doppler": 3}, "speed"),
        ({"speed": 1e6, "carrier": 1e9}, "max_doppler"),
        ({"k_factor_db": math.nan}, "k_factor_db"),
        ({"k_factor_db": 3, "k_factor": 2}, "k_factor_db"),
        ({"delta": 1.1}, "delta"),
        ({"shift1": 101}, "shift1"),
        ({"shift2": 1, "aoa2_deg": 1}, "shift2"),
    ],
)
def test_a_bad_term_is_named_and_leaves_nothing_behind(command, named, logged):
    block = flat()
    gain = stream(block, 20, [tag(5, "twdp_cmd", command)])
    np.testing.assert_array_equal(gain, twdp.gains(20, RATE, 100))
    assert named in logged()
    assert obeying(block, {"speed": 1}).max_doppler() == 100


def test_the_noise_block_takes_eb_n0(logged):
    block = obeying(twdp.twdp_awgn_cc(RATE, 0), {"ebn0_db": 10}, {"speed": 3, "delta": 1})
    assert logged().count("dropped") == 1
    # N0 is the noise power over the sample rate, and Eb the signal's over the bit rate.
    obeying(block, {"ebn0_db": 10, "bit_rate": RATE / 4, "bandwidth": RATE / 2})
    assert block.noise_power() == pytest.approx(4 / 10)
    assert obeying(block, {"bit_rate": 2 * RATE}).noise_power() == pytest.approx(0.5 / 10)
    assert obeying(block, {"ebn0_db": 20}).noise_power() == pytest.approx(0.5 / 100)
