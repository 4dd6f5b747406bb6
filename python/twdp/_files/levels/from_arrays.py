"""Levels in NumPy, MATLAB and HDF5 files."""

import numpy as np

from ..arrays import read_arrays
from .choice import named
from .column import Column, Request

# Shorter rows than this are too short to fit, or to show that they run one way.
_MIN_TRACE = 30


def array_columns(request: Request) -> list[Column] | None:
    arrays = read_arrays(request.file)
    if arrays is None:
        return None
    columns = []
    for name, array in arrays.items():
        whole, traces = Column.of(name, array.squeeze()), _traces(name, array.squeeze())
        is_asked = request.column is not None and named(traces, request.column.split(",")[0])
        has_axis = (
            traces
            and traces[0].values.size >= _MIN_TRACE
            and any(trace.runs_one_way for trace in traces)
        )
        columns += traces if is_asked or has_axis else [whole]
    return columns


def _traces(name: str, array: np.ndarray) -> list[Column]:
    """Return a matrix as name:1, name:2, ..., each along its longer side."""
    if array.ndim != 2:
        return []
    traces = array.T if array.shape[0] >= array.shape[1] else array
    prefix = f"{name}:" if name else ""
    return [Column.of(f"{prefix}{number}", trace) for number, trace in enumerate(traces, 1)]
