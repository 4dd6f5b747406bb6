"""One picture of a channel, for `twdp plot`."""

from .figure import draw
from .units import quantity

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")

__all__ = ["PICTURE_SUFFIXES", "draw", "quantity"]
