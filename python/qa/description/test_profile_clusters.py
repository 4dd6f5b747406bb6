"""The clustered delay lines, against closed forms and a plain model that goes ray by ray."""

import json
import math
import pickle
from importlib import resources

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import twdp
from twdp import Antennas

FIGURES = json.loads(resources.files("twdp._profiles").joinpath("clusters.json").read_text("utf-8"))
OFFSETS = np.append(FIGURES["ray_offsets"], np.negative(FIGURES["ray_offsets"]))
CROSS = (-math.pi / 4, math.pi / 4)
LAGS = np.array([0, 0.3, 0.7])  # in Doppler cycles


def channel(name, base=None, handset=None, **options):
    base, handset = base or Antennas(), handset or Antennas()
    paths = twdp.cdl(name, 300e-9, base, handset, **options)
    return twdp.Channel(1e6, 1e3, paths, False, base.count, handset.count)


def plain_field(panel, azimuth, zenith):
    """[angle, θ or φ, antenna], by the standard's own route: one angle ψ turns the polarization."""
    r = np.c_[np.sin(zenith) * np.cos(azimuth), np.sin(zenith) * np.sin(azimuth), np.cos(zenith)]
    turn = Rotation.from_euler("ZY", [panel.bearing, panel.downtilt])
    x, y, z = turn.inv().apply(r).T
    down_db = 12 * (np.degrees([np.arcsin(z), np.arctan2(y, x)]) / 65) ** 2
    gain_db = 8 - np.minimum(down_db.sum(0), 30) if panel.pattern == "38.901" else 0 * x
    tilt, off_axis = panel.downtilt, azimuth - panel.bearing
    psi = np.arctan2(
        np.sin(tilt) * np.sin(off_axis),
        np.cos(tilt) * np.sin(zenith) - np.sin(tilt) * np.cos(zenith) * np.cos(off_axis),
    )
    antennas = [
        10 ** (gain_db / 20)
        * np.exp(2j * np.pi * r @ turn.apply([0, column * panel.spacing, -row * panel.spacing]))
        * [np.cos(slant + psi), np.sin(slant + psi)]
        for slant in panel.slants
        for column in range(panel.columns)
        for row in range(panel.rows)
    ]
    return np.transpose(antennas), r


def plain_covariance(name, base, handset, heading):
    """[lag, pair, pair], as the exact mean over couplings: the two ends are then independent."""
    table = FIGURES["profiles"][name]
    offsets = np.array(np.meshgrid(OFFSETS, OFFSETS)).reshape(2, -1)
    leak = 10 ** (-table["cross_polarization_db"] / 10)
    rows = table["clusters"] + ([table["direct"]] if "direct" in table else [])
    total = 0
    for row in rows:
        is_direct = row is table.get("direct")
        spreads = np.array(table["spreads"])[:, None] * (not is_direct)
        aod, aoa, zod, zoa = np.radians(np.c_[row[2:]] + spreads * offsets.repeat(2, axis=0))
        (tx, _), (rx, r) = plain_field(base, aod, zod), plain_field(handset, aoa, zoa)
        turns = np.exp(2j * np.pi * np.outer(LAGS, r @ [np.cos(heading), np.sin(heading), 0]))
        if is_direct:
            h = np.kron(rx[0, 0], tx[0, 0]) - np.kron(rx[0, 1], tx[0, 1])
            part = turns[:, :1, None] * np.outer(h, h.conj())
        else:
            at_rx = np.einsum("ln,npi,npj->lpij", turns, rx, rx.conj()) / len(rx)
            at_tx = np.einsum("nqi,nqj->qij", tx, tx.conj()) / len(tx)
            part = np.einsum("lpab,pq,qcd->lacbd", at_rx, [[1, leak], [leak, 1]], at_tx)
        total += 10 ** (row[1] / 10) * part.reshape(len(LAGS), base.count * handset.count, -1)
    return total / sum(10 ** (row[1] / 10) for row in rows)


def covariance_of_rays(paths):
    weights = np.concatenate([10 ** (path.power_db / 20) * path.rays.weights for path in paths])
    weights = weights.reshape(len(weights), -1)
    shifts = np.concatenate([path.rays.shifts for path in paths])
    return (np.exp(2j * np.pi * np.outer(LAGS, shifts))[:, None] * weights.T) @ weights.conj()


def agree(draws, expected):
    """Whether the mean is within six standard errors everywhere."""
    tolerance = 6 * np.std(draws, axis=0, ddof=1) / math.sqrt(len(draws)) + 1e-9
    return np.all(np.abs(np.mean(draws, axis=0) - expected) < tolerance)


@pytest.mark.parametrize(
    ("name", "base", "handset", "heading"),
    [
        ("CDL-A", Antennas(bearing=0), Antennas(2, bearing=math.pi), 0.0),
        (
            "CDL-B",
            Antennas(2, 2, [0.3], "38.901", 0.6, -0.4, 0.5),
            Antennas(1, 1, CROSS, bearing=2),
            2,
        ),
        ("CDL-C", Antennas(1, 2, CROSS, "38.901", bearing=0), Antennas(1, 2, bearing=math.pi), -1),
        (
            "CDL-D",
            Antennas(1, 1, CROSS, bearing=0),
            Antennas(1, 2, CROSS, "38.901", 1, 3, -0.3),
            0.5,
        ),
    ],
)
def test_the_covariance_over_antennas_and_time(name, base, handset, heading):
    couplings = [
        covariance_of_rays(twdp.cdl(name, 1e-7, base, handset, heading=heading, seed=seed))
        for seed in range(25)
    ]
    assert agree(couplings, plain_covariance(name, base, handset, heading))
    assert not agree(couplings, plain_covariance(name, base, handset, heading + 0.1))


def test_a_channel_has_the_covariance_of_its_rays():
    link = channel("CDL-C", Antennas(columns=2), Antennas(slants=CROSS), heading=1)
    products = []
    for _ in range(150):
        link.redraw()
        gains = link.path_gains(LAGS * 1000).reshape(len(LAGS), 4, -1)
        products.append(gains @ gains[0].conj().T)
    assert agree(products, covariance_of_rays(link.paths()))
    assert not agree(products, covariance_of_rays(link.paths()).conj())


@pytest.mark.parametrize(("letter", "count"), [*zip("ABCDE", [23, 23, 24, 14, 15], strict=True)])
def test_delays_and_powers_are_those_of_the_tapped_delay_line(letter, count):
    paths = twdp.profile(f"cdl-{letter}", 1e-6)
    assert (len(paths), paths) == (count, twdp.cdl(letter, 1e-6))
    assert sum(10 ** (path.power_db / 10) for path in paths) == pytest.approx(1)
    tapped = twdp.delay_spread(twdp.profile(f"TDL-{letter}", 1e-6))
    assert twdp.delay_spread(paths) == pytest.approx(tapped, rel=1e-3)


def test_the_direct_ray_comes_from_the_base():
    # CDL-D has it 8.5° above the horizon, at an azimuth of 180°.
    gains = channel("CDL-D", heading=math.pi).path_gains([0, 100])[:, 0, 0, 0]
    assert np.angle(gains[1] / gains[0]) / math.tau * 10 == pytest.approx(0.98902, abs=1e-4)
    aimed = Antennas(2, 2, pattern="38.901", downtilt=math.radians(8.5))
    on_axis = channel("CDL-D", aimed).path_gains([0])[0, 0, :, 0]
    assert on_axis == pytest.approx(on_axis[0], abs=1e-5)
    assert abs(on_axis[0] / gains[0]) == pytest.approx(10 ** (8 / 20), abs=1e-4)


def test_crossed_antennas_hear_only_what_leaks():
    paths = twdp.cdl("CDL-E", 1e-7, Antennas(), Antennas(slants=[math.pi / 2]))
    powers = [np.sum(np.abs(path.rays.weights) ** 2) for path in paths]
    assert powers == pytest.approx([0] + [10**-0.8] * 14)
    assert np.isfinite(twdp.Channel(30.72e6, 10, paths)(np.ones(100))).all()


def test_the_seed_picks_the_coupling():
    assert twdp.cdl("A", 1e-7, seed=4) == twdp.cdl("CDL-A", 1e-7, seed=4) != twdp.cdl("A", 1e-7)


def test_antennas_are_values():
    panel = Antennas(2, 1, np.array([0, 1]), bearing=0)
    assert repr(panel) == "Antennas(rows=2, slants=(0.0, 1.0), bearing=0.0)"
    assert {panel, eval(repr(panel)), pickle.loads(pickle.dumps(panel))} == {panel}
    assert (panel.count, repr(Antennas())) == (4, "Antennas()")


@pytest.mark.parametrize("angle", [{"slants": (-45, 45)}, {"bearing": 120}, {"downtilt": 6}])
def test_degrees_warn_once(angle):
    with pytest.warns(twdp.ChannelWarning, match=f"{next(iter(angle))} is in radians") as told:
        Antennas(**angle)
    assert len(told) == 1


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("rows", [0, 1.5, 10**9]),
        ("columns", [-1, "2"]),
        ("slants", [[], [[0, 1]], [math.nan], "cross"]),
        ("pattern", ["dipole", None]),
        ("spacing", [-1, math.inf]),
        ("bearing", [math.nan]),
        ("downtilt", [None]),
    ],
)
def test_a_bad_panel_is_refused_by_name(name, values):
    for value in values:
        with pytest.raises(ValueError, match=name):
            Antennas(**{name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("name", "CDL-F"),
        ("name", "TDL-A"),
        ("delay_spread", 300),
        ("delay_spread", None),
        ("base", 4),
        ("handset", Antennas(4, 4)),
        ("heading", math.nan),
        ("seed", 0.5),
    ],
)
def test_a_bad_argument_is_refused_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        twdp.cdl(**{"name": "CDL-A", "delay_spread": 1e-7, name: value})
