"""Writing a file whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def staged(destination: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path that replaces `destination` on success and vanishes on failure."""
    target = Path(destination).resolve()
    # Beside the target, so that the rename is atomic; same suffix, since writers go by it.
    scratch = target.with_name(f".twdp-{secrets.token_hex(6)}{target.suffix}")
    try:
        scratch.touch(exist_ok=False)
        yield scratch
        if target.is_file():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        if error.filename == str(scratch):
            raise OSError(error.errno, error.strerror, os.fspath(destination)) from error
        raise
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()
