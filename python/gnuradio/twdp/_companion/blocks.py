"""Each block as its dialog's entries make it, and as each live entry changes it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .._blocks.fader import twdp_fader_cc
from .._blocks.multipath import twdp_multipath_cc
from .._blocks.noise import twdp_awgn_cc
from . import translation
from .translation import Entries, picked

Setter = Callable[[Any, Entries], None]


class Recipe(NamedTuple):
    """A setter changes nothing if it raises."""

    build: Callable[[Entries], Any]
    setters: dict[str, Setter]


_DRAWS = "diffuse", "num_sinusoids", "seed", "start_sample"
_TAGS = "redraw_tag", "follow_rx_time", "follow_tx_time"
_RATES = "samp_rate", "max_doppler", "speed", "carrier"
_LEVELS = "samp_rate", "snr_db", "bandwidth", "ebn0_db", "bit_rate", "signal_power"
_ANGLES = "aoa1_deg", "aoa2_deg"
_RAYS = "k_factor", "k_factor_db", "gamma", "delta"


def _plain(key: str) -> Setter:
    return lambda block, entries: getattr(block, f"set_{key}")(entries[key])


def _reading_tags(block: Any, entries: Entries) -> Any:
    for key in picked(entries, *_TAGS):
        _plain(key)(block, entries)
    return block


def _fader(entries: Entries) -> twdp_fader_cc:
    drawn = {"aoa1": None, "aoa2": None} if entries.get("angles_mode") == "random" else {}
    arguments: Entries = drawn | translation.angles(entries) | translation.phases(entries)
    arguments |= picked(entries, "spectrum", *_DRAWS)
    rates = entries["samp_rate"], translation.max_doppler(entries)
    rays = translation.k_factor(entries), translation.gamma(entries)
    return _reading_tags(twdp_fader_cc(*rates, *rays, **arguments), entries)


def _aim(fader: twdp_fader_cc, angles: dict[str, float]) -> None:
    for key, angle in angles.items():
        getattr(fader, f"set_{key}")(angle)


def _set_fader_rates(fader: twdp_fader_cc, entries: Entries) -> None:
    # A ray that is entered by its shift turns, so as to keep that shift.
    angles = translation.angles(picked(entries, *_RATES, "shift1", "shift2"))
    fader._set(samp_rate=entries["samp_rate"], max_doppler=translation.max_doppler(entries))
    _aim(fader, angles)


def _set_angles(fader: twdp_fader_cc, entries: Entries) -> None:
    _aim(fader, translation.angles(picked(entries, *_ANGLES)))


def _set_k_factor(fader: twdp_fader_cc, entries: Entries) -> None:
    fader.set_k_factor(translation.k_factor(entries))


def _set_gamma(fader: twdp_fader_cc, entries: Entries) -> None:
    fader.set_gamma(translation.gamma(entries))


def _multipath(entries: Entries) -> twdp_multipath_cc:
    block = twdp_multipath_cc(
        entries["samp_rate"],
        translation.max_doppler(entries),
        translation.paths(entries),
        tx_correlation=translation.correlation(entries, "tx"),
        rx_correlation=translation.correlation(entries, "rx"),
        max_delay=entries.get("max_delay") or None,
        burst_tag=entries.get("burst_tag") or None,
        **picked(entries, "normalize", "num_tx", "num_rx", "tx_spacing", "rx_spacing"),
        **picked(entries, "num_threads", *_DRAWS),
    )
    return _reading_tags(block, entries)


def _set_multipath_rates(block: twdp_multipath_cc, entries: Entries) -> None:
    if entries["samp_rate"] != block.samp_rate():
        raise ValueError(
            f"samp_rate must stay {block.samp_rate():g} Hz until the flowgraph is run again, as "
            f"the delay filters were designed for it, got {entries['samp_rate']}"
        )
    block.set_max_doppler(translation.max_doppler(entries))


def _set_paths(block: twdp_multipath_cc, entries: Entries) -> None:
    block.set_paths(translation.paths(entries))


def _levels(entries: Entries) -> tuple[float, float, float, float | None]:
    bandwidth = entries.get("bandwidth") or None
    return entries["samp_rate"], translation.snr_db(entries), entries["signal_power"], bandwidth


def _noise(entries: Entries) -> twdp_awgn_cc:
    return twdp_awgn_cc(*_levels(entries), **picked(entries, "seed", "start_sample"))


def _set_levels(block: twdp_awgn_cc, entries: Entries) -> None:
    block.set_levels(*_levels(entries))


_FADING_SETTERS = {key: _plain(key) for key in ("seed", *_TAGS)}

RECIPES = {
    "twdp_fader_cc": Recipe(
        _fader,
        _FADING_SETTERS
        | dict.fromkeys([*_RATES, "shift1", "shift2"], _set_fader_rates)
        | dict.fromkeys(["k_factor", "k_factor_db"], _set_k_factor)
        | dict.fromkeys(["gamma", "delta"], _set_gamma)
        | dict.fromkeys(_ANGLES, _set_angles),
    ),
    "twdp_multipath_cc": Recipe(
        _multipath,
        _FADING_SETTERS
        | dict.fromkeys(_RATES, _set_multipath_rates)
        | dict.fromkeys([*_RAYS, "delay_spread", "paths", "paths_file"], _set_paths),
    ),
    "twdp_awgn_cc": Recipe(_noise, {"seed": _plain("seed")} | dict.fromkeys(_LEVELS, _set_levels)),
}


def build(block_id: str, entries: Entries) -> tuple[Any, Entries]:
    """The block, and the entries with what fixes the spectra, which only stretch from here on."""
    fixed = {
        "spectrum": translation.spectrum(entries),
        "first_doppler": translation.max_doppler(entries),
    }
    entries = entries | fixed
    return RECIPES[block_id].build(entries), entries
