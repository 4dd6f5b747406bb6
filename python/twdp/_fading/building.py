"""From the command's terms to its channel."""

from dataclasses import dataclass
from typing import Any

from .._channel.channel import Channel
from .._description.path import Path
from .._terms import Terms, refuse_idle_arguments, translate
from .._terms.names import SOURCES


@dataclass(frozen=True)
class BuiltChannel:
    """A channel, and what made it."""

    channel: Channel
    terms: Terms
    # Those of twdp.Channel, and those of the scenario if there is one.
    arguments: dict[str, Any]
    scenario: dict[str, Any]
    # The time in seconds up to which tracks were made, if it is known.
    end: float | None

    @property
    def paths(self) -> list[Path]:
        return list(self.arguments["paths"])

    @property
    def is_flat(self) -> bool:
        """Whether this is the channel of twdp_fader_cc: one plain path on one pair of antennas."""
        first, *others = self.paths
        return not (
            others
            or self.terms.keys() & {*SOURCES, "scenario", "recorded_as_multipath"}
            or any((first.delay, first.power_db, first.track, first.rays, first.playback))
            or self.channel.num_tx() * self.channel.num_rx() > 1
            or self.channel.filter_delay()
        )


def antenna_terms(terms: Terms) -> tuple[str, str]:
    """The names of the number of inputs and of the number of outputs."""
    is_reversed = terms.get("reverse", terms.get("channel", {}).get("reverse"))
    return ("num_rx", "num_tx") if is_reversed else ("num_tx", "num_rx")


def build_channel(terms: Terms, seconds: float | None) -> BuiltChannel:
    """The channel for `seconds` of signal. A term that has no effect on it is refused."""
    arguments, scenario, end = translate(terms, strict=True, seconds=seconds)
    inputs, outputs = antenna_terms(terms)
    arguments.setdefault(outputs, arguments.setdefault(inputs, 1))
    arguments.setdefault("start_sample", 0)
    refuse_idle_arguments(terms, arguments)
    channel = Channel(**arguments)
    # A file may have 2.0 for 2, and the channel has them as whole numbers.
    arguments.update(
        num_tx=channel.num_tx(), num_rx=channel.num_rx(), start_sample=channel.sample_index()
    )
    return BuiltChannel(channel, terms, arguments, scenario, end)
