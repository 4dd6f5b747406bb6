"""`twdp plot`: draw the channel that `twdp fade` would apply."""

import argparse
import contextlib
from pathlib import Path

from .._fading.recipe import Built, Recipe
from .._files.staging import staged
from .._plotting import PICTURE_SUFFIXES, draw, quantity
from . import values
from .channel_options import add_channel_arguments, channel_recipe

# The gains depend on time alone, so any rate serves that holds the shifts and the delays.
_RATES = (4e6, 1e4, 1e9)
_SCENARIO_SECONDS = 10.0
_seconds = values.number("a number of seconds from 1e-9 to 1e9", lambda time: 1e-9 <= time <= 1e9)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's options."""
    parser.usage = "%(prog)s OUT [options]"
    parser.epilog = "Example: twdp plot eva.png --profile EVA --max-doppler 70"
    add = parser.add_argument_group("picture", "What is left out is chosen to suit.").add_argument
    add("picture", type=Path, metavar="OUT", help="a .png, .svg or .pdf file")
    add("--duration", type=_seconds, metavar="S", help="the seconds to show")
    add("--samp-rate", type=values.hertz, metavar="HZ", help="the band to show")
    add_channel_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write the picture."""
    picture = arguments.picture
    if picture.suffix.lower() not in PICTURE_SUFFIXES:
        raise ValueError(f"OUT must end in one of {', '.join(PICTURE_SUFFIXES)}, got '{picture}'")
    if arguments.start_sample and arguments.samp_rate is None:
        raise ValueError("--start-sample needs --samp-rate")
    recipe = channel_recipe(arguments).seeded()
    built = _build(recipe, arguments.samp_rate, arguments.duration or _SCENARIO_SECONDS)
    figure = draw(
        built.channel,
        normalized=not arguments.no_normalize,
        title=_title(recipe, built),
        duration=arguments.duration,
        band=arguments.samp_rate,
    )
    with staged(picture) as scratch:
        figure.savefig(scratch)
    return 0


def _build(recipe: Recipe, samp_rate: float | None, duration: float) -> Built:
    for rate in () if samp_rate else _RATES:
        with contextlib.suppress(ValueError):
            return recipe.build(rate, duration)
    return recipe.build(samp_rate or _RATES[0], duration)


def _title(recipe: Recipe, built: Built) -> str:
    channel = built.channel
    paths = channel.paths()
    names = [recipe.scenario, recipe.profile, *(Path(file).name for file in recipe.files)]
    words = [name for name in names if name]
    if not (recipe.profile or recipe.paths_file or recipe.scenario) or "k_factor" in recipe.rays:
        words.append(f"K = {recipe.rays.get('k_factor', paths[0].k_factor):.4g}")
        if paths[0].k_factor and paths[0].gamma:
            words.append(f"Γ = {paths[0].gamma:.3g}")
    if recipe.carrier:
        words.append(f"carrier {quantity(recipe.carrier, 'Hz')}")
    if built.max_doppler or recipe.max_doppler == 0:
        words.append(f"fD = {quantity(built.max_doppler, 'Hz')}")
    if channel.num_tx() * channel.num_rx() > 1:
        words.append(f"{channel.num_tx()} Tx × {channel.num_rx()} Rx")
    title = ", ".join([*words, f"seed {channel.seed()}"])
    return "".join(letter if letter.isprintable() else "?" for letter in title)
