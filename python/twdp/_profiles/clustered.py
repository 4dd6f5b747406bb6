"""The clustered delay lines of 3GPP TR 38.901, section 7.7.1, with the figures in clusters.json."""

import math
import random
import reprlib
from typing import Any

import numpy as np

from .._description.antennas import Antennas, checked_angle, far_field, spherical_axes
from .._description.path import Path
from .._description.rays import Rays
from .._judge import ParameterError
from .._support.checks import Floats, whole_number
from .tabulated import checked_delay_spread, read_figures

STANDARD = "3GPP TR 38.901, section 7.7.1"
_MAX_ANTENNAS = 8
_ONE_ANTENNA = Antennas()
_NEGLIGIBLE = 1e-9  # of the largest weight

# A ray's terms, each as a matrix from the θ and φ that leave to the θ and φ that arrive.
_DIRECT_TERMS = np.array([[[1.0, 0], [0, -1]]])


def cluster_tables() -> dict[str, Any]:
    return dict(read_figures("clusters.json")["profiles"])


def cdl(
    name: str,
    delay_spread: float,
    base: Antennas = _ONE_ANTENNA,
    handset: Antennas = _ONE_ANTENNA,
    *,
    heading: float = 0.0,
    seed: int = 0,
) -> list[Path]:
    """The paths of a clustered delay line, from a base station to a moving handset.

    Each cluster is one path of `Rays`. In CDL-D and CDL-E the first path is the direct ray alone.
    Give the channel `num_tx=base.count` and `num_rx=handset.count`, and `reverse=True` for the
    uplink. The channel's seed draws the phases of the rays. Their powers sum to 1 before the gains
    of the antennas, which a channel keeps with `normalize=False`.

    Args:
        name: "CDL-A" to "CDL-E", or the letter alone.
        delay_spread: The RMS delay spread in seconds, up to 1.
        base: The transmit antennas, at most 8.
        handset: The receive antennas, at most 8.
        heading: The azimuth toward which the handset moves, in radians.
        seed: Picks the coupling: which angles of departure and arrival make up each ray.
    """
    name, table = _table(name)
    delay_spread = checked_delay_spread(name, delay_spread)
    _check_panel("base", base)
    _check_panel("handset", handset)
    heading = checked_angle("heading", heading)
    draws = random.Random(whole_number("seed", seed, 0, 2**63 - 1))

    direct = [table["direct"]] if "direct" in table else []
    rows = np.array(direct + table["clusters"], float)
    delays, powers_db, centers = rows[:, 0] * delay_spread, rows[:, 1], rows[:, 2:, None]
    powers_db -= 10 * np.log10(np.sum(10 ** (powers_db / 10)))

    spreads = np.array(table["spreads"])[:, None]
    cluster_terms = _cross_polarized_terms(table["cross_polarization_db"])
    rays = [
        _rays(center, _DIRECT_TERMS, base, handset, heading) for center in centers[: len(direct)]
    ]
    for center in centers[len(direct) :]:
        angles = center + spreads * _coupled_offsets(draws)
        rays.append(_rays(angles, cluster_terms, base, handset, heading))
    return [
        Path(float(delay), float(power_db), math.inf, rays=each)
        for delay, power_db, each in zip(delays, powers_db, rays, strict=True)
    ]


def _table(name: str) -> tuple[str, dict[str, Any]]:
    letter = name.upper().strip().removeprefix("CDL").lstrip("-_ ") if isinstance(name, str) else ""
    if table := cluster_tables().get(f"CDL-{letter}"):
        return f"CDL-{letter}", table
    raise ParameterError(
        f"`name` must be one of {', '.join(cluster_tables())}, got {reprlib.repr(name)}"
    )


def _check_panel(end: str, panel: Antennas) -> None:
    if not isinstance(panel, Antennas):
        raise ParameterError(f"`{end}` must be twdp.Antennas, got {reprlib.repr(panel)}")
    if panel.count > _MAX_ANTENNAS:
        raise ParameterError(
            f"`{end}` must have at most {_MAX_ANTENNAS} antennas, got {panel.count}: rows × "
            f"columns × slants = {panel.rows} × {panel.columns} × {len(panel.slants)}"
        )


def _coupled_offsets(draws: random.Random) -> Floats:
    """[angle, ray]. The coupling of rays: each of the four angles has its own order of offsets."""
    offsets: Floats = np.kron(read_figures("clusters.json")["ray_offsets"], [1.0, -1.0])
    # Python promises that random() keeps its numbers for a seed, and shuffle() has no such promise.
    return offsets[np.argsort([[draws.random() for _ in offsets] for _ in range(4)])]


def _cross_polarized_terms(ratio_db: float) -> Floats:
    """θθ, θφ, φθ and φφ, each with a phase of its own. The crossed ones are weaker by √κ."""
    crossed = 10 ** (-ratio_db / 20)
    return np.diag([1, crossed, crossed, 1]).reshape(4, 2, 2)


def _rays(
    degrees: Floats, terms: Floats, base: Antennas, handset: Antennas, heading: float
) -> Rays:
    """The channel coefficients of rays of equal power, from their AoD, AoA, ZoD and ZoA."""
    aod, aoa, zod, zoa = np.radians(degrees)
    leaving = far_field(base, aod, zod, default_bearing=0.0)
    arriving = far_field(handset, aoa, zoa, default_bearing=math.pi)
    weights = np.einsum("npr,kpq,nqt->nkrt", arriving, terms, leaving) / math.sqrt(aoa.size)
    weights = weights.reshape(-1, handset.count, base.count)
    shifts = spherical_axes(aoa, zoa)[0] @ [math.cos(heading), math.sin(heading), 0]
    # Vertical antennas hear only one term of the four, and the others would cost time.
    sizes = np.abs(weights).max(axis=(1, 2))
    heard = sizes >= _NEGLIGIBLE * sizes.max()
    return Rays(weights[heard], np.clip(shifts, -1, 1).repeat(len(terms))[heard])
