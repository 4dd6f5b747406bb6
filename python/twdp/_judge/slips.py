"""Likely slips of the hand: a misspelled name, or a number in the wrong unit."""

import difflib
from collections.abc import Iterable

from .findings import warn

# Below the long waves, and above any carrier's figure in MHz or GHz.
_LEAST_CARRIER = 1e5


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of a message, "; did you mean X?", or nothing if no known word is near."""
    spellings = {each.casefold(): each for each in known}
    near = difflib.get_close_matches(str(word)[:100].casefold(), spellings, 1, 0.65)
    return f"; did you mean {spellings[near[0]]}?" if near else ""


def doubt_carrier(carrier: float) -> None:
    """Warn of a carrier frequency that was likely meant in MHz or GHz."""
    if 0 < carrier < _LEAST_CARRIER:
        unit, exponent = ("GHz", 9) if carrier < 100 else ("MHz", 6)
        warn(
            f"`carrier` is in Hz, so {carrier:g} gives next to no Doppler shift; "
            f"{carrier:g} {unit} is {carrier:g}e{exponent}"
        )
