"""What a fit found, as attributes, text and plain data."""

import dataclasses
import math
from typing import TYPE_CHECKING, Any

from .evidence import MODEL_NAMES, Evidence

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True)
class FitResult:
    """The result of twdp.fit. Intervals are 95 %; `print` gives a summary."""

    #: "rayleigh", "rice" or "twdp", whichever has the lowest BIC.
    model: str
    #: Linear K, Γ and mean power of the TWDP fit, whichever model is chosen.
    k_factor: float
    gamma: float
    omega: float
    k_factor_interval: tuple[float, float]
    gamma_interval: tuple[float, float]
    omega_interval: tuple[float, float]
    #: K of the Rice fit.
    rice_k_factor: float
    #: Each model's Bayesian information criterion, less the lowest.
    bic: dict[str, float]
    #: The largest gap between the samples' distribution function and the chosen model's.
    ks_distance: float
    #: Of a χ² test of the chosen model.
    p_value: float
    num_samples: int
    #: The number of independent samples that would tell as much about K and Γ.
    effective_samples: float
    _evidence: Evidence = dataclasses.field(repr=False, compare=False)

    @property
    def block(self) -> str:
        """A line of Python that makes the fader for the chosen model."""
        k_factor, gamma = {
            "rayleigh": (0.0, 0.0),
            "rice": (self.rice_k_factor, 0.0),
            "twdp": (self.k_factor, self.gamma),
        }[self.model]
        return (
            "twdp.twdp_fader_cc(samp_rate, max_doppler, "
            f"k_factor={float(f'{k_factor:.4g}')}, gamma={float(f'{gamma:.4g}')})"
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as data fit for JSON. An unbounded end of an interval is None."""
        names = [field.name for field in dataclasses.fields(self) if field.repr]
        data = {name: getattr(self, name) for name in [*names, "block"]}
        for name in ("k_factor_interval", "gamma_interval", "omega_interval"):
            data[name] = [end if math.isfinite(end) else None for end in data[name]]
        return data | {"bic": dict(self.bic)}

    def plot(self, figure: "Figure | None" = None, *, title: str = "") -> "Figure":
        """Draw the samples against the three fits, in `figure` or a new one, and return it."""
        from .plot import draw

        return draw(self._evidence, self.model, figure, title)

    def __str__(self) -> str:
        def estimate(value: float, interval: tuple[float, float]) -> str:
            return f"{value:<10.4g} 95 %: {interval[0]:.4g} to {interval[1]:.4g}"

        criteria = ", ".join(f"{MODEL_NAMES[name]} {bic:.1f}" for name, bic in self.bic.items())
        rows = {
            "Samples": f"{self.num_samples}, worth {self.effective_samples:.0f} independent ones",
            "Best model": f"{MODEL_NAMES[self.model]} (BIC above the lowest: {criteria})",
            "Goodness": f"KS distance {self.ks_distance:.2g}, chi-squared p = {self.p_value:.2g}",
            "TWDP K": estimate(self.k_factor, self.k_factor_interval),
            "TWDP gamma": estimate(self.gamma, self.gamma_interval),
            "TWDP omega": estimate(self.omega, self.omega_interval),
            "Rice K": f"{self.rice_k_factor:.4g}",
        }
        table = "\n".join(f"{name:<12}{text}" for name, text in rows.items())
        return f"{table}\n\n{self.block}"
