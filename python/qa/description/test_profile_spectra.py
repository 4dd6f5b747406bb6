"""Profiles with spectra of their own, against figures that are stated apart from profiles.json."""

from math import inf, pi, sqrt

import numpy as np
import pytest
from gnuradio import twdp

# Each path is the mean and the RMS spread of its Doppler shift, in Hz or over max_doppler.
STILL, JAKES = (0, 0), (0, sqrt(0.5))
BELL = 0, sqrt((15 / np.arctan(15) - 1) / 9)
ROUNDED = sqrt((1 / 3 - 1.72 / 5 + 0.785 / 7) / (1 - 1.72 / 3 + 0.785 / 5))


def blend(share, one, other):
    mean = share * one[0] + (1 - share) * other[0]
    square = share * np.hypot(*one) ** 2 + (1 - share) * np.hypot(*other) ** 2
    return mean, sqrt(square - mean**2)


def with_ray(k_factor, shift, scatter):
    return blend(k_factor / (1 + k_factor), (shift, 0), scatter)


GAUS1, GAUS2 = blend(5 / 6, (-0.8, 0.05), (0.4, 0.1)), blend(0.9547, (0.7, 0.1), (-0.4, 0.15))
RICE = with_ray(4.926, 0.7, JAKES)


def hf(delay_spread_ms, spread):
    return delay_spread_ms * 1e6, spread, [(0, spread / 2)] * 2


def cost(delay_spread_us, jakes, gaus1, gaus2):
    return delay_spread_us * 1e3, None, [JAKES] * jakes + [GAUS1] * gaus1 + [GAUS2] * gaus2


def sui(delay_spread_us, k_factor, *dopplers):
    first, *others = [(0, doppler * ROUNDED) for doppler in dopplers]
    return delay_spread_us * 1e3, max(dopplers), [with_ray(k_factor, 0, first), *others]


def v2v(delay_spread_ns, *edges):
    halves = [(edge * 2 / pi, abs(edge) * sqrt(0.5 - 4 / pi**2)) for edge in edges]
    return delay_spread_ns, max(edges), [STILL, *halves]


# RMS delay spread in ns, the Doppler that the standard fixes, and the paths.
PROFILES = {
    "F1487-LowQuiet": hf(0.25, 0.5),
    "F1487-LowModerate": hf(1, 1.5),
    "F1487-LowDisturbed": hf(3, 10),
    "F1487-MidQuiet": hf(0.25, 0.1),
    "F1487-MidModerate": hf(0.5, 0.5),
    "F1487-MidDisturbed": hf(1, 1),
    "F1487-MidNVIS": hf(3.5, 1),
    "F1487-HighQuiet": hf(0.5, 0.5),
    "F1487-HighModerate": hf(1.5, 10),
    "F1487-HighDisturbed": hf(3.5, 30),
    "CCIR520-Good": hf(0.25, 0.1),
    "CCIR520-Moderate": hf(0.5, 0.5),
    "CCIR520-Poor": hf(1, 1),
    "CCIR520-Flutter": hf(0.25, 10),
    "DRM-1": (0, 0, [STILL]),
    "DRM-2": (400e3, 0.1, [STILL, (0, 0.05)]),
    "DRM-3": (623e3, 2, [(0.1, 0.05), (0.2, 0.25), (0.5, 0.5), (1, 1)]),
    "DRM-4": hf(1, 1),
    "DRM-5": hf(2, 2),
    "DRM-6": (960e3, 7.2, [(0, 0.05), (1.2, 1.2), (2.4, 2.4), (3.6, 3.6)]),
    "COST207-RA4": (126.4, None, [RICE] + [JAKES] * 3),
    "COST207-RA6": (97.7, None, [RICE] + [JAKES] * 5),
    "COST207-TU6": cost(1.068, 2, 2, 2),
    "COST207-TU12": cost(1.000, 3, 5, 4),
    "COST207-BU6": cost(2.391, 2, 2, 2),
    "COST207-BU12": cost(2.488, 3, 2, 7),
    "COST207-HT6": cost(5.035, 4, 0, 2),
    "COST207-HT12": cost(4.984, 3, 3, 6),
    "TGn-A": (0, None, [BELL]),
    "TGn-B": (15.65, None, [BELL] * 9),
    "TGn-C": (33.43, None, [BELL] * 14),
    "TGn-D": (49.95, None, [BELL] * 18),
    "TGn-E": (99.00, None, [BELL] * 18),
    "TGn-F": (148.92, None, [BELL] * 18),
    "SUI-1": sui(0.1105, 4, 0.4, 0.3, 0.5),
    "SUI-2": sui(0.203, 2, 0.2, 0.15, 0.25),
    "SUI-3": sui(0.2637, 1, 0.4, 0.3, 0.5),
    "SUI-4": sui(1.257, 0, 0.2, 0.15, 0.25),
    "SUI-5": sui(2.842, 0, 2, 1.5, 2.5),
    "SUI-6": sui(5.240, 0, 0.4, 0.3, 0.5),
    "V2V-RuralLOS": v2v(29.1, 492, -295),
    "V2V-UrbanApproachingLOS": v2v(75.1, 236, -157, 492),
    "V2V-StreetCrossingNLOS": v2v(181.9, 295, -98, 591),
    "V2V-HighwayLOS": v2v(59.4, 689, -492, 886),
    "V2V-HighwayNLOS": v2v(223.0, 689, -492, 886),
    "NTN-TDL-A": (1000, None, [JAKES] * 3),
    "NTN-TDL-B": (1000, None, [JAKES] * 4),
    "NTN-TDL-C": (1000, None, [with_ray(10**1.0224, 0.7, JAKES), JAKES]),
    "NTN-TDL-D": (1000, None, [with_ray(10**1.1707, 0.7, JAKES), JAKES, JAKES]),
    "NTN-TDLA100": (100.4, None, [JAKES] * 3),
    "NTN-TDLC5": (5.012, None, [with_ray(10**0.83, 0.7, JAKES), JAKES]),
}
DRAWS = 1500


def load(name):
    return twdp.profile(name, 1e-6 if name.startswith("NTN-TDL-") else None)


def measured_dopplers(paths, max_doppler, narrowest):
    """Each path's mean shift and spread, from its slope at times that are far apart."""
    rate = 1000 * max_doppler or 1
    stride = round(rate / narrowest) + 1
    indices = np.arange(DRAWS)[:, None] * stride + [0, 1]
    gains = twdp.Channel(rate, max_doppler, paths).path_gains(indices.ravel())[:, 0, 0]
    now, then = gains[::2].astype(complex), gains[1::2]
    turn = np.angle(np.sum(then * now.conj(), axis=0))
    rest = np.linalg.norm(then - now * np.exp(1j * turn), axis=0) / np.linalg.norm(now, axis=0)
    return np.c_[turn, rest] * rate / (2 * pi)


@pytest.mark.parametrize("name", PROFILES)
def test_delay_spread_and_fixed_doppler(name):
    delay_spread, doppler, dopplers = PROFILES[name]
    paths = load(name)
    weights = [10 ** (path.power_db / 10) for path in paths]
    spread = sqrt(np.cov([path.delay * 1e9 for path in paths], aweights=weights, ddof=0))
    assert spread == pytest.approx(delay_spread, rel=0.002)
    assert (twdp.profile_doppler(name), len(paths)) == (doppler, len(dopplers))


@pytest.mark.parametrize("name", PROFILES)
def test_each_path_has_its_mean_shift_and_doppler_spread(name):
    _, doppler, dopplers = PROFILES[name]
    doppler, expected = 1 if doppler is None else doppler, np.array(dopplers, float)
    spreads = expected[:, 1:]
    measured = measured_dopplers(load(name), doppler, spreads[spreads > 0].min(initial=inf))
    # With independent draws, both estimates have a standard error of about spread/√(2·DRAWS).
    tolerance = 5 * spreads / sqrt(2 * DRAWS) + 1e-4 * doppler + 1e-9
    assert (abs(measured - expected) <= tolerance).all(), measured


@pytest.mark.parametrize(("model", "k_factor"), [*zip("ABCDEF", [1, 1, 1, 2, 4, 4], strict=True)])
def test_a_line_of_sight_twin_adds_a_ray_to_the_same_scatter(model, k_factor):
    plain, twin = load(f"TGn-{model}"), load(f"TGn-{model}-LOS")
    assert twin[1:] == plain[1:]
    assert (twin[0].k_factor, twin[0].spectrum) == (k_factor, twdp.Spectrum.bell())
    assert twin[0].power_db - 10 * np.log10(1 + k_factor) == pytest.approx(plain[0].power_db)
    assert -np.cos(twin[0].aoa1) == pytest.approx(np.cos(pi / 4), abs=1e-4)
