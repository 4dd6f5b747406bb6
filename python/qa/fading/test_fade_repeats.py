"""--channel and --save-channel: repeating a run from a channel file or from its SigMF record.

The folder `records` holds what the releases in its files' names made of in.cf32 and dual.wav.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from commands import band_limited, fade, faded, last_record, refusal, run

import twdp

RECORDS = Path(__file__).parent / "records"
RATE = "--samp-rate 1e6"
PASS = "--scenario satellite-pass --carrier 2GHz --altitude 600km --compensate delay"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("in.npy", band_limited(3000))
    # The records of 1.1.0 hold the checksums of these two files.
    lobe = "".join(f"{f},{1 + f % 7}\n" for f in range(-300, 301))
    Path("lobe.csv").write_text("shift_hz,power\n" + lobe)
    route = "".join(f"{t},a,{t % 3},{-(t % 5)},{t % 7}\n" for t in range(2600))
    Path("route.csv").write_text("time,path,delay_us,power_db,doppler\n" + route)
    Path("doppler.txt").write_text("".join(f"{t / 1000} {t % 90}\n" for t in range(6000)))


def samples(name):
    return np.fromfile(f"{name}.sigmf-data", np.complex64)


def edit_record(name, change):
    file = Path(f"{name}.sigmf-meta")
    document = json.loads(file.read_text())
    change(document["global"]["twdp:fading"][-1])
    file.write_text(json.dumps(document))


@pytest.mark.parametrize("name", sorted(file.stem for file in RECORDS.glob("*.sigmf-meta")))
def test_the_records_of_each_release_repeat_their_runs(name):
    source = RECORDS / ("dual.wav" if "stereo" in name else "in.cf32")
    fade(f"{source} again.sigmf-meta --channel {RECORDS / name}.sigmf-meta")
    expected = samples(RECORDS / name)
    assert abs(expected).max() > 0.01
    np.testing.assert_allclose(samples("again"), expected, atol=1e-4 * abs(expected).max())


@pytest.mark.parametrize(
    "options",
    [
        "--speed 30 --carrier 2GHz --k-factor inf --snr-db 5 --gain-db -3 --start-time 2",
        "--snr-db 5 --bandwidth 2e6 --start-sample 77",
        "--max-doppler 300 --model ftr --m 3 --shadowing-db 4 --shadowing-time inf",
        "--profile EVA70 --passband 0.9 --num-rx 2 --rx-correlation '1,.5j;-.5j,1' --snr-db 9",
        "--profile LMS-Average --max-doppler 40",
        "--profile ETU300 --num-tx 3 --num-rx 1 --reverse",
        "--profile CDL-D --delay-spread 1us --max-doppler 90 --handset-slants-deg 45,-45",
        "--profile CDL-C --delay-spread 1us --max-doppler 90 --num-rx 8 --handset-rows 2",
        f"{PASS} --profile ETU300 --start-time 100 --clock-offset -20 --carrier-offset 1kHz",
        "--profile EPA5 --track doppler.txt --spectrum-file lobe.csv",
        "--paths route.csv --columns doppler= --max-doppler 5 --no-normalize",
    ],
)
def test_a_record_and_a_channel_file_repeat_the_run_exactly(options):
    fade(f"in.npy out.sigmf-meta {RATE} {options} --seed -1")
    fade("in.npy again.sigmf-meta --channel out.sigmf-meta")
    assert last_record("again") == last_record("out")
    np.testing.assert_array_equal(samples("again"), samples("out"))
    if last_record("out")["block"]:
        fade("in.npy clean.sigmf-meta --channel out --snr-db inf --gain-db 0 --save-channel c.json")
        fade("in.npy saved.sigmf-meta --channel c.json")
        np.testing.assert_array_equal(samples("saved"), samples("clean"))
        assert twdp.load_channel("out.sigmf-data").paths() == twdp.load_channel("c.json").paths()


@pytest.mark.parametrize("suffix", [".sigmf", ".sigmf.gz", ".sigmf.zip"])
def test_an_archive_repeats_its_last_pass(suffix):
    fade(f"in.npy first.sigmf-meta {RATE} --max-doppler 9")
    fade(f"first out{suffix} --profile EVA70 --snr-db 3")
    expected = faded("--profile EVA70 --snr-db 3", "first")
    np.testing.assert_array_equal(faded(f"--channel out{suffix}", "first"), expected)


@pytest.mark.parametrize(
    ("beside", "whole"),
    [
        ("--seed 5", "--profile EVA --max-doppler 70 --seed 5"),
        ("--speed 3", "--profile EVA --speed 3 --carrier 2e9 --seed 1"),
        ("--model rice --k-factor 2", "--profile EVA70 --k-factor 2 --seed 1"),
        ("--profile ETU", "--profile ETU70 --seed 1"),
        ("--spectrum flat", "--profile EVA70 --spectrum flat --seed 1"),
        ("--diffuse xiao --num-rx 2", "--profile EVA70 --diffuse xiao --num-rx 2 --seed 1"),
        ("--snr-db 3", "--profile EVA70 --seed 1 --snr-db 3"),
    ],
)
def test_options_beside_the_record_take_precedence(beside, whole):
    fade(f"in.npy out.sigmf-meta {RATE} --profile EVA70 --seed 1 --carrier 2e9")
    np.testing.assert_array_equal(faded(f"--channel out {beside}"), faded(f"{RATE} {whole}"))


def test_the_recordings_own_rate_takes_precedence():
    fade("in.npy fast.sigmf-meta --samp-rate 4e6 --snr-db inf")
    fade(f"in.npy out.sigmf-meta {RATE} --profile EVA70 --snr-db 3")
    expected = faded("--profile EVA70 --snr-db 3", "fast")
    np.testing.assert_allclose(faded("--channel out", "fast"), expected, atol=1e-6)


def test_the_recorded_noise_on_a_weaker_signal_gets_a_warning():
    fade(f"in.npy out.sigmf-meta {RATE} --snr-db 3")
    np.save("weak.npy", np.load("in.npy") / 10)
    warning, _ = fade("weak.npy again.npy --channel out")
    assert "by -20.0 dB; --signal-power 0.01 keeps" in warning


def test_a_changed_channel_with_long_tables_is_repeated_through_its_file():
    fade(f"in.npy first.sigmf-meta {RATE} --paths route.csv --max-doppler 5")
    fade("in.npy out.sigmf-meta --channel first.sigmf-meta --carrier-offset 50")
    np.testing.assert_array_equal(faded("--channel out"), samples("out"))


def test_the_files_of_a_record_are_found_and_checked():
    Path("run").mkdir()
    fade(f"in.npy run/out.sigmf-meta {RATE} --paths route.csv --max-doppler 5")
    shutil.move("route.csv", "run")
    np.testing.assert_array_equal(faded("--channel run/out"), samples("run/out"))
    with Path("run/route.csv").open("a") as file:
        file.write("2600,a,0,0,0\n")
    again = "fade in.npy again.npy --channel run/out"
    assert "route.csv has changed since the record was made; --skip-checksum" in refusal(again)
    np.testing.assert_allclose(faded("--channel run/out --skip-checksum"), samples("run/out"))
    Path("run/route.csv").unlink()
    assert "read from route.csv; put that file beside the record" in refusal(again)


def test_the_scenario_of_a_record_is_checked():
    fade(f"in.npy out.sigmf-meta {RATE} {PASS} --profile ETU300")
    edit_record("out", lambda record: record["scenario"].update(carrier=2.001e9))
    assert "do not give the paths" in refusal("fade in.npy again.npy --channel out")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda record: record.pop("max_doppler"), "damaged: it lacks 'max_doppler'"),
        (lambda record: record.update(paths=3), "paths must be a list"),
        (lambda record: record["paths"][1].update(gamma=7), "gamma must be"),
        (lambda record: record.update(version="1.9.0", rain=3), "1.9.0, has 'rain'"),
        (lambda record: record.update(noise=[]), "damaged"),
        (lambda record: record.update(gain_db="loud"), "gain_db must be"),
    ],
)
def test_a_damaged_record_gets_one_line(change, message):
    fade(f"in.npy out.sigmf-meta {RATE} --profile EVA70")
    edit_record("out", change)
    line = refusal("fade in.npy again.npy --channel out.sigmf-meta")
    assert line.startswith("twdp: out.sigmf-meta: ") and message in line


def test_a_record_with_a_point_in_its_whole_numbers():
    np.load("in.npy").tofile("in.cf32")
    fade(f"in.cf32 out.sigmf-meta {RATE} --profile EVA70 --num-tx 2 --seed 3 --snr-db 9")
    whole = ("num_tx", "num_rx", "seed", "start_sample")
    edit_record("out", lambda record: record.update({key: float(record[key]) for key in whole}))
    fade("in.cf32 again.sigmf-meta --channel out")
    np.testing.assert_array_equal(samples("again"), samples("out"))


def test_a_channel_file_appears_only_with_the_output():
    job = f"fade in.npy out.npy {RATE} --max-doppler 9 --save-channel c.json"
    Path("c.json").write_text("precious")
    assert "c.json: already exists" in refusal(job)
    assert "absent/g.npy" in refusal(f"{job} --force --gains absent/g.npy")
    assert Path("c.json").read_text() == "precious" and not Path("out.npy").exists()


def test_a_saved_channel_must_suit_the_recording():
    twdp.Channel(1e6, 9, "EVA", num_tx=2).save("c.json")
    assert "--num-tx" in refusal("fade in.npy out.npy --channel c.json")


def test_a_saved_channel_is_plotted():
    pytest.importorskip("matplotlib")
    twdp.Channel(2e6, 9, "EVA").save("c.json")
    assert run("plot c.svg --channel c.json") == (0, [])
    assert "c.json" in Path("c.svg").read_text()
