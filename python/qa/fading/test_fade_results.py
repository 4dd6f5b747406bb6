"""What `twdp fade` writes: the samples and the metadata."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import cli

sigmf = pytest.importorskip("sigmf", reason="scripts/test installs it")

RATE = 1e6
MOTION = "--samp-rate 1e6 --max-doppler 300"


@pytest.fixture(autouse=True)
def signal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples = np.random.default_rng(3).normal(0, 0.2, 2 * 300_001).astype("f4").view("c8")
    samples.tofile("in.cf32")
    return samples


def fade(command):
    assert cli.main(["fade", *command.split()]) == 0


def faded(options, source="in.cf32"):
    fade(f"{source} out.cf32 --force {options}")
    return np.fromfile("out.cf32", np.complex64)


def history(name="out.sigmf-meta"):
    text = Path(name).read_text()
    return json.loads(text, parse_constant=pytest.fail)["global"]["twdp:fading"]


def make_sigmf(captures, annotations=(), **header):
    Path("in.sigmf-data").write_bytes(Path("in.cf32").read_bytes())
    fields = {"datatype": "cf32_le", "version": "1.2.0", "sample_rate": RATE, **header}
    document = {
        "global": {f"core:{key}": value for key, value in fields.items()},
        "captures": captures,
        "annotations": list(annotations),
    }
    Path("in.sigmf-meta").write_text(json.dumps(document))
    return document


@pytest.mark.parametrize(
    ("options", "parameters"),
    [
        ("", {}),
        ("--k-factor 0 --gamma 0 --seed 7", {"k_factor": 0, "gamma": 0, "seed": 7}),
        ("--k-factor-db 20 --delta 0.6", {"k_factor": 100, "gamma": 1 / 3}),
        ("--aoa1-deg -90 --aoa2 1", {"aoa1": -math.pi / 2, "aoa2": 1}),
        ("--doppler1 -1.5e2 --doppler2 300", {"aoa1": math.pi / 3, "aoa2": math.pi}),
        ("--phase1 1 --phase2-deg 180", {"phase1": 1, "phase2": math.pi}),
        ("--diffuse xiao --num-sinusoids 12", {"diffuse": "xiao", "num_sinusoids": 12}),
        ("--start-sample 1e12", {"start_sample": 10**12}),
    ],
)
def test_flat_output_is_input_times_gain(signal, options, parameters):
    gains = twdp.gains(signal.size, RATE, 300, **parameters)
    np.testing.assert_allclose(faded(f"{MOTION} {options}"), signal * gains, atol=2e-6)


def test_the_defaults_are_the_flat_blocks():
    fade(f"in.cf32 out.sigmf-meta {MOTION}")
    block = twdp.twdp_fader_cc(RATE, 300)
    for name in ("k_factor", "gamma", "aoa1", "aoa2"):
        assert history()[0][name] == getattr(block, name)()


def test_a_ray_with_a_positive_shift_moves_the_signal_up():
    np.ones(1000, np.complex64).tofile("carrier.cf32")
    options = "--k-factor inf --gamma 0 --doppler1 200 --phase1 0 --gain-db -20"
    expected = 0.1 * np.exp(2j * np.pi * 200 * np.arange(1000) / RATE)
    np.testing.assert_allclose(faded(f"{MOTION} {options}", "carrier.cf32"), expected, atol=1e-6)


def test_pieces_join_into_exactly_the_whole(signal):
    pieces = []
    for start, end in [(0, 1), (1, 140_003), (140_003, signal.size)]:
        signal[start:end].tofile("piece.cf32")
        pieces.append(faded(f"{MOTION} --start-sample {start}", "piece.cf32"))
    assert np.concatenate(pieces).tobytes() == faded(MOTION).tobytes()


def test_a_sigmf_offset_is_the_default_start():
    make_sigmf([{"core:sample_start": 5000}], offset=5000)
    expected = faded(f"{MOTION} --start-sample 5000")
    np.testing.assert_array_equal(faded("--max-doppler 300", "in.sigmf-meta"), expected)
    np.testing.assert_array_equal(faded(f"{MOTION} --start-sample 0", "in"), faded(MOTION))


@pytest.mark.parametrize("length", [1, 40, 2**15, 70_001])
def test_multipath_is_aligned_and_as_long_as_the_input(signal, length):
    # The weak path between samples gives the filter a latency; it adds 1e-10 at most.
    paths = [twdp.Path(0.0), twdp.Path(7e-6, -3.0), twdp.Path(2.5e-6, -200.0)]
    Path("paths.csv").write_text("delay,power_db\n0,0\n7e-6,-3\n2.5e-6,-200\n")
    x = signal[:length]
    x.tofile("short.cf32")
    block = twdp.twdp_multipath_cc(RATE, 300, paths, seed=4)
    assert block.filter_delay() > 0
    gains = block.path_gains(1000 + block.filter_delay() + np.arange(length))[:, 0, 0]
    expected = gains[:, 0] * x + gains[:, 1] * np.concatenate([np.zeros(7), x])[:length]
    result = faded(f"{MOTION} --paths paths.csv --seed 4 --start-sample 1000", "short.cf32")
    np.testing.assert_allclose(result, expected, atol=1e-4)


def test_overlapping_multipath_pieces_join(signal):
    paths = twdp.profile("ETU")
    latency = twdp.twdp_multipath_cc(RATE, 300, paths).filter_delay()
    margin = math.ceil(max(path.delay for path in paths) * RATE) + 2 * latency
    signal[5000 - margin : 9000 + margin].tofile("piece.cf32")
    piece = faded(f"{MOTION} --profile ETU --start-sample {5000 - margin}", "piece.cf32")
    whole = faded(f"{MOTION} --profile ETU")
    np.testing.assert_allclose(piece[margin:-margin], whole[5000:9000], atol=1e-5)


def test_clipped_samples_are_counted(signal, capsys):
    exact = np.rint(faded(f"{MOTION} --gain-db 9").view("f4").astype(float) * 128).reshape(-1, 2)
    fade(f"in.cf32 out.cu8 {MOTION} --gain-db 9")
    np.testing.assert_array_equal(np.fromfile("out.cu8", "u1"), exact.clip(-128, 127).ravel() + 128)
    clipped = np.count_nonzero(((exact < -128) | (exact > 127)).any(axis=1))
    assert clipped > 1000
    assert f"{clipped} of {signal.size} samples clipped" in capsys.readouterr().err


def test_a_nan_stays_in_its_sample_and_is_reported(signal, capsys):
    signal[5] = np.nan
    signal.tofile("in.cf32")
    assert np.flatnonzero(np.isnan(faded(MOTION))).tolist() == [5]
    assert f"1 of {signal.size} samples are NaN" in capsys.readouterr().err


def test_sigmf_needs_only_a_speed_and_keeps_its_metadata(signal):
    captures = [{"core:sample_start": n, "core:frequency": 2.4e9} for n in (0, 1000)]
    annotations = [{"core:sample_start": 5, "core:sample_count": 9, "core:label": '"burst"\n'}]
    make_sigmf(captures, annotations, author="Zoë", data_doi="10.0/0")
    fade("in.sigmf-meta out.sigmf-meta --speed 108km/h --seed 5")
    recording = sigmf.fromfile("out.sigmf-meta")  # verifies the checksum
    recording.validate()
    gains = twdp.gains(signal.size, RATE, 30 * 2.4e9 / 299_792_458, seed=5)
    np.testing.assert_allclose(recording.read_samples(), signal * gains, atol=2e-6)
    written = json.loads(Path("out.sigmf-meta").read_text())
    assert (written["captures"], written["annotations"]) == (captures, annotations)
    assert written["global"]["core:author"] == "Zoë"
    assert "core:sha512" in written["global"]
    assert "core:data_doi" not in written["global"]


def test_several_carriers_make_a_speed_ambiguous(capsys):
    make_sigmf([{"core:sample_start": n, "core:frequency": 1e9 + n} for n in (0, 1000)])
    assert cli.main(["fade", "in", "out.cf32", "--speed", "3"]) == 2
    assert "from 1000000000 to 1000001000 Hz" in capsys.readouterr().err
    np.testing.assert_array_equal(
        faded("--speed 3 --carrier 299792458", "in"), faded("--max-doppler 3", "in")
    )


def test_the_record_is_enough_to_repeat_a_flat_run(signal, capsys):
    fade(f"in.cf32 out.sigmf-meta {MOTION} --seed -1 --k-factor inf --phase2 1 --quiet")
    (record,) = history()
    assert record["seed"] >= 0
    assert capsys.readouterr().err.endswith(f"seed {record['seed']}\n")
    assert (record.pop("block"), record.pop("version")) == ("twdp_fader_cc", twdp.__version__)
    assert [record.pop(key) for key in ("speed", "carrier", "gain_db")] == [None, None, 0]
    gains = twdp.gains(signal.size, **{**record, "k_factor": float(record["k_factor"])})
    np.testing.assert_allclose(np.fromfile("out.sigmf-data", "c8"), signal * gains, atol=2e-6)


def test_fading_again_adds_to_the_record():
    fade(f"in.cf32 once.sigmf-meta {MOTION} --carrier 9e8")
    profile = "--profile TDL-A --delay-spread 1e-6 --k-factor 4 --gamma 1"
    fade(f"once.sigmf-meta out.sigmf-meta --speed 2 {profile}")
    first, second = history()
    assert [first] == history("once.sigmf-meta")
    assert second["carrier"] == 9e8
    paths = twdp.profile("TDL-A", 1e-6, k_factor=4, gamma=1)
    assert [twdp.Path(**path) for path in second["paths"]] == paths
    assert second["filter_delay"] == twdp.twdp_multipath_cc(RATE, 6, paths).filter_delay()
    extensions = sigmf.fromfile("out.sigmf-meta").get_global_field("core:extensions")
    assert extensions == [{"name": "twdp", "version": "1.2.0", "optional": True}]


def test_a_record_of_the_first_version_is_kept():
    document = make_sigmf([], extensions=[{"name": "twdp", "version": "1.0.0", "optional": True}])
    old = {"version": "1.0.0", "block": "twdp_fader_cc", "k_factor": "inf", "phase1": None}
    document["global"]["twdp:fading"] = [old]
    Path("in.sigmf-meta").write_text(json.dumps(document))
    fade("in out.sigmf-meta --snr-db 3")
    assert history()[0] == old
    (extension,) = sigmf.fromfile("out.sigmf-meta").get_global_field("core:extensions")
    assert extension["version"] == "1.2.0"


def test_a_given_rate_overrides_the_stated_one_aloud(capsys):
    make_sigmf([], sample_rate=5e5)
    np.testing.assert_array_equal(faded(MOTION, "in"), faded(MOTION))
    assert "--samp-rate 1000000 overrides the 500000" in capsys.readouterr().err


def test_a_checksum_can_be_skipped():
    make_sigmf([], sha512="0" * 128)
    np.testing.assert_array_equal(faded(f"{MOTION} --skip-checksum", "in"), faded(MOTION))
