"""Blocks that follow a generated program's variables, and outlive their bad values."""

import sys
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gnuradio import gr

from .blocks import RECIPES, Setter, build
from .translation import Entries


@dataclass
class _Following:
    setters: dict[str, Setter]
    in_force: Entries
    last_given: Entries
    last_warning: str = ""


_followed: weakref.WeakKeyDictionary[Any, _Following] = weakref.WeakKeyDictionary()


def make(block_id: str, entries: Entries) -> Any:
    """The block that a dialog's visible entries describe."""
    block, entries = build(block_id, entries)
    _followed[block] = _Following(RECIPES[block_id].setters, entries, dict(entries))
    # A Variable block's own expression fails outside `change`. PyQt aborts on that under Python's
    # own hook, and under any other lets the hook print it and goes on.
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = lambda *error: sys.__excepthook__(*error)
    return block


def _same(one: Any, other: Any) -> bool:
    try:
        return bool(one == other or (one != one and other != other))
    except ValueError:  # arrays
        return False


def change(block: Any, read: Callable[[], Entries]) -> None:
    """Apply together the entries that `read` evaluates, all of one setter, or log why not.

    An entry that was refused before is tried again, but does not hold up the others. `block` is
    None if it is bypassed, or not yet made.
    """
    if block is None:
        return
    state = _followed[block]

    def refuse(error: Exception) -> None:
        warning = f"{error}; the last good value stays"
        if warning != state.last_warning:
            gr.logger(block.alias()).warn(warning)
        state.last_warning = warning

    def attempt(entries: Entries) -> bool:
        try:
            state.setters[next(iter(entries))](block, state.in_force | entries)
        except Exception as error:
            refuse(error)
            return False
        state.in_force |= entries
        return True

    try:
        given = read()
    except Exception as error:  # the user's expression may raise anything
        refuse(error)
        return
    fresh = {key: value for key, value in given.items() if not _same(value, state.last_given[key])}
    state.last_given |= given
    if not given or attempt(given):
        state.last_warning = ""
    elif 0 < len(fresh) < len(given):
        attempt(fresh)
