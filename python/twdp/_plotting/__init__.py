"""One picture of a channel, for `twdp plot`."""

from .figure import draw, draw_channel
from .units import quantity

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")

__all__ = ["PICTURE_SUFFIXES", "draw", "draw_channel", "quantity"]
