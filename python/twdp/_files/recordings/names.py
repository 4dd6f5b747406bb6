"""What a file's name says about its container."""

from pathlib import Path

STANDARD_STREAM = "-"
META_SUFFIX = ".sigmf-meta"
DATA_SUFFIX = ".sigmf-data"

_CONTAINERS = {
    META_SUFFIX: "pair",
    DATA_SUFFIX: "pair",
    ".sigmf": "tar",
    ".sigmf.gz": "gz",
    ".sigmf.xz": "xz",
    ".sigmf.zip": "zip",
    ".wav": "wav",
    ".npy": "npy",
}
ARCHIVES = ("tar", "gz", "xz", "zip")


def split_name(name: str) -> tuple[str, str]:
    """The name without its container's suffix, and the container ("raw" if there is none)."""
    if name.lower().endswith(".sigmf-collection"):
        raise ValueError(f"{name} names a SigMF collection; give a single recording")
    for suffix, container in _CONTAINERS.items():
        if name.lower().endswith(suffix):
            return name[: -len(suffix)], container
    return name, "raw"


def pair_names(name: str) -> tuple[str, str]:
    """The data and metadata files of the SigMF pair that `name` belongs to."""
    stem, _ = split_name(name)
    if Path(name).suffix.isupper() and stem != name:
        return stem + DATA_SUFFIX.upper(), stem + META_SUFFIX.upper()
    return stem + DATA_SUFFIX, stem + META_SUFFIX
