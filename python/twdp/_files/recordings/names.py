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
# Suffixes that promise a format which is not written, under the advice for each.
_NOT_WRITTEN = {
    "name it .wav": ".flac .ogg .oga .opus .mp3 .m4a .mp4 .aac .wma .aif .aiff .aifc .caf .au .snd "
    ".w64 .rf64 .bwf .wave",
    "name it .cf32, which MATLAB's fread reads as pairs of float32": ".mat",
    "name it .npy": ".npz .h5 .hdf5 .hdf .nc .pkl .pickle .pt .pth .parquet .csv .tsv .txt .json "
    ".xls .xlsx .ods",
    "name it .sigmf, .sigmf.gz, .sigmf.xz or .sigmf.zip": ".tar .tgz .gz .bz2 .xz .zst .zip .7z",
    "name it .cf32 or .sigmf-meta": ".wv .tdms .sdriq .blue .cdif .vrt .pcap .png .pdf .svg",
}


def split_name(name: str) -> tuple[str, str]:
    """The name without its container's suffix, and the container ("raw" if there is none)."""
    if name.lower().endswith(".sigmf-collection"):
        raise ValueError(f"{name} names a SigMF collection; give a single recording")
    for suffix, container in _CONTAINERS.items():
        if name.lower().endswith(suffix):
            return name[: -len(suffix)], container
    return name, "raw"


def check_writable(name: str) -> None:
    """Refuse a name that other programs would take for a format that is not written here."""
    suffix = Path(name).suffix.lower()
    for advice, suffixes in _NOT_WRITTEN.items():
        if suffix in suffixes.split() and split_name(name)[1] == "raw":
            raise ValueError(
                f"{name} cannot be written as {suffix}, since output is raw samples, .npy, .wav "
                f"or SigMF; {advice}"
            )


def pair_names(name: str) -> tuple[str, str]:
    """The data and metadata files of the SigMF pair that `name` belongs to."""
    stem, _ = split_name(name)
    if Path(name).suffix.isupper() and stem != name:
        return stem + DATA_SUFFIX.upper(), stem + META_SUFFIX.upper()
    return stem + DATA_SUFFIX, stem + META_SUFFIX
