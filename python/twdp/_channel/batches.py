"""Many realizations of a channel at once, apart from its stream."""

import itertools
import math
import reprlib
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._description.path import value_at
from .._engine import Batch
from .._judge import ParameterError, warn
from .._support.checks import as_array

Samples = NDArray[np.complex64]
Numbers = NDArray[np.int64]

# A piece of a batch takes milliseconds: long beside a call, and short beside a wait for Ctrl-C.
_VALUES_IN_A_PIECE = 1 << 18
_LINKS_IN_A_PIECE = 1 << 13


class Batches:
    """The batches of a channel with these `arguments`, shared out among its threads."""

    def __init__(self, arguments: dict[str, Any]) -> None:
        self._arguments = arguments
        self._idle: list[Batch] = []  # kept, since making one takes as long as many rows
        ends = arguments["num_rx"], arguments["num_tx"]
        self._outputs, self._inputs = ends[::-1] if arguments["reverse"] else ends
        self.gains_shape = (self._outputs, self._inputs, len(arguments["paths"]))
        self.start_sample: int = arguments["start_sample"]
        start = self.start_sample / arguments["samp_rate"]
        delays = (value_at(path, "delay", start) for path in arguments["paths"])
        self._first_arrival = arguments["samp_rate"] * min(delays)

    def as_rows(self, rows: ArrayLike) -> NDArray[Any]:
        """An array of shape (b, n) or (b, inputs, n), in any type of number."""
        array = as_array(rows)
        if array.dtype.kind not in "biufc":
            raise ParameterError(
                f"`rows` must be an array of numbers, all of one length, got {reprlib.repr(rows)}"
            )
        if array.ndim not in (2, 3) or math.prod(array.shape[1:-1]) != self._inputs:
            allowed = "(b, n) or (b, 1, n)" if self._inputs == 1 else f"(b, {self._inputs}, n)"
            raise ParameterError(f"the shape of `rows` must be {allowed}, got {array.shape}")
        return array

    def doubt_length(self, length: int) -> None:
        """Warn if even the first arrival is so late that rows of this length lose their ends."""
        if length > 0 and self._first_arrival > max(length / 100, 1):
            late, self._first_arrival = self._first_arrival, 0
            warn(
                f"even the first path is {late:.0f} samples late, so a row of {length} loses "
                f"{min(late / length, 1):.0%} of its signal; pad the rows, or take the common "
                "delay out of the paths, as a satellite's `compensate` does"
            )

    def faded(self, rows: NDArray[Any], numbers: Numbers) -> Samples:
        """Row i through realization numbers[i]."""
        if len(numbers) != len(rows):
            raise ParameterError(
                f"`realizations` must have one number for each of the {len(rows)} rows, "
                f"got {len(numbers)}"
            )
        inputs = rows if rows.ndim == 3 else rows[:, np.newaxis]
        out = np.empty((len(rows), self._outputs, rows.shape[-1]), np.complex64)
        self._share(out, lambda batch, part: batch.fade(inputs[part], numbers[part], out[part]))
        return out[:, 0] if rows.ndim == 2 and self._outputs == 1 else out

    def path_gains(self, indices: Numbers, numbers: Numbers) -> Samples:
        out = np.empty((len(numbers), len(indices), *self.gains_shape), np.complex64)
        self._share(out, lambda batch, part: batch.path_gains(indices, numbers[part], out[part]))
        return out

    def from_gains(
        self,
        indices: Numbers,
        numbers: Numbers,
        out: Samples,
        fill: Callable[[Samples, Samples], None],
    ) -> None:
        """Have fill(gains, results) write `out`, a few realizations at a time."""
        shape = (len(indices), *self.gains_shape)

        def work(batch: Batch, part: slice) -> None:
            gains = np.empty((len(numbers[part]), *shape), np.complex64)
            batch.path_gains(indices, numbers[part], gains)
            fill(gains, out[part])

        self._share(out, work, math.prod(shape))

    def _share(self, out: Samples, work: Callable[[Batch, slice], None], scratch: int = 0) -> None:
        """Call work(batch, part) for parts that cover the rows of `out`."""
        if not out.size:
            return None
        # The parts do not depend on the number of threads, and so neither does any rounding.
        values, links = max(out[0].size, scratch), math.prod(self.gains_shape)
        size = max(min(_VALUES_IN_A_PIECE // values, _LINKS_IN_A_PIECE // links), 1)
        starts = iter(range(0, len(out), size))
        ended = threading.Event()

        def serve() -> None:
            try:
                batch = self._idle.pop()
            except IndexError:
                batch = Batch(self._arguments)
            for start in starts:
                work(batch, slice(start, start + size))
                if ended.is_set():
                    break
            self._idle.append(batch)

        num_others = min(self._arguments["num_threads"], math.ceil(len(out) / size)) - 1
        if not num_others:
            return serve()
        with ThreadPoolExecutor(num_others) as pool:
            others = [pool.submit(serve) for _ in range(num_others)]
            try:
                serve()
            finally:
                ended.set()
            for other in others:
                other.result()
        return None


class UsedNumbers:
    """The realizations that a channel's batches have had: all below one number, and some others."""

    def __init__(self, all_below: int = 0, others: Iterable[int] = ()) -> None:
        self._all_below, self._others = all_below, set(others)
        self._lock = threading.RLock()

    def state(self) -> tuple[int, list[int]]:
        return self._all_below, list(self._others)

    def add(self, numbers: Numbers) -> None:
        with self._lock:
            self._others.update(numbers[numbers >= self._all_below].tolist())
            while self._all_below in self._others:
                self._others.remove(self._all_below)
                self._all_below += 1

    def take(self, count: int) -> Numbers:
        """The lowest that are unused."""
        with self._lock:
            unused = (each for each in itertools.count(self._all_below) if each not in self._others)
            numbers = np.fromiter(unused, np.int64, count)
            self.add(numbers)
        return numbers
