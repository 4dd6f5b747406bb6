"""The envelope distribution against closed forms, mpmath and numerical integration."""

import mpmath
import numpy as np
import pytest
from gnuradio.twdp import theory
from numpy.testing import assert_allclose
from scipy import integrate, stats

LEVELS = 10 ** (np.linspace(-40, 6, 47) / 20)
CHANNELS = [(k, g) for k in (0.01, 1, 10, 100, 800, 1000) for g in (0, 0.05, 0.5, 0.9, 1)]


def amplitudes(k_factor, gamma):
    """V1, V2 and pd as mpmath numbers."""
    pd = 1 / (1 + mpmath.mpf(k_factor))
    v1 = mpmath.sqrt((1 - pd) / (1 + mpmath.mpf(gamma) ** 2))
    return v1, gamma * v1, pd


def series_pdf(r, k_factor, gamma):
    """Graf's addition theorem gives the density with no integral, at the price of cancellation."""
    with mpmath.workdps(30 + int(2 * k_factor)):
        v1, v2, pd = amplitudes(k_factor, gamma)
        r = mpmath.mpf(r)
        arguments = (2 * r * v1 / pd, 2 * r * v2 / pd, 2 * v1 * v2 / pd)
        total = sum(
            (2 if m else 1) * (-1) ** m * mpmath.fprod(mpmath.besseli(m, x) for x in arguments)
            for m in range(30 + int(2 * k_factor))
        )
        return float(2 * r / pd * mpmath.exp(-(r**2 + v1**2 + v2**2) / pd) * total)


def test_no_rays_is_rayleigh():
    envelope = theory.envelope(0, 0.7)
    levels = np.append(LEVELS, [1e-100, 1e-9, 5, 20])
    assert_allclose(envelope.pdf(levels), 2 * levels * np.exp(-(levels**2)), rtol=1e-11)
    assert_allclose(envelope.cdf(levels), -np.expm1(-(levels**2)), rtol=1e-11)
    assert_allclose(envelope.logsf(levels), -(levels**2), rtol=1e-11)
    assert_allclose(envelope.stats("mvsk"), stats.rayleigh(scale=0.5**0.5).stats("mvsk"))


@pytest.mark.parametrize("k_factor", [0.1, 3, 30, 300])
def test_one_ray_is_rice(k_factor):
    rice = stats.rice(np.sqrt(2 * k_factor), scale=np.sqrt(0.5 / (1 + k_factor)))
    envelope = theory.envelope(k_factor, 0)
    assert_allclose(envelope.pdf(LEVELS), rice.pdf(LEVELS), rtol=1e-10)
    assert_allclose(envelope.cdf(LEVELS), rice.cdf(LEVELS), atol=1e-8)
    assert_allclose(envelope.stats(), rice.stats(), rtol=1e-8)


@pytest.mark.parametrize(("k_factor", "gamma"), [(0.5, 1), (10, 0.5), (30, 0.9)])
def test_density_matches_a_bessel_series(k_factor, gamma):
    levels = [0.01, 0.4, 1.0, 2.0]
    expected = [series_pdf(r, k_factor, gamma) for r in levels]
    assert_allclose(theory.envelope(k_factor, gamma).pdf(levels), expected, rtol=1e-9)


@pytest.mark.parametrize(("gamma", "level"), [(1, 0.01), (1, 1.55), (0.5, 0.3), (0.05, 1.2)])
def test_density_at_the_largest_k_matches_mpmath(gamma, level):
    v1, v2, pd = amplitudes(1000, gamma)

    def rice(theta):
        a = abs(v1 + v2 * mpmath.expj(theta))
        bessel = mpmath.besseli(0, 2 * level * a / pd)
        return 2 * level / pd * mpmath.exp(-(level**2 + a**2) / pd) * bessel

    mean = mpmath.quad(rice, np.linspace(0, np.pi, 41), method="gauss-legendre") / np.pi
    assert_allclose(theory.envelope(1000, gamma).pdf(level), float(mean), rtol=1e-8)


@pytest.mark.parametrize(("k_factor", "gamma", "level"), [(3, 1, 0.01), (30, 0.2, 0.05)])
def test_cdf_matches_the_hankel_transform_in_mpmath(k_factor, gamma, level):
    with mpmath.workdps(25):
        v1, v2, pd = amplitudes(k_factor, gamma)

        def integrand(v):
            rays = mpmath.j0(v1 * v) * mpmath.j0(v2 * v)
            return level * mpmath.j1(level * v) * rays * mpmath.exp(-pd * v**2 / 4)

        panels = mpmath.linspace(0, 15 / mpmath.sqrt(pd), 8)
        expected = float(mpmath.quad(integrand, panels, method="gauss-legendre"))
    assert_allclose(theory.envelope(k_factor, gamma).cdf(level), expected, rtol=1e-8)


@pytest.mark.parametrize(("k_factor", "gamma"), CHANNELS)
def test_both_tails_are_integrals_of_the_density(k_factor, gamma):
    envelope = theory.envelope(k_factor, gamma)
    edges = np.append(0, np.geomspace(0.01, 0.1, 12, endpoint=False))
    edges = np.append(edges, np.linspace(0.1, 1.5 + 22 / np.sqrt(1 + k_factor), 150))
    nodes, weights = np.polynomial.legendre.leggauss(16)
    half = np.diff(edges) / 2
    mass = envelope.pdf((edges[:-1] + half)[:, None] + half[:, None] * nodes) @ weights * half
    below, above = np.cumsum(mass), np.cumsum(mass[::-1])[::-1]
    assert_allclose(envelope.cdf(edges[1:]), below, rtol=1e-8, atol=1e-100)
    assert_allclose(envelope.sf(edges[:-1]), above, rtol=1e-8, atol=1e-100)


@pytest.mark.parametrize(("k_factor", "gamma"), [*CHANNELS[::4], (0, 0), (1000, 1)])
def test_quantiles_invert_both_tails(k_factor, gamma):
    envelope = theory.envelope(k_factor, gamma)
    shares = np.array([1e-200, 1e-30, 1e-12, 1e-6, 0.01, 0.3, 0.5, 0.6, 0.999])
    assert_allclose(envelope.cdf(envelope.ppf(shares)), shares, rtol=1e-8)
    assert_allclose(envelope.sf(envelope.isf(shares)), shares, rtol=1e-8)
    assert envelope.ppf([0, 1]).tolist() == [0, np.inf]


@pytest.mark.parametrize(("k_factor", "gamma"), [(0, 0), (10, 0.5), (1000, 1), (np.inf, 0.5)])
def test_moments(k_factor, gamma):
    envelope = theory.envelope(k_factor, gamma)
    pd = 1 / (1 + k_factor)
    p1 = (1 - pd) / (1 + gamma**2)
    fourth = 2 - p1**2 * (1 + gamma**4)
    assert_allclose([envelope.moment(2), envelope.moment(4)], [1, fourth], rtol=1e-10)
    low, high = envelope.support()
    area, _ = integrate.quad(envelope.sf, low, min(high, 8))
    assert_allclose(envelope.mean(), low + area, rtol=1e-7)


@pytest.mark.parametrize(("k_factor", "gamma"), [(0, 0), (10, 0.5), (300, 1), (np.inf, 0.5)])
def test_random_samples_follow_the_cdf_and_no_other(k_factor, gamma):
    envelope = theory.envelope(k_factor, gamma)
    samples = envelope.rvs(10000, random_state=np.random.default_rng(0))
    assert stats.kstest(samples, envelope.cdf).pvalue > 1e-3
    assert stats.kstest(samples, theory.envelope(10, 0.7).cdf).pvalue < 1e-6
    assert np.array_equal(envelope.rvs(5, random_state=1), envelope.rvs(5, random_state=1))


@pytest.mark.parametrize("gamma", [0.3, 1])
def test_infinite_k_is_two_bare_rays(gamma):
    envelope = theory.envelope(np.inf, gamma)
    delta = 2 * gamma / (1 + gamma**2)
    assert_allclose(envelope.support(), np.sqrt([1 - delta, 1 + delta]))
    levels = np.linspace(0.8, 1.1, 7)
    cdf = np.arccos((1 - levels**2) / delta) / np.pi
    assert_allclose(envelope.cdf(levels), cdf)
    assert_allclose(envelope.sf(levels), 1 - cdf)
    assert_allclose(envelope.ppf(cdf), levels)
    assert_allclose(envelope.pdf(levels), theory.envelope(1e5, gamma).pdf(levels), rtol=1e-3)
    assert envelope.cdf([0, 2]).tolist() == [0, 1]
    assert envelope.pdf(0) == pytest.approx(np.sqrt(2) / np.pi if gamma == 1 else 0)


def test_ends_of_the_support():
    envelope = theory.envelope(10, 0.5)
    levels = [-1, 0, 1e300, np.inf]
    assert envelope.pdf(levels).tolist() == [0, 0, 0, 0]
    assert envelope.cdf(levels).tolist() == [0, 0, 1, 1]


def test_parameters_broadcast():
    k_factors, gammas = np.array([[0], [10], [np.inf]]), np.array([0.5, 1])
    for method in ("pdf", "cdf", "ppf"):
        expected = [
            [getattr(theory.envelope(k, g), method)(0.7) for g in gammas] for k in k_factors[:, 0]
        ]
        assert_allclose(getattr(theory.envelope(k_factors, gammas), method)(0.7), expected)
    assert theory.envelope(k_factors, gammas).rvs(random_state=0).shape == (3, 2)
    assert_allclose(theory.envelope(k_factors, gammas).moment(2), np.ones((3, 2)))
