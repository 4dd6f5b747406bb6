"""Process-wide state that a job must borrow: signals and the standard streams."""

import contextlib
import os
import signal
import sys
from collections.abc import Iterator

from .._support.signals import stop_signals_handled


class Signaled(BaseException):
    """A signal asked the process to stop."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.signal = signal.Signals(number)


@contextlib.contextmanager
def signals_raised() -> Iterator[None]:
    """Raise Signaled for the first Ctrl-C, kill or hang-up; later ones spare the clean-up."""
    raised = False

    def stop(number: int, _: object) -> None:
        nonlocal raised
        if not raised:
            raised = True
            raise Signaled(number)

    with stop_signals_handled(stop):
        yield


def reserve_standard_streams() -> None:
    """Occupy descriptors 0 to 2 if they are closed, lest a recording be opened as one of them."""
    # Input and output are opened the wrong way round, so that using them still fails.
    for descriptor, mode in enumerate((os.O_WRONLY, os.O_RDONLY, os.O_WRONLY)):
        try:
            os.fstat(descriptor)
        except OSError:
            os.open(os.devnull, mode)  # takes the lowest free descriptor
    if sys.stderr is None:  # print would fall back on standard output
        sys.stderr = os.fdopen(2, "w", closefd=False)
