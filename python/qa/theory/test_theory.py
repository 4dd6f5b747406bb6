"""Correlation formulas, conversions, and what every theory function promises its caller."""

import inspect

import mpmath
import numpy as np
import pytest
from gnuradio.twdp import theory
from numpy.testing import assert_allclose
from scipy import special

LAGS = np.array([-0.013, 0, 0.001, 0.0038, 0.025, 0.1])
CHANNEL = {"max_doppler": 100.0, "k_factor": 3.0, "gamma": 0.6, "aoa1": 0.4, "aoa2": 2.0}
CURVES = [
    theory.autocorrelation,
    theory.quadrature_autocorrelation,
    theory.quadrature_cross_correlation,
    theory.power_autocorrelation,
    theory.level_crossing_rate,
    theory.average_fade_duration,
    theory.bit_error_rate,
]
VALID = {"tau": 0.01, "level": 0.5, "ebn0_db": 10.0, **CHANNEL}
NOT_NUMBERS = [np.nan, [1, np.nan], "1", None, 1j, [[1], [1, 1]], -np.inf]
OUT_OF_RANGE = {"level": [-1], "max_doppler": [-1], "k_factor": [-1], "gamma": [-0.1, 1.1]}


def valid_arguments(function):
    return {name: VALID[name] for name in inspect.signature(function).parameters if name in VALID}


def test_correlations_match_an_average_over_the_phases_of_a_sum_of_sinusoids():
    # Four equally spaced values of a phase average its harmonics up to the third exactly.
    quarter_turns = 1j ** np.arange(4)
    u1, u2 = (grid.reshape(-1, 1) for grid in np.meshgrid(quarter_turns, quarter_turns))
    p1 = 0.75 / 1.36

    def rays(t):
        turn1, turn2 = (np.exp(-2j * np.pi * 100 * np.cos(aoa) * t) for aoa in (0.4, 2.0))
        return np.sqrt(p1) * (u1 * turn1 + 0.6 * u2 * turn2)

    now, later = rays(0), rays(LAGS)
    angles = np.linspace(0, 2 * np.pi, 500, endpoint=False)[:, None]
    scatter = 0.25 * np.cos(2 * np.pi * 100 * LAGS * np.cos(angles)).mean(axis=0)
    specular = np.mean(now * later.conj(), axis=0)
    # Isserlis' theorem for the Gaussian part.
    power = np.mean((abs(now) ** 2 + 0.25) * (abs(later) ** 2 + 0.25), axis=0)
    power += scatter**2 + 2 * scatter * specular.real
    expected = {
        theory.autocorrelation: specular + scatter,
        theory.quadrature_autocorrelation: np.mean(now.real * later.real, axis=0) + scatter / 2,
        theory.quadrature_cross_correlation: np.mean(now.real * later.imag, axis=0),
        theory.power_autocorrelation: power,
    }
    for function, values in expected.items():
        assert_allclose(function(LAGS, **CHANNEL), values, atol=1e-13)


@pytest.mark.parametrize(("sinusoids", "lag"), [(1, 0.3), (3, -2.5), (8, 0.38), (8, 30), (33, 4)])
def test_finite_n_term_matches_mpmath(sinusoids, lag):
    def sector(n):
        edges = np.pi * (2 * n + np.linspace(-1, 1, 5)) / sinusoids
        area = mpmath.quad(
            lambda g: mpmath.expj(2 * np.pi * lag * mpmath.cos(g)), edges, method="gauss-legendre"
        )
        return float(abs(area / (2 * np.pi))) ** 2

    finite = theory.power_autocorrelation(lag, 1, 1, num_sinusoids=sinusoids)
    deficit = theory.power_autocorrelation(lag, 1, 1) - finite
    assert_allclose(deficit, sum(map(sector, range(sinusoids))) / 4, rtol=1e-9)


def test_rayleigh_and_limiting_correlations():
    bessel = special.j0(2 * np.pi * 100 * LAGS)
    assert_allclose(theory.autocorrelation(LAGS, 100, 0), bessel)
    assert_allclose(theory.power_autocorrelation(LAGS, 100, 0), 1 + bessel**2)
    assert theory.power_autocorrelation(0, 100, 0, num_sinusoids=8) == pytest.approx(1.875)
    assert_allclose(abs(theory.autocorrelation(LAGS, 100, np.inf, 0)), 1)
    assert_allclose(theory.autocorrelation(LAGS, 0), 1)


def test_defaults_give_the_values_of_a_separate_implementation():
    assert theory.autocorrelation(1, 1) == pytest.approx(-0.355433257 - 0.701020024j, rel=1e-8)
    assert theory.power_autocorrelation(1, 1, num_sinusoids=8) == pytest.approx(1.05533671)
    assert theory.envelope().cdf(1) == pytest.approx(0.546208705, rel=1e-8)
    assert theory.level_crossing_rate(1, 1) == pytest.approx(1.14530441, rel=1e-8)
    assert theory.bit_error_rate(20) == pytest.approx(0.000598194207, rel=1e-8)


def test_conversions():
    assert_allclose(theory.delta_from_gamma([0, 0.5, 1]), [0, 0.8, 1])
    assert_allclose(theory.gamma_from_delta([0, 1e-12, 0.8, 1]), [0, 5e-13, 0.5, 1])
    assert_allclose(theory.doppler_from_speed([0, 29.9792458], 2e9), [0, 200])
    for function, arguments, name in [
        (theory.delta_from_gamma, [1.5], "gamma"),
        (theory.gamma_from_delta, [np.nan], "delta"),
        (theory.doppler_from_speed, [-1, 1e9], "speed"),
        (theory.doppler_from_speed, [1, -1e9], "carrier"),
    ]:
        with pytest.raises(ValueError, match=name):
            function(*arguments)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("function", CURVES)
def test_scalars_give_scalars_and_every_argument_broadcasts(function):
    arguments = valid_arguments(function)
    assert np.isscalar(function(**{name: np.float32(v) for name, v in arguments.items()}))
    first, *others = arguments
    assert function(**{**arguments, first: []}).shape == (0,)
    for name in others:
        rows, columns = [arguments[first], 0], [arguments[name], 0, 1]
        table = function(**{**arguments, first: np.c_[rows], name: columns})
        expected = [[function(**{**arguments, first: r, name: c}) for c in columns] for r in rows]
        assert_allclose(table, expected, rtol=1e-12)


@pytest.mark.parametrize("function", [*CURVES, theory.envelope])
def test_bad_values_are_refused_by_name(function):
    arguments = valid_arguments(function)
    for name in arguments:
        infinite = [] if name == "k_factor" else [np.inf]
        for value in NOT_NUMBERS + OUT_OF_RANGE.get(name, []) + infinite:
            with pytest.raises(ValueError, match=f"^{name} must be"):
                function(**{**arguments, name: value})
    with pytest.raises(ValueError, match=r"k_factor \(2,\), gamma \(3,\)"):
        function(**{**arguments, "k_factor": [1, 2], "gamma": [0, 0.5, 1]})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.envelope(np.inf, 0), "constant envelope"),
        (lambda: theory.envelope(1e9), "k_factor must be at most 100000"),
        (lambda: theory.level_crossing_rate(1, 1, 1e9), "k_factor must be at most 100000"),
        (lambda: theory.bit_error_rate(1, modulation="gmsk"), "modulation.*'16qam'.*'gmsk'"),
        (lambda: theory.bit_error_rate(1, modulation=4), "modulation"),
        (lambda: theory.autocorrelation(1e300, 1e300), "tau × max_doppler"),
        (lambda: theory.power_autocorrelation(1e9, 1, num_sinusoids=8), "tau × max_doppler"),
        (lambda: theory.power_autocorrelation(1, 1, num_sinusoids=0), "num_sinusoids"),
        (lambda: theory.power_autocorrelation(1, 1, num_sinusoids=2.5), "num_sinusoids"),
        (lambda: theory.power_autocorrelation(1, 1, num_sinusoids=10**9), "num_sinusoids"),
    ],
)
def test_limits_are_stated(call, message):
    with pytest.raises(ValueError, match=message):
        call()
