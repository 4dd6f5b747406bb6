"""The antennas at both ends: the panels of a clustered profile, and counts that paths fix."""

import math
from typing import Any

from .._description.antennas import Antennas
from .._description.path import Path
from .._judge import ParameterError
from .._profiles import entry
from .._profiles.clustered import cdl
from .._support.checks import real_array, whole_number
from .names import PANEL, Terms
from .quantities import radians


def is_clustered(terms: Terms) -> bool:
    """Whether the terms name one of 3GPP's clustered delay lines."""
    return "profile" in terms and entry(terms["profile"]).family == "nr_cdl"


def clustered_paths(terms: Terms) -> list[Path]:
    return cdl(
        terms["profile"],
        terms.get("delay_spread"),  # type: ignore[arg-type]  # cdl names what is missing
        _panel(terms, "base", "num_tx"),
        _panel(terms, "handset", "num_rx"),
        heading=radians(terms, "heading_deg") if "heading_deg" in terms else 0.0,
        seed=terms.get("coupling_seed", 0),
    )


def _panel(terms: Terms, end: str, count: str) -> Antennas:
    own: dict[str, Any] = {}
    for name in PANEL:
        term = f"{end}_{name}"
        if term not in terms:
            continue
        if name == "slants_deg":
            degrees = real_array(term, terms[term], unit="degrees").ravel()
            own["slants"] = tuple(map(math.radians, degrees))
        elif name.endswith("_deg"):
            own[name.removesuffix("_deg")] = radians(terms, term)
        else:
            own[name] = terms[term]
    if count in terms and "columns" not in own:
        total = whole_number(count, terms[count], 1, 2**31)
        in_column = whole_number(f"{end}_rows", own.get("rows", 1), 1, 2**31)
        in_column *= max(len(own.get("slants", ())), 1)
        if total % in_column:
            raise ParameterError(
                f"`{count}` is {total}; it must be a multiple of {in_column}, which is the number "
                f"of antennas in one column at the {end}"
            )
        own["columns"] = total // in_column
    try:
        panel = Antennas(**own)
    except ParameterError as error:
        marked = error.spelled(lambda name: f"`{end}_{name}`")
        raise ParameterError(marked, f"{end}_{error.parameter}") from None
    if terms.get(count, panel.count) != panel.count:
        raise ParameterError(
            f"`{count}` is {terms[count]}, but the {end}'s rows, columns and slants make "
            f"{panel.count} antennas"
        )
    return panel


def antenna_counts(paths: list[Path]) -> dict[str, int]:
    """num_tx and num_rx, if the paths have weights for each pair of antennas."""
    for path in paths:
        weights = path.rays.weights if path.rays else path.playback.gains if path.playback else None
        if weights is not None:
            num_rx, num_tx = weights.shape[-2:]
            return {"num_tx": num_tx, "num_rx": num_rx}
    return {}
