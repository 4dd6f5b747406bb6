"""Checking a two-line element set, which Skyfield takes on trust."""

import re
import reprlib
from collections.abc import Sequence

from .._judge import ParameterError

_LINE_LENGTH = 69


def element_lines(tle: str | Sequence[str]) -> tuple[str, str]:
    """The two lines of the one set in `tle`, without any title, blank lines or margins."""
    is_list = isinstance(tle, list | tuple) and all(isinstance(line, str) for line in tle)
    text = "\n".join(tle) if is_list else tle if isinstance(tle, str) else ""
    # Text from a web page or an editor may have no-break spaces or a byte order mark.
    stripped = (line.strip() for line in re.sub("[\xa0\ufeff]", " ", text).splitlines())
    lines = [line for line in stripped if re.match(r"[12] .{40}", line)]
    numbers = "".join(line[0] for line in lines)
    if numbers.count("12") > 1:
        raise ParameterError(
            f"`tle` must hold one satellite's element set, got {numbers.count('12')} sets"
        )
    if numbers != "12":
        raise ParameterError(
            "`tle` must be the text of an element set, with a line that begins with 1 and then "
            f"one that begins with 2, got {reprlib.repr(tle)}"
        )
    first, second = lines
    for line in lines:
        _check_line(line)
    if first[2:7] != second[2:7]:
        raise ParameterError(
            f"the lines of `tle` must be of one satellite, got {first[2:7]} and {second[2:7]}"
        )
    _check_fields(first, second)
    return first, second


def _check_line(line: str) -> None:
    if len(line) != _LINE_LENGTH or not line.isascii():
        raise ParameterError(
            f"line {line[0]} of `tle` must have {_LINE_LENGTH} ASCII characters, with every space "
            f"kept and a checksum at the end, got {len(line)}: {line[:80]!a}"
        )
    # Each digit counts as itself, and a minus sign as 1.
    checksum = sum(int(each) if each.isdigit() else each == "-" for each in line[:-1]) % 10
    if line[-1] != str(checksum):
        raise ParameterError(
            f"line {line[0]} of `tle` is damaged: its checksum is {line[-1]!r}, but its digits "
            f"give {checksum}; copy the set again"
        )


def _check_fields(first: str, second: str) -> None:
    """Skyfield's own reader turns a misplaced field into a wrong orbit. This one is strict."""
    from sgp4.earth_gravity import wgs72
    from sgp4.io import twoline2rv

    try:
        twoline2rv(first, second, wgs72)
    except (ArithmeticError, TypeError, ValueError):
        raise ParameterError(
            "`tle` has a field that is out of its columns or describes no orbit; copy the set again"
        ) from None
