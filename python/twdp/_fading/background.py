"""A second thread for encoding and writing, which take as long as flat fading does."""

import contextlib
import queue
import threading
from collections.abc import Callable, Iterator

Task = Callable[[], object]

_WAITING_TASKS = 3
_PATIENCE_SECONDS = 1.0


@contextlib.contextmanager
def in_background() -> Iterator[Callable[[Task], None]]:
    """Yield a function that has tasks run in order. A task's error is raised in the caller.

    An executor would not do: it waits at exit for a write that a full pipe may block for ever.
    """
    tasks: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
    room = threading.Semaphore(_WAITING_TASKS)
    errors: list[BaseException] = []

    def work() -> None:
        while task := tasks.get():
            try:
                if not errors:
                    task()
            except Exception as error:
                errors.append(error)
            room.release()

    def submit(task: Task) -> None:
        room.acquire()
        if errors:
            raise errors[0]
        tasks.put(task)

    worker = threading.Thread(target=work, daemon=True)
    worker.start()
    try:
        yield submit
        tasks.put(None)
        worker.join()
    except BaseException as error:
        errors.append(error)
        tasks.put(None)
        worker.join(_PATIENCE_SECONDS)
        raise
    if errors:
        raise errors[0]
