"""`twdp plot` draws the channel that its options describe."""

import errno
import shlex

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp.cli import main
from matplotlib.figure import Figure
from scipy import stats

PASS = "--scenario satellite-pass --carrier 2e9 --altitude 600km"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def panels_of(figure):
    return lambda title: next(
        (each for each in figure.axes[::-1] if each.get_title().startswith(title)), None
    )


@pytest.fixture
def plot(monkeypatch):
    """Run the command, and return a way to find the panels by the start of their titles."""

    def run(options):
        figures = []
        monkeypatch.setattr(Figure, "savefig", lambda figure, _: figures.append(figure))
        assert main(["plot", "out.png", *shlex.split(options)]) == 0
        return panels_of(figures[0])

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
    channel = twdp.Channel(10e6, 70, paths, num_tx=2, num_rx=2)
    response = channel.frequency_response([0, 600_000], np.linspace(-2.5e6, 2.5e6, 257))[:, 0, 0]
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
    assert panel("Mean Doppler").get_xlabel() == "Time (s after 3.6 s)"


FADING = "Doppler spectrum, Distribution, Envelope"
WIDEBAND = "Delay profile, Doppler spectrum, Distribution, Response, Envelope"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("options", "titles"),
    [
        ("--profile ETU --max-doppler 0", "Delay profile, Response"),
        ("--profile DRM-1", "Delay profile"),
        ("--profile HST-750", "Doppler spectrum, Mean Doppler"),
        ("--profile CCIR520-Poor", WIDEBAND),
        ("--profile TDL-A --delay-spread 1 --max-doppler 0.01", WIDEBAND),
        ("--profile Birth-Death", "Delay profile, Response, Delay"),
        ("--profile HST-SFN --num-rx 2", f"{WIDEBAND}, Delay, Mean Doppler, Mean power"),
        ("--max-doppler 1e8 --duration 1", FADING),
        (
            "--scenario two-ray --carrier 60e9 --speed 30 --distance 9 --tx-height 2 --rx-height 1",
            f"{WIDEBAND}, Delay, Mean Doppler, Mean power",
        ),
    ],
)
def test_just_the_panels_that_say_something_are_drawn(plot, options, titles):
    titles = titles.split(", ")
    panels = [axes for axes in plot(options)("").figure.axes if axes.get_title()]
    assert len(panels) == len(titles)
    for axes, title in zip(panels, titles, strict=True):
        assert axes.get_title().startswith(title)
        if axes.images:
            assert np.isfinite(axes.images[0].get_array()).all()
        else:
            x, y = curve(axes)
            assert np.isfinite(y).all()
            assert any(axes.viewLim.contains(*point) for point in zip(x, y, strict=True))


def suzuki_cdf(power):
    """For 6 dB of shadowing, at powers over the mean."""
    shadows = 10 ** (0.6 * stats.norm.ppf((np.arange(400) + 0.5) / 400))
    return np.mean(-np.expm1(-np.outer(power, shadows.mean() / shadows)), axis=1)


@pytest.mark.parametrize(
    ("path", "title", "cdf"),
    [
        (twdp.Path(0), "Rayleigh, fD = 50 Hz", stats.expon.cdf),
        (twdp.Path(0, 0, 5), "Rice, K = 5,", stats.ncx2(2, 10, scale=1 / 12).cdf),
        (twdp.Path(0, 0, np.inf, m=3), "Nakagami, m = 3,", stats.gamma(3, scale=1 / 3).cdf),
        (twdp.Path(0, shadowing_db=6), "Suzuki, shadowing 6 dB,", suzuki_cdf),
    ],
)
def test_the_title_and_the_distribution_are_the_models(path, title, cdf):
    figure = twdp.Channel(1e5, 50, path).plot()
    assert figure.texts[0].get_text().startswith(title)
    axes = panels_of(figure)("Distribution")
    levels, shares = curve(axes, "This channel")[:, ::20]
    # The run has at least 500 independent values: 1000 times of the slowest process.
    error = np.abs(shares - cdf(10 ** (levels / 10))).max()
    assert error < stats.kstwo.isf(1e-3, 500)
    levels, shares = curve(axes, "Rayleigh")
    assert shares == pytest.approx(stats.expon.cdf(10 ** (levels / 10)))
    if not title.startswith("Rayleigh"):
        assert np.abs(shares - cdf(10 ** (levels / 10))).max() > 2 * error
    assert (panels_of(figure)("Slow fading") is not None) == title.startswith("Suzuki")


def test_rays_stand_at_their_shifts_with_their_powers():
    rays = twdp.Rays(np.reshape([1, 2j, 2, 3], (4, 1, 1)), [-0.5, 0.2, 0.2, 0.9])
    offset = twdp.Track([0], doppler=[7])
    paths = [twdp.Path(0, 0, np.inf, rays=rays, track=offset), twdp.Path(1e-6, 10 * np.log10(2))]
    panel = panels_of(twdp.Channel(1e6, 100, paths).plot())
    shifts, levels = curve(panel("Doppler spectrum"), "Rays")
    assert shifts == pytest.approx([-43, 27, 97])
    assert 10 ** (levels / 10) == pytest.approx(np.array([1, 8, 9]) / 20)
    assert 10 ** (
        curve(panel("Delay profile: RMS spread 300 ns"), "Rays")[1] / 10
    ) == pytest.approx([0.9])


def test_played_back_gains_show_their_spectrum_and_end_with_their_end():
    seconds = np.arange(4000)[:, None] / 1000
    gains = 2 * np.exp(2j * np.pi * 80 * seconds) + np.exp(-2j * np.pi * 30 * seconds)
    paths = twdp.paths_from_gains(gains, [0], rate=1000)
    figure = twdp.Channel(1e5, 0, paths, normalize=False).plot()
    assert figure.texts[0].get_text() == "Played-back gains, seed 0"
    panel = panels_of(figure)
    shifts, levels = curve(panel("Doppler spectrum"), "Played back in 2 Hz")
    powers = 10 ** (levels / 10) * np.diff(shifts).mean() / 2
    near = [powers[np.abs(shifts - shift) < 5].sum() for shift in (80, -30)]
    assert near == pytest.approx([4, 1], rel=0.01)
    assert panel("Distribution").get_title().endswith("over 4 s")


def test_a_reversed_channel_from_a_file_is_drawn_the_other_way(plot):
    forward = twdp.Channel(1e6, 10, twdp.Path(0), num_tx=3, num_rx=1)
    twdp.Channel(1e6, 10, twdp.Path(0), num_tx=3, num_rx=1, reverse=True).save("back.json")
    axes = plot("--channel back.json")("Envelope")
    assert "1 Tx × 3 Rx, reversed" in axes.figure.texts[0].get_text()
    assert curve(axes, "Tx 0 to Rx 2")[1] == pytest.approx(
        curve(panels_of(forward.plot())("Envelope"), "Tx 2 to Rx 0")[1], abs=0.01
    )


def test_a_channel_is_left_alone_by_its_picture():
    channel = twdp.Channel(1e6, 0, "DRM-1")
    assert channel.plot()._repr_png_().startswith(b"\x89PNG")
    assert channel.sample_index() == 0
    with pytest.raises(ValueError, match="duration"):
        channel.plot(-1)


def test_a_route_is_drawn_under_its_files_name(tmp_path):
    table = tmp_path / r"$\oops{$ <&.csv"
    table.write_text("time,path,delay_ns,k_factor,gamma\n0,0,0,0,0\n2,0,100,inf,1\n")
    assert main(["plot", "route.SVG", "--paths", str(table), "--max-doppler", "3"]) == 0
    picture = (tmp_path / "route.SVG").read_text(encoding="utf-8")
    assert (
        r"<!-- $\oops{$ &lt;&amp;.csv, TWDP, with K or Γ on a track, fD = 3 Hz, seed 0 -->"
        in picture
    )
    assert "<!-- Γ -->" in picture


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("out.csv --max-doppler 1", "OUT must end in"),
        ("nowhere/out.png --max-doppler 1", "nowhere/out.png: No such file"),
        ("out.png", "--max-doppler"),
        ("out.png --max-doppler 1 --spectrum gausian", "did you mean gaussian?"),
        ("out.png --max-doppler -1", "--max-doppler must be"),
        ("out.png --max-doppler 1 --start-sample 5", "--start-sample needs --samp-rate"),
        ("out.png --max-doppler 1 --samp-rate 1e12 --duration 1e9", "--duration × --samp-rate"),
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
