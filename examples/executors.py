"""Where the examples run their pieces of work: in one thread, in processes, or on Dask."""

import argparse
import contextlib
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor


def add_executor_options(parser: argparse.ArgumentParser) -> None:
    def workers(text: str) -> int:
        if not (text.isdecimal() and 1 <= int(text) <= 256):
            parser.error(f"--workers must be from 1 to 256, got {text}")
        return int(text)

    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=workers, default=1, help="processes on this machine")
    where.add_argument("--dask", metavar="ADDRESS", help="a scheduler whose workers have gr-twdp")


@contextlib.contextmanager
def open_executor(workers: int, scheduler: str | None) -> Iterator[Executor]:
    if scheduler is None:
        with ThreadPoolExecutor(1) if workers == 1 else ProcessPoolExecutor(workers) as executor:
            yield executor
        return
    try:
        from distributed import Client

        client = Client(scheduler)
    except ImportError:
        sys.exit("--dask needs Dask: pip install distributed")
    except (OSError, ValueError) as error:
        sys.exit(f"--dask must be a running scheduler's address, got {scheduler}: {error}")
    with client:
        yield client.get_executor()
