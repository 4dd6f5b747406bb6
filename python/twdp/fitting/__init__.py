"""From measured samples to a channel: K, Γ, m and Ω by maximum likelihood, and the dynamics."""

from .estimate import fit
from .result import FitResult

__all__ = ["FitResult", "fit"]
