"""`twdp fade` with noise, and on real signals."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
import scipy.io.wavfile
from gnuradio import twdp
from gnuradio.twdp import cli
from streaming import noise

RATE, COUNT = 8000, 1 << 17
TIMES = np.arange(COUNT) / RATE
# Five standard errors of the power of COUNT real Gaussian samples.
POWER_TOLERANCE = 5 * math.sqrt(2 / COUNT)
INNER = slice(500, -500)


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fade(command):
    assert cli.main(["fade", *command.split(), "--force"]) == 0


def faded(samples, options, rate=RATE):
    np.save("in.npy", samples)
    fade(f"in.npy out.npy --samp-rate {rate} {options}")
    return np.load("out.npy")


def power(samples):
    return np.mean(abs(samples.astype(complex)) ** 2, axis=-1)


@pytest.mark.parametrize("channel", ["", "--k-factor 0 --max-doppler 0.01"])
@pytest.mark.parametrize(
    ("options", "expected"),
    [("", 0.009), ("--bandwidth 2000", 0.036), ("--signal-power 2 --gain-db -10", 0.02)],
)
def test_noise_goes_by_the_power_before_fading(channel, options, expected):
    signal = 0.3 * noise(COUNT)
    added = faded(signal, f"{channel} {options} --snr-db 10")
    added -= faded(signal, f"{channel} {options} --snr-db inf")
    assert power(added) == pytest.approx(expected, rel=POWER_TOLERANCE)


def test_the_noise_is_that_of_add_noise_and_is_recorded(capsys):
    signal = 0.5 * noise(COUNT)
    signal.tofile("in.cf32")
    options = "--max-doppler 3 --seed 4 --start-sample 99 --snr-db 7 --bandwidth 3e3"
    fade(f"in.cf32 out.sigmf-meta --samp-rate {RATE} {options}")
    assert "power 0.25 (-6.0 dB), SNR 7 dB in a bandwidth of 3000 Hz" in capsys.readouterr().err
    (record,) = json.loads(Path("out.sigmf-meta").read_text())["global"]["twdp:fading"]
    assert record["noise"] == pytest.approx({"snr_db": 7, "bandwidth": 3e3, "signal_power": 0.25})
    where = {"seed": 4, "start_sample": 99}
    clean = signal * twdp.gains(COUNT, RATE, 3, **where)
    expected = twdp.add_noise(clean, RATE, **record["noise"], **where)
    np.testing.assert_allclose(np.fromfile("out.sigmf-data", "c8"), expected, atol=1e-5)


def test_each_antenna_has_its_own_noise_at_the_snr_that_it_hears():
    rows = np.array([noise(COUNT, 1), 2 * noise(COUNT, 2)])
    clean = faded(rows, "--max-doppler 1000 --k-factor 0")
    added = faded(rows, "--max-doppler 1000 --k-factor 0 --snr-db 10") - clean
    assert power(added) == pytest.approx([0.5, 0.5], rel=POWER_TOLERANCE)
    assert abs(np.mean(added[0] * added[1].conj())) < 0.5 * POWER_TOLERANCE
    assert power(clean) == pytest.approx([5, 5], rel=0.05)


def test_without_a_channel_each_antenna_keeps_its_own_signal():
    rows = np.array([noise(COUNT, 1), noise(COUNT, 2)])
    added = faded(rows, "--snr-db 10") - rows
    assert power(added) == pytest.approx([0.1, 0.1], rel=POWER_TOLERANCE)


@pytest.mark.parametrize("channel", ["", "--max-doppler 1"])
@pytest.mark.parametrize(("options", "bandwidth"), [("", 4000), ("--bandwidth 3000", 3000)])
def test_real_noise_counts_in_positive_frequencies(channel, options, bandwidth):
    tone = 0.2 * np.cos(2 * np.pi * 1000 * TIMES)
    added = faded(tone, f"{channel} {options} --snr-db 5") - faded(tone, f"{channel} --snr-db inf")
    assert added.dtype == np.float32
    shifts = abs(np.fft.fftfreq(COUNT, 1 / RATE))
    in_band = np.sum(abs(np.fft.fft(added)[shifts <= bandwidth]) ** 2) / COUNT**2
    tolerance = POWER_TOLERANCE * math.sqrt(4000 / bandwidth)
    assert in_band == pytest.approx(0.02 / 10**0.5, rel=tolerance)


def error_db(result, expected):
    return 20 * np.log10(abs(result - expected)[INNER].max())


@pytest.mark.parametrize("frequency", [100, 137, 1000, 2000, 3300, 3900])
@pytest.mark.parametrize("delay", [0, 3 / RATE, 0.5 / RATE, 2.37 / RATE])
def test_a_real_tone_has_no_image_and_keeps_its_timing(frequency, delay):
    Path("paths.csv").write_text(f"delay,k_factor,aoa1,phase1\n{delay},inf,{math.pi},1\n")
    times = TIMES[:3000]
    result = faded(np.cos(2 * np.pi * frequency * times), "--paths paths.csv --max-doppler 20")
    latency = twdp.Channel(RATE, 0, [twdp.Path(delay)]).filter_delay() / RATE
    turns = frequency * (times - delay) + 20 * (times + latency)
    assert error_db(result, np.cos(2 * np.pi * turns + 1)) < -60


@pytest.mark.parametrize(("frequency", "diffuse"), [(100, "ergodic"), (3900, "filtered")])
def test_a_real_tone_follows_a_moving_delay_and_the_saved_gains(frequency, diffuse):
    Path("route.csv").write_text("time,path,delay\n0,0,0\n10,0,1e-3\n")
    times = TIMES[:20_000]
    options = "--paths route.csv --max-doppler 3 --start-sample 8000 --gains gains.npy"
    result = faded(np.cos(2 * np.pi * frequency * times), f"{options} --diffuse {diffuse}")
    channel = twdp.Channel(RATE, 3, twdp.load_paths("route.csv"), diffuse=diffuse)
    indices = 8000 + channel.filter_delay() + np.arange(times.size)
    gains = np.load("gains.npy")
    np.testing.assert_allclose(gains, channel.path_gains(indices), atol=1e-4)
    tone = np.exp(2j * np.pi * frequency * (times - 1e-4 * indices / RATE))
    assert error_db(result, (gains.ravel() * tone).real) < -60


def test_a_low_tone_at_a_sound_cards_rate_has_no_image():
    times = np.arange(12_000) / 48000
    options = "--k-factor inf --gamma 0 --max-doppler 9 --doppler1 9 --phase1 0"
    result = faded(np.cos(2 * np.pi * 100 * times), options, 48000)
    assert error_db(result[1000:-1000], np.cos(2 * np.pi * 109 * times)[1000:-1000]) < -60


@pytest.mark.parametrize("length", [1, 7, 513, 9001])
@pytest.mark.parametrize("dtype", ["u1", "i2", "f4"])
def test_audio_comes_back_as_it_was_through_a_gain_of_one(length, dtype):
    audio = np.random.default_rng(length).integers(0, 250, length).astype(dtype)
    scipy.io.wavfile.write("in.wav", RATE, audio)
    fade("in.wav out.wav --k-factor inf --gamma 0 --max-doppler 0 --phase1 0")
    rate, result = scipy.io.wavfile.read("out.wav")
    assert (rate, result.dtype) == (RATE, audio.dtype)
    np.testing.assert_allclose(result, audio, atol=1e-3)


def test_sixteen_bit_audio_has_its_clipping_counted(capsys):
    (20_000 * np.cos(2 * np.pi * 700 * TIMES)).astype("<i2").tofile("in.raw")
    options = f"--format ri16 --samp-rate {RATE} --max-doppler 1 --k-factor 0 --snr-db 5"
    fade(f"in.raw out.rf32 {options}")
    fade(f"in.raw out.sigmf-meta {options}")
    exact = np.rint(np.fromfile("out.rf32", "<f4").astype(float) * 2**15)
    np.testing.assert_array_equal(np.fromfile("out.sigmf-data", "<i2"), exact.clip(-32768, 32767))
    clipped = np.count_nonzero((exact < -32768) | (exact > 32767))
    assert clipped > 100
    assert capsys.readouterr().err.endswith(f", {clipped} clipped\n")
    assert json.loads(Path("out.sigmf-meta").read_text())["global"]["core:datatype"] == "ri16_le"
