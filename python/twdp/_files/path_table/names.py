"""The names and units that a path table's columns may have."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._description.conversions import gamma_from_delta

Conversion = Callable[[np.ndarray], np.ndarray]


# NumPy's log10 and power differ in the last bit between processors, and the math module's do not.
@np.vectorize
def _to_db(power: float) -> float:
    if power < 0:
        raise ValueError("a linear power or a magnitude cannot be negative")
    return 10 * math.log10(power) if power else -math.inf


@np.vectorize
def _from_db(decibels: float) -> float:
    return math.inf if decibels > 3082 else math.pow(10, decibels / 10)


def _same(values: np.ndarray) -> np.ndarray:
    return values


def _magnitude_to_db(magnitudes: np.ndarray) -> np.ndarray:
    return 2 * _to_db(magnitudes)


def _seconds(prefixes: tuple[str, ...], per_second: float) -> dict[str, Conversion]:
    names = [
        prefix + word for prefix in prefixes for word in ("s", "sec", "secs", "second", "seconds")
    ]
    return dict.fromkeys(names, lambda values: values / per_second)


_SECONDS = _seconds(("",), 1)
TIME_UNITS = {
    "": _SECONDS["s"],
    **_SECONDS,
    **_seconds(("m", "milli"), 1e3),
    **_seconds(("u", "μ", "micro"), 1e6),
    **_seconds(("n", "nano"), 1e9),
    **_seconds(("p", "pico"), 1e12),
}
_STATED_ANGLE: dict[str, Conversion] = {
    **dict.fromkeys(("rad", "radian", "radians"), _same),
    **dict.fromkeys(("deg", "degree", "degrees", "°"), np.radians),
}
_ANGLE = {"": _same, **_STATED_ANGLE}
_STATED_HERTZ: dict[str, Conversion] = {"hz": _same, "khz": lambda values: values * 1e3}
_HERTZ = {"": _same, **_STATED_HERTZ}
_BARE: dict[str, Conversion] = {"": _same}
_LINEAR = ("linear", "lin")
# Levels that count only relative to one another.
ABSOLUTE_UNITS: dict[str, Conversion] = {
    **dict.fromkeys(("dbm", "dbw", "dbfs", "dbuv", "dbμv", "dbmv"), _same),
    **dict.fromkeys(("w", "mw", "uw", "μw", "nw"), _to_db),
}
_POWER: dict[str, Conversion] = {
    "db": _same,
    "dbc": _same,
    **dict.fromkeys(_LINEAR, _to_db),
    **ABSOLUTE_UNITS,
}
_MAGNITUDE = {"db": _same, **dict.fromkeys(("", "v", *_LINEAR), _magnitude_to_db)}
ANGLES = ("aoa1", "aoa2", "aod1", "aod2", "phase1", "phase2")
_COEFFICIENTS = ("coefficient", "coefficients", "coeff", "coef")


class Quantity(NamedTuple):
    """A field, the names of its column, and the units that may follow the name."""

    field: str
    names: tuple[str, ...]
    units: dict[str, Conversion]


def _parts(*words: str) -> tuple[str, ...]:
    return tuple(stem + word for stem in ("", "a", "h", "gain", *_COEFFICIENTS) for word in words)


POWER = Quantity("power_db", ("power", "gain"), _POWER)
# Where another column gives the same field, these win.
MAIN = [
    Quantity("delay", ("delay", "tau", "τ"), TIME_UNITS),
    POWER,
    Quantity(
        "k_factor", ("kfactor", "k"), {**dict.fromkeys(("", *_LINEAR), _same), "db": _from_db}
    ),
    Quantity("gamma", ("gamma", "γ"), _BARE),
    Quantity("gamma", ("delta", "δ"), {"": gamma_from_delta}),
    *(Quantity(angle, (angle,), _ANGLE) for angle in ANGLES[:4]),
    Quantity("delay_unit", ("delayunit",), _BARE),
]
MAGNITUDE = Quantity("power_db", ("magnitude", "mag", "amplitude", "amplitudes"), _MAGNITUDE)
COEFFICIENT = Quantity("power_db", (*_COEFFICIENTS, "complexgain", *_parts("real", "re")), _BARE)
_OTHERS = [
    Quantity("delay", ("delays", "toa", "timeofarrival", "timedelay"), TIME_UNITS),
    Quantity("power_db", ("powers", "gains", "pwr", "level", "rxpower", "receivedpower"), _POWER),
    Quantity("power_db", ("loss", "pathloss", "attenuation"), {"db": lambda values: 0 - values}),
    MAGNITUDE,
    COEFFICIENT,
    Quantity("imag", _parts("imag", "im", "imaginary"), _BARE),
    Quantity("phase", ("phase",), _ANGLE),
    Quantity("phase1", ("phase1", "directinitialphase"), _ANGLE),
    Quantity("phase2", ("phase2",), _ANGLE),
    Quantity("static_matrix", ("staticmatrix",), _BARE),
    Quantity("spectrum", ("spectrum", "dopplerspectrum", "spectrumfile"), _BARE),
    Quantity("spread", ("dopplerspread", "frequencyspread"), _HERTZ),
    Quantity("spread", ("spread",), _STATED_HERTZ),
    Quantity("shift", ("dopplershift", "frequencyshift"), _HERTZ),
    Quantity("shift", ("shift",), _STATED_HERTZ),
    Quantity("direction", ("direction",), _ANGLE),
    Quantity("angular_spread", ("angularspread", "anglespread", "spread"), _STATED_ANGLE),
    Quantity("time", ("time", "snapshottime"), TIME_UNITS),
    Quantity("doppler", ("doppler",), _HERTZ),
    Quantity("period", ("period",), TIME_UNITS),
    Quantity("valid", ("valid",), _BARE),
    Quantity("snapshot", ("snapshot", "snapshotid", "snapshotindex"), _BARE),
]
MEANINGS = {
    name + unit: (quantity, unit)
    for quantity in (*_OTHERS, *MAIN)
    for name in quantity.names
    for unit in quantity.units
}
_FILLER_WORDS = {"tap", "path", "excess", "relative", "average", "rice", "rician", "in"}
_FAMILIAR = [
    name + unit
    for quantity in MAIN
    for name in quantity.names
    for unit in quantity.units.keys() & {"", "s", "ms", "us", "ns", "db", "linear", "rad", "deg"}
]


def words(name: str) -> list[str]:
    """Return the words of a name, in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.split(r"[-\s_()\[\]/.,:]+", spaced.casefold())


def key(name: str) -> str:
    """Return a column's name without letter case, punctuation and filler words."""
    if name == "AveragePathGains":  # MATLAB's, which is in dB
        return "gainsdb"
    return "".join(word for word in words(name) if word not in _FILLER_WORDS)


def resembles_parameter(name: str) -> bool:
    """Tell whether an unknown name looks like a slip for a known one."""
    pattern = "delay|power|gain|factor|gamma|delta|ao[ad]|angle|loss|atten|ampl(?!e|ing)|db$|^k.?$"
    near = [*_FAMILIAR, "power", "gain"]
    return bool(re.search(pattern, key(name)) or difflib.get_close_matches(key(name), near, 1, 0.7))
