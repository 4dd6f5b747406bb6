"""The numeric arrays in NumPy, MATLAB and HDF5 files, by name."""

import math
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .extras import import_extra

Arrays = dict[str, np.ndarray]

_MAX_DEPTH = 32
SIGNATURES = {
    ".npy": rb"\x93NUMPY",
    ".npz": rb"PK\x03\x04.{26}[^\0]*?\.npy",
    # Version 4 has none, but a variable's type, shape, realness and name make one.
    ".mat": rb"MATLAB.{118}(\0[\1\2]IM|\x01\0MI)"
    rb"|[\0\n\x14\x1e(2]\0{3}.{8}[\0\1]\0{3}[\2-@]\0{3}[A-Za-z]\w*\0",
    ".h5": rb"\x89HDF\r\n",
}


def read_arrays(file: Path, *, scalars: bool = False, as_saved: bool = False) -> Arrays | None:
    """Return the file's arrays, or None if neither its content nor its suffix is one of theirs.

    A structure's fields are named outer.inner and a cell array's cells outer{1}, outer{2}, ...
    Complex integers are scaled to ±1, as in a recording. `as_saved` keeps the axes of length 1 in
    MATLAB's arrays, and gives true and false as numbers.
    """
    kind = _find_kind(file)
    if kind is None:
        return None
    reader = {".mat": _read_matlab, ".h5": _read_hdf5}.get(kind, _read_numpy)
    if not file.stat().st_size:
        raise ValueError(f"{file} is empty")
    try:
        leaves = reader(file, as_saved)
    except RecursionError:
        raise ValueError(f"{file} has variables nested more than {_MAX_DEPTH} deep") from None
    except Exception as error:  # NumPy, SciPy and h5py have no one error for a damaged file
        raise ValueError(f"{file} cannot be read as a {kind} file: {error}") from error
    return {name: array for name, array in leaves.items() if array.size > (0 if scalars else 1)}


def complex_samples(real: np.ndarray, imag: np.ndarray) -> np.ndarray:
    """Join I and Q. Integers of up to 32 bits become (value − middle) / 2^(bits − 1)."""
    samples = np.empty(real.shape, np.result_type(real, imag, np.complex64))
    samples.real, samples.imag = real, imag
    return _scaled(samples, np.result_type(real, imag))


def _scaled(samples: np.ndarray, stored: np.dtype) -> np.ndarray:
    if stored.kind in "iu" and stored.itemsize <= 4:
        samples /= 2.0 ** (8 * stored.itemsize - 1)
        samples -= (stored.kind == "u") * (1 + 1j)
    return samples


def _find_kind(file: Path) -> str | None:
    head = b""
    if file.is_file():  # a pipe can be read only once
        with file.open("rb") as stream:
            head = stream.read(512)
    by_content = (kind for kind, start in SIGNATURES.items() if re.match(start, head, re.DOTALL))
    suffix = file.suffix.lower()
    return next(by_content, suffix if suffix in (".npy", ".npz", ".mat") else None)


def _leaves(contents: Any) -> Arrays:
    return dict(_numeric_leaves("", contents, 0))


def _numeric_leaves(name: str, value: Any, depth: int) -> Iterator[tuple[str, np.ndarray]]:
    if depth > _MAX_DEPTH:
        raise RecursionError
    while isinstance(value, np.ndarray) and value.dtype == object and value.size == 1:
        value = value.item()
    if isinstance(value, np.ndarray) and _is_complex_pair(value.dtype):
        value = complex_samples(*(value[part] for part in value.dtype.names or ()))
    elif isinstance(value, np.ndarray) and value.dtype.names:
        value = {field: value[field] for field in value.dtype.names}
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):
        value = _gather(value if isinstance(value, list) else list(value.ravel("F")))
    if isinstance(value, dict):
        for key, inner in value.items():
            joint = "." if name and not key.startswith("{") else ""
            yield from _numeric_leaves(name + joint + key, inner, depth + 1)
    elif np.asarray(value).dtype.kind in "iufc":
        yield name, np.asarray(value)


def _is_complex_pair(dtype: np.dtype) -> bool:
    parts = ",".join(dtype.names or ()).lower()
    return parts in ("real,imag", "re,im", "r,i", "i,q") and dtype[0].kind in "iuf"


def _gather(cells: list[Any]) -> Any:
    """Return cells of one number each as an array, structures by field, and others by number."""
    if cells and all(isinstance(cell, dict) and cell.keys() == cells[0].keys() for cell in cells):
        return {field: [cell[field] for cell in cells] for field in cells[0]}
    if all(isinstance(cell, float | int | complex | np.ndarray | np.number) for cell in cells):
        arrays = [np.asarray(cell) for cell in cells]
        if all(array.size < 2 and array.dtype.kind in "iufc" for array in arrays):
            return np.array([array.item() if array.size else math.nan for array in arrays])
    return {f"{{{number}}}": cell for number, cell in enumerate(cells, 1)}


def _read_numpy(file: Path, as_saved: bool) -> Arrays:
    with file.open("rb") as stream:
        if not stream.read(6).startswith((b"\x93NUMPY", b"PK")):
            raise ValueError("it was not written by numpy.save or numpy.savez")
        stream.seek(0)
        try:
            loaded = np.load(stream, allow_pickle=False)
            contents = {"": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)
        except ValueError as error:
            if "pickle" not in str(error):
                raise
            raise ValueError("it holds pickled objects; save an array of numbers") from None
    flags = [name for name, each in contents.items() if as_saved and np.asarray(each).dtype == bool]
    return _leaves(contents | {name: contents[name].astype(int) for name in flags})


def _read_matlab(file: Path, as_saved: bool) -> Arrays:
    from scipy import io

    def load(**options: bool) -> Arrays:
        variables = io.loadmat(file, simplify_cells=not as_saved, **options)
        return _leaves({name: each for name, each in variables.items() if name[:2] != "__"})

    try:
        arrays = load()
    except NotImplementedError:  # version 7.3
        return _read_hdf5(file, as_saved)
    # MATLAB stores doubles that are whole as integers, and SciPy gives complex integers as floats.
    # Asked for each array's class, SciPy drops the imaginary parts, so that takes a second pass.
    doubtful = [name for name, each in arrays.items() if each.size > 1 and _is_whole(each)]
    if doubtful:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Casting complex values")
            classes = {name: each.dtype for name, each in load(mat_dtype=True).items()}
        for name in classes.keys() & doubtful:
            if np.iscomplexobj(arrays[name]):
                arrays[name] = _scaled(arrays[name], classes[name])
            else:
                arrays[name] = arrays[name].astype(classes[name], copy=False)
    return arrays


def _is_whole(array: np.ndarray) -> bool:
    some = array.flat[:: 1 + array.size // 1000]
    return bool((some == some.round()).all())


def _read_hdf5(file: Path, as_saved: bool) -> Arrays:
    h5py = import_extra("h5py", "h5py", "HDF5, as in MATLAB's version 7.3,")

    skipped = (b"char",) if as_saved else (b"char", b"logical")

    def contents(item: Any) -> Any:
        # MATLAB stores its axes in reverse, its text as integers, and its cells under #refs#.
        if isinstance(item, h5py.Group):
            return {name: contents(inner) for name, inner in item.items() if name[0] != "#"}
        if (
            not isinstance(item, h5py.Dataset)
            or item.attrs.get("MATLAB_class") in skipped
            or {"MATLAB_empty", "MATLAB_object_decode"} & item.attrs.keys()
        ):
            return None
        values = np.asarray(item)
        if h5py.check_ref_dtype(item.dtype):
            return [contents(root[reference]) for reference in values.ravel()]
        return values.T if root.userblock_size else values

    with h5py.File(file, "r") as root:
        return _leaves(contents(root))
