"""twdp.measure against direct sums and signals whose statistics are known exactly."""

import numpy as np
import pytest
from gnuradio.twdp import measure
from numpy.testing import assert_allclose
from scipy import stats

PRODUCTS = {
    measure.autocorrelation: lambda a, b: a * b.conj(),
    measure.pseudo_autocorrelation: lambda a, b: a * b,
    measure.quadrature_autocorrelation: lambda a, b: a.real * b.real,
    measure.quadrature_cross_correlation: lambda a, b: a.real * b.imag,
    measure.power_autocorrelation: lambda a, b: abs(a * b) ** 2,
}
CALLS = [
    *((function, [1]) for function in PRODUCTS),
    (measure.mean_power, []),
    (measure.correlation_coefficient, [[1, 2, 3]]),
    (measure.doppler_spectrum, [1]),
    (measure.envelope_cdf, [1]),
    (measure.envelope_pdf, [[0, 1]]),
    (measure.ks_distance, [stats.rayleigh]),
    (measure.level_crossing_rate, [1, 1]),
    (measure.average_fade_duration, [1, 1]),
]


def noise(*shape):
    rng = np.random.default_rng(0)
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / np.sqrt(2)


def beat(samples_per_beat):
    """A thousand beats of two equal rays: |z| = √2·|sin(π·t)|, with nulls between samples."""
    t = (np.arange(1000 * samples_per_beat + 1) + 0.5) / samples_per_beat
    return np.sqrt(2) * np.sin(np.pi * t) * np.exp(0.3j)


@pytest.mark.parametrize("function", PRODUCTS)
@pytest.mark.parametrize(
    ("shape", "max_lag"), [((1,), 0), ((17,), 16), ((70001,), 300), ((900, 200), 199)]
)
def test_correlations_equal_direct_sums(function, shape, max_lag):
    z = noise(*shape) + 0.5j
    lags = [0, max_lag // 2, max_lag]
    expected = [PRODUCTS[function](z[..., : shape[-1] - k], z[..., k:]).mean() for k in lags]
    result = function(z, np.int32(max_lag))
    assert result.shape == (max_lag + 1,)
    assert_allclose(result[lags], expected, atol=1e-12)


def test_integer_samples_do_not_overflow():
    samples = np.array([30000, -30000, 30000], dtype=np.int16)
    assert measure.mean_power(samples) == 9e8
    assert_allclose(measure.autocorrelation(samples, 1), [9e8, -9e8])


def test_correlation_coefficient():
    tone, other = np.exp(2j * np.pi * np.outer([3, 4], np.arange(16)) / 16)
    assert measure.correlation_coefficient(5j * tone, tone) == pytest.approx(1j)
    assert measure.correlation_coefficient(tone, 3 * tone + 4 * other) == pytest.approx(0.6)


@pytest.mark.parametrize("shape", [(4096,), (8, 512)])
def test_spectrum_puts_each_tone_at_its_frequency_with_its_power(shape):
    z = 1 + 2 * np.exp(2j * np.pi * 125 * np.arange(4096) / 1000)
    frequencies, density = measure.doppler_spectrum(z.reshape(shape), 1000)
    assert_allclose(np.diff(frequencies), 1000 / 256)
    powers = [density[abs(frequencies - f) < 20].sum() * 1000 / 256 for f in (-125, 0, 125)]
    assert_allclose(powers, [0, 1, 4], atol=1e-9)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e6])
def test_envelope_statistics_of_a_beat_at_any_scale(scale):
    z, levels = scale * beat(500), np.array([1.2, 0.1, 0.7])
    below = 2 / np.pi * np.arcsin(levels / np.sqrt(2))
    # One sample in 500 is the resolution of each crossing.
    assert_allclose(measure.envelope_cdf(z, levels), below, atol=2 / 500)
    assert_allclose(measure.level_crossing_rate(z, levels, 5000), 10)
    assert_allclose(measure.average_fade_duration(z, levels, 5000), below / 10, atol=2 / 5000)


def test_density_equals_a_histogram():
    z, edges = noise(4, 500), np.array([0, 0.2, 0.5, 1.5])
    counts, _ = np.histogram(abs(z) / 2, edges)
    assert_allclose(measure.envelope_pdf(z, edges, rms=2), counts / z.size / np.diff(edges))


def test_only_upward_crossings_within_a_trial_count():
    assert measure.level_crossing_rate([[2, 2, 0], [2, 0, 2]], 1, 8, rms=1) == 1 / 4 * 8
    assert measure.level_crossing_rate([0, 1, 2], 1, 8, rms=1) == 1 / 2 * 8


def test_interpolation_finds_the_fades_between_samples():
    z = beat(10)
    assert measure.level_crossing_rate(z, 0.01, 10) == 0
    assert_allclose(measure.level_crossing_rate(z, [0.01, 1], 10, interpolate=True), 1)
    assert measure.level_crossing_rate(np.ones(5, complex), 1, 10, interpolate=True) == 0


def test_levels_that_are_never_crossed_and_the_shape_of_results():
    z = beat(10)
    assert measure.average_fade_duration(z, [0, 5], 1).tolist() == [0, np.inf]
    for function in (measure.level_crossing_rate, measure.average_fade_duration):
        assert np.isscalar(function(z, 0.5, 1))
        assert function(z, np.ones((2, 3)), 1).shape == (2, 3)
    assert np.isscalar(measure.envelope_cdf(z, 0.5))


@pytest.mark.parametrize("count", [1, 2, 1000, 100003])
@pytest.mark.parametrize("scale", [0.5, 0.5**0.5, 0.9])
def test_ks_distance_equals_scipys(count, scale):
    z, rayleigh = noise(count), stats.rayleigh(scale=scale)
    expected = stats.kstest(abs(z), rayleigh.cdf, method="asymp").statistic
    assert measure.ks_distance(z, rayleigh, rms=1) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("function", "arguments"), CALLS)
def test_bad_samples_are_refused(function, arguments):
    for gain in ([], 1.0, "abc", None, [1, np.nan, 1], np.ones((2, 2, 2)), [[1], [1, 2]]):
        with pytest.raises(ValueError, match=r"^gain must"):
            function(gain, *arguments)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda z: measure.autocorrelation(z, 8), "max_lag"),
        (lambda z: measure.autocorrelation(z, -1), "max_lag"),
        (lambda z: measure.autocorrelation(z, 0.5), "max_lag"),
        (lambda z: measure.autocorrelation(z, np.nan), "max_lag"),
        (lambda z: measure.envelope_cdf(z, -10), "level"),
        (lambda z: measure.envelope_cdf(z, 1, rms=0), "rms"),
        (lambda z: measure.envelope_cdf(0 * z, 1), "gain"),
        (lambda z: measure.envelope_pdf(z, 10), "edges"),
        (lambda z: measure.envelope_pdf(z, [1, 1]), "edges"),
        (lambda z: measure.ks_distance(z, "rayleigh"), "distribution"),
        (lambda z: measure.level_crossing_rate(z, 1, 0), "samp_rate"),
        (lambda z: measure.level_crossing_rate(z[:1], 1, 1), "gain"),
        (lambda z: measure.level_crossing_rate(abs(z), 1, 1, interpolate=True), "gain"),
        (lambda z: measure.doppler_spectrum(z, 1, 9), "segment_length"),
        (lambda z: measure.correlation_coefficient(z, z[1:]), "other"),
        (lambda z: measure.correlation_coefficient(z, 0 * z), "gain and other"),
    ],
)
def test_bad_arguments_are_refused_by_name(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call(noise(8))
