"""One run of filtered scatter has the statistics of a Gaussian process with its spectrum."""

import long_runs
import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Spectrum
from gnuradio.twdp.validation._spectra import assess
from long_runs import SPECTRA, rayleigh, sparse_run

CYCLES = 20000


def missed(gain, step, spectrum):
    return [name for name, (error, bound) in assess(gain, step, spectrum).items() if error > bound]


# `twdp validate` covers each shape.
@pytest.mark.parametrize("name", ["broadside beam", "end-on beam", "lopsided mix"])
def test_narrow_and_lopsided_spectra_match_theory(name):
    assert not missed(*sparse_run(SPECTRA[name], CYCLES), SPECTRA[name])


def test_the_error_keeps_falling_where_that_of_sinusoids_stays():
    jakes = Spectrum.jakes()
    gain, step = sparse_run(jakes, 200_000)
    short, long = (assess(part, step, jakes) for part in (gain[:10_000], gain))
    for name, (error, bound) in long.items():
        assert error < min(bound, short[name][0] / 3)
    assert "autocorrelation" in missed(*sparse_run(jakes, CYCLES, diffuse="ergodic"), jakes)


@pytest.mark.parametrize(
    ("statistic", "spoil"),
    [
        ("autocorrelation", np.conj),
        ("squared-envelope autocorrelation", lambda z: z / abs(z) ** 0.2),
        ("pseudo-autocorrelation", lambda z: z + 0.05 * z.conj()),
    ],
)
def test_a_wrong_process_misses_the_bound(statistic, spoil):
    gain, step = sparse_run(SPECTRA["lopsided mix"], CYCLES)
    assert statistic in missed(spoil(gain), step, SPECTRA["lopsided mix"])


@pytest.mark.parametrize("seed", range(10))
def test_rays_at_random_angles_keep_the_sampling_bound(seed):
    error, bound = long_runs.errors_with_random_rays(seed, CYCLES, k_factor=1)
    assert error < bound


@pytest.mark.parametrize(("k_factor", "gamma"), [(0, 0), (10, 1)])
def test_deep_fades_are_as_frequent_as_theory_says(k_factor, gamma):
    count = 3_000_000
    found = long_runs.deep_fades(count, Spectrum.rounded(), k_factor, gamma)
    right, wrong = count * twdp.theory.envelope([k_factor, 3], [gamma, 0]).cdf(0.01)
    assert abs(found - right) < 4 * np.sqrt(right) < abs(found - wrong)


@pytest.mark.parametrize("name", ["beam", "lopsided mix"])
def test_two_rays_cross_levels_as_theory_says(name):
    levels, rays = np.array([0.3, 0.7, 1.3]), {"k_factor": 2, "gamma": 0.8}
    pieces = rayleigh(1_000_000, 50, SPECTRA[name], **rays).reshape(40, -1)
    rates = [
        twdp.measure.level_crossing_rate(z, levels, 50, rms=1, interpolate=True) for z in pieces
    ]
    tolerance = 5 * np.std(rates, axis=0, ddof=1) / np.sqrt(len(rates))
    right, mirrored = (
        twdp.theory.level_crossing_rate(levels, 1, **rays, spectrum=SPECTRA[name].scaled(sign))
        for sign in (1, -1)
    )
    assert (abs(np.mean(rates, axis=0) - right) < tolerance).all()
    assert (abs(np.mean(rates, axis=0) - mirrored) > tolerance).any()


def test_mean_power_has_no_ripple():
    gain = rayleigh(1 << 20, 4, Spectrum.flat())
    found, allowed = long_runs.ripple(gain)
    assert found < allowed
    found, allowed = long_runs.ripple(
        gain * (1 + 0.01 * np.cos(np.arange(gain.size) * np.pi / 2048))
    )
    assert found > allowed


@pytest.mark.parametrize("samples_per_cycle", [23, 400, 10_000])
@pytest.mark.parametrize(
    ("spectrum", "reach"),
    [
        (Spectrum.jakes(), 1),
        (Spectrum.flat(0.2, 0.5), 0.5),
        (Spectrum.bell(), 5),
        (Spectrum.rounded().scaled(-0.4), 0.4),
    ],
)
def test_nothing_lies_beyond_twice_the_spectrums_reach(spectrum, reach, samples_per_cycle):
    gain, edge = rayleigh(1 << 18, samples_per_cycle, spectrum), 2 * reach / samples_per_cycle
    assert long_runs.power_outside_db(gain, edge) < -100
    assert long_runs.power_outside_db(np.repeat(gain[::2], 2), edge) > -100


def test_no_two_seeds_are_correlated():
    assert long_runs.worst_pair_of_seeds(30, 40000) < 0.03


def test_no_two_links_are_correlated():
    cycles = 4000
    assert long_runs.worst_pair_of_links(2, cycles) < 0.03 * np.sqrt(40000 / cycles)
