"""The Doppler spectrum that the terms give to the scatter of every path."""

from dataclasses import dataclass

from .._description.spectrum import Spectrum
from .._description.spectrum_names import named_spectrum
from .._judge import ParameterError
from .._support.checks import one_number, positive_number
from .names import Terms
from .quantities import radians

# A narrower beam has a concentration above the largest that a Spectrum takes.
_ANGULAR_SPREADS_DEG = (0.06, 360)


@dataclass(frozen=True)
class StatedSpectrum:
    spectrum: Spectrum
    # The max_doppler at which it is right, if it was stated in Hz.
    hertz: float | None = None

    def at(self, max_doppler: float) -> Spectrum:
        """Shifts in Hz stay as they were stated, whatever max_doppler the rays have."""
        if self.hertz is None or self.hertz == max_doppler or max_doppler <= 0:
            return self.spectrum
        return self.spectrum.scaled(self.hertz / max_doppler)


def stated_spectrum(terms: Terms) -> StatedSpectrum | None:
    if "spectrum" in terms:
        value = terms["spectrum"]
        return StatedSpectrum(named_spectrum(value) if isinstance(value, str) else value)
    if "spectrum_file" in terms:
        from .._files.spectrum_table import load_spectrum  # here, as the readers are slow to load

        return StatedSpectrum(*load_spectrum(terms["spectrum_file"]))
    if "doppler_spread" in terms:
        spread = positive_number("doppler_spread", terms["doppler_spread"])
        center = one_number("doppler_shift", terms.get("doppler_shift", 0), unit="Hz")
        return StatedSpectrum(Spectrum.gaussian(0.5, center / spread), spread)
    if "angular_spread_deg" in terms:
        spread = radians(terms, "angular_spread_deg", *_ANGULAR_SPREADS_DEG)
        if "scatter_aoa_deg" not in terms:
            raise ParameterError(
                "`angular_spread_deg` needs `scatter_aoa_deg`, the beam's direction"
            )
        return StatedSpectrum(Spectrum.directional(radians(terms, "scatter_aoa_deg"), spread**-2))
    return None
