"""`twdp fit`: estimate K and Γ from a file of measurements."""

import argparse
import json
import sys
from pathlib import Path

from .._files.levels.column import Request
from .._files.levels.load import load_measurement
from .._files.staging import staged
from ..fitting import fit
from ..fitting.samples import UNITS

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
        type=int,
        metavar="N",
        help="remove path loss: divide by the mean power over N samples",
    )
    add("--axis", type=int, help="the array axis of the moving mean, from 0 (default: the longest)")
    add("--independent", action="store_true", help="do not allow for correlation between samples")
    add("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, if the file leaves it unclear")
    add("--json", action="store_true", help="print the result as one JSON object")
    add("--plot", type=Path, metavar="FILE", help="draw data and fits in a .png, .svg or .pdf file")


def run(arguments: argparse.Namespace) -> int:
    """Fit the file and print the result."""
    plot = arguments.plot
    if plot and plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise ValueError(f"--plot takes a name ending in {', '.join(_PLOT_SUFFIXES)}, got '{plot}'")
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
        )
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from error
    if plot:
        with staged(plot) as scratch:
            result.plot(title=_encodable(arguments.file.name, "utf-8")).savefig(scratch)
    if arguments.json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        print(_encodable(f"{'Read':<12}{source}, as {unit}\n{result}", sys.stdout.encoding))
    return 0


def _encodable(text: str, encoding: str | None) -> str:
    encoding = encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding)
