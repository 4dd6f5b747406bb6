"""Which entries a dialog asks for. The `hide` expressions of the definitions call these."""

from twdp._judge import ParameterError
from twdp._profiles import entry
from twdp._terms import idle_terms

from .entries import Entries, terms_of
from .host import Dialog


def chosen(dialog: Dialog, key: str) -> str:
    """A menu's option, or "" if that menu is itself hidden."""
    return dialog.text(key) if dialog.is_shown(key) else ""


def asks(dialog: Dialog, term: str) -> bool:
    """Whether the model or the source of the paths leaves a term open."""
    if "paths_mode" not in dialog:
        return term not in idle_terms({"model": dialog.text("model")})
    terms = _source(dialog)
    if term == "max_doppler":
        return _asks_doppler(dialog, terms)
    if term == "delay_spread":
        return "profile" in terms and (
            dialog.follows_variable("profile") or entry(terms["profile"]).needs_delay_spread
        )
    if term == "model":
        return "profile" in terms and term not in idle_terms(terms)
    # A path that stays as in the profile leaves as little open as a Rayleigh path.
    model = chosen(dialog, "first_tap").replace("standard", "") or "rayleigh"
    return term not in idle_terms(terms | {"model": model})


def _source(dialog: Dialog) -> Entries:
    mode = dialog.text("paths_mode")
    terms = terms_of({"paths_mode": mode})
    if "profile" in mode:
        try:
            terms["profile"] = entry(dialog.value("profile")).name
        except ParameterError:  # which the trial reports
            terms["profile"] = "EVA"
    return terms


def _asks_doppler(dialog: Dialog, terms: Entries) -> bool:
    mode = dialog.text("paths_mode")
    if mode in ("list", "file", "channel_file", "two_ray"):
        return mode in ("list", "file")
    fixed = entry(terms["profile"]).doppler if "profile" in terms else 0
    if "profile" in terms and (fixed is None or dialog.follows_variable("profile")):
        return True
    # Paths that do not fade have no Doppler of their own, so fading that is added needs one.
    is_shadowed = dialog.text("shadowing_db") != "0" and dialog.text("shadowing_mode") != "seconds"
    return fixed == 0 and (is_shadowed or chosen(dialog, "first_tap") not in ("", "standard"))
