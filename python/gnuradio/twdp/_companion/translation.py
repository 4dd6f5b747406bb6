"""From a dialog's entries to a block's arguments.

Only the entries that the dialog shows are given, so an entry's presence tells which of its forms
the user chose. An entry that a later release adds must have a default here.
"""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

from twdp import scenarios
from twdp._channel.arguments import as_paths
from twdp._description.conversions import (
    aoa_from_doppler,
    doppler_from_speed,
    gamma_from_delta,
    k_factor_from_db,
)
from twdp._description.path import Path
from twdp._description.spectrum import Spectrum
from twdp._description.spectrum_names import named_spectrum
from twdp._profiles import profile, profile_doppler
from twdp._support.checks import one_number, positive_number, real_array, whole_number

Entries = dict[str, Any]


def picked(entries: Entries, *keys: str) -> Entries:
    return {key: entries[key] for key in keys if key in entries}


def _number(entries: Entries, key: str, unit: str, *limits: float) -> float:
    return one_number(key, entries[key], *limits, unit=unit)


def _radians(entries: Entries, key: str, *limits: float) -> float:
    return math.radians(_number(entries, key, "degrees", *limits))


def max_doppler(entries: Entries) -> float:
    if "max_doppler" in entries:
        return entries["max_doppler"]
    if "speed" in entries:
        speed, carrier = _number(entries, "speed", "m/s"), _number(entries, "carrier", "Hz")
        return doppler_from_speed(speed, carrier)
    if "road_speed" in entries:
        return doppler_from_speed(abs(entries["road_speed"]), entries["road_carrier"])
    return (profile_doppler(entries["profile"]) if "profile" in entries else None) or 0.0


def k_factor(entries: Entries) -> float:
    if "k_factor_db" in entries:
        return k_factor_from_db(entries["k_factor_db"])
    return entries.get("k_factor", 0.0)


def gamma(entries: Entries) -> float:
    return gamma_from_delta(entries["delta"]) if "delta" in entries else entries.get("gamma", 0.0)


def angles(entries: Entries) -> dict[str, float]:
    """`aoa1` and `aoa2`, as far as they are entered."""
    found = {}
    for ray in "12":
        if f"shift{ray}" in entries:
            shift = _number(entries, f"shift{ray}", "Hz")
            found[f"aoa{ray}"] = aoa_from_doppler(shift, max_doppler(entries))
        elif f"aoa{ray}_deg" in entries:
            found[f"aoa{ray}"] = _radians(entries, f"aoa{ray}_deg")
    return found


def phases(entries: Entries) -> dict[str, float]:
    keys = picked(entries, "phase1_deg", "phase2_deg")
    return {key.removesuffix("_deg"): _radians(entries, key) for key in keys}


def spectrum(entries: Entries) -> Spectrum | None:
    shape = entries.get("spectrum_mode", "jakes")
    if shape == "jakes":
        return None
    if shape == "custom":
        return entries["spectrum"]
    if shape == "directional":
        spread = _radians(entries, "angular_spread_deg", 0.1, 360)
        return Spectrum.directional(_radians(entries, "direction_deg"), spread**-2)
    if shape == "file":
        from twdp._files.spectrum_table import (
            load_spectrum,  # here, as the readers are slow to load
        )

        measured, reach = load_spectrum(entries["spectrum_file"])
        # Shifts in Hz stay as they were measured, whatever Max Doppler the rays have.
        limit = max_doppler(entries)
        return measured.scaled(reach / limit) if reach and limit > 0 else measured
    return named_spectrum(shape)


def _from_file(entries: Entries) -> list[Path]:
    from twdp._files.path_table import load_paths  # here, as the readers are slow to load

    return load_paths(entries["paths_file"], max_doppler=entries["first_doppler"])


def _from_profile(entries: Entries) -> list[Path]:
    first_path = {}
    if entries.get("first_tap", "standard") != "standard":
        first_path = {"k_factor": k_factor(entries), "gamma": gamma(entries)}
    return profile(entries["profile"], entries.get("delay_spread"), **first_path)


def _train(entries: Entries) -> list[Path]:
    keys = "train_max_doppler", "train_speed", "train_spacing", "train_distance"
    return scenarios.high_speed_train(*(entries[key] for key in keys))


def _satellite(entries: Entries) -> list[Path]:
    return scenarios.satellite_pass(
        entries["satellite_carrier"],
        entries["altitude"],
        _radians(entries, "max_elevation_deg", 0, 90),
        _radians(entries, "min_elevation_deg", 0, entries["max_elevation_deg"]),
        _from_profile(entries) if "profile" in entries else None,
    )


def _road(entries: Entries) -> list[Path]:
    keys = "road_carrier", "road_speed", "road_distance", "tx_height", "rx_height", "duration"
    rays = scenarios.two_ray(*(entries[key] for key in (*keys, "reflection")))
    ratio = float(real_array("k_factor", k_factor(entries), 1e-20, allow_infinity=True))
    power = sum(10 ** (ray.power_db / 10) for ray in rays) / ratio
    return [*rays, Path(0, 10 * math.log10(power))] if power > 1e-30 else rays


def _hops(entries: Entries) -> list[Path]:
    seed = whole_number("hop_seed", entries["hop_seed"], 0, 2**63 - 1)
    return scenarios.birth_death(entries["duration"], seed)


_PATH_SOURCES: dict[str, Callable[[Entries], list[Path]]] = {
    "profile": _from_profile,
    "list": lambda entries: as_paths(entries["paths"]),
    "file": _from_file,
    "high_speed_train": _train,
    "satellite_pass": _satellite,
    "satellite_profile": _satellite,
    "two_ray": _road,
    "moving_delay": lambda entries: scenarios.moving_delay(),
    "birth_death": _hops,
}


def paths(entries: Entries) -> list[Path]:
    """The entry `spectrum`, unless it is None, replaces that of every path."""
    found = _PATH_SOURCES[entries["paths_mode"]](entries)
    shared = entries.get("spectrum")
    return [dataclasses.replace(path, spectrum=shared) for path in found] if shared else found


def correlation(entries: Entries, side: str) -> Any:
    return entries.get(f"{side}_matrix", entries.get(f"{side}_correlation"))


def snr_db(entries: Entries) -> float:
    if "snr_db" in entries:
        return entries["snr_db"]
    # Over the whole band, S/N = Eb/N0 · bit_rate / samp_rate.
    rates = [positive_number(key, entries[key]) for key in ("bit_rate", "samp_rate")]
    ebn0_db = real_array("ebn0_db", entries["ebn0_db"], allow_infinity=True)
    return float(ebn0_db + 10 * math.log10(rates[0] / rates[1]))
