"""Judging a dialog's entries inside Companion, by making the block that they describe."""

import math
import re
import sys
import warnings
from pathlib import Path
from typing import Any

from gnuradio import gr

from .blocks import build
from .log_level import log_level
from .translation import Entries, picked

_FLAT = " (flat at this rate)"
# Entries that limit what a profile or scenario holds, and how a refusal names each limit.
_LIMITS = {"samp_rate": "samp_rate/2", "max_delay": "at most max_delay"}


def _shown(dialog: Any) -> dict[str, Any]:
    return {key: field for key, field in dialog.params.items() if field.hide != "all"}


def _entry(field: Any) -> Any:
    return str(field.get_evaluated()) if field.is_enum() else field.get_evaluated()


def _label(field: Any) -> str:
    return field.name.partition(" (")[0]


def _found_file(dialog: Any, key: str, name: str) -> Path | None:
    """The file that the program will read, or None if that cannot be known."""
    if not name:
        raise ValueError(f"{key} must name a file")
    # Companion runs a program in its flowgraph's folder, but grcc's may be run from anywhere.
    file = Path(dialog.parent.grc_file_path).parent / name
    if not Path(name).is_absolute() and "gnuradio.grc.compiler" in sys.modules:
        return None
    if not file.exists():
        raise ValueError(f"{key} must name a file, but there is no {file.absolute()}")
    return file


def _culprit(name: str, keys: list[str]) -> str | None:
    """The entry that gives the argument `name`, as k_factor_db gives k_factor."""
    stand_ins = {
        "max_doppler": "speed",
        "tx_correlation": "tx_matrix",
        "rx_correlation": "rx_matrix",
    }
    likely = [stand_ins.get(name), name]
    likely += [key for key in keys if f"_{name}_" in f"_{key}_" and not key.endswith("_mode")]
    return next((key for key in likely if key in keys), None)


def _complain(dialog: Any, message: str) -> None:
    """Most messages begin with an argument's name. Mark its field, and call it by its label."""
    message = re.sub(r"^paths\[\d+\]: (?=diffuse)", "", message)
    fields, name = _shown(dialog), re.split(r"\W", message)[0]
    files = [key for key, field in fields.items() if field.dtype == "file_open"]
    if key := _culprit(name, list(fields)):
        label = "Max Doppler" if (name, key) == ("max_doppler", "speed") else _label(fields[key])
        fields[key].add_error_message(label + message.removeprefix(name))
    elif key := next((key for key in files if fields[key].get_evaluated() in message), None):
        fields[key].add_error_message(message)
    elif key := next((key for key, limit in _LIMITS.items() if limit in message), None):
        fields[key].add_error_message(f"{_label(fields[key])} is too small: {message}")
    else:
        dialog.add_error_message(message)


def _annotate(fields: dict[str, Any], block: Any) -> None:
    """Show in the labels what follows from the entries. `block` is None if they are refused."""
    if "noise_power" in fields:
        power = block.noise_power() if block else math.nan
        decibels = f" ({10 * math.log10(power):.1f} dB)" if power > 0 else ""
        fields["noise_power"].name = "Noise Power" + (f" {power:.3g}{decibels}" if block else "")
    for field in picked(fields, "profile", "paths", "paths_file").values():
        remark = _FLAT if block and block._is_effectively_flat() else ""
        field.name = field.name.removesuffix(_FLAT) + remark


def _trial(dialog: Any, fields: dict[str, Any]) -> Any:
    entries: Entries = {key: _entry(field) for key, field in fields.items()}
    for key, field in fields.items():
        if field.dtype == "file_open":
            entries[key] = _found_file(dialog, key, entries[key])
            if entries[key] is None:
                return None
    with log_level(gr.log_levels.off), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return build(dialog.key, entries)[0]


def check(dialog: Any) -> bool:
    """Put any refusal among the errors of `dialog`, which is Companion's object for a block.

    Always true, as the assertion that calls this could report nothing but its own source text.
    """
    fields, block = _shown(dialog), None
    # Not dialog.is_valid(), which is false until the ports are connected.
    evaluated = all(field.is_valid() for field in fields.values())
    if evaluated and dialog.enabled and not dialog.get_bypassed():
        try:
            block = _trial(dialog, fields)
        except (ValueError, TypeError, OSError) as error:
            _complain(dialog, str(error))
    _annotate(fields, block)
    return True
