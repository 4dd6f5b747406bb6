"""Judging a dialog's entries inside Companion, by making the channel that they describe."""

import math
import textwrap
from pathlib import Path
from typing import Any

from twdp import Channel, gains
from twdp._judge import Finding, ParameterError
from twdp._terms import term_for

from .._blocks.noise import twdp_awgn_cc
from .entries import Entries, entries_of, term_of, terms_of
from .host import Dialog
from .live import caught_warnings
from .makers import FaderMaker, MultipathMaker, NoiseMaker

_PORTS = "num_tx", "num_rx", "reverse"
_READINGS = "noise_power", "latency", "warnings"


def check(dialog: Dialog) -> None:
    """Put any refusal on its field, and show what follows from the entries."""
    readings = dict.fromkeys(_READINGS, "")
    if dialog.is_in_use() and dialog.is_evaluated():
        try:
            with caught_warnings() as caught:
                readings |= _trial(dialog)
            said = dict.fromkeys(_spelled(dialog, each.message) for each in caught)
            readings["warnings"] = "\n\n".join(textwrap.fill(each, 58) for each in said)
        except Exception as error:  # Companion would report only the assertion's source text
            dialog.refuse(_culprit(dialog, error), _spelled(dialog, error))
    for key, text in readings.items():
        if key in dialog:
            dialog.enter(key, text)


def _trial(dialog: Dialog) -> dict[str, str]:
    """The texts of the fields that follow from the others."""
    entries = entries_of(dialog, dialog.value)
    if not _find_files(dialog, entries):
        return {}
    terms = terms_of(entries)
    if isinstance(terms.get("seed"), int) and terms["seed"] == -1:
        terms["seed"] = None  # as good, but not told
    if dialog.block_id == "twdp_awgn_cc":
        power = twdp_awgn_cc(**NoiseMaker(terms).arguments).noise_power()
        return {"noise_power": f"{power:.3g} = {10 * math.log10(power):.3g} dB" if power else "0"}
    if dialog.block_id == "twdp_fader_cc":
        gains(1, **FaderMaker(terms).arguments)
        return {}
    return _multipath_readings(entries, MultipathMaker(terms).arguments)


def _multipath_readings(entries: Entries, arguments: dict[str, Any]) -> dict[str, str]:
    has_bursts = arguments.pop("burst_tag")
    delay = Channel(**arguments).filter_delay()
    readings = {"latency": f"{delay} samples" if delay and not has_bursts else "none"}
    # A file may set the ports. They are kept in entries, as it may not be found on the next load.
    for key in _PORTS:
        if key in arguments and arguments[key] != entries.get(key):
            readings[key] = str(arguments[key])
    return readings


def _find_files(dialog: Dialog, entries: Entries) -> bool:
    """Make the names of files those that the program will read. False if that cannot be known."""
    for key in filter(dialog.is_file, dialog.shown()):
        if key == "track_file" and not entries[key]:
            continue
        if not entries[key]:
            raise ParameterError(f"`{key}` must name a file")
        file, folder = Path(entries[key]), dialog.folder()
        if not file.is_absolute():
            if folder is None:
                return False
            file = folder / file
        if not file.exists():
            raise ParameterError(f"`{key}` must name a file, but there is no {file.absolute()}")
        entries[key] = file
    return True


def _field(dialog: Dialog, parameter: str) -> str | None:
    """The shown field that states a parameter, as k_factor_db states k_factor."""
    keys = {term_of(key): key for key in dialog.shown()}
    term = term_for(parameter, keys)
    return keys[term] if term else None


def _culprit(dialog: Dialog, error: Exception) -> str | None:
    """The first field that a refusal names. Failing that, it is about a file or the paths."""
    parameters: list[str] = []
    if isinstance(error, Finding):
        parameters = [error.parameter or "", *error.marked.split("`")[1::2]]
    files = [key for key in dialog.shown() if dialog.is_file(key) and dialog.value(key)]
    parameters += [key for key in files if Path(dialog.value(key)).name in str(error)]
    fields = (_field(dialog, name) for name in [*parameters, "paths", "paths_mode"])
    return next(filter(None, fields), None)


def _spelled(dialog: Dialog, finding: Exception | str) -> str:
    """The message with the dialog's labels in place of the parameters' names."""

    def label(parameter: str) -> str:
        key = _field(dialog, parameter)
        # A speed only gives the Doppler, and a field that is hidden can still be named as a cure.
        if parameter in dialog and (key is None or (parameter, key) == ("max_doppler", "speed")):
            key = parameter
        return dialog.label(key) if key else parameter

    return finding.spelled(label) if isinstance(finding, Finding) else str(finding)
