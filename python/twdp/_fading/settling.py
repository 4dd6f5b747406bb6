"""Settling what the options leave to the recording: its rate, carrier, start and antennas."""

from typing import Any

from .._files.recordings import MAX_ANTENNAS, Recording
from .._judge import ParameterError, warn
from .._terms import Terms
from .._terms.antennas import is_clustered
from .._terms.names import TERMS
from .._terms.scenarios import scenario_parameters
from .building import antenna_terms

# These may stand beside noise alone.
_NO_CHANNEL = ("samp_rate", "carrier", "num_tx", "seed", "start_sample", "start_time")


def asks_for_fading(terms: Terms) -> bool:
    own = terms.keys() & TERMS - {*_NO_CHANNEL, "channel", "channel_file", "num_threads"}
    return bool(own) or "max_doppler" in terms.get("channel", {})


def settled_terms(
    terms: Terms, recording: Recording, num_inputs: int, recorded_carrier: float | None
) -> dict[str, Any]:
    settled = {**terms, "samp_rate": _samp_rate(terms, recording)}
    if carrier := _carrier(terms, recording, recorded_carrier):
        settled["carrier"] = carrier
    if "channel" not in terms:
        settled.setdefault("seed", 0)
        if "start_time" not in terms:
            settled.setdefault("start_sample", recording.first_index)
    if asks_for_fading(terms):
        if num_inputs > MAX_ANTENNAS:
            raise ValueError(
                f"{recording.name} has {num_inputs} channels; at most {MAX_ANTENNAS} can fade"
            )
        # A saved channel, a panel or a file of gains has its own count, which is checked later.
        inputs = antenna_terms(terms)[0]
        panel = "base_" if inputs == "num_tx" else "handset_"
        has_panel = is_clustered(terms) and any(name.startswith(panel) for name in terms)
        if num_inputs > 1 and not (has_panel or inputs in terms.get("channel", {})):
            settled[inputs] = num_inputs
    return settled


def _samp_rate(terms: Terms, recording: Recording) -> float:
    given = terms.get("samp_rate")
    if given is None:
        known = recording.samp_rate or terms.get("channel", {}).get("samp_rate")
        if known is None:
            raise ParameterError(
                f"{recording.name} does not state its sample rate; give `samp_rate`"
            )
        return float(known)
    if recording.samp_rate not in (None, given):
        warn(
            f"`samp_rate` {given:.12g} overrides the {recording.samp_rate:.12g} that "
            f"{recording.name} states"
        )
    return float(given)


def carrier_needed_by(terms: Terms) -> str | None:
    """The option that cannot do without the carrier frequency."""
    if "carrier" in scenario_parameters(terms):
        return f"`scenario` {terms['scenario']}"
    if "max_doppler" not in terms and "speed" in terms:
        return "`speed`"
    lengths = [name for name in terms if name.endswith("_distance") and "speed" not in terms]
    return f"`{lengths[0]}` in meters" if lengths else None


def _carrier(terms: Terms, recording: Recording, recorded: float | None) -> float | None:
    """The carrier that the job uses or records, if it has one."""
    if "carrier" in terms:
        return float(terms["carrier"])
    if len(recording.carriers) == 1:
        return recording.carriers[0]
    user = carrier_needed_by(terms)
    if user is None or (recorded and not recording.carriers):
        return recorded
    if recording.carriers:
        raise ParameterError(
            f"{recording.name} has captures at carriers from {recording.carriers[0]:.12g} to "
            f"{recording.carriers[-1]:.12g} Hz, so {user} is ambiguous; give `carrier` too"
        )
    raise ParameterError(
        f"{recording.name} does not state its carrier frequency, which {user} needs; give `carrier`"
    )
