"""The dynamics from complex gains: the rays' lines and the scatter's spectrum."""

import math

import numpy as np
from scipy import ndimage

from ..._description.conversions import aoa_from_doppler
from ..._description.spectrum import Spectrum
from ..._judge import warn
from ...theory.scatter import SpectrumFormulas
from .crossings import MeasuredCrossings
from .findings import DEFAULT_FLUCTUATION_CYCLES, Curves, Dynamics, Law, steady_share
from .lags import Lags, smoothed_spectrum
from .lines import Fluctuation, Line, find_fluctuation, find_lines
from .pairs import ModelPairs
from .scatter import LEAST_POWER, MeasuredScatter, find_scatter

# Phases are not coherent if most of the power is white, if the lines lack this share of the power
# that the envelope's rays must have, or if the envelope moves clearly less than they imply.
_MOST_NOISE = 0.5
_MISSING_RAYS = 0.15
_LEAST_STEP = 0.95
_NOTABLE_NOISE = 0.1
# The envelope's law is kept if the lines share out the power as it does, to within these.
_SHARES_APART, _SCATTER_APART = 0.015, 0.1
_PLOTTED_SPAN, _PLOTTED_POINTS = 1.4, 2000


class MeasuredGains:
    """Traces of mean power 1, taken apart into lines, their skirts, scatter and noise.

    Frequencies are in cycles a sample, and times in samples.
    """

    def __init__(self, gains: np.ndarray, lags: Lags, fluctuating: bool) -> None:
        present = lags.present
        self._amplitudes = np.abs(gains)
        self._traces = np.where(present, gains, 0)
        self._lags = lags
        self.lines: list[Line] = find_lines(self._traces, present)
        rest = self._traces - sum(line.samples(present) for line in self.lines)
        self._correlation = self._lags.correlation(rest)
        self.fluctuation: Fluctuation | None = None
        if fluctuating:
            self.fluctuation = find_fluctuation(self.lines, rest, self._lags)
        if self.fluctuation:
            turns = sum(line.power * line.turns(self._correlation.size) for line in self.lines)
            self._correlation -= self.fluctuation.covariance * turns
        self.scatter: MeasuredScatter = find_scatter(self._correlation, self._lags)

        m = self.fluctuation.m if self.fluctuation else math.inf
        p1, p2, *_ = [*(line.power / steady_share(m) for line in self.lines), 0, 0]
        self.power = p1 + p2 + self.scatter.power
        k_factor = (p1 + p2) / self.scatter.power if self.scatter.power else math.inf
        self.law = Law(k_factor, math.sqrt(p2 / p1) if p1 else 0.0, m)

    def are_coherent(self, crossings: MeasuredCrossings, least_k_factor: float) -> bool:
        """Tell whether the phases are the channel's: whether they explain what the levels do."""
        if self.scatter.noise > _MOST_NOISE or not self.power:
            return False
        if self.law.shares[-1] > 1 / (1 + least_k_factor) + _MISSING_RAYS:
            return False
        lag, pairs = min(crossings.lag, self._lags.longest), ModelPairs(self.law)
        later = pairs.later(
            tuple(line.frequency * lag for line in self.lines),
            complex(self._correlation[lag] / (self.scatter.power or math.inf)),
            math.exp(-((lag / self.fluctuation.time) ** 2)) if self.fluctuation else 1.0,
        )
        # Unlike a crossing rate, the mean squared step is the same with shadowing as without.
        implied = self.power * np.mean((later - pairs.first) ** 2)
        steps = self._amplitudes[:, lag:] - self._amplitudes[:, :-lag]
        measured = np.ma.masked_invalid(steps**2).mean()
        return bool(measured >= (_LEAST_STEP - crossings.errors.min()) * implied)

    def dynamics(self, envelope: Law, rate: float) -> Dynamics:
        """Return the channel, with the envelope's law unless the lines tell a clearly other one."""
        noise = self.scatter.noise / self.power
        if noise > (_NOTABLE_NOISE if self.scatter.power else LEAST_POWER):
            warn(
                f"the gains' white floor, {-10 * math.log10(noise):.0f} dB below the channel, "
                "is left out as noise; if it is scatter, measure at a higher `rate`"
            )
        apart = np.abs(envelope.shares - self.law.shares)
        agree = apart.sum() <= _SHARES_APART and apart[-1] <= _SCATTER_APART * envelope.shares[-1]
        law = envelope if agree and envelope.num_rays == len(self.lines) else self.law

        shifts = [line.frequency for line in self.lines]
        fastest = max([self.scatter.edge, *map(abs, shifts)])
        spectrum = self._spectrum(fastest)
        return Dynamics(
            "gains",
            law,
            fastest * rate,
            tuple(aoa_from_doppler(shift, fastest) for shift in shifts),
            self._curves(law, fastest, spectrum, rate),
            tuple(shift * rate for shift in shifts),
            spectrum,
            self.fluctuation.time / rate if self.fluctuation and math.isfinite(law.m) else None,
            noise,
        )

    def _spectrum(self, fastest: float) -> Spectrum:
        scatter = self.scatter
        if scatter.density.size:
            return Spectrum.from_table(scatter.frequencies / fastest, scatter.density)
        # A ray that arrives head-on may seem to lie just beyond the edge.
        if not scatter.power or scatter.edge > 0.999 * fastest:
            return Spectrum.jakes()
        return Spectrum.jakes().scaled(scatter.edge / fastest)

    def _curves(self, law: Law, fastest: float, spectrum: Spectrum, rate: float) -> Curves:
        """Return the spectra of the gains and of the model with the noise, per Hz."""
        count = self.scatter.num_lags
        frequencies, measured = smoothed_spectrum(self._lags.correlation(self._traces)[:count])
        *line_shares, skirts, pd = law.shares
        time = self.fluctuation.time if self.fluctuation else DEFAULT_FLUCTUATION_CYCLES / fastest
        decay = 1 + skirts / (sum(line_shares) or 1) * np.exp(-((np.arange(count) / time) ** 2))
        rays = sum(p * line.turns(count) for p, line in zip(line_shares, self.lines, strict=False))
        scatter = SpectrumFormulas(spectrum).density(frequencies / fastest) / fastest
        model = smoothed_spectrum(rays * decay)[1] + pd * np.nan_to_num(scatter, posinf=0)

        shown = np.flatnonzero(np.abs(frequencies) <= max(_PLOTTED_SPAN * fastest, 8 / count))
        # Where points are left out, each that stays is the highest around it, so no line is lost.
        stride = math.ceil(shown.size / _PLOTTED_POINTS)
        measured, model = (
            ndimage.maximum_filter1d(density, stride)[shown[::stride]] / rate
            for density in (measured / self.power, model + self.scatter.noise / self.power)
        )
        return Curves(frequencies[shown[::stride]] * rate, measured, model)
