#!/usr/bin/env python3
"""Plot the response of a multipath channel over time and frequency."""

import argparse

import numpy as np
from matplotlib.figure import Figure

import twdp

SAMP_RATE = 30.72e6
MAX_DOPPLER = 100.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", default="time_frequency_response.png", help="file to write")
    arguments = parser.parse_args()

    channels = {
        "TDL-D, 100 ns": twdp.profile("TDL-D", 100e-9),
        "TDL-D with a TWDP first path (Γ = 1)": twdp.profile("TDL-D", 100e-9, gamma=1),
        "TDL-A, 300 ns": twdp.profile("TDL-A", 300e-9),
    }
    indices = np.arange(300) * 5000
    frequencies = np.linspace(-10e6, 10e6, 300)

    figure = Figure(figsize=(11, 3.6), layout="constrained")
    panels = figure.subplots(1, len(channels), sharey=True)
    for panel, (title, paths) in zip(panels, channels.items(), strict=True):
        channel = twdp.Channel(SAMP_RATE, MAX_DOPPLER, paths, seed=1)
        response = channel.frequency_response(indices, frequencies)[:, 0, 0, :]
        decibels = 20 * np.log10(np.abs(response.T))
        milliseconds = indices / SAMP_RATE * 1e3
        image = panel.pcolormesh(milliseconds, frequencies / 1e6, decibels, vmin=-25, vmax=8)
        panel.set(title=title, xlabel="Time (ms)")
    panels[0].set_ylabel("Frequency (MHz)")
    figure.colorbar(image, ax=panels, label="Gain (dB)", extend="min")
    figure.savefig(arguments.plot, dpi=90)
    print(f"wrote {arguments.plot}")


if __name__ == "__main__":
    main()
