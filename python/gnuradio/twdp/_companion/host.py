"""Companion's own objects, which no other file touches.

Companion offers a block definition no interface beyond its YAML. What this file relies on is the
same in GNU Radio 3.10.5 and 3.10.12, and in the GTK and Qt front ends. Only two things are private:
a template argument's `_param`, and the name and arguments of `Block.import_data`.
"""

import collections
import importlib
import os
import sys
from pathlib import Path
from types import FrameType
from typing import Any

# Companion adds these to every block.
_OWN_FIELDS = frozenset({"id", "alias", "affinity", "minoutbuf", "maxoutbuf", "comment"})
_ZERO_WIDTH_SPACE = "\u200b"


class _Options(collections.OrderedDict[str, str]):
    """Options that admit any value, since Companion would replace a value that they lack."""

    def __init__(self, options: dict[str, str]) -> None:
        super().__init__(options)
        self.attributes: dict[str, Any] = {}

    def __contains__(self, _value: object) -> bool:
        return bool(self)

    def __missing__(self, value: str) -> str:
        return value


class _Summary(_Options):
    """No options, but one label for any value, which the canvas shows in the value's place."""

    def __init__(self, label: str) -> None:
        super().__init__({})
        self._label = label

    def __contains__(self, _value: object) -> bool:
        return True

    def __missing__(self, _value: str) -> str:
        return self._label


class Dialog:
    """One block on Companion's canvas. Its fields are keyed by the definition's parameter ids."""

    def __init__(self, block: Any) -> None:
        self._block = block
        self._fields = {key: each for key, each in block.params.items() if key not in _OWN_FIELDS}
        self.block_id: str = block.key
        self.name: str = block.name
        # What must outlast this object, which is made anew for each call from a definition.
        self.memory: dict[str, str] = vars(block).setdefault("twdp_memory", {})

    @classmethod
    def of(cls, template_argument: Any) -> "Dialog":
        return cls(template_argument._param.parent)

    def __contains__(self, key: str) -> bool:
        return key in self._fields

    def is_in_use(self) -> bool:
        return bool(self._block.enabled and not self._block.get_bypassed())

    def is_evaluated(self) -> bool:
        """Whether each shown entry has a value. The block's ports need not be connected."""
        return all(self._fields[key].is_valid() for key in self.shown())

    def is_shown(self, key: str) -> bool:
        return bool(self._fields[key].hide != "all")

    def shown(self) -> list[str]:
        return list(filter(self.is_shown, self._fields))

    def is_menu(self, key: str) -> bool:
        return bool(self._fields[key].is_enum())

    def is_file(self, key: str) -> bool:
        return bool(self._fields[key].dtype == "file_open")

    def label(self, key: str) -> str:
        """The field's label without its unit."""
        return str(self._fields[key].name).partition(" (")[0]

    def text(self, key: str) -> str:
        """The entry as it was typed, or the key of a menu's option."""
        return str(self._fields[key].get_value())

    def value(self, key: str) -> Any:
        return self.text(key) if self.is_menu(key) else self._fields[key].get_evaluated()

    def code(self, key: str) -> str:
        """The entry as a Python expression."""
        return repr(self.text(key)) if self.is_menu(key) else self._fields[key].to_code() or "None"

    def follows_variable(self, key: str) -> bool:
        """Whether a text field holds an expression, and not the text itself."""
        return self.text(key).strip("'\"") != self.value(key)

    def folder(self) -> Path | None:
        """Where the program will run, or None if that is not known.

        Companion runs a program in its flowgraph's folder, but the Qt front end learns that folder
        only after loading, and a program of grcc may be run from anywhere.
        """
        file = self._block.parent.grc_file_path
        return Path(file).parent if file and "gnuradio.grc.compiler" not in sys.modules else None

    def stored_keys(self) -> set[str] | None:
        """The parameters that the file holds, while the block is being read from one, or None."""
        frame: FrameType | None = sys._getframe()
        while frame:
            if frame.f_code.co_name == "import_data" and frame.f_locals.get("self") is self._block:
                return set(frame.f_locals["parameters"])
            frame = frame.f_back
        return None

    def enter(self, key: str, text: str) -> None:
        """Change an entry, as if the user had typed `text`."""
        if text != self.text(key):
            self._fields[key].set_value(text)
            self._redraw(key)

    def offer(self, key: str, options: dict[str, str]) -> None:
        """Make a text field a menu of these keys and labels. With none, it takes text again."""
        field = self._fields[key]
        if list(options) != list(field.options):
            field.dtype = "enum" if options else "string"
            field.options = _Options(options)
            self._redraw(key)

    def _redraw(self, key: str) -> None:
        self._fields[key].rewrite()
        # Which fields are shown may depend on this one, and Companion has cached that.
        for field in self._fields.values():
            del field.hide
        # An open dialog is drawn again only when a label has changed, if only invisibly.
        comment = self._block.params["comment"]
        spaces = (comment.name.count(_ZERO_WIDTH_SPACE) + 1) % 16
        comment.name = comment.name.rstrip(_ZERO_WIDTH_SPACE) + spaces * _ZERO_WIDTH_SPACE

    def shorten_on_canvas(self) -> None:
        """Leave out the label's words for the search, and any warnings, which it would cut up."""
        self._block.label = self._block.label.partition(" (")[0]
        if "warnings" in self:
            self._fields["warnings"].options = _Summary("see the properties")

    def share(self, **names: object) -> None:
        """Let the definition's `hide` and `asserts` expressions use these names."""
        self._block.block_namespace.update(names)

    def refuse(self, key: str | None, message: str) -> None:
        """Turn a field red, or with no key only the block."""
        (self._fields[key] if key else self._block).add_error_message(message)


def user_blocks_folder() -> Path:
    """The user's own folder of block definitions, which Companion always searches."""
    config = importlib.import_module("gnuradio.grc.core.Config").Config
    if hasattr(config, "hier_block_lib_dir"):
        return Path(config.hier_block_lib_dir)
    # GNU Radio after 3.10
    paths = importlib.import_module("gnuradio.grc.paths")
    return Path(os.environ.get("GRC_HIER_PATH") or paths.get_state_directory())
