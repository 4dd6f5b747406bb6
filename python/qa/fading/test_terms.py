"""One judge: what the command refuses as having no effect, Python warns of."""

import math
import warnings

import numpy as np
import pytest
from commands import refusal

import twdp
from twdp import _engine, _terms


@pytest.mark.parametrize(
    ("options", "max_doppler", "name", "keywords"),
    [
        ("--max-doppler 100", 100, "HST-750", {}),
        ("--max-doppler 5", 5, "Moving", {}),
        ("--max-doppler 5 --rx-spacing 2", 5, "EVA", {"rx_spacing": 2}),
        ("--max-doppler 5 --tx-correlation high", 5, "EVA", {"tx_correlation": "high"}),
        ("--num-sinusoids 9", 1, "CCIR520-Poor", {"num_sinusoids": 9}),
        ("--diffuse xiao", 0, "HST-750", {"diffuse": "xiao"}),
    ],
)
def test_python_warns_of_what_the_command_refuses(tmp_path, options, max_doppler, name, keywords):
    with pytest.warns(twdp.ChannelWarning, match="has no effect") as caught:
        twdp.Channel(1e7, max_doppler, name, **keywords)
    (warning,) = caught
    line = refusal(f"plot {tmp_path}/x.png --profile {name} {options}")
    assert f"--{warning.message.parameter.replace('_', '-')} has no effect" in line


@pytest.mark.parametrize("name", ["HST-750", "HST-DPS-870", "HST-SFN", "Moving-UL1", "SUI-3"])
def test_a_profile_at_its_own_doppler_gets_no_warning(name, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        levels = {"tx_correlation": "high", "rx_correlation": "high"} if "SUI" in name else {}
        twdp.Channel(1e7, twdp.profile_doppler(name), name, num_rx=2, **levels).save(tmp_path / "c")
        twdp.load_channel(tmp_path / "c")


@pytest.mark.filterwarnings("error")
def test_traced_paths_take_any_max_doppler():
    twdp.Channel(1e7, 100, twdp.paths_from_gains([1, 0.5j], [0, 1e-6], doppler=[30, -9]))


@pytest.mark.parametrize(("carrier", "unit"), [(2.4, "2.4 GHz"), (np.array([868, 915]), "915 MHz")])
def test_a_carrier_in_the_wrong_unit_gets_a_warning(carrier, unit):
    with pytest.warns(twdp.ChannelWarning, match=unit):
        twdp.doppler_from_speed(30, carrier)


def test_every_path_parameter_is_a_term_and_a_flag(capsys):
    with pytest.raises(SystemExit):
        twdp.cli.main(["fade", "--help"])
    printed = capsys.readouterr().out
    for name in {row[0] for row in _engine.path_parameters()} - {"delay", "power_db"}:
        assert f"  --{name.replace('_', '-')} " in printed
        assert _terms.path_fields({name: 1}) == {name: 1}


def test_pinned_spectra_stay_in_hertz_at_first_and_then_stretch():
    terms = _terms.pinned({"samp_rate": 1e6, "max_doppler": 20, "doppler_spread": 10})
    for max_doppler in (20, 40):
        arguments = _terms.flat_arguments({**terms, "max_doppler": max_doppler})
        assert arguments["spectrum"] == twdp.Spectrum.gaussian(0.5).scaled(0.5)


def test_a_distance_becomes_a_time_at_the_speed_of_any_doppler_shift():
    terms = {"max_doppler": 100, "carrier": 299_792_458 * 10, "shadowing_distance": 30}
    assert _terms.path_fields(terms) == {"shadowing_time": pytest.approx(3)}
    assert _terms.path_fields({**terms, "max_doppler": 0}) == {"shadowing_time": math.inf}
