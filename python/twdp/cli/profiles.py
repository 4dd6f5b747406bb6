"""`twdp profiles`: list the standard profiles."""

import argparse

from .._judge import suggestion
from .._profiles import FAMILIES, Entry, catalog

_HEADER = ("Name", "Paths", "Delay spread", "Doppler", "Standard")
_FOOTER = """\
Give a name to --profile. Where the table says "yours", also give --delay-spread, or --max-doppler
or --speed. A name marked * may end in a Doppler shift in Hz, as in EVA70 or TDLA30-10."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the subcommand's options."""
    parser.add_argument(
        "word",
        nargs="?",
        default="",
        metavar="WORD",
        help="List only the profiles with this in their name, family or standard, such as LTE.",
    )


def run(arguments: argparse.Namespace) -> int:
    """Print the table, a family at a time."""
    word = arguments.word.casefold()
    rows: dict[str, list[tuple[str, ...]]] = {}
    for each in catalog():
        family = FAMILIES[each.family]
        if word in f"{each.name} {family} {each.standard}".casefold():
            rows.setdefault(family, []).append(_row(each))
    if not rows:
        hint = suggestion(word, (each.name for each in catalog()))
        raise ValueError(f"no profile has {arguments.word!r} in its name, family or standard{hint}")
    every_row = [_HEADER, *(row for family in rows.values() for row in family)]
    widths = [max(map(len, column)) for column in zip(*every_row, strict=True)]

    def line(row: tuple[str, ...]) -> str:
        figures = (cell.rjust(width) for cell, width in zip(row[1:4], widths[1:4], strict=True))
        return "  ".join(["", row[0].ljust(widths[0]), *figures, row[4]])

    families = ("\n".join([family, *map(line, members)]) for family, members in rows.items())
    print(line(_HEADER), *families, _FOOTER, sep="\n\n", flush=True)
    return 0


def _row(entry: Entry) -> tuple[str, ...]:
    return (
        entry.name + (" *" if entry.takes_doppler_suffix else ""),
        str(entry.num_paths),
        "yours" if entry.delay_spread is None else _time(entry.delay_spread),
        "yours" if entry.doppler is None else f"{entry.doppler:g} Hz",
        entry.standard,
    )


def _time(seconds: float) -> str:
    for unit, size in (("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return "0"
