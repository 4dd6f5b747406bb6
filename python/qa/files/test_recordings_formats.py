"""Files as radios and notebooks save them: known by content, under any name or through a pipe."""

import contextlib
import os
import pickle
import struct
import sys
import threading
from pathlib import Path

import numpy as np
import pmt
import pytest
import scipy.io
from gnuradio import blocks, gr
from streaming import tag

from twdp._files.recordings import Hints, SampleFormat, open_recording

soundfile = pytest.importorskip("soundfile", reason="scripts/test installs it")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LEVELS = np.random.default_rng(1).integers(-9000, 9000, (50_001, 2)).astype("<i2")
SAMPLES = (LEVELS @ [1, 1j] / 2**15).astype(np.complex64)
DATA = LEVELS.tobytes()


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read_file(name, **hints):
    """The recording, with its samples in place of its pieces."""
    with open_recording(name, Hints(**hints)) as recording:
        recording.samples = np.concatenate(list(recording.blocks()), axis=1).squeeze()
    assert recording.num_samples in (None, recording.samples.shape[-1])
    return recording


def read_pipe(name, **hints):
    def feed():
        data = Path(name).read_bytes()
        with contextlib.suppress(BrokenPipeError), Path("pipe").open("wb", buffering=0) as pipe:
            for start, end in [(0, 3), (3, 700), (700, None)]:
                pipe.write(data[start:end])

    os.mkfifo("pipe")
    threading.Thread(target=feed, daemon=True).start()
    try:
        return read_file("pipe", **hints)
    finally:
        Path("pipe").unlink()


@pytest.fixture(params=[read_file, read_pipe], ids=["file", "pipe"])
def read(request):
    return request.param


def chunk(label, body, size=None):
    return (
        label + struct.pack("<I", len(body) if size is None else size) + body + bytes(len(body) % 2)
    )


def wav(*chunks, size=None, after=b""):
    fmt = chunk(b"fmt ", struct.pack("<HHIIHH", 1, 2, 12000, 48000, 4, 16))
    Path("in.bin").write_bytes(chunk(b"RIFF", b"".join([b"WAVE", fmt, *chunks]), size) + after)
    return "in.bin"


TITLE = chunk(b"LIST", b"INFO" + chunk(b"INAM", b"title"))


def test_kiwisdr_has_many_data_chunks(read):
    parts = [DATA[start : start + 2048] for start in range(0, len(DATA), 2048)]
    chunks = [chunk(b"kiwi", bytes(10)) + chunk(b"data", part) for part in parts]
    for riff_size in (None, 0, 2**32 - 1):
        np.testing.assert_array_equal(read(wav(*chunks, size=riff_size)).samples, SAMPLES)


@pytest.mark.parametrize("stated", [4, 4000, 4002, len(DATA) - 40])
@pytest.mark.parametrize("after", [b"", b"\1\2", TITLE + chunk(b"id3 ", b"odd")], ids=range(3))
def test_a_stale_size_is_read_past(read, stated, after):
    with pytest.warns(UserWarning, match=f"states only {stated} bytes"):
        recording = read(wav(chunk(b"data", DATA, stated), size=stated + 36, after=after))
    np.testing.assert_array_equal(recording.samples, SAMPLES)


@pytest.mark.parametrize(
    ("inside", "after"),
    [
        (TITLE + chunk(b"what", b"odd"), b""),
        (b"", TITLE),
        (b"", chunk(b"what", b"odd")),
        (b"", b"TAG" + b"x" * 125),
        (b"", b"ID3\3\0" + b"x" * 9000),
        (b"", bytes(300)),
    ],
    ids=range(6),
)
def test_what_follows_the_samples_is_not_samples(read, inside, after):
    recording = read(wav(chunk(b"data", DATA), inside, after=after))
    np.testing.assert_array_equal(recording.samples, SAMPLES)


@pytest.mark.parametrize("size", [0, 0x7FFFF000, 0x80000000, 0xFFFFFFFF])
def test_wav_that_was_written_to_a_pipe(size):
    name = wav(chunk(b"data", DATA, size), size=size)
    np.testing.assert_array_equal(read_pipe(name).samples, SAMPLES)
    with pytest.warns(UserWarning, match="does not state its length"):
        np.testing.assert_array_equal(read_file(name).samples, SAMPLES)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16", "utf-8"])
def test_sdr_console_states_its_carrier_in_xml(read, encoding):
    xml = f'<?xml version="1.0"?><Root Note="{"x" * 900}"><D RadioCenterFreq="10489500000"/></Root>'
    recording = read(wav(chunk(b"auxi", xml.encode(encoding)), chunk(b"data", DATA)))
    assert (recording.samp_rate, recording.carriers) == (12000, (10.4895e9,))


@pytest.mark.parametrize(
    "options",
    [{"format": name} for name in ("FLAC", "AIFF", "CAF", "W64", "AU")]
    + [{"format": "WAV", "endian": "BIG"}],
    ids=str,
)
def test_other_audio_goes_through_libsndfile(read, options):
    soundfile.write("in.cf32", LEVELS, 8000, "PCM_16", **options)
    recording = read("in.cf32")
    np.testing.assert_array_equal(recording.samples, SAMPLES)
    assert recording.samp_rate == 8000


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "FLOAT", "ULAW"])
def test_mono_audio_is_real(subtype):
    soundfile.write("in.wav", SAMPLES.real, 8000, subtype)
    recording = read_file("in.wav")
    assert recording.sample_format.is_real
    np.testing.assert_array_equal(recording.samples, soundfile.read("in.wav", dtype="float32")[0])


def test_a_missing_library_is_named_with_its_install_command(monkeypatch):
    soundfile.write("in.flac", LEVELS, 8000)
    monkeypatch.setitem(sys.modules, "soundfile", None)
    with pytest.raises(ValueError, match="pip install soundfile"):
        read_file("in.flac")


def meta_sink(source, size, kind, is_complex, detached=False, extra=None):
    extra = pmt.to_pmt(extra) if extra else pmt.make_dict()
    sink = blocks.file_meta_sink(size, "in.bin", 48000, 1, kind, is_complex, 7000, extra, detached)
    flowgraph = gr.top_block()
    flowgraph.connect(source, sink)
    flowgraph.run()
    sink.close()
    return "in.bin"


def complex_meta_file(tags=(), **options):
    source = blocks.vector_source_c(SAMPLES, False, 1, tags)
    return meta_sink(source, 8, blocks.GR_FILE_FLOAT, True, **options)


@pytest.mark.parametrize("note", ["", "abc"])
def test_file_meta_sink(read, note):
    tags = [tag(0, "rx_rate", 2e6), tag(0, "rx_freq", 915e6), tag(9000, "burst", 1)]
    recording = read(complex_meta_file(tags, extra={"note": note}))
    np.testing.assert_array_equal(recording.samples, SAMPLES)
    assert (recording.samp_rate, recording.carriers) == (2e6, (915e6,))


def test_file_meta_sink_needs_no_gnu_radio_whatever_its_tags_hold(monkeypatch):
    vectors = [np.arange(3, dtype=kind) for kind in "BbHhIifdF"]
    values = [*vectors, True, None, 2**40, 1j, "é", (1, 2.5), [1, "a"], {"rx_freq": 5.0}]
    extra = {f"before{number}": value for number, value in enumerate(values)}
    extra |= {"rx_freq": 2_400_000_000} | {f"after{key}": value for key, value in extra.items()}
    name = complex_meta_file(extra=extra)
    monkeypatch.setitem(sys.modules, "pmt", None)
    recording = read_file(name)
    np.testing.assert_array_equal(recording.samples, SAMPLES)
    assert recording.carriers == (2.4e9,)


def test_file_meta_sink_with_detached_headers():
    recording = read_file(complex_meta_file(detached=True, extra={"rx_freq": 1e8}))
    np.testing.assert_array_equal(recording.samples, SAMPLES)
    assert (recording.samp_rate, recording.carriers) == (48000, (1e8,))
    with pytest.raises(ValueError, match="holds only headers"):
        read_file("in.bin.hdr")


def test_file_meta_sink_of_shorts_and_floats():
    shorts = blocks.vector_source_s(LEVELS.ravel(), False, 2)
    name = meta_sink(shorts, 4, blocks.GR_FILE_SHORT, False)
    np.testing.assert_array_equal(read_file(name).samples, SAMPLES)
    name = meta_sink(blocks.vector_source_f(SAMPLES.real), 4, blocks.GR_FILE_FLOAT, False)
    np.testing.assert_array_equal(read_file(name).samples, SAMPLES.real)


def test_a_complex_format_pairs_up_a_real_stream():
    ci16 = SampleFormat.parse("ci16")
    name = meta_sink(blocks.vector_source_s(LEVELS.ravel()), 2, blocks.GR_FILE_SHORT, False)
    for each in (name, saved(np.save, LEVELS.ravel())):
        np.testing.assert_array_equal(read_file(each, sample_format=ci16).samples, SAMPLES)


def test_file_meta_sink_that_was_cut_or_never_closed():
    whole = Path(complex_meta_file()).read_bytes()
    for length in (30, 149, 5000, 150 + 8 * 7000 + 40, len(whole) - 8):
        Path("in.bin").write_bytes(whole[:length])
        with pytest.raises(ValueError, match="truncated"):
            read_file("in.bin")
    size = whole.rindex(b"bytes\x0b") + 6
    Path("in.bin").write_bytes(whole[:size] + bytes(8) + whole[size + 8 :])
    with pytest.warns(UserWarning, match="was not closed"):
        np.testing.assert_array_equal(read_file("in.bin").samples, SAMPLES)


def test_file_meta_sink_with_two_rates_is_refused():
    with pytest.raises(ValueError, match="changes its sample rate"):
        read_file(complex_meta_file([tag(9000, "rx_rate", 1e6)]))


def saved(save, *arguments, **keywords):
    with Path("in.cf32").open("wb") as file:
        save(file, *arguments, **keywords)
    return "in.cf32"


@pytest.mark.parametrize("dtype", ["<c8", ">c8", "<c16", np.clongdouble])
@pytest.mark.parametrize("shape", [(-1,), (1, -1), (-1, 1), (1, 1, -1)], ids=str)
def test_npy(read, dtype, shape):
    name = saved(np.save, SAMPLES.astype(dtype).reshape(shape))
    np.testing.assert_array_equal(read(name).samples, SAMPLES)


@pytest.mark.parametrize("order", ["C", "F"])
def test_the_shorter_axis_counts_antennas(order):
    rows = np.tile(SAMPLES, 9).reshape(3, -1)
    for array in (rows, rows.T):
        np.testing.assert_array_equal(read_file(saved(np.save, array.copy(order))).samples, rows)
    with pytest.raises(ValueError, match=r"shape \(9, 50001\)"):
        read_file(saved(np.save, rows.reshape(9, -1)))


def test_two_real_columns_are_i_and_q_unless_the_format_is_real():
    with pytest.warns(UserWarning, match="read as I and Q; --format ri16"):
        np.testing.assert_array_equal(read_file(saved(np.save, LEVELS)).samples, SAMPLES)
    real = read_file("in.cf32", sample_format=SampleFormat.parse("ri16"))
    np.testing.assert_array_equal(real.samples, [SAMPLES.real, SAMPLES.imag])


@pytest.mark.parametrize(
    "save",
    [
        lambda file, arrays: np.savez(file, **arrays),
        lambda file, arrays: np.savez_compressed(file, **arrays),
        scipy.io.savemat,
        lambda file, arrays: scipy.io.savemat(file, {"capture": arrays}, do_compression=True),
        lambda file, arrays: scipy.io.savemat(file, arrays, format="4"),
    ],
    ids=range(5),
)
def test_named_arrays_with_their_rate_and_carrier(read, save):
    recording = read(saved(save, {"burst": SAMPLES, "Fs": 12000, "center_freq": 4e8}))
    np.testing.assert_array_equal(recording.samples, SAMPLES)
    assert (recording.samp_rate, recording.carriers) == (12000, (4e8,))


def test_hdf5(read):
    h5py = pytest.importorskip("h5py")
    with h5py.File("in.bin", "w") as file:
        file["iq"], file["sample_rate"] = SAMPLES, 5e6
    recording = read("in.bin")
    np.testing.assert_array_equal(recording.samples, SAMPLES)
    assert recording.samp_rate == 5e6


def matlab_73(file, values):
    h5py = pytest.importorskip("h5py")
    with h5py.File(file.name, "w", userblock_size=512) as root:
        root["x"] = values.view([("real", values.dtype), ("imag", values.dtype)]).T
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def matlab_5(file, matlab_class, *parts):
    """One column of MATLAB's class 6 (double) or 10 (int16), stored as int16."""

    def element(kind, body):
        return struct.pack("<II", kind, len(body)) + body + bytes(-len(body) % 8)

    flags = element(6, struct.pack("<II", matlab_class | 0x800 * (len(parts) - 1), 0))
    head = flags + element(5, struct.pack("<ii", len(parts[0]), 1)) + element(1, b"x")
    body = head + b"".join(element(3, part.tobytes()) for part in parts)
    file.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM" + element(14, body))


@pytest.mark.parametrize(
    "save",
    [
        lambda file: matlab_73(file, LEVELS),
        lambda file: matlab_73(file, LEVELS.astype("<i4") << 16),
        lambda file: matlab_73(file, (LEVELS.astype(int) + 2**15).astype("<u2")),
        lambda file: matlab_73(file, LEVELS / 2**15),
        lambda file: matlab_5(file, 10, *LEVELS.T),
        lambda file: np.save(file, LEVELS.view([("re", "<i2"), ("im", "<i2")])),
        lambda file: np.savez(file, I=LEVELS[:, 0], Q=LEVELS[:, 1]),
    ],
    ids=range(7),
)
def test_complex_integers_are_scaled_as_other_integers_are(save):
    np.testing.assert_array_equal(read_file(saved(save)).samples, SAMPLES)


@pytest.mark.parametrize("parts", [1, 2])
def test_doubles_that_matlab_stored_as_integers_keep_their_size(parts):
    samples = read_file(saved(matlab_5, 6, *LEVELS.T[:parts])).samples
    np.testing.assert_array_equal(samples, LEVELS[:, :parts] @ [1, 1j][:parts])


def test_one_of_several_arrays():
    name = saved(np.savez, tx=SAMPLES, rx=2 * SAMPLES)
    with pytest.raises(ValueError, match="tx, rx; choose one with --variable"):
        read_file(name)
    np.testing.assert_array_equal(read_file(name, variable="rx").samples, 2 * SAMPLES)
    with pytest.warns(UserWarning, match="t, x; reading x"):
        read_file(saved(np.savez, t=np.arange(9), x=SAMPLES))
    name = saved(np.savez, I=SAMPLES.real, Q=SAMPLES.imag)
    np.testing.assert_array_equal(read_file(name).samples, SAMPLES)


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


@pytest.mark.parametrize(
    ("save", "message"),
    [
        (lambda file: np.save(file, np.array([Trap(), 1])), "pickled"),
        (lambda file: np.savez(file, x=np.array([Trap(), 1])), "pickled"),
        (lambda file: pickle.dump([Trap(), SAMPLES], file), "pickle"),
        (lambda file: np.save(file, SAMPLES[:0]), "no samples"),
        (lambda file: np.save(file, ["a", "b"]), "no samples"),
        (lambda file: (np.save(file, SAMPLES), file.truncate(999)), "cannot be read"),
        (lambda file: (scipy.io.savemat(file, {"x": SAMPLES}), file.truncate(999)), "be read"),
        (lambda file: file.write(chunk(b"RIFF", b"AVI " + DATA)), "not audio"),
        (lambda file: np.savetxt(file, LEVELS, "%7d"), "is text"),
        (lambda file: np.savetxt(file, LEVELS, "%7d", newline=","), "is text"),
    ],
    ids=range(10),
)
def test_what_is_not_a_recording_is_never_raw_samples(read, save, message):
    with pytest.raises(ValueError, match=f"^(in.cf32|pipe).*{message}"):
        read(saved(save))
    assert not Path("unpickled").exists()


def test_raw_samples_that_the_first_release_named_npy():
    SAMPLES.tofile("in.npy")
    with pytest.warns(UserWarning, match="reading it as raw samples"):
        np.testing.assert_array_equal(read_file("in.npy").samples, SAMPLES)


@pytest.mark.parametrize(
    "doubles",
    [
        SAMPLES.astype(complex),
        SAMPLES.astype(complex) / 3,
        (SAMPLES / 3).astype(complex),
        np.sign(SAMPLES.real).astype(complex),
        np.concatenate([np.zeros(70_000), SAMPLES]),
    ],
    ids=range(5),
)
def test_complex128_is_not_taken_for_cf32(read, doubles):
    doubles.tofile("in.bin")
    with pytest.raises(ValueError, match=r"--format.*cf64 for complex128"):
        read("in.bin")
    recording = read("in.bin", sample_format=SampleFormat.parse("complex128"))
    np.testing.assert_array_equal(recording.samples, doubles.astype(np.complex64))


@pytest.mark.parametrize(
    "samples",
    [np.ones(99), np.full(99, 1j), 1j * SAMPLES.real, 2j * np.sign(SAMPLES.real), np.full(9, 2)],
    ids=range(5),
)
def test_plain_signals_are_not_taken_for_complex128(samples):
    samples.astype(np.complex64).tofile("in.bin")
    np.testing.assert_array_equal(read_file("in.bin").samples, samples)
