"""Making the long tables of a record again, from its profile, scenario and files."""

import pathlib
import warnings
from typing import Any

from .._judge import ChannelWarning, ParameterError
from .._terms import channel_arguments
from .._terms.antennas import is_clustered
from .._terms.names import CLUSTERED, FILES, MOTION, TERMS
from .record import Record, brief, file_record, listed, path_record

_ANYWAY = "`skip_checksum` takes it as it is"


def has_digests(value: Any) -> bool:
    if isinstance(value, dict):
        return "sha256" in value or any(map(has_digests, value.values()))
    return isinstance(value, list) and any(map(has_digests, value))


def with_tables(
    paths: list[Record], record: Record, folders: list[pathlib.Path], verify: bool
) -> list[Record]:
    """The recorded `paths` with a table in place of each digest. All else stays as recorded."""
    terms = _terms(paths, record)
    for term in terms.keys() & FILES:
        (wanted, *_) = (each for each in record["files"] if each["name"] == terms[term])
        terms[term] = _found(wanted, folders, verify)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ChannelWarning)  # the first pass has told them
        remade = channel_arguments(terms)["paths"]

    def filled(value: Any, source: Any) -> Any:
        if not has_digests(value):
            return value
        if isinstance(value, list):
            return [filled(each, source[index]) for index, each in enumerate(value)]
        if "sha256" not in value:
            return {key: filled(each, source.get(key)) for key, each in value.items()}
        if source is None or (verify and brief(source) != value):
            raise ParameterError(
                "the record's profile, scenario and files do not give the paths whose checksums "
                f"it holds, so it was altered, or this machine rounds differently; {_ANYWAY}"
            )
        return listed(source)

    # A path of scatter that was added to a scenario comes last, and shares the others' spectrum.
    sources = [path_record(path, lambda table: table) for path in remade]
    return [filled(path, sources[min(index, len(sources) - 1)]) for index, path in enumerate(paths)]


def _terms(paths: list[Record], record: Record) -> dict[str, Any]:
    terms = {
        key: record.get(key) for key in ("samp_rate", "max_doppler", "profile", "delay_spread")
    }
    terms = {key: value for key, value in terms.items() if value is not None}
    if is_clustered(terms):
        terms.update(num_tx=record.get("num_tx"), num_rx=record.get("num_rx"))
    for key, value in record.get("scenario", {}).items():
        term = "scenario" if key == "name" else f"scenario_{key}"
        terms[term if term in TERMS else key] = complex(value) if key == "reflection" else value
    if "terms" in record:
        allowed = {*MOTION, *CLUSTERED, *FILES, "columns", "duration"}
        terms.update({key: value for key, value in record["terms"].items() if key in allowed})
    elif "files" in record:
        # Version 1.1.0 took one file at most, and only that of a spectrum gave tabulated lobes.
        is_spectrum = any(lobe["shape"] == "table" for lobe in paths[0].get("spectrum", []))
        terms["spectrum_file" if is_spectrum else "paths_file"] = record["files"][0]["name"]
    return terms


def _found(wanted: Record, folders: list[pathlib.Path], verify: bool) -> str:
    """The file with this name and checksum."""
    name = pathlib.Path(wanted["name"]).name
    present = [folder / name for folder in folders if (folder / name).is_file()]
    for file in present:
        if file_record(file)["sha256"] == wanted["sha256"]:
            return str(file)
    if not present:
        raise ValueError(
            f"the record's paths were read from {name}; put that file beside the record or in "
            "the present folder"
        )
    if verify:
        raise ParameterError(f"{present[0]} has changed since the record was made; {_ANYWAY}")
    return str(present[0])
