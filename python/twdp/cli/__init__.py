"""The `twdp` command: one module a subcommand, each of which only parses and calls."""

import argparse
import importlib
import signal
import sys
import warnings
from collections.abc import Sequence

from .._engine import __version__, active_simd_target
from .._support.blocks import has_blocks
from .messages import BAD_INPUT, SIGNALED, Parser, Reporter

# Each module has add_arguments(parser) and run(arguments) -> exit status.
_SUBCOMMANDS = {
    "fade": "pass a recording through a fading channel",
    "fit": "estimate K and gamma from measured samples",
    "plot": "draw a channel: its delays, Doppler shifts and fading",
    "profiles": "list the standard profiles",
    "validate": "check the fader against theory and draw the figures",
    "setup-companion": "make GNU Radio Companion find blocks installed with pip or in a prefix",
}


def _explain_missing(module: str) -> str:
    package, *inside = module.split(".")
    if package == "gnuradio" and inside:
        return f"this command needs {module}, a part of GNU Radio (conda: gnuradio-{inside[0]})"
    return f"this command needs the Python package {package}; install it with apt, conda or pip"


def _parse(argv: Sequence[str], reporter: Reporter) -> argparse.Namespace:
    parser = Parser(prog="twdp", description="Two-wave with diffuse power fading.")
    parts = "with the GNU Radio blocks" if has_blocks() else "the library alone, with no blocks"
    version = f"gr-twdp {__version__}, {parts} (instruction set: {active_simd_target()})"
    parser.add_argument("--version", action="version", version=version)
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    chosen = parser
    for name, summary in _SUBCOMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # Only the chosen subcommand is imported, so one's libraries do not burden another.
        if argv and argv[0] == name:
            module = importlib.import_module(f".{name.replace('-', '_')}", __name__)
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
            chosen = subparser
    arguments, unknown = parser.parse_known_args(argv)
    if unknown:
        chosen.refuse_unknown(unknown)
    reporter.learn_flags(chosen, arguments)
    return arguments


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    reporter = Reporter()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = reporter.show_warning
            arguments = _parse(sys.argv[1:] if argv is None else argv, reporter)
            return int(arguments.run(arguments))
    except ValueError as error:
        reporter.say(error)
    except BrokenPipeError:
        # The reader has had enough, as `head` does; like any filter, stop without a word.
        return SIGNALED + signal.SIGPIPE
    except OSError as error:
        reporter.say(f"{error.filename}: {error.strerror}" if error.filename else error)
    except ModuleNotFoundError as error:
        reporter.say(_explain_missing(str(error.name)))
    except ImportError as error:
        reporter.say(error)
    except MemoryError:
        reporter.say("out of memory")
    except KeyboardInterrupt:
        reporter.say("interrupted")
        return SIGNALED + signal.SIGINT
    return BAD_INPUT
