"""Every profile with what lists and menus say of it, and how a name finds its profile."""

import dataclasses
import difflib
import functools
import re
import reprlib
from collections.abc import Callable

from .._description.path import Path
from .._judge import ParameterError
from . import clustered
from .moving import CONDITIONS
from .spreads import delay_spread
from .tabulated import checked_delay_spread, tables, tabulated_doppler, tabulated_paths

FAMILIES = {
    "nr_tdl": "5G NR tapped delay lines (TDL)",
    "nr_cdl": "5G NR clustered delay lines (CDL)",
    "nr_conformance": "5G NR conformance",
    "lte": "LTE",
    "itu": "ITU pedestrian and vehicular",
    "gsm": "GSM (COST 207)",
    "wifi": "Wi-Fi (TGn)",
    "wimax": "Fixed wireless (SUI)",
    "v2v": "Vehicle to vehicle (802.11p)",
    "hf": "HF ionosphere",
    "satellite": "Satellite",
    "train": "High-speed train",
    "moving": "Moving delays",
}

# 3GPP names a test condition by one of these profiles and a Doppler shift: EVA70, TDLA30-10.
_TAKES_DOPPLER = re.compile(r"EPA|EVA|ETU|(NTN-)?TDL[A-E]\d+")
_ENDS_IN_DOPPLER = re.compile(r"(.*?)-?(\d{1,9}(?:\.\d{1,9})?)(?:hz)?")
_LONGEST_NAME = 100


@dataclasses.dataclass(frozen=True)
class Entry:
    """One profile. `make` gives its paths, from the delay spread if it needs one."""

    name: str
    family: str
    title: str
    standard: str
    doppler: float | None
    needs_delay_spread: bool
    make: Callable[..., list[Path]]

    @property
    def label(self) -> str:
        return f"{self.name}: {self.title}"

    @property
    def takes_doppler_suffix(self) -> bool:
        return bool(_TAKES_DOPPLER.fullmatch(self.name)) and self.doppler is None

    @property
    def num_paths(self) -> int:
        return len(self.paths(1e-6 if self.needs_delay_spread else None))

    @property
    def delay_spread(self) -> float | None:
        """The RMS spread in seconds at time 0, or None where the user picks it."""
        return None if self.needs_delay_spread else delay_spread(self.make())

    def paths(self, delay_spread: float | None) -> list[Path]:
        if self.needs_delay_spread:
            return self.make(checked_delay_spread(self.name, delay_spread))
        if delay_spread is not None:
            raise ParameterError(
                f"`delay_spread` must be left out for {self.name}, whose delays are fixed, "
                f"got {reprlib.repr(delay_spread)}"
            )
        return self.make()

    def at_doppler(self, hertz: str) -> "Entry":
        hyphen = "-" if self.name[-1].isdigit() else ""
        name = f"{self.name}{hyphen}{float(hertz):.12g}"
        return dataclasses.replace(self, name=name, doppler=float(hertz))


def _key(name: str) -> str:
    """A name without letter case, and without separators but those between two numbers."""
    hyphenated = re.sub(r"[\s_‐-―−-]+", "-", name.casefold())
    return re.sub(r"(?<!\d)-|-(?!\d)", "", hyphenated)


@functools.cache
def _entries() -> dict[str, Entry]:
    tabulated = (
        Entry(
            name,
            table["family"],
            table["title"],
            table["standard"],
            tabulated_doppler(name),
            table.get("delay_unit") == "normalized",
            functools.partial(tabulated_paths, name),
        )
        for name, table in tables().items()
    )
    with_clusters = (
        Entry(
            name,
            "nr_cdl",
            table["title"],
            clustered.STANDARD,
            None,
            True,
            functools.partial(clustered.cdl, name),
        )
        for name, table in clustered.cluster_tables().items()
    )
    moving = (
        Entry(name, each.family, each.title, each.standard, each.doppler, False, each.make)
        for name, each in CONDITIONS.items()
    )
    return {_key(each.name): each for each in (*tabulated, *with_clusters, *moving)}


def profile_names() -> list[str]:
    """The names that `profile` knows, without the Doppler shift that some may end in."""
    return [each.name for each in _entries().values()]


def catalog() -> tuple[Entry, ...]:
    """All profiles, in the order of FAMILIES."""
    return tuple(sorted(_entries().values(), key=lambda each: list(FAMILIES).index(each.family)))


def entry(name: str) -> Entry:
    """The profile of this name, however it is spelled."""
    key = _key(name) if isinstance(name, str) and len(name) <= _LONGEST_NAME else ""
    known = dict(_entries())
    if key not in known and (parts := _ENDS_IN_DOPPLER.fullmatch(key)):
        for each in _entries().values():
            if each.takes_doppler_suffix:
                condition = each.at_doppler(parts[2])
                known[_key(condition.name)] = condition
                if _key(each.name) == parts[1]:
                    return condition
    if key in known:
        return known[key]
    raise ParameterError(
        "`profile` must be one of TDL-A, EPA5, TGn-D and the others that the command "
        f"'twdp profiles' lists, got {reprlib.repr(name)}{_suggestion(key, known)}"
    )


def _suggestion(key: str, known: dict[str, Entry]) -> str:
    def likeness(other: str) -> float:
        if sorted(other) == sorted(key):  # two letters changed places
            return 1.0
        ratio = difflib.SequenceMatcher(None, key, other).ratio()
        return 0.9 if len(key) > 2 and key in other else ratio

    scores = {each.name: likeness(other) for other, each in known.items()}
    least = max(0.6, *scores.values())
    closest = [name for name, score in scores.items() if score >= least][:5]
    return f"; did you mean {' or '.join(closest)}?" if closest else ""
