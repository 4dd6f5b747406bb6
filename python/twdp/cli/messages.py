"""What the command says on standard error: one line each, with flags in place of parameters."""

import argparse
import sys
from typing import Any, NoReturn

from .._judge import Finding, suggestion
from .._terms.names import parameter_of, term_for

# Exit statuses. A shell reports death by a signal as the second plus the signal's number.
BAD_INPUT, SIGNALED = 2, 128


class Parser(argparse.ArgumentParser):
    """Refuses in one line, and suggests what a slip may have meant."""

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            names = [str(each) for each in action.choices]
            hint = suggestion(value, names) if isinstance(value, str) else ""
            message = f"invalid choice: {value!r} (choose from {', '.join(names)}){hint}"
            raise argparse.ArgumentError(action, message)

    def refuse_unknown(self, words: list[str]) -> NoReturn:
        flag = next((word.partition("=")[0] for word in words if word.startswith("-")), "")
        known = [each.lstrip("-") for each in self._option_string_actions if each[:2] == "--"]
        longer = [each for each in known if len(flag) > 4 and flag.lstrip("-") in each]
        hint = suggestion(flag.lstrip("-"), longer or known)
        if longer and not hint:
            hint = suggestion(longer[0], longer)
        hint = hint.replace("mean ", "mean --")
        self.error(f"unrecognized arguments: {' '.join(words)}{hint}")


class Reporter:
    """Prints refusals and warnings, each once."""

    def __init__(self) -> None:
        self._flags: dict[str, str] = {}
        self._given: dict[str, Any] = {}
        self._said: set[str] = set()

    def learn_flags(self, parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> None:
        for flag, action in parser._option_string_actions.items():
            self._flags[flag.lstrip("-").replace("-", "_")] = flag
            self._flags.setdefault(action.dest, flag)
        self._given = vars(arguments)

    def _flag(self, parameter: str) -> str:
        """The flag that the user gave for the parameter, or else the one that would give it."""
        term = term_for(parameter, self._given)
        if (parameter, term) == ("max_doppler", "speed"):
            return "the Doppler shift of --speed"
        for name in (term, parameter, f"{parameter}_deg", parameter_of(parameter)):
            if name in self._flags:
                return self._flags[name]
        return parameter

    def say(self, message: object, prefix: str = "") -> None:
        text = message.spelled(self._flag) if isinstance(message, Finding) else str(message)
        line = f"twdp: {prefix}{' '.join(text.splitlines())}"
        if line not in self._said:
            self._said.add(line)
            print(line, file=sys.stderr)

    def show_warning(self, message: Warning | str, *_: object, **__: object) -> None:
        self.say(message, "warning: ")
