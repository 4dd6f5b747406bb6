"""Opening a recording of any kind: by its content, or else by its name."""

import contextlib
import re
import stat
import warnings
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from . import archives, audio, file_meta, numpy_arrays, raw, wav
from .dataset import dataset_name, read_dataset
from .metadata import load_metadata
from .names import ARCHIVES, META_SUFFIX, STANDARD_STREAM, pair_names, split_name
from .recording import Hints, Recording
from .source import Source

# Each has SIGNATURE, a pattern for its first bytes, and read(source, hints). The first match wins.
_FORMATS = (wav, audio, file_meta, numpy_arrays, archives)


def _format_of(head: bytes) -> ModuleType | None:
    return next((each for each in _FORMATS if re.match(each.SIGNATURE, head, re.DOTALL)), None)


def is_recording(head: bytes) -> bool:
    """Whether a file's first 512 bytes announce a recording, and not just arrays."""
    return _format_of(head) not in (None, numpy_arrays)


@contextlib.contextmanager
def open_recording(name: str, hints: Hints | None = None) -> Iterator[Recording]:
    """Open a file, or standard input for "-"."""
    hints = hints or Hints()
    with contextlib.ExitStack() as stack:
        read = _read_pair if _is_pair(name, hints) else _read_single
        recording = read(name, hints, stack)
        _check_hints(recording, hints)
        yield recording


def _check_hints(recording: Recording, hints: Hints) -> None:
    name, found = recording.name, recording.sample_format
    if hints.sample_format and str(hints.sample_format) != str(found):
        raise ValueError(
            f"--format is {hints.sample_format}, but {name} states that it holds {found}; "
            "leave --format out"
        )
    if hints.channels not in (None, found.channels):
        raise ValueError(f"--num-tx is {hints.channels}, but {name} has {found.channels}")
    if hints.variable is not None and recording.variable is None:
        raise ValueError(f"--variable has no effect: {name} has no named arrays")
    if not hints.verify and recording.sigmf is None:
        raise ValueError(f"--skip-checksum has no effect: {name} is not SigMF")


def _is_pair(name: str, hints: Hints) -> bool:
    container = split_name(name)[1]
    if name == STANDARD_STREAM or container not in ("raw", "pair"):
        return False
    has_metadata = Path(pair_names(name)[1]).exists()
    if container == "raw":  # SigMF tools name a pair by its stem
        return has_metadata and not Path(name).exists()
    return has_metadata or name.lower().endswith(META_SUFFIX) or hints.sample_format is None


def _open_regular(name: str, stack: contextlib.ExitStack) -> Source:
    # Checked first, since opening a FIFO waits for its writer.
    if not stat.S_ISREG(Path(name).stat().st_mode):
        raise ValueError(f"{name} is not a regular file, as both files of a SigMF pair must be")
    return Source(name, stack)


def _read_pair(name: str, hints: Hints, stack: contextlib.ExitStack) -> Recording:
    data_name, meta_name = pair_names(name)
    meta = _open_regular(meta_name, stack)
    metadata = load_metadata(meta.file, meta.status.st_size, meta_name)
    if dataset := dataset_name(metadata, meta_name):
        data_name = str(Path(meta_name).parent / dataset)
    data = _open_regular(data_name, stack)
    recording = read_dataset(metadata, data.file, data.status.st_size, data_name, hints.verify)
    recording.name, recording.files = meta_name, [meta.status, data.status]
    return recording


def _read_single(name: str, hints: Hints, stack: contextlib.ExitStack) -> Recording:
    container = split_name(name)[1]
    source = Source(name, stack)
    files = [source.status]
    if reader := _format_of(source.head):
        recording: Recording = reader.read(source, hints)
    elif container in ARCHIVES:  # tar's oldest kind has no signature
        recording = archives.read(source, hints)
    elif container == "wav":
        raise ValueError(f"{name} is not a WAV file: it lacks the RIFF/WAVE header")
    elif hints.sample_format is None and (headers := file_meta.detached_headers(source)):
        recording = file_meta.read(source, hints, headers)
        files.append(headers.status)
    else:
        recording = raw.read(source, hints)
        if name.lower().endswith((".npy", ".npz", ".mat")):
            warnings.warn(
                f"{name} lacks the header that its name promises; reading it as raw samples",
                stacklevel=2,
            )
    recording.files, recording.can_reopen = files, source.path is not None
    return recording
