"""What `twdp fade` says when a believable output is not the one that was meant."""

import re
import wave
from pathlib import Path

import numpy as np
import pytest
from commands import band_limited, fade, faded, last_record, refusal

RATE = "--samp-rate 1e6"
PASS = "--scenario satellite-pass --carrier 2GHz --altitude 600km"


@pytest.fixture(autouse=True)
def _recording(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", band_limited(10_000))


def figures(pattern, line):
    return [float(each) for each in re.search(pattern, line).groups()]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--max-doppler 100", "model TWDP, K = 10, Γ = 0.5,"),
        ("--max-doppler 100 --k-factor 0", "model Rayleigh,"),
        ("--max-doppler 100 --model nakagami --m 3", "model Nakagami, m = 3,"),
        ("--profile eva70", "EVA70, 9 paths (Rayleigh), maximum Doppler shift 70 Hz"),
        ("--profile EVA70 --k-factor 3dB", "(the first is Rice, K = 1.995)"),
    ],
)
def test_the_summary_names_the_model(options, words):
    (summary,) = fade(f"in.npy out.npy {RATE} {options}")
    assert words in summary


@pytest.mark.parametrize("duty", [1, 0.01])
def test_power_outside_the_passband_is_told(duty):
    signal = np.zeros(200_000, np.complex64)
    burst = band_limited(int(duty * signal.size), 0.9)
    signal[-burst.size :] = burst
    np.save("in.npy", np.roll(signal, -7000))
    job = "in.npy out.npy --samp-rate 20e6 --profile TGn-D --max-doppler 3"
    warning, _ = fade(job)
    share, advised = figures(r"([\d.]+) % of the power.*--passband ([\d.]+) covers it", warning)
    # A burst's share is estimated from some 200 bins, and so errs by 7 % of itself.
    assert share == pytest.approx(100 / 9, rel=0.3)
    assert 0.9 <= advised <= 0.92
    assert len(fade(f"{job} --passband {advised}")) == 1


def test_a_tone_at_the_edge_is_told_only_where_delays_are_fractional():
    np.save("in.npy", np.exp(0.995j * np.pi * np.arange(300)))
    Path("whole.csv").write_text("delay_us\n0\n1\n")
    assert len(fade(f"in.npy out.npy {RATE} --paths whole.csv --max-doppler 3")) == 1
    assert "resample" in fade(f"in.npy out.npy {RATE} --profile EPA5")[-2]


def test_energy_that_is_cut_off_is_told():
    warning, _ = fade(f"in.npy out.npy {RATE} {PASS}")
    # The frame lasts 10 ms, and the satellite is 6.44 ms away.
    assert figures(r"([\d.]+) % of the energy", warning) == pytest.approx([64.4], abs=2)
    assert "--compensate delay" in warning
    assert len(fade(f"in.npy out.npy {RATE} {PASS} --compensate delay")) == 1


def test_a_late_echo_that_is_cut_off_is_told():
    Path("echo.csv").write_text("delay_ms,real,imag\n0,1,0\n2,0,1\n")
    warning, _ = fade(f"in.npy out.npy {RATE} --paths echo.csv")
    assert figures(r"([\d.]+) % of the energy", warning) == pytest.approx([10], abs=1)
    assert "append 0.002 s of silence" in warning


def test_the_summary_gives_the_mean_snr_that_the_signal_has():
    job = f"{RATE} {PASS} --compensate delay"
    signal = faded(job)
    (summary,) = fade(f"in.npy out.npy {job} --snr-db 10")
    snr = 10 * np.log10(np.var(signal) / np.var(np.load("out.npy") - signal))
    assert figures(r"after the channel (\S+) dB", summary) == pytest.approx([snr], abs=0.25)
    assert "after the channel" not in fade(f"in.npy out.npy {job} --snr-db 10 --start-time 255")[0]


def test_the_summary_gives_the_range_of_the_mean_snr():
    Path("rise.csv").write_text("time,path,delay,power_db\n0,a,0,-59\n0.004,a,0,0\n1,a,0,0\n")
    job = f"in.npy out.npy {RATE} --paths rise.csv --max-doppler 9 --no-normalize --snr-db 10"
    assert "mean SNR after the channel from -49.0 to 10.0 dB" in fade(job)[0]


def test_a_signal_that_outlasts_the_pass_is_told():
    job = f"in.npy out.npy {RATE} {PASS} --compensate delay --start-time 10min"
    assert "--repeat starts it again" in fade(job)[0]
    assert len(fade(f"{job} --repeat")) == 1
    assert len(fade("in.npy out.npy --samp-rate 5k --scenario birth-death")) == 1


def test_two_rays_do_not_depend_on_the_recordings_length():
    road = "--scenario two-ray --carrier 6GHz --speed 30 --distance 4 --tx-height 2 --rx-height 1"
    whole = faded(f"--samp-rate 1e4 {road}")
    np.save("in.npy", np.load("in.npy")[:5000])
    np.testing.assert_allclose(faded(f"--samp-rate 1e4 {road}")[:200], whole[:200], atol=1e-3)


@pytest.mark.parametrize(("bandwidth", "noise_power"), [("2MHz", 0.05), ("6e6", 0.1 / 6)])
def test_a_bandwidth_may_exceed_the_sample_rate(bandwidth, noise_power):
    noise = faded(f"{RATE} --snr-db 10 --bandwidth {bandwidth}") - np.load("in.npy")
    assert np.var(noise) == pytest.approx(noise_power, rel=5 / np.sqrt(noise.size))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (f"{RATE} --speed 30 --carrier 2.4", "--carrier is in Hz, so 2.4"),
        (f"{RATE} --speed 30 --carrier 900", "900 MHz is 900e6"),
        (f"{RATE} --snr-db 3 --bandwidth 20", "write 20MHz"),
        (f"{RATE} --clock-offset 20e-6", "a ratio of 2e-05 is written 20"),
        (f"{RATE} --profile EVA70 --max-doppler 5", "EVA70 stands for a Doppler shift of 70 Hz"),
        ("--samp-rate 30.72 --max-doppler 5", "write 30.72MS/s"),
    ],
)
def test_a_number_that_was_likely_not_meant_is_told_once(options, words):
    warning, _ = fade(f"in.npy out.npy {options}")
    assert words in warning


SOUND = np.rint(8000 * np.sin(0.7 * np.arange(4000)))
OTHER = np.rint(8000 * np.sin(0.9 * np.arange(4000)))
DITHER = np.random.default_rng(1).integers(-1, 2, 4000)


def write_wav(name, *channels):
    with wave.open(name, "wb") as file:
        file.setparams((len(channels), 2, 8000, 0, "NONE", ""))
        file.writeframes(np.transpose(channels).astype("<i2").tobytes())


def faded_sound(options, *channels):
    write_wav("in.wav", *channels)
    lines = fade(f"in.wav out.wav --profile CCIR520-Poor --gain-db -6 {options}")
    with wave.open("out.wav") as file:
        frames = np.frombuffer(file.readframes(10**6), "<i2")
        return frames.reshape(-1, file.getnchannels()).T, lines[:-1]


@pytest.mark.parametrize(
    ("channels", "words"),
    [
        ((SOUND, SOUND), "two equal channels"),
        ((SOUND, SOUND + DITHER), "two equal channels"),
        ((SOUND, 0 * SOUND), "a silent right channel"),
        ((DITHER, SOUND), "a silent left channel"),
    ],
)
def test_stereo_sound_is_faded_as_audio(channels, words):
    result, (warning,) = faded_sound("", *channels)
    assert words in warning and "--stereo iq" in warning
    np.testing.assert_array_equal(result, faded_sound("", SOUND)[0])


def test_the_stereo_option_decides():
    left, right = (faded_sound("", each)[0][0] for each in (SOUND, OTHER))
    for choice, expected in (("left", [left]), ("right", [right]), ("both", [left, right])):
        result, warnings = faded_sound(f"--stereo {choice}", SOUND, OTHER)
        np.testing.assert_array_equal(result, expected)
        assert not warnings
    assert len(fade("in.wav out.sigmf-meta --max-doppler 1")) == 1
    assert last_record("out")["stereo"] == "iq"
    write_wav("in.wav", SOUND, SOUND)
    assert faded("--max-doppler 1 --stereo iq", "in.wav").dtype == np.complex64
    assert "not stereo audio" in refusal(f"fade in.npy x.npy {RATE} --snr-db 3 --stereo left")
