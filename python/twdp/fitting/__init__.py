"""Maximum-likelihood estimates of K, Γ and Ω from measured samples."""

from ._fit import fit
from ._result import FitResult

__all__ = ["FitResult", "fit"]
