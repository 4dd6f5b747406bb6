"""Crossing rate, fade duration and error rate against closed forms and direct integration."""

import mpmath
import numpy as np
import pytest
from gnuradio.twdp import theory
from numpy.testing import assert_allclose
from scipy import integrate, special

LEVELS = 10 ** (np.linspace(-40, 6, 47) / 20)
BITS_PER_AXIS = {"bpsk": 1, "qpsk": 1, "16qam": 2, "64qam": 3, "256qam": 4}


def rice_crossing_rate(level, k_factor, aoa):
    """The single integral that holds for one ray at any angle, in units of fD."""
    k, r, cosine = mpmath.mpf(k_factor), mpmath.mpf(level), mpmath.cos(aoa)

    def integrand(theta):
        t = mpmath.sqrt(2 * k) * cosine * mpmath.sin(theta)
        slope = mpmath.exp(-(t**2)) + mpmath.sqrt(mpmath.pi) * t * mpmath.erf(t)
        return mpmath.exp(2 * r * mpmath.sqrt(k * (k + 1)) * (mpmath.cos(theta) - 1)) * slope

    area = mpmath.quad(integrand, [0, 0.05, 0.15, 0.5, 1.5, 3, mpmath.pi], method="gauss-legendre")
    gap = mpmath.sqrt(k) - r * mpmath.sqrt(k + 1)
    return mpmath.sqrt(2 * (k + 1) / mpmath.pi) * r * mpmath.exp(-(gap**2)) * area


def unfaded_error_rate(ebn0, bits):
    """Sum the wrong bits over every pair of sent level and decision region."""
    points = np.arange(1 - 2**bits, 2**bits, 2.0)
    sigma = np.sqrt(np.mean(points**2) / bits / ebn0 / 2)
    total = 0.0
    for sent, origin in enumerate(points):
        for decided, point in enumerate(points):
            if sent != decided:
                near = abs(point - origin) - 1
                far = np.inf if decided in (0, len(points) - 1) else near + 2
                wrong = (sent ^ sent >> 1 ^ decided ^ decided >> 1).bit_count()
                total += wrong * (special.ndtr(-near / sigma) - special.ndtr(-far / sigma))
    return total / (bits * len(points))


def test_rayleigh_crossings():
    rate = np.sqrt(2 * np.pi) * 50 * LEVELS * np.exp(-(LEVELS**2))
    duration = np.expm1(LEVELS**2) / (np.sqrt(2 * np.pi) * 50 * LEVELS)
    assert_allclose(theory.level_crossing_rate(LEVELS, 50, 0), rate, rtol=1e-12)
    assert_allclose(theory.average_fade_duration(LEVELS, 50, 0), duration, rtol=1e-11)


@pytest.mark.parametrize("gamma", [0, 0.05, 0.5, 1])
@pytest.mark.parametrize("k_factor", [0.01, 1, 10, 100, 1000])
def test_rays_across_the_motion_cross_in_proportion_to_the_density(k_factor, gamma):
    rate = theory.level_crossing_rate(LEVELS, 1, k_factor, gamma, np.pi / 2, -np.pi / 2)
    density = theory.envelope(k_factor, gamma).pdf(LEVELS)
    assert_allclose(rate, np.sqrt(np.pi / 2 / (1 + k_factor)) * density, rtol=1e-7, atol=1e-300)


@pytest.mark.parametrize(
    ("k_factor", "level", "aoa"), [(1, 2, 0), (10, 0.01, 2.5), (100, 0.6, 0.8), (1000, 1.1, 0)]
)
def test_one_ray_at_any_angle_matches_mpmath(k_factor, level, aoa):
    expected = float(rice_crossing_rate(level, k_factor, aoa))
    assert_allclose(theory.level_crossing_rate(level, 1, k_factor, 0, aoa), expected, rtol=1e-7)


@pytest.mark.parametrize(
    ("k_factor", "gamma", "aoa1", "aoa2"),
    [(3, 0.5, 0.8, 2.1), (100, 0.1, 0, 1), (1000, 1, 0, np.pi), (1000, 0.5, 0.3, 0.3)],
)
def test_two_rays_at_any_angles_match_a_dense_sum(k_factor, gamma, aoa1, aoa2):
    pd = 1 / (1 + k_factor)
    turn = np.exp(2j * np.pi * np.arange(900) / 900) * np.sqrt((1 - pd) / (1 + gamma**2))
    ray1, ray2 = turn[:, None], gamma * turn
    s = np.pi * np.sqrt(pd)
    m = 2 * np.pi * (np.cos(aoa1) * ray1 + np.cos(aoa2) * ray2).imag
    slope = s * np.exp(-((m / s) ** 2) / 2) / np.sqrt(2 * np.pi) + m * special.ndtr(m / s)
    levels = [0.01, 0.35, 0.9, 1.5]
    expected = [
        np.mean(2 * r / pd * np.exp(-(np.abs(r - ray1 - ray2) ** 2) / pd) * slope) for r in levels
    ]
    rate = theory.level_crossing_rate(levels, 1, k_factor, gamma, aoa1, aoa2)
    assert_allclose(rate, expected, rtol=1e-7)


def test_fade_duration_is_right_where_rate_and_probability_underflow():
    k, level = 1000, mpmath.mpf("0.01")

    def density(r):
        bessel = mpmath.besseli(0, 2 * r * mpmath.sqrt(k * (k + 1)))
        return 2 * (k + 1) * r * mpmath.exp(-(k + 1) * r**2) * bessel

    cdf = mpmath.quad(density, mpmath.linspace(0, level, 5)) * mpmath.exp(-k)
    expected = float(cdf / rice_crossing_rate(level, k, np.pi / 4))
    assert theory.level_crossing_rate(0.01, 1, k, 0) == 0
    assert_allclose(theory.average_fade_duration(0.01, 1, k, 0), expected, rtol=1e-7)


def test_bare_rays_cross_once_a_beat():
    beat = 20 * (np.cos(np.pi / 4) + 0.5)
    assert_allclose(theory.level_crossing_rate([0.4, 1, 1.4], 20, np.inf, 0.5), [0, beat, 0])
    assert_allclose(theory.level_crossing_rate(1, 20, 1e4, 0.5), beat, rtol=1e-3)
    durations = theory.average_fade_duration([0.4, 1, 1.4], 20, np.inf, 0.5)
    assert_allclose(durations, [0, 0.5 / beat, np.inf])
    assert theory.average_fade_duration([0.5, 1, 2], 20, np.inf, 0).tolist() == [0, 0, np.inf]


def test_a_still_channel_and_extreme_levels():
    assert theory.level_crossing_rate(0.5, 0) == 0
    assert theory.average_fade_duration(0.5, 0) == np.inf
    assert theory.level_crossing_rate([0, 1e300], 10).tolist() == [0, 0]
    assert theory.average_fade_duration([0, 1e300], 10).tolist() == [0, np.inf]


def test_rayleigh_bpsk():
    ebn0_db = np.arange(-60, 121, 10.0)
    ebn0 = 10 ** (ebn0_db / 10)
    expected = 0.5 / (1 + ebn0) / (1 + np.sqrt(ebn0 / (1 + ebn0)))
    assert_allclose(theory.bit_error_rate(ebn0_db, 0), expected, rtol=1e-10)


@pytest.mark.parametrize("modulation", BITS_PER_AXIS)
def test_one_bare_ray_gives_the_unfaded_error_rate(modulation):
    ebn0_db = np.arange(-30, 21, 5.0)
    expected = unfaded_error_rate(10 ** (ebn0_db / 10), BITS_PER_AXIS[modulation])
    assert_allclose(theory.bit_error_rate(ebn0_db, np.inf, 0, modulation), expected, rtol=1e-9)


@pytest.mark.parametrize("modulation", ["qpsk", "16qam", "256qam"])
@pytest.mark.parametrize(("k_factor", "gamma"), [(10, 0), (10, 1), (1000, 0.9)])
def test_error_rate_is_the_unfaded_rate_averaged_over_the_envelope(k_factor, gamma, modulation):
    ebn0_db = np.array([-10, 10, 30, 50.0])
    log_levels = np.linspace(-16, 1.5, 2001)
    levels = np.exp(log_levels)
    unfaded = unfaded_error_rate(
        np.outer(10 ** (ebn0_db / 10), levels**2), BITS_PER_AXIS[modulation]
    )
    weights = theory.envelope(k_factor, gamma).pdf(levels) * levels
    expected = integrate.trapezoid(unfaded * weights, log_levels)
    assert_allclose(
        theory.bit_error_rate(ebn0_db, k_factor, gamma, modulation), expected, rtol=1e-7
    )


@pytest.mark.parametrize("ebn0_db", [0, 20, 60])
def test_bare_rays_error_rate_matches_mpmath(ebn0_db):
    def unfaded(theta):
        return mpmath.erfc(mpmath.sqrt(2 * 10 ** (ebn0_db / 10)) * mpmath.sin(theta / 2)) / 2

    expected = mpmath.quad(unfaded, [0, 0.003, 0.03, 0.3, mpmath.pi]) / mpmath.pi
    assert_allclose(theory.bit_error_rate(ebn0_db, np.inf, 1), float(expected), rtol=1e-9)


def test_error_rate_limits():
    assert_allclose(theory.bit_error_rate([-1e9, 1e9], modulation="64QAM"), [0.5, 0], atol=1e-12)
