"""The samples against the fits: density, distribution function on a dB axis, and dynamics."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .dynamics import Curves, Dynamics
from .evidence import MODEL_NAMES, Evidence
from .goodness import model_cdf
from .histogram import Histogram
from .intervals import Peak

_STYLES = {
    "rayleigh": ("#0072b2", ":"),
    "rice": ("#009e73", "--"),
    "twdp": ("#d55e00", "-"),
    "ftr": ("#7b3294", "-."),
}
_CURVE_POINTS = 400
_SPECTRUM_DEPTH_DB = 90


def draw(
    evidence: Evidence, chosen: str, dynamics: Dynamics | None, figure: Figure | None, title: str
) -> Figure:
    """Fill `figure`, or a new one that needs no display."""
    if figure is None:
        figure = Figure(figsize=(14 if dynamics else 10, 4.2), dpi=110, layout="constrained")
    density_axes, cdf_axes, *third = figure.subplots(1, 3 if dynamics else 2)
    if dynamics:
        draw_dynamics = _draw_spectrum if dynamics.source == "gains" else _draw_crossings
        draw_dynamics(third[0], dynamics.curves, _STYLES[chosen][0])
    histogram = evidence.histogram
    shares = histogram.counts.cumsum() / histogram.counts.sum()
    _draw_bars(density_axes, histogram)
    cdf_axes.plot(
        20 * np.log10(histogram.upper), shares, "o", color="0.3", markersize=2.5, zorder=3
    )

    lowest = max(histogram.lower[0] - 8 * histogram.precision.resolution, histogram.upper[0] / 2)
    levels = np.linspace(lowest, histogram.upper[-1], _CURVE_POINTS)
    for name, peak in evidence.peaks.items():
        cdf = model_cdf(peak.point, levels, histogram.precision)
        color, line = _STYLES[name]
        weight = 2.2 if name == chosen else 1.4
        style = {"color": color, "linestyle": line, "linewidth": weight, "zorder": weight}
        label = _describe(name, peak) + (" (best)" if name == chosen else "")
        density_axes.plot(levels, np.gradient(cdf, levels), label=label, **style)
        cdf_axes.plot(20 * np.log10(levels), cdf, **style)

    density_axes.set(xlabel="Amplitude / RMS", ylabel="Probability density")
    density_axes.set_ylim(0, 1.35 * density_axes.get_ylim()[1])
    density_axes.legend(fontsize="small", loc="upper right")
    cdf_axes.set(xlabel="Level relative to RMS (dB)", ylabel="Probability of a lower level")
    cdf_axes.set(yscale="log", ylim=(shares[0] / 3, 1.3))
    cdf_axes.grid(alpha=0.3)
    if title:
        figure.suptitle(title, parse_math=False)
    return figure


def _draw_bars(axes: Axes, histogram: Histogram) -> None:
    """Merge the narrow classes into about 2·n^(1/3) bars."""
    boundaries = np.union1d(histogram.lower, histogram.upper)
    num_bars = min(round(2 * histogram.counts.sum() ** (1 / 3)), 80)
    wanted = np.linspace(boundaries[0], boundaries[-1], num_bars + 1)
    nearest = boundaries[np.abs(boundaries[:, None] - wanted).argmin(axis=0)]
    splits_class = (histogram.lower[:, None] < wanted) & (wanted < histogram.upper[:, None])
    edges = np.unique(np.where(splits_class.any(axis=0), nearest, wanted))
    centers = (histogram.lower + histogram.upper) / 2
    heights, _ = np.histogram(centers, edges, weights=histogram.counts, density=True)
    axes.stairs(heights, edges, fill=True, color="0.8", label="Samples")


def _draw_spectrum(axes: Axes, curves: Curves, color: str) -> None:
    least = curves.measured.max() * 10 ** (-_SPECTRUM_DEPTH_DB / 10)
    measured, model = 10 * np.log10(np.maximum([curves.measured, curves.model], least))
    axes.plot(curves.x, measured, color="0.65", linewidth=2.2, label="Measured")
    axes.plot(curves.x, model, color=color, linewidth=1, label="Model, with the noise")
    axes.set(xlabel="Doppler shift (Hz)", ylabel="Power density (dB/Hz)")
    # Beside a line the estimate dips far below the floor, which says nothing of the channel.
    low, high = max(measured.min(), model.min() - 5) - 2, measured.max()
    axes.set_ylim(low, high + 0.22 * (high - low))
    axes.legend(fontsize="small", loc="upper right")
    axes.grid(alpha=0.3)


def _draw_crossings(axes: Axes, curves: Curves, color: str) -> None:
    levels = 20 * np.log10(np.maximum(curves.x, 1e-3))
    axes.plot(levels, curves.measured, "o", color="0.3", label="Measured")
    axes.plot(levels, curves.model, color=color, label="Model")
    axes.set(xlabel="Level relative to RMS (dB)", ylabel="Upward crossings per second")
    axes.set_ylim(0, 1.25 * axes.get_ylim()[1])
    axes.legend(fontsize="small", loc="upper right")
    axes.grid(alpha=0.3)


def _describe(name: str, peak: Peak) -> str:
    parameters = {
        "rayleigh": "",
        "rice": f", K = {peak.k_factor:.3g}",
        "twdp": f", K = {peak.k_factor:.3g}, Γ = {peak.gamma:.2g}",
        "ftr": f", K = {peak.k_factor:.3g}, Γ = {peak.gamma:.2g}, m = {peak.m:.3g}",
    }
    return MODEL_NAMES[name] + parameters[name]
