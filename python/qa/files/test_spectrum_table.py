"""Measured Doppler spectra."""

import numpy as np
import pytest

from twdp._files.spectrum_table import load_spectrum

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "spectrum.csv").write_text(text)
        return load_spectrum(tmp_path / "spectrum.csv")

    return load


@pytest.mark.parametrize(
    ("text", "max_doppler"),
    [
        ("-1,0.01\n0,1\n0.5,0.1\n", None),
        ("shift,power\n-1,0.01\n0,1\n0.5,0.1\n", None),
        ("shift_hz,power_db\nHz,dB\n-80,-20\n0,0\n40,-10\n", 80),
        ("1 -80 0.01\n2 0 1\n3 40 0.1\n", 80),
        ("-80 0.01\n0 1\n40 0.1\n", 80),
        ("Doppler (Hz);PSD (dBm/Hz)\n0,5;-100\n0;-90\n-1;-110\n", 1),
        ("shift_khz,power_db\n0,0\n1,-10\n-2,-20\n", 2000),
        (",power,f/fd\n0,0.01,-1\n1,1,0\n2,0.1,0.5\n", None),
        ("f,level\n-80 Hz,-20 dB\n0 Hz,0 dB\n40 Hz,-10 dB\n", 80),
        ("shift_hz,-80,0,40\npower_db,-20,0,-10\n", 80),
        ("f_hz,amplitude\n-80,1\n0,10\n40,3.16227766\n", 80),
    ],
)
def test_forms_give_one_spectrum(load, text, max_doppler):
    spectrum, implied = load(text)
    shifts, powers = spectrum._lobes[0].table()
    assert (shifts, implied) == ((-1, 0, 0.5), max_doppler)
    np.testing.assert_allclose(np.divide(powers, powers[1]), [0.01, 1, 0.1])


@pytest.mark.parametrize("text", ["-2,1.5\n2,1.5\n", "frequency,power\n-1,1\n1,1\n"])
def test_unclear_shifts_warn(load, text):
    with pytest.warns(UserWarning, match="name the column shift_hz or shift_relative"):
        load(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,power\n-1,-3\n1,0\n", "line 2.*negative power; for decibels"),
        ("x,power\n-1,1\n1,1\n0,1\n", "line 4.*not above the shift before"),
        ("x,power\n-1,1\n0,NaN\n1,1\n", "line 3.*not a real number"),
        ("x,power\nNaN,-3\n0,1.5\n1,1.5\n", "line 2.*'NaN' is not a real number"),
        ("x,power\nabout -1,2.5\n0,1.5\n1,1.5\n", "neither a header nor a row"),
        ("x,power\n0,1\n", "at least two"),
        ("x,power\n0,0\n1,0\n", "spectrum.csv: "),
        ("x,a,b\n0,1,1\n1,1,1\n", "two columns of numbers.*'x', 'a', 'b'"),
        ("-50,0.1,3\n0,0.5,2\n50,0.9,1\n", "two columns of numbers.*'1', '2', '3'"),
        ("f_hz,power\n2439999900,1\n2440000100,1\n", "subtract the carrier"),
        ("speed (m/s),power\n-9,1\n9,1\n", "must be in Hz, kHz or relative"),
    ],
)
def test_bad_table_names_the_cause(load, text, cause):
    with pytest.raises(ValueError, match=cause):
        load(text)
