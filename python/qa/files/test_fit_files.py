"""`twdp fit` on the files that measurements come in."""

import gzip
import json
import sys
import zipfile
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import cli
from scipy import io
from scipy.io import wavfile

from twdp._files.levels.column import Request
from twdp._files.levels.load import load_measurement

pytestmark = pytest.mark.filterwarnings("always::UserWarning")

GAINS = 2 + np.array([1, 1j]) @ np.random.default_rng(0).standard_normal((2, 200))
AMPLITUDES = np.abs(GAINS)
LEVELS = 20 * np.log10(AMPLITUDES) - 60
TIMES = np.arange(200) / 8
WATTS = 1e-9 * AMPLITUDES**2
OTHER = np.roll(GAINS, 7) / 9


def table(header, *columns):
    rows = [",".join(map(str, row)) for row in zip(*columns, strict=True)]
    return lambda file: file.write_text("\n".join([header, *rows]), encoding="utf-8")


def with_unit(values, unit):
    return [f"{value} {unit}" for value in values]


def text(*parts):
    """Lines, and tables given as tuples of a separator and columns."""
    lines = [
        part
        if isinstance(part, str)
        else "\n".join(part[0].join(map(str, row)) for row in zip(*part[1:], strict=True))
        for part in parts
    ]
    return lambda file: file.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\r\n")


def rohde_schwarz(unit, *traces, stated=200):
    parts = ["Type;FSV-7;", "Ref Level;-30;dBm", "x-Unit;s;", f"y-Unit;{unit};"]
    for number, trace in enumerate(traces, 1):
        parts += [f"Trace {number}:;;", f"Values;{stated};", (";", TIMES, trace, [""] * 200)]
    return text(*parts)


def keysight(notes, *parts):
    return text("! FILETYPE CSV", notes, "BEGIN", *parts, "END")


def two_traces(header):
    return keysight("!", header, (",", TIMES, GAINS.real, GAINS.imag, OTHER.real, OTHER.imag))


def touchstone(file):
    other = (abs(OTHER), np.angle(OTHER, True))
    columns = (*other, AMPLITUDES, np.angle(GAINS, True), *other, *other)
    text("! a link", "# MHz S MA R 50", (" ", 1 + TIMES, *columns))(file)


def cells(*contents):
    array = np.empty(len(contents), object)
    for index, content in enumerate(contents):
        array[index] = content
    return array


def sigmf(file):
    fields = {"core:datatype": "cf32_le", "core:version": "1.0.0"}
    file.write_text(json.dumps({"global": fields, "captures": [], "annotations": []}))
    GAINS.astype("<c8").tofile(file.with_suffix(".sigmf-data"))


def wav(samples):
    return lambda file: wavfile.write(file, 8000, samples.astype(np.float32))


def npy(array):
    def write(file):
        with file.open("wb") as stream:
            np.save(stream, array)

    return write


def workbook(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")


def matlab(**variables):
    return lambda file: io.savemat(file, variables)


def matlab_hdf5(file):
    h5py = pytest.importorskip("h5py")
    with h5py.File(file, "w", userblock_size=512) as root:
        place = "#refs#/a" if file.stem == "cell" else "h"
        root[place] = GAINS.view([("real", float), ("imag", float)])[None]
        if file.stem == "cell":
            root.create_dataset("runs", data=[[root[place].ref]], dtype=h5py.ref_dtype)
        root["note"] = np.array([[104], [105]], np.uint16)
        root["note"].attrs["MATLAB_class"] = np.bytes_("char")
    with file.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


@pytest.fixture
def run(tmp_path, capsys):
    def run(name, write, *options):
        write(tmp_path / name)
        return cli.main(["fit", str(tmp_path / name), *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("name", "write", "column", "expected", "unit"),
    [
        ("a.txt", table("", AMPLITUDES), None, AMPLITUDES, "amplitude"),
        ("a.txt", table("", TIMES, AMPLITUDES), None, AMPLITUDES, "amplitude"),
        ("a.txt", lambda file: np.savetxt(file, GAINS), None, GAINS, "amplitude"),
        ("a.csv", table("t,I,Q", TIMES, GAINS.real, GAINS.imag), None, GAINS, "amplitude"),
        ("a.csv", table("t,Level (dBm)", TIMES, LEVELS), None, LEVELS, "db"),
        ("a.csv", table("a,Level (dBm)", AMPLITUDES, LEVELS), "LEVEL", LEVELS, "db"),
        ("a.csv", table("a,rssi_db", AMPLITUDES, LEVELS), "2", LEVELS, "db"),
        ("a.csv", table("Power [mW]", AMPLITUDES), None, AMPLITUDES, "power"),
        ("a.npy", lambda file: np.save(file, GAINS.reshape(2, -1)), None, GAINS, "amplitude"),
        ("a.npy", lambda f: np.save(f, np.c_[TIMES, AMPLITUDES]), None, AMPLITUDES, "amplitude"),
        ("a.npy", lambda f: np.save(f, np.c_[LEVELS, AMPLITUDES]), "2", AMPLITUDES, "amplitude"),
        ("a.npz", lambda file: np.savez(file, t=TIMES, h=GAINS), None, GAINS, "amplitude"),
        ("a.cf32", GAINS.astype("<c8").tofile, None, GAINS, "amplitude"),
        ("a.MAT", matlab(f=TIMES, h=GAINS, fc=6e10, note="x"), None, GAINS, "amplitude"),
        ("a.mat", matlab(run={"h": GAINS, "p_db": LEVELS}), "run.p_db", LEVELS, "db"),
        ("a.mat", matlab(m=np.c_[LEVELS, AMPLITUDES]), "m:2", AMPLITUDES, "amplitude"),
        ("a.mat", matlab_hdf5, None, GAINS, "amplitude"),
        ("cell.mat", matlab_hdf5, None, GAINS, "amplitude"),
        ("a.mat", matlab(runs=cells("hall", GAINS)), None, GAINS, "amplitude"),
        ("a.mat", matlab(runs=cells(OTHER, GAINS)), "runs{2}", GAINS, "amplitude"),
        ("a.mat", matlab(h=cells(*AMPLITUDES)), None, AMPLITUDES, "amplitude"),
        ("a.dat", lambda f: io.savemat(f, {"h": GAINS}, format="4"), None, GAINS, "amplitude"),
        ("a.dat", npy(GAINS), None, GAINS, "amplitude"),
        ("a.npy", npy(np.c_[GAINS.real, GAINS.imag]), "1,2", GAINS, "amplitude"),
        (
            "a.json",
            text(json.dumps({"unit": "W", "site": "hall", "values": WATTS.tolist()})),
            None,
            WATTS,
            "power",
        ),
        ("a.json", text(json.dumps({"rx_dbm": LEVELS.tolist()})), None, LEVELS, "db"),
        ("a.csv", text(",".join(map(str, AMPLITUDES))), None, AMPLITUDES, "amplitude"),
        ("a.csv", table("uptime,rx", TIMES, with_unit(LEVELS, "dBm")), None, LEVELS, "db"),
        ("a.csv", table("rx", with_unit(WATTS, "W")), None, WATTS, "power"),
        (
            "a.csv",
            table(
                "rx", with_unit(AMPLITUDES[:190], "mV") + with_unit(AMPLITUDES[190:] * 1e3, "µV")
            ),
            None,
            AMPLITUDES,
            "amplitude",
        ),
        ("a.csv", table("rx,unit", LEVELS + 99, ["dBµV"] * 200), None, LEVELS + 99, "db"),
        ("a.csv", table("E (dBµV/m),ch", LEVELS + 99, [37] * 200), None, LEVELS + 99, "db"),
        ("a.csv", table("x,rx_db", with_unit(AMPLITUDES, "m"), LEVELS), None, LEVELS, "db"),
        ("a.csv", table("clock,rx_db", np.arange(200) % 60, LEVELS), None, LEVELS, "db"),
        ("a.csv", table("a", np.sort(AMPLITUDES)), "a", np.sort(AMPLITUDES), "amplitude"),
        ("a.csv", table("d,PathLoss_dB", TIMES, -LEVELS), None, LEVELS, "db"),
        ("a.csv", table("PL (dB)", -LEVELS), None, LEVELS, "db"),
        ("a.csv", table("after cable loss (dBm)", LEVELS + 99), None, LEVELS + 99, "db"),
        ("a.dat", rohde_schwarz("W", WATTS), None, WATTS, "power"),
        ("a.dat", rohde_schwarz("V", AMPLITUDES), None, AMPLITUDES, "amplitude"),
        ("a.dat", rohde_schwarz("dBuV", WATTS, LEVELS + 99), "trace 2", LEVELS + 99, "db"),
        (
            "a.csv",
            keysight("! DATA Freq,S11,S21\n! DATA UNIT dBmV", (",", TIMES, WATTS, LEVELS + 99)),
            "S21",
            LEVELS + 99,
            "db",
        ),
        (
            "a.csv",
            text("Attenuation,9", "Y Axis Units,W", "X Axis Units,Hz", "DATA", (",", TIMES, WATTS)),
            None,
            WATTS,
            "power",
        ),
        (
            "a.csv",
            two_traces("f,S21(REAL),S21(IMAG),S22(REAL),S22(IMAG)"),
            "s21",
            GAINS,
            "amplitude",
        ),
        (
            "a.csv",
            two_traces("f,re:Trc1_S21,im:Trc1_S21,re:Trc2_S11,im:Trc2_S11"),
            "S21",
            GAINS,
            "amplitude",
        ),
        ("a.csv", table("f,S21(DB),S21(DEG)", TIMES, LEVELS, GAINS.imag), None, LEVELS, "db"),
        ("a.csv", table("f,S21(DB),S21(DEG)", TIMES, LEVELS, GAINS.imag), "S21", LEVELS, "db"),
        ("a.csv", table("t,|h|^2", TIMES, WATTS), None, WATTS, "power"),
        ("a.csv", table("mag_squared", WATTS), None, WATTS, "power"),
        ("a.csv", table("y (V²)", WATTS), None, WATTS, "power"),
        ("a.csv", table("Lat,Lon,rx_dbm", GAINS.real, GAINS.imag, LEVELS), None, LEVELS, "db"),
        ("a.gz", lambda file: np.savetxt(file, LEVELS, header="rx_dbm"), None, LEVELS, "db"),
        ("a.s2p", touchstone, "4", AMPLITUDES, "amplitude"),
        ("a.sigmf-meta", sigmf, None, GAINS, "amplitude"),
        ("a.dat", wav(np.c_[GAINS.real, GAINS.imag]), None, GAINS, "amplitude"),
    ],
)
@pytest.mark.filterwarnings("error::UserWarning")
def test_finds_the_samples_and_their_unit(tmp_path, name, write, column, expected, unit):
    write(tmp_path / name)
    measurement = load_measurement(Request(tmp_path / name, column))
    np.testing.assert_allclose(measurement.samples.filled(np.nan).ravel(), expected, rtol=1e-6)
    assert measurement.unit == unit


@pytest.mark.parametrize("name", ["a.s2p", "a.txt"])
def test_touchstone(run, tmp_path, name):
    pytest.importorskip("skrf")
    assert "('S11', 'S21', 'S12', 'S22'); choose one" in run(name, touchstone)[2]
    np.testing.assert_allclose(load_measurement(Request(tmp_path / name, "S21")).samples, GAINS)


def test_touchstone_2_names_the_version_that_reads_it(tmp_path, monkeypatch):
    skrf = pytest.importorskip("skrf")

    def old_reader(text):
        text.close()
        raise ValueError("could not convert string to float: '[two-port'")

    monkeypatch.setattr(skrf, "__version__", "0.15.4")
    monkeypatch.setattr(skrf.io.touchstone, "Touchstone", old_reader)
    (tmp_path / "a.ts").write_text("[Version] 2.0\n# Hz S RI R 50\n[Number of Ports] 2\n")
    with pytest.raises(ValueError, match=r"needs scikit-rf 0\.31 or later, and this is 0\.15"):
        load_measurement(Request(tmp_path / "a.ts"))


def test_missing_library_gives_the_install_command(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "skrf.io.touchstone", None)
    assert "pip install scikit-rf" in run("a.s2p", touchstone)[2]


def test_real_recording_gives_the_envelope_of_its_carrier(tmp_path):
    turns = np.arange(8000) / 8000
    envelope = 1 + 0.5 * np.cos(2 * np.pi * 3 * turns)
    wav(envelope * np.cos(2 * np.pi * 1000 * turns))(tmp_path / "a.wav")
    np.testing.assert_allclose(
        load_measurement(Request(tmp_path / "a.wav")).samples, envelope, 1e-4
    )


@pytest.mark.parametrize(
    "write", [table("h", AMPLITUDES), npy(GAINS), wav(np.c_[GAINS.real, GAINS.imag])]
)
def test_a_pipe_is_known_by_its_content(tmp_path, monkeypatch, write):
    write(tmp_path / "a")
    with (tmp_path / "a").open() as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        samples = load_measurement(Request(Path("-"))).samples
    np.testing.assert_allclose(abs(samples), AMPLITUDES, 1e-6)


def test_sparse_column_is_found_wherever_its_levels_lie(tmp_path):
    sparse = np.full(40000, "", object)
    sparse[20001:21000:5] = LEVELS
    table("clock,rx (dBm)", range(40000), sparse)(tmp_path / "a.csv")
    with pytest.warns(UserWarning, match="skipped 39800 of 40000"):
        samples = load_measurement(Request(tmp_path / "a.csv")).samples
    np.testing.assert_array_equal(samples.compressed(), LEVELS)


@pytest.mark.parametrize(
    ("write", "options", "unit", "values", "warning"),
    [
        (table("", -LEVELS), ["--unit", "loss"], "db", LEVELS, ""),
        (table("loss", -LEVELS), ["--unit", "db"], "db", LEVELS, ""),
        (table("loss", 1 / WATTS), ["--unit", "power"], "power", WATTS, ""),
        (table("Insertion loss (dB)", LEVELS), [], "db", LEVELS, "read as a gain"),
        (table("# in dBµV", AMPLITUDES), [], "db", AMPLITUDES, ""),
        (table("# tx at 10 dBm\na", AMPLITUDES), [], "amplitude", AMPLITUDES, "says '# tx at 10"),
        (table("ant,rx_db", "AB" * 100, LEVELS), [], "db", LEVELS, "2 different values of 'ant'"),
        (table("cell,rx_db", with_unit(AMPLITUDES, "V"), LEVELS), [], "db", LEVELS, "'cell' too"),
        (table("a,b", with_unit(WATTS, "V"), AMPLITUDES), [], "amplitude", AMPLITUDES, "'a' too"),
        (table("rx_db", [*LEVELS, -999, 9.91e37]), [], "db", LEVELS, "skipped 2 of 202"),
        (rohde_schwarz("dBm", LEVELS, stated=201), [], "db", LEVELS, "not the 201 it states"),
        (GAINS.astype("<c8").tofile, [], "amplitude", GAINS, "no stated format, read as cf32"),
        (AMPLITUDES.astype("<f4").tofile, ["--format", "rf32"], "amplitude", AMPLITUDES, ""),
    ],
)
def test_what_could_change_the_result_is_used_or_named(
    run, monkeypatch, write, options, unit, values, warning
):
    fit = mock.MagicMock()
    monkeypatch.setattr("gnuradio.twdp.cli.fit.fit", fit)
    status, _, err = run("a.dat", write, *options)
    np.testing.assert_allclose(fit.call_args.args[0].compressed(), values, rtol=1e-6)
    assert (status, fit.call_args.kwargs["unit"]) == (0, unit)
    assert warning in err if warning else not err


def test_json_is_the_results_attributes_and_nothing_else(run):
    cells = [*LEVELS[:100], "", "n/a", "lost", *LEVELS[100:]]
    write = table("n,rssi", range(203), cells)
    status, out, err = run("a.csv", write, "--unit", "dB", "--json")
    expected = twdp.fit(LEVELS, unit="db")
    found = json.loads(out, parse_constant=pytest.fail)
    assert status == 0
    assert {"k_factor", "gamma", "omega", "model", "k_factor_interval"} < found.keys()
    for key, value in found.items():
        assert value == pytest.approx(getattr(expected, key))
    assert "skipped 3 of 203 cells" in err
    assert "line 104, column 'rssi': 'lost'" in err


def test_report_and_plot(run, tmp_path):
    plot = tmp_path / "fit.png"
    status, out, err = run("$\\a$.csv", table("h", AMPLITUDES), "--plot", str(plot))
    assert (status, err) == (0, "")
    assert "column 'h', as amplitude" in out
    assert out.splitlines()[-1] == twdp.fit(AMPLITUDES).block
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_decimal_option_settles_a_doubt(run):
    write = table("", [f"{level:.1f}".replace(".", ",") for level in LEVELS])
    assert "--decimal" in run("a.csv", write, "--unit", "db")[2]
    out = run("a.csv", write, "--unit", "db", "--decimal", "comma", "--json")[1]
    assert json.loads(out) == twdp.fit(LEVELS.round(1), unit="db").to_dict()


@pytest.mark.parametrize(
    ("name", "write", "options", "cause"),
    [
        ("a.csv", table("", LEVELS), [], "give --unit db"),
        ("a.csv", table("power", AMPLITUDES), [], "unclear unit; give --unit"),
        ("a.csv", table("a,b", AMPLITUDES, LEVELS), [], "('a', 'b'); choose one with --column"),
        ("a.csv", table("a,b", AMPLITUDES, LEVELS), ["--column", "c"], "takes 'a', 'b'"),
        ("a.csv", table("a,a", AMPLITUDES, LEVELS), ["--column", "a"], "2 columns called 'a'"),
        ("a.csv", table("a", AMPLITUDES[:5]), [], "too few samples: 5"),
        ("a.csv", table("a", [1.5] * 99), [], "constant"),
        (
            "a.csv",
            table("a", [1, "2 V", 3, 4] * 25),
            [],
            "line 3, column 'a': '2 V' is not a number",
        ),
        ("a.csv", table("uptime,rx", TIMES, [""] * 200), [], "'rx' is empty"),
        ("a.csv", table("uptime", TIMES), [], "'uptime' runs one way"),
        ("a.csv", table("uptime,rx", TIMES, ["(61.9)"] * 200), [], "text such as '(61.9)'"),
        ("a.csv", table("volts,rssi", AMPLITUDES, ["n/a"] * 200), [], "'rssi' is empty"),
        ("a.csv", table("rx (dBm)", with_unit(WATTS, "W")), [], "cells in W, against its name"),
        ("a.dat", rohde_schwarz("%", AMPLITUDES), [], "unclear unit (%)"),
        ("a.dat", rohde_schwarz("W", WATTS, WATTS), [], "('Trace 1', 'Trace 2')"),
        ("a.csv", two_traces("f,S21(REAL),S21(IMAG),S22(REAL),S22(IMAG)"), [], "('S21', 'S22')"),
        ("a.npy", npy(np.c_[GAINS.real, GAINS.imag]), [], "I and Q, give --column 1,2"),
        ("a.dat", (125 + AMPLITUDES).astype("u1").tofile, [], "--format"),
        ("a.dat", AMPLITUDES.astype("<f4").tofile, [], "give --format"),
        ("a.csv", table("a", AMPLITUDES), ["--plot", "fit.txt"], "--plot takes"),
        ("a.csv", table("a", AMPLITUDES), ["--plot", "no/folder/a.png"], "no/folder/a.png"),
        ("a.xlsx", workbook, [], "is a workbook or an archive, not text; save the table as CSV"),
        ("a.gz", lambda file: file.write_bytes(gzip.compress(b"1.5\n" * 99)[:-4]), [], "truncated"),
        ("a.csv", lambda file: None, [], "No such file"),
        ("a.dat", AMPLITUDES.tofile, [], "--format"),
        ("a.npy", lambda file: np.save(file, np.array([{}, {}])), [], "pickled objects"),
        ("a.npy", lambda file: np.save(file, GAINS), ["--unit", "db"], "leave out --unit db"),
        ("a.npy", table("a", AMPLITUDES), [], "not written by numpy.save"),
        ("a.mat", table("a", AMPLITUDES), [], "cannot be read as a .mat file"),
        ("a.mat", lambda file: file.touch(), [], "is empty"),
        ("a.mat", matlab(g=GAINS, h=GAINS), [], "('g', 'h'); choose one with --column"),
        ("a.mat", matlab(note="text"), [], "no column or array of numbers"),
    ],
)
def test_bad_input_gets_one_line_with_the_cause(run, name, write, options, cause):
    status, out, err = run(name, write, *options)
    assert (status, out) == (2, "")
    assert cause in err
    assert len(err.splitlines()) == 1


def test_unit_in_a_header_that_does_not_fit_is_named(tmp_path):
    file = tmp_path / "levels.csv"
    table("time,p_mW", TIMES, TIMES, WATTS)(file)
    with pytest.warns(UserWarning, match="read as amplitude, but the file says 'time,p_mW'"):
        load_measurement(Request(file))


def test_damaged_array_header_names_the_file(tmp_path):
    file = tmp_path / "levels.npy"
    np.save(file, AMPLITUDES)
    file.write_bytes(file.read_bytes().replace(b"}", b" ", 1))
    with pytest.raises(ValueError, match=r"levels\.npy cannot be read"):
        load_measurement(Request(file))


def test_group_that_holds_itself_meets_the_limit(tmp_path):
    with pytest.importorskip("h5py").File(tmp_path / "loop.h5", "w") as root:
        root["again"] = root
    with pytest.raises(ValueError, match="nested more than 32 deep"):
        load_measurement(Request(tmp_path / "loop.h5"))


def test_touchstone_without_rows_is_refused(tmp_path):
    pytest.importorskip("skrf")
    (tmp_path / "link.s2p").write_text("# Hz S DB R 50\n")
    with pytest.raises(ValueError, match=r"link\.s2p (has no rows|cannot be read)"):
        load_measurement(Request(tmp_path / "link.s2p"))
