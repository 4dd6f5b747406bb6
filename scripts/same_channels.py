"""Checks that one seed gives one channel on two platforms: save on one, compare on the other."""

import argparse
import sys

import numpy as np
from numpy.typing import NDArray

import twdp

TOLERANCE = 1e-5
COUNT = 50_000


def outputs() -> dict[str, NDArray[np.complex64]]:
    chirp = np.exp(0.8j * np.pi * np.arange(-COUNT // 2, COUNT // 2) ** 2 / COUNT)
    two_rays = twdp.Path(0, 0, 10, 0.9)
    beam = twdp.Path(0, 0, 1, 0.9, spectrum=twdp.Spectrum.directional(1, 20))
    channels = {
        "two rays": twdp.Channel(1e6, 5e3, [two_rays], seed=1, start_sample=10**12),
        "xiao": twdp.Channel(1e6, 500, [two_rays], seed=2, diffuse="xiao"),
        "filtered beam": twdp.Channel(1e6, 500, [beam], seed=3),
        "ETU": twdp.Channel(30.72e6, 500, twdp.profile("ETU"), seed=4),
        "satellite": twdp.Channel(1e6, 0, twdp.scenarios.satellite_pass(2e9, 600e3), seed=5),
    }
    mimo = twdp.Channel(
        30.72e6, 100, twdp.profile("TDLC300"), seed=6, num_tx=2, num_rx=2, rx_correlation="high"
    )
    return {name: channel(chirp) for name, channel in channels.items()} | {
        "2 x 2": mimo(np.stack([chirp, chirp.conj()])),
        "noise": twdp.add_noise(chirp, 1e6, 0, seed=7),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["save", "compare"])
    parser.add_argument("file", help="an .npz file")
    arguments = parser.parse_args()
    if arguments.action == "save":
        np.savez(arguments.file, **outputs())
        return
    saved = np.load(arguments.file)
    errors = {name: abs(output - saved[name]).max() for name, output in outputs().items()}
    for name, error in errors.items():
        print(f"{name:16}largest difference {error:.1e}")
    if not all(error < TOLERANCE for error in errors.values()):
        sys.exit(f"The channels differ by more than {TOLERANCE}.")


if __name__ == "__main__":
    main()
