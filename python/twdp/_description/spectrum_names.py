"""The spectra that a name alone describes, for files and the command line."""

from .._judge import ParameterError, suggestion
from .spectrum import Spectrum


def _two_gaussians(*lobes: tuple[float, float, float]) -> Spectrum:
    """From each lobe's peak in dB, center and sigma. Its power is its peak times its width."""
    return Spectrum.mix(
        (10 ** (peak_db / 10) * sigma, Spectrum.gaussian(sigma, center))
        for peak_db, center, sigma in lobes
    )


_SPECTRA = {
    "jakes": Spectrum.jakes(),
    "flat": Spectrum.flat(),
    "gaussian": Spectrum.gaussian(0.5),  # max_doppler is then the spread, 2σ
    "bell": Spectrum.bell(),
    "rounded": Spectrum.rounded(),
    "gaus1": _two_gaussians((0, -0.8, 0.05), (-10, 0.4, 0.1)),  # COST 207
    "gaus2": _two_gaussians((0, 0.7, 0.1), (-15, -0.4, 0.15)),
    "half_bathtub": Spectrum.jakes(0, 1),  # 802.11p
}
_SYNONYMS = {"isotropic": "jakes", "class": "jakes", "classic": "jakes", "classical": "jakes"}

SPECTRUM_NAMES = tuple(_SPECTRA)


def named_spectrum(name: str) -> Spectrum:
    """One of SPECTRUM_NAMES, in any letter case."""
    key = "_".join(str(name).casefold().replace("-", " ").split())
    key = _SYNONYMS.get(key, key)
    if key not in _SPECTRA:
        raise ParameterError(
            f"`spectrum` must be one of {', '.join(SPECTRUM_NAMES)}, got {name!r}"
            + suggestion(key, _SPECTRA)
        )
    return _SPECTRA[key]
