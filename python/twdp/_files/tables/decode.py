"""From a file's bytes to text with plain line ends."""

import codecs
import gzip
import re
import zlib

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Bytes that are no UTF-8 are read as Windows-1252. Digits and separators are the same in every
# code page, so a wrong guess can only garble a label.
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}
# A run of zeros counts once: a logger that loses power leaves one in its text.
_CONTROL_CHARACTER = re.compile("\0+|[\x01-\x08\x0e-\x19\x7f]")
_PROBE_LENGTH = 4096


def decode(content: bytes, name: str) -> str:
    """Return the text of the file `name`, with every line ending in a bare line feed."""
    if content.startswith(b"\x1f\x8b\x08"):
        try:
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error) as error:
            raise ValueError(f"{name} is truncated or damaged: {error}") from None
    if content.startswith(_WORKBOOK_SIGNATURES):
        raise ValueError(f"{name} is a workbook or an archive, not text; save the table as CSV")
    if not is_text(content):
        raise ValueError(f"{name} holds binary data, not a CSV or text table")
    wide_encoding = _wide_encoding(content[:_PROBE_LENGTH])
    if wide_encoding:
        text = content.decode(wide_encoding, "replace")
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
    for padding in "\ufeff\0\x1a":
        text = text.replace(padding, "")
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def is_text(content: bytes) -> bool:
    """Tell whether a file's first bytes are text, or those of a workbook."""
    head = content[:_PROBE_LENGTH]
    probe = head.decode(_wide_encoding(head) or "latin-1", "replace")
    controls = len(_CONTROL_CHARACTER.findall(probe))
    return head.startswith(_WORKBOOK_SIGNATURES) or controls <= 2 + len(probe) / 100


def _wide_encoding(probe: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if probe.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = probe[0::2].count(0), probe[1::2].count(0)
    if max(even, odd) > len(probe) / 3 and min(even, odd) < len(probe) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
