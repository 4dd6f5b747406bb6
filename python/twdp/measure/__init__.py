"""The statistics of `twdp.theory`, estimated from samples of a gain.

`gain` is one run (1-D) or an ensemble (2-D, one trial in each row). Estimates average over time
and over trials. Correlations and spectra keep the gain's scale. Levels are amplitudes over the
RMS amplitude, which is measured from all the samples unless `rms` gives it.
"""

from .correlations import (
    autocorrelation,
    correlation_coefficient,
    doppler_spectrum,
    mean_power,
    power_autocorrelation,
    pseudo_autocorrelation,
    quadrature_autocorrelation,
    quadrature_cross_correlation,
)
from .envelope import (
    average_fade_duration,
    envelope_cdf,
    envelope_pdf,
    ks_distance,
    level_crossing_rate,
)

__all__ = [
    "autocorrelation",
    "average_fade_duration",
    "correlation_coefficient",
    "doppler_spectrum",
    "envelope_cdf",
    "envelope_pdf",
    "ks_distance",
    "level_crossing_rate",
    "mean_power",
    "power_autocorrelation",
    "pseudo_autocorrelation",
    "quadrature_autocorrelation",
    "quadrature_cross_correlation",
]
