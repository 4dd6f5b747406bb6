"""From a dialog's entries to users' terms (`twdp._terms`), most of which have the same names.

Only the entries that the dialog shows are given. Programs of release 1.1 give them too, so a key
keeps its meaning for ever.
"""

import zlib
from collections.abc import Callable
from typing import Any

from .host import Dialog

Entries = dict[str, Any]

_TERMS = {
    "first_tap": "model",
    "shift1": "doppler1",
    "shift2": "doppler2",
    "direction_deg": "scatter_aoa_deg",
    "tx_matrix": "tx_correlation",
    "rx_matrix": "rx_correlation",
    "train_max_doppler": "scenario_max_doppler",
    "train_speed": "scenario_speed",
    "train_spacing": "spacing",
    "train_distance": "distance",
    "satellite_carrier": "scenario_carrier",
    "road_carrier": "carrier",
    "road_speed": "speed",
    "road_distance": "distance",
    "hop_seed": "scenario_seed",
}
_CARRYING = {"satellite_profile": "satellite_pass", "orbit_profile": "orbit"}
_SLANTS = {"vertical": (0,), "slanted": (45, -45), "crossed": (0, 90)}
# The menus whose options are no terms as they stand, and the terms that each option stands for.
_OPTIONS: dict[str, Callable[[str], Entries]] = {
    "angles_mode": lambda option: {"draw_angles": option == "random"},
    "base_slants": lambda option: {"base_slants_deg": _SLANTS[option]},
    "handset_slants": lambda option: {"handset_slants_deg": _SLANTS[option]},
    "spectrum_mode": lambda option: (
        {} if option in ("jakes", "directional", "file", "custom") else {"spectrum": option}
    ),
    "paths_mode": lambda option: (
        {}
        if option in ("profile", "list", "file", "channel_file")
        else {"scenario": _CARRYING.get(option, option).replace("_", "-")}
    ),
}
# Fields that only arrange or report.
_NO_TERMS = "gain_output", "profile_family", "between_packets", "noise_power", "latency", "warnings"
# A term with this value says nothing, and is left out.
_NEUTRAL: Entries = {
    **dict.fromkeys(["bandwidth", "max_delay", "num_sinusoids", "start_sample", "start_time"], 0),
    **dict.fromkeys(["shadowing_db", "carrier_offset", "clock_offset"], 0),
    **dict.fromkeys(["heading_deg", "base_downtilt_deg", "height"], 0),
    **dict.fromkeys(["num_tx", "num_rx", "num_threads", "base_rows", "handset_rows"], 1),
    **dict.fromkeys(["tx_spacing", "rx_spacing", "base_spacing", "handset_spacing"], 0.5),
    **dict.fromkeys(["follow_rx_time", "follow_tx_time", "follow_clock"], False),
    **dict.fromkeys(["draw_angles", "reverse", "repeat"], False),
    **dict.fromkeys(["burst_tag", "redraw_tag", "columns", "compensate"], ""),
    **dict.fromkeys(["track_file", "start_date"], ""),
    **dict.fromkeys(["tx_correlation", "rx_correlation"], "low"),
    **dict.fromkeys(["base_pattern", "handset_pattern"], "isotropic"),
    **dict.fromkeys(["base_slants_deg", "handset_slants_deg"], (0,)),
    "model": "standard",
    "diffuse": "auto",
    "normalize": True,
    "passband": 0.8,
}


def term_of(key: str) -> str:
    return _TERMS.get(key, key)


def renamed(entries: Entries) -> Entries:
    """Entries that are typed, under the names of their terms."""
    return {term_of(key): value for key, value in entries.items()}


def terms_of(entries: Entries) -> Entries:
    """An entry may be its value, or code whose attribute `literal` is that value."""
    terms: Entries = {}
    for key, value in entries.items():
        if key in _OPTIONS:
            terms |= _OPTIONS[key](value)
        elif not (key.endswith("_mode") or key in _NO_TERMS):
            terms[term_of(key)] = value
    return {name: value for name, value in terms.items() if not _is_neutral(name, value)}


def _is_neutral(term: str, value: Any) -> bool:
    value = getattr(value, "literal", value)
    return (
        term in _NEUTRAL
        and isinstance(value, int | float | str | tuple)
        and value == _NEUTRAL[term]
    )


def entries_of(dialog: Dialog, read: Callable[[str], Any]) -> Entries:
    """The shown entries as `read` gives them, with a number for the seed 'auto'."""
    entries = {key: read(key) for key in dialog.shown()}
    if isinstance(dialog.value("seed"), str) and dialog.value("seed") == "auto":
        # No two blocks of a flowgraph have one ID, not even a block and its pasted copy.
        entries["seed"] = zlib.crc32(dialog.name.encode()) % 1_000_000
        if "channel_file" in entries:
            del entries["seed"]
    if "profile" in entries and dialog.follows_variable("profile"):
        entries["any_profile"] = True
    return entries
