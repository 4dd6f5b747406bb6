"""Running a recording through the fading blocks: the work behind `twdp fade`."""

from ._channel import Channel
from ._job import Job, Summary, fade
from ._process import Signaled, reserve_standard_streams, signals_raised

__all__ = [
    "Channel",
    "Job",
    "Signaled",
    "Summary",
    "fade",
    "reserve_standard_streams",
    "signals_raised",
]
