"""Sample formats, and conversion between their bytes and arrays."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
# Of shape (channels, n): complex64, or float32 for a real signal.
Samples = NDArray[Any]

_DATATYPE = re.compile(r"([cr])([fiu])(8|16|32|64)(?:_(le|be))?")
_WIDTHS = {"f": (32, 64), "i": (8, 16, 32), "u": (8, 16, 32)}
_NUMPY_NAMES = {"complex64": "cf32", "complex128": "cf64"}
_SUFFIXES_OF = {
    "cf32": (".cf32", ".fc32", ".cfile"),
    "cf64": (".cf64", ".fc64", ".c128", ".complex128"),
    "ci16": (".ci16", ".cs16", ".sc16"),
    "ci8": (".ci8", ".cs8", ".sc8"),
    "cu8": (".cu8",),
    "rf32": (".rf32",),
    "ri16": (".ri16",),
}


@dataclass(frozen=True)
class SampleFormat:
    """Floats ("f"), or signed ("i") or unsigned ("u") integers: I, then Q, of each channel."""

    kind: str
    bits: int
    big_endian: bool = False
    is_real: bool = False
    channels: int = 1

    @classmethod
    def parse(cls, name: object) -> "SampleFormat":
        """The format with this SigMF name; little-endian unless it ends in _be."""
        text = str(name).strip().lower()
        match = _DATATYPE.fullmatch(_NUMPY_NAMES.get(text, text))
        if not match or int(match[3]) not in _WIDTHS[match[2]]:
            raise ValueError(
                f"sample format {name!r} is unknown; use cf32, cf64, ci8, ci16, ci32, cu8, cu16 "
                "or cu32, with r in place of c for a real signal, and _be for big-endian"
            )
        return cls(match[2], int(match[3]), match[4] == "be" and match[3] != "8", match[1] == "r")

    @classmethod
    def from_suffix(cls, filename: str) -> "SampleFormat | None":
        """The format that a raw file's name announces, if any."""
        suffix = Path(filename).suffix.lower()
        return next((cls.parse(name) for name, s in _SUFFIXES_OF.items() if suffix in s), None)

    def __str__(self) -> str:
        order = "" if self.bits == 8 else "_be" if self.big_endian else "_le"
        return f"{'r' if self.is_real else 'c'}{self.kind}{self.bits}{order}"

    def with_channels(self, channels: int) -> "SampleFormat":
        return replace(self, channels=channels)

    @property
    def size(self) -> int:
        """Bytes in one sample of all channels."""
        return self.channels * self.bits // (8 if self.is_real else 4)

    @property
    def dtype(self) -> np.dtype:
        """The type of I or Q."""
        return np.dtype(f"{'>' if self.big_endian else '<'}{self.kind}{self.bits // 8}")

    def decode(self, raw: Bytes) -> Samples:
        """The samples in `raw`. Integers become (value − middle) / 2^(bits − 1), as in SigMF."""
        if self.bits == 24:  # WAV has it and NumPy does not: add a low byte of zero
            widened = np.zeros((raw.size // 3, 4), np.uint8)
            widened[:, 1:] = raw.reshape(-1, 3)
            return replace(self, bits=32).decode(widened.ravel())
        values = raw.view(self.dtype)
        if self.kind == "u":
            # Flipping the top bit subtracts the middle exactly; float32 could not at 32 bits.
            values = (values ^ self.dtype.type(1 << self.bits - 1)).view(f"i{self.bits // 8}")
        with np.errstate(all="ignore"):
            components = values.astype(np.float32, copy=False)
        if self.kind != "f":
            components *= np.float32(2.0 ** (1 - self.bits))
        samples = components if self.is_real else components.view(np.complex64)
        return samples.reshape(-1, self.channels).T


CF32 = SampleFormat("f", 32)


class Encoder:
    """Scales samples and turns them into bytes, counting those that the format cannot hold."""

    def __init__(self, sample_format: SampleFormat, scale: float = 1.0) -> None:
        self._format = sample_format
        self._scale = scale
        self.clipped = 0
        self.not_finite = 0

    def __call__(self, samples: Samples) -> Bytes:
        components = np.ascontiguousarray(samples.T).reshape(-1).view(np.float32)
        with np.errstate(all="ignore"):
            if self._format.kind == "f":
                values = components if self._scale == 1 else components * self._scale
                if not np.isfinite(values.min(initial=0) + values.max(initial=0)):
                    self.not_finite += self._count(~np.isfinite(values))
            else:
                values = self._quantize(components)
        return values.astype(self._format.dtype, copy=False).view(np.uint8)

    def _quantize(self, components: NDArray[np.float32]) -> np.ndarray:
        bits = self._format.bits
        full_scale = 2.0 ** (bits - 1)
        # float32 cannot hold 2^31 − 1.
        precision = np.float64 if bits == 32 else np.float32
        values = np.multiply(components, self._scale * full_scale, dtype=precision)
        np.rint(values, out=values)
        lowest, highest = values.min(initial=0), values.max(initial=0)
        if not (-full_scale <= lowest and highest < full_scale):
            if not np.isfinite(highest - lowest):
                self.not_finite += self._count(~np.isfinite(components))
                values[np.isnan(values)] = 0
            self.clipped += self._count((values < -full_scale) | (values >= full_scale))
            np.clip(values, -full_scale, full_scale - 1, out=values)
        if self._format.kind == "u":
            values += full_scale
        return values

    def _count(self, component_flags: NDArray[np.bool_]) -> int:
        """How many samples are flagged, in I, Q or both."""
        flags = component_flags if self._format.is_real else component_flags.view(np.uint16)
        return int(np.count_nonzero(flags))
