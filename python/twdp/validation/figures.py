"""Drawing the results."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..theory import doppler_spectrum
from . import fluctuating, spectra
from .channels import Fading
from .one_run import BOUNDS, CYCLES, DEFAULT_MODEL, PEER, Run
from .paper import PLOTS, SINUSOIDS, TRIALS, Curve, Plot

# Okabe and Ito's colors, which readers with color blindness can tell apart.
_COLORS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7")
_MARKERS = "os^Dv"
_MODEL_STYLES: dict[str, dict[str, object]] = {
    DEFAULT_MODEL: {"color": _COLORS[0], "label": "ergodic (default)", "zorder": 3},
    "xiao": {"color": _COLORS[1], "label": "xiao (the paper's, N = 8)"},
    PEER: {"color": _COLORS[2], "label": f"GNU Radio's {PEER}, N = 8"},
}
_LOWEST_RATE = 1e-3
_DENSITY_RANGE_DB = (-40, 15)


def draw(
    curves: Sequence[Curve],
    runs: Sequence[Run],
    shapes: Sequence[spectra.SpectrumRun],
    distributions: Sequence[fluctuating.Comparison],
    correlations: Sequence[fluctuating.Comparison],
) -> Iterator[tuple[str, Figure]]:
    """Yield each figure with the name of its file."""
    for plot in PLOTS:
        yield plot.file_name, _paper_figure(plot, [c for c in curves if c.plot == plot])
    yield "7-one-run.png", _one_run_figure(runs)
    yield "8-spectra.png", _spectra_figure(shapes)
    yield "9-fluctuating-rays.png", _fluctuating_figure(distributions, correlations)


def _label(fading: Fading) -> str:
    return str(fading).replace(" gamma", ", Γ").replace("=", " = ")


def _paper_figure(plot: Plot, curves: Sequence[Curve]) -> Figure:
    figure = Figure(figsize=(9, 4.6), dpi=90, layout="constrained")
    axes = figure.subplots()
    depends_on_n = any(not np.array_equal(curve.expected, curve.gaussian) for curve in curves)
    handles = []
    for curve, color, marker in zip(curves, _COLORS, _MARKERS, strict=False):
        axes.plot(curve.x, curve.gaussian, color=color, linewidth=1)
        if depends_on_n:
            # Far below the judged levels, the finite-N integral is only rounding and cutoff.
            shown = (curve.gaussian > _LOWEST_RATE) | (not plot.log_y)
            axes.plot(curve.x[shown], curve.expected[shown], ":", color=color, linewidth=1.2)
        style = {"color": color, "markersize": 3.5, "markerfacecolor": "none"}
        marked = curve.judged if isinstance(curve.judged, slice) else slice(None)
        handles += axes.plot(
            curve.x[marked], curve.measured[marked], marker, label=_label(curve.fading), **style
        )
    handles.append(Line2D([], [], color="black", linewidth=1, label="Theory"))
    if depends_on_n:
        handles.append(Line2D([], [], color="black", ls=":", label=f"Theory, N = {SINUSOIDS}"))

    first, second = np.degrees(curves[0].fading[2:])
    axes.set_title(
        f"{plot.title}\n{TRIALS} trials of the paper's simulator, N = {SINUSOIDS}, "
        f"rays at {first:.0f}° and {second:.0f}°",
        fontsize="medium",
    )
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
    if plot.log_y:
        axes.set(yscale="log", ylim=(_LOWEST_RATE, 2))
    axes.margins(x=0.01)
    axes.grid(alpha=0.3)
    axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def _one_run_figure(runs: Sequence[Run]) -> Figure:
    figure = Figure(figsize=(10, 6.4), dpi=90, layout="constrained")
    figure.suptitle(f"One run of each fader, $f_D T$ = {CYCLES}")
    channels = list(dict.fromkeys(run.fading for run in runs))
    rows = figure.subplots(len(channels), 2, squeeze=False)
    for fading, (values, errors) in zip(channels, rows, strict=True):
        _one_run_row(values, errors, [run for run in runs if run.fading == fading])
    rows[0, 0].legend(fontsize="small", loc="upper right")
    return figure


def _one_run_row(values: Axes, errors: Axes, runs: Sequence[Run]) -> None:
    for run in runs:
        style = _MODEL_STYLES[run.model]
        values.plot(run.lags, run.autocorrelation.real, linewidth=1.5, **style)
        error = np.abs(run.autocorrelation - run.expected_autocorrelation)
        errors.semilogy(run.lags, error, linewidth=1, **style)
    first = runs[0]
    values.plot(first.lags, first.expected_autocorrelation.real, "k:", label="Theory", zorder=4)
    values.set(title=f"{_label(first.fading)}: autocorrelation", ylabel="Re $R_{zz}$")
    values.set_xlim(0, 10)
    bound = errors.axhline(BOUNDS["autocorrelation"], color="black", ls="--", linewidth=1)
    errors.legend([bound], ["The default model's bound"], fontsize="small", loc="lower right")
    errors.set(title="Distance from theory", xlim=(0, first.lags[-1]), ylim=(1e-6, 2))
    for axes in (values, errors):
        axes.set_xlabel(r"$f_D\tau$")
        axes.grid(alpha=0.3)


def _spectra_figure(shapes: Sequence[spectra.SpectrumRun]) -> Figure:
    figure = Figure(figsize=(12, 5.6), dpi=90, layout="constrained")
    figure.suptitle(f"One run of filtered scatter with each spectrum, $f_D T$ = {spectra.CYCLES}")
    grid = figure.subplots(2, len(shapes) // 2, sharey=True)
    for axes, shape in zip(grid.flat, shapes, strict=True):
        _spectrum_panel(axes, shape)
    figure.supxlabel("Doppler shift / $f_D$", fontsize="medium")
    figure.supylabel("Power per $f_D$ (dB)", fontsize="medium")
    grid[0, 0].legend(loc="lower center", fontsize="small")
    return figure


def _spectrum_panel(axes: Axes, shape: spectra.SpectrumRun) -> None:
    floor = 10 ** (_DENSITY_RANGE_DB[0] / 10)
    reach = 1.3 * max(1, np.abs(shape.shifts[shape.density > floor]).max() - 0.3)
    x = np.linspace(-reach, reach, 2000)
    expected = doppler_spectrum(x, 1, shape.fading.k_factor, spectrum=shape.spectrum)
    measured_db, expected_db = (10 * np.log10(d + floor / 1e4) for d in (shape.density, expected))
    axes.plot(shape.shifts, measured_db, color=_COLORS[1], linewidth=2.5, label="Measured")
    axes.plot(x, expected_db, color="black", linewidth=0.8, label="Theory")
    if shape.fading.k_factor:
        for aoa in (shape.fading.aoa1, shape.fading.aoa2):
            axes.axvline(-np.cos(aoa), color="black", linewidth=0.8)
    axes.set(title=shape.name, xlim=(-reach, reach), ylim=_DENSITY_RANGE_DB)
    axes.grid(alpha=0.3)


def _fluctuating_figure(
    distributions: Sequence[fluctuating.Comparison], correlations: Sequence[fluctuating.Comparison]
) -> Figure:
    figure = Figure(figsize=(11, 4.8), dpi=90, layout="constrained")
    figure.suptitle(
        f"One run each with fluctuating rays or shadowing, {fluctuating.TIMES} correlation times"
    )
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    for axes, comparisons in ((left, distributions), (right, correlations)):
        for each, color, marker in zip(comparisons, _COLORS, _MARKERS, strict=False):
            axes.plot(each.x, each.expected, color=color, linewidth=1)
            style = {"color": color, "markersize": 3.5, "markerfacecolor": "none"}
            axes.plot(each.x, each.measured, marker, label=each.subject, **style)
        axes.plot([], [], color="black", linewidth=1, label="Theory")
        axes.legend(fontsize="small")
        axes.margins(x=0.01)
        axes.grid(alpha=0.3)
    left.set(title="Envelope CDF", xlabel="Level (dB)", ylabel="Share of the time below it")
    left.set(yscale="log", ylim=(_LOWEST_RATE, 1.5))
    right.set(title="Autocorrelation of the Gaussian processes", xlabel="Lag / correlation time")
    return figure
