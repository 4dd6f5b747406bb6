"""A channel taken apart: the power, delay and shift of each path's rays and scatter."""

import dataclasses
import functools
import math
import warnings

import numpy as np
from numpy.typing import NDArray

from .._channel.channel import Channel
from .._description.path import Path
from .._description.spectrum import Lobe, Spectrum
from .._description.track import values_at
from .._support.checks import Floats
from ..theory.parameters import powers as shares
from ..theory.scatter import SpectrumFormulas

KINDS = ("Scatter", "Ray 1", "Ray 2")
_POINTS_IN_A_LOBE = 1500
_MAX_POINTS = 6000


class Parts:
    """Times count in seconds from the channel's next sample. Arrays are [time, kind, path]."""

    def __init__(self, channel: Channel, normalized: bool) -> None:
        self.channel = channel
        self.paths = channel.paths()
        self.start = channel.sample_index() / channel.samp_rate()
        self._total = sum(10 ** (path.power_db / 10) for path in self.paths) if normalized else 1
        moments = functools.cache(lambda spectrum: SpectrumFormulas(spectrum).moments())
        centers, spreads = np.transpose([moments(path.spectrum) for path in self.paths])
        self._own_shifts = channel.max_doppler() * np.vstack(
            [centers.round(12), _ray_shifts(channel)]
        )
        # Half the width of each part's spectrum: exact for the isotropic ring.
        self.half_widths = channel.max_doppler() * np.outer([math.sqrt(2), 0, 0], spreads)

    def indices(self, times: Floats) -> NDArray[np.int64]:
        first, steps = self.channel.sample_index(), np.round(times * self.channel.samp_rate())
        if first + int(steps.max()) >= 2**63:
            raise ValueError(
                "start_sample + duration × samp_rate must be below 2^63, "
                f"got {first + steps.max():.4g}"
            )
        return first + steps.astype(np.int64)

    def series(self, name: str, times: Floats) -> Floats:
        """[time, path] of what a track may move."""

        def of(path: Path) -> Floats:
            if path.track is None or getattr(path.track, name) is None:
                return np.full(times.size, getattr(path, name, 0.0), float)
            return values_at(path.track, name, self.start + times)

        return np.transpose([of(path) for path in self.paths])

    def powers(self, times: Floats) -> Floats:
        first, second, scatter = shares(self.series("k_factor", times), self.series("gamma", times))
        whole = 10 ** (self.series("power_db", times) / 10) / self._total
        return np.stack([scatter * whole, first * whole, second * whole], axis=1)

    def shifts(self, times: Floats) -> Floats:
        """In Hz; for scatter, the mean."""
        return self._own_shifts + self.series("doppler", times)[:, None]

    def first_density(self) -> tuple[Floats, Floats]:
        """Shifts in Hz, and the power per Hz of all scatter there at time 0."""
        max_doppler, now = self.channel.max_doppler(), np.zeros(1)
        lobes: dict[tuple[Lobe, float], float] = {}
        for path, power, shift in zip(
            self.paths, self.powers(now)[0, 0], self.series("doppler", now)[0], strict=True
        ):
            for lobe in (path.spectrum or Spectrum.jakes())._lobes if power > 0 else ():
                key = (lobe._replace(weight=1.0), shift)
                lobes[key] = lobes.get(key, 0) + power * lobe.weight
        shapes = {lobe: SpectrumFormulas(Spectrum._from_lobes([lobe])) for lobe, _ in lobes}
        # Each lobe brings points on its own scale, so that a narrow one is not missed.
        steps = np.linspace(-6, 6, _POINTS_IN_A_LOBE)
        grids = []
        for lobe, shift in lobes:
            center, spread = shapes[lobe].moments()
            grids.append(shift + max_doppler * (center + spread * steps))
        grid = np.unique(grids)
        grid = grid[:: 1 + grid.size // _MAX_POINTS]
        density = np.zeros(grid.size)
        for (lobe, shift), power in lobes.items():
            density += power / max_doppler * shapes[lobe].density((grid - shift) / max_doppler)
        return grid, density


def _ray_shifts(channel: Channel) -> Floats:
    """[ray, path] over max_doppler. Drawn angles show only in the gains, so they are measured."""
    samp_rate = 4.0

    def bare_rays(gamma: float) -> NDArray[np.complex64]:
        paths = [
            dataclasses.replace(
                path, delay=0, power_db=0, k_factor=math.inf, gamma=gamma, spectrum=None, track=None
            )
            for path in channel.paths()
        ]
        # The count of sinusoids moves drawn angles. "xiao" takes any; filtered scatter has none.
        count = channel._settings()["num_sinusoids"]
        kind = "xiao" if count else "ergodic"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            probe = Channel(
                samp_rate, 1, paths, False, diffuse=kind, num_sinusoids=count, seed=channel.seed()
            )
        return probe.path_gains([0, 1])[:, 0, 0]

    first = bare_rays(0)
    second = bare_rays(1) * math.sqrt(2) - first
    turns = np.angle([ray[1] * ray[0].conj() for ray in (first, second)]) / math.tau
    return np.round(turns.astype(float) * samp_rate, 5)
