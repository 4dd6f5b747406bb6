"""The kinds of value that options take, each with its units and the message for a wrong one."""

import argparse
import decimal
import math
import re
from collections.abc import Callable, Mapping
from decimal import Decimal

from .._judge import suggestion

# A Decimal factor is exact, so that 300ns is the very same number as 300e-9.
Units = Mapping[str, Decimal | float | Callable[[float], float]]

CORRELATIONS = ("low", "medium", "medium-a", "high", "xp-medium", "xp-high")
_EXPONENTS = {"p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "": 0}
_EXPONENTS |= {"k": 3, "M": 6, "G": 9, "T": 12}
_QUANTITY = re.compile(r"([-+]?(?:inf(?:inity)?|[\d_.]+(?:e[-+]?\d+)?))\s*(.*)", re.IGNORECASE)


def _prefixed(prefixes: str, *units: str) -> dict[str, Decimal]:
    """Each of the units alone, and after each of the prefixes."""
    return {p + unit: Decimal(10) ** _EXPONENTS[p] for p in ("", *prefixes) for unit in units}


_MULTIPLES = _prefixed("kMGT", "")
_HERTZ = _MULTIPLES | _prefixed("mkMGT", "Hz")
_SECONDS = _prefixed("pnuµμm", "s", "sec") | {"min": Decimal(60), "h": Decimal(3600)}
_METERS = _prefixed("mk", "m") | {"cm": Decimal("0.01"), "ft": Decimal("0.3048")}
DECIBELS: Units = {"dB": 1.0}
LINEAR_OR_DB: Units = dict.fromkeys(("dB", "dBFS"), lambda level: 10 ** (level / 10))


def _unit(text: str, units: Units) -> str | None:
    """The unit as `units` spells it. Letter case matters only where it tells m from M."""
    alike = [unit for unit in units if unit.casefold() == text.casefold()]
    if text in units or not alike:
        return text if alike else None
    if text.startswith("M"):
        alike = [unit for unit in alike if unit.startswith("M")]
    elif text.startswith("m") and any(unit.startswith("M") for unit in alike):
        return None
    return alike[0] if alike else None


def _value(text: str, units: Units) -> float:
    """NaN if the text is no number with one of these units, or with none."""
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
    try:
        if match and not match[2]:
            return float(match[1])
        if not match or (unit := _unit(match[2], units)) is None:
            return math.nan
        scale = units[unit]
        if isinstance(scale, Decimal):
            return float(Decimal(match[1]) * scale)
        return scale(float(match[1])) if callable(scale) else float(match[1]) * scale
    except (ValueError, ArithmeticError):
        return math.nan


def number(
    wanted: str, allowed: Callable[[float], bool], units: Units | None = None
) -> Callable[[str], float]:
    """A parser of numbers that are `allowed`, which may end in one of `units`."""

    def parse(text: str) -> float:
        value = _value(text, units or {})
        if math.isnan(value) or not allowed(value):
            raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}")
        return value

    return parse


def is_positive(value: float) -> bool:
    return 0 < value < math.inf


def _is_any(_: float) -> bool:
    return True


any_number = number("a number", _is_any)
finite = number("a finite number", math.isfinite)
ratio = number("a number, or a level such as 10dB", _is_any, LINEAR_OR_DB)
decibels = number("a number of dB", _is_any, DECIBELS)
share = number("a share, such as 0.9 or 90%", math.isfinite, {"%": Decimal("0.01")})
hertz = number("a number of Hz above 0, such as 2.4e6 or 2.4MHz", is_positive, _HERTZ)
shift = number("a number of Hz, such as 70 or -1.5kHz", math.isfinite, _HERTZ)
sample_rate = number(
    "a rate above 0, such as 2.4e6, 2.4MHz or 2.4MS/s",
    is_positive,
    _HERTZ | _prefixed("kMG", "S/s", "Sa/s", "sps"),
)
seconds = number("a time, such as 1.5 (s), 20ms or 300ns", math.isfinite, _SECONDS)
duration = number("a time from 1e-9 to 1e9 seconds", lambda time: 1e-9 <= time <= 1e9, _SECONDS)
meters = number("a length above 0, such as 300 (m) or 600km", is_positive, _METERS)
height = number("a height, such as 250 (m) or 1.2km", math.isfinite, _METERS)
wavelengths = number("a number of wavelengths", math.isfinite, {"λ": 1.0, "lambda": 1.0})
parts_per_million = number(
    "a number of ppm, such as 20 or -50ppb", math.isfinite, {"ppm": 1.0, "ppb": Decimal("0.001")}
)
radians = number(
    "a number of radians within ±2π; write 45deg, or the option ending in -deg takes degrees",
    lambda value: abs(value) <= 6.3,
    {"rad": 1.0, "deg": math.radians, "°": math.radians},
)
DEGREES: Units = {"deg": 1.0, "°": 1.0, "rad": math.degrees}
degrees = number("a number of degrees", math.isfinite, DEGREES)
speed = number(
    "a speed, such as 30 (m/s), 108km/h or 67mph",
    math.isfinite,
    dict.fromkeys(("km/h", "kmh", "kph", "kmph"), 1 / 3.6)
    | {"mph": 0.44704, "m/s": 1.0, "km/s": 1e3, "kn": 1852 / 3600},
)


class Meters(float):
    """A length that was given where a time is the rule."""


def time_or_length(text: str) -> float:
    """Seconds, or else Meters."""
    if (time := _value(text, _SECONDS)) > 0:
        return time
    if (length := _value(text, _METERS)) > 0:
        return Meters(length)
    raise argparse.ArgumentTypeError(
        f"{text!r} is not a time or a length above 0, such as 0.5 (s), 200ms, 30m or inf"
    )


def degrees_list(text: str) -> list[float]:
    return [degrees(each) for each in text.split(",")]


def whole(text: str) -> int:
    """An integer, which may be written as 1e9 or 1G."""
    match = _QUANTITY.fullmatch(text.strip())
    try:
        if match and (unit := _unit(match[2], _MULTIPLES)) is not None:
            with decimal.localcontext() as context:
                context.prec = 100
                value = Decimal(match[1]) * _MULTIPLES[unit]
            if abs(value) < 2**63 and value == int(value):
                return int(value)
    except ArithmeticError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number below 2^63")


def count(text: str) -> int:
    if (value := whole(text)) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return value


def complex_number(text: str) -> complex:
    try:
        return complex(re.sub("i$", "j", text.replace(" ", "")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as -0.6+0.2j") from None


def word(text: str) -> str:
    """A choice, in any letter case, and with underscores for hyphens."""
    return text.strip().lower().replace("_", "-")


def correlation(text: str) -> str | list[list[complex]]:
    """A level by name, or a matrix with commas between values and semicolons between rows."""
    if not text[:1].isalpha():
        return [[complex_number(cell) for cell in row.split(",")] for row in text.split(";")]
    if word(text) not in CORRELATIONS:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a matrix or one of {', '.join(CORRELATIONS)}"
            + suggestion(text, CORRELATIONS)
        )
    return word(text)


def accept_negative_numbers(parser: argparse.ArgumentParser) -> None:
    """By default argparse takes -1e3 and -inf for options."""
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf)")
