"""What GNU Radio Companion needs beyond the block definitions.

Generated programs call `make` and `change`, and the block definitions call `check`, so these three
must go on working in every release. Their entries are keyed by the definitions' parameter ids.
"""

from .dialog import check
from .live import change, make

__all__ = ["change", "check", "make"]
