"""Programs and pickles of earlier releases, which knew only gnuradio.twdp."""

import importlib
import math
import pathlib

import pytest
from gnuradio import twdp as old_name

import twdp

NAMES = """Channel Path Spectrum Track __version__ add_noise aoa_from_doppler delta_from_gamma
doppler_from_speed fit gains gamma_from_delta k_factor_from_db load_paths measure profile
profile_doppler profile_names scenarios theory twdp_awgn_cc twdp_fader_cc twdp_multipath_cc"""


@pytest.mark.parametrize("name", NAMES.split())
def test_each_released_name_is_the_same_in_both_packages(name):
    assert name in old_name.__all__
    assert getattr(old_name, name) is getattr(twdp, name)


@pytest.mark.parametrize(
    "name", ["cli", "cli.fade", "fitting", "measure", "scenarios", "theory", "validation"]
)
def test_each_released_submodule_is_the_librarys(name):
    assert importlib.import_module(f"gnuradio.twdp.{name}") is importlib.import_module(
        f"twdp.{name}"
    )


def test_what_1_1_pickled_opens_in_a_program_that_imports_nothing(run_python):
    file = pathlib.Path(__file__).with_name("version-1.1.pickle")
    printed = run_python(
        f"""
        import pickle
        path, envelope, functions = pickle.load(open({str(file)!r}, "rb"))
        print(path, envelope(10, 0.5).cdf(1.0), [each.__name__ for each in functions], sep="\\n")
        """
    )
    path, below_one, functions = printed.splitlines()
    spectrum = twdp.Spectrum.mix([(1, twdp.Spectrum.flat()), (3, twdp.Spectrum.gaussian(0.2))])
    track = twdp.Track([0, 1], doppler=[5, -5], k_factor=[math.inf, 0], period=2)
    assert eval(path, vars(twdp)) == twdp.Path(1e-6, -3, 4, spectrum=spectrum, track=track)
    assert float(below_one) == pytest.approx(twdp.theory.envelope(10, 0.5).cdf(1.0))
    assert functions == "['profile', 'fit', 'load_paths', 'bit_error_rate', 'satellite_pass']"


def test_a_path_pickled_with_the_first_release_opens(run_python):
    stored = (
        b"ccopy_reg\n_reconstructor\n(cgnuradio.twdp._path\nPath\nc__builtin__\nobject\nNtR(d"
        b"Vdelay\nF1e-06\nsVpower_db\nI-3\nsVk_factor\nI10\nsVgamma\nF0.5\nsVaoa1\nF1.0\ns"
        b"Vaoa2\nNsVaod1\nNsVaod2\nF0.25\nsb."
    )
    printed = run_python(f"import pickle; print(pickle.loads({stored!r}))")
    assert eval(printed, {"Path": twdp.Path}) == twdp.Path(1e-6, -3, 10, 0.5, 1.0, aod2=0.25)
