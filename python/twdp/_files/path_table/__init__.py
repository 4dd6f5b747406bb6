"""Users' own path tables. The format is described in docs/reference/path-tables.md."""

from .load import load_paths, read_paths
from .one_ray import read_track

__all__ = ["load_paths", "read_paths", "read_track"]
