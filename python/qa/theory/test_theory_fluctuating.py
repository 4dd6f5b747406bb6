"""Fluctuating rays and the link formulas against closed forms, mpmath and a simulated link."""

import inspect
import pickle

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from twdp import ParameterError, theory

pytestmark = pytest.mark.filterwarnings("error")

INF = np.inf
LEVELS = 10 ** (np.linspace(-100, 8, 28) / 20)
SNR_DB = np.arange(-20, 101, 10.0)
SNR = 10 ** (SNR_DB / 10)
CHANNELS = [
    (0.3, 0.7, 0.5),
    (10, 0.5, 2),
    (10, 1, 1e9),
    (300, 0.9, 40.5),
    (1e5, 1, 0.7),
    (1e4, 0.3, 3000),
    (INF, 1, 0.5),
    (INF, 0.6, 200),
]


def draw(rng, k_factor, gamma, m, size):
    """Independent gains, from the definition."""
    rays = np.exp(2j * np.pi * rng.random(size)) + gamma * np.exp(2j * np.pi * rng.random(size))
    rays *= np.sqrt(rng.gamma(m, 1 / m, size) * k_factor / (1 + gamma**2))
    return (rays + noise(rng, size)) / np.sqrt(1 + k_factor)


def noise(rng, size):
    return (rng.standard_normal(size) + 1j * rng.standard_normal(size)) / np.sqrt(2)


@pytest.mark.parametrize(
    ("m", "expected"),
    [
        (INF, [0.036473, 0.021484, 0.049687, 0.169252, 3.142873]),
        (2, [0.081081, 0.040627, 0.078694, 0.219823, 2.926655]),
    ],
)
def test_values_of_a_separate_derivation(m, expected):
    found = [
        theory.outage_probability(10, 0, 10, 0.5, m=m),
        theory.bit_error_rate(10, 10, 0.5, "dbpsk", m=m),
        theory.bit_error_rate(10, 10, 0.5, "bfsk", m=m),
        theory.symbol_error_rate(10, 10, 0.5, "8psk", m=m),
        theory.capacity(10, 10, 0.5, m=m),
    ]
    assert_allclose(found, expected, atol=5e-7, rtol=0)


@pytest.mark.parametrize(
    ("channel", "shape"),
    [((0, 0.5, 3), 1), ((25, 0, 1), 1), *(((INF, 0, m), m) for m in (0.5, 0.8, 7, 1e4))],
)
def test_rayleigh_and_nakagami_envelopes(channel, shape):
    found, expected = theory.envelope(*channel[:2], m=channel[2]), stats.nakagami(shape)
    tails = np.array([1e-30, 1e-9, 0.01, 0.5])
    levels = np.append(expected.ppf(tails), np.sqrt(special.gammainccinv(shape, tails) / shape))
    assert_allclose(found.pdf(levels), expected.pdf(levels), rtol=1e-7)
    assert_allclose(found.cdf(levels[:4]), tails, rtol=1e-7)
    assert_allclose(found.sf(levels[4:]), tails, rtol=1e-7)
    assert_allclose(np.append(found.ppf(tails), found.isf(tails)), levels, rtol=1e-7)
    assert_allclose(found.mean(), special.poch(shape, 0.5) / np.sqrt(shape), rtol=1e-8)
    assert_allclose(found.pdf([0, 1e300]), [expected.pdf(0), 0])


@pytest.mark.parametrize(("k_factor", "gamma"), [(2, 0.3), (1000, 1), (INF, 0.9)])
def test_m_of_one_is_hoyt(k_factor, gamma):
    delta = 2 * gamma / (1 + gamma**2) / (1 + 1 / k_factor)
    x = LEVELS**2 / (1 - delta**2)
    density = 2 * LEVELS / np.sqrt(1 - delta**2) * np.exp(-x * (1 - delta)) * special.i0e(delta * x)
    assert_allclose(theory.envelope(k_factor, gamma, m=1).pdf(LEVELS), density, rtol=1e-7)
    transform = 1 / np.sqrt((1 + SNR) ** 2 - (delta * SNR) ** 2)
    rate = theory.bit_error_rate(SNR_DB, k_factor, gamma, "dbpsk", m=1, branches=2)
    assert_allclose(rate, transform**2 / 2, rtol=1e-9)


@pytest.mark.parametrize(("k_factor", "m"), [(0.01, 0.739), (4, 19.4), (500, 0.5), (200, 2500)])
def test_one_ray_is_rician_shadowed(k_factor, m):
    def density(r):
        y, share = (1 + k_factor) * mpmath.mpf(r) ** 2, mpmath.mpf(k_factor) / (k_factor + m)
        return 2 * y / r * (1 - share) ** m * mpmath.exp(-y) * mpmath.hyp1f1(m, 1, share * y)

    expected = [float(density(r)) for r in LEVELS]
    assert_allclose(theory.envelope(k_factor, 0, m=m).pdf(LEVELS), expected, rtol=1e-7)


@pytest.mark.parametrize(("k_factor", "gamma", "m"), [*CHANNELS, (50, 0.8, INF), (1e4, 1, INF)])
def test_the_inverted_transform_is_the_integrated_density(k_factor, gamma, m):
    probabilities = np.array([1e-10, 1e-6, 0.03, 0.5, 0.999])
    levels = theory.envelope(k_factor, gamma, m=m).ppf(probabilities)
    outage = theory.outage_probability(0, 20 * np.log10(levels), k_factor, gamma, m=m)
    assert_allclose(outage, probabilities, rtol=1e-7)


@pytest.mark.parametrize(("k_factor", "gamma", "m"), CHANNELS)
def test_moments_and_draws(k_factor, gamma, m):
    envelope = theory.envelope(k_factor, gamma, m=m)
    pd, delta = 1 / (1 + k_factor), 2 * gamma / (1 + gamma**2)
    fourth = 2 * pd**2 + 4 * pd * (1 - pd) + (1 - pd) ** 2 * (1 + 1 / m) * (1 + delta**2 / 2)
    assert_allclose([envelope.moment(2), envelope.moment(4)], [1, fourth], rtol=1e-7)
    assert stats.kstest(envelope.rvs(20000, random_state=1), envelope.cdf).pvalue > 1e-4


def test_envelope_is_that_of_the_definition():
    levels = abs(draw(np.random.default_rng(1), 10, 0.5, 3, 100_000))
    assert stats.kstest(levels, theory.envelope(10, 0.5, m=3).cdf).pvalue > 1e-4
    assert stats.kstest(levels, theory.envelope(10, 0.5, m=4).cdf).pvalue < 1e-4


def test_a_large_m_gives_steady_rays():
    levels = LEVELS[:-1]
    table = theory.envelope(30, 0.8, m=[[1e13], [1e300], [INF]]).cdf(levels)
    assert_allclose(table, [theory.envelope(30, 0.8).cdf(levels)] * 3, rtol=1e-7)
    rates = theory.bit_error_rate(SNR_DB, 30, 0.8, m=[[1e13], [1e300]])
    assert_allclose(rates, [theory.bit_error_rate(SNR_DB, 30, 0.8)] * 2, rtol=1e-9)


def test_an_envelope_pickles():
    envelope = theory.envelope(3, 0.4, m=2)
    assert pickle.loads(pickle.dumps(envelope)).cdf(0.3) == envelope.cdf(0.3)


@pytest.mark.parametrize("branches", [1, 3, 64])
@pytest.mark.parametrize(
    ("k_factor", "m", "shape"), [(0, INF, 1), (INF, 0.5, 0.5), (INF, 6.3, 6.3)]
)
def test_rayleigh_and_nakagami_links(k_factor, m, shape, branches):
    """The combined power has a Gamma law."""
    link, total = {"m": m, "branches": branches}, shape * branches
    outage = theory.outage_probability(SNR_DB, 3, k_factor, 0, **link)
    assert_allclose(outage, special.gammainc(total, shape * 10**0.3 / SNR), rtol=1e-7, atol=1e-290)
    expected = special.betainc(total, 0.5, shape / (shape + SNR)) / 2
    rate = theory.bit_error_rate(SNR_DB, k_factor, 0, **link)
    assert_allclose(rate, expected, rtol=1e-9, atol=1e-290)
    law = stats.gamma(total, scale=1 / shape)
    power = np.geomspace(law.ppf(1e-14), law.isf(1e-14), 2000)
    weights = law.pdf(power) * power
    expected = np.log2(1 + np.outer(SNR, power)) @ weights / weights.sum()
    assert_allclose(theory.capacity(SNR_DB, k_factor, 0, **link), expected, rtol=1e-8)


@pytest.mark.parametrize("k_factor", [3, 1000])
def test_rice_branches_have_a_noncentral_chi_squared_law(k_factor):
    law = stats.ncx2(8, 8 * k_factor, scale=0.5 / (1 + k_factor))
    probabilities = np.array([1e-9, 1e-3, 0.9])
    threshold_db = 10 * np.log10(law.ppf(probabilities))
    outage = theory.outage_probability(0, threshold_db, k_factor, 0, branches=4)
    assert_allclose(outage, probabilities, rtol=1e-7)


def test_bare_steady_rays():
    assert theory.outage_probability(10, [12, 14], INF, 0, branches=2).tolist() == [0, 1]
    assert_allclose(theory.capacity(SNR_DB, INF, 0), np.log2(1 + SNR), rtol=1e-9)
    assert_allclose(theory.outage_probability(0, [-10, 0, 3], INF, 0.5), [0, 0.5, 1])
    # Two branches of equal rays are below x where 2·sin²α + 2·sin²β is.
    for x in (1e-9, 0.5, 1.9):
        area = mpmath.quad(
            lambda a, x=x: mpmath.asin(mpmath.sqrt(abs(x / 2 - mpmath.sin(a) ** 2))),
            [0, mpmath.asin(mpmath.sqrt(x / 2))],
        )
        outage = theory.outage_probability(0, 10 * np.log10(x), INF, 1, branches=2)
        assert_allclose(outage, float(area) * 4 / np.pi**2, rtol=1e-7)


@pytest.mark.parametrize(("k_factor", "gamma", "m"), CHANNELS)
def test_link_formulas_are_means_over_the_envelope(k_factor, gamma, m):
    snr_db = np.array([0, 20, 50, 90])
    levels = np.exp(np.arange(-32, 3, 0.01))
    weights = theory.envelope(k_factor, gamma, m=m).pdf(levels) * levels * 0.01
    snr = np.outer(10 ** (snr_db / 10), levels**2)
    axis = 1.5 * special.ndtr(-np.sqrt(snr / 5))
    rate = theory.symbol_error_rate(snr_db, k_factor, gamma, "16qam", m=m)
    assert_allclose(rate, (axis * (2 - axis)) @ weights, rtol=1e-7, atol=1e-30)
    capacity = theory.capacity(snr_db, k_factor, gamma, m=m)
    assert_allclose(capacity, np.log2(1 + snr) @ weights, rtol=1e-7)


@pytest.mark.parametrize("bits", [3, 4])
@pytest.mark.parametrize("snr_db", [-10, 8, 22, 28])
def test_phase_keying_without_fading_follows_the_density_of_the_phase(bits, snr_db):
    size, snr = 2**bits, 10 ** (snr_db / 10)
    nodes, weights = special.roots_legendre(200)
    phases = (2 * np.arange(1, size)[:, None] + nodes) * np.pi / size
    along = np.sqrt(snr) * np.cos(phases)
    density = np.sqrt(np.pi) * along * special.erfc(-along) * np.exp(along**2 - snr) + np.exp(-snr)
    sectors = density @ weights / (2 * size)
    labels = [n ^ n >> 1 for n in range(size)]
    wrong = [
        np.mean([(labels[n] ^ labels[n - k]).bit_count() for n in range(size)])
        for k in range(1, size)
    ]
    name = f"{size}psk"
    assert_allclose(theory.symbol_error_rate(snr_db, INF, 0, name), sectors.sum(), rtol=1e-9)
    rate = theory.bit_error_rate(snr_db - 10 * np.log10(bits), INF, 0, name)
    assert_allclose(rate, sectors @ wrong / bits, rtol=1e-9)


def gray_constellation(name):
    """Return points of mean power 1, and their labels."""
    size = {"bpsk": 2, "qpsk": 4}.get(name) or int(name[:-3])
    if name.endswith("psk"):
        n = np.arange(size)
        return np.exp(2j * np.pi * n / size), n ^ n >> 1
    side = int(size**0.5)
    i, q = np.divmod(np.arange(size), side)
    points = 2 * (i + 1j * q) - (side - 1) * (1 + 1j)
    return points / np.sqrt(np.mean(abs(points) ** 2)), (i ^ i >> 1) * side + (q ^ q >> 1)


@pytest.mark.parametrize(
    ("name", "snr_db"),
    [
        ("bpsk", -1),
        ("qpsk", 3),
        ("8psk", 8),
        ("16psk", 3),
        ("64qam", 15),
        ("dbpsk", 1),
        ("bfsk", 3),
    ],
)
def test_a_simulated_link_with_two_branches(name, snr_db):
    rng, size, link = np.random.default_rng(2), 60_000, {"m": 1.5, "branches": 2}
    gains = draw(rng, 8, 0.7, 1.5, (2, size)) * 10 ** (snr_db / 20)

    def combined(symbols):
        received = gains * symbols + noise(rng, gains.shape)
        return (gains.conj() * received).sum(axis=0) / (abs(gains) ** 2).sum(axis=0)

    bits = 1
    if name == "dbpsk":
        wrong = (combined(1) * combined(1).conj()).real < 0
    elif name == "bfsk":
        wrong = abs(combined(0)) > abs(combined(1))
    else:
        points, labels = gray_constellation(name)
        sent, bits = rng.integers(points.size, size=size), int(np.log2(points.size))
        decided = abs(combined(points[sent])[:, None] - points).argmin(axis=1)
        wrong = sum((labels[sent] ^ labels[decided]) >> bit & 1 for bit in range(bits))
    for counted, function, decibels in [
        (wrong > 0, theory.symbol_error_rate, snr_db),
        (wrong / bits, theory.bit_error_rate, snr_db - 10 * np.log10(bits)),
    ]:
        tolerance = 4 * counted.std() / np.sqrt(size)
        assert abs(counted.mean() - function(decibels, 8, 0.7, name, **link)) < tolerance
        assert abs(counted.mean() - function(decibels, 8, 0.7, name, branches=2)) > tolerance
    below = (abs(gains) ** 2).sum(axis=0) < 10 ** (snr_db / 10)
    outage = theory.outage_probability(snr_db, snr_db, 8, 0.7, **link)
    assert abs(below.mean() - outage) < 4 * below.std() / np.sqrt(size)


LINK_FORMULAS = [
    theory.bit_error_rate,
    theory.symbol_error_rate,
    theory.capacity,
    lambda snr_db, *channel, **link: theory.outage_probability(snr_db, 0, *channel, **link),
]


@pytest.mark.parametrize("function", LINK_FORMULAS)
def test_m_and_branches_broadcast(function):
    table = function(5, m=[[2], [INF]], branches=[1, 2, 3])
    expected = [[function(5, m=m, branches=n) for n in (1, 2, 3)] for m in (2, INF)]
    assert_allclose(table, expected, rtol=1e-12)
    assert np.isscalar(expected[0][0])
    assert function([], m=2).shape == (0,)


@pytest.mark.parametrize("function", LINK_FORMULAS)
@pytest.mark.parametrize("channel", [(0, 0, 1), (10, 0.5, 2), (INF, 1, 0.5), (INF, 1, INF)])
def test_any_snr_gives_a_number(function, channel):
    values = function([-1e9, -300, 300, 1e9], *channel[:2], m=channel[2], branches=2)
    assert (values >= 0).all() and np.isfinite(values).all()
    assert (np.diff(values) * np.sign(values[-1] - values[0]) > -1e-9).all()


@pytest.mark.parametrize("function", LINK_FORMULAS)
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("m", 0.49),
        ("m", np.nan),
        ("m", None),
        ("branches", 0),
        ("branches", 1.5),
        ("branches", INF),
    ],
)
def test_bad_values_are_refused_by_name(function, name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        function(10, **{name: value})


def test_an_edge_too_sharp_to_integrate_is_refused():
    with pytest.raises(ParameterError, match="m must be at most 100000") as caught:
        theory.envelope(INF, 0.5, m=1e9)
    assert caught.value.parameter == "m"


def test_only_formulas_of_the_envelopes_law_take_m():
    takers = {n for n in theory.__all__ if "m" in inspect.signature(getattr(theory, n)).parameters}
    links = {"bit_error_rate", "symbol_error_rate", "capacity", "outage_probability"}
    assert takers == {"envelope", *links}
