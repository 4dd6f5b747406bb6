"""From a channel as the user states it to a twdp.Channel, and to the record of what that does."""

import dataclasses
import math
import secrets
from dataclasses import dataclass, field
from typing import Any

from .._channel.channel import Channel
from .._description.conversions import aoa_from_doppler, doppler_from_speed
from .._description.path import Path
from .._description.spectrum import Spectrum
from .._engine import __version__
from .._profiles import profile, profile_doppler
from .record import file_record, paths_record
from .scenarios import SCENARIOS, scenario_arguments, takes

# The flat block's defaults, to the last bit: 45° and 120°.
_FLAT: dict[str, Any] = {
    "k_factor": 10.0,
    "gamma": 0.5,
    "aoa1": 0.7853981633974483,
    "aoa2": 2.0943951023931957,
}
_DRAW_A_SEED = -1
NO_DOPPLER = "one of the arguments --max-doppler --speed is required"


@dataclass(frozen=True)
class Scatter:
    """A Doppler spectrum for the scatter of every path."""

    spectrum: Spectrum
    # The max_doppler at which it is right, if it was stated in Hz.
    hertz: float | None = None
    file: str | None = None

    def at(self, max_doppler: float) -> Spectrum:
        if self.hertz in (None, max_doppler):
            return self.spectrum
        if max_doppler <= 0:
            raise ValueError(
                f"the maximum Doppler shift is {max_doppler:g} Hz; with a spectrum in Hz it must "
                "be above 0, or be left out"
            )
        return self.spectrum.scaled(self.hertz / max_doppler)


@dataclass(frozen=True)
class Built:
    """A channel, the arguments that made it, and its record for the metadata."""

    channel: Channel
    arguments: dict[str, Any]
    record: dict[str, Any]

    @property
    def max_doppler(self) -> float:
        return float(self.arguments["max_doppler"])


@dataclass(frozen=True)
class Recipe:
    """All of a channel that does not depend on the recording. What is absent takes its default."""

    max_doppler: float | None = None
    speed: float | None = None
    carrier: float | None = None
    # Fields of the flat channel's path, or of a profile's first one.
    rays: dict[str, Any] = field(default_factory=dict)
    # aoa1 or aoa2, each given as a Doppler shift in Hz.
    ray_shifts: dict[str, float] = field(default_factory=dict)
    scatter: Scatter | None = None
    profile: str | None = None
    delay_spread: float | None = None
    paths_file: str | None = None
    scenario: str | None = None
    # The scenario's own arguments.
    geometry: dict[str, Any] = field(default_factory=dict)
    # Further arguments of twdp.Channel.
    options: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    start_sample: int | None = None

    @property
    def is_empty(self) -> bool:
        """Whether nothing asks for fading."""
        others = {key: value for key, value in self.options.items() if key != "num_tx"}
        bare = dataclasses.replace(self, carrier=None, options=others, seed=0, start_sample=None)
        return bare == Recipe()

    @property
    def files(self) -> list[str]:
        """Those that the channel is read from."""
        return [name for name in (self.paths_file, self.scatter and self.scatter.file) if name]

    @property
    def carrier_needed_by(self) -> str | None:
        """The option that cannot do without the carrier frequency."""
        if takes(self.scenario, "carrier"):
            return f"--scenario {self.scenario}"
        return "--speed" if self.speed is not None and self.max_doppler is None else None

    def seeded(self) -> "Recipe":
        """This with a seed drawn, if it asks for one."""
        seed = secrets.randbits(32) if self.seed == _DRAW_A_SEED else self.seed
        return dataclasses.replace(self, seed=seed)

    def build(self, samp_rate: float, duration: float | None = None, **options: Any) -> Built:
        """The channel for `duration` seconds of signal. `options` go to twdp.Channel."""
        if self.seed == _DRAW_A_SEED:
            return self.seeded().build(samp_rate, duration, **options)
        if self.carrier is None and self.carrier_needed_by:
            raise ValueError(f"{self.carrier_needed_by} needs --carrier")
        start_sample = self.start_sample or 0
        end = None if duration is None else start_sample / samp_rate + duration
        paths, max_doppler, geometry = self._paths(end)
        options = {**self.options, **options}
        options.setdefault("num_rx", options.get("num_tx", 1))
        arguments = {
            "samp_rate": samp_rate,
            "max_doppler": max_doppler,
            "paths": paths,
            "seed": self.seed,
            "start_sample": start_sample,
            **options,
        }
        channel = Channel(**arguments)
        self._refuse_idle(channel, paths)
        return Built(channel, arguments, self._record(channel, arguments, geometry))

    def _stated_doppler(self) -> float | None:
        if self.max_doppler is not None or self.speed is None:
            return self.max_doppler
        return float(doppler_from_speed(abs(self.speed), self.carrier or 0))

    def _paths(self, end: float | None) -> tuple[list[Path], float, dict[str, Any]]:
        """The paths, the maximum Doppler shift, and the arguments of any scenario."""
        stated = max_doppler = self._stated_doppler()
        if max_doppler is None and self.scatter:
            max_doppler = self.scatter.hertz
        if max_doppler is None and self.profile:
            max_doppler = profile_doppler(self.profile) or None  # scatter that is added needs one
        if self.paths_file is not None:
            # Its libraries would slow every other job's start.
            from .._files.path_table import read_paths

            paths, implied = read_paths(self.paths_file, stated)
            max_doppler = implied if stated is None else stated
        else:
            paths = self._own_paths(max_doppler)
        geometry: dict[str, Any] = {}
        if self.scenario is not None:
            known = {**vars(self), "max_doppler": stated, "duration": end, **self.geometry}
            geometry = scenario_arguments(self.scenario, known)
            paths = self._scenario_paths(geometry, paths)
        if not any(map(_follows_max_doppler, paths)):
            is_used = self.paths_file or takes(self.scenario, "speed") or self._is_flat
            agreeing = (None, 0, profile_doppler(self.profile) if self.profile else None)
            if stated not in agreeing and not is_used:
                option = "--speed" if self.max_doppler is None else "--max-doppler"
                raise ValueError(
                    f"{option} has no effect: {self.scenario or self.profile} sets its own shifts"
                )
            max_doppler = max_doppler or 0.0
        if max_doppler is None:
            raise ValueError(NO_DOPPLER)
        if self.scatter:
            spectrum = self.scatter.at(max_doppler)
            paths = [dataclasses.replace(path, spectrum=spectrum) for path in paths]
        return paths, max_doppler, geometry

    @property
    def _is_flat(self) -> bool:
        return self.profile is None and self.paths_file is None and self.scenario is None

    def _own_paths(self, max_doppler: float | None) -> list[Path]:
        """The profile's, or the flat channel's one path; none for a scenario left to itself."""
        rays = {**self.rays, **self._angles_of_shifts(max_doppler)}
        if self.profile is None:
            is_bare = self.scenario is not None and not rays and max_doppler is None
            return [] if is_bare else [Path(0.0, 0.0, **{**_FLAT, **rays})]
        first, *others = profile(self.profile, self.delay_spread)
        if rays and "k_factor" not in rays and first.k_factor == 0:
            raise ValueError(
                f"the first path of {self.profile} has no rays, so gamma, the angles and the "
                "phases have no effect; add --k-factor"
            )
        return [dataclasses.replace(first, **rays), *others]

    def _angles_of_shifts(self, max_doppler: float | None) -> dict[str, float]:
        angles = {}
        for name, shift in self.ray_shifts.items():
            if max_doppler is None:
                raise ValueError(NO_DOPPLER)
            if not abs(shift) <= max_doppler:
                raise ValueError(
                    f"--doppler{name[-1]} is {shift:g} Hz; it must lie within the maximum "
                    f"Doppler shift, ±{max_doppler:g} Hz"
                )
            angles[name] = aoa_from_doppler(shift, max_doppler)
        return angles

    def _scenario_paths(self, geometry: dict[str, Any], riders: list[Path]) -> list[Path]:
        scenario = SCENARIOS[str(self.scenario)]
        if takes(self.scenario, "paths"):
            return scenario(**geometry, paths=riders or None)
        paths = scenario(**geometry)
        k_factor = self.rays.get("k_factor", math.inf)
        if k_factor == math.inf:
            return paths
        if not k_factor > 0:
            raise ValueError(f"--k-factor is {k_factor:g}; with a scenario it must be above 0")
        ray_power = sum(10 ** (path.power_db / 10) for path in paths)
        return [*paths, Path(0.0, 10 * math.log10(ray_power / k_factor))]

    def _refuse_idle(self, channel: Channel, paths: list[Path]) -> None:
        idle = {}
        if channel.num_tx() == 1:
            idle.update(dict.fromkeys(("tx_spacing", "aod1", "aod2"), "with --num-tx 1"))
        if channel.num_rx() == 1:
            idle["rx_spacing"] = "with --num-rx 1"
        if channel._settings()["diffuse"] == "filtered":
            idle["num_sinusoids"] = "on filtered scatter"
        # A K that is given may be one step of a sweep.
        if not (any(map(_has_scatter, paths)) or "k_factor" in self.rays or self.paths_file):
            names = ("spectrum", "diffuse", "num_sinusoids", "tx_correlation", "rx_correlation")
            idle.update(dict.fromkeys(names, "on a channel without scatter"))
        for name in (*self.options, *self.rays, *(["spectrum"] if self.scatter else [])):
            if name in idle:
                raise ValueError(f"--{name.replace('_', '-')} has no effect {idle[name]}")
        counts = {"tx_correlation": channel.num_tx(), "rx_correlation": channel.num_rx()}
        if {count for name, count in counts.items() if name in self.options} == {1}:
            raise ValueError("a correlation has no effect on one antenna; see --num-tx, --num-rx")

    def _record(
        self, channel: Channel, arguments: dict[str, Any], geometry: dict[str, Any]
    ) -> dict[str, Any]:
        """Keys of later versions of the extension appear only where they are used."""
        paths = paths_record(arguments["paths"])
        is_single = channel.num_tx() == channel.num_rx() == 1
        unrecorded = ("paths", "num_threads", *(("num_tx", "num_rx") if is_single else ()))
        record = {
            "version": __version__,
            **{key: value for key, value in arguments.items() if key not in unrecorded},
            "diffuse": channel._settings()["diffuse"],
            "num_sinusoids": channel._settings()["num_sinusoids"],
        }
        if self._is_flat and is_single:
            rays = {"phase1": None, "phase2": None, **paths[0]}
            keys = (*_FLAT, "phase1", "phase2", *(["spectrum"] if self.scatter else []))
            record.update({"block": "twdp_fader_cc", **{key: rays[key] for key in keys}})
        else:
            record.update(
                block="twdp_multipath_cc",
                profile=self.profile,
                delay_spread=self.delay_spread,
                paths=paths,
                normalize=arguments.get("normalize", True),
                filter_delay=channel.filter_delay(),
            )
        if self.scenario is not None:
            record["scenario"] = {"name": self.scenario, **geometry}
        if self.files:
            record["files"] = [file_record(name) for name in self.files]
        return record


def _has_scatter(path: Path) -> bool:
    return path.k_factor < math.inf or (path.track is not None and path.track.k_factor is not None)


def _follows_max_doppler(path: Path) -> bool:
    """A ray from the side has no Doppler shift but its track's."""
    has_two_rays = path.gamma > 0 or (path.track is not None and path.track.gamma is not None)
    angles = (path.aoa1, path.aoa2) if has_two_rays else (path.aoa1,)
    return _has_scatter(path) or any(aoa is None or abs(math.cos(aoa)) > 1e-12 for aoa in angles)
