"""`twdp fade` given bad input: one line, a nonzero status, and every file as it was."""

import os
import resource
from pathlib import Path

import numpy as np
import pytest
from gnuradio.twdp import cli

MOTION = "--samp-rate 1e6 --max-doppler 300"


@pytest.fixture(autouse=True)
def _recordings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.random.default_rng(4).normal(0, 0.2, 40_000).astype("f4").tofile("in.cf32")
    Path("pair.sigmf-data").write_bytes(Path("in.cf32").read_bytes())
    Path("pair.sigmf-meta").write_text('{"global": {"core:datatype": "cf32_le"}}')
    Path("cut.cf32").write_bytes(bytes(15))
    Path("silent.cf32").write_bytes(bytes(800))
    Path("empty.cf32").touch()
    Path("old.cf32").write_text("precious")
    Path("half.sigmf-data").write_text("precious")
    Path("paths.csv").write_text("delay,power_db\n0,0\n")
    Path("table").write_text("delay,power_db\n0,0\n")
    Path("folder").mkdir()
    Path("soft.cf32").symlink_to("in.cf32")
    os.link("in.cf32", "hard.cf32")
    os.link("pair.sigmf-meta", "linked.sigmf-data")
    os.mkfifo("fifo.wav")


@pytest.fixture
def refused(capfd):
    def check(command, message):
        def contents():
            return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

        before = contents()
        try:
            status = cli.main(["fade", *command.split()])
        except SystemExit as stop:
            status = stop.code
        printed = capfd.readouterr()
        assert (status, printed.out, printed.err.count("\n")) == (2, "", 1)
        assert message in printed.err
        assert contents() == before

    return check


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ("absent.cf32 out", "absent.cf32: No such file"),
        ("half.sigmf-data out", "half.sigmf-meta: No such file"),
        ("folder out", "folder: Is a directory"),
        ("cut.cf32 old.cf32 --force", "cut.cf32 is truncated"),
        ("empty.cf32 out", "holds no samples"),
        ("a.sigmf-collection out", "give a single recording"),
        ("silent.cf32 out --snr-db 3", "silent.cf32 is silent"),
        ("/dev/zero out --snr-db 3", "needs --signal-power"),
        ("in.cf32 out.npy --out-format ci16", ".npy cannot hold ci16"),
        ("pair out --num-tx 2", "--num-tx is 2, but pair.sigmf-meta has 1"),
        ("in.cf32 old.cf32", "old.cf32: already exists; --force"),
        ("in.cf32 half.sigmf-meta", "half.sigmf-data: already exists"),
        ("in.cf32 in.cf32 --force", "same file as an input"),
        ("in.cf32 soft.cf32 --force", "same file as an input"),
        ("in.cf32 hard.cf32 --force", "same file as an input"),
        ("pair.sigmf-meta pair.sigmf-data --force", "same file as an input"),
        ("pair linked.sigmf-meta --force", "same file as an input"),
        ("in.cf32 table --force --paths table", "same file as an input"),
        ("in.cf32 folder --force", "is a folder"),
        ("in.cf32 absent/ --force", "is a folder"),
        ("in.cf32 absent/out", "absent/out: No such file"),
        ("in.cf32 fifo.wav", "raw samples only"),
        ("in.cf32 /dev/full", "/dev/full: No space left"),
        ("in.cf32 out.wav --out-format ci8", "WAV cannot hold ci8"),
        ("pair out --format cu8", "states that it holds cf32_le"),
    ],
)
def test_bad_files(refused, files, message):
    refused(f"{files} {MOTION}", message)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--max-doppler 1", "does not state its sample rate; give --samp-rate"),
        ("--samp-rate 1e6", "--max-doppler --speed is required"),
        ("--samp-rate 1e6 --speed 3", "give --carrier"),
        ("--samp-rate 1e6 --speed -3 --carrier 1e9", "not a speed of 0 or more"),
        ("--samp-rate 2Mm --max-doppler 1", "such as 2.4e6"),
        ("--samp-rate 100 --max-doppler 51", "--max-doppler must be from 0 to --samp-rate/2"),
        ("--samp-rate 100.5 --max-doppler 1", "WAV cannot hold the sample rate 100.5"),
        (f"{MOTION} --format rf32 --out-format cf32", "real-valued"),
        (f"{MOTION} --out-format ri16", "is I/Q, and so is the output"),
        (f"{MOTION} --speed 3", "--max-doppler is not allowed with --speed"),
        (f"{MOTION} --k-factor -1", "--k-factor must"),
        (f"{MOTION} --k-factor nan", "not a number"),
        (f"{MOTION} --k-factor 1 --k-factor-db 1", "not allowed with"),
        (f"{MOTION} --delta 2", "delta"),
        (f"{MOTION} --aoa1 45", "-deg takes degrees"),
        (f"{MOTION} --doppler2 301", "--doppler2 is 301 Hz"),
        (f"{MOTION} --num-sinusoids 8", "odd"),
        (f"{MOTION} --num-sinusoids 1e12", "--num-sinusoids"),
        (f"{MOTION} --seed 1.5", "not a whole number"),
        (f"{MOTION} --seed -2", "seed"),
        (f"{MOTION} --start-sample -1", "--start-sample"),
        (f"{MOTION} --start-sample 1e19", "below 2^63"),
        (f"{MOTION} --profile nonesuch", "nonesuch"),
        (f"{MOTION} --carrier 1e9", "--carrier has no effect"),
        (f"{MOTION} --skip-checksum", "--skip-checksum has no effect"),
        (f"{MOTION} --delay-spread 0", "--delay-spread has no effect"),
        (f"{MOTION} --no-normalize", "--no-normalize has no effect"),
        (f"{MOTION} --paths paths.csv --gamma 0", "--gamma has no effect"),
        (f"{MOTION} --profile EVA --phase1-deg 0", "no effect; add --k-factor"),
        (f"{MOTION} --paths paths.csv --phase1 0", "--phase1 has no effect"),
        (f"{MOTION} --paths paths.csv --spectrum flat", "--spectrum has no effect"),
        (f"{MOTION} --variable x", "--variable has no effect"),
        (f"{MOTION} --spectrum round", "spectrum must be one of"),
        (f"{MOTION} --spectrum flat --diffuse xiao", "xiao"),
        (f"{MOTION} --diffuse filtered --num-sinusoids 9", "sinusoids"),
        (f"{MOTION} --doppler-shift 1", "no effect without --doppler-spread"),
        (f"{MOTION} --scatter-aoa-deg 1", "no effect without --angular-spread-deg"),
        (f"{MOTION} --angular-spread-deg 5", "needs --scatter-aoa-deg"),
        (f"{MOTION} --angular-spread-deg 1e-300", "from 0.06 to 360"),
        (f"{MOTION} --draw-angles --aoa1 1 --doppler2 0", "--draw-angles has no effect"),
        (f"{MOTION} --aod1 1", "--aod1 has no effect with --num-tx 1"),
        (f"{MOTION} --rx-spacing 1", "--rx-spacing has no effect"),
        (f"{MOTION} --correlation high", "no effect on one antenna"),
        (f"{MOTION} --num-rx 9", "--num-rx"),
        (f"{MOTION} --num-rx 2", "WAV cannot hold 2 antennas"),
        (f"{MOTION} --num-rx 2 --rx-correlation 1,2;2,1", "--rx-correlation"),
        (f"{MOTION} --altitude 600km", "--altitude has no effect without --scenario"),
        (f"{MOTION} --scenario moving-delay", "--max-doppler has no effect"),
        (f"{MOTION} --profile HST-750", "--max-doppler has no effect"),
        (f"{MOTION} --scenario moving-delay --profile EVA", "--profile has no effect"),
        (f"{MOTION} --scenario high-speed-train", "needs --speed, --spacing, --distance"),
        ("--samp-rate 1e6 --scenario satellite-pass", "give --carrier"),
        ("--samp-rate 1e6 --profile HST-750 --spectrum flat", "without scatter"),
        ("--samp-rate 1e6 --profile Moving --k-factor 3", "--max-doppler --speed is required"),
        ("--samp-rate 1e6 --profile EVA", "--max-doppler --speed is required"),
        ("--samp-rate 1e6 --k-factor 1 --snr-db 3", "--max-doppler --speed is required"),
        ("--samp-rate 1e6 --doppler-spread 1 --max-doppler 0", "must be above 0"),
        (f"{MOTION} --snr-db nan", "--snr-db: 'nan' is not a number of dB"),
        (f"{MOTION} --snr-db 3 --bandwidth 0", "--bandwidth: '0' is not a number of Hz above 0"),
        (f"{MOTION} --snr-db 3 --signal-power 0", "--signal-power: '0' is not"),
        (f"{MOTION} --bandwidth 1e3", "--bandwidth has no effect without --snr-db"),
        ("--samp-rate 1e6 --snr-db 3 --gains g.npy", "--gains has no effect"),
        (f"{MOTION} --gains out.wav", "are the same file"),
        (f"{MOTION} --gains old.cf32", "old.cf32: already exists"),
        (f"{MOTION} --gains g.ci16", "--gains cannot be ci16"),
        (f"{MOTION} --profile EVA --gamma 1", "no effect"),
    ],
)
def test_bad_options(refused, options, message):
    refused(f"in.cf32 out.wav {options}", message)


@pytest.mark.parametrize(
    "name",
    ["old.cf32", "half.sigmf-data", "x.wav", "x.npy", "x.sigmf", "x.sigmf.gz", "x.sigmf.zip"],
)
def test_a_disk_that_fills(refused, name):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    np.random.default_rng(5).random(3 << 20, "f4").tofile("in.cf32")
    resource.setrlimit(resource.RLIMIT_FSIZE, (5 << 20, limits[1]))
    try:
        refused(f"in.cf32 {name} --force {MOTION}", f"{name}: File too large")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
