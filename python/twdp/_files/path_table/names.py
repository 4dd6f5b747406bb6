"""The names and units that a path table's columns may have."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._description.conversions import gamma_from_delta
from ..._engine import path_parameters
from ..tables import is_unit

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
_UNITS_BY_NAME: dict[str, dict[str, Conversion]] = {
    "s": TIME_UNITS,
    "rad": _ANGLE,
    "dB": {"db": _same},
}
_PARAMETERS = {name: unit for name, unit, *_ in path_parameters()}
PATH_FIELDS = tuple(_PARAMETERS)


class Quantity(NamedTuple):
    """A field, the names of its column, and the units that may follow the name."""

    field: str
    names: tuple[str, ...]
    units: dict[str, Conversion]


class FieldColumn(NamedTuple):
    """A column that gives a field. `name` is its own or the user's for it, and holds `unit`."""

    position: int
    name: str
    quantity: Quantity
    unit: str


def _declared(field: str) -> Quantity:
    """Return the column of one of the engine's parameters, under its own name."""
    name = field.removesuffix("_db").replace("_", "")
    return Quantity(field, (name,), _UNITS_BY_NAME.get(_PARAMETERS[field], _BARE))


_WITH_SYNONYMS = [
    Quantity("delay", ("delay", "tau", "τ"), TIME_UNITS),
    Quantity("power_db", ("power", "gain"), _POWER),
    Quantity(
        "k_factor", ("kfactor", "k"), {**dict.fromkeys(("", *_LINEAR), _same), "db": _from_db}
    ),
    Quantity("gamma", ("gamma", "γ"), _BARE),
    Quantity("gamma", ("delta", "δ"), {"": gamma_from_delta}),
]
# Where another column gives the same field, these win.
MAIN = [
    *_WITH_SYNONYMS,
    *(_declared(name) for name in PATH_FIELDS if all(q.field != name for q in _WITH_SYNONYMS)),
    Quantity("delay_unit", ("delayunit",), _BARE),
]
MAGNITUDE = Quantity("power_db", ("magnitude", "mag", "amplitude", "amplitudes"), _MAGNITUDE)
COEFFICIENT = Quantity(
    "power_db", ("coefficient", "coefficients", "coeff", "coef", "complexgain"), _BARE
)
REAL = Quantity("power_db", ("real", "re"), _BARE)
_IMAGINARY = Quantity("imag", ("imag", "im", "imaginary"), _BARE)
TIME = Quantity("time", ("time", "snapshottime"), TIME_UNITS)
DOPPLER = Quantity("doppler", ("doppler",), _HERTZ)
_OTHERS = [
    Quantity("delay", ("delays", "toa", "timeofarrival", "timedelay"), TIME_UNITS),
    Quantity("power_db", ("powers", "gains", "pwr", "level", "rxpower", "receivedpower"), _POWER),
    Quantity("power_db", ("averagepathgains",), {"": _same, "db": _same}),  # MATLAB's
    Quantity("power_db", ("loss", "pathloss", "attenuation"), {"db": lambda values: 0 - values}),
    MAGNITUDE,
    COEFFICIENT,
    REAL,
    _IMAGINARY,
    Quantity("phase", ("phase",), _ANGLE),
    Quantity("phase1", ("directinitialphase",), _ANGLE),
    Quantity("static_matrix", ("staticmatrix",), _BARE),
    Quantity("spectrum", ("spectrum", "dopplerspectrum", "spectrumfile"), _BARE),
    Quantity("spread", ("dopplerspread", "frequencyspread"), _HERTZ),
    Quantity("spread", ("spread",), _STATED_HERTZ),
    Quantity("shift", ("dopplershift", "frequencyshift"), _HERTZ),
    Quantity("shift", ("shift",), _STATED_HERTZ),
    Quantity("direction", ("direction",), _ANGLE),
    Quantity("angular_spread", ("angularspread", "anglespread", "spread"), _STATED_ANGLE),
    TIME,
    DOPPLER,
    Quantity("period", ("period",), TIME_UNITS),
    Quantity("valid", ("valid",), _BARE),
    Quantity("snapshot", ("snapshot", "snapshotid", "snapshotindex"), _BARE),
]
_MEANINGS = {
    name + unit: (quantity, unit)
    for quantity in (*_OTHERS, *MAIN)
    for name in quantity.names
    for unit in quantity.units
}
_PARAMETER_NAMES = {name: quantity.field for quantity in MAIN for name in quantity.names}
_FILLER_WORDS = ("tap", "path", "excess", "relative", "average", "rice", "rician", "in")
_LEADING_FILLERS = re.compile(f"^({'|'.join(_FILLER_WORDS)})+")
_PATH_LABEL = re.compile(r"(path|tap|ray)(#|no|nr|number|index|idx|id|name|label)?")
FIELD_LIST = (
    "delay (in s, ms, us, ns or ps, as in delay_ns); power_db, power_dbm, power_linear, loss_db or "
    "magnitude; real and imag, coefficient, or phase for a static gain; k_db, delta, "
    f"{', '.join(name for name in PATH_FIELDS if name not in ('delay', 'power_db'))} "
    "(angles in rad or deg, as in aoa1_deg); static_matrix, spectrum, spread_hz, direction_deg, "
    "angular_spread_deg, doppler_shift; and for moving paths time, path, doppler, period, valid"
)


def words(name: str) -> list[str]:
    """Return the words of a name, in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return list(filter(None, re.split(r"[-\s_()\[\]/.,:]+", spaced.casefold())))


def joined(name: str) -> str:
    """Return a name without letter case and punctuation."""
    return "".join(words(name))


def key(name: str) -> str:
    """Return a name without letter case, punctuation and filler words."""
    return "".join(word for word in words(name) if word not in _FILLER_WORDS)


def unit_of(name: str) -> str:
    """Return the unit that ends a name such as "Range (km)", or else an empty string."""
    parts = re.findall(r"[^-\s_()\[\]/.,:]+", unicodedata.normalize("NFKC", name).casefold())
    return next((each[-1] for each in (parts, words(name)) if each[1:] and is_unit(each[-1])), "")


def meaning(name: str) -> tuple[Quantity, str] | None:
    """Return the quantity and the unit that a column's name stands for."""
    whole = joined(name)
    # What is left of "Path (m)" is a unit, and not the parameter m.
    shorter = [each for each in (key(name), _LEADING_FILLERS.sub("", whole)) if not is_unit(each)]
    return next((_MEANINGS[each] for each in (whole, *shorter) if each in _MEANINGS), None)


def names_paths(name: str) -> bool:
    """Tell whether a column of this name says which path a row belongs to."""
    return bool(_PATH_LABEL.fullmatch(joined(name)))


def complex_pair(names: dict[int, str]) -> dict[int, str]:
    """Return the first two columns whose names differ only by "real" and "imag", so named."""

    def stems(quantity: Quantity) -> dict[str, int]:
        return {
            stem: position
            for position, name in names.items()
            for part in quantity.names
            for stem in (key(name).removesuffix(part), key(name).removeprefix(part))
            if stem != key(name)
        }

    imaginary = stems(_IMAGINARY)
    for stem, position in stems(REAL).items():
        if stem in imaginary:
            return {position: "real", imaginary[stem]: "imag"}
    return {}


def misspelled_fields(name: str) -> set[str]:
    """Return the parameters whose names or initials an unknown name nearly spells."""
    stem = key(name).removesuffix(unit_of(name))
    near = {
        _PARAMETER_NAMES[each]
        for each in difflib.get_close_matches(stem, _PARAMETER_NAMES, 3, 0.75)
    }
    return near | {
        each
        for each in PATH_FIELDS
        if stem[1:] and stem == "".join(word[0] for word in words(each))
    }


def mentioned_fields(name: str) -> set[str]:
    """Return the parameters whose names are part of an unknown name."""
    parts = [word for word in words(name) if word != unit_of(name)]
    return {
        field
        for each, field in _PARAMETER_NAMES.items()
        if each in parts or (len(each) > 2 and each.rstrip("12") in key(name))
    }
