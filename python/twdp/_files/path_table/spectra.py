"""The Doppler spectra that a path table's rows describe."""

import functools
import math
import pathlib
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._description.spectrum import Spectrum
from ..._description.spectrum_names import named_spectrum
from ..._judge import warn
from ..spectrum_table import load_spectrum
from ..tables import Table, is_blank


class PendingSpectrum(NamedTuple):
    """`spectrum(max_doppler)` builds it. `hertz` is its largest Doppler figure, 0 if relative."""

    spectrum: Callable[[float], Spectrum | None]
    hertz: float = 0.0


class SpectrumReader:
    """Reads each row's spectrum, and each file that rows name just once."""

    def __init__(self, table: Table, column: int | None) -> None:
        self._table, self._column = table, column
        self._names = [] if column is None else table.cells(column)
        self._load = functools.cache(load_spectrum)

    def scatter(self, rows: np.ndarray, fields: dict[str, float], center: float) -> PendingSpectrum:
        """Return a path's spectrum. `center` is that of a Gaussian, in Hz."""
        rows_of = {self._names[row]: row for row in rows} if self._names else {}
        name, *others = [each for each in rows_of if not is_blank(each)] or [""]
        if others:
            raise ValueError(f"a path has one spectrum, not {name!r} and {others[0]!r}")
        is_beam = "direction" in fields or "angular_spread" in fields
        spread = fields.get("spread")
        if spread and (is_beam or not re.fullmatch("(?i)(gauss(ian)?)?", name)):
            raise ValueError("a spread in Hz is for a Gaussian spectrum, and this path has another")
        if spread:
            return PendingSpectrum(
                lambda unit: Spectrum.gaussian(spread / 2 / unit, center / unit),
                max(spread, abs(center)),
            )
        if is_beam or name.lower() == "directional":
            if not {"direction", "angular_spread"} <= fields.keys():
                raise ValueError("a directional spectrum needs a direction and an angular spread")
            if name.lower() not in ("", "directional"):
                raise ValueError(f"the spectrum {name!r} takes no direction")
            concentration = math.pow(max(fields["angular_spread"], 1e-100), -2)
            beam = Spectrum.directional(fields["direction"], concentration)
            return PendingSpectrum(lambda _: beam)
        return self._by_name(rows_of[name], name) if name else PendingSpectrum(lambda _: None)

    def _by_name(self, row: int, name: str) -> PendingSpectrum:
        try:
            shape = named_spectrum(unicodedata.normalize("NFKC", name).rstrip("."))
            return PendingSpectrum(lambda _: None if shape == Spectrum.jakes() else shape)
        except ValueError as error:
            refusal = error
        file = pathlib.Path(self._table.file.name).parent / name.replace("\\", "/")
        if file.is_file():
            measured, reach = self._load(file)
            if reach is None:
                return PendingSpectrum(lambda _: measured)
            return PendingSpectrum(lambda unit: measured.scaled(reach / unit), reach)
        if re.search(r"\.[A-Za-z]{3,4}$", name):
            raise ValueError(f"the spectrum's file {file} does not exist")
        place = self._table.locate(row, self._column or 0)
        warn(f"{place} is left isotropic: {refusal}")
        return PendingSpectrum(lambda _: None)
