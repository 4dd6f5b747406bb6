"""The channels that the options of `twdp fade` describe, and the gains and record that it saves."""

import dataclasses
import json
import math
from pathlib import Path

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Spectrum, Track, cli, scenarios
from streaming import noise, stream_ports

RATE = 1e5
SIGNAL = noise(20_001, bandwidth=0.6)
FLAT = twdp.Path(0, 0, 10, 0.5, math.pi / 4, 2 * math.pi / 3)
LIGHT = 299_792_458


@pytest.fixture(autouse=True)
def _recording(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", SIGNAL)


def fade(command):
    assert cli.main(["fade", *command.split(), "--force", "--samp-rate", str(RATE)]) == 0


def faded(options, source="in.npy"):
    fade(f"{source} out.npy {options}")
    return np.load("out.npy")


def record(options):
    fade(f"in.npy out.sigmf-meta {options}")
    text = Path("out.sigmf-meta").read_text()
    return json.loads(text, parse_constant=pytest.fail)["global"]["twdp:fading"][-1]


def through_block(max_doppler, paths, signal=SIGNAL, **options):
    """What the multipath block makes of it in a flowgraph, without its latency."""
    rows = np.atleast_2d(signal)
    block = twdp.twdp_multipath_cc(RATE, max_doppler, paths, num_tx=len(rows), **options)
    latency = block.filter_delay()
    outputs, _ = stream_ports(block, np.pad(rows, [(0, 0), (0, latency)]), block.num_rx())
    return outputs[:, latency:].squeeze()


def flat(**changes):
    return [dataclasses.replace(FLAT, **changes)]


def first_changed(paths, **changes):
    return [dataclasses.replace(paths[0], **changes), *paths[1:]]


def two_ray(speed):
    return scenarios.two_ray(6e9, speed, 40, 1.5, 2, 1, -0.6 + 0.2j)


def with_scatter(rays, k_factor):
    power = sum(10 ** (ray.power_db / 10) for ray in rays) / k_factor
    return [*rays, twdp.Path(0, 10 * math.log10(power))]


ROAD = "--carrier 6e9 --distance 40 --tx-height 1.5 --rx-height 2 --reflection -0.6+0.2j"
CHANNELS = {
    "--max-doppler 90 --spectrum Rounded": lambda: (90, flat(spectrum=Spectrum.rounded())),
    "--doppler-spread 40": lambda: (40, flat(spectrum=Spectrum.gaussian(0.5))),
    "--doppler-spread 40 --doppler-shift -20 --max-doppler 80": lambda: (
        80,
        flat(spectrum=Spectrum.gaussian(0.5, -0.5).scaled(0.5)),
    ),
    "--max-doppler 90 --scatter-aoa-deg 180 --angular-spread-deg 10": lambda: (
        90,
        flat(spectrum=Spectrum.directional(math.pi, math.radians(10) ** -2)),
    ),
    "--max-doppler 90 --draw-angles --aoa2 1": lambda: (90, flat(aoa1=None, aoa2=1)),
    "--profile CCIR520-Poor": lambda: (1, twdp.profile("CCIR520-Poor")),
    "--profile CCIR520-Poor --max-doppler 7": lambda: (7, twdp.profile("CCIR520-Poor")),
    "--profile EVA --max-doppler 90 --k-factor 3 --phase1 2": lambda: (
        90,
        first_changed(twdp.profile("EVA"), k_factor=3, phase1=2),
    ),
    "--profile HST-750": lambda: (0, twdp.profile("HST-750")),
    "--profile HST-1 --max-doppler 1340": lambda: (0, twdp.profile("HST-1")),
    "--scenario high-speed-train --speed 90 --max-doppler 750 --spacing 30 --distance 2": lambda: (
        0,
        scenarios.high_speed_train(750, 90, 30, 2),
    ),
    "--scenario high_speed_train --speed 90 --carrier 2e9 --spacing 1km --distance 2": lambda: (
        0,
        scenarios.high_speed_train(90 / LIGHT * 2e9, 90, 1000, 2),
    ),
    "--scenario satellite-pass --carrier 2e9 --altitude 600km --min-elevation-deg 30": lambda: (
        0,
        scenarios.satellite_pass(2e9, 600e3, min_elevation=math.pi / 6),
    ),
    "--scenario satellite-pass --carrier 2e9 --altitude 6e5 --profile EVA --speed 0": lambda: (
        0,
        scenarios.satellite_pass(2e9, 600e3, paths=twdp.profile("EVA")),
    ),
    f"--scenario two-ray --speed -20 --duration 1 {ROAD}": lambda: (0, two_ray(-20)),
    f"--scenario two-ray --speed 20 --duration 1 --k-factor 4 {ROAD}": lambda: (
        20 / LIGHT * 6e9,
        with_scatter(two_ray(20), 4),
    ),
    "--scenario moving-delay": lambda: (0, scenarios.moving_delay()),
    "--scenario birth-death": lambda: (0, scenarios.birth_death(1, seed=3)),
}


@pytest.mark.parametrize("options", CHANNELS)
def test_options_give_the_blocks_channel(options):
    expected = through_block(*CHANNELS[options](), seed=3)
    np.testing.assert_allclose(faded(f"{options} --seed 3"), expected, atol=3e-5)


def test_a_recording_that_ends_before_it_arrives_gets_a_warning(capsys):
    np.save("in.npy", SIGNAL[:100])
    assert not faded("--scenario satellite-pass --carrier 2e9 --altitude 600km").any()
    assert "ends before its first path arrives after 0.00644 s" in capsys.readouterr().err


def test_the_summary_tells_the_shift_of_tracks(capsys):
    Path("route.csv").write_text("time,path,delay,doppler,k,aoa1\n0,a,0,5,9,1\n1,a,0,-80,9,1\n")
    faded("--paths route.csv --max-doppler 3")
    assert "shift 3 Hz, tracks that shift by up to 80 Hz" in capsys.readouterr().err


def mean_and_spread(options):
    """Of a tone's frequency after the scatter, in Hz."""
    np.save("tone.npy", np.ones(1 << 19, np.complex64))
    power = abs(np.fft.fft(faded(f"--k-factor 0 {options}", "tone.npy") * np.hanning(1 << 19))) ** 2
    shifts = np.fft.fftfreq(1 << 19, 1 / RATE)
    mean = np.average(shifts, weights=power)
    return mean, math.sqrt(np.average((shifts - mean) ** 2, weights=power))


def test_spectra_in_hertz_are_met():
    # Over 2700 independent bins lie within ±σ, so an estimate errs by 2 % of σ at most.
    sigma = 500
    wanted = pytest.approx((700, sigma), abs=4 * 0.02 * sigma)
    assert mean_and_spread("--doppler-spread 1000 --doppler-shift 700") == wanted
    shifts = np.arange(-1800, 3201, 50)
    table = np.c_[shifts, np.exp(-0.5 * ((shifts - 700) / sigma) ** 2)]
    np.savetxt("measured.csv", table, delimiter=",", header="shift_hz,power", comments="")
    assert mean_and_spread("--spectrum-file measured.csv") == wanted
    assert mean_and_spread("--spectrum-file measured.csv --max-doppler 30") == wanted


@pytest.mark.parametrize("container", ["npy", "columns", "sigmf-meta", "raw"])
def test_several_antennas(container):
    rows = np.array([SIGNAL, noise(SIGNAL.size, 1, 0.6)])
    options = "--profile EVA --max-doppler 90 --num-rx 3 --correlation medium-a"
    levels = {"tx_correlation": "medium-a", "rx_correlation": "medium-a"}
    expected = through_block(90, twdp.profile("EVA"), rows, num_rx=3, **levels)
    rows.T.tofile("in.sigmf-data")
    header = {"core:datatype": "cf32_le", "core:num_channels": 2}
    Path("in.sigmf-meta").write_text(json.dumps({"global": header}))
    if container == "sigmf-meta":
        fade(f"in.sigmf-meta out.sigmf-meta {options}")
        result = pytest.importorskip("sigmf").fromfile("out.sigmf-meta").read_samples().T
    elif container == "raw":
        Path("in.sigmf-data").rename("in.cf32")
        fade(f"in.cf32 out.cf32 --num-tx 2 {options}")
        result = np.fromfile("out.cf32", np.complex64).reshape(-1, 3).T
    else:
        np.save("in.npy", rows if container == "npy" else rows.T)
        result = faded(options) if container == "npy" else faded(options).T
    np.testing.assert_allclose(result, expected, atol=3e-5)


def test_a_correlation_matrix_and_a_spacing():
    result = faded("--max-doppler 90 --num-rx 2 --rx-correlation 1,.5j;-.5j,1 --rx-spacing 2")
    options = {"num_rx": 2, "rx_correlation": [[1, 0.5j], [-0.5j, 1]], "rx_spacing": 2}
    np.testing.assert_allclose(result, through_block(90, [FLAT], **options), atol=3e-5)


def test_threads_do_not_change_the_result():
    options = "--profile ETU --max-doppler 90 --num-rx 2"
    np.testing.assert_allclose(faded(f"{options} --num-threads 2"), faded(options), atol=1e-5)


def test_flat_gains_times_the_input_are_the_output():
    result = faded("--max-doppler 900 --start-sample 77 --gain-db -6 --gains gains.cf32")
    np.testing.assert_allclose(result, np.fromfile("gains.cf32", "c8") * SIGNAL, atol=1e-5)


def test_path_gains_are_aligned_with_the_output():
    Path("paths.csv").write_text("delay,power_db\n0,0\n2.5e-5,-3\n")
    rows = np.array([SIGNAL, noise(SIGNAL.size, 1, 0.6)])
    np.save("in.npy", rows)
    result = faded("--paths paths.csv --max-doppler 900 --num-rx 3 --gains gains.npy")
    turns = np.outer([0, 2.5], np.fft.fftfreq(SIGNAL.size))
    delayed = np.fft.ifft(np.fft.fft(rows)[:, None] * np.exp(-2j * np.pi * turns))
    expected = np.einsum("nrtp,tpn->rn", np.load("gains.npy"), delayed)
    np.testing.assert_allclose(result[:, 20:-20], expected[:, 20:-20], atol=3e-3)


def rebuilt(path):
    if "spectrum" in path:
        path["spectrum"] = Spectrum._from_lobes(lobe.values() for lobe in path["spectrum"])
    if "track" in path:
        path["track"] = Track(**path["track"])
    return twdp.Path(**{**path, "k_factor": float(path["k_factor"])})


@pytest.mark.parametrize(
    "options",
    [
        "--scenario birth-death --k-factor 9 --doppler-spread 5 --num-rx 2 --correlation high",
        "--max-doppler 90 --diffuse filtered --draw-angles --num-rx 2 --rx-spacing 3",
    ],
)
def test_the_record_is_enough_to_repeat_a_run(options):
    kept = record(f"{options} --seed -1")
    names = "normalize num_rx tx_correlation rx_correlation rx_spacing diffuse seed start_sample"
    arguments = {name: kept[name] for name in names.split() if name in kept}
    expected = through_block(kept["max_doppler"], list(map(rebuilt, kept["paths"])), **arguments)
    result = np.fromfile("out.sigmf-data", np.complex64).reshape(-1, 2).T
    np.testing.assert_allclose(result, expected, atol=3e-5)


def test_a_long_route_is_followed_and_leaves_a_short_record():
    times = np.linspace(0, 0.3, 20_000)
    table = np.c_[times, 0 * times, 1e-4 * times, -10 * times]
    np.savetxt("route.csv", table, "%.17g", ",", header="time,path,delay,power_db", comments="")
    kept = record("--paths route.csv --max-doppler 9")
    assert Path("out.sigmf-meta").stat().st_size < 3000
    assert kept["paths"][0]["track"]["times"]["count"] == times.size
    assert kept["files"][0]["name"] == "route.csv"
    expected = through_block(9, twdp.load_paths("route.csv"))
    np.testing.assert_allclose(np.fromfile("out.sigmf-data", "c8"), expected, atol=3e-5)
