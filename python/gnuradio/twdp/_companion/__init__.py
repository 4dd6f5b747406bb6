"""What GNU Radio Companion needs beyond the block definitions in grc/.

The definitions call `attach`, `construction` and `callback`, each with the template argument `id`.
Programs of release 1.1 call `make` and `change`, and its definitions call `check`, so those three
must go on working in every release.
"""

import functools
from collections.abc import Callable
from typing import Any

from . import code, menus, questions, trial
from .blocks import CALLS
from .entries import Entries, renamed, terms_of
from .host import Dialog
from .live import adjust

__all__ = ["attach", "callback", "change", "check", "construction", "make"]


def attach(block_id: Any) -> None:
    """Prepare a dialog. Companion renders the imports, and so calls this, after each edit."""
    dialog = Dialog.of(block_id)

    def is_checked() -> bool:
        trial.check(dialog)
        return True  # a failed assertion could report nothing but its own source text

    dialog.share(
        chosen=functools.partial(questions.chosen, dialog),
        asks=functools.partial(questions.asks, dialog),
        is_checked=is_checked,
    )
    dialog.shorten_on_canvas()
    menus.settle(dialog)


def construction(block_id: Any) -> str:
    return code.construction(Dialog.of(block_id))


def callback(block_id: Any, keys: str) -> str:
    return code.callback(Dialog.of(block_id), keys.split())


def make(block_id: str, entries: Entries) -> Any:
    """The block that a dialog's visible entries describe."""
    return CALLS[block_id](**terms_of(entries))


def change(block: Any, read: Callable[[], Entries]) -> None:
    """Apply the entries that `read` evaluates. `block` is None if it is bypassed."""
    if block is not None:
        adjust(block, lambda: renamed(read()))


def check(block: Any) -> bool:
    """Judge Companion's object for a block whose definition `twdp setup-companion` once copied."""
    trial.check(Dialog(block))
    return True
