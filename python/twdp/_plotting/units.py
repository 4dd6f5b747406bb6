"""What the panels share: units, the time axis, and the look of a legend."""

import math

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._support.checks import Floats

LEGEND = {"fontsize": "small", "frameon": False, "columnspacing": 1}
_PREFIXES = {-4: "p", -3: "n", -2: "µ", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}


def scaled_unit(values: ArrayLike, unit: str) -> tuple[float, str]:
    """The size and the name of the unit that suits `values`, such as (1e-6, "µs")."""
    largest = float(np.abs(values).max()) or 1
    step = max(math.floor(math.log10(largest * 1.0001) / 3), -4 if unit == "s" else 0)
    step = min(step, 0 if unit == "s" else 3)
    return 1000.0**step, _PREFIXES[step] + unit


def quantity(value: float, unit: str) -> str:
    size, name = scaled_unit(value, unit)
    return f"{float(f'{value / size:.4g}'):.12g} {name}"


def decibels(powers: ArrayLike) -> Floats:
    return 10 * np.log10(np.maximum(np.asarray(powers, float), 1e-70))


def time_axis(axes: Axes, start: float, span: float) -> float:
    """Label `span` seconds from `start`, and return the size of the axis's unit."""
    size, unit = scaled_unit(span, "s")
    after = f" after {start:.10g} s" if start else ""
    axes.set(xlim=(0, span / size), xlabel=f"Time ({unit}{after})")
    return size
