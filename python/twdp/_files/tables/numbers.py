"""What one cell says: a number under either decimal mark, its unit, a gap, or text."""

import functools
import re

_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "－": "-", "．": ".", "，": ",", "∞": "inf", "’": "'"}
    | dict.fromkeys("\u00a0\u2009\u202f", "'")
)
_MISSING = re.compile(r"[-+]?nan|n/?a|null|none|\?|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
_INFINITY = re.compile(r"[-+]?inf(inity)?", re.IGNORECASE)
_FORTRAN_EXPONENT = re.compile(r"(\.\d*)[dD](?=[-+]\d)")
UNITS = (
    r"(?:[pnuµμm]|pico|nano|micro|milli)?(?:s|secs?|seconds?|v|w|watts?|volts?)(?:/m)?|[nuµμm]a"
    r"|[kmg]?hz|[ckm]?m|db\w{0,3}(?:/m|/hz)?|deg(?:rees?)?|°|rad(?:ians?)?|lin(?:ear)?"
)
_UNIT = re.compile(UNITS, re.IGNORECASE)
_WITH_UNIT = re.compile(rf"(.{{0,40}}(?:\d|inf))\s*({UNITS})", re.IGNORECASE)


def _number_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{grouping}']\d{{3}})+"
    # "5." is a number, but "5," is a number and a separator.
    fraction = r"\.\d*" if mark == "." else r",\d+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:{fraction})?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_GROUPING = {".": ",", ",": "."}
_NUMBER = {mark: _number_pattern(mark, grouping) for mark, grouping in _GROUPING.items()}


@functools.lru_cache(maxsize=4096)
def readings(cell: str) -> dict[str, float]:
    """Return the cell's value under each decimal mark that makes a number of it."""
    text = cell.strip() if cell.isascii() else cell.strip().translate(_TYPOGRAPHY)
    if _INFINITY.fullmatch(text):
        return dict.fromkeys(_NUMBER, float(text))
    text = _FORTRAN_EXPONENT.sub(r"\1e", text)
    digits = text.replace("'", "")
    return {
        mark: float(digits.replace(_GROUPING[mark], "").replace(mark, "."))
        for mark, pattern in _NUMBER.items()
        if pattern.fullmatch(text)
    }


def complex_reading(cell: str) -> complex | None:
    """Return the value of a cell such as 1+2j or 1 + 2i, as NumPy and MATLAB write them."""
    text = cell.translate(_TYPOGRAPHY).replace(" ", "").replace("+-", "-").strip("()")
    if not re.search(r"[\d.][ij]$", text):
        return None
    try:
        return complex(text[:-1] + "j")
    except ValueError:
        return None


def is_number(cell: str) -> bool:
    """Tell whether the cell holds a real or complex number."""
    return bool(readings(cell)) or complex_reading(cell) is not None


def is_unit(text: str) -> bool:
    """Tell whether the text is a unit and nothing else."""
    return bool(_UNIT.fullmatch(text.strip()))


@functools.lru_cache(maxsize=4096)
def split_unit(cell: str) -> tuple[str, str]:
    """Return the number and the unit of a cell such as -61.9 dBm; any other cell whole."""
    match = _WITH_UNIT.fullmatch(cell.strip()) if not cell[-1:].isdigit() else None
    return (match[1], match[2]) if match and readings(match[1]) else (cell, "")


def is_blank(cell: str) -> bool:
    """Tell whether the cell is empty or holds only dashes, as Markdown's ---: does."""
    return not cell.strip().strip("-−–—－:")


def is_missing(cell: str) -> bool:
    """Tell whether the cell is blank or marks a gap: NaN, n/a, a spreadsheet's error value."""
    return is_blank(cell) or bool(_MISSING.fullmatch(cell.strip()))
