"""Borrowing the signals that ask a process to stop."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def stop_signals_handled(handler: Callable[[int, object], None] | int) -> Iterator[None]:
    """Hand Ctrl-C, kill and hang-up to `handler`. Only the main thread can; others do nothing."""
    with contextlib.ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                    restore.callback(signal.signal, number, signal.signal(number, handler))
        yield
