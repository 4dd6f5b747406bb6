"""What the judge finds: an error or a warning that knows the parameter it is about."""

import re
import sys
import warnings
from collections.abc import Callable
from types import FrameType

_MARK = re.compile(r"`(\w+)`")


class Finding(Exception):
    """`marked` has parameters between backticks, and `parameter` defaults to the first of them."""

    def __init__(self, marked: str, parameter: str | None = None) -> None:
        super().__init__(_MARK.sub(r"\1", marked))
        self.marked = marked
        self.parameter = parameter or next(iter(_MARK.findall(marked)), None)

    def spelled(self, spell: Callable[[str], str]) -> str:
        """The message with each parameter as `spell` writes it."""
        return _MARK.sub(lambda mark: spell(mark[1]), self.marked)


class ParameterError(Finding, ValueError):
    """A value that is not allowed. The attribute `parameter` holds the argument's name."""


class ChannelWarning(Finding, UserWarning):
    """Settings that are allowed, but likely give another experiment than the one meant.

    The attribute `parameter` holds the name of the argument that the warning is about.
    """


def warn(marked: str, parameter: str | None = None) -> None:
    """Issue a ChannelWarning at the user's own line, however deep in the package this is called."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and re.match(r"(gnuradio\.)?twdp\b", frame.f_globals.get("__name__", "")):
        level, frame = level + 1, frame.f_back
    warnings.warn(ChannelWarning(marked, parameter), stacklevel=level)
