"""The options that describe a channel, for every command that takes one.

Each option's `dest` is the name of its term in twdp._terms, and is None if it is not given.
"""

import argparse
from collections.abc import Callable
from typing import Any

from .._description.spectrum_names import SPECTRUM_NAMES
from .._files.recordings import MAX_ANTENNAS
from .._terms import SCENARIOS
from . import values
from .path_options import add_path_arguments

_FLAG: dict[str, Any] = {"action": "store_true", "default": None}
_LENGTH: dict[str, Any] = {"type": values.meters, "metavar": "M"}
_ANGLE: dict[str, Any] = {"type": values.degrees, "metavar": "DEG"}
_SHIFT: dict[str, Any] = {"type": values.shift, "metavar": "HZ"}
_FREQUENCY: dict[str, Any] = {"type": values.hertz, "metavar": "HZ"}
_SPACING: dict[str, Any] = {"type": values.wavelengths, "metavar": "WAVELENGTHS"}


def add_channel_arguments(parser: argparse.ArgumentParser) -> None:
    parser.allow_abbrev = False
    values.accept_negative_numbers(parser)
    _add_doppler_arguments(parser)
    add_path_arguments(parser)
    _add_scatter_arguments(parser)
    _add_multipath_arguments(parser)
    _add_scenario_arguments(parser)
    _add_offset_arguments(parser)
    _add_antenna_arguments(parser)
    _add_panel_arguments(parser)
    _add_realization_arguments(parser)


def _add_doppler_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "Doppler shift",
        "Give the largest shift fD or a speed, unless a profile, a spectrum in Hz, a scenario or a "
        "saved channel fixes it. Every quantity may have a unit with a prefix, as in 2.4GHz, "
        "300ns, 10dB or 45deg.",
    ).add_argument
    add("--max-doppler", **_SHIFT, help="The largest Doppler shift fD.")
    add("--speed", type=values.speed, help="The speed in m/s, or as in 120km/h or 75mph.")
    add(
        "--carrier",
        **_FREQUENCY,
        help="The carrier frequency, such as 2.4GHz. By default it is the one that a recording "
        "states.",
    )


def _add_scatter_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "scatter",
        "These give one Doppler spectrum to every path. By default the scatter is isotropic, or as "
        "the profile has it.",
    )
    either, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    either("--spectrum", metavar="NAME", help=f"A shape by name: {', '.join(SPECTRUM_NAMES)}.")
    either(
        "--spectrum-file",
        metavar="FILE",
        help="A measured spectrum, as a table with a column of shifts and one of powers.",
    )
    either("--doppler-spread", **_FREQUENCY, help="A Gaussian spectrum with this width of 2 sigma.")
    either("--angular-spread-deg", **_ANGLE, help="A beam with this RMS spread, from 0.06 to 360.")
    add("--doppler-shift", **_SHIFT, help="The center of the Gaussian spectrum. The default is 0.")
    add("--scatter-aoa-deg", **_ANGLE, help="The angle of arrival of the beam.")
    add(
        "--diffuse",
        type=values.word,
        choices=("auto", "ergodic", "filtered", "xiao"),
        help="How the scatter is made: from sinusoids that are right in one run (ergodic), from "
        "filtered noise, or from sinusoids that are right on average over seeds (xiao). The "
        "default, auto, is ergodic for isotropic scatter and else filtered.",
    )
    add(
        "--num-sinusoids",
        type=values.whole,
        metavar="N",
        help="The number of those sinusoids. The default is 255, or 8 for xiao.",
    )


def _add_multipath_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("multipath", "Without these the channel is flat.")
    either, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    either(
        "--profile",
        metavar="NAME",
        help="A standard profile, such as EVA, TDL-C or CDL-A. A name such as EVA70 or TDLA30-10 "
        "also sets fD. The command twdp profiles lists them all.",
    )
    either(
        "--paths",
        dest="paths_file",
        metavar="FILE",
        help="A table of paths, or a .npz or .mat file with the arguments of "
        "twdp.paths_from_gains.",
    )
    add(
        "--delay-spread",
        type=values.seconds,
        metavar="SECONDS",
        help="The RMS delay spread, such as 300ns, for a profile whose delays are not fixed.",
    )
    add(
        "--columns",
        metavar="NAME=FIELD,...",
        help="What the columns of --paths or --track hold, where their names do not say it. For "
        "example, amp_real=real,other= reads one column as a gain's real part and drops another.",
    )
    add(
        "--no-normalize",
        dest="normalize",
        action="store_false",
        default=None,
        help="Keep the powers of the paths, and do not scale them to a sum of 1.",
    )
    add(
        "--passband",
        type=values.share,
        metavar="SHARE",
        help="The share of the sample rate, from 0.5 to 0.98, over which fractional delays are "
        "accurate to -70 dB. The default is 0.8, and Wi-Fi at its own rate needs 0.98.",
    )


def _add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "scenarios",
        "A scenario is a channel that moves. high-speed-train takes --speed, and --max-doppler or "
        "the carrier. two-ray takes the carrier and --speed, where a negative one approaches. "
        "satellite-pass and orbit take the carrier, and carry a --profile, --paths or a flat "
        "channel along. To the others, --k-factor adds a path of scatter. Lengths are in meters, "
        "or as in 600km.",
    ).add_argument
    add(
        "--scenario",
        choices=SCENARIOS,
        type=values.word,
        metavar="NAME",
        help=f"One of {', '.join(SCENARIOS)}.",
    )
    add("--spacing", **_LENGTH, help="The distance between the masts of high-speed-train.")
    add(
        "--distance",
        **_LENGTH,
        help="The distance from the rails to the masts, or that between the antennas of two-ray at "
        "time 0.",
    )
    add("--tx-height", **_LENGTH, help="The height of the transmit antenna of two-ray.")
    add("--rx-height", **_LENGTH, help="The height of the receive antenna of two-ray.")
    add(
        "--reflection",
        type=values.complex_number,
        metavar="R",
        help="The ground's complex reflection coefficient in two-ray. The default is -1.",
    )
    if "--duration" not in parser._option_string_actions:
        add(
            "--duration",
            type=values.seconds,
            metavar="S",
            help="The time up to which two-ray, birth-death and --clock-offset move. The default "
            "is the end of the signal.",
        )
    _add_satellite_arguments(add)


def _add_satellite_arguments(add: Callable[..., object]) -> None:
    add("--altitude", **_LENGTH, help="The satellite's altitude in satellite-pass.")
    add(
        "--max-elevation-deg",
        **_ANGLE,
        help="The highest elevation in satellite-pass. The default is 90.",
    )
    add(
        "--min-elevation-deg",
        **_ANGLE,
        help="The elevation at which a pass begins and ends. The default is 10.",
    )
    add(
        "--tle",
        dest="tle_file",
        metavar="FILE",
        help="A file with the two- or three-line element set of the satellite in orbit.",
    )
    add("--latitude-deg", **_ANGLE, help="The latitude of the ground station, positive north.")
    add("--longitude-deg", **_ANGLE, help="The longitude of the ground station, positive east.")
    add(
        "--height",
        type=values.height,
        metavar="M",
        help="The height of the ground station. The default is 0.",
    )
    add(
        "--start-date",
        metavar="DATE",
        help="The orbit's pass is the first from this moment on, as in 2025-03-01T12:00:00Z. "
        "Without a zone it is UTC. The default is the epoch of the element set.",
    )
    add(
        "--compensate",
        metavar="LIST",
        help="Leave any of delay, doppler and loss out of a pass, as a terminal that knows the "
        "orbit does. A short frame needs --compensate delay, or it arrives after its end.",
    )
    add("--repeat", **_FLAG, help="Start a pass again when it ends.")


def _add_offset_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "common motion", "These add to every path. With no other channel they act alone."
    ).add_argument
    add("--carrier-offset", **_SHIFT, help="Shift the signal up by this much.")
    add(
        "--clock-offset",
        type=values.parts_per_million,
        metavar="PPM",
        help="How fast the receiver's sample clock runs. With a positive offset the delay grows "
        "from 0, and with a negative one it falls to 0 at the end.",
    )
    add(
        "--track",
        dest="track_file",
        metavar="FILE",
        help="A table of times with any of Doppler shift, delay and power. Two bare columns are "
        "time and Doppler shift, and Unix times count from the first.",
    )


def _add_antenna_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "antennas",
        f"A correlation is one of {', '.join(values.CORRELATIONS)}, or a matrix such as "
        "'1,0.5j;-0.5j,1'. The xp levels are those of cross-polarized antennas, and are given at "
        "both ends.",
    ).add_argument
    count: dict[str, Any] = {"type": int, "choices": range(1, MAX_ANTENNAS + 1), "metavar": "N"}
    level: dict[str, Any] = {"type": values.correlation, "metavar": "LEVEL"}
    add(
        "--num-tx",
        **count,
        help="The number of transmit antennas. The default is the number of the recording's "
        "channels. Raw samples interleave this many.",
    )
    add("--num-rx", **count, help="The number of receive antennas. The default is as many again.")
    add(
        "--correlation", **level, help="The scatter's correlation at both ends. The default is low."
    )
    for end, name in (("tx", "transmit"), ("rx", "receive")):
        add(f"--{end}-correlation", **level, help=f"The correlation of the {name} antennas alone.")
        add(
            f"--{end}-spacing",
            **_SPACING,
            help=f"The spacing of the {name} antennas. The default is 0.5.",
        )
    add(
        "--reverse",
        **_FLAG,
        help="Use the same channel the other way, as a time-division link does. The recording then "
        "feeds the --num-rx antennas, and the output has --num-tx channels.",
    )


def _add_panel_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "panels",
        "These are the antennas of CDL-A to CDL-E. The base transmits to the handset, and angles "
        "are 3GPP's. Without a number of columns, --num-tx and --num-rx decide it.",
    ).add_argument
    count: dict[str, Any] = {"type": values.count, "metavar": "N"}
    for end, bearing in (("base", 0), ("handset", 180)):
        add(f"--{end}-rows", **count, help=f"The rows of the {end}'s panel. The default is 1.")
        add(f"--{end}-columns", **count, help="Its columns.")
        add(
            f"--{end}-slants-deg",
            type=values.degrees_list,
            metavar="DEG,...",
            help="Its polarizations at each place, such as 45,-45. The default is 0, vertical.",
        )
        add(
            f"--{end}-pattern",
            type=values.word,
            choices=("isotropic", "38.901"),
            help="The pattern of its elements. The default is isotropic.",
        )
        add(f"--{end}-spacing", **_SPACING, help="The spacing of its elements. The default is 0.5.")
        add(f"--{end}-bearing-deg", **_ANGLE, help=f"Where it faces. The default is {bearing}.")
        add(f"--{end}-downtilt-deg", **_ANGLE, help="How far it tilts down. The default is 0.")
    add("--heading-deg", **_ANGLE, help="The azimuth that the handset moves to. The default is 0.")
    add(
        "--coupling-seed",
        type=values.whole,
        metavar="N",
        help="Picks how the angles of a cluster's rays are paired. The default is 0.",
    )


def _add_realization_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("realization")
    group.add_argument(
        "--channel",
        dest="channel_file",
        metavar="FILE",
        help="A channel file, or SigMF that twdp fade wrote, whose last pass is repeated with its "
        "noise and gain. Other options, and a recording's own sample rate, take precedence.",
    )
    group.add_argument(
        "--seed",
        type=values.whole,
        help="Picks the channel and the noise. -1 draws a seed and reports it. The default is 0.",
    )
    either = group.add_mutually_exclusive_group().add_argument
    either(
        "--start-sample",
        type=values.whole,
        metavar="N",
        help="The channel's index at the first sample. The default is SigMF's core:offset, or 0.",
    )
    either(
        "--start-time",
        type=values.seconds,
        metavar="S",
        help="The same as a time, such as 4min into a satellite's pass.",
    )
