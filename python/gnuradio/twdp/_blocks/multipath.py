"""twdp_multipath_cc"""

from numpy.typing import ArrayLike

from twdp._channel.arguments import chosen_seed, named_arguments, wideband_arguments
from twdp._channel.methods import Wideband, described
from twdp._profiles.forms import Paths

from .._native import Multipath
from .fading_block import FadingBlock


class twdp_multipath_cc(Wideband, FadingBlock, Multipath):
    """A wideband, optionally MIMO, channel of TWDP paths, with a port for each antenna.

    It gives the output of `twdp.Channel`, whose documentation explains each of its arguments. A
    seed of -1 is logged, and so are its warnings. With `reverse` it has `num_rx` inputs and
    `num_tx` outputs.

    Args:
        burst_tag: The key of the length tags, or "tx_sob" for bursts from tx_sob to tx_eob. Each
            burst is then faded between silences, with no latency and with its tags unmoved.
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
        burst_tag: str | None = None,
        passband: float = 0.8,
        reverse: bool = False,
    ) -> None:
        arguments = wideband_arguments(named_arguments(locals()))
        super().__init__({**arguments, "seed": chosen_seed(seed)}, burst_tag)
        self._log(self._accept(arguments))

    def __repr__(self) -> str:
        return described(self, {**self._arguments(), "burst_tag": self.burst_tag() or None})

    def burst_tag(self) -> str:
        """The key of the tag that marks bursts. It is empty if there is none."""
        return self._burst_tag()
