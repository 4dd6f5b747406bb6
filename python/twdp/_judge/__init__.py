"""Refusals and warnings, which every front end passes on in its own words.

The engine's judge (lib/engine/judge.h) and the checks here both mark each parameter in a message
with backticks, so that the command can show a flag in its place, and a dialog a label.
"""

from .findings import ChannelWarning, Finding, ParameterError, warn
from .idle import follows_max_doppler, idle_arguments, largest_track_shift
from .slips import doubt_carrier, suggestion

__all__ = [
    "ChannelWarning",
    "Finding",
    "ParameterError",
    "doubt_carrier",
    "follows_max_doppler",
    "idle_arguments",
    "largest_track_shift",
    "suggestion",
    "warn",
]
