"""The files that output goes to: which may be written, and how they appear all at once."""

import contextlib
import errno
import os
import signal
import stat
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..._support.signals import stop_signals_handled
from ..staging import staged
from .names import STANDARD_STREAM
from .streams import WholeWriter, widen_pipe

_STANDARD_OUTPUT = (STANDARD_STREAM, "/dev/stdout")


def _status(name: str) -> os.stat_result | None:
    try:
        return os.fstat(1) if name == STANDARD_STREAM else Path(name).stat()
    except FileNotFoundError:
        return None


def is_stream(name: str) -> bool:
    """Whether `name` is written in place: standard output, a pipe or a device."""
    if name in _STANDARD_OUTPUT:
        return True
    status = _status(name)
    return status is not None and not (stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode))


def check_targets(names: Sequence[str], inputs: Sequence[os.stat_result], force: bool) -> None:
    """Refuse to write over an input, by any of its names, or over any file without `force`."""
    statuses = {name: status for name in names if (status := _status(name))}
    for name in names:
        if name.endswith(os.sep) or (name in statuses and stat.S_ISDIR(statuses[name].st_mode)):
            raise IsADirectoryError(errno.EISDIR, "is a folder; give a file name", name or ".")
    stored = {
        name: status
        for name, status in statuses.items()
        if stat.S_ISREG(status.st_mode) or stat.S_ISBLK(status.st_mode)
    }
    for name, status in stored.items():
        if any(os.path.samestat(status, source) for source in inputs):
            label = "standard output" if name == STANDARD_STREAM else name
            raise ValueError(f"{label} is the same file as an input; write to another")
    if len({Path(name).resolve() for name in names}) < len(names):
        raise ValueError(f"{' and '.join(names)} are the same file")
    for name in stored:
        if not force and name not in _STANDARD_OUTPUT:
            raise FileExistsError(errno.EEXIST, "already exists; --force overwrites it", name)


@contextlib.contextmanager
def open_stream(name: str) -> Iterator[WholeWriter]:
    """Open standard output, a pipe or a device."""
    is_standard = name in _STANDARD_OUTPUT
    with WholeWriter(os.dup(1) if is_standard else name, "w") as file:
        if file.isatty():
            raise ValueError("the output is a terminal; pipe the samples on, or name a file")
        widen_pipe(file)
        yield file


@contextlib.contextmanager
def create_together(names: Sequence[str], force: bool) -> Iterator[list[WholeWriter]]:
    """Yield one scratch file for each name. All take their names on success, or none does."""
    with contextlib.ExitStack() as staging:
        # The last to be staged is the first to be renamed.
        scratches = [staging.enter_context(staged(name)) for name in reversed(names)][::-1]
        with contextlib.ExitStack() as closing:
            yield [closing.enter_context(WholeWriter(str(path), "r+")) for path in scratches]
        # A long job leaves time for someone else to take the name.
        check_targets(names, (), force)
        # Once renaming has begun the job is done, and stopping could only part the files.
        with stop_signals_handled(signal.SIG_IGN), contextlib.ExitStack() as undo:
            for name in names[:-1]:
                undo.enter_context(_restored_on_failure(Path(name).resolve()))
            staging.close()


@contextlib.contextmanager
def _restored_on_failure(target: Path) -> Iterator[None]:
    backup = target.with_name(f".twdp-{os.urandom(6).hex()}.old")
    existed = target.exists()
    if existed:
        target.replace(backup)
    try:
        yield
    except BaseException:
        if existed:
            backup.replace(target)
        else:
            target.unlink(missing_ok=True)
        raise
    backup.unlink(missing_ok=True)
