"""Typing a command: units, names and slips, and the options for models, panels and motion."""

import math
from pathlib import Path

import numpy as np
import pytest
from commands import band_limited, fade, faded, last_record, refusal, run

import twdp

RATE = "--samp-rate 1e6"
SIGNAL = band_limited(2000)


@pytest.fixture(autouse=True)
def _recording(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", SIGNAL)


def through(signal, *arguments, **keywords):
    channel = twdp.Channel(1e6, *arguments, **keywords)
    latency = channel.filter_delay()
    return channel(np.pad(np.atleast_2d(signal), [(0, 0), (0, latency)]))[:, latency:].squeeze()


@pytest.mark.parametrize(
    ("with_units", "bare"),
    [
        ("--speed 1614.4km/h --carrier 2.4GHz", "--speed 1614.4kph --carrier 2.4e9"),
        ("--speed '3 m/s' --carrier 900MHZ", "--speed 3 --carrier 9e8"),
        ("--max-doppler 1.5kHz --doppler1 -100mHz", "--max-doppler 1500 --doppler1 -0.1"),
        ("--max-doppler 1k --k-factor 10dB", "--max-doppler 1000 --k-factor-db 10db"),
        ("--max-doppler 9 --aoa1 45deg --phase1 1rad", "--max-doppler 9 --aoa1-deg 45 --phase1 1"),
        ("--profile tdl_c --delay-spread 300ns --max-doppler 9Hz",
         "--profile TDL-C --delay-spread 300e-9 --max-doppler 9"),
        ("--snr-db 10dB --signal-power -20dB --gain-db -3dB --start-time 20ms",
         "--snr-db 10 --signal-power 0.01 --gain-db -3 --start-sample 614.4k"),
        ("--profile TDLA30-10 --passband 90%", "--profile TDLA30 --max-doppler 10 --passband 0.9"),
        ("--speed 10 --carrier 1G --m 2 --fluctuation-time 5cm --shadowing-db 3dB "
         "--shadowing-time 20m",
         "--speed 10 --carrier 1e9 --m 2 --fluctuation-time 5ms --shadowing-db 3 "
         "--shadowing-time 2"),
    ],
)  # fmt: skip
def test_units_give_the_same_bytes_as_bare_numbers(with_units, bare):
    expected = faded(f"--samp-rate 30720000 {bare}")
    np.testing.assert_array_equal(faded(f"--samp-rate 30.72MS/s {with_units}"), expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--speed 3 --carrier 900mhz", "'900mhz' is not a number of Hz"),
        ("--max-doppler 3km/h", "is not a number of Hz"),
        ("--max-dopler 3", "did you mean --max-doppler?"),
        ("--max_doppler=3", "did you mean --max-doppler?"),
        ("--snr 3", "did you mean --snr-db?"),
        ("--profile TDLC30O", "did you mean TDLC300?"),
        ("--model raleigh --max-doppler 3", "did you mean rayleigh?"),
        ("--scenario satelite-pass", "did you mean satellite-pass?"),
        ("--max-doppler 3 --num-rx 2 --correlation meduim", "did you mean medium?"),
        ("--max-doppler 3 --model rayleigh --k-factor-db 3", "--k-factor-db has no effect with"),
        ("--max-doppler 3 --model rice --aoa2 1", "--aoa2 has no effect with --model rice"),
        ("--profile EVA70 --m 2", "--m has no effect; add --k-factor"),
        ("--max-doppler 3 --m 0.3", "--m must be from 0.5"),
        ("--max-doppler 3 --fluctuation-time 1", "--fluctuation-time has no effect without --m"),
        ("--max-doppler 3 --shadowing-db 3 --shadowing-time 9m", "give --carrier"),
        ("--profile EVA70 --base-rows 2", "--base-rows has no effect without a CDL --profile"),
        ("--profile EVA70 --compensate delay", "--compensate has no effect without --scenario"),
        ("--profile EVA70 --columns a=b", "--columns has no effect without --paths or --track"),
        ("--profile EVA70 --gains-every 3", "--gains-every has no effect without --gains"),
        ("--speed 1km/s --carrier 1THz", "the Doppler shift of --speed must be from 0 to"),
        ("--scenario orbit --carrier 1G", "needs --tle, --latitude-deg, --longitude-deg"),
        ("--profile CDL-A --delay-spread 1us --max-doppler 3 --base-rows 2", "give --num-tx 2"),
        ("--profile CDL-A --num-rx 3 --handset-columns 2", "--num-rx is 3, but the handset's"),
    ],
)
def test_refusals_name_flags_and_suggest(options, message):
    assert message in refusal(f"fade in.npy out.npy {RATE} {options}")


def test_a_slip_in_the_command_gets_a_suggestion():
    assert "did you mean profiles?" in refusal("profile")


def test_profiles_are_listed(capsys):
    assert run("profiles") == (0, [])
    rows = {
        line.split()[0]: line.split()[1:] for line in capsys.readouterr().out.splitlines() if line
    }
    assert rows.keys() >= set(twdp.profile_names())
    assert rows["EVA"][:6] == ["*", "9", "357", "ns", "yours", "3GPP"]
    assert run("profiles hst-7") == (0, [])
    printed = capsys.readouterr().out
    assert "750 Hz" in printed and "ETU" not in printed


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ("Rayleigh", {"k_factor": 0}),
        ("rician --k-factor 3", {"k_factor": 3, "gamma": 0}),
        ("twdp --delta 1", {"gamma": 1}),
        ("ftr --m 4 --fluctuation-time 1ms", {"m": 4, "fluctuation_time": 1e-3}),
        ("nakagami", {"k_factor": math.inf, "gamma": 0, "m": 2}),
        ("suzuki", {"k_factor": 0, "shadowing_db": 6}),
    ],
)
def test_models_by_name(options, arguments):
    expected = SIGNAL * twdp.gains(SIGNAL.size, 1e6, 900, **arguments)
    result = faded(f"{RATE} --max-doppler 900 --model {options}")
    np.testing.assert_allclose(result, expected, atol=2e-5)


@pytest.mark.parametrize(
    ("every", "options"), [(7, "--max-doppler 900"), (5000, "--profile EVA70")]
)
def test_gains_of_every_nth_sample(every, options):
    np.save("in.npy", band_limited(140_001))
    fade(f"in.npy out.npy {RATE} {options} --gains all.npy")
    fade(f"in.npy out.npy {RATE} {options} --gains some.sigmf-meta --gains-every {every}")
    expected = np.load("all.npy")[::every].ravel()
    np.testing.assert_allclose(np.fromfile("some.sigmf-data", "c8"), expected, atol=1e-4)
    assert f'"core:sample_rate": {1e6 / every}' in Path("some.sigmf-meta").read_text()


def test_panels_give_the_clustered_channel_both_ways():
    base = twdp.Antennas(2, 1, (math.pi / 4, -math.pi / 4), "38.901", downtilt=math.radians(10))
    paths = twdp.cdl("CDL-B", 1e-6, base, twdp.Antennas(1, 2), heading=math.pi / 6, seed=3)
    options = (
        f"{RATE} --profile CDL-B --delay-spread 1us --max-doppler 900 --base-rows 2 "
        "--base-slants-deg 45,-45 --base-pattern 38.901 --base-downtilt-deg 10 "
        "--handset-columns 2 --heading-deg 30 --coupling-seed 3"
    )
    for inputs, reverse in ((4, False), (2, True)):
        rows = band_limited(500, rows=[inputs])
        np.save("in.npy", rows)
        expected = through(rows, 900, paths, num_tx=4, num_rx=2, reverse=reverse)
        np.testing.assert_allclose(faded(options + " --reverse" * reverse), expected, atol=1e-4)


def test_cross_polarized_levels():
    rows = band_limited(500, rows=[4])
    np.save("in.npy", rows)
    levels = {"tx_correlation": "xp-high", "rx_correlation": "xp-high"}
    expected = through(rows, 70, "EVA", num_tx=4, num_rx=2, **levels)
    result = faded(f"{RATE} --profile EVA70 --num-rx 2 --correlation xp-high")
    np.testing.assert_allclose(result, expected, atol=1e-4)


@pytest.mark.parametrize("rate", [None, 1e3])
def test_gains_from_a_file(rate):
    gains = np.array([[[0.5j, 0.1]], [[-0.25, 0.2j]]])
    timed = {"gains": np.tile(gains, (50, 1, 1, 1)), "rate": rate} if rate else {"gains": gains}
    np.savez("traced.npz", delays=[0, 3e-6], **timed)
    options = f"{RATE} --paths traced.npz --no-normalize --start-time 20ms"
    expected = gains[:, 0] @ [SIGNAL, np.pad(SIGNAL, (3, 0))[:-3]]
    np.testing.assert_allclose(faded(options), expected, atol=2e-3)
    fade(f"in.npy out.sigmf-meta {options}")
    np.testing.assert_allclose(faded("--channel out.sigmf-meta"), expected, atol=2e-3)


@pytest.mark.parametrize("ppm", [500, -500])
def test_offsets_alone_move_a_tone(ppm):
    times = np.arange(20_000) / 1e6
    np.save("in.npy", np.exp(2j * np.pi * 1e5 * times))
    result = faded(f"{RATE} --carrier-offset -1.5kHz --clock-offset {ppm}ppm")[100:-100]
    turn = np.angle(np.vdot(result[:-1], result[1:])) / (2 * np.pi) * 1e6
    assert turn == pytest.approx(1e5 * (1 - ppm * 1e-6) - 1500, abs=0.1)
    np.testing.assert_allclose(abs(result), 1, atol=1e-3)


def test_a_track_shifts_a_fading_channel():
    Path("pass.txt").write_text("1700000000 0\n1700000001 100000\n")
    times = np.arange(SIGNAL.size) / 1e6
    expected = faded(f"{RATE} --max-doppler 90") * np.exp(1j * np.pi * 1e5 * times**2)
    result = faded(f"{RATE} --max-doppler 90 --track pass.txt")
    np.testing.assert_allclose(result, expected, atol=2e-3)


def test_an_orbit_is_repeated_without_its_file():
    pytest.importorskip("skyfield")
    tle = (
        "1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927\n"
        "2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537\n"
    )
    Path("iss.tle").write_text("ISS\n" + tle, "utf-16")
    fade(
        f"in.npy out.sigmf-meta {RATE} --scenario orbit --tle iss.tle --carrier 437MHz "
        "--latitude-deg 48 --longitude-deg -3 --start-date 2008-09-20T12:25:41Z --compensate delay"
    )
    Path("iss.tle").unlink()
    paths = twdp.scenarios.orbit(437e6, tle, 48, -3, compensate=["delay"])
    assert last_record("out")["scenario"]["name"] == "orbit"
    np.testing.assert_allclose(faded("--channel out"), through(SIGNAL, 0, paths), atol=1e-2)
