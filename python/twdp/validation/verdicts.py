"""Errors beside their tolerances, and the tolerance that an ensemble's size allows."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from .._support.checks import Floats

_GROUPS = 50
# A right model fails a point this rarely. With under 2000 points, it fails one run in 1000.
_FALSE_ALARM_PER_POINT = 5e-7
GAIN_ACCURACY = 1e-5


@dataclass(frozen=True)
class Check:
    """One statistic of one channel. `judged` is False where it is shown only for comparison."""

    statistic: str
    subject: str
    error: float
    tolerance: float
    judged: bool = True

    @property
    def within_tolerance(self) -> bool:
        return self.error <= self.tolerance

    @property
    def failed(self) -> bool:
        return self.judged and not self.within_tolerance


def ensemble_mean(statistic: Callable[[NDArray], Floats], trials: NDArray) -> tuple[Floats, Floats]:
    """Return a statistic's mean over independent trials, and how far chance can move it.

    The trials are split into equal groups, whose scatter gives a standard error and Student's t.
    """
    estimates = np.array([statistic(group) for group in np.split(trials, _GROUPS)])
    standard_error = estimates.std(axis=0, ddof=1) / np.sqrt(_GROUPS)
    multiple = stats.t.isf(_FALSE_ALARM_PER_POINT / 2, _GROUPS - 1)
    return estimates.mean(axis=0), multiple * standard_error + GAIN_ACCURACY


def format_table(checks: Iterable[Check]) -> str:
    """Return the checks as text, one on each line, under the name of their statistic."""
    lines = [f"{'':40}{'error':>10}{'tolerance':>11}"]
    for statistic, group in itertools.groupby(checks, lambda check: check.statistic):
        lines.append(statistic)
        for check in group:
            if check.judged:
                verdict = "FAILED" if check.failed else "ok"
            else:
                verdict = "(within)" if check.within_tolerance else "(outside)"
            lines.append(
                f"  {check.subject:38}{check.error:10.5f}{check.tolerance:11.5f}  {verdict}"
            )
    return "\n".join(lines)
