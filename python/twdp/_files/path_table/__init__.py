"""Users' own path tables. The format is described in docs/path-tables.md."""

from .load import load_paths, read_paths

__all__ = ["load_paths", "read_paths"]
