import numpy as np
import pytest
from gnuradio import twdp

from twdp._profiles import FAMILIES, catalog, entry

# Paths and RMS delay spread in ns. Normalized profiles have a nominal 1000 ns.
PROFILES = {
    "TDL-A": (23, 1000.1),
    "TDL-B": (23, 1000.0),
    "TDL-C": (24, 1000.0),
    "TDL-D": (13, 993.7),
    "TDL-E": (14, 1000.2),
    "TDLA30": (12, 30.0),
    "TDLB100": (12, 100.4),
    "TDLC300": (12, 300.3),
    "TDLC60": (12, 60.0),
    "TDLD30": (10, 30.0),
    "TDLA10": (16, 10.0),
    "TDLD10": (10, 9.9),
    "EPA": (7, 43.1),
    "EVA": (9, 356.7),
    "ETU": (9, 990.9),
    "ITU-PedA": (4, 46.0),
    "ITU-PedB": (6, 633.4),
    "ITU-VehA": (6, 370.4),
    "ITU-VehB": (6, 4001.4),
}
LINE_OF_SIGHT_K_DB = {"TDL-D": 13.3, "TDL-E": 22, "TDLD30": 12.2, "TDLD10": 12.2}


def load(name):
    return twdp.profile(name, 1e-6 if "DL-" in name.upper() else None)


def test_every_profile_is_listed():
    assert twdp.profile_names()[: len(PROFILES)] == list(PROFILES)


@pytest.mark.parametrize("name", PROFILES)
def test_delay_spread_and_line_of_sight(name):
    paths = load(name)
    assert twdp.profile_doppler(name) is None
    assert paths == load(name.lower()) == load(name.upper())
    delays = [path.delay * 1e9 for path in paths]
    weights = [10 ** (path.power_db / 10) for path in paths]
    spread = np.sqrt(np.cov(delays, aweights=weights, ddof=0))
    assert (len(paths), spread) == pytest.approx(PROFILES[name], abs=0.051)
    k_factor = 10 ** (LINE_OF_SIGHT_K_DB.get(name, -np.inf) / 10)
    assert [path.k_factor for path in paths] == pytest.approx([k_factor] + [0] * (len(paths) - 1))


@pytest.mark.parametrize("name", LINE_OF_SIGHT_K_DB)
def test_the_line_of_sight_ray_is_at_plus_0_7_doppler_and_counts_once(name):
    gains = twdp.twdp_multipath_cc(1000, 200, load(name)).path_gains(range(50_000))[:, 0, 0]
    assert np.fft.fftfreq(50_000, 1e-3)[np.abs(np.fft.fft(gains[:, 0])).argmax()] == 140
    assert np.mean(np.abs(gains) ** 2, axis=0).sum() == pytest.approx(1, abs=0.02)


def test_keywords_make_the_first_path_twdp_and_keep_its_power():
    plain, changed = twdp.profile("EVA"), twdp.profile("EVA", k_factor=10, gamma=0.8, aoa2=1)
    assert changed == [twdp.Path(0, plain[0].power_db, 10, 0.8, aoa2=1), *plain[1:]]


@pytest.mark.parametrize("name", [name for name in twdp.profile_names() if "CDL" not in name])
def test_every_profile_can_be_made_twdp_while_it_runs(name):
    spread = 1e-6 if "TDL-" in name else None
    plain, changed = load(name), twdp.profile(name, spread, k_factor=10, gamma=0.8, aoa2=1)
    assert (changed[0].k_factor, changed[0].gamma, changed[0].aoa2) == (10, 0.8, 1)
    assert (changed[0].power_db, changed[1:]) == (plain[0].power_db, plain[1:])
    channel = twdp.Channel(48e3, twdp.profile_doppler(name) or 10, plain)
    before = channel.path_gains([0])
    channel.set_paths(changed)
    assert not np.allclose(channel.path_gains([0]), before)


def direct_path(name, antennas, **options):
    paths = twdp.profile(name, **options)
    return twdp.Channel(1000, 200, paths, num_rx=antennas[0], num_tx=antennas[1])


@pytest.mark.parametrize("name", ["TDLD10", "TDLD30"])
@pytest.mark.parametrize(
    "matrix",
    [
        [[1], [1]],
        [[1, 1j], [1, -1j]],
        [[1, 1j], [1, -1j], [1, 1j], [1, -1j]],
        [[1, 1, 1j, 1j], [1, 1, -1j, -1j], [1, -1, 1j, -1j], [1, -1, -1j, 1j]],
        [[1, 1, 1, 1, 1j, 1j, 1j, 1j], [1, 1, 1, 1, -1j, -1j, -1j, -1j]],
    ],
)
def test_the_direct_ray_of_a_conformance_profile_has_the_static_matrix(name, matrix):
    gains = direct_path(name, np.shape(matrix), k_factor=np.inf).path_gains([0, 77])[..., 0]
    np.testing.assert_allclose(gains / gains[:, :1, :1], [matrix, matrix], atol=1e-5)


@pytest.mark.parametrize(("antennas", "capacity"), [(2, 13.0), (4, 26.0)])
def test_tdld30_has_the_capacity_of_a_full_rank_channel(antennas, capacity):
    h = direct_path("TDLD30", (antennas, antennas)).path_gains(np.arange(2000) * 37).sum(axis=-1)
    gram = np.eye(antennas) + 100 / antennas * h @ h.conj().swapaxes(1, 2)
    capacities = np.log2(np.linalg.det(gram).real)
    # The reference has one decimal.
    tolerance = 0.05 + 4 * capacities.std() / np.sqrt(capacities.size)
    assert capacities.mean() == pytest.approx(capacity, abs=tolerance)


def test_moving_conditions_go_by_name_too():
    assert twdp.profile("hst-750") == twdp.scenarios.high_speed_train(750, 300 / 3.6, 300, 2)
    assert twdp.profile_doppler("hst-750") == 750
    with pytest.raises(ValueError, match="delay_spread must be left out"):
        twdp.profile("HST-750", 1e-6)


def test_a_callers_edits_stay_with_the_caller():
    twdp.profile("EPA")[0].k_factor = 5
    assert twdp.profile("EPA")[0].k_factor == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("TDL-Z",), "one of TDL-A, .*got 'TDL-Z'"),
        ((None,), "one of"),
        (("TDL-A",), "delay_spread must be given"),
        (("TDL-A", 300), "delay_spread .* in seconds.*got 300"),
        (("TDL-A", 10), "in seconds"),
        (("TDL-A", -1e-9), "delay_spread"),
        (("TDL-A", float("nan")), "delay_spread"),
        (("TDL-A", "1e-7"), "delay_spread"),
        (("TDL-A", [1e-7, 2e-7]), "delay_spread"),
        (("EVA", 1e-7), "delay_spread must be left out"),
    ],
)
def test_bad_requests(arguments, message):
    with pytest.raises(ValueError, match=message):
        twdp.profile(*arguments)


@pytest.mark.parametrize(
    ("name", "base", "doppler"),
    [
        ("EPA5", "EPA", 5),
        ("EVA70", "EVA", 70),
        ("etu300", "ETU", 300),
        ("EVA 5.5 Hz", "EVA", 5.5),
        ("ETU-600", "ETU", 600),
        ("TDLA30-10", "TDLA30", 10),
        ("TDLA10-650", "TDLA10", 650),
        ("tdlc300_100", "TDLC300", 100),
        ("TDL-B100–400", "TDLB100", 400),
        ("NTN-TDLC5-200", "NTN-TDLC5", 200),
        ("NTN-TDLA100-1200", "NTN-TDLA100", 1200),
        ("itu veh a", "ITU-VehA", None),
    ],
)
def test_a_standards_own_name_sets_the_doppler(name, base, doppler):
    assert twdp.profile(name) == twdp.profile(base)
    assert twdp.profile_doppler(name) == doppler


@pytest.mark.parametrize(
    ("slip", "meant"),
    [
        ("EAV", "EVA"),
        ("EVB70", "EVA70"),
        ("TDLA300", "TDLA30"),
        ("TDLC30-100", "TDLC300-100"),
        ("VehA", "ITU-VehA"),
        ("TU12", "COST207-TU12"),
        ("LMS-Heavvy", "LMS-Heavy"),
        ("HST-750-100", "HST-750"),
    ],
)
def test_a_slip_gets_a_suggestion(slip, meant):
    with pytest.raises(twdp.ParameterError, match=f"did you mean {meant}[ ?]") as refusal:
        twdp.profile(slip)
    assert refusal.value.parameter == "profile"


def test_the_catalog_describes_every_profile():
    assert sorted(each.name for each in catalog()) == sorted(twdp.profile_names())
    assert {each.family for each in catalog()} <= set(FAMILIES)
    eva = entry("eva70")
    assert (eva.label, eva.family, eva.num_paths) == ("EVA70: Extended Vehicular A", "lte", 9)
    assert eva.delay_spread == pytest.approx(356.7e-9, abs=1e-10)
    assert (entry("TDL-C").num_paths, entry("TDL-C").delay_spread) == (24, None)


@pytest.mark.parametrize(
    ("name", "k_factor", "m", "power_db"),
    [("Light", 4.08, 19.4, 2.06), ("Average", 3.31, 10.1, 0.36), ("Heavy", 0.0071, 0.739, -8.97)],
)
def test_the_land_mobile_satellite_sets(name, k_factor, m, power_db):
    (path,) = twdp.profile(f"LMS-{name}")
    assert (path.k_factor, path.m, path.gamma) == pytest.approx((k_factor, m, 0), rel=0.005)
    assert path.power_db == pytest.approx(power_db, abs=0.005)


def test_m_goes_on_the_first_path_and_shadowing_on_all():
    paths = twdp.profile("TDLD30", m=2, shadowing_db=4)
    assert [path.m for path in paths] == [2] + [np.inf] * 9
    assert [path.shadowing_db for path in paths] == [4] * 10


@pytest.mark.parametrize(
    ("name", "idle", "cure"),
    [
        ("EVA", "gamma", "k_factor"),
        ("TGn-B", "aoa1", "k_factor"),
        ("ETU300", "aoa2", "k_factor"),
        ("TDLD30", "aoa2", "gamma"),
    ],
)
def test_a_keyword_without_effect_warns_and_names_the_cure(name, idle, cure):
    with pytest.warns(twdp.ChannelWarning, match=f"{idle} has no effect.*give {cure}") as told:
        twdp.profile(name, **{idle: 0.9})
    assert [(each.message.parameter, each.filename) for each in told] == [(idle, __file__)]


@pytest.mark.parametrize(
    ("name", "delay_spread", "idle"),
    [("EVA", None, "m"), ("CDL-D", 1e-7, "gamma"), ("CDL-A", 1e-7, "aoa1")],
)
def test_a_keyword_that_the_rays_ignore_warns_once(name, delay_spread, idle):
    with pytest.warns(twdp.ChannelWarning, match=idle) as told:
        twdp.Channel(30.72e6, 70, twdp.profile(name, delay_spread, **{idle: 0.9}))
    assert len(told) == 1


@pytest.mark.filterwarnings("error")
def test_the_steps_of_a_sweep_do_not_warn():
    twdp.profile("EVA", k_factor=0, gamma=0.9, m=2)
    twdp.profile("TDLD30", gamma=0, aoa2=1)
    twdp.profile("EVA", gamma=0, m=np.inf, shadowing_db=3)


USUAL_RATES = {
    "hf": [8e3, 48e3],
    "gsm": [1625e3 / 6, 1e6],
    "wifi": [20e6, 80e6],
    "v2v": [10e6],
    "lte": [1.92e6, 30.72e6],
    "itu": [3.84e6],
    "wimax": [4e6],
    "satellite": [1.92e6, 30.72e6],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("each", catalog(), ids=lambda each: each.name)
def test_no_profile_warns_at_a_usual_rate(each):
    paths = twdp.profile(each.name, 100e-9 if each.needs_delay_spread else None)
    for samp_rate in USUAL_RATES.get(each.family, [7.68e6, 30.72e6]):
        channel = twdp.Channel(samp_rate, 5 if each.doppler is None else each.doppler, paths)
        assert np.isfinite(channel(np.ones(64))).all()
