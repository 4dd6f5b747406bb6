"""The `twdp` command: one module a subcommand, each of which only parses and calls."""

import argparse
import importlib
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .._engine import __version__, active_simd_target
from .._support.blocks import has_blocks

# Each module has add_arguments(parser) and run(arguments) -> exit status.
_SUBCOMMANDS = {
    "fade": "pass a recording through a fading channel",
    "fit": "estimate K and gamma from measured samples",
    "plot": "draw a channel: its delays, Doppler shifts and fading",
    "validate": "check the fader against theory and draw the figures",
    "setup-companion": "make GNU Radio Companion find blocks installed with pip or in a prefix",
}
_BAD_INPUT = 2
_INTERRUPTED = 130


class _OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _report(message: object) -> None:
    print("twdp:", " ".join(str(message).splitlines()), file=sys.stderr)


def _report_warning(message: Warning | str, *_: object, **__: object) -> None:
    _report(f"warning: {message}")


def _explain_missing(module: str) -> str:
    package, *inside = module.split(".")
    if package == "gnuradio" and inside:
        return f"this command needs {module}, a part of GNU Radio (conda: gnuradio-{inside[0]})"
    return f"this command needs the Python package {package}; install it with apt, conda or pip"


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _OneLineParser(prog="twdp", description="Two-wave with diffuse power fading.")
    parts = "with the GNU Radio blocks" if has_blocks() else "the library alone, with no blocks"
    version = f"gr-twdp {__version__}, {parts} (instruction set: {active_simd_target()})"
    parser.add_argument("--version", action="version", version=version)
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in _SUBCOMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # Only the chosen subcommand is imported, so one's libraries do not burden another.
        if argv and argv[0] == name:
            module = importlib.import_module(f".{name.replace('-', '_')}", __name__)
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    return parser.parse_args(argv)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _report_warning
            arguments = _parse(sys.argv[1:] if argv is None else argv)
            return int(arguments.run(arguments))
    except ValueError as error:
        _report(error)
    except OSError as error:
        _report(f"{error.filename}: {error.strerror}" if error.filename else error)
    except ModuleNotFoundError as error:
        _report(_explain_missing(str(error.name)))
    except ImportError as error:
        _report(error)
    except MemoryError:
        _report("out of memory")
    except KeyboardInterrupt:
        _report("interrupted")
        return _INTERRUPTED
    return _BAD_INPUT
