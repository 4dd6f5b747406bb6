"""Maximum-likelihood estimates of K, Γ and Ω from measured samples."""

from .estimate import fit
from .result import FitResult

__all__ = ["FitResult", "fit"]
