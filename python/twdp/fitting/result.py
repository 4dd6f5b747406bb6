"""What a fit found, as attributes, text, plain data and a channel."""

import dataclasses
import math
from typing import TYPE_CHECKING, Any

from .._channel.channel import Channel
from .._description.path import Path
from .._description.spectrum import Spectrum
from .._judge import ParameterError
from ..theory.parameters import AOA1, AOA2
from .dynamics import Dynamics
from .evidence import Evidence
from .report import block_line, fader_arguments, report

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True)
class FitResult:
    """The result of `twdp.fit`. Intervals are 95 %, and `print` gives a report.

    Attributes:
        model: "rayleigh", "rice", "twdp" or "ftr", whichever has the lowest BIC.
        k_factor: The linear K of the FTR fit if that is chosen, and else of the TWDP fit.
        gamma: Γ of the same fit.
        omega: The mean power of the same fit, linear (mW for dBm).
        k_factor_interval: Its upper end may be infinite. With `fluctuating`, the intervals allow
            for any m, whichever model is chosen.
        gamma_interval: The interval of Γ.
        omega_interval: The interval of the mean power.
        rice_k_factor: K of the Rice fit, which is the one to use if `model` is "rice".
        bic: Each model's Bayesian information criterion, less the lowest.
        ks_distance: The largest gap between the samples' distribution and the chosen model's.
        p_value: That of a χ² test of the chosen model.
        num_samples: The number of samples that were fitted.
        effective_samples: The number of independent samples that would tell as much.
        m: The m of the FTR fit if that is chosen, and else inf.
        m_interval: The interval of m, or None without `fluctuating`.
    """

    model: str
    k_factor: float
    gamma: float
    omega: float
    k_factor_interval: tuple[float, float]
    gamma_interval: tuple[float, float]
    omega_interval: tuple[float, float]
    rice_k_factor: float
    bic: dict[str, float]
    ks_distance: float
    p_value: float
    num_samples: int
    effective_samples: float
    _evidence: Evidence = dataclasses.field(repr=False, compare=False)
    # The defaults also complete the results that earlier versions pickled.
    m: float = math.inf
    m_interval: tuple[float, float] | None = None
    _dynamics: Dynamics | None = dataclasses.field(default=None, repr=False, compare=False)

    @property
    def max_doppler(self) -> float | None:
        """The largest Doppler shift in Hz, or None without `rate`."""
        return self._dynamics.max_doppler if self._dynamics else None

    @property
    def ray_shifts(self) -> tuple[float, ...]:
        """The rays' Doppler shifts in Hz, the stronger first. Only coherent gains give any."""
        return self._dynamics.ray_shifts if self._dynamics else ()

    @property
    def spectrum(self) -> Spectrum | None:
        """The scatter's spectrum over shift/max_doppler, or None unless the gains are coherent."""
        return self._dynamics.spectrum if self._dynamics else None

    @property
    def block(self) -> str:
        """A line of Python that makes the fader for the chosen model."""
        return block_line(self)

    def channel(self, samp_rate: float, **options: Any) -> Channel:
        """Return a flat `Channel` of the chosen model, with mean power 1.

        Coherent gains tell the rays' powers better than the envelope does, above all at low K. If
        the two clearly differ, the channel follows the gains, and the report says so.

        Args:
            samp_rate: The channel's sample rate in Hz, which need not be the measurement's.
            **options: Arguments of `Channel` or of its one `Path`, such as `seed` or
                `shadowing_db`. They take the place of what was fitted. A fit without `rate` needs
                `max_doppler`.
        """
        arguments = {"delay": 0.0, "aoa1": AOA1, "aoa2": AOA2, **fader_arguments(self), **options}
        if "max_doppler" not in arguments:
            raise ParameterError(
                "`max_doppler` must be given, since a fit without `rate` knows nothing of time"
            )
        own = {field.name for field in dataclasses.fields(Path)} & arguments.keys()
        path = Path(**{name: arguments.pop(name) for name in own})
        return Channel(samp_rate, paths=[path], **arguments)

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as data fit for JSON, where infinity is None.

        m is among them with `fluctuating`, and the dynamics are with `rate`.
        """
        names = [field.name for field in dataclasses.fields(self) if field.repr]
        if self.m_interval is None:
            names = [name for name in names if name not in ("m", "m_interval")]
        data = {name: _plain(getattr(self, name)) for name in [*names, "block"]}
        if self._dynamics:
            data["max_doppler"] = self.max_doppler
            data["ray_shifts"] = list(self.ray_shifts)
            data["spectrum"] = self.spectrum and repr(self.spectrum)
            data["dynamics_from"] = self._dynamics.source
        return data | {"bic": dict(self.bic)}

    def plot(self, figure: "Figure | None" = None, *, title: str = "") -> "Figure":
        """Draw the samples against the fits, and return the figure.

        With `rate`, a third panel has the Doppler spectrum, or else the crossing rates.

        Args:
            figure: A Matplotlib figure to draw in. None makes one that needs no display.
            title: The text above the panels.
        """
        from .plot import draw

        return draw(self._evidence, self.model, self._dynamics, figure, title)

    def __str__(self) -> str:
        return report(self)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(end) for end in value]
    return None if value == math.inf else value
