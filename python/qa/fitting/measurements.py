"""Stand-ins for measured gains, made from the definition and without the engine."""

import warnings

import numpy as np
from scipy import special

import twdp

# The share of the scatter's power below each shift over the largest, up to a constant.
SPECTRA = {
    "jakes": lambda x: np.arcsin(np.clip(x, -1, 1)) / np.pi,
    "flat": lambda x: np.clip(x, -1, 1) / 2,
    "offset": lambda x: special.ndtr((x - 0.3) / 0.2),
}


def white(rng, size):
    return (rng.standard_normal(size) + 1j * rng.standard_normal(size)) / np.sqrt(2)


def independent(k_factor, gamma, m, size, seed=0):
    """Independent gains of the fluctuating two-ray model."""
    rng, pd = np.random.default_rng(seed), 1 / (1 + k_factor)
    rays = np.array([1, gamma]) @ np.exp(2j * np.pi * rng.random((2, size)))
    if m < np.inf:
        rays *= np.sqrt(rng.gamma(m, 1 / m, size))
    return rays * np.sqrt((1 - pd) / (1 + gamma**2)) + white(rng, size) * np.sqrt(pd)


def gaussian_process(rng, size, step, spectrum):
    """Complex samples of power 1, `step` cycles apart."""
    bins = 1 << size.bit_length()
    edges = np.fft.fftfreq(bins) + np.array([[-0.5], [0.5]]) / bins
    powers = np.diff(spectrum(edges / step), axis=0)[0]
    return bins * np.fft.ifft(np.sqrt(powers) * white(rng, bins))[:size]


def trace(
    k_factor,
    gamma,
    shifts=(-0.707, 0.5),
    spectrum="jakes",
    *,
    m=np.inf,
    fluctuation_cycles=10,
    step=0.1,
    cycles=1e4,
    seed=0,
):
    """Gains `step` Doppler cycles apart. A number as `spectrum` sums that many sinusoids."""
    rng, pd = np.random.default_rng(seed), 1 / (1 + k_factor)
    time = np.arange(round(cycles / step)) * step

    def wave(shift):
        return np.exp(2j * np.pi * (shift * time + rng.random()))

    if spectrum in SPECTRA:
        scatter = gaussian_process(rng, time.size, step, SPECTRA[spectrum])
    else:
        scatter = sum(map(wave, np.cos(rng.uniform(0, np.pi, spectrum)))) / np.sqrt(spectrum)
    rays = wave(shifts[0]) + gamma * wave(shifts[1])
    if m < np.inf:
        deviation = 1 / (np.sqrt(2) * np.pi * fluctuation_cycles)
        u = gaussian_process(rng, time.size, step, lambda x: special.ndtr(x / deviation))
        grid = np.linspace(-6, 6, 1000)
        roots = np.sqrt(special.gammaincinv(m, special.ndtr(grid)) / m)
        rays *= np.interp(np.sqrt(2) * u.real, grid, roots)
    return rays * np.sqrt((1 - pd) / (1 + gamma**2)) + scatter * np.sqrt(pd)


def noisy(gains, snr_db=30):
    return gains + 10 ** (-snr_db / 20) * white(np.random.default_rng(99), gains.shape)


def fit_with_warnings(*arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        return twdp.fit(*arguments, **options), " | ".join(str(each.message) for each in caught)
