"""`twdp fit`: estimate a channel from a file of measurements."""

import argparse
import json
import shlex
import sys
from pathlib import Path

from .._files.levels.column import Request
from .._files.levels.load import load_measurement
from .._files.staging import staged
from .._judge import ParameterError
from ..fitting import fit
from ..fitting.report import report
from ..fitting.samples import UNITS
from . import values

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".eps", ".jpg", ".jpeg")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a table, an array, Touchstone or a recording")
    add("--column", metavar="NAME", help="by name or by number from 1; two, as in 1,2, are I and Q")
    add(
        "--unit",
        type=str.lower,
        choices=(*UNITS, "loss"),
        help="of the samples; a loss is in dB (default: as the file says, or else amplitude)",
    )
    add("--format", help="of a raw recording, as for twdp fade: cf32, ci16, cu8, ...")
    add(
        "--moving-mean",
        type=values.whole,
        metavar="N",
        help="remove path loss and shadowing: divide by the mean power over N samples",
    )
    add("--axis", type=int, help="the array axis of the traces, from 0 (default: the longest)")
    add("--independent", action="store_true", help="do not allow for correlation between samples")
    add(
        "--fluctuating",
        action="store_true",
        help="fit m too: FTR, which contains Rician-shadowed and Nakagami-m fading",
    )
    add(
        "--rate",
        type=values.sample_rate,
        metavar="HZ",
        help="the measurement's samples a second; with it the Doppler shifts are found too",
    )
    add("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, if the file leaves it unclear")
    add("--json", action="store_true", help="print the result as one JSON object")
    add("--plot", type=Path, metavar="FILE", help="draw data and fits in a .png, .svg or .pdf file")
    add("--save", type=Path, metavar="FILE", help="write the channel, for twdp fade --channel")
    add(
        "--samp-rate",
        type=values.sample_rate,
        metavar="HZ",
        help="of the saved channel, for recordings that state none (default: --rate)",
    )


def run(arguments: argparse.Namespace) -> int:
    """Fit the file and print the result."""
    _check_outputs(arguments)
    decimal = _DECIMAL_MARKS.get(arguments.decimal)
    samples, unit, source = load_measurement(
        Request(arguments.file, arguments.column, arguments.unit, decimal, arguments.format)
    )
    try:
        result = fit(
            samples,
            unit=unit,
            moving_mean=arguments.moving_mean,
            axis=arguments.axis,
            independent=arguments.independent,
            fluctuating=arguments.fluctuating,
            rate=arguments.rate,
        )
    except ParameterError as error:
        raise ParameterError(f"{source}: {error.marked}", error.parameter) from error
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from error
    if arguments.save:
        result.channel(arguments.samp_rate or arguments.rate).save(arguments.save)
    if arguments.plot:
        with staged(arguments.plot) as scratch:
            result.plot(title=_encodable(arguments.file.name, "utf-8")).savefig(scratch)
    if arguments.json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        text = report(result, shlex.quote(str(arguments.save))) if arguments.save else result
        print(_encodable(f"{'Read':<12}{source}, as {unit}\n{text}", sys.stdout.encoding))
    return 0


def _check_outputs(arguments: argparse.Namespace) -> None:
    plot, save = arguments.plot, arguments.save
    if plot and plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise ValueError(f"--plot takes a name ending in {', '.join(_PLOT_SUFFIXES)}, got '{plot}'")
    if save and arguments.rate is None:
        raise ValueError("--save needs --rate, the measurement's samples a second")
    if arguments.samp_rate and not save:
        raise ValueError("--samp-rate has no effect without --save; the measurement's is --rate")
    if save and save.resolve() in [file.resolve() for file in (arguments.file, plot) if file]:
        raise ValueError(f"--save needs a file of its own, and would overwrite '{save}'")


def _encodable(text: str, encoding: str | None) -> str:
    encoding = encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding)
