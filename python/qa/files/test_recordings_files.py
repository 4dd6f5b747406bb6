"""Containers, judged by other programs' readers and writers: sigmf, libsndfile and SciPy."""

import hashlib
import json
import os
import struct
import sys
import tarfile
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io.wavfile

from twdp._files.recordings import (
    Encoder,
    Output,
    SampleFormat,
    open_outputs,
    open_recording,
)
from twdp._files.recordings.wav import wav_header
from twdp.cli import main

sigmf = pytest.importorskip("sigmf", reason="scripts/test installs it")
soundfile = pytest.importorskip("soundfile", reason="scripts/test installs it")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WIDE = ["cf32", "cf64", "ci16", "ci32", "cu16", "cu32"]
DATATYPES = ["ci8", "cu8"] + [f"{name}_{order}" for name in WIDE for order in ("le", "be")]
ARCHIVES = [".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip"]
# Multiples of 1/128, which every format holds exactly.
LEVELS = np.random.default_rng(1).integers(-128, 128, (1001, 2))
SAMPLES = (LEVELS @ [1, 1j] / 128).astype(np.complex64)


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def stored(datatype="ci16_le"):
    kind, bits = datatype[1], int(datatype[2:4])
    values = LEVELS / 128 if kind == "f" else (LEVELS + 128 * (kind == "u")) * 2 ** (bits - 8)
    return values.astype(f"{'>' if datatype.endswith('be') else '<'}{kind}{bits // 8}").tobytes()


def make_pair(datatype="ci16_le", data=None, header=None, **sections):
    data = stored(datatype) if data is None else data
    fields = {
        "core:datatype": datatype,
        "core:version": "1.2.0",
        "core:sample_rate": 48000,
        "core:sha512": hashlib.sha512(data).hexdigest(),
        **(header or {}),
    }
    document = {"global": fields, "captures": [{"core:sample_start": 0}], "annotations": []}
    Path(fields.get("core:dataset", "in.sigmf-data")).write_bytes(data)
    Path("in.sigmf-meta").write_text(json.dumps({**document, **sections}, ensure_ascii=False))
    return "in.sigmf-meta"


def read(name):
    with open_recording(name) as recording:
        (samples,) = np.concatenate(list(recording.blocks()), axis=1)
    return samples


def copy(source, destination, datatype="cf32", length_known=True, force=False):
    with open_recording(source) as recording:
        if not length_known:
            recording.num_samples = None
        output = Output(destination, SampleFormat.parse(datatype), recording)
        with open_outputs([output], [], force, 48000.0, None, {"seed": 1}) as (write,):
            for samples in recording.blocks():
                write(Encoder(output.sample_format)(samples))


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("a.flac", ".wav"),
        ("a.OGG", ".wav"),
        ("a.mat", ".cf32"),
        ("a.h5", ".npy"),
        ("a.gz", ".sigmf"),
    ],
)
def test_a_name_that_promises_another_format_is_refused(capsys, name, cure):
    assert main(["fade", make_pair(), name, "--max-doppler", "5"]) == 2
    assert f"name it {cure}" in capsys.readouterr().err
    assert not Path(name).exists()


def read_by_sigmf(name):
    recording = sigmf.fromfile(name)
    recording.validate()
    return recording.read_samples()


@pytest.mark.parametrize("datatype", DATATYPES)
def test_every_complex_datatype(datatype, monkeypatch):
    monkeypatch.setitem(sys.modules, "sigmf.validate", None)  # as if it were not installed
    np.testing.assert_array_equal(read(make_pair(datatype)), SAMPLES)
    copy("in.sigmf-meta", "out.sigmf-meta", datatype)
    assert Path("out.sigmf-data").read_bytes() == stored(datatype)
    np.testing.assert_array_equal(sigmf.fromfile("out.sigmf-meta").read_samples(), SAMPLES)


@pytest.mark.parametrize("name", ["in", "in.sigmf-data"])
def test_a_pair_answers_to_each_of_its_names(name):
    make_pair()
    np.testing.assert_array_equal(read(name), SAMPLES)


@pytest.mark.parametrize("suffix", ARCHIVES)
def test_archives_pass_both_ways(suffix):
    sigmf.fromfile(make_pair()).archive(f"theirs{suffix}")
    copy(f"theirs{suffix}", f"ours{suffix}")
    np.testing.assert_array_equal(read_by_sigmf(f"ours{suffix}"), SAMPLES)
    np.testing.assert_array_equal(read(f"ours{suffix}"), SAMPLES)


@pytest.mark.parametrize("name", ["out.sigmf", "out.sigmf.zip", "é" * 120 + ".sigmf"])
def test_an_archive_can_be_written_without_knowing_its_length(name):
    copy(make_pair(), name, length_known=False)
    np.testing.assert_array_equal(read_by_sigmf(name), SAMPLES)


@pytest.mark.parametrize("name", ["x.wav"] + [f"x{suffix}" for suffix in ARCHIVES])
def test_a_container_cut_anywhere_is_refused(name):
    copy(make_pair(), name)
    whole = Path(name).read_bytes()
    # Zeros end a tar file, and nothing is lost with them.
    end = len(whole.rstrip(b"\0")) if name == "x.sigmf" else len(whole)
    for length in [0, 3, 20, *range(100, end, end // 23), end - 1]:
        Path(name).write_bytes(whole[:length])
        with pytest.raises(ValueError, match=r"truncated|lacks the RIFF"):
            read(name)


def test_an_archive_must_hold_one_recording():
    make_pair()
    with zipfile.ZipFile("mac.sigmf.zip", "w") as archive:
        archive.write("in.sigmf-meta")
        archive.write("in.sigmf-data")
        archive.writestr("__MACOSX/._in.sigmf-meta", b"\0\5")
    np.testing.assert_array_equal(read("mac.sigmf.zip"), SAMPLES)
    with tarfile.open("two.sigmf", "w") as archive:
        for name in ("a/a", "b/b"):
            archive.add("in.sigmf-meta", f"{name}.sigmf-meta")
    with pytest.raises(ValueError, match="holds 2 recordings"):
        read("two.sigmf")


@pytest.mark.parametrize(
    "name", ["x.wav", "x.npy", "x.sigmf-meta", "x.sigmf", "x.sigmf.gz", "x.sigmf.zip"]
)
def test_memory_does_not_grow_with_length(name):
    copy(make_pair(), "imports.sigmf")
    with Path("long.cf32").open("wb") as file:
        file.truncate(48 << 20)
    tracemalloc.start()
    try:
        copy("long.cf32", name)
        with open_recording(name) as recording:
            assert sum(piece.size for piece in recording.pieces) == 48 << 20
        assert tracemalloc.get_traced_memory()[1] < 16 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("offset", [0, 5000])
def test_headers_and_trailers_are_skipped_and_not_inherited(offset):
    data = b"head" + stored()[:400] + b"middle!" + stored()[400:] + b"end"
    header = {"core:dataset": "odd.dat", "core:trailing_bytes": 3, "core:offset": offset}
    captures = [
        {"core:sample_start": offset, "core:header_bytes": 4},
        {"core:sample_start": offset + 100, "core:header_bytes": 7},
    ]
    copy(make_pair(data=data, header=header, captures=captures), "out.sigmf-meta")
    np.testing.assert_array_equal(read_by_sigmf("out.sigmf-meta"), SAMPLES)
    np.testing.assert_array_equal(read("out.sigmf-meta"), SAMPLES)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_metadata_in_any_unicode_encoding(encoding):
    meta = Path(make_pair(header={"core:author": "Zoë"}))
    meta.write_bytes(meta.read_text().encode(encoding))
    copy(meta.name, "out.sigmf-meta")
    assert json.loads(Path("out.sigmf-meta").read_text())["global"]["core:author"] == "Zoë"


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ({"core:datatype": None}, "core:datatype is missing"),
        ({"core:num_channels": 0}, "core:num_channels is 0"),
        ({"core:num_channels": 2}, "truncated"),
        ({"core:sample_rate": "48000"}, "core:sample_rate is '48000'"),
        ({"core:sample_rate": float("nan")}, "core:sample_rate is nan"),
        ({"core:sample_rate": 0}, "must be above 0"),
        ({"core:offset": -1}, "core:offset is -1"),
        ({"core:sha512": "0" * 128}, "does not match its checksum"),
        ({"core:sha512": 5}, "128 hexadecimal digits"),
        ({"core:trailing_bytes": 1}, "truncated"),
        ({"core:trailing_bytes": 10**6}, "truncated"),
        ({"core:metadata_only": True}, "has no samples"),
        ({"core:dataset": "./in.dat"}, "bare file name"),
        ({"core:extensions": "twdp"}, "list of objects"),
        ({"core:extensions": [{"name": "twdp", "version": "2.0.0"}]}, "not in format 1"),
    ],
)
def test_bad_metadata_is_named(header, message):
    with pytest.raises(ValueError, match=message):
        copy(make_pair(header=header), "out.sigmf-meta")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b'{"global": {', "truncated or is not JSON"),
        (b"[" * 10**5, "limit of 100 levels"),
        (b'{"global": {"a": ' + b"[" * 99 + b"]" * 99 + b"}}", "limit of 100 levels"),
        (b"[]", 'no "global"'),
        ('{"global": "Zoë"}'.encode("cp1252"), "save it as UTF-8"),
        (b'{"global": 1, "global": 2}', "given twice"),
    ],
    ids=range(6),
)
def test_unreadable_metadata_is_named(text, message):
    Path(make_pair()).write_bytes(text)
    with pytest.raises(ValueError, match=f"in.sigmf-meta: .*{message}"):
        read("in.sigmf-meta")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"annotations": [{"core:sample_start": 1000, "core:sample_count": 2}]}, "be truncated"),
        ({"header": {"core:author": 7}}, "not valid SigMF at /global/core:author"),
        (
            {"header": {"core:extensions": [{"name": "a", "version": "1", "optional": False}]}},
            "requires the extension 'a'",
        ),
    ],
)
def test_doubtful_metadata_gets_a_warning(changes, message):
    with pytest.warns(UserWarning, match=message):
        copy(make_pair(**changes), "out.sigmf-meta")


@pytest.mark.parametrize("existed", [False, True])
def test_a_pair_appears_together_or_not_at_all(existed, monkeypatch):
    make_pair()
    if existed:
        copy("in", "out.sigmf-meta", "ci8")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    replace = Path.replace

    def fail_for_metadata(path, target):
        if Path(target).name == "out.sigmf-meta":
            raise PermissionError
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", fail_for_metadata)
    with pytest.raises(PermissionError):
        copy("in", "out.sigmf-meta", force=True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("container", ["WAV", "WAVEX", "RF64"])
@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_wav_from_libsndfile(container, subtype):
    values = (LEVELS << 24).astype(np.int32) if "PCM" in subtype else LEVELS / 128
    soundfile.write("named.oddly", values, 48000, subtype, format=container)
    np.testing.assert_array_equal(read("named.oddly"), SAMPLES)


@pytest.mark.parametrize("length_known", [True, False])
@pytest.mark.parametrize("datatype", ["cu8", "ci16_le", "ci32_le", "cf32_le", "cf64_le"])
def test_wav_for_libsndfile_and_scipy(datatype, length_known):
    copy(make_pair(), "out.wav", datatype, length_known)
    values, samp_rate = soundfile.read("out.wav")
    assert samp_rate == 48000
    np.testing.assert_array_equal(values @ [1, 1j], SAMPLES)
    assert scipy.io.wavfile.read("out.wav")[1].tobytes() == stored(datatype)


def test_wav_past_4_gib():
    frames, ci16 = 2**30 + 5, SampleFormat("i", 16)
    wrapped = wav_header(ci16, 48000, 5, room_for_rf64=True)
    for name, header in [("wrapped.wav", wrapped), ("x.wav", wav_header(ci16, 48e3, frames, True))]:
        Path(name).write_bytes(header)
        os.truncate(name, len(wrapped) + 4 * frames)  # sparse
        with open_recording(name) as recording:
            assert recording.num_samples == frames
    assert (soundfile.info("x.wav").format, soundfile.info("x.wav").frames) == ("RF64", frames)


def test_wav_from_a_recorder_with_a_carrier_and_no_length():
    header = wav_header(SampleFormat("i", 16), 48000, 0, room_for_rf64=False)
    auxi = b"auxi" + struct.pack("<IH30xI", 37, 2024, 433920000) + b"\0\0"
    Path("in.wav").write_bytes(header[:-8] + auxi + header[-8:] + stored())
    with pytest.warns(UserWarning, match="not state its length"), open_recording("in.wav") as wav:
        assert (wav.samp_rate, wav.carriers, wav.num_samples) == (48000, (433.92e6,), 1001)


def test_wav_of_many_channels_is_refused():
    soundfile.write("in.wav", np.zeros((10, 4)), 8000)
    with pytest.raises(ValueError, match="4 channels"):
        read("in.wav")


def test_an_offset_without_captures_reads_whole_in_sigmf():
    annotations = [{"core:sample_start": 700, "core:sample_count": 900}]
    make_pair(header={"core:offset": 600}, captures=[], annotations=annotations)
    copy("in", "out.sigmf-meta")
    np.testing.assert_array_equal(read("out"), SAMPLES)
    copy(make_pair(header={"core:offset": 600}, captures=[]), "plain.sigmf-meta")
    np.testing.assert_array_equal(sigmf.fromfile("plain").read_samples_in_capture(0), SAMPLES)


def test_raw_integers_are_not_taken_for_floats():
    noise = np.random.default_rng(2).normal(0, 9, 4000)
    for values in (noise.astype("<i2"), noise.astype("i1"), (noise + 128).astype("u1")):
        values.tofile("in.bin")
        with pytest.raises(ValueError, match="does not look like cf32"):
            read("in.bin")
    for scale in (0, 1e-9, 1, 2**31):
        (SAMPLES * np.float32(scale)).tofile("in.bin")
        np.testing.assert_array_equal(read("in.bin"), SAMPLES * np.float32(scale))
