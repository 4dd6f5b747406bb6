"""What a result keeps of its samples, to draw them."""

import dataclasses
from typing import NamedTuple

import numpy as np

from .histogram import Histogram
from .intervals import Peak

MODEL_NAMES = {"rayleigh": "Rayleigh", "rice": "Rice", "twdp": "TWDP", "ftr": "FTR"}


class Evidence(NamedTuple):
    """What the plot needs: the histogram, and each model's maximum."""

    histogram: Histogram
    peaks: dict[str, Peak]

    @classmethod
    def gather(cls, histogram: Histogram, peaks: dict[str, Peak]) -> "Evidence":
        """Keep nothing whose size grows with the number of samples."""
        return cls(dataclasses.replace(histogram, sample_classes=np.empty(0, int)), peaks)
