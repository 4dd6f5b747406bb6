"""Taking in the samples to be measured."""

import reprlib

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._judge import ParameterError


def as_trials(gain: ArrayLike, name: str = "gain", min_samples: int = 1) -> NDArray:
    """Return finite samples in double precision, with one trial in each row."""
    try:
        array = np.asarray(gain)
    except ValueError:
        raise ParameterError(f"`{name}` must have rows of equal length, got unequal ones") from None
    if array.dtype.kind not in "iufc":
        raise ParameterError(f"`{name}` must be an array of numbers, got {reprlib.repr(gain)}")
    if array.ndim not in (1, 2) or array.size == 0 or array.shape[-1] < min_samples:
        raise ParameterError(
            f"`{name}` must be one run (1-D) or one trial in each row (2-D), of {min_samples} or "
            f"more samples, got shape {array.shape}"
        )
    finite = np.isfinite(array)
    if not finite.all():
        index = np.argwhere(~finite)[0]
        raise ParameterError(
            f"`{name}` must be finite, got {array[tuple(index)]} at {index.tolist()}"
        )
    return np.atleast_2d(array).astype(complex if array.dtype.kind == "c" else float, copy=False)


def power(samples: NDArray) -> NDArray[np.float64]:
    """Return |samples|²."""
    return samples.real**2 + samples.imag**2
