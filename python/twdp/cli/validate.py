"""`twdp validate`: check the fader against theory and draw the figures."""

import argparse

from .._support.blocks import has_blocks
from ..validation import format_table, validate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", required=True, metavar="DIR", help="folder for the nine figures; made if missing"
    )
    parser.add_argument("--quiet", action="store_true", help="show no progress bar")


def run(arguments: argparse.Namespace) -> int:
    checks = validate(arguments.out, progress=not arguments.quiet)
    judged = sum(check.judged for check in checks)
    failed = sum(check.failed for check in checks)
    print(format_table(checks))
    if not has_blocks():
        print(
            "\nThis Python has no GNU Radio blocks, so two things were left out: the check that "
            "the block gives these gains, and the comparison with channels.fading_model."
        )
    print(f"\n{judged - failed} of {judged} checks passed. The figures are in {arguments.out}")
    return 1 if failed else 0
