"""twdp.load_paths: the format of docs/reference/path-tables.md."""

import dataclasses
import json
import math

import numpy as np
import pytest
from gnuradio import twdp

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", **options):
        file = tmp_path / "paths.csv"
        file.write_bytes(text.encode(encoding))
        return twdp.load_paths(file, **options)

    return load


def test_paths_own_fields_come_back_exactly(load):
    paths = [
        twdp.Path(1.5e-7, -3.1, math.inf, 0.5, 0.1, 2.0, aod1=-1.0, aod2=0.3),
        twdp.Path(0.0, phase1=1.0, phase2=-2.0, static_matrix=True),
        twdp.Path(0.0, 0, 3, m=2.5, fluctuation_time=0.2, shadowing_db=4, shadowing_time=math.inf),
    ]
    # Of all fields, only these are more than one cell can say.
    names = [each.name for each in dataclasses.fields(twdp.Path)][::-1]
    names = [name for name in names if name not in ("track", "rays")]
    rows = [",".join(str(getattr(path, name)) for name in names) for path in paths]
    assert load("\n".join([",".join(names), *rows]).replace("None", "")) == paths


@pytest.mark.parametrize(
    ("name", "cell", "field", "value"),
    [
        ("Power (dB)", "-3", "power_db", -3),
        ("Average path gain [dB]", "−3", "power_db", -3),
        ("power_linear", "0.01", "power_db", -20),
        ("power", "-3 dB", "power_db", -3),
        ("Magnitude", "0.1", "power_db", -20),
        ("Amplitude (dB)", "-3", "power_db", -3),
        ("Path loss (dB)", "80", "power_db", -80),
        ("KFactor", "4", "k_factor", 4),
        ("aoa1", "90°", "aoa1", math.pi / 2),
        ("phase2_deg", "90", "phase2", math.pi / 2),
        ("K", "4", "k_factor", 4),
        ("K-factor (dB)", "20", "k_factor", 100),
        ("k_db", "-inf", "k_factor", 0),
        ("k_db", "1e9", "k_factor", math.inf),
        ("k_db", "", "k_factor", 0),
        ("Γ", "0.25", "gamma", 0.25),
        ("delta", "0.8", "gamma", 0.5),
        ("aoa1_deg", "90", "aoa1", math.pi / 2),
        ("AoD 2 (°)", "-180", "aod2", -math.pi),
        ("aoa2_rad", "-", "aoa2", None),
    ],
)
def test_spellings_and_units(load, name, cell, field, value):
    (path,) = load(f"delay,{name}\n0,{cell}\n")
    assert getattr(path, field) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Tap,Delay (ns),Power (dB),Comment\n1,0,0,wall\n2,1250,-1.5,\n", "utf-8-sig"),
        ("delay [us]\tgain_db\r\n0\t\r\n1,25\t-1,5\r\n", "utf-16"),
        ("Canyon 2;\n\nDelay in µs;PowerdB\n0;0\n1,25;-1,5\n", "cp1252"),
        ("Path delays\ndelay_ns,power_db\n0,0\n1250,-1.5\n", "ascii"),
        ("Time of arrival\n,delay_ns,power_db\n0,0,0\n1,1250,-1.5\n", "ascii"),
        ("Delays,\nCarrier,2.4e9\ndelay_ns,power_db\n0,0\n1250,-1.5\n", "ascii"),
        ("Path delays\ndelay_ns power_db\n0 0\n1250 -1.5\n", "ascii"),
        ('"delay_ns"\t"power_db"\n"1"\t0\t0\n"2"\t1250\t-1.5\n', "ascii"),
        ("Excess tap delay,Relative power\nns,dB\n0,0\n1250,-1.5\n", "ascii"),
        ("#,delay_ms,power_db\n1,0\n# 2,5,-9\n3,0.00125,-1.5\n", "ascii"),
        ("# Delay (ns)  Power (dB)\n  0  0\n  1250  -1.5\n", "ascii"),
        ("Delay (nsec),Level (dBm)\n0,-58\n1250,-59.5\n", "ascii"),
        ("delay_microseconds,power_dBm\n0,-58\n1.25,-59.5\n", "ascii"),
        ("delay,power\n0,0\n1.25 µs,-1.5 dB\n", "utf-8"),
        ("delay power\n0 ns 0 dB\n1250 ns -1.5 dB\n", "ascii"),
        ("path;delay_ns;power_db\n#1;0;0\n#2;1250;-1,5\n", "ascii"),
        ("PathDelays,AveragePathGains\n0,0\n1.25e-06,-1.5\n", "ascii"),
        ("Tap,1,2\nDelay (ns),0,1250\nPower (dB),0,-1.5\n", "ascii"),
        ('[{"delay_ns": 0}, {"power_db": -1.5, "delay_ns": 1250}]', "ascii"),
        ('{"name": "a", "delay_unit": "ns", "delay": [0, 1250], "gain_db": [0, -1.5]}', "ascii"),
        (",delay,delay_unit,power_db\n0,0,s,0\n1,1.25,µs,-1.5\n", "utf-8"),
    ],
)
def test_tables_as_people_save_them(load, text, encoding):
    paths = load(text, encoding)
    assert [path.delay for path in paths] == pytest.approx([0, 1.25e-6], rel=1e-15, abs=0)
    assert [path.power_db for path in paths] == [0, -1.5]


def test_rows_labeled_with_a_hash_among_others_are_read_aloud(load):
    with pytest.warns(UserWarning, match="read '#1,60' as a row"):
        assert load("path,delay\nLOS,0\n#1,60\n") == [twdp.Path(0.0), twdp.Path(60.0)]


@pytest.mark.parametrize("title", ["Delays in ms", "# All times are in ms.", "Unit: ms"])
def test_unit_in_a_title_is_not_dropped_silently(load, title):
    with pytest.warns(UserWarning, match="mentions ms, but 'delay' is read as seconds"):
        load(f"{title}\ndelay,power_db\n0,0\n2,-3.5\n")


def test_second_table_does_not_hide_the_first(load):
    with pytest.raises(ValueError, match=r"line 4.*'delay_us' is not a real number"):
        load("delay_ns,power_db\n0,-1.5\n\ndelay_us,power_db\n1,-3\n")


def test_spectrum_names_as_people_type_them(load):
    paths = load("delay,spectrum\n0,Flat.\n0,ｆｌａｔ\n")
    assert [path.spectrum for path in paths] == [twdp.Spectrum.flat()] * 2


def test_matlabs_one_k_factor_is_the_first_paths(load):
    with pytest.warns(UserWarning, match="ignored column 'SampleRate'"):
        paths = load(json.dumps({"PathDelays": [0, 1e-6], "KFactor": 3, "SampleRate": 1e6}))
    assert [path.k_factor for path in paths] == [3, 0]


@pytest.mark.parametrize(
    ("names", "first", "second"),
    [
        ("doppler", "50", "-20"),
        ("Doppler (Hz)", "50", "100"),
        ("time", "0", "1"),
        ("time,path", "0,1", "1,2"),
        ("time,path", "0,NLOS", "0,NLOS"),
        ("time,path", "10:15,NLOS", "10:16,NLOS"),
        ("Level (dBm)", "-58", "-70"),
        ("magnitude,phase", "1,0.5", "0.1,2"),
        ("re,im", "1,0", "0,1"),
        ("direction", "north", "south"),
        ("spread,shift,period,valid", "1,2,3,0", "1,2,3,maybe"),
        ("Doppler spectrum", "Rice", "Classic"),
    ],
)
def test_columns_that_version_1_ignored_leave_its_paths_alone(load, names, first, second):
    with pytest.warns(UserWarning, match="ignored column|left isotropic"):
        paths = load(f"delay_ns,power_db,{names}\n0,0,{first}\n30,-3,{second}\n")
    assert paths == [twdp.Path(0.0), twdp.Path(30e-9, -3.0)]


@pytest.mark.parametrize(
    "text",
    [
        "delay_ms,real,imag\n0,0.6,0.8\n1,0,0\n2,0,-0.5\n",
        "delay_ms,coefficient\n0,0.6+0.8j\n2,-0.5i\n",
        "delay_ms,magnitude,phase_deg\n0,1,53.130102\n2,0.5,-90\n",
        "tau_ms,a_real,a_imag,valid\n0,0.6,0.8,True\n2,0,-0.5,True\n-1000,0,0,False\n",
    ],
)
def test_complex_gains_make_a_fixed_filter(load, text):
    samples = np.random.default_rng(0).standard_normal(500)
    channel = twdp.Channel(1000, 100, load(text), normalize=False, seed=1)
    expected = np.convolve(samples, [0.6 + 0.8j, 0, -0.5j])[:500]
    np.testing.assert_allclose(channel(samples), expected, atol=1e-4)


def test_spectra_in_users_terms(load):
    text = "delay,spectrum,direction_deg,Angular spread (deg)\n0,Flat,,\n0,,90,10\n0,classic,,\n"
    beam = twdp.Spectrum.directional(math.pi / 2, math.radians(10) ** -2)
    assert [path.spectrum for path in load(text)] == [twdp.Spectrum.flat(), beam, None]


def test_spectra_in_hertz_follow_max_doppler_or_warn(load, tmp_path):
    (tmp_path / "hall.csv").write_text("shift_hz,power\n-1,1\n0.5,3\n")
    text = "delay,spread_hz,shift_hz,spectrum\n0,2,-4,\n0,,,hall.csv\n"
    measured = twdp.Spectrum.from_table([-1, 0.5], [1, 3])
    spectra = [path.spectrum for path in load(text, max_doppler=8)]
    assert spectra == [twdp.Spectrum.gaussian(1 / 8, -1 / 2), measured.scaled(1 / 8)]
    with pytest.warns(UserWarning, match="only in a channel with max_doppler = 4;"):
        assert load(text) == load(text, max_doppler=4)
    with pytest.raises(ValueError, match="max_doppler must be above 0"):
        load(text, max_doppler=0)


@pytest.mark.parametrize("cells", ["inf,90,", ",,0", ",,2", "1,90,2"])
def test_doppler_shift_moves_a_tone_up(load, cells):
    paths = load(f"delay,doppler_shift,k,aoa1_deg,spread_hz\n0,100,{cells}\n", max_doppler=7)
    gains = twdp.Channel(1000, 7 if cells.endswith("2") else 0, paths, seed=1)(np.ones(100000))
    shift = np.angle(np.vdot(gains[:-1], gains[1:])) * 1000 / (2 * np.pi)
    # The mean of 100 s of a spectrum with σ = 1 Hz errs by about 0.05 Hz.
    assert shift == pytest.approx(100, abs=0.25)


def test_delays_alone_are_enough(load):
    assert load("delay_ns\n0\n\n30\n") == [twdp.Path(0.0), twdp.Path(30e-9)]


@pytest.mark.parametrize(
    "name",
    ["powr_db", "power", "pwr", "gama", "k_fator", "kf", "aoa", "aoa3", "aoa1_grad", "Delay (?s)"],
)
def test_misspelled_parameter_is_refused(load, name):
    with pytest.raises(ValueError, match="unclear name or unit") as error:
        load(f"delay,{name}\n0,1\n")
    assert repr(name) in str(error.value)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("delay,doppler\n0,50\n", "ignored column 'doppler'"),
        ("delay,\n0,-3\n", "ignored column '2'"),
        ("path,delay\nLOS,0\n# 1,60\n", "left out '# 1,60'"),
        ("path,delay\n1,0\n#2,60\n", "left out '#2,60'"),
        ("delay,aoa1\n0,45\n", "'45' is read as radians.*aoa1_deg"),
    ],
)
def test_doubtful_column_warns(load, text, warning):
    with pytest.warns(UserWarning, match=warning):
        assert len(load(text)) == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,0.5\n30,-3.5\n", "needs a header with a delay column.*no header row"),
        ("time,power_db\n0,0\n", "delay column.*found 'time', 'power_db'"),
        ("delay,power_db\n", "no rows"),
        ("delay,k,k_db\n0,1,0\n", "'k' and 'k_db' both give k_factor"),
        (
            "delay,gamma\n0,0\n0,1.5\n",
            r"paths\.csv, line 3, column 'gamma': '1\.5' is out of range",
        ),
        ("delay_ns\n-30\n", "line 2, column 'delay_ns': '-30' is out of range"),
        ("delay,delta\n0,2\n", "'2' is out of range: delta must be"),
        ("delay,power_linear\n0,0\n", "'0' is out of range"),
        ("delay,power_db\n0,0\n,-3\n", "line 3, column 'delay': '' is not"),
        ("delay,power_db\n0,NaN\n", "line 2, column 'power_db': 'NaN' is not"),
        ("delay,power_db\n30 Hz,0\n", "'30 Hz' has a wrong unit"),
        ("delay_us\n30 ns\n", "'30 ns' contradicts"),
        ("delay,k\n30 ns,0\n60,0\n", "'60' lacks the unit"),
        ("delay,Echo (dBm)\n0,-58\n", "'Echo \\(dBm\\)' has an unclear name"),
        ("delay,power_dbm\n0,-58\n1,\n", "line 3.*gives no level"),
        ("delay,magnitude\n0,-3\n", "'-3' is out of range"),
        ("delay,coefficient\n0,0\n", "no path with any power"),
        ("delay,spectrum\n0,lost.csv\n", "line 2: .*lost.csv does not exist"),
        ("delay,spectrum,spread_hz\n0,flat,1\n", "line 2: a spread in Hz is for a Gaussian"),
        ("delay,spread_hz\n0,-1\n", "'-1' is negative"),
        ("delay,direction,angular_spread_deg\n0,1,\n", "needs a direction and an angular"),
        pytest.param("delay,k\n" + "0,0\n" * 100001, "the limit is 100000", id="too many"),
        ("delay,delay_unit\n1,normalized\n", "'normalized' is not one of s, ms"),
        ("delay_us,delay_unit\n1,ns\n", "'ns' contradicts"),
    ],
)
def test_bad_table_names_the_place(load, text, cause):
    with pytest.raises(ValueError, match=cause):
        load(text)
