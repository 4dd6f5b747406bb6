"""The Doppler spectrum of scatter."""

import math
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from .._engine import check_spectrum
from .._judge import ParameterError
from .._support.checks import one_number, real_array

# Shares this near a sum of 1 are left alone, so that a repr rebuilds the very same spectrum.
_ROUNDING = 1e-14


class Lobe(NamedTuple):
    """One shape with its share of the power, scaled so that x = scale · the shape's own x."""

    shape: str
    weight: float
    scale: float
    parameters: tuple[float, ...]

    def table(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The shifts and the powers of a "table"."""
        count = len(self.parameters) // 2
        return self.parameters[:count], self.parameters[count:]

    def source(self) -> str:
        """The expression that builds this lobe alone."""
        if self.shape == "table":
            shifts, powers = self.table()
            call = f"from_table({list(shifts)}, {list(powers)})"
        else:
            call = f"{self.shape}({', '.join(map(repr, self.parameters))})"
        return f"Spectrum.{call}" + ("" if self.scale == 1 else f".scaled({self.scale!r})")


@dataclass(frozen=True, init=False, repr=False)
class Spectrum:
    """The power density of scatter over x = shift / max_doppler, scaled to unit power.

    A positive x moves a tone up. Build one with a class method, such as `Spectrum.flat()`.
    """

    _lobes: tuple[Lobe, ...]

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        raise TypeError(
            "a Spectrum is built by Spectrum.jakes, directional, flat, gaussian, bell, rounded, "
            "from_table or mix"
        )

    @classmethod
    def _from_lobes(cls, lobes: Iterable[Any]) -> "Spectrum":
        spectrum = object.__new__(cls)
        copied = tuple(
            Lobe(shape, float(weight), float(scale), tuple(map(float, parameters)))
            for shape, weight, scale, parameters in lobes
        )
        object.__setattr__(spectrum, "_lobes", copied)
        check_spectrum(spectrum)
        return spectrum

    @classmethod
    def _shaped(cls, shape: str, **parameters: float) -> "Spectrum":
        numbers = [one_number(name, value) for name, value in parameters.items()]
        return cls._from_lobes([(shape, 1, 1, numbers)])

    @classmethod
    def jakes(cls, low: float = -1, high: float = 1) -> "Spectrum":
        """The isotropic ring, 1/√(1 − x²), or the part of it between two shifts.

        Args:
            low: The lowest shift over max_doppler, from -1 on.
            high: The highest, up to 1.
        """
        return cls._shaped("jakes", low=low, high=high)

    @classmethod
    def directional(cls, aoa: float, concentration: float) -> "Spectrum":
        """Von Mises angles about one direction, with x = −cos(angle).

        Args:
            aoa: The mean angle of arrival in radians.
            concentration: 0 is isotropic. A beam with an RMS spread of s radians has about 1/s².
        """
        return cls._shaped("directional", aoa=aoa, concentration=concentration)

    @classmethod
    def flat(cls, low: float = -1, high: float = 1) -> "Spectrum":
        """Equal density between two shifts.

        Args:
            low: The lowest shift over max_doppler.
            high: The highest.
        """
        return cls._shaped("flat", low=low, high=high)

    @classmethod
    def gaussian(cls, sigma: float, center: float = 0) -> "Spectrum":
        """exp(−(x − center)² / 2σ²), cut at 5σ.

        Args:
            sigma: σ, over max_doppler. What HF standards call the spread is 2σ.
            center: The mean shift over max_doppler.
        """
        return cls._shaped("gaussian", sigma=sigma, center=center)

    @classmethod
    def bell(cls) -> "Spectrum":
        """1/(1 + 9x²) for |x| ≤ 5: indoor Wi-Fi."""
        return cls._shaped("bell")

    @classmethod
    def rounded(cls) -> "Spectrum":
        """1 − 1.72x² + 0.785x⁴ for |x| ≤ 1: fixed wireless links."""
        return cls._shaped("rounded")

    @classmethod
    def from_table(cls, shifts: ArrayLike, powers: ArrayLike) -> "Spectrum":
        """A measured density, which is linear between its points and 0 outside them.

        Args:
            shifts: From 2 to 65536 rising shifts, over max_doppler.
            powers: The density at each of them, in any linear unit (not in dB).
        """
        x, density = real_array("shifts", shifts), real_array("powers", powers)
        if x.ndim != 1 or x.shape != density.shape:
            raise ParameterError(
                "`shifts` and `powers` must be two lists of one length, "
                f"got shapes {x.shape} and {density.shape}"
            )
        return cls._from_lobes([("table", 1, 1, x.tolist() + density.tolist())])

    @classmethod
    def mix(cls, parts: Iterable[tuple[float, "Spectrum"]]) -> "Spectrum":
        """The sum of several spectra, with up to 64 shapes in all.

        Args:
            parts: (weight, spectrum) pairs. The weights are shares of power, in any unit.
        """
        pairs = _weighted_spectra(parts)
        largest = max((weight for weight, _ in pairs), default=0)
        if largest == 0:
            raise ParameterError(
                f"a mix must have a weight above 0, got {[weight for weight, _ in pairs]}"
            )
        total = math.fsum(weight / largest for weight, _ in pairs)
        if total == 1 or abs(total * largest - 1) > _ROUNDING:
            pairs = [(weight / largest / total, spectrum) for weight, spectrum in pairs]
        return cls._from_lobes(
            lobe._replace(weight=share * lobe.weight)
            for share, spectrum in pairs
            for lobe in spectrum._lobes
            if share * lobe.weight > 0
        )

    def scaled(self, factor: float) -> "Spectrum":
        """This spectrum, made wider or narrower.

        Args:
            factor: What every shift is multiplied by. A negative factor mirrors the spectrum.
        """
        factor = one_number("factor", factor)
        if factor == 0:
            raise ParameterError(f"`factor` must be above or below 0, got {factor}")
        return self._from_lobes(lobe._replace(scale=lobe.scale * factor) for lobe in self._lobes)

    def __repr__(self) -> str:
        if len(self._lobes) == 1:
            return self._lobes[0].source()
        parts = ", ".join(f"({lobe.weight!r}, {lobe.source()})" for lobe in self._lobes)
        return f"Spectrum.mix([{parts}])"


def _weighted_spectra(parts: Iterable[tuple[float, Spectrum]]) -> list[tuple[float, Spectrum]]:
    refusal = "a mix must be a list of (weight, Spectrum) pairs, got {}"
    if not isinstance(parts, Iterable):
        raise ParameterError(refusal.format(reprlib.repr(parts)))
    pairs = []
    for part in parts:
        if not (
            isinstance(part, tuple | list) and len(part) == 2 and isinstance(part[1], Spectrum)
        ):
            raise ParameterError(refusal.format(f"the item {reprlib.repr(part)}"))
        pairs.append((one_number("weight", part[0], 0), part[1]))
    return pairs
