"""From terms to the arguments of twdp.Channel and the fading blocks."""

from typing import Any, NamedTuple

from .._channel.arguments import doubts_of_name
from .._judge import ParameterError, follows_max_doppler, idle_arguments, warn
from .._profiles import profile_doppler
from .._support.checks import positive_number
from .antennas import antenna_counts
from .applies import refuse_idle_terms
from .names import MOTION, PATH_UNITS, SETTINGS, SOURCES, SPECTRA, Terms, given, term_for
from .paths import completed_paths, listed_paths, moved_paths, with_fields
from .quantities import NO_DOPPLER, max_doppler, start_sample
from .scenarios import scenario_arguments, scenario_parameters
from .spectra import StatedSpectrum, stated_spectrum

_OF_THE_FLAT_BLOCK = (
    "samp_rate",
    "max_doppler",
    "diffuse",
    "num_sinusoids",
    "seed",
    "start_sample",
)


class Translation(NamedTuple):
    # Those of twdp.Channel.
    arguments: dict[str, Any]
    # Those of the scenario, if there is one.
    scenario: dict[str, Any]
    # The time in seconds up to which tracks were made, if it is known.
    end: float | None


def channel_arguments(terms: Terms, strict: bool = False) -> dict[str, Any]:
    """The keyword arguments of twdp.Channel and twdp_multipath_cc."""
    return translate(terms, strict).arguments


def flat_arguments(terms: Terms) -> dict[str, Any]:
    """The keyword arguments of twdp_fader_cc and twdp.gains."""
    arguments = channel_arguments(terms)
    (path,) = arguments["paths"]
    own = [name for name in (*PATH_UNITS, "spectrum") if not name.startswith("aod")]
    common = {name: arguments[name] for name in _OF_THE_FLAT_BLOCK if name in arguments}
    return common | {name: getattr(path, name) for name in own}


def pinned(terms: Terms) -> dict[str, Any]:
    """The terms for a running channel, whose spectra can only scale with max_doppler."""
    terms = given(terms)
    if not terms.keys() & {"spectrum_file", "doppler_spread", "paths_file"}:
        return terms
    arguments = channel_arguments(terms)
    if terms.keys() & SPECTRA:
        terms["spectrum"] = arguments["paths"][0].spectrum
        if max_doppler(terms) is None:
            terms["max_doppler"] = arguments["max_doppler"]
    return {**terms, "pinned_doppler": arguments["max_doppler"]}


def translate(terms: Terms, strict: bool = False, seconds: float | None = None) -> Translation:
    """The channel that the terms describe.

    Args:
        terms: The terms.
        strict: Whether to refuse a term that has no effect, as the command does.
        seconds: The length of the signal, if it is known.
    """
    terms = given(terms)
    if strict:
        refuse_idle_terms(terms)
    saved = _saved(terms)
    arguments = settings(terms, saved)
    end = terms.get("duration")
    if end is None and seconds is not None:
        end = arguments.get("start_sample", 0) / arguments["samp_rate"] + seconds
    if strict and end is None and terms.get("clock_offset", 0) < 0:
        raise ParameterError("a negative `clock_offset` on a pipe needs the signal's `duration`")

    stated, spectrum = max_doppler(terms), stated_spectrum(terms)
    if stated is not None:
        for doubt in doubts_of_name({"profile": terms.get("profile"), "max_doppler": stated}):
            warn(doubt[0].partition(";")[0] + "; name the profile without its figure", doubt[1])
    paths, implied = listed_paths(terms, stated)
    if not paths and "paths" in saved:
        paths, implied = saved["paths"], saved["max_doppler"]
    of_spectrum = spectrum.hertz if spectrum else None
    doppler = _first_known(stated, implied, of_spectrum, _standard_doppler(terms))
    if strict:
        _refuse_unreachable_shifts(terms, doppler, spectrum)
    fallbacks = {"max_doppler": stated, "duration": end, "seed": arguments.get("seed")}
    scenario = scenario_arguments(terms, fallbacks)
    paths = completed_paths(terms, paths, doppler, scenario, strict)

    if any(map(follows_max_doppler, paths)):
        doppler = _first_known(doppler, saved.get("max_doppler"))
        if doppler is None:
            raise ParameterError(NO_DOPPLER)
    else:
        if strict:
            _refuse_idle_doppler(terms, stated)
        doppler = 0.0 if doppler is None or terms.keys() & {"scenario", *MOTION} else doppler
    if spectrum:
        paths = with_fields(paths, {"spectrum": spectrum.at(doppler)})
    paths = moved_paths(terms, paths, end)
    arguments = arguments | antenna_counts(paths) | _counts(terms)
    arguments.update(max_doppler=doppler, paths=paths)
    return Translation(arguments, scenario, end)


def _first_known(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)


def _counts(terms: Terms) -> dict[str, int]:
    return {name: terms[name] for name in ("num_tx", "num_rx") if name in terms}


def _standard_doppler(terms: Terms) -> float | None:
    """A standard's 0 counts as none, since scatter that the user adds needs more."""
    return (profile_doppler(terms["profile"]) or None) if "profile" in terms else None


def _saved(terms: Terms) -> dict[str, Any]:
    """The arguments in a channel file, as far as the other terms leave them true."""
    if "channel_file" in terms and "channel" not in terms:
        from .._files.channel_file import read_channel

        saved = read_channel(terms["channel_file"])
    else:
        saved = dict(terms.get("channel", {}))
    # A file holds what "auto" and 0 came to, which need not suit other scatter.
    if "diffuse" in terms:
        saved.pop("num_sinusoids", None)
    if saved.get("diffuse") == "ergodic" and terms.keys() & {*SPECTRA, *SOURCES}:
        del saved["diffuse"]
    return saved


def settings(terms: Terms, saved: dict[str, Any]) -> dict[str, Any]:
    settings = {**saved, **{name: terms[name] for name in SETTINGS if name in terms}}
    if "correlation" in terms:
        settings.update(tx_correlation=terms["correlation"], rx_correlation=terms["correlation"])
    if "start_time" in terms:
        samp_rate = positive_number("samp_rate", settings["samp_rate"])
        settings["start_sample"] = start_sample(terms, samp_rate)
    return settings


def _refuse_unreachable_shifts(
    terms: Terms, doppler: float | None, spectrum: StatedSpectrum | None
) -> None:
    """A slider may pass through these values, but a command is not meant to have them."""
    if doppler is None:
        return
    if spectrum and spectrum.hertz and doppler <= 0:
        raise ParameterError(
            f"`max_doppler` is {doppler:g} Hz; with a spectrum in Hz it must be above 0, or be "
            "left out"
        )
    for term in ("doppler1", "doppler2"):
        if abs(terms.get(term, 0)) > doppler >= 0:
            raise ParameterError(
                f"`{term}` is {terms[term]:g} Hz; it must lie within the maximum Doppler shift, "
                f"±{doppler:g} Hz"
            )


def _refuse_idle_doppler(terms: Terms, stated: float | None) -> None:
    """For paths that all have their own shifts."""
    source = terms.get("scenario") or terms.get("profile")
    is_used = "paths_file" in terms or "speed" in scenario_parameters(terms)
    if source and not is_used and stated not in (None, 0, _standard_doppler(terms)):
        term = term_for("max_doppler", terms)
        raise ParameterError(f"`{term}` has no effect: {source} sets its own shifts")


def refuse_idle_arguments(terms: Terms, arguments: dict[str, Any]) -> None:
    """Refuse the terms that turn out to have no effect on the channel of these `arguments`."""
    names = [name for name in (*SETTINGS, *PATH_UNITS, "spectrum") if term_for(name, terms)]
    if "paths_file" in terms:  # one command may serve many files, of which some have scatter
        names.append("k_factor")
    for message, parameter in idle_arguments(arguments, names):
        raise ParameterError(message, parameter)
