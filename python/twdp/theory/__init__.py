"""What TWDP fading should look like, from formulas alone: nothing here runs the fader.

Units are Hz, seconds, radians and linear K, and mean power is 1. A ray at angle α has the Doppler
shift −fD·cos α. Numeric arguments broadcast against each other, and scalars give scalars.
The keyword `spectrum` gives the scatter's Doppler spectrum, which is isotropic by default.

Where only the envelope's law counts, the keyword `m` lets the rays fluctuate (FTR, and with it
Rician-shadowed and Nakagami-m fading). Correlations and crossings hold for steady rays only, and
take no `m`. No formula here includes log-normal shadowing, so none gives Suzuki fading.
"""

from .._description.conversions import delta_from_gamma, doppler_from_speed, gamma_from_delta
from .correlations import (
    autocorrelation,
    power_autocorrelation,
    quadrature_autocorrelation,
    quadrature_cross_correlation,
)
from .crossings import average_fade_duration, level_crossing_rate
from .distribution import envelope
from .ergodic_capacity import capacity
from .error_rate import bit_error_rate, symbol_error_rate
from .outage import outage_probability
from .scatter import doppler_spectrum

__all__ = [
    "autocorrelation",
    "average_fade_duration",
    "bit_error_rate",
    "capacity",
    "delta_from_gamma",
    "doppler_from_speed",
    "doppler_spectrum",
    "envelope",
    "gamma_from_delta",
    "level_crossing_rate",
    "outage_probability",
    "power_autocorrelation",
    "quadrature_autocorrelation",
    "quadrature_cross_correlation",
    "symbol_error_rate",
]
