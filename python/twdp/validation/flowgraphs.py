"""The part of the validation that needs GNU Radio: our block's gains, and those of its fader."""

from typing import Any

import numpy as np
from gnuradio import blocks, channels, gr
from gnuradio.twdp import twdp_fader_cc
from numpy.typing import NDArray

from .channels import MAX_DOPPLER, MODERATE, fading_gains
from .verdicts import GAIN_ACCURACY, Check

_SAMPLES = 100_000
_SAMP_RATE = 100 * MAX_DOPPLER
_PEER_SINUSOIDS = 8
_OPTIONS: dict[str, dict[str, Any]] = {
    "ergodic": {"diffuse": "ergodic"},
    "xiao": {"diffuse": "xiao"},
    "filtered": {"diffuse": "filtered"},
    "FTR with shadowing": {"m": 2, "shadowing_db": 4},
}


def block_checks() -> list[Check]:
    """The other checks judge the library's gains, and these show that the block's are the same."""
    checks = []
    for name, options in _OPTIONS.items():
        streamed = _stream(twdp_fader_cc(_SAMP_RATE, MAX_DOPPLER, *MODERATE, **options), _SAMPLES)
        error = np.abs(streamed - fading_gains(MODERATE, _SAMPLES, _SAMP_RATE, **options)).max()
        title = "The block in a flowgraph gives the same gains"
        checks.append(Check(title, name, float(error), GAIN_ACCURACY))
    return checks


def peer_gains(samples: int, samples_per_cycle: int) -> NDArray[np.complex64]:
    """Return Rayleigh fading from GNU Radio's own fader."""
    fader = channels.fading_model(_PEER_SINUSOIDS, 1 / samples_per_cycle, False, 0, seed=1)
    return _stream(fader, samples)


def _stream(fader: gr.basic_block, samples: int) -> NDArray[np.complex64]:
    """Return what a fader makes of ones."""
    ones = blocks.vector_source_c([1] * 1024, repeat=True)
    sink = blocks.vector_sink_c(reserve_items=samples)
    graph = gr.top_block()
    graph.connect(ones, blocks.head(gr.sizeof_gr_complex, samples), fader, sink)
    graph.run()
    return np.array(sink.data(), dtype=np.complex64)
