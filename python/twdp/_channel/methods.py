"""The methods that twdp.Channel shares with the blocks."""

import inspect
import math
import os
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._description.path import Path
from .._judge import idle_arguments, warn
from .._judge.idle import Doubt
from .._profiles.forms import Paths, as_paths
from .._support.checks import Floats
from . import truth
from .arguments import WIDEST_PASSBAND, chosen_seed, doubts_of_name
from .batches import Batches

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .._engine import ChannelMethods
else:
    ChannelMethods = object  # a class of either extension supplies them


def described(owner: object, values: dict[str, Any]) -> str:
    """The call that makes `owner`, without the arguments that have their defaults."""
    shown = []
    for name, parameter in inspect.signature(type(owner).__init__).parameters.items():
        if name in values and values[name] != parameter.default:
            value = values[name]
            shown.append(f"{name}={_brief(value) if name == 'paths' else repr(value)}")
    return f"{type(owner).__name__}({', '.join(shown)})"


def _brief(paths: list[Path]) -> str:
    has_tables = any(path.track or path.rays or path.playback for path in paths)
    if has_tables or len(repr(paths)) > 200:
        return f"<{len(paths)} path{'s' * (len(paths) > 1)}>"
    return repr(paths)


class Fading(ChannelMethods):
    """What every fading channel has."""

    def _accept(self, arguments: dict[str, Any]) -> list[Doubt]:
        """Call once the engine has taken `arguments`. Returns the doubts that it does not raise."""
        # What "auto" and 0 stand for depends on the paths, which may change.
        self._as_given = {name: arguments[name] for name in ("diffuse", "num_sinusoids")}
        return [*idle_arguments(arguments), *doubts_of_name(arguments)]

    def _arguments(self) -> dict[str, Any]:
        """The arguments of a twdp.Channel with the present settings."""
        return {**self._settings(), **self._as_given, "paths": self._paths()}

    def _set(self, **values: float) -> None:
        self._change(values)

    def samp_rate(self) -> float:
        """The sample rate in Hz."""
        return float(self._settings()["samp_rate"])

    def max_doppler(self) -> float:
        """The largest Doppler shift in Hz."""
        return float(self._settings()["max_doppler"])

    def set_max_doppler(self, max_doppler: float) -> None:
        """Change the largest Doppler shift to `max_doppler` Hz, with no step in the gain."""
        self._set(max_doppler=max_doppler)

    def seed(self) -> int:
        """The seed in use, also when it was drawn."""
        return int(self._settings()["seed"])

    def set_seed(self, seed: int | None) -> None:
        """Go on as if made with `seed`. None draws a seed, and -1 draws one and tells it.

        The present seed changes nothing. To hear its first realization again, call
        `Channel.reset`.
        """
        self._set(seed=chosen_seed(seed))

    def sample_index(self) -> int:
        """The absolute index of the next sample."""
        return self._sample_index()

    def save(self, file: str | os.PathLike[str]) -> None:
        """Write the present settings to `file` as JSON, for `twdp.load_channel` and `--channel`.

        The file describes the channel from its first sample. A pickle also keeps its place.
        """
        from .._files.channel_file import write_channel

        write_channel(file, self._arguments())

    def plot(self, duration: float | None = None) -> "Figure":
        """The figure of `twdp plot`, over `duration` seconds or a time that suits the channel."""
        from .._plotting import draw_channel

        return draw_channel(self._arguments(), duration)


class Wideband(Fading):
    """What a channel of several paths and antennas has."""

    _has_told_of_band = False

    def num_tx(self) -> int:
        """The number of transmit antennas."""
        return int(self._settings()["num_tx"])

    def num_rx(self) -> int:
        """The number of receive antennas."""
        return int(self._settings()["num_rx"])

    def filter_delay(self) -> int:
        """The latency in samples that fractional delays add. It is 0 if all delays are whole."""
        return self._filter_delay()

    def paths(self) -> list[Path]:
        """A copy of the present paths."""
        return self._paths()

    def set_paths(self, paths: Paths) -> None:
        """Change the paths to `paths`, from the next sample on.

        Paths are matched to the present ones by index, and keep their phases. Without `max_delay`,
        their number, delays, spectra and tracks must stay. With it, any other paths are taken too.
        They get the gains that a channel made with them would have now, and the latency stays.
        """
        self._set_paths(as_paths(paths))

    def _review(self, end: int) -> None:
        """Tell of doubts about the samples before `end`. A block's stream tells its own."""

    def _asked(self, indices: ArrayLike) -> NDArray[np.int64]:
        checked = truth.as_indices(indices)
        self._review(int(checked.max(initial=-1)) + 1)
        return checked

    def _batches(self) -> Batches:
        return Batches(self._arguments())

    def path_gains(
        self, indices: ArrayLike, *, realizations: ArrayLike | None = None
    ) -> NDArray[np.complex64]:
        """The gains, of shape (len(indices), num_rx, num_tx, len(paths)), with the paths' powers.

        Args:
            indices: Absolute sample indices, past or future. The present settings apply to all.
            realizations: Numbers of realizations, as in `Channel.batch`. If they are given, the
                result has a leading axis for them, and else it is that of the running channel.
        """
        if realizations is None:
            return self._snapshot().path_gains(self._asked(indices))
        return truth.batch_gains(self._batches(), self._asked(indices), realizations)

    def path_delays(self, indices: ArrayLike) -> Floats:
        """The delays in seconds at the absolute sample `indices`: (len(indices), len(paths))."""
        return self._snapshot().path_delays(truth.as_indices(indices))

    def frequency_response(
        self, indices: ArrayLike, frequencies: ArrayLike, *, realizations: ArrayLike | None = None
    ) -> NDArray[np.complex64]:
        """The response, of shape (len(indices), num_rx, num_tx, len(frequencies)).

        The latency of `filter_delay()` is left out.

        Args:
            indices: Absolute sample indices, past or future. The present settings apply to all.
            frequencies: Baseband frequencies in Hz. Where delays are fractional, the faded samples
                follow the response only within the `passband`, and a frequency beyond it warns.
            realizations: Numbers of realizations, as in `Channel.batch`. If they are given, the
                result has a leading axis for them, and else it is that of the running channel.
        """
        response = truth.Response(self._snapshot(), self._asked(indices), frequencies)
        self._doubt_band(response)
        if realizations is None:
            return response.present()
        return response.of_realizations(self._batches(), realizations)

    def _doubt_band(self, response: truth.Response) -> None:
        settings = self._settings()
        needed = response.passband_needed(settings["samp_rate"])
        if needed > settings["passband"] * (1 + 1e-9) and not self._has_told_of_band:
            self._has_told_of_band = True
            cure = f"`passband`={math.ceil(needed * 100 - 1e-6) / 100:g}"
            warn(
                f"frequency_response was asked at ±{needed * settings['samp_rate'] / 2:g} Hz, but "
                f"the faded samples follow it only within {settings['passband']:g} of the sample "
                f"rate; give {cure if needed <= WIDEST_PASSBAND else 'a higher `samp_rate`'}",
                "passband",
            )
