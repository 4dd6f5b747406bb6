"""Borrowing GNU Radio's log level."""

import contextlib
from collections.abc import Iterator

from gnuradio import gr


@contextlib.contextmanager
def log_level(level: gr.log_levels) -> Iterator[None]:
    """Blocks made meanwhile log at `level`, and keep it."""
    logging = gr.logging()
    saved = logging.default_level()
    logging.set_default_level(level)
    try:
        yield
    finally:
        logging.set_default_level(saved)
