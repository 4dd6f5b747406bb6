"""Levels in Touchstone files (.s2p and its kin), which scikit-rf reads."""

import io
import re

from ..extras import import_extra
from ..tables import read_text
from .column import Column, Request

_SUFFIX = re.compile(r"\.(s\d+p|ts)", re.IGNORECASE)
_OPTION_LINE = re.compile(rb"^\s*#\s*[kmg]?hz\s+[syzgh]\s+(db|ma|ri)\b", re.I | re.MULTILINE)
_PROBE_LENGTH = 1 << 14
# The first scikit-rf that knows the keywords of a two-port file of version 2.
_READS_VERSION_2 = (0, 31)


def touchstone_columns(request: Request) -> list[Column] | None:
    file = request.file
    # A number counts the columns of the text, as in any other table.
    if re.fullmatch(r"[\d,]+", request.column or "") or not file.is_file():
        return None
    with file.open("rb") as stream:
        if not (_SUFFIX.fullmatch(file.suffix) or _OPTION_LINE.search(stream.read(_PROBE_LENGTH))):
            return None
    # Not skrf.Network, which first tries to unpickle its file.
    touchstone = import_extra("skrf.io.touchstone", "scikit-rf", f"{file} is Touchstone, which")
    content = read_text(str(file))
    text = io.StringIO(content)
    text.name = "network" + _suffix(file.suffix, content)
    try:
        network = touchstone.Touchstone(text)
        matrices = network.get_sparameter_arrays()[1]
    except Exception as error:  # scikit-rf has no error of its own
        version = import_extra("skrf", "scikit-rf", "Touchstone").__version__
        is_old = tuple(map(int, re.findall(r"\d+", version)[:2])) < _READS_VERSION_2
        if is_old and re.search(r"(?im)^\s*\[version\]\s*2", content):
            raise ValueError(
                f"{file} is Touchstone 2, which needs scikit-rf 0.31 or "
                f"later, and this is {version}; pip install --upgrade scikit-rf, or save the file "
                "as Touchstone 1"
            ) from error
        raise ValueError(f"{file} cannot be read as Touchstone: {error}") from error
    if network.parameter.lower() != "s":
        raise ValueError(f"{file} holds {network.parameter.upper()} parameters; save it as S")
    if not matrices.size:
        raise ValueError(f"{file} has no rows of numbers")
    ports = range(matrices.shape[1])
    joint = "_" if len(ports) > 9 else ""
    return [Column.of(f"S{i + 1}{joint}{j + 1}", matrices[:, i, j]) for j in ports for i in ports]


def _suffix(given: str, text: str) -> str:
    """Return the suffix that tells the number of ports, which version 1 states nowhere else."""
    if _SUFFIX.fullmatch(given):
        return given.lower()
    rows = re.findall(r"^[ \t]*[-+\d][^!\n]*", text[:_PROBE_LENGTH], re.MULTILINE)
    first, second = (len(row.split()) for row in [*rows, "", ""][:2])
    return {3: ".s1p", 7: ".s3p"}.get(first, ".s4p" if second == 8 else ".s2p")
