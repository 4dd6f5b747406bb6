"""From terms to the arguments of twdp.add_noise and twdp_awgn_cc."""

import math
from typing import Any

from .._support.checks import positive_number, real_array
from .names import Terms, given

_PASSED_ON = ("samp_rate", "snr_db", "signal_power", "bandwidth", "seed", "start_sample")


def noise_arguments(terms: Terms) -> dict[str, Any]:
    terms = given(terms)
    arguments = {"bandwidth": None} | {name: terms[name] for name in _PASSED_ON if name in terms}
    if "ebn0_db" in terms:
        # Over the whole band, S/N = Eb/N0 · bit_rate / samp_rate.
        bit_rate, samp_rate = (positive_number(n, terms[n]) for n in ("bit_rate", "samp_rate"))
        ebn0_db = real_array("ebn0_db", terms["ebn0_db"], allow_infinity=True)
        snr_db = float(ebn0_db + 10 * math.log10(bit_rate / samp_rate))
        arguments.update(snr_db=snr_db, bandwidth=None)
    return arguments
