"""One path of a multipath channel."""

import math
from dataclasses import KW_ONLY, dataclass, fields

import numpy as np

from ..twdp_python import _check_path
from .spectrum import Spectrum
from .track import Track


@dataclass
class Path:
    """Two rays plus scatter, at one delay.

    `delay` is in seconds and `power_db` is mean power. `k_factor` (linear) and `gamma` are as in
    twdp_fader_cc. Angles of arrival and departure are in radians, and None draws one from the
    seed. A ray's Doppler is −max_doppler·cos(aoa), so an angle from 3GPP or a textbook is π minus
    that angle here.

    `spectrum` is that of the scatter, and None is isotropic. A `track` moves the path. `phase1`
    and `phase2` fix the rays' phases at index 0, so k_factor=inf with aoa1=π/2 is a static complex
    gain. With `static_matrix`, ray 1 has 3GPP's static MIMO matrix and is no plane wave.
    """

    delay: float
    power_db: float = 0.0
    k_factor: float = 0.0
    gamma: float = 0.0
    aoa1: float | None = None
    aoa2: float | None = None
    _: KW_ONLY
    aod1: float | None = None
    aod2: float | None = None
    spectrum: Spectrum | None = None
    track: Track | None = None
    phase1: float | None = None
    phase2: float | None = None
    static_matrix: bool = False

    def __post_init__(self) -> None:
        _check_path(self)

    def __repr__(self) -> str:
        def source(value: object) -> str:
            if isinstance(value, np.generic | np.ndarray):
                value = value.item()
            return "float('inf')" if value == math.inf else repr(value)

        values = ((each, getattr(self, each.name)) for each in fields(self))
        given = (
            f"{each.name}={source(value)}" for each, value in values if value is not each.default
        )
        return f"Path({', '.join(given)})"
