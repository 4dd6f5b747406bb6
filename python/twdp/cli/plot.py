"""`twdp plot`: draw the channel that `twdp fade` would apply."""

import argparse
import contextlib
import warnings
from pathlib import Path

from .._fading.building import BuiltChannel, build_channel
from .._fading.summary import source_names
from .._files.staging import staged
from .._judge import ParameterError
from .._plotting import PICTURE_SUFFIXES, draw, quantity
from .._terms import Terms
from . import values
from .channel_options import add_channel_arguments
from .channel_terms import channel_terms

# The gains depend on time alone, so any rate serves that holds the shifts and the delays.
_RATES = (4e6, 1e4, 1e9)
_SCENARIO_SECONDS = 10.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's options."""
    parser.usage = "%(prog)s OUT [options]"
    parser.epilog = "Example: twdp plot eva.png --profile EVA70"
    add = parser.add_argument_group("picture").add_argument
    add("picture", type=Path, metavar="OUT", help="The picture, as a .png, .svg or .pdf file.")
    add(
        "--duration",
        dest="seconds",
        type=values.duration,
        metavar="S",
        help="The time to show. By default it is chosen to suit the channel.",
    )
    add(
        "--samp-rate",
        type=values.sample_rate,
        metavar="HZ",
        help="The band to show. By default it is that of --channel, or is chosen to suit.",
    )
    add_channel_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write the picture."""
    picture = arguments.picture
    if picture.suffix.lower() not in PICTURE_SUFFIXES:
        raise ValueError(f"OUT must end in one of {', '.join(PICTURE_SUFFIXES)}, got '{picture}'")
    terms, _ = channel_terms(arguments)
    band = arguments.samp_rate or terms.get("channel", {}).get("samp_rate")
    if arguments.start_sample and band is None:
        raise ParameterError("`start_sample` needs `samp_rate`")
    built = _build(terms, band, arguments.seconds or _SCENARIO_SECONDS)
    names = source_names(terms)
    if "carrier" in terms:
        names.append(f"carrier {quantity(terms['carrier'], 'Hz')}")
    figure = draw(built.channel, duration=arguments.seconds, band=band, names=names)
    with staged(picture) as scratch:
        figure.savefig(scratch)
    return 0


def _build(terms: Terms, samp_rate: float | None, seconds: float) -> BuiltChannel:
    if samp_rate is not None:
        return build_channel({**terms, "samp_rate": samp_rate}, seconds)
    with warnings.catch_warnings():
        # What is doubtful about a rate that the user did not choose is of no interest.
        warnings.filterwarnings("ignore", ".*samp_rate")
        for rate in _RATES:
            with contextlib.suppress(ValueError):
                return build_channel({**terms, "samp_rate": rate}, seconds)
        return build_channel({**terms, "samp_rate": _RATES[0]}, seconds)
