"""Running a recording through a channel: the work behind `twdp fade`."""

from .job import Job, Summary, fade
from .noise import Noise
from .process import Signaled, reserve_standard_streams, signals_raised
from .recipe import Recipe, Scatter
from .scenarios import SCENARIOS, takes

__all__ = [
    "SCENARIOS",
    "Job",
    "Noise",
    "Recipe",
    "Scatter",
    "Signaled",
    "Summary",
    "fade",
    "reserve_standard_streams",
    "signals_raised",
    "takes",
]
