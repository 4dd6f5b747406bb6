"""The options that describe a channel, for every command that takes one."""

import argparse
import math
import re
from typing import Any

from .._description.conversions import gamma_from_delta, k_factor_from_db
from .._description.spectrum import Spectrum
from .._description.spectrum_names import SPECTRUM_NAMES, named_spectrum
from .._fading import SCENARIOS, Recipe, Scatter, takes
from .._files.recordings import MAX_ANTENNAS
from .._profiles import profile_names
from . import values

_ANGLES = ("aoa1", "aoa2", "aod1", "aod2", "phase1", "phase2")
_GEOMETRY = (
    *("spacing", "distance", "altitude", "max_elevation", "min_elevation"),
    *("tx_height", "rx_height", "reflection", "duration"),
)
_CHANNEL_ARGUMENTS = (
    *("num_tx", "num_rx", "tx_correlation", "rx_correlation", "tx_spacing", "rx_spacing"),
    *("diffuse", "num_sinusoids"),
)
# Patterns for the names of options.
_RAYS = r"gamma|delta|ao[ad]\d|doppler\d|phase|draw_angles"
_SPECTRA = "spectrum|doppler_s|angular_spread|scatter_aoa"


def add_channel_arguments(parser: argparse.ArgumentParser) -> None:
    parser.allow_abbrev = False
    values.accept_negative_numbers(parser)
    _add_motion_arguments(parser)
    _add_ray_arguments(parser)
    _add_scatter_arguments(parser)
    _add_multipath_arguments(parser)
    _add_scenario_arguments(parser)
    _add_antenna_arguments(parser)
    _add_realization_arguments(parser)


def _add_motion_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "motion", "Give fD or a speed, unless a profile, a spectrum in Hz or a scenario fixes it."
    ).add_argument
    add("--max-doppler", type=values.finite, metavar="HZ", help="maximum Doppler shift fD")
    add("--speed", type=values.speed, help="in m/s, or with a unit: 120km/h, 75mph")
    add("--carrier", type=values.hertz, metavar="HZ", help="default: as a recording states")


def _add_ray_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "rays",
        "Of the flat channel, or of the first path of a --profile (whose own values are then the "
        "defaults). A ray at angle a has Doppler shift -fD*cos(a), so 180 degrees moves the signal "
        "up; an angle from 3GPP, a textbook or a ray tracer is 180 - a degrees here.",
    )
    real, finite = values.any_number, values.finite
    either = group.add_mutually_exclusive_group().add_argument
    either("--k-factor", type=real, metavar="K", help="ray/scatter power, 0 to inf (default: 10)")
    either("--k-factor-db", type=real, metavar="DB", help="the same in dB")
    either = group.add_mutually_exclusive_group().add_argument
    either("--gamma", type=finite, metavar="G", help="amplitude ray 2/ray 1, 0-1 (default: 0.5)")
    either("--delta", type=finite, metavar="D", help="the same as 2G/(1+G^2), 0-1")
    for name, meaning, defaults in (
        ("aoa", "angle of arrival", (45, 120)),
        ("phase", "phase at index 0", ("drawn", "drawn")),
        ("aod", "angle of departure", ("drawn", "drawn")),
    ):
        for ray, default in enumerate(defaults, 1):
            either = group.add_mutually_exclusive_group().add_argument
            option, in_degrees = f"--{name}{ray}", f"the same in degrees (default: {default})"
            either(option, type=values.radians, metavar="RAD", help=f"ray {ray}'s {meaning}")
            either(f"{option}-deg", type=finite, metavar="DEG", help=in_degrees)
            if name == "aoa":
                either(f"--doppler{ray}", type=finite, metavar="HZ", help="or its shift, -fD to fD")
    drawn = "draw the angles of arrival that are not given from the seed"
    group.add_argument("--draw-angles", action="store_true", help=drawn)


def _add_scatter_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "scatter", "A Doppler spectrum for every path (default: isotropic, or the profile's own)."
    )
    either, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    spread = values.number(
        "a number of degrees from 0.06 to 360", lambda value: 0.06 <= value <= 360
    )
    either("--spectrum", metavar="NAME", help=f"one of {', '.join(SPECTRUM_NAMES)}")
    either("--spectrum-file", metavar="FILE", help="measured: two columns, shift and power")
    either("--doppler-spread", type=values.hertz, metavar="HZ", help="Gaussian, of 2 sigma = HZ")
    either("--angular-spread-deg", type=spread, metavar="DEG", help="a beam of this RMS spread")
    add("--doppler-shift", type=values.finite, metavar="HZ", help="the Gaussian's center")
    add("--scatter-aoa-deg", type=values.finite, metavar="DEG", help="the beam's angle of arrival")
    add("--diffuse", choices=("auto", "ergodic", "filtered", "xiao"), help="default: auto")
    add("--num-sinusoids", type=values.whole, metavar="N", help="default: 255, or 8 for xiao")


def _add_multipath_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("multipath", "Without these the channel is flat.")
    either = group.add_mutually_exclusive_group().add_argument
    either("--profile", metavar="NAME", help=f"one of {', '.join(profile_names())}")
    either("--paths", metavar="FILE", help="a table of paths, as twdp.load_paths reads it")
    add = group.add_argument
    add("--delay-spread", type=values.finite, metavar="SECONDS", help="scales a --profile")
    add("--no-normalize", action="store_true", help="do not scale the path powers to sum to 1")


def _add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "scenarios",
        "Lengths are in meters, or as in 600km. high-speed-train takes --speed, and --max-doppler "
        "or the carrier. two-ray takes --speed (negative approaches) and the carrier. "
        "satellite-pass takes the carrier, and carries a --profile, --paths or flat channel along. "
        "--k-factor adds scatter to the others.",
    ).add_argument
    length: dict[str, Any] = {"type": values.meters, "metavar": "M"}
    angle: dict[str, Any] = {"type": values.finite, "metavar": "DEG"}
    add("--scenario", choices=SCENARIOS, type=lambda text: text.lower().replace("_", "-"))
    add("--spacing", **length, help="train: between masts")
    add("--distance", **length, help="train: from rails to masts; two-ray: apart at time 0")
    add("--altitude", **length, help="satellite")
    add("--max-elevation-deg", **angle, help="satellite: at its highest (default: 90)")
    add("--min-elevation-deg", **angle, help="satellite: at time 0 (default: 10)")
    add("--tx-height", **length, help="two-ray")
    add("--rx-height", **length, help="two-ray")
    add("--reflection", type=values.complex_number, metavar="R", help="two-ray (default: -1)")
    if "--duration" not in parser._option_string_actions:
        lasting = "two-ray, birth-death (default: to the signal's end)"
        add("--duration", dest="scenario_duration", type=values.finite, metavar="S", help=lasting)


def _add_antenna_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "antennas",
        "A correlation is low, medium, medium-a or high, or a matrix such as '1,0.5j;-0.5j,1'.",
    ).add_argument
    count: dict[str, Any] = {"type": int, "choices": range(1, MAX_ANTENNAS + 1), "metavar": "N"}
    level: dict[str, Any] = {"type": values.correlation, "metavar": "LEVEL"}
    add("--num-tx", **count, help="default: as many as a recording has; raw ones interleave them")
    add("--num-rx", **count, help="default: as many as transmit")
    add("--correlation", **level, help="of the scatter, at both ends (default: low)")
    for end in ("tx", "rx"):
        add(f"--{end}-correlation", **level, help="the same at one end")
        add(f"--{end}-spacing", type=values.finite, metavar="WAVELENGTHS", help="default: 0.5")


def _add_realization_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("realization").add_argument
    add("--seed", type=values.whole, default=0, help="-1 draws one and reports it (default: 0)")
    add(
        "--start-sample",
        type=values.whole,
        metavar="N",
        help="the channel's index at the first sample (default: SigMF's core:offset, else 0)",
    )


def channel_recipe(arguments: argparse.Namespace) -> Recipe:
    """The channel that the parsed options describe. Any that can have no effect is refused."""
    given = {
        name: value
        for name, value in vars(arguments).items()
        if value is not None and value is not False and name != "duration"
    }
    if "scenario_duration" in given:
        given["duration"] = given.pop("scenario_duration")
    _refuse_idle_options(given)
    for name in [name for name in given if name.endswith("_deg")]:
        given[name.removesuffix("_deg")] = math.radians(given.pop(name))
    options = {name: given[name] for name in _CHANNEL_ARGUMENTS if name in given}
    if "correlation" in given:
        options.update(tx_correlation=given["correlation"], rx_correlation=given["correlation"])
    if "no_normalize" in given:
        options["normalize"] = False
    return Recipe(
        max_doppler=arguments.max_doppler,
        speed=arguments.speed,
        carrier=arguments.carrier,
        rays=_rays(given),
        ray_shifts={f"aoa{n}": given[f"doppler{n}"] for n in (1, 2) if f"doppler{n}" in given},
        scatter=_scatter(given),
        profile=arguments.profile,
        delay_spread=arguments.delay_spread,
        paths_file=arguments.paths,
        scenario=arguments.scenario,
        geometry={name: given[name] for name in _GEOMETRY if name in given},
        options=options,
        seed=arguments.seed,
        start_sample=arguments.start_sample,
    )


def _refuse_idle_options(given: dict[str, Any]) -> None:
    def refuse(pattern: str, reason: str, verdict: str = "has no effect") -> None:
        for name in given:
            if re.match(pattern, name):
                raise ValueError(f"--{name.replace('_', '-')} {verdict} {reason}")

    scenario = given.get("scenario")
    if "speed" in given and not takes(scenario, "max_doppler"):
        refuse("max_doppler", "--speed", "is not allowed with")
    if given.get("speed", 0) < 0 and scenario != "two-ray":
        raise ValueError(f"--speed is {given['speed']:g} m/s, which is not a speed of 0 or more")
    for name in _GEOMETRY:
        if not takes(scenario, name):
            refuse(name, f"with --scenario {scenario}" if scenario else "without --scenario")
    if scenario and not takes(scenario, "paths"):
        refuse(f"profile|paths|{_RAYS}", f"with --scenario {scenario}")
    if "profile" not in given:
        refuse("delay_spread", "without --profile")
    if "paths" in given:
        refuse(f"k_factor|{_RAYS}|{_SPECTRA}", "with --paths; put it in the file")
    if not given.keys() & {"profile", "paths", "scenario"}:
        refuse("no_normalize", "without --profile, --paths or --scenario")
    if "doppler_spread" not in given:
        refuse("doppler_shift", "without --doppler-spread")
    if "angular_spread_deg" not in given:
        refuse("scatter_aoa", "without --angular-spread-deg")
    if "scatter_aoa_deg" not in given:
        refuse("angular_spread", "--scatter-aoa-deg, the beam's direction", "needs")
    if "correlation" in given:
        refuse(".x_correlation", "--correlation", "is not allowed with")
    if all(any(re.match(f"(aoa|doppler){ray}", name) for name in given) for ray in (1, 2)):
        refuse("draw_angles", "when both are given")


def _rays(given: dict[str, Any]) -> dict[str, Any]:
    rays: dict[str, Any] = {"aoa1": None, "aoa2": None} if "draw_angles" in given else {}
    rays.update({name: given[name] for name in ("k_factor", "gamma", *_ANGLES) if name in given})
    if "k_factor_db" in given:
        rays["k_factor"] = k_factor_from_db(given["k_factor_db"])
    if "delta" in given:
        rays["gamma"] = gamma_from_delta(given["delta"])
    return rays


def _scatter(given: dict[str, Any]) -> Scatter | None:
    if "spectrum" in given:
        return Scatter(named_spectrum(given["spectrum"]))
    if "spectrum_file" in given:
        from .._files.spectrum_table import load_spectrum

        return Scatter(*load_spectrum(given["spectrum_file"]), given["spectrum_file"])
    if "doppler_spread" in given:
        spread = given["doppler_spread"]
        return Scatter(Spectrum.gaussian(0.5, given.get("doppler_shift", 0) / spread), spread)
    if "angular_spread" in given:
        return Scatter(Spectrum.directional(given["scatter_aoa"], given["angular_spread"] ** -2))
    return None
