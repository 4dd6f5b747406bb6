"""The three blocks from users' terms: the calls that Companion writes into a program."""

from collections.abc import Callable
from typing import Any

from .._blocks.fader import twdp_fader_cc
from .._blocks.multipath import twdp_multipath_cc
from .._blocks.noise import twdp_awgn_cc
from .makers import FaderMaker, MultipathMaker, NoiseMaker


def make_fader(samp_rate: float, **terms: Any) -> twdp_fader_cc:
    """A `twdp_fader_cc` from the terms of Companion's dialog, which `adjust` can then change.

    For example: `make_fader(1e6, model="rice", k_factor_db=6, speed=30, carrier=2.4e9)`.

    Args:
        samp_rate: The sample rate in Hz.
        **terms: Any other argument of `twdp_fader_cc`, or these in its place.
            `model` is "rayleigh", "rice", "twdp", "ftr", "rician-shadowed", "nakagami" or "suzuki".
            `speed` in m/s with `carrier` in Hz gives max_doppler, `k_factor_db` gives K, and
            `delta` gives gamma. Ray 1 takes `aoa1_deg` or its shift `doppler1` in Hz, and
            `phase1_deg`, and ray 2 likewise; `draw_angles=True` draws both angles from the seed.
            `fluctuation_distance` and `shadowing_distance` give those times in meters.
            `spectrum` may be a name, or come from `spectrum_file`, or from `scatter_aoa_deg` with
            `angular_spread_deg`. `redraw_tag`, `follow_rx_time`, `follow_tx_time` and
            `follow_clock` are passed to the block's setters.
    """
    block: twdp_fader_cc = FaderMaker.make({"samp_rate": samp_rate, **terms})
    return block


def make_multipath(samp_rate: float, **terms: Any) -> twdp_multipath_cc:
    """A `twdp_multipath_cc` from the terms of Companion's dialog, which `adjust` can then change.

    For example: `make_multipath(30.72e6, profile="TDL-C", delay_spread=300e-9, max_doppler=100)`.

    Args:
        samp_rate: The sample rate in Hz.
        **terms: Any other argument of `twdp_multipath_cc`, and the terms of `make_fader`, of which
            the model and the rays are those of a profile's first path. In place of `paths` there
            may be `profile` with any `delay_spread`, `paths_file` with any `columns`,
            `channel_file`, or `scenario` with the arguments of that function of `twdp.scenarios`.
            `track_file`, `carrier_offset` in Hz and `clock_offset` in ppm move all paths, and
            `start_time` skips that many seconds. These are named as the options of `twdp fade`.
            With `any_profile=True` the delay spread and the Doppler count only for a profile that
            leaves them open, so that a chooser can offer every profile.
    """
    block: twdp_multipath_cc = MultipathMaker.make({"samp_rate": samp_rate, **terms})
    return block


def make_noise(samp_rate: float, **terms: Any) -> twdp_awgn_cc:
    """A `twdp_awgn_cc` from the terms of Companion's dialog, which `adjust` can then change.

    Args:
        samp_rate: The sample rate in Hz.
        **terms: Any other argument of `twdp_awgn_cc`. `ebn0_db` with `bit_rate` in bit/s may take
            the place of `snr_db` and `bandwidth`.
    """
    block: twdp_awgn_cc = NoiseMaker.make({"samp_rate": samp_rate, **terms})
    return block


CALLS: dict[str, Callable[..., Any]] = {
    "twdp_fader_cc": make_fader,
    "twdp_multipath_cc": make_multipath,
    "twdp_awgn_cc": make_noise,
}
