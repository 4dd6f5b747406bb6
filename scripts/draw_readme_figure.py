"""Draws docs/figures/fading.png: one run each of Rayleigh, Rice and TWDP, beside theory."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import twdp

SAMP_RATE, MAX_DOPPLER = 20e3, 100
COUNT, SHOWN = 8_000_000, 4000
# K, gamma and color.
MODELS = {
    "Rayleigh: scatter alone": (0, 0, "#666666"),
    "Rice: one ray and scatter, K = 15 dB": (10**1.5, 0, "#0072b2"),
    "TWDP: two equal rays and scatter, K = 15 dB": (10**1.5, 1, "#d55e00"),
}


def draw() -> Figure:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    axes = figure.subplot_mosaic([[name, "outage"] for name in MODELS], width_ratios=[3, 2])
    outage, levels_db = axes["outage"], np.linspace(-30, 6, 73)
    levels = 10 ** (levels_db / 20)
    for name, (k_factor, gamma, color) in MODELS.items():
        gain = twdp.gains(COUNT, SAMP_RATE, MAX_DOPPLER, k_factor, gamma, seed=1)
        level_db = 20 * np.log10(abs(gain[:SHOWN]))
        axes[name].plot(1e3 * np.arange(SHOWN) / SAMP_RATE, level_db, color=color, linewidth=1)
        axes[name].set(xlim=(0, 1e3 * SHOWN / SAMP_RATE), ylim=(-35, 10), ylabel="Gain (dB)")
        axes[name].set_title(name, loc="left", color=color, fontsize=11)
        axes[name].tick_params(labelbottom=False)

        theory = twdp.theory.envelope(k_factor, gamma).cdf(levels)
        outage.semilogy(levels_db, theory, color=color, label=name.split(":")[0])
        measured = twdp.measure.envelope_cdf(gain, levels[::4])
        outage.semilogy(levels_db[::4], measured, "o", color=color, markersize=4)
    axes[name].tick_params(labelbottom=True)
    axes[name].set_xlabel("Time (ms)")
    outage.set(xlabel="Gain (dB)", ylabel="Share of time below it", ylim=(1e-4, 1.2))
    outage.set_title("One run (dots) on theory (lines)", loc="left", fontsize=11)
    outage.grid(alpha=0.3)
    outage.legend(loc="upper left")
    return figure


if __name__ == "__main__":
    draw().savefig(Path(__file__).parents[1] / "docs/figures/fading.png", dpi=110)
