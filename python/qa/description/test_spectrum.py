import copy
import pickle

import numpy as np
import pytest
from gnuradio.twdp import Spectrum

from twdp._description.spectrum_names import SPECTRUM_NAMES, named_spectrum

BEAM = Spectrum.directional(1, 50)
THIRDS = Spectrum.mix([(0.1, BEAM), (0.7, Spectrum.bell()), (1 / 3, Spectrum.flat().scaled(-2))])
SPECTRA = [
    *map(named_spectrum, SPECTRUM_NAMES),
    BEAM,
    BEAM.scaled(0.1).scaled(-3),
    Spectrum.from_table([-1, 0.1, 2], [0, 3, 1e-9]),
    THIRDS,
    Spectrum.mix([(3, THIRDS), (7, named_spectrum("gaus2"))]),
]


@pytest.mark.parametrize("spectrum", SPECTRA)
def test_a_spectrum_is_a_value(spectrum):
    for twin in eval(repr(spectrum)), pickle.loads(pickle.dumps(spectrum)), copy.deepcopy(spectrum):
        assert twin == spectrum
        assert hash(twin) == hash(spectrum)
    assert SPECTRA.count(spectrum) == 1
    with pytest.raises(AttributeError):
        spectrum._lobes = ()


def test_a_table_is_copied():
    shifts = np.array([0.0, 1.0])
    spectrum = Spectrum.from_table(shifts, [1, 1])
    shifts[0] = -1
    assert spectrum == Spectrum.from_table((0, 1), (1, 1))


@pytest.mark.parametrize("unit", [1, 5e-324, 2.0**1022])
def test_weights_are_shares_in_any_unit(unit):
    mixed = Spectrum.mix([(unit, BEAM), (3 * unit, Spectrum.bell()), (0, Spectrum.flat())])
    assert [lobe.weight for lobe in mixed._lobes] == pytest.approx([0.25, 0.75])
    assert Spectrum.mix([(unit, BEAM)]) == BEAM


def test_names_as_people_write_them():
    assert named_spectrum(" Half-Bathtub") == Spectrum.jakes(0, 1)
    assert named_spectrum("CLASS") == Spectrum.jakes()
    with pytest.raises(ValueError, match=r"one of jakes, .*got 'pink'"):
        named_spectrum("pink")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Spectrum.gaussian("1"), "sigma"),
        (lambda: Spectrum.gaussian([1, 2]), "sigma must be one number"),
        (lambda: Spectrum.directional(np.nan, 1), "aoa"),
        (lambda: Spectrum.flat(0, np.inf), "high"),
        (lambda: Spectrum.from_table([0, 1], [1, np.nan]), "powers"),
        (lambda: Spectrum.from_table([0, 1, 2], [1]), "one length"),
        (lambda: Spectrum.from_table([[0, 1]], [[1, 1]]), "two lists"),
        (lambda: Spectrum.from_table([], []), "from 2 to"),
        (lambda: Spectrum.from_table([0], [1]), "from 2 to"),
        (lambda: Spectrum.from_table([0, 1], [1, -1]), "powers"),
        (lambda: Spectrum.from_table([0, 1], [0, 0]), "powers"),
        (lambda: Spectrum.from_table([0, 2, 1], [1, 1, 1]), "shifts"),
        (lambda: Spectrum.from_table([0, 1, 1], [1, 1, 1]), "shifts"),
        (lambda: Spectrum.from_table(range(65537), np.ones(65537)), "65536"),
        (lambda: Spectrum.jakes(-2, 1), "low"),
        (lambda: Spectrum.flat(1, 1), "high"),
        (lambda: Spectrum.gaussian(0), "sigma"),
        (lambda: Spectrum.directional(0, -1), "concentration"),
        (lambda: Spectrum.mix([(1, BEAM)] * 65), "64"),
        (lambda: BEAM.scaled(1e-200).scaled(1e-200), "factor"),
        (lambda: Spectrum.mix([]), "weight above 0"),
        (lambda: Spectrum.mix([(0, BEAM)]), "weight above 0"),
        (lambda: Spectrum.mix([(-1, BEAM), (2, BEAM)]), "weight .*got -1"),
        (lambda: Spectrum.mix([(BEAM, 1)]), r"\(weight, Spectrum\) pairs"),
        (lambda: Spectrum.mix([BEAM, BEAM]), "pairs"),
        (lambda: Spectrum.mix(BEAM), "pairs"),
        (lambda: BEAM.scaled(0), "factor"),
    ],
)
def test_bad_spectra(build, message):
    with pytest.raises(ValueError, match=message):
        build()
