"""What the reader of each kind of file is asked, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

# A time or a counter may step back now and then, as when it wraps.
_MOSTLY = 0.9
_MIN_STEPS = 20


class Request(NamedTuple):
    """The file and the options of `twdp fit` that bear on reading it."""

    file: Path
    column: str | None = None
    unit: str | None = None
    decimal: str | None = None
    sample_format: str | None = None


@dataclass(eq=False)
class Column:
    """A column, variable, trace or channel. `read` gives NaN where the file has no number."""

    name: str
    read: Callable[[], np.ndarray]
    # Warns of what `read` has left out, or refuses; for the chosen column only.
    check: Callable[[], None] = lambda: None
    # As its cells state it.
    unit: str = ""
    # What the file says above it.
    notes: str = ""
    is_numeric: bool = True
    # Some of its different cells, if it is text.
    labels: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, name: str, values: np.ndarray) -> "Column":
        return cls(name, lambda: values)

    @cached_property
    def values(self) -> np.ndarray:
        return self.read()

    @cached_property
    def runs_one_way(self) -> bool:
        """Whether the values rise or fall steadily. Constant ones do not."""
        if self.values.ndim != 1 or np.iscomplexobj(self.values):
            return False
        present = np.isfinite(self.values)
        values = self.values if present.all() else self.values[present]
        rises = np.count_nonzero(values[1:] > values[:-1])
        falls = np.count_nonzero(values[1:] < values[:-1])
        return bool(rises) != bool(falls) or rises > max(_MOSTLY * (rises + falls), _MIN_STEPS)
