"""From the parsed options of a channel to its terms."""

import argparse
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._channel.arguments import DRAW_A_SEED
from .._fading.record import MULTIPATH_BLOCK
from .._fading.recorded import RecordedPass, file_with_record, is_sigmf, read_pass
from .._files.channel_file import read_channel
from .._judge import ParameterError, warn
from .._terms.names import NOISE, SOURCES, SPECTRA, TERMS
from .values import Meters

# Below this, a sample rate with a fraction was likely meant in MS/s.
_LEAST_RATE = 100


def channel_terms(
    arguments: argparse.Namespace, folders: Sequence[Path] = (), verify: bool = True
) -> tuple[dict[str, Any], RecordedPass | None]:
    """The terms, and the pass that --channel names if it names a recording.

    `folders` and `verify` are for the files that such a pass was made from.
    """
    terms = {
        name.replace("_time", "_distance") if isinstance(value, Meters) else name: value
        for name, value in vars(arguments).items()
        if name in TERMS and name not in NOISE and value is not None
    }
    if "paths_file" in terms and (spectra := [name for name in SPECTRA if name in terms]):
        raise ParameterError(f"`{spectra[0]}` has no effect with `paths_file`; put it in the file")
    if terms.get("seed") == DRAW_A_SEED:
        terms["seed"] = secrets.randbits(32)
    if (rate := terms.get("samp_rate", 1)) < _LEAST_RATE and rate % 1:
        warn(f"`samp_rate` is in samples a second, and is {rate:g}; for MS/s, write {rate:g}MS/s")
    file, earlier = terms.get("channel_file"), None
    if file is not None and is_sigmf(file):
        with_paths = not terms.keys() & SOURCES
        earlier = read_pass(file, with_paths=with_paths, folders=folders, verify=verify)
        terms.update(channel=earlier.arguments, channel_file=file_with_record(file))
        if earlier.record["block"] == MULTIPATH_BLOCK:  # so that --gains keeps its shape
            terms["recorded_as_multipath"] = True
    elif file is not None:
        terms["channel"] = read_channel(file)
    return terms, earlier
