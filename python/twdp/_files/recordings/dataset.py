"""The samples of a SigMF dataset, whether it is a file or a member of an archive."""

import warnings
from collections.abc import Iterator
from typing import Any

from .recording import Metadata, Recording
from .samples import Bytes, SampleFormat
from .streams import BackgroundSha512, count_samples, read_pieces, whole_samples

# A run of bytes: its length, and whether it holds samples.
_Run = tuple[int, bool]


def dataset_name(metadata: Metadata, name: str) -> str | None:
    """The file that core:dataset names, which must lie beside the metadata."""
    dataset = metadata["global"].get("core:dataset")
    if dataset is None:
        if metadata["global"].get("core:metadata_only") is True:
            raise ValueError(f"{name} is marked core:metadata_only: it has no samples")
    elif not isinstance(dataset, str) or not dataset or "/" in dataset:
        raise ValueError(f"{name}: core:dataset is {dataset!r}; it must be a bare file name")
    return dataset


def read_dataset(metadata: Metadata, file: Any, size: int, name: str, verify: bool) -> Recording:
    """Open the `size` bytes of `file` as `metadata` describes them."""
    header = metadata["global"]
    channels = header.get("core:num_channels", 1)
    sample_format = SampleFormat.parse(header["core:datatype"]).with_channels(channels)
    runs = _layout(metadata, sample_format, size, name)
    num_samples = count_samples(sum(length for length, keep in runs if keep), sample_format, name)
    for extension in header["core:extensions"]:
        if extension.get("optional") is False:
            warnings.warn(
                f"{name} requires the extension {extension.get('name')!r}, which is copied "
                "but not interpreted",
                stacklevel=2,
            )

    def pieces() -> Iterator[Bytes]:
        yield from _read_runs(file, runs, header.get("core:sha512") if verify else None, name)
        # Last, since a checksum that fails says the same with more authority.
        _warn_if_short(metadata, num_samples, name)

    frequencies = {capture.get("core:frequency") for capture in metadata["captures"]}
    return Recording(
        name,
        sample_format,
        whole_samples(pieces(), sample_format, name),
        num_samples,
        float(header["core:sample_rate"]) if "core:sample_rate" in header else None,
        tuple(sorted(float(frequency) for frequency in frequencies if frequency)),
        header.get("core:offset", 0),
        metadata,
    )


def _origin(metadata: Metadata, section: str) -> int:
    """The index that the captures or the annotations give to the file's first sample."""
    offset: int = metadata["global"].get("core:offset", 0)
    # Indices are absolute, but some recorders count from the file's start all the same.
    segments = metadata[section]
    return 0 if segments and segments[0]["core:sample_start"] < offset else offset


def _layout(metadata: Metadata, sample_format: SampleFormat, size: int, name: str) -> list[_Run]:
    runs: list[_Run] = []
    position = _origin(metadata, "captures")
    for capture in metadata["captures"]:
        if capture.get("core:header_bytes"):
            runs.append(((capture["core:sample_start"] - position) * sample_format.size, True))
            runs.append((capture["core:header_bytes"], False))
            position = capture["core:sample_start"]
    trailing = metadata["global"].get("core:trailing_bytes", 0)
    needed = sum(length for length, _ in runs) + trailing
    if needed > size:
        raise ValueError(
            f"{name} is truncated: its metadata describes at least {needed} bytes, "
            f"but it has {size}"
        )
    return [*runs, (size - needed, True), (trailing, False)]


def _read_runs(file: Any, runs: list[_Run], sha512: str | None, name: str) -> Iterator[Bytes]:
    with BackgroundSha512() as checksum:
        for length, keep in runs:
            for piece in read_pieces(file, name, length):
                if sha512:
                    checksum.update(piece)
                if keep:
                    yield piece
        if sha512 and checksum.hexdigest() != sha512.lower():
            raise ValueError(
                f"{name} does not match its checksum (core:sha512), so it is truncated or "
                "altered; --skip-checksum fades it as it is"
            )


def _warn_if_short(metadata: Metadata, num_samples: int, name: str) -> None:
    ends = (
        segment["core:sample_start"] + segment.get("core:sample_count", 0) - origin
        for section in ("captures", "annotations")
        for origin in [_origin(metadata, section)]
        for segment in metadata[section]
    )
    described = max(ends, default=0)
    if described > num_samples:
        warnings.warn(
            f"{name} may be truncated: it has {num_samples} samples, but its metadata "
            f"describes {described}",
            stacklevel=2,
        )
