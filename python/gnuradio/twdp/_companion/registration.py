"""Showing Companion a copy of gr-twdp that lies outside the places it searches.

Companion needs the block definitions, and its Python, which also runs the flowgraphs, must be
able to import the package. Both go into the user's own folders.
"""

import site
from pathlib import Path

from gnuradio import gr

from twdp._files.staging import staged

from .host import user_blocks_folder

_PACKAGE = Path(__file__).parents[1]
_USER_BLOCKS = user_blocks_folder()
_SYSTEM_BLOCKS = Path(gr.prefix(), "share/gnuradio/grc/blocks")


def _definitions(folder: Path) -> dict[Path, Path]:
    """Where each block definition goes in the folder, and where it comes from."""
    return {folder / source.name: source for source in sorted(_PACKAGE.glob("grc/*.block.yml"))}


def _link() -> Path:
    return Path(site.getusersitepackages(), "gnuradio", "twdp")


def _lies_in_gnu_radio() -> bool:
    """Whether Companion finds this copy unaided, as in a conda environment.

    The user's folders serve all environments, so files there would only show it to the wrong ones.
    """
    beside_gr = _PACKAGE.parent.samefile(Path(gr.__file__).parents[1])
    return beside_gr and all(path.exists() for path in _definitions(_SYSTEM_BLOCKS))


def register() -> list[Path]:
    """Return the files that were written."""
    if _lies_in_gnu_radio():
        return []
    link, package = _link(), _PACKAGE.resolve()
    written = []
    if link.resolve() != package:
        if link.exists() and not link.is_symlink():
            raise ValueError(f"another copy of gr-twdp is installed in {link}; remove it first")
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(package, target_is_directory=True)
        written.append(link)
    for destination, source in _definitions(_USER_BLOCKS).items():
        destination.parent.mkdir(parents=True, exist_ok=True)
        with staged(destination) as scratch:
            scratch.write_bytes(source.read_bytes())
        written.append(destination)
    return written


def unregister() -> list[Path]:
    """Return the files that were removed."""
    removed = [path for path in _definitions(_USER_BLOCKS) if path.exists()]
    if _link().is_symlink():
        removed.append(_link())
    for path in removed:
        path.unlink()
    return removed
