"""twdp setup-companion"""

import argparse

from .._support.blocks import blocks_package


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--undo", action="store_true", help="remove what this command added")


def run(arguments: argparse.Namespace) -> int:
    registration = blocks_package("setup-companion", "._companion.registration")
    verb = "removed" if arguments.undo else "wrote"
    paths = registration.unregister() if arguments.undo else registration.register()
    for path in paths:
        print(verb, path)
    if paths:
        print("Restart Companion, or choose Reload Blocks, to see the change.")
    else:
        print("Nothing to remove." if arguments.undo else "Companion already finds this copy.")
    return 0
