"""Blocks that follow a program's variables, and outlive their bad values."""

import contextlib
import dataclasses
import re
import sys
import warnings
import weakref
from collections.abc import Callable, Iterator
from typing import Any

from gnuradio import gr

Terms = dict[str, Any]


@dataclasses.dataclass
class _Following:
    # Gives new terms to the block, and changes nothing if it raises.
    apply: Callable[[Any, Terms], None]
    last_given: Terms
    last_refusal: str = ""
    warned_of: set[str] = dataclasses.field(default_factory=set)


_followed: weakref.WeakKeyDictionary[Any, _Following] = weakref.WeakKeyDictionary()


@contextlib.contextmanager
def caught_warnings() -> Iterator[list[warnings.WarningMessage]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        yield caught


def _log_once(block: Any, caught: list[warnings.WarningMessage]) -> None:
    """A slider gives one warning with ever new figures, so these do not tell warnings apart."""
    warned_of = _followed[block].warned_of
    for message in (str(each.message) for each in caught):
        if (kind := re.sub(r"[-+\d.e]", "", message)) not in warned_of:
            warned_of.add(kind)
            gr.logger(block.alias()).warn(message)


def follow(
    block: Any,
    terms: Terms,
    apply: Callable[[Any, Terms], None],
    caught: list[warnings.WarningMessage],
) -> None:
    """Let `adjust` change a block that was made from `terms`, with the `caught` warnings."""
    _followed[block] = _Following(apply, dict(terms))
    _log_once(block, caught)
    # A Variable block's own expression fails outside `adjust`. PyQt aborts on that under Python's
    # own hook, and under any other lets the hook print it and goes on.
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = lambda *error: sys.__excepthook__(*error)


def same(one: Any, other: Any) -> bool:
    try:
        return bool(one is other or one == other or (one != one and other != other))
    except ValueError:  # arrays
        return False


def adjust(block: Any, terms: Terms | Callable[[], Terms]) -> None:
    """Change terms of a running block, all at once, as a slider in Companion does.

    A value that is refused raises nothing. The block logs why, and keeps the last good value. If
    that value is given again beside new ones, it is tried again and does not hold them up.

    Args:
        block: A block from `make_fader`, `make_multipath` or `make_noise`.
        terms: Keywords of that function with their new values, such as {"speed": 30}, or a
            function that returns them. An exception in that function counts as a refusal.
    """
    if block not in _followed:
        raise TypeError(
            f"block must come from make_fader, make_multipath or make_noise, got {block!r}"
        )
    state = _followed[block]

    def refuse(error: Exception) -> None:
        refusal = f"{error}; the last good value stays"
        if refusal != state.last_refusal:
            gr.logger(block.alias()).warn(refusal)
        state.last_refusal = refusal

    def attempt(new: Terms) -> bool:
        try:
            with caught_warnings() as caught:
                state.apply(block, new)
        except Exception as error:
            refuse(error)
            return False
        _log_once(block, caught)
        return True

    try:
        given = terms() if callable(terms) else terms
    except Exception as error:  # the user's expression may raise anything
        refuse(error)
        return
    fresh = {key: each for key, each in given.items() if not same(each, state.last_given.get(key))}
    state.last_given |= given
    if not given or attempt(given):
        state.last_refusal = ""
    elif 0 < len(fresh) < len(given):
        attempt(fresh)
