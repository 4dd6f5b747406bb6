"""One channel of each kind, for tests that must hold for all of them."""

import math

import numpy as np

import twdp
from twdp import Path, Spectrum, Track

RATE = 1e6
ROUTE = Track([0, 0.004, 0.004, 1], [1e-6, 3e-6, 9e-6, 2e-5], [0, -3, -6, 0], [-300, 500, 0, 90])
BALANCE = Track([0, 0.01], k_factor=[math.inf, 0], gamma=[0, 1], period=0.01)
ECHOES = [Path(0, 0, 4, 0.6), Path(1.3e-6, -2), Path(7.7e-6, -6, 1)]
TURNS = np.exp(0.37j * np.arange(60) ** 1.2)
RAYS = twdp.Rays(TURNS[:10].reshape(5, 1, 2), [-1, -0.2, 0, 0.4, 0.9])

# The arguments of twdp.Channel, but for the sample rate.
KINDS = {
    "flat": {"max_doppler": 90, "paths": [Path(0, 0, 10, 0.5, 0.3, 2.0)]},
    "still": {"max_doppler": 0, "paths": ECHOES},
    "fast": {"max_doppler": 40e3, "paths": ECHOES, "seed": 5},
    "dense": {"max_doppler": 70, "paths": twdp.profile("TDL-A", 1e-6), "start_sample": 10**12 + 7},
    "xiao": {"max_doppler": 300, "paths": ECHOES, "diffuse": "xiao", "normalize": False},
    "filtered": {
        "max_doppler": 200,
        "paths": [Path(0, spectrum=Spectrum.gaussian(0.3, 0.2)), Path(2.5e-6, -3, 2)],
        "start_sample": 4321,
    },
    "mimo": {
        "max_doppler": 50,
        "paths": ECHOES,
        "num_tx": 2,
        "num_rx": 3,
        "tx_correlation": [[1, 0.3 + 0.4j], [0.3 - 0.4j, 1]],
        "rx_spacing": 0.7,
    },
    "moving": {
        "max_doppler": 120,
        "paths": [Path(0, 0, 3, 0.4, track=ROUTE), Path(2e-6, -1, 3, track=BALANCE)],
        "start_sample": 3500,
    },
    "offset": {
        "max_doppler": 10,
        "paths": [Path(0, 0, math.inf, phase1=1, track=Track(0, doppler=777)), ECHOES[1]],
        "start_sample": 999,
    },
    "fluctuating": {
        "max_doppler": 400,
        "paths": [Path(0, 0, 5, 0.8, m=0.7, shadowing_db=3), Path(2.2e-6, shadowing_db=3)],
        "start_sample": 77,
    },
    "rays": {
        "max_doppler": 150,
        "paths": [Path(0, 0, 3, rays=RAYS), Path(4.1e-6, 0, math.inf, rays=RAYS, m=2)],
        "num_tx": 2,
    },
    "reverse": {"max_doppler": 50, "paths": ECHOES, "num_rx": 2, "reverse": True},
    "played back": {
        "max_doppler": 0,
        "paths": twdp.paths_from_gains(TURNS.reshape(-1, 2), [0, 3.3e-6], rate=2e3, loop=True),
    },
    "wide": {"max_doppler": 30, "paths": ECHOES, "passband": 0.95, "max_delay": 1e-5},
}


def make(kind, **options):
    return twdp.Channel(RATE, **{**KINDS[kind], **options})


def inputs_of(kind):
    return KINDS[kind].get("num_rx" if KINDS[kind].get("reverse") else "num_tx", 1)
