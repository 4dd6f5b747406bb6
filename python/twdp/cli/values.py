"""The kinds of value that options take, each with the message for a wrong one."""

import argparse
import decimal
import math
import re
from collections.abc import Callable


def number(
    wanted: str, allowed: Callable[[float], bool], units: dict[str, float] | None = None
) -> Callable[[str], float]:
    """A parser of numbers that are `allowed`, which may end in one of `units`."""

    def parse(text: str) -> float:
        unit, factor = next(((u, f) for u, f in (units or {}).items() if text.endswith(u)), ("", 1))
        try:
            value = float(text.removesuffix(unit)) * factor
        except ValueError:
            value = math.nan
        if math.isnan(value) or not allowed(value):
            raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}")
        return value

    return parse


def is_positive(value: float) -> bool:
    return 0 < value < math.inf


any_number = number("a number", lambda value: True)
finite = number("a finite number", math.isfinite)
hertz = number("a number of Hz above 0, such as 2.4e6", is_positive)
meters = number("a length above 0, such as 300 (m) or 600km", is_positive, {"km": 1e3, "m": 1})
radians = number(
    "a number of radians within ±2π; the option ending in -deg takes degrees",
    lambda value: abs(value) <= 6.3,
)
speed = number(
    "a speed, such as 30 (m/s), 108km/h or 67mph",
    math.isfinite,
    {"km/h": 1 / 3.6, "mph": 0.44704, "m/s": 1},
)


def whole(text: str) -> int:
    """An integer, which may be written as 1e9."""
    try:
        value = decimal.Decimal(text)
        if abs(value) < 2**63 and value == int(value):
            return int(value)
    except ArithmeticError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number below 2^63")


def complex_number(text: str) -> complex:
    try:
        return complex(re.sub("i$", "j", text.replace(" ", "")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as -0.6+0.2j") from None


def correlation(text: str) -> str | list[list[complex]]:
    """A level by name, or a matrix with commas between values and semicolons between rows."""
    if text[:1].isalpha():
        return text.lower()
    return [[complex_number(cell) for cell in row.split(",")] for row in text.split(";")]


def accept_negative_numbers(parser: argparse.ArgumentParser) -> None:
    """By default argparse takes -1e3 and -inf for options."""
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf)")
