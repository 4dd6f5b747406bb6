"""The terms, in groups, and the parameter that each one states."""

from collections.abc import Mapping
from typing import Any

from .._engine import path_parameters

Terms = Mapping[str, Any]

# These arguments of twdp.Channel are passed on as they are.
SETTINGS = (
    *("samp_rate", "normalize", "num_tx", "num_rx", "tx_correlation", "rx_correlation"),
    *("tx_spacing", "rx_spacing", "diffuse", "num_sinusoids", "seed", "start_sample"),
    *("max_delay", "num_threads", "passband", "reverse"),
)
# A path's delay and power come from its profile or table. Its other numbers are terms.
PATH_UNITS = {
    name: unit for name, unit, *_ in path_parameters() if name not in ("delay", "power_db")
}
# One obstacle hides all paths. The other numbers are those of the first path.
ON_ALL_PATHS = tuple(name for name in PATH_UNITS if name.startswith("shadowing"))
ON_FIRST_PATH = tuple(name for name in PATH_UNITS if name not in ON_ALL_PATHS)

SPECTRA = ("spectrum", "spectrum_file", "doppler_spread", "angular_spread_deg")
# Where the paths come from. `channel` is what a channel file holds, for a caller who has read it.
SOURCES = ("profile", "paths", "paths_file")
SAVED = ("channel_file", "channel")
MOTION = ("carrier_offset", "clock_offset", "track_file")
FILES = ("paths_file", "spectrum_file", "track_file", "channel_file")
PANEL = ("rows", "columns", "slants_deg", "pattern", "spacing", "bearing_deg", "downtilt_deg")
CLUSTERED = (
    *(f"{end}_{name}" for end in ("base", "handset") for name in PANEL),
    *("heading_deg", "coupling_seed"),
)
# The arguments that only scenarios have.
GEOMETRY = (
    *("spacing", "distance", "altitude", "max_elevation", "min_elevation", "tx_height"),
    *("rx_height", "reflection", "tle", "latitude_deg", "longitude_deg", "height", "start_date"),
    *("compensate", "repeat"),
)
NOISE = ("snr_db", "bandwidth", "bit_rate", "signal_power")

_ANGLES = (
    *(name for name, unit in PATH_UNITS.items() if unit == "rad"),
    "max_elevation",
    "min_elevation",
)
_TIMES = tuple(name for name in PATH_UNITS if name.endswith("_time"))
# Each term that is another way to state a parameter.
_OTHER_FORMS = {
    "k_factor_db": "k_factor",
    "delta": "gamma",
    "doppler1": "aoa1",
    "doppler2": "aoa2",
    "start_time": "start_sample",
    "tle_file": "tle",
    "ebn0_db": "snr_db",
    **{f"{name}_deg": name for name in _ANGLES},
    **{name.replace("_time", "_distance"): name for name in _TIMES},
    # For a scenario that needs another value than the channel around it.
    **{f"scenario_{name}": name for name in ("max_doppler", "speed", "carrier", "seed")},
}

TERMS = frozenset(
    {
        *("max_doppler", "speed", "carrier", "correlation", "model", "draw_angles"),
        *("doppler_shift", "scatter_aoa_deg", "delay_spread", "columns", "scenario", "duration"),
        *(*SETTINGS, *PATH_UNITS, *SPECTRA, *SOURCES, *SAVED, *MOTION, *CLUSTERED, *GEOMETRY),
        *(*NOISE, *_OTHER_FORMS),
    }
)


def given(terms: Terms) -> dict[str, Any]:
    """The terms without those that are None."""
    return {name: value for name, value in terms.items() if value is not None}


def parameter_of(term: str) -> str:
    """The parameter that a term states, as k_factor_db states k_factor."""
    return _OTHER_FORMS.get(term, term)


def forms_of(*parameters: str) -> list[str]:
    """Every term that states one of the parameters."""
    return [*parameters, *(term for term, name in _OTHER_FORMS.items() if name in parameters)]


def term_for(parameter: str, terms: Terms) -> str | None:
    """The given term to blame for a parameter that a refusal or a warning names, if any."""
    sources = {
        "max_doppler": ["speed", "doppler_spread"],
        "tx_correlation": ["correlation"],
        "rx_correlation": ["correlation"],
        "spectrum": [*SPECTRA],
        "paths": [*SOURCES, "channel_file"],
        "start": ["start_date"],
    }
    likely = [*forms_of(parameter), f"{parameter}_deg", *sources.get(parameter, [])]
    return next((term for term in likely if terms.get(term) is not None), None)
