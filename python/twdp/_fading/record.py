"""The record of one pass for SigMF's metadata: JSON, with long tables left to a digest."""

import dataclasses
import hashlib
import inspect
import os
import pathlib
from collections.abc import Callable
from typing import Any

import numpy as np

from .._description.path import Path
from .._description.plain import plain_value
from .._description.spectrum import Spectrum
from .._terms.names import CLUSTERED, FILES, MOTION
from .building import BuiltChannel

Record = dict[str, Any]

FLAT_BLOCK, MULTIPATH_BLOCK = "twdp_fader_cc", "twdp_multipath_cc"
# The keys that tell where the paths came from.
ORIGIN = ("profile", "delay_spread", "scenario", "files", "terms")
# Of all paths together: more numbers than this are left to the file or scenario that gave them.
_MAX_NUMBERS = 10_000
# Listed since version 1.0.0 of the extension, even where they are null.
_ALWAYS = ("delay", "power_db", "k_factor", "gamma", "aoa1", "aoa2", "aod1", "aod2")
_NOT_OF_THE_FLAT_BLOCK = ("delay", "power_db", "aod1", "aod2")


def channel_record(built: BuiltChannel) -> Record:
    """Keys of later versions of the extension appear only where they are used."""
    settings = built.channel._settings()
    common = ("samp_rate", "max_doppler", "seed", "start_sample", "diffuse", "num_sinusoids")
    record = {name: settings[name] for name in common}
    paths = paths_record(built.paths)
    if built.is_flat:
        path = {"phase1": None, "phase2": None, **paths[0]}
        own = {name: path[name] for name in path if name not in _NOT_OF_THE_FLAT_BLOCK}
        return {**record, "block": FLAT_BLOCK, **own, **_origin(built)}
    is_single = settings["num_tx"] == settings["num_rx"] == 1
    unlisted = {"normalize", "num_threads", *(("num_tx", "num_rx") if is_single else ())}
    given = [name for name in settings if name in built.arguments and name not in unlisted]
    return {
        **record,
        **{name: settings[name] for name in given},
        "block": MULTIPATH_BLOCK,
        "profile": built.terms.get("profile"),
        "delay_spread": built.terms.get("delay_spread"),
        "paths": paths,
        "normalize": settings["normalize"],
        "filter_delay": built.channel.filter_delay(),
        **_origin(built),
    }


def _origin(built: BuiltChannel) -> Record:
    """All that it takes, beside the profile, to make the long tables again."""
    terms = built.terms
    origin: Record = {}
    if "scenario" in terms:
        origin["scenario"] = {"name": terms["scenario"], **built.scenario}
    files = {name: terms[name] for name in FILES if name in terms}
    if files:
        origin["files"] = [file_record(name) for name in files.values()]
    others = {name: terms[name] for name in (*MOTION, *CLUSTERED, "columns") if name in terms}
    others.update({term: pathlib.Path(name).name for term, name in files.items()})
    if "clock_offset" in terms:
        others["duration"] = built.end
    return {**origin, "terms": others} if others else origin


def paths_record(paths: list[Path]) -> list[Record]:
    """Each path's fields. A spectrum is a list of lobes, and a track has a list for each series."""
    sizes: list[int] = []
    for path in paths:
        path_record(path, lambda table: sizes.append(np.size(table)))
    return [path_record(path, listed if sum(sizes) <= _MAX_NUMBERS else brief) for path in paths]


def path_record(path: Path, write_table: Callable[[Any], Any]) -> Record:
    def value_record(value: Any) -> Any:
        if isinstance(value, Spectrum):
            return [
                {**lobe._asdict(), "parameters": write_table(lobe.parameters)}
                for lobe in value._lobes
            ]
        if isinstance(value, np.ndarray):
            return write_table(value)
        if value is None or np.isscalar(value):
            return value
        # A track or rays, which have an attribute for each of their arguments.
        parts = {name: getattr(value, name) for name in inspect.signature(type(value)).parameters}
        return {
            name: value_record(part)
            for name, part in parts.items()
            if part is not None or name == "period"
        }

    return {
        field.name: value_record(getattr(path, field.name))
        for field in dataclasses.fields(path)
        if field.name in _ALWAYS or getattr(path, field.name) != field.default
    }


def listed(table: Any) -> Any:
    return plain_value(np.asarray(table))


def brief(table: Any) -> Any:
    if np.size(table) <= 2:
        return listed(table)
    numbers = np.ascontiguousarray(table, None if np.iscomplexobj(table) else "<f8")
    return {"count": numbers.size, "sha256": hashlib.sha256(numbers.data).hexdigest()}


def file_record(name: str | os.PathLike[str]) -> dict[str, str | None]:
    """What identifies a file, without telling the folders that it lay in."""
    file = pathlib.Path(name)
    if not file.is_file():
        return {"name": file.name, "sha256": None}
    digest = hashlib.sha256()
    with file.open("rb") as opened:
        while piece := opened.read(1 << 20):
            digest.update(piece)
    return {"name": file.name, "sha256": digest.hexdigest()}
