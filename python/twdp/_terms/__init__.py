"""The one translation from users' terms to the arguments of a channel.

Terms are a dictionary such as {"profile": "EVA", "speed": 30, "carrier": 2e9, "k_factor_db": 6}.
One that is absent or None is not given. The command line and Companion's dialogs only map their
own keys onto these, which names.py lists.
"""

from .applies import idle_terms
from .channel import (
    Translation,
    channel_arguments,
    flat_arguments,
    pinned,
    refuse_idle_arguments,
    translate,
)
from .models import MODELS
from .names import TERMS, Terms, parameter_of, term_for
from .noise import noise_arguments
from .quantities import max_doppler, path_fields
from .scenarios import SCENARIOS

__all__ = [
    "MODELS",
    "SCENARIOS",
    "TERMS",
    "Terms",
    "Translation",
    "channel_arguments",
    "flat_arguments",
    "idle_terms",
    "max_doppler",
    "noise_arguments",
    "parameter_of",
    "path_fields",
    "pinned",
    "refuse_idle_arguments",
    "term_for",
    "translate",
]
