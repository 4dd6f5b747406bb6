"""Which term applies when. The command refuses the others, and a dialog hides them."""

from collections.abc import Iterable, Iterator

from .._judge import ParameterError
from .antennas import is_clustered
from .models import MODELS, listed_model
from .names import CLUSTERED, GEOMETRY, ON_FIRST_PATH, SAVED, SOURCES, Terms, forms_of, given
from .scenarios import scenario_parameters

_Rules = Iterator[tuple[Iterable[str], str]]

# All that describes a path's rays, except for their share of its power.
RAYS = (*(name for name in ON_FIRST_PATH if name != "k_factor"), "draw_angles")
# Those that a path with any number of rays has no use for.
TWO_RAYS = ("model", *(name for name in RAYS if name not in ("m", "fluctuation_time")))
_SECOND_RAY = tuple(name for name in RAYS if name.endswith("2"))


def idle_terms(terms: Terms) -> dict[str, str]:
    """Every term that has no effect beside these, given or not, and the reason.

    A reason completes the sentence "It has no effect".
    """
    terms = given(terms)
    idle: dict[str, str] = {}
    for rules in (_source_rules, _model_rules, _pair_rules):
        for parameters, reason in rules(terms):
            idle = dict.fromkeys(forms_of(*parameters), reason) | idle
    return idle


def refuse_idle_terms(terms: Terms) -> None:
    idle = idle_terms(terms)
    for term in terms:
        if term in idle:
            raise ParameterError(f"`{term}` has no effect {idle[term]}")
    if {"speed", "max_doppler"} <= terms.keys() and "max_doppler" not in scenario_parameters(terms):
        raise ParameterError("`max_doppler` is not allowed with `speed`")
    for term in ("tx_correlation", "rx_correlation"):
        if term in terms and "correlation" in terms:
            raise ParameterError(f"`{term}` is not allowed with `correlation`")


def _source_rules(terms: Terms) -> _Rules:
    """What each source of paths leaves open."""
    taken = scenario_parameters(terms)
    beside = f"with `scenario` {terms['scenario']}" if "scenario" in terms else "without `scenario`"
    yield [name for name in GEOMETRY if name not in taken], beside
    if "duration" not in taken and "clock_offset" not in terms:
        yield ["duration"], beside
    if "scenario" in terms and "paths" not in taken:
        yield [*SOURCES, "model", *RAYS], beside
    if "profile" not in terms:
        yield ["delay_spread"], "without `profile`"
    if is_clustered(terms):
        yield TWO_RAYS, "with a CDL `profile`, which has its own rays"
    else:
        yield CLUSTERED, "without a CDL `profile`"
    for source in terms.keys() & {"paths", "paths_file"}:
        where = "the file" if source == "paths_file" else "the list"
        yield ["model", "k_factor", *RAYS], f"with `{source}`; put it in {where}"
    if not terms.keys() & {"paths_file", "track_file"}:
        yield ["columns"], "without `paths_file` or `track_file`"
    if not terms.keys() & {*SOURCES, *SAVED, "scenario"}:
        yield ["normalize"], "without `profile`, `paths_file` or `scenario`"


def _model_rules(terms: Terms) -> _Rules:
    """What a model by name leaves open."""
    if "model" not in terms:
        return
    name = listed_model(terms["model"])
    fixed, reason = MODELS[name].fixed, f"with `model` {name}"
    yield fixed, reason
    if "m" in fixed:
        yield ["fluctuation_time"], reason
    if fixed.get("gamma") == 0:
        yield _SECOND_RAY, reason
    if fixed.get("k_factor") == 0:
        yield RAYS, reason


def _pair_rules(terms: Terms) -> _Rules:
    """Terms that only refine another."""
    if "doppler_spread" not in terms:
        yield ["doppler_shift"], "without `doppler_spread`"
    if "angular_spread_deg" not in terms:
        yield ["scatter_aoa_deg"], "without `angular_spread_deg`"
    if all(terms.keys() & forms_of(angle) for angle in ("aoa1", "aoa2")):
        yield ["draw_angles"], "when both are given"
