"""Measurements of filtered scatter, made short by the tests and long by benchmarks/scatter.py."""

import numpy as np
from gnuradio import twdp
from gnuradio.twdp import Spectrum
from gnuradio.twdp.validation._spectra import SHAPES, assess, own_width
from scipy import fft, signal

from twdp.validation.channels import Fading

SPECTRA = SHAPES | {
    "broadside beam": Spectrum.directional(np.pi / 2, 50),
    "end-on beam": Spectrum.directional(np.pi, 50),
    "lopsided mix": Spectrum.mix([(4, Spectrum.gaussian(0.15, -0.6)), (1, Spectrum.flat(0, 1))]),
}
CHUNK = 1 << 21


def rayleigh(count, samples_per_cycle, spectrum=None, **options):
    options = {"k_factor": 0, "diffuse": "filtered", "spectrum": spectrum} | options
    return twdp.gains(count, samples_per_cycle, 1, **options)


def sparse_run(spectrum, cycles, **options):
    """Five gains for each cycle of the spectrum's own width, and their distance in cycles of fD."""
    step = 1 / (5 * own_width(spectrum))
    # The fader needs a sample rate that holds the whole spectrum.
    stride = int(np.ceil(step * (10.5 if spectrum == Spectrum.bell() else 3)))
    total, chunk = 5 * cycles * stride, CHUNK // stride * stride
    pieces = (
        rayleigh(min(chunk, total - start), stride / step, spectrum, start_sample=start, **options)
        for start in range(0, total, chunk)
    )
    return np.concatenate([piece[::stride].copy() for piece in pieces]), step


def errors_with_random_rays(seed, cycles, k_factor, diffuse="filtered"):
    """The autocorrelation's error and its bound."""
    channel = Fading(k_factor, 1, *np.random.default_rng(seed).uniform(-np.pi, np.pi, 2))
    gain = twdp.gains(3 * cycles, 3, 1, *channel, diffuse, seed=seed)
    return assess(gain, 1 / 3, Spectrum.jakes(), channel)["autocorrelation"]


def deep_fades(count, spectrum, k_factor=0, gamma=0):
    """How many gains are below −40 dB. They are so far apart that the count is Poisson."""
    rays = {"k_factor": k_factor, "gamma": gamma}
    return sum(
        np.count_nonzero(
            abs(rayleigh(min(CHUNK, count - start), 3, spectrum, start_sample=start, **rays)) < 0.01
        )
        for start in range(0, count, CHUNK)
    )


def ripple(gain):
    """The strongest line in the power of flat scatter at 4 samples a cycle, and what chance allows.

    Both are shares of the mean power, at any rate up to 1.5 fD.
    """
    frequencies = fft.rfftfreq(gain.size, 1 / 4)
    judged = (frequencies > 0) & (frequencies < 1.5)
    amplitudes = 2 * abs(fft.rfft(abs(gain) ** 2))[judged] / gain.size
    # The power's spectrum is a triangle, and its periodogram is exponential about it.
    limits = np.sqrt(4 * (2 - frequencies[judged]) / gain.size * np.log(judged.sum() / 1e-4))
    worst = np.argmax(amplitudes / limits)
    return amplitudes[worst], limits[worst]


def power_outside_db(gain, edge):
    """The share of all power that lies beyond ±`edge` cycles a sample."""
    power = abs(fft.fft(gain * signal.windows.kaiser(gain.size, 20))) ** 2
    return 10 * np.log10(power[abs(fft.fftfreq(gain.size)) > edge].sum() / power.sum())


def worst_pair(pieces):
    """The largest correlation of two columns, over pieces of their rows."""
    products = sum((piece.conj().T @ piece).astype(complex) for piece in pieces)
    scale = np.sqrt(products.diagonal().real)
    return abs(products / np.outer(scale, scale) - np.eye(scale.size)).max()


def worst_pair_of_seeds(seeds, cycles, diffuse="filtered"):
    return worst_pair([rayleigh(3 * cycles, 3, diffuse=diffuse, trials=seeds).T])


def worst_pair_of_links(antennas, cycles):
    paths = twdp.profile("TDL-A", 0)
    channel = twdp.Channel(3, 1, paths, num_tx=antennas, num_rx=antennas, diffuse="filtered")
    pieces = np.array_split(np.arange(3 * cycles), 10)
    return worst_pair(channel.path_gains(piece).reshape(piece.size, -1) for piece in pieces)
