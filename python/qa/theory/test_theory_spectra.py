"""Theory for any spectrum, against closed forms and dense sums over each shape's definition."""

import numpy as np
import pytest
from gnuradio.twdp import Spectrum, theory
from numpy.testing import assert_allclose
from scipy import integrate, special

pytestmark = pytest.mark.filterwarnings("error")

CYCLES = np.array([0, 1e-9, 0.02, -0.4, 1.5, 1.7, -7.9, 8.1, 16.3, 35.2, -100.3])
LEVELS = np.array([0.01, 0.35, 0.9, 1.5])
STEPS = (np.arange(4000)[:, None] + (1 + special.roots_legendre(6)[0]) / 2).ravel() / 4000
STEP_WEIGHTS = np.tile(special.roots_legendre(6)[1], 4000)


def lines(low, high, density, shift=lambda u: u):
    u = low + (high - low) * STEPS
    powers = density(u) * STEP_WEIGHTS
    return shift(u), powers / powers.sum()


def ring(low, high, aoa=0, concentration=0):
    def von_mises(angle):
        return np.exp(concentration * (np.cos(angle - aoa) - 1))

    return lines(low, high, von_mises, lambda angle: -np.cos(angle))


TABLE = [-1, 0, 0.5, 3], [2, 5, 0, 1]
LINES = {
    Spectrum.jakes(): ring(0, np.pi),
    Spectrum.jakes(0, 1): ring(np.pi / 2, np.pi),
    Spectrum.jakes(-0.9999, 0.3): ring(np.arccos(0.9999), np.arccos(-0.3)),
    Spectrum.jakes(0, 1 - 1e-10): ring(np.pi / 2, np.arccos(1e-10 - 1)),
    Spectrum.directional(1, 0): ring(0, np.pi),
    Spectrum.directional(-2, 3): ring(-np.pi, np.pi, -2, 3),
    Spectrum.directional(0, 50): ring(-np.pi, np.pi, 0, 50),
    Spectrum.directional(1, 1e6): ring(0.9, 1.1, 1, 1e6),
    Spectrum.flat(-0.2, 1.5): lines(-0.2, 1.5, np.ones_like),
    Spectrum.gaussian(0.1, 0.7): lines(-1, 2, lambda x: np.exp(-((x - 0.7) ** 2) / 0.02)),
    Spectrum.bell(): lines(-5, 5, lambda x: 1 / (1 + 9 * x**2)),
    Spectrum.rounded(): lines(-1, 1, lambda x: 1 - 1.72 * x**2 + 0.785 * x**4),
    Spectrum.from_table(*TABLE): lines(-1, 3, lambda x: np.interp(x, *TABLE)),
}
HALF, BELL = LINES[Spectrum.jakes(0, 1)], LINES[Spectrum.bell()]
LOPSIDED = Spectrum.mix([(3, Spectrum.jakes(0, 1).scaled(-0.5)), (1, Spectrum.bell())])
LINES[LOPSIDED] = np.r_[-0.5 * HALF[0], BELL[0]], np.r_[0.75 * HALF[1], 0.25 * BELL[1]]


def moments(spectrum):
    x, powers = LINES[spectrum]
    return powers @ x, np.sqrt(powers @ (x - powers @ x) ** 2)


@pytest.mark.parametrize("spectrum", LINES, ids=repr)
def test_correlations_match_a_dense_sum_of_lines(spectrum):
    x, powers = LINES[spectrum]
    scatter = 0.25 * np.exp(-2j * np.pi * np.outer(CYCLES, x)) @ powers
    # Four equally spaced values of each ray's phase average these products exactly.
    u1, u2 = (grid.reshape(-1, 1) for grid in np.meshgrid(*[1j ** np.arange(4)] * 2))
    turn1, turn2 = (np.exp(-2j * np.pi * np.cos(aoa) * CYCLES) for aoa in (0.4, 2.0))
    now, later = np.sqrt(0.75 / 1.36) * np.array(
        np.broadcast_arrays(u1 + 0.6 * u2, u1 * turn1 + 0.6 * u2 * turn2)
    )
    rays = np.mean(now * later.conj(), axis=0)
    power = np.mean((abs(now) ** 2 + 0.25) * (abs(later) ** 2 + 0.25), axis=0)
    sines = 0.25 * np.sin(2 * np.pi * np.outer(CYCLES, x)) @ powers
    expected = {
        theory.autocorrelation: rays + scatter,
        theory.quadrature_autocorrelation: (now.real * later.real).mean(0) + scatter.real / 2,
        theory.quadrature_cross_correlation: (now.real * later.imag).mean(0) + sines / 2,
        theory.power_autocorrelation: power + abs(rays + scatter) ** 2 - abs(rays) ** 2,
    }
    for function, values in expected.items():
        result = function(CYCLES / 50, 50, 3, 0.6, 0.4, 2.0, spectrum=spectrum)
        assert_allclose(result, values, atol=1e-9)
        assert np.isscalar(function(0.1, 1, spectrum=spectrum))
        assert function([], 1, spectrum=spectrum).shape == (0,)


@pytest.mark.parametrize(
    ("spectrum", "closed_form"),
    [
        (Spectrum.jakes(0, 1), lambda t: special.j0(t) - 1j * special.struve(0, t)),
        (Spectrum.jakes().scaled(-3), lambda t: special.j0(3 * t)),
        (Spectrum.directional(2, 0), special.j0),
        (Spectrum.flat(), lambda t: np.sin(t) / t),
        (Spectrum.from_table([-1, 0, 1], [0, 1e308, 0]), lambda t: (np.sin(t / 2) * 2 / t) ** 2),
    ],
)
def test_closed_forms_hold_at_long_lags(spectrum, closed_form):
    cycles = np.geomspace(1e-3, 3e7, 40)
    rzz = theory.autocorrelation(cycles, 1, 0, spectrum=spectrum)
    assert_allclose(rzz, closed_form(2 * np.pi * cycles), atol=1e-11)


@pytest.mark.parametrize("spectrum", LINES, ids=repr)
def test_the_density_holds_the_scatters_power_where_its_lines_are(spectrum):
    x, powers = LINES[spectrum]
    mean, deviation = moments(spectrum)
    low, high = mean - deviation / 2, mean + deviation / 3
    power, _ = integrate.quad(
        lambda f: theory.doppler_spectrum(f, 50, 3, spectrum=spectrum), 50 * low, 50 * high
    )
    assert 4 * power == pytest.approx(powers[(x > low) & (x < high)].sum(), abs=powers.max())
    assert theory.doppler_spectrum([-1e308, 251], 50, spectrum=spectrum).tolist() == [0, 0]


def test_the_isotropic_density():
    density = theory.doppler_spectrum([0, 60, 100], 100, [[0], [np.inf]])
    assert_allclose(density, [[1 / (100 * np.pi), 1 / (80 * np.pi), np.inf], [0, 0, 0]])


@pytest.mark.parametrize("spectrum", LINES, ids=repr)
def test_rayleigh_crossings_follow_the_rms_spread(spectrum):
    rate = 2 * np.sqrt(np.pi) * 50 * moments(spectrum)[1] * LEVELS * np.exp(-(LEVELS**2))
    assert_allclose(theory.level_crossing_rate(LEVELS, 50, 0, spectrum=spectrum), rate, rtol=1e-8)
    duration = theory.average_fade_duration(LEVELS, 50, 0, spectrum=spectrum)
    assert_allclose(duration, -np.expm1(-(LEVELS**2)) / rate, rtol=1e-8)


@pytest.mark.parametrize("k_factor", [0.1, 10, 300])
@pytest.mark.parametrize("sigma", [1, 0.03, 1e-3, 1e-9])
def test_one_ray_beside_narrow_scatter_matches_rices_integral(k_factor, sigma):
    ray, pd = np.sqrt(k_factor / (1 + k_factor)), 1 / (1 + k_factor)
    s = np.sqrt(2 * pd) * np.pi * sigma

    def integrand(theta, r):
        m = 2 * np.pi * (np.cos(0.5) + 0.3) * ray * np.sin(theta)
        slope = s * np.exp(-((m / s) ** 2) / 2) / np.sqrt(2 * np.pi) + m * (
            special.ndtr(m / s) - 0.5
        )
        return 2 * r / pd * np.exp(-(abs(r - ray * np.exp(1j * theta)) ** 2) / pd) * slope / np.pi

    near = np.geomspace(1e-6, 1, 13)
    options = {"points": [*near, *(np.pi - near)], "epsabs": 0, "epsrel": 1e-10, "limit": 200}
    expected = [integrate.quad(integrand, 0, np.pi, (r,), **options)[0] for r in LEVELS]
    spectrum = Spectrum.gaussian(sigma, 0.3)
    rate = theory.level_crossing_rate(LEVELS, 1, k_factor, 0, 0.5, spectrum=spectrum)
    assert_allclose(rate, expected, rtol=1e-7)


@pytest.mark.parametrize(
    ("spectrum", "gamma", "aoa1", "aoa2"),
    [
        (LOPSIDED, 0.5, 0.8, 2.1),
        (Spectrum.directional(0, 50), 1, 0.8, 2.1),
        (Spectrum.rounded(), 1, 0, np.pi),
    ],
)
def test_two_rays_match_a_dense_sum(spectrum, gamma, aoa1, aoa2):
    mean, deviation = moments(spectrum)
    turn = np.exp(2j * np.pi * np.arange(1000) / 1000) * np.sqrt(0.75 / (1 + gamma**2))
    ray1, ray2 = turn[:, None], gamma * turn
    s = np.sqrt(0.5) * np.pi * deviation
    m = 2 * np.pi * ((np.cos(aoa1) + mean) * ray1 + (np.cos(aoa2) + mean) * ray2).imag
    slope = s * np.exp(-((m / s) ** 2) / 2) / np.sqrt(2 * np.pi) + m * special.ndtr(m / s)
    expected = [np.mean(8 * r * np.exp(-4 * abs(r - ray1 - ray2) ** 2) * slope) for r in LEVELS]
    rate = theory.level_crossing_rate(LEVELS, 1, 3, gamma, aoa1, aoa2, spectrum=spectrum)
    assert_allclose(rate, expected, rtol=1e-7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.autocorrelation(1, 1, spectrum="bell"), "spectrum must be .*got 'bell'"),
        (lambda: theory.level_crossing_rate(1, 1, spectrum=1), "spectrum must be"),
        (lambda: theory.autocorrelation(1e9, 1, spectrum=LOPSIDED), "tau × max_doppler"),
        (lambda: theory.power_autocorrelation(1, 1, 0, 0, 0, 0, 8, spectrum=LOPSIDED), "isotropic"),
        (lambda: theory.doppler_spectrum(0, 0), "max_doppler must be above 0"),
        (lambda: theory.doppler_spectrum(np.nan, 1), "frequency must be"),
    ],
)
def test_limits_are_stated(call, message):
    with pytest.raises(ValueError, match=message):
        call()
