"""A channel taken apart: the power, delay and shift of each path's rays and scatter."""

import functools
import math

import numpy as np
from numpy.typing import NDArray

from .._channel.channel import Channel
from .._description.path import Path, mean_power
from .._description.spectrum import Lobe, Spectrum
from .._description.track import values_at
from .._judge import ParameterError
from .._support.checks import Floats
from ..theory.parameters import powers as shares
from ..theory.scatter import SpectrumFormulas
from .shifts import spectral_lines, two_ray_shifts

KINDS = ("Scatter", "Ray 1", "Ray 2", "Rays", "Played back")
SCATTER, RAYS, PLAYED = 0, 3, 4
_POINTS_IN_A_LOBE = 1500
_MAX_POINTS = 6000


class Parts:
    """Times count in seconds from the channel's next sample. Arrays are [time, kind, path]."""

    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.paths = channel.paths()
        self.start = channel.sample_index() / channel.samp_rate()
        self.num_outputs, self.num_inputs = channel.path_gains([0]).shape[1:3]
        self.num_pairs = self.num_outputs * self.num_inputs
        powers = np.array([mean_power(path) for path in self.paths])
        total = powers.sum() if channel._settings()["normalize"] else 1
        # Weights and played-back gains have a power of their own, beside power_db.
        self._scales = powers / total / [10 ** (path.power_db / 10) for path in self.paths]
        self._has = {
            RAYS: np.array([path.rays is not None for path in self.paths]),
            PLAYED: np.array([path.playback is not None for path in self.paths]),
        }
        # For each path with Rays or played-back gains: shifts in Hz, and each one's share of them.
        self.lines = {
            int(number): spectral_lines(self.paths[number], channel.max_doppler())
            for number in np.flatnonzero(self._has[RAYS] | self._has[PLAYED])
        }

        moments = functools.cache(lambda spectrum: SpectrumFormulas(spectrum).moments())
        centers, spreads = np.transpose([moments(path.spectrum) for path in self.paths])
        self._own_shifts, rms = np.zeros((2, len(KINDS), len(self.paths)))
        self._own_shifts[:RAYS] = channel.max_doppler() * np.vstack(
            [centers.round(12), two_ray_shifts(channel)]
        )
        rms[SCATTER] = channel.max_doppler() * spreads
        for number, (shifts, weights) in self.lines.items():
            self._own_shifts[RAYS:, number] = center = weights @ shifts
            rms[RAYS:, number] = math.sqrt(weights @ (shifts - center) ** 2)
        # Half the width of each part's spectrum: exact for the isotropic ring.
        self.half_widths = math.sqrt(2) * rms

    def indices(self, times: Floats) -> NDArray[np.int64]:
        first, steps = self.channel.sample_index(), np.round(times * self.channel.samp_rate())
        if first + int(steps.max()) >= 2**63:
            raise ParameterError(
                "`start_sample` + `duration` × `samp_rate` must be below 2^63, "
                f"got {first + steps.max():.4g}",
                "duration",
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
        whole = 10 ** (self.series("power_db", times) / 10) * self._scales
        has_two = ~(self._has[RAYS] | self._has[PLAYED])
        others = [(first + second) * self._has[kind] for kind in (RAYS, PLAYED)]
        return np.stack([scatter, first * has_two, second * has_two, *others], 1) * whole[:, None]

    def shifts(self, times: Floats) -> Floats:
        """In Hz; for a part with many shifts, their mean."""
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
