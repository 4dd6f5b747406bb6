"""The channels under test, and their gains as a flowgraph streams them."""

from typing import NamedTuple

import numpy as np
import pmt
from gnuradio import blocks, gr
from gnuradio.twdp import twdp_fader_cc
from gnuradio.twdp._companion.log_level import log_level
from numpy.typing import NDArray

from ..theory.parameters import AOA1, AOA2

MAX_DOPPLER = 1000.0
_TRIAL_TAG = "trial"


class Fading(NamedTuple):
    """The arguments that the block and the theory share, in their order."""

    k_factor: float
    gamma: float
    aoa1: float = AOA1
    aoa2: float = AOA2

    def __str__(self) -> str:
        if self.k_factor == 0:
            return "Rayleigh"
        if self.gamma == 0:
            return f"Rice K={self.k_factor:g}"
        return f"K={self.k_factor:g} gamma={self.gamma:g}"


RAYLEIGH = Fading(0, 0)
MODERATE = Fading(10, 0.5)
CHANNELS = (RAYLEIGH, Fading(10, 0), MODERATE, Fading(10, 1))


def stream_gain(
    fader: gr.basic_block, samples: int, trials: int | None = None
) -> NDArray[np.complex64]:
    """Return what a fader makes of ones: one run, or a row for each independent trial."""
    tags = []
    if trials is not None:
        fader.set_redraw_tag(_TRIAL_TAG)
        tags.append(
            gr.python_to_tag({"offset": 0, "key": pmt.intern(_TRIAL_TAG), "value": pmt.PMT_T})
        )
    # The source repeats its tag along with its samples.
    ones = blocks.vector_source_c([1] * (samples if tags else 1024), repeat=True, tags=tags)
    head = blocks.head(gr.sizeof_gr_complex, samples * (trials or 1))
    sink = blocks.vector_sink_c(reserve_items=samples * (trials or 1))
    graph = gr.top_block()
    graph.connect(ones, head, fader, sink)
    graph.run()
    gain = np.array(sink.data(), dtype=np.complex64)
    return gain if trials is None else gain.reshape(trials, samples)


def make_fader(fading: Fading, samp_rate: float, diffuse: str) -> twdp_fader_cc:
    """Return the block at seed 0, with the diffuse model's default number of sinusoids."""
    # The paper's perpendicular rays draw a warning about single runs, which an ensemble is not.
    with log_level(gr.log_levels.err):
        return twdp_fader_cc(samp_rate, MAX_DOPPLER, *fading, diffuse=diffuse)
