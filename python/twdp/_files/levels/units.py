"""The units of levels, and where a file may state one."""

import re
import unicodedata
from typing import NamedTuple

_PREFIXES = {"": 1.0, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12}
_DECIBELS = re.compile(r"db(m|fs|c|i|d|r|[munpk]?[vwa]m?)?|decibels?")
_WATTS = re.compile(r"([munp]?)(w)(?:atts?)?")
_VOLTS = re.compile(r"([munp]?)(v|a)(?:olts?|rms|/m)?")
# As in |h|^2, V² and mag_squared, but not m/s².
_SQUARED = re.compile(r"(?<![ms])(\^|\*\*)2|(mag|abs|ampl)[a-z]*[ _]?sq")
_STATEMENT = re.compile(
    r"^\W*((?:y|y.?axis|vertical|data|trace|level|amplitude|power)[ _-]*)?units?\b"
    r'[ \t:;,="]*([^\s;,"]+)',
    re.IGNORECASE | re.MULTILINE,
)


class Unit(NamedTuple):
    """`kind` is one of the fit's units. Units of one `base` differ by their `scale` alone."""

    kind: str
    base: str
    scale: float = 1.0


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("μ", "u")


def words(text: str) -> list[str]:
    """Split a name at anything but a letter, and before the dB of PowerdBm."""
    return re.findall(r"[^\W\d_]+", _fold(re.sub(r"(?=dB|Db)", " ", text)))


def level_unit(text: str) -> Unit | None:
    """Return the unit that a text is, or that a column's name holds."""
    parts = words(text)
    for word in parts:
        if _DECIBELS.fullmatch(word):
            return Unit("db", word if word.startswith("db") else "db")
    for word in parts:
        if match := _WATTS.fullmatch(word):
            return Unit("power", "w", _PREFIXES[match[1]])
    if _SQUARED.search(_fold(text.replace("²", "^2"))):
        return Unit("power", "squared")
    # A lone V or A is a unit only in brackets, or with a prefix.
    bracketed = re.findall(r"[(\[](.*?)[)\]]", text)
    for word in (*bracketed, *([] if text == text.lower() and len(text) < 2 else [text])):
        if match := _VOLTS.fullmatch(_fold(word.strip())):
            return Unit("amplitude", match[2], _PREFIXES[match[1]])
    return None


def stated_unit(notes: str) -> str:
    """Return the unit in the last line such as "y-Unit;dBm" or "! DATA UNIT dB", if any."""
    found = [unit for of, unit in _STATEMENT.findall(notes) if of or level_unit(unit)]
    return found[-1] if found else ""
