"""SigMF archives (tar, gzip, xz and zip), streamed and never unpacked."""

import contextlib
import functools
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import IO, Any, NamedTuple

from .dataset import dataset_name, read_dataset
from .metadata import load_metadata
from .names import DATA_SUFFIX, META_SUFFIX, pair_names
from .recording import Hints, Recording
from .samples import Bytes
from .source import Source

# tar, gzip, xz and zip.
SIGNATURE = rb".{257}ustar|\x1f\x8b\x08[\x00\x08]|\xfd7zXZ\x00|PK\x03\x04"
_DAMAGE = (
    EOFError,
    gzip.BadGzipFile,
    lzma.LZMAError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
)
# Members are dated 1980-01-01, zip's first day, so that every run gives the same bytes.
_MEMBER_TIME = 315532800


class _Member(NamedTuple):
    size: int
    open: Callable[[], Any]


@contextlib.contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        reason = str(error).partition("\n")[0].rstrip(":")
        raise ValueError(f"{name} is truncated or is not a SigMF archive: {reason}") from None


def read(source: Source, hints: Hints) -> Recording:
    """Open the one recording in an archive."""
    file, name, stack = source.stored().file, source.name, source.stack
    with _reporting_damage(name):
        members = _list_members(file, name, stack)
        meta_name = _only_metadata(members, name)
        with members[meta_name].open() as meta_file:
            metadata = load_metadata(meta_file, members[meta_name].size, name)
        data_name = pair_names(meta_name)[0]
        if dataset := dataset_name(metadata, name):
            data_name = str(PurePosixPath(meta_name).parent / dataset)
        if data_name not in members:
            raise ValueError(f"{name} is truncated or incomplete: it lacks {data_name!r}")
        data_file = stack.enter_context(members[data_name].open())
    recording = read_dataset(metadata, data_file, members[data_name].size, name, hints.verify)

    def guarded(pieces: Iterator[Bytes]) -> Iterator[Bytes]:
        with _reporting_damage(name):
            yield from pieces

    recording.pieces = guarded(recording.pieces)
    return recording


def _list_members(file: io.FileIO, name: str, stack: contextlib.ExitStack) -> dict[str, _Member]:
    is_zip = file.read(4) == b"PK\x03\x04"
    file.seek(0)
    if is_zip:
        zipped = stack.enter_context(zipfile.ZipFile(file))

        def open_zipped(info: zipfile.ZipInfo) -> IO[bytes]:
            try:
                return zipped.open(info.filename)
            except RuntimeError as error:  # encrypted, or compressed in an unknown way
                raise ValueError(f"{name}: {error}") from None

        return {
            str(PurePosixPath(i.filename)): _Member(i.file_size, functools.partial(open_zipped, i))
            for i in zipped.infolist()
        }
    tar = stack.enter_context(tarfile.TarFile.open(fileobj=file))
    members = {
        str(PurePosixPath(i.name)): _Member(i.size, functools.partial(tar.extractfile, i))
        for i in tar
        if i.isfile()
    }
    # A decompressor checks its CRC only at the very end, which tarfile stops short of.
    while tar.fileobj and tar.fileobj.read(1 << 20):
        pass
    return members


def _only_metadata(members: dict[str, _Member], name: str) -> str:
    # macOS adds a "._" companion for each file that it archives.
    found = [
        member
        for member in members
        if member.lower().endswith(META_SUFFIX) and not PurePosixPath(member).name.startswith("._")
    ]
    if not found:
        raise ValueError(f"{name} is truncated or is not a SigMF archive: it has no {META_SUFFIX}")
    if len(found) > 1:
        raise ValueError(f"{name} holds {len(found)} recordings; unpack it and give one of them")
    return found[0]


@contextlib.contextmanager
def write_archive(
    file: io.FileIO, container: str, stem: str, size: int | None, metadata: Callable[[], bytes]
) -> Iterator[Any]:
    """Yield a file for `size` bytes of samples, then add what `metadata` returns.

    A size of None needs "tar" or "zip", whose headers can be mended afterward.
    """
    data_name, meta_name = (f"{stem}/{stem}{suffix}" for suffix in (DATA_SUFFIX, META_SUFFIX))
    if container == "zip":
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
            with zipped.open(data_name, "w", force_zip64=True) as member:
                yield member
            with zipped.open(meta_name, "w") as member:
                member.write(metadata())
        return
    with _compressing(file, container) as stream:
        stream.write(_tar_header(stem, None))
        header_position = stream.tell()
        stream.write(_tar_header(data_name, size or 0))
        data_position = stream.tell()
        yield stream
        written = stream.tell() - data_position
        stream.write(bytes(-written % tarfile.BLOCKSIZE))
        text = metadata()
        stream.write(_tar_header(meta_name, len(text)) + text)
        stream.write(bytes(-len(text) % tarfile.BLOCKSIZE + 2 * tarfile.BLOCKSIZE))
        stream.write(bytes(-stream.tell() % tarfile.RECORDSIZE))
        if size is None:
            stream.seek(header_position)
            stream.write(_tar_header(data_name, written))


def _compressing(file: io.FileIO, container: str) -> contextlib.AbstractContextManager[Any]:
    # The fastest levels: radio samples are mostly noise, and more effort gains little.
    if container == "gz":
        return gzip.GzipFile("", "wb", compresslevel=1, fileobj=file, mtime=0)
    if container == "xz":
        return lzma.LZMAFile(file, "wb", preset=0)
    return contextlib.nullcontext(file)


def _tar_header(name: str, size: int | None) -> bytes:
    """The header of a file, or of a folder if `size` is None."""
    info = tarfile.TarInfo(name)
    info.mtime = _MEMBER_TIME
    if size is None:
        info.type, info.mode = tarfile.DIRTYPE, 0o755
    else:
        info.size = size
        # Sizes from 8 GiB up need this record. Always there, and padded, it fixes the length.
        info.pax_headers = {"size": f"{size:019d}"}
    return info.tobuf(tarfile.PAX_FORMAT)
