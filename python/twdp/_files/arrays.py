"""The numeric arrays in NumPy, MATLAB and HDF5 files, by name."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .extras import import_extra

_MAX_DEPTH = 32
SIGNATURES = {
    ".npy": rb"\x93NUMPY",
    ".npz": rb"PK\x03\x04.{26}[^\0]*?\.npy",
    # Version 4 has none, but a variable's type, shape, realness and name make one.
    ".mat": rb"MATLAB.{118}(\0[\1\2]IM|\x01\0MI)"
    rb"|[\0\n\x14\x1e(2]\0{3}.{8}[\0\1]\0{3}[\2-@]\0{3}[A-Za-z]\w*\0",
    ".h5": rb"\x89HDF\r\n",
}


def read_arrays(file: Path, *, scalars: bool = False) -> dict[str, np.ndarray] | None:
    """Return the file's arrays, or None if neither its content nor its suffix is one of theirs.

    A structure's fields are named outer.inner and a cell array's cells outer{1}, outer{2}, ...
    """
    kind = _find_kind(file)
    if kind is None:
        return None
    reader = {".mat": _read_matlab, ".h5": _read_hdf5}.get(kind, _read_numpy)
    if not file.stat().st_size:
        raise ValueError(f"{file} is empty")
    try:
        leaves = dict(_numeric_leaves("", reader(file), 0))
    except RecursionError:
        raise ValueError(f"{file} has variables nested more than {_MAX_DEPTH} deep") from None
    except Exception as error:  # NumPy, SciPy and h5py have no one error for a damaged file
        raise ValueError(f"{file} cannot be read as a {kind} file: {error}") from error
    return {name: array for name, array in leaves.items() if array.size > (0 if scalars else 1)}


def _find_kind(file: Path) -> str | None:
    head = b""
    if file.is_file():  # a pipe can be read only once
        with file.open("rb") as stream:
            head = stream.read(512)
    by_content = (kind for kind, start in SIGNATURES.items() if re.match(start, head, re.DOTALL))
    suffix = file.suffix.lower()
    return next(by_content, suffix if suffix in (".npy", ".npz", ".mat") else None)


def _numeric_leaves(name: str, value: Any, depth: int) -> Iterator[tuple[str, np.ndarray]]:
    if depth > _MAX_DEPTH:
        raise RecursionError
    if isinstance(value, np.ndarray) and value.dtype.names == ("real", "imag"):
        value = value["real"] + 1j * value["imag"]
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


def _gather(cells: list[Any]) -> Any:
    """Return cells of one number each as an array, structures by field, and others by number."""
    if cells and all(isinstance(cell, dict) and cell.keys() == cells[0].keys() for cell in cells):
        return {field: [cell[field] for cell in cells] for field in cells[0]}
    if all(isinstance(cell, float | int | complex | np.ndarray | np.number) for cell in cells):
        arrays = [np.asarray(cell) for cell in cells]
        if all(array.size < 2 and array.dtype.kind in "iufc" for array in arrays):
            return np.array([array.item() if array.size else math.nan for array in arrays])
    return {f"{{{number}}}": cell for number, cell in enumerate(cells, 1)}


def _read_numpy(file: Path) -> Any:
    with file.open("rb") as stream:
        if not stream.read(6).startswith((b"\x93NUMPY", b"PK")):
            raise ValueError("it was not written by numpy.save or numpy.savez")
        stream.seek(0)
        try:
            loaded = np.load(stream, allow_pickle=False)
            return loaded if isinstance(loaded, np.ndarray) else dict(loaded)
        except ValueError as error:
            if "pickle" not in str(error):
                raise
            raise ValueError("it holds pickled objects; save an array of numbers") from None


def _read_matlab(file: Path) -> Any:
    from scipy import io

    try:
        variables = io.loadmat(file, simplify_cells=True)
    except NotImplementedError:  # version 7.3
        return _read_hdf5(file)
    return {name: value for name, value in variables.items() if not name.startswith("__")}


def _read_hdf5(file: Path) -> Any:
    h5py = import_extra("h5py", "h5py", "HDF5, as in MATLAB's version 7.3,")

    def contents(item: Any) -> Any:
        # MATLAB stores its axes in reverse, its text as integers, and its cells under #refs#.
        if isinstance(item, h5py.Group):
            return {name: contents(inner) for name, inner in item.items() if name[0] != "#"}
        if (
            not isinstance(item, h5py.Dataset)
            or item.attrs.get("MATLAB_class") in (b"char", b"logical")
            or {"MATLAB_empty", "MATLAB_object_decode"} & item.attrs.keys()
        ):
            return None
        values = np.asarray(item)
        if h5py.check_ref_dtype(item.dtype):
            return [contents(root[reference]) for reference in values.ravel()]
        return values.T if root.userblock_size else values

    with h5py.File(file, "r") as root:
        return contents(root)
