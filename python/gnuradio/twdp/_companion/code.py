"""The lines that a dialog adds to the generated program."""

import ast
import contextlib
from typing import Any

from .blocks import CALLS
from .entries import entries_of, renamed, terms_of
from .host import Dialog


class _Expression:
    """An entry as it was typed. One that is a constant has its value as the attribute `literal`."""

    def __init__(self, code: str) -> None:
        self.code, self.may_fail = code.strip(), True
        # Companion itself reports an entry that is no expression.
        with contextlib.suppress(SyntaxError, ValueError, TypeError):
            node = ast.parse(self.code, mode="eval").body
            # This drops a comment, and the parentheses that Companion puts around 300e-9.
            bare = ast.get_source_segment(self.code, node)
            self.code = f"({bare})" if isinstance(node, ast.Tuple) else str(bare)
            self.may_fail = not isinstance(node, ast.Name)
            self.literal = ast.literal_eval(node)

    def __repr__(self) -> str:
        return self.code


def _typed(dialog: Dialog, key: str) -> Any:
    return dialog.text(key) if dialog.is_menu(key) else _Expression(dialog.code(key))


def construction(dialog: Dialog) -> str:
    """The call that makes the block."""
    terms = terms_of(entries_of(dialog, lambda key: _typed(dialog, key)))
    lines = "".join(f"    {name}={value!r},\n" for name, value in terms.items())
    return f"twdp.{CALLS[dialog.block_id].__name__}(\n{lines})"


def callback(dialog: Dialog, keys: list[str]) -> str:
    """The call that applies together those of these entries that are no constants.

    Its terms are in a dict, since Companion would take a keyword for the variable of that name.
    Companion also asks a bypassed block, which the program lacks.
    """
    shown = [key for key in keys if dialog.is_shown(key) and not dialog.is_menu(key)]
    typed = {key: _Expression(dialog.code(key)) for key in shown}
    live = {key: each for key, each in typed.items() if not hasattr(each, "literal")}
    if not (live and dialog.is_in_use()):
        return ""
    guard = "lambda: " if any(each.may_fail for each in live.values()) else ""
    return f"twdp.adjust(self.{dialog.name}, {guard}{renamed(live)!r})"
