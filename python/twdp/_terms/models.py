"""The fading models by name, as special cases of one path."""

import math
from typing import Any, NamedTuple

from .._judge import ParameterError, suggestion
from .names import Terms


class Model(NamedTuple):
    """The fields of a twdp.Path that make the model, and values for those that it leaves open."""

    fixed: dict[str, float]
    defaults: dict[str, float]


_STEADY = {"m": math.inf}
_NO_RAYS = {"k_factor": 0.0, "gamma": 0.0, **_STEADY}

MODELS = {
    "rayleigh": Model(_NO_RAYS, {}),
    "rice": Model({"gamma": 0.0, **_STEADY}, {"k_factor": 10.0}),
    "twdp": Model(_STEADY, {"k_factor": 10.0, "gamma": 0.5}),
    "ftr": Model({}, {"k_factor": 10.0, "gamma": 0.5, "m": 2.0}),
    "rician-shadowed": Model({"gamma": 0.0}, {"k_factor": 10.0, "m": 2.0}),
    "nakagami": Model({"k_factor": math.inf, "gamma": 0.0}, {"m": 2.0}),
    "suzuki": Model(_NO_RAYS, {"shadowing_db": 6.0}),
}
_SYNONYMS = {
    "rician": "rice",
    "ricean": "rice",
    "nakagami-m": "nakagami",
    "shadowed-rice": "rician-shadowed",
    "shadowed-rician": "rician-shadowed",
}


def listed_model(name: object) -> str:
    """A model's name as MODELS spells it."""
    key = str(name).strip().lower().replace("_", "-").replace(" ", "-")
    key = _SYNONYMS.get(key, key)
    if key not in MODELS:
        raise ParameterError(
            f"`model` must be one of {', '.join(MODELS)}, got {name!r}{suggestion(key, MODELS)}"
        )
    return key


def with_model(fields: dict[str, Any], terms: Terms) -> dict[str, Any]:
    """A path's stated `fields`, completed by the model that the terms name, if they name one."""
    if "model" not in terms:
        return fields
    model = MODELS[listed_model(terms["model"])]
    return {**model.defaults, **fields, **model.fixed}
