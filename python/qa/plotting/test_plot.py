"""`twdp plot` draws the channel that its options describe."""

import errno
import shlex

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp.cli import main
from matplotlib.figure import Figure

PASS = "--scenario satellite-pass --carrier 2e9 --altitude 600km"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plot(monkeypatch):
    """Run the command, and return a way to find the panels by the start of their titles."""

    def run(options):
        figures = []
        monkeypatch.setattr(Figure, "savefig", lambda figure, _: figures.append(figure))
        assert main(["plot", "out.png", *shlex.split(options)]) == 0
        return lambda title: next(
            (each for each in figures[0].axes[::-1] if each.get_title().startswith(title)), None
        )

    return run


def curve(axes, label=""):
    return np.array(next(line for line in axes.lines if label in line.get_label()).get_data())


def test_the_flat_channel_is_the_flat_blocks(plot):
    panel = plot("--max-doppler 100 --k-factor 4 --gamma 0.5 --seed 3 --samp-rate 1e6")
    milliseconds, levels = curve(panel("Envelope"))
    gains = twdp.gains(100_000, 1e6, 100, 4, 0.5, seed=3)[np.round(milliseconds * 1e3).astype(int)]
    assert 10 ** (levels / 20) == pytest.approx(np.abs(gains), abs=1e-4)
    spectrum = panel("Doppler spectrum")
    for label, shift, power in ("Ray 1", -70.71, 0.64), ("Ray 2", 50, 0.16):
        assert curve(spectrum, label)[:, 0] == pytest.approx(
            [shift, 10 * np.log10(power)], abs=0.01
        )
    shifts, levels = curve(spectrum, "Scatter in 2 Hz")
    inside = np.abs(shifts) < 99
    jakes = 0.2 * 2 / (np.pi * np.sqrt(100**2 - shifts[inside] ** 2))
    assert 10 ** (levels[inside] / 10) == pytest.approx(jakes)
    assert panel("Mean Doppler") is None


@pytest.mark.parametrize("scatter", ["", "--diffuse xiao", "--spectrum flat"])
def test_drawn_rays_stand_where_the_envelope_has_them(plot, scatter):
    panel = plot(f"--max-doppler 10 --k-factor inf --gamma 1 --draw-angles --seed 5 {scatter}")
    first, second = (curve(panel("Doppler spectrum"), f"Ray {n}")[0, 0] for n in (1, 2))
    seconds, levels = curve(panel("Envelope"))
    beat = np.exp(2j * np.pi * (first - second) * seconds)
    basis = np.column_stack([beat.real, beat.imag])
    ripple = 10 ** (levels / 10) - 1
    assert np.abs(basis @ np.linalg.lstsq(basis, ripple, rcond=None)[0] - ripple).max() < 0.01


def test_a_profile_has_its_delays_and_response(plot):
    panel = plot("--profile EVA --max-doppler 70 --num-tx 2 --samp-rate 5e6 --duration 0.12")
    paths = twdp.profile("EVA")
    delays, levels = curve(panel("Delay profile: RMS spread 356.7 ns"))
    assert delays == pytest.approx([path.delay * 1e6 for path in paths])
    assert levels - levels[0] == pytest.approx([path.power_db for path in paths])
    assert np.sum(10 ** (levels / 10)) == pytest.approx(1)
    image = panel("Response, Tx 0 to Rx 0").images[0]
    assert (image.origin, list(image.get_extent())) == ("lower", [0, 120, -2.5, 2.5])
    channel = twdp.Channel(5e6, 70, paths, num_tx=2, num_rx=2)
    response = channel.frequency_response([0, 300_000], np.linspace(-2.5e6, 2.5e6, 257))[:, 0, 0]
    wanted = np.maximum(20 * np.log10(np.abs(response)), image.get_clim()[0])
    assert np.abs(image.get_array()[:, [0, 600]].T - wanted).max() < 0.01


def test_a_pass_is_drawn_whole_and_its_fading_in_a_window(plot):
    panel = plot(f"{PASS} --profile NTN-TDL-C --delay-spread 1e-7 --max-doppler 20")
    seconds, delays = curve(panel("Delay"))
    assert [seconds[-1], delays[0], delays.min()] == pytest.approx([510, 6.443, 2.001], rel=2e-3)
    assert curve(panel("Mean Doppler"))[1, [0, -1]] == pytest.approx([45.4, -45.4], abs=0.05)
    assert np.ptp(curve(panel("Mean power"))[1]) == pytest.approx(10.16, abs=0.01)
    assert panel("Envelope").get_xlabel() == "Time (ms)"


def test_the_start_moves_every_panel(plot):
    panel = plot("--profile HST-750 --samp-rate 1e6 --start-sample 3.6e6")
    assert curve(panel("Doppler spectrum"))[0] == pytest.approx(-750, abs=0.1)
    assert curve(panel("Mean Doppler"))[1, [0, 1500]] == pytest.approx([-750, 750], abs=0.1)
    assert panel("Envelope").get_xlabel() == "Time (s after 3.6 s)"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "options",
    [
        "--profile ETU --max-doppler 0",
        "--profile CCIR520-Poor",
        "--profile TDL-A --delay-spread 1 --max-doppler 0.01",
        "--profile Birth-Death",
        "--profile HST-SFN --num-rx 2",
        "--max-doppler 1e8 --duration 1",
        "--scenario two-ray --carrier 60e9 --speed 30 --distance 9 --tx-height 2 --rx-height 1",
    ],
)
def test_every_panel_has_something_in_view(plot, options):
    panel = plot(options)
    for axes in map(panel, ("Delay profile", "Doppler spectrum", "Envelope")):
        x, y = curve(axes)
        assert np.isfinite(y).all()
        assert any(axes.viewLim.contains(*point) for point in zip(x, y, strict=True))
    assert np.isfinite(panel("Response").images[0].get_array()).all()


def test_a_route_is_drawn_under_its_files_name(tmp_path):
    table = tmp_path / r"$\oops{$ <&.csv"
    table.write_text("time,path,delay_ns,k_factor,gamma\n0,0,0,0,0\n2,0,100,inf,1\n")
    assert main(["plot", "route.SVG", "--paths", str(table), "--max-doppler", "3"]) == 0
    picture = (tmp_path / "route.SVG").read_text(encoding="utf-8")
    assert r"<!-- $\oops{$ &lt;&amp;.csv, fD = 3 Hz, seed 0 -->" in picture
    assert "<!-- Γ -->" in picture


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("out.csv --max-doppler 1", "OUT must end in"),
        ("nowhere/out.png --max-doppler 1", "nowhere/out.png: No such file"),
        ("out.png", "--max-doppler"),
        ("out.png --max-doppler -1", "max_doppler"),
        ("out.png --max-doppler 1 --start-sample 5", "--start-sample needs --samp-rate"),
        ("out.png --max-doppler 1 --samp-rate 1e12 --duration 1e9", "duration × samp_rate"),
        (f"out.png {PASS} --samp-rate 8000", "doppler"),
    ],
)
def test_bad_options_are_named_and_leave_no_file(options, message, tmp_path, capsys):
    assert main(["plot", *options.split()]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_failed_write_keeps_the_old_picture(tmp_path, monkeypatch):
    def fill_the_disk(_, file):
        file.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device", str(file))

    monkeypatch.setattr(Figure, "savefig", fill_the_disk)
    (tmp_path / "out.png").write_text("old")
    assert main(["plot", "out.png", "--max-doppler", "1"]) == 2
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
