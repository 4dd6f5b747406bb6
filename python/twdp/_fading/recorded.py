"""Reading the last pass back from the SigMF that `twdp fade` wrote, in any released version."""

import dataclasses
import inspect
import os
import pathlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._channel.channel import Channel
from .._description.path import Path
from .._description.plain import from_plain
from .._files.recordings import open_recording
from .._files.recordings.metadata import load_metadata
from .._files.recordings.names import pair_names, split_name
from .._judge import Finding, ParameterError
from .._support.checks import one_number, positive_number
from .noise import Noise
from .record import FLAT_BLOCK, MULTIPATH_BLOCK, ORIGIN, Record
from .remaking import has_digests, with_tables

_HISTORY = "twdp:fading"
_PATH_FIELDS = [field.name for field in dataclasses.fields(Path)]
_SETTINGS = [name for name in inspect.signature(Channel).parameters if name != "paths"]


@dataclass(frozen=True)
class RecordedPass:
    record: Record
    # Those of twdp.Channel. A pass of noise alone has only its rate, seed and first sample.
    arguments: dict[str, Any]
    noise: Noise | None
    gain_db: float


def is_sigmf(file: str | os.PathLike[str]) -> bool:
    """Whether the name is that of SigMF's metadata, data or archive, or the stem of a pair."""
    name = os.fspath(file)
    container = split_name(name)[1]
    if container == "raw":
        return not pathlib.Path(name).exists() and pathlib.Path(pair_names(name)[1]).exists()
    return ".sigmf" in name[len(split_name(name)[0]) :].lower()


def file_with_record(name: str) -> str:
    """The metadata file of a pair, or else the archive."""
    return pair_names(name)[1] if split_name(name)[1] in ("pair", "raw") else name


def recorded_arguments(file: str | os.PathLike[str]) -> dict[str, Any]:
    """The arguments of twdp.Channel in the last pass."""
    arguments = read_pass(file).arguments
    if "paths" not in arguments:
        raise ValueError(f"{os.fspath(file)}: its last pass added only noise, and had no channel")
    return arguments


def read_pass(
    file: str | os.PathLike[str],
    *,
    with_paths: bool = True,
    folders: Sequence[pathlib.Path] = (),
    verify: bool = True,
) -> RecordedPass:
    """The last pass.

    Args:
        file: The recording, whose samples need not be there.
        with_paths: False leaves the paths out, and so needs none of their files.
        folders: Where else to look for those files, beside the recording's and the present folder.
        verify: Whether to refuse files and tables that do not match their checksums.
    """
    name = file_with_record(os.fspath(file))
    history = _metadata(name)["global"].get(_HISTORY)
    if not history:
        raise ValueError(f"{name} has no record of a channel, since twdp fade did not write it")
    folders = [pathlib.Path(name).parent, pathlib.Path(), *folders]
    try:
        record = history[-1]
        _check_kind(record)
        arguments = {key: _setting(key, record[key]) for key in _SETTINGS if key in record}
        positive_number("samp_rate", arguments["samp_rate"])
        if record["block"] is not None:
            one_number("max_doppler", arguments["max_doppler"], 0)
            if with_paths:
                arguments["paths"] = _paths(record, folders, verify)
        gain_db = one_number("gain_db", record.get("gain_db", 0.0), -200, 200)
        return RecordedPass(record, arguments, _noise(record), gain_db)
    except (KeyError, IndexError, TypeError, AttributeError, OverflowError) as error:
        fault = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{name}: its record {_HISTORY} is damaged: {fault}") from None
    except ValueError as error:
        if isinstance(error, Finding) and error.parameter == "skip_checksum":
            raise ParameterError(f"{name}: {error.marked}") from None
        raise ValueError(f"{name}: {error}") from None  # its keys are not to be shown as flags


def _metadata(name: str) -> Record:
    if split_name(name)[1] == "pair":
        meta = pathlib.Path(name)
        with meta.open("rb") as file:
            return load_metadata(file, meta.stat().st_size, str(meta))
    with open_recording(name) as recording:
        return recording.sigmf or {"global": {}}


def _check_kind(record: Record) -> None:
    """A key that is not known may hold a part of the channel, so it cannot be passed over."""
    known = {*_SETTINGS, *_PATH_FIELDS, *ORIGIN, "version", "block", "paths", "filter_delay"}
    known |= {"speed", "carrier", "gain_db", "noise", "signal_power_is_measured", "stereo"}
    unknown = [key for key in record if key not in known]
    if record["block"] not in (FLAT_BLOCK, MULTIPATH_BLOCK, None):
        unknown.append(record["block"])
    if unknown:
        raise ValueError(
            f"its record, by gr-twdp {record.get('version')}, has {unknown[0]!r}, which this "
            "version does not know; upgrade gr-twdp"
        )
    for key in ("speed", "carrier"):
        if record.get(key) is not None:
            one_number(key, record[key])


def _setting(key: str, value: Any) -> Any:
    """Complex numbers are strings in the record."""
    if key.endswith("_correlation") and isinstance(value, list):
        return [[complex(cell) for cell in row] for row in value]
    return value


def _paths(record: Record, folders: list[pathlib.Path], verify: bool) -> list[Path]:
    if record["block"] == FLAT_BLOCK:
        paths = [{"delay": 0.0, **{key: record[key] for key in _PATH_FIELDS if key in record}}]
    else:
        paths = record["paths"]
    if has_digests(paths):
        paths = with_tables(paths, record, folders, verify)
    return list(from_plain({"paths": paths})["paths"])


def _noise(record: Record) -> Noise | None:
    if "noise" not in record:
        return None
    levels = record["noise"]
    power = levels["signal_power"]
    return Noise(
        float(levels["snr_db"]),
        positive_number("bandwidth", levels["bandwidth"]),
        None if power is None else positive_number("signal_power", power),
    )
