#!/usr/bin/python3
"""Derives the table of interpolators() in lib/engine/gains/segment_plan.cc.

A rule takes a sinusoid's values at `stencil` nodes to a polynomial of some degree over the middle
segment. This finds the most cycles in a segment at which the rule errs by no more than 4e-7, a few
roundings of a float. For each degree it prints that limit for exact values at the polynomial's
points, which no stencil can pass, and then for growing stencils. The table takes a short stencil
that comes near the limit, and rounds its cycles down.
"""

import numpy as np
from numpy.polynomial import polynomial
from scipy.interpolate import BarycentricInterpolator
from scipy.special import i0

TOLERANCE = 4e-7
STENCILS = (4, 6, 8, 10, 16, 24, 32, 48)


def node_shares(nodes: np.ndarray, points: np.ndarray, cycles: float) -> np.ndarray:
    """Each node's weight at each point: Lagrange's, or past 0.2 cycles a windowed sinc's."""
    if cycles <= 0.2:
        return np.asarray(BarycentricInterpolator(nodes, np.eye(nodes.size))(points))
    half_width, distance = nodes.size / 2, (points[:, None] - nodes) / 2
    beta = 0.99 * np.pi * half_width * (1 - 2 * cycles)
    window = i0(beta * np.sqrt(1 - (distance / half_width) ** 2)) / i0(beta)
    return np.asarray(np.sinc(distance) * window)


def error(points: np.ndarray, times: np.ndarray, stencil: int | None, cycles: float) -> float:
    """The worst at these times, from -1 to 1, of all sinusoids up to `cycles` in a segment."""
    rates = np.pi * cycles * np.linspace(0.5, 1, 24)
    values = np.exp(1j * np.outer(points, rates))
    if stencil:
        nodes = np.arange(1.0 - stencil, stencil, 2)
        values = node_shares(nodes, points, cycles) @ np.exp(1j * np.outer(nodes, rates))
    fitted = polynomial.polyval(times, polynomial.polyfit(points, values, points.size - 1))
    return float(np.abs(fitted - np.exp(1j * np.outer(rates, times))).max())


def most_cycles(points: np.ndarray, times: np.ndarray, stencil: int | None) -> float:
    low, high = 0.0, 0.5
    for _ in range(20):
        middle = (low + high) / 2
        is_close = error(points, times, stencil, middle) <= TOLERANCE
        low, high = (middle, high) if is_close else (low, middle)
    return low


def print_row(label: str, points: np.ndarray, times: np.ndarray) -> None:
    limits = (most_cycles(points, times, stencil) for stencil in (None, *STENCILS))
    print(f"{label:18}", *(f"{limit:8.3g}" for limit in limits))


if __name__ == "__main__":
    print(f"{'stencil':18}", *(f"{stencil:>8}" for stencil in ("exact", *STENCILS)))
    for degree in range(1, 8):
        print_row(
            f"degree {degree}", np.polynomial.chebyshev.chebpts1(degree + 1), np.linspace(-1, 1, 65)
        )
    # Over four samples, a polynomial of degree 4 can pass through the samples themselves.
    print_row("4 in four samples", np.linspace(-1, 1, 5), np.linspace(-1, 1, 5))
