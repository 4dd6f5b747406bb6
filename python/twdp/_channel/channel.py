"""twdp.Channel"""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _engine
from .._judge import warn
from .._profiles.forms import Paths
from .arguments import named_arguments, told_seed, wideband_arguments
from .batches import Batches, UsedNumbers
from .methods import Wideband, described
from .truth import as_indices


class Channel(Wideband, _engine.Channel):
    """A wideband, optionally MIMO, channel of TWDP paths, on NumPy arrays.

    Call it with samples. Each call goes on where the last one ended, and a copy or a pickle goes
    on exactly as the original would. Output r at sample n is the sum over inputs t and paths p of

        gain[n, r, t, p] * x_t(n - filter_delay - delay_p * samp_rate)

    Args:
        samp_rate: The sample rate in Hz.
        max_doppler: The largest Doppler shift in Hz, from 0 to samp_rate/2. None takes that of
            a profile which is given by name and fixes it, such as "EVA70".
        paths: From 1 to 1024 of `Path`, as `profile` and `load_paths` return them. A profile's
            name, one `Path`, or tuples of a `Path`'s arguments serve too.
        normalize: Whether to scale the paths so that the channel's mean power is 1.
        num_tx: The number of transmit antennas, from 1 to 8.
        num_rx: The number of receive antennas, from 1 to 8.
        tx_correlation: The correlation of the scatter between transmit antennas: None, one of
            3GPP's levels "low", "medium", "medium-a" and "high", or a Hermitian matrix R with
            R[i, j] = E[g_i * conj(g_j)]. The levels of cross-polarized antennas, "xp-medium" and
            "xp-high", are given at both ends.
        rx_correlation: The same for the receive antennas.
        diffuse: How the scatter is made. "ergodic" sinusoids are right in one run, and "xiao"
            sinusoids on average over seeds. "filtered" is a Gaussian process. "auto" is "ergodic"
            for isotropic scatter, and else "filtered".
        num_sinusoids: The number of sinusoids in the scatter, up to 4096 and odd for "ergodic".
            0 means 255, or 8 for "xiao".
        seed: Picks the channel. None draws a fresh seed, and -1 draws one and prints it.
        start_sample: The absolute index of the first sample.
        tx_spacing: The spacing of the transmit antennas in wavelengths. They stand in a line,
            which the rays cross.
        rx_spacing: The same for the receive antennas.
        max_delay: The longest delay in seconds that `set_paths` may give a path later.
        num_threads: The number of threads that share the work. 0 uses all cores.
        passband: The share of the sample rate, from 0.5 to 0.98, over which fractional delays are
            accurate to -70 dB. A wider band needs a longer filter, and so more latency.
        reverse: Whether to give the same channel in the other direction, with `num_rx` inputs,
            `num_tx` outputs, and transposed gains.
    """

    def __init__(
        self,
        samp_rate: float,
        max_doppler: float | None,
        paths: Paths,
        normalize: bool = True,
        num_tx: int = 1,
        num_rx: int = 1,
        tx_correlation: str | ArrayLike | None = None,
        rx_correlation: str | ArrayLike | None = None,
        diffuse: str = "auto",
        num_sinusoids: int = 0,
        seed: int | None = 0,
        start_sample: int = 0,
        *,
        tx_spacing: float = 0.5,
        rx_spacing: float = 0.5,
        max_delay: float | None = None,
        num_threads: int = 1,
        passband: float = 0.8,
        reverse: bool = False,
    ) -> None:
        arguments = wideband_arguments(named_arguments(locals()))
        super().__init__({**arguments, "seed": told_seed(seed, "twdp.Channel")})
        for doubt in self._accept(arguments):
            warn(*doubt)
        self._takes_one_axis = (num_rx if reverse else num_tx) == 1
        self._used = UsedNumbers()
        self._settings_changed()

    def _settings_changed(self) -> None:
        self._kept_batches: Batches | None = None
        self._review(0)

    def _review(self, end: int) -> None:
        for doubt in self._new_doubts(end):
            warn(*doubt)

    def _set(self, **values: float) -> None:
        self._change(values)
        self._settings_changed()

    def set_paths(self, paths: Paths) -> None:
        super().set_paths(paths)
        self._settings_changed()

    def set_seed(self, seed: int | None) -> None:
        super().set_seed(told_seed(seed, "twdp.Channel"))

    def __call__(self, samples: ArrayLike) -> NDArray[np.complex64]:
        """Fade `samples` of shape (n,) or (num_tx, n) into complex64 of (n,) or (num_rx, n)."""
        faded, self._takes_one_axis, is_doubtful = self._fade(samples)
        if is_doubtful:
            self._review(self.sample_index())
        return faded

    def _batches(self) -> Batches:
        batches = self._kept_batches = self._kept_batches or super()._batches()
        return batches

    def batch(
        self, rows: ArrayLike, realizations: ArrayLike | None = None
    ) -> NDArray[np.complex64]:
        """Fade each row with a realization of its own, and leave the stream alone.

        A row is faded as a burst is. There is silence before and after it, it keeps its length and
        has no latency, and its item n has the gains of index `start_sample` + n.

        Args:
            rows: Samples of shape (b, n) or (b, num_tx, n). The result has the shape (b, n) or
                (b, num_rx, n).
            realizations: One number for each row, from 0 to 2^63 - 1. Realization r is the channel
                that r calls of `redraw` give a new `Channel`. None takes the lowest numbers that no
                batch of this object has used. Copies count on their own, so a data loader passes
                its item numbers.
        """
        batches = self._batches()
        samples = batches.as_rows(rows)
        batches.doubt_length(samples.shape[-1])
        self._review(batches.start_sample + samples.shape[-1])
        if realizations is None:
            return batches.faded(samples, self._used.take(len(samples)))
        numbers = as_indices(realizations, "realizations")
        faded = batches.faded(samples, numbers)
        self._used.add(numbers)
        return faded

    def flush(self) -> NDArray[np.complex64]:
        """What is still inside, as if silence followed: the latency and the longest echo."""
        return self._flush(self._takes_one_axis)[0]

    def redraw(self) -> None:
        """Forget the past samples and start the next independent realization."""
        self._redraw()

    def reset(self) -> None:
        """Go back to the first sample and the first realization, with the present settings.

        Batches count their realizations from 0 again.
        """
        self._reset()
        self._used = UsedNumbers()

    def __repr__(self) -> str:
        return described(self, self._arguments())

    def __getstate__(self) -> dict[str, Any]:
        own = {**vars(self), "_used": self._used.state(), "_kept_batches": None}
        return {"arguments": self._arguments(), "place": self._state(), "own": own}

    def __setstate__(self, state: dict[str, Any]) -> None:
        _engine.Channel.__init__(self, state["arguments"])
        self._restore(*state["place"])
        self._new_doubts(self.sample_index())  # the original has told them
        vars(self).update(state["own"], _used=UsedNumbers(*state["own"]["_used"]))

    def __reduce__(self) -> tuple[Any, ...]:
        """The default one does not serve the oldest protocols of pickle."""
        return _blank, (type(self),), self.__getstate__()


def _blank(kind: type[Channel]) -> Channel:
    return kind.__new__(kind)


def load_channel(file: str | os.PathLike[str], **overrides: Any) -> Channel:
    """A new `Channel` from a channel file, or from a SigMF recording that `twdp fade` wrote.

    Args:
        file: What `Channel.save` or `--save-channel` wrote, or the recording.
        **overrides: Arguments of `Channel` that take the place of those in the file.
    """
    from .._files.channel_file import read_channel

    return Channel(**{**read_channel(file), **overrides})
