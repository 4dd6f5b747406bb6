"""twdp setup-companion"""

import argparse

from .._companion.registration import register, unregister


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--undo", action="store_true", help="remove what this command added")


def run(arguments: argparse.Namespace) -> int:
    verb, paths = ("removed", unregister()) if arguments.undo else ("wrote", register())
    for path in paths:
        print(verb, path)
    if paths:
        print("Restart Companion, or choose Reload Blocks, to see the change.")
    else:
        print("Nothing to remove." if arguments.undo else "Companion already finds this copy.")
    return 0
