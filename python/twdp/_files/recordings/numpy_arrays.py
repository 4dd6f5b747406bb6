"""Arrays as recordings: NumPy's, MATLAB's and HDF5's in, and .npy out."""

import dataclasses
import io
import math
import re
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ..arrays import SIGNATURES, Arrays, complex_samples, read_arrays
from .recording import MAX_ANTENNAS, Hints, Recording
from .samples import Bytes, SampleFormat
from .source import Source

# A slow pipe may not yet show the end of MATLAB's header.
SIGNATURE = b"|".join([*SIGNATURES.values(), rb"MATLAB \d"])
_PIECE_SAMPLES = 1 << 17
# Scalars beside the samples, by their names in lower case and without underscores.
_RATE = re.compile(r"fs|samp(le|ling)?(rate|freq(uency)?)")
_CARRIER = re.compile(r"fc|(carrier|cent(er|re))(freq(uency)?)?|inputcenter")
_INTERVAL = re.compile(r"xdelta")


def read(source: Source, hints: Hints) -> Recording:
    """Open a file's one array of samples, or the one that the hints name."""
    path = source.stored().path
    assert path is not None
    if _is_plain(path):
        # Mapped anew for each piece, so that the pages already read are let go.
        return _recording(lambda: np.load(path, mmap_mode="r"), source.name, hints)
    try:
        arrays = read_arrays(path, scalars=True) or {}
    except ValueError as error:
        raise ValueError(str(error).replace(str(path), source.name)) from None
    variable, array = _choose(arrays, hints.variable, source.name)
    recording = _recording(lambda: array, source.name, hints)
    recording.variable = variable
    interval, carrier = _scalar(arrays, _INTERVAL), _scalar(arrays, _CARRIER)
    recording.samp_rate = _scalar(arrays, _RATE) or (interval and 1 / interval)
    recording.carriers = (carrier,) if carrier else ()
    return recording


def _is_plain(path: Path) -> bool:
    try:
        return np.lib.format.open_memmap(path, "r").dtype.kind in "iufc"
    except Exception:  # whatever is wrong, read_arrays names it
        return False


def _scalar(arrays: Arrays, pattern: re.Pattern[str]) -> float | None:
    """The positive number whose name matches, if there is just one."""
    found = {
        float(array.real.item())
        for name, array in arrays.items()
        if array.size == 1 and pattern.fullmatch(name.split(".")[-1].replace("_", "").lower())
    }
    return min(found) if len(found) == 1 and 0 < min(found) < math.inf else None


def _choose(arrays: Arrays, wanted: str | None, name: str) -> tuple[str, np.ndarray]:
    signals = {key: array for key, array in arrays.items() if array.size > 1}
    if not signals:
        raise ValueError(f"{name} holds no samples: it has no array of numbers")
    if wanted in signals:
        return wanted, signals[wanted]
    listed = ", ".join(signals)
    if wanted is not None:
        raise ValueError(f"--variable is {wanted!r}, but the arrays in {name} are {listed}")
    halves = {key.split(".")[-1].lower(): array for key, array in signals.items()}
    if len(signals) == 2 and set(halves) == {"i", "q"} and halves["i"].shape == halves["q"].shape:
        return listed, complex_samples(halves["i"], halves["q"])
    likely = [key for key, array in signals.items() if array.dtype.kind == "c"] or list(signals)
    if len(likely) > 1:
        raise ValueError(f"{name} holds the arrays {listed}; choose one with --variable")
    if len(signals) > 1:
        warnings.warn(
            f"{name} holds the arrays {listed}; reading {likely[0]}, unless --variable says "
            "otherwise",
            stacklevel=2,
        )
    return likely[0], signals[likely[0]]


def _recording(load: Callable[[], np.ndarray], name: str, hints: Hints) -> Recording:
    array = load()
    if not array.size:
        raise ValueError(f"{name} holds no samples")
    shape = (1, 1, *(length for length in array.shape if length > 1))[
        -max(array.squeeze().ndim, 2) :
    ]
    if len(shape) > 2 or min(shape) > MAX_ANTENNAS:
        raise ValueError(
            f"{name} has the shape {array.shape}; give one signal, or a row or a column for each "
            f"of up to {MAX_ANTENNAS} antennas"
        )
    wants_pairs = hints.sample_format is not None and not hints.sample_format.is_real
    if wants_pairs and array.dtype.kind != "c" and min(shape) == 1 and array.size % 2 == 0:
        shape = (array.size // 2, 2)  # interleaved I and Q
    in_columns = shape[0] > shape[1]
    sample_format = _sample_format(array.dtype, min(shape), name, hints)
    stored = f"<c{sample_format.bits // 4}" if array.dtype.kind == "c" else sample_format.dtype

    def pieces() -> Iterator[Bytes]:
        for start in range(0, max(shape), _PIECE_SAMPLES):
            table = load().reshape(shape)
            rows = (table if in_columns else table.T)[start : start + _PIECE_SAMPLES]
            yield np.array(rows, stored, order="C").reshape(-1).view(np.uint8)

    is_column = in_columns or (array.ndim == 2 and array.shape[1] == 1)
    return Recording(name, sample_format, pieces(), max(shape), in_columns=is_column)


def _sample_format(dtype: np.dtype, width: int, name: str, hints: Hints) -> SampleFormat:
    bits = 8 * dtype.itemsize
    if dtype.kind == "c":
        return SampleFormat("f", min(bits // 2, 64), channels=width)
    is_stored = bits <= 32 if dtype.kind in "iu" else bits in (32, 64)
    values = SampleFormat(dtype.kind, bits) if is_stored else SampleFormat("f", 64)
    if width == 2 and hints.sample_format is None:
        warnings.warn(
            f"{name} has two real columns or rows, which are read as I and Q; "
            f"--format r{values.kind}{values.bits} reads them as two antennas",
            stacklevel=2,
        )
    if width == 2 and not (hints.sample_format and hints.sample_format.is_real):
        return values
    return dataclasses.replace(values, is_real=True, channels=width)


def npy_header(
    sample_format: SampleFormat, sample_shape: tuple[int, ...], in_columns: bool, num_samples: int
) -> bytes:
    """All that precedes the samples, of shape (n, *sample_shape) or else (*sample_shape, n).

    The format pads it to a multiple of 64 bytes, so its length is 128 for any `num_samples`.
    """
    dtype = sample_format.dtype
    if not sample_format.is_real:
        if sample_format.kind != "f":
            raise ValueError(f".npy cannot hold {sample_format}; use cf32 or cf64")
        dtype = np.dtype(f"{dtype.byteorder}c{2 * dtype.itemsize}")
    shape = (num_samples, *sample_shape) if in_columns else (*sample_shape, num_samples)
    fields = {
        "descr": dtype.str,
        "fortran_order": len(shape) > 1 and not in_columns,
        "shape": shape,
    }
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, fields)
    return header.getvalue()
