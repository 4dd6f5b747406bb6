"""How the measured channel changes in time: from coherent gains, or else from level crossings."""

from .estimate import estimate_dynamics
from .findings import Curves, Dynamics, Law

__all__ = ["Curves", "Dynamics", "Law", "estimate_dynamics"]
