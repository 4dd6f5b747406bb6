"""What a user meets on the canvas: the search, new blocks, menus, readings and the code."""

import datetime
import sys

import numpy as np
import pytest
from flowgraphs import FLAT, MULTIPATH, NOISE, RATE, block, describe, flowgraph, opened
from gnuradio import twdp
from streaming import stream

from twdp._profiles import FAMILIES
from twdp._terms import MODELS

COUNT = 20_000


def edit(dialog, **entries):
    """As Companion does when the user leaves a field of an open dialog."""
    for key, text in entries.items():
        dialog.params[key].set_value(text)
        dialog.rewrite()
        dialog.validate()


def texts(dialog, *keys):
    return [dialog.params[key].get_value() for key in keys]


def made(dialog):
    return dialog.parent.evaluate(dialog.templates.render("make"))


@pytest.mark.parametrize(
    ("word", "found"),
    [
        *((word, {FLAT, MULTIPATH}) for word in ("fading", "rayleigh", "rician", "doppler")),
        *((word, {FLAT}) for word in ("rice", "nakagami", "flat")),
        *((word, {MULTIPATH}) for word in ("multipath", "selective", "mimo", "tdl", "satellite")),
        *((word, {NOISE}) for word in ("awgn", "noise", "snr")),
        ("channel", {FLAT, MULTIPATH, NOISE}),
    ],
)
def test_the_search_finds_the_blocks(companion_platform, word, found):
    labels = {key: companion_platform.blocks[key].label for key in (FLAT, MULTIPATH, NOISE)}
    assert {key for key, label in labels.items() if word in label.lower()} == found


@pytest.fixture
def canvas(companion_platform):
    return opened(
        companion_platform, flowgraph("new", [block("samp_rate", "variable", value=2e3)], [])
    )


def dragged(canvas, block_id):
    dialog = canvas.new_block(block_id)
    dialog.params["id"].set_value(f"{block_id}_{len(canvas.blocks)}")
    canvas.rewrite()
    canvas.validate()
    return dialog


def pasted(canvas, dialog):
    copy = canvas.new_block(dialog.key)
    copy.import_data(**dialog.export_data() | {"name": dialog.name + "_0"})
    canvas.rewrite()
    return copy


@pytest.mark.parametrize("block_id", [FLAT, MULTIPATH, NOISE])
def test_new_blocks_are_independent_and_repeat(companion_platform, canvas, block_id):
    first = dragged(canvas, block_id)
    dialogs = [first, dragged(canvas, block_id), pasted(canvas, first)]
    runs = np.array([stream(made(dialog), COUNT) for dialog in dialogs])
    # 1000 Doppler cycles leave a standard error of about 0.03. Shared angles give up to 0.9.
    assert np.abs(np.corrcoef(runs) - np.eye(3)).max() < 0.15
    reopened = opened(companion_platform, canvas.export_data())
    assert np.array_equal(stream(made(reopened.get_block(first.name)), COUNT), runs[0])


def test_a_new_fader_draws_its_angles(canvas):
    faders = [made(dragged(canvas, FLAT)) for _ in range(2)]
    assert len({angle for each in faders for angle in (each.aoa1(), each.aoa2())}) == 4


def test_a_family_narrows_the_profiles_and_together_they_hold_all(dialog):
    filled, offered = dialog(MULTIPATH, {"profile": "TGn-D"}), []
    assert texts(filled, "profile_family", "profile") == ["wifi", "TGn-D"]
    for family in FAMILIES:
        edit(filled, profile_family=family)
        offered += filled.params["profile"].options
        assert texts(filled, "profile_family", "profile")[1] in offered and filled.is_valid()
    assert sorted(offered) == sorted(twdp.profile_names())
    edit(filled, profile="EVA")
    assert "vehicular" in filled.params["profile"].options["EVA"].lower()


def test_the_last_family_takes_a_typed_name(dialog):
    filled = dialog(MULTIPATH, {})
    edit(filled, profile_family="by_name", profile="EPA5")
    assert not filled.params["profile"].options and filled.params["max_doppler"].hide == "all"
    assert made(filled).max_doppler() == 5


def test_cancelling_a_dialog_restores_a_profile_of_another_family(dialog):
    filled = dialog(MULTIPATH, {"profile": "ETU"})
    before = filled.export_data()
    edit(filled, profile_family="hf", between_packets="clock")
    filled.import_data(**before)
    assert filled.export_data() == before


@pytest.mark.parametrize(("block_id", "key"), [(FLAT, "model"), (MULTIPATH, "first_tap")])
def test_every_model_has_its_name(dialog, block_id, key):
    assert set(MODELS) <= set(dialog(block_id, {}).params[key].options)


@pytest.mark.parametrize("block_id", [FLAT, MULTIPATH])
def test_the_dialog_asks_what_happens_between_packets(dialog, block_id):
    filled = dialog(block_id, {})
    for option, expected in [
        ("redraw", ("packet_len", False, False, False)),
        ("time_tags", ("", True, True, False)),
        ("clock", ("", False, False, True)),
        ("still", ("", False, False, False)),
    ]:
        edit(filled, between_packets=option)
        fader = made(filled)
        follows = fader.follow_rx_time(), fader.follow_tx_time(), fader.follow_clock()
        assert (fader.redraw_tag(), *follows) == expected
    edit(filled, redraw_tag="frame")
    assert texts(filled, "between_packets") == ["redraw"]
    edit(filled, follow_rx_time=True)
    assert texts(filled, "between_packets", "redraw_tag") == ["several", "frame"]


def test_a_new_channel_is_drawn_at_the_burst_tag(dialog):
    filled = dialog(MULTIPATH, {"burst_tag": "tx_sob", "between_packets": "redraw"})
    assert made(filled).redraw_tag() == "tx_sob"


def test_the_noise_dialog_shows_the_noise_power_before_it_is_connected(canvas):
    filled = dragged(canvas, NOISE)
    edit(filled, signal_power=2, bandwidth=400)
    assert texts(filled, "noise_power") == ["0.1 = -10 dB"]
    edit(filled, snr_db="float('inf')")
    assert texts(filled, "noise_power") == ["0"] and not filled.params["noise_power"].options


def test_the_multipath_dialog_shows_its_latency(dialog):
    filled = dialog(MULTIPATH, {"samp_rate": 10e6})
    assert texts(filled, "latency") == ["11 samples"]
    edit(filled, passband=0.95)
    assert texts(filled, "latency") == [f"{made(filled).filter_delay()} samples"] != ["11 samples"]
    edit(filled, burst_tag="packet_len")
    assert texts(filled, "latency") == ["none"]


@pytest.mark.parametrize(
    ("block_id", "entered", "words"),
    [
        (MULTIPATH, {"samp_rate": 32e3}, "effectively flat"),
        (FLAT, {"aoa1_deg": 60, "aoa2_deg": -60}, "Ray 1 Angle"),
        (FLAT, {"ray1_mode": "shift", "shift1": 101}, "clamped"),
    ],
)
def test_a_warning_is_shown_and_logged(dialog, logged, block_id, entered, words):
    filled = dialog(block_id, entered)
    assert filled.is_valid() and filled.params["warnings"].hide == "none" and logged() == ""
    assert words in " ".join(texts(filled, "warnings")[0].split())
    made(filled)
    assert logged().count("warning") == 1
    assert dialog(block_id, {"samp_rate": 10e6}).params["warnings"].hide == "all"


def test_a_channel_file_sets_the_ports(dialog, tmp_path):
    twdp.Channel(RATE, 5, "EPA", num_tx=2, num_rx=3, reverse=True).save(tmp_path / "link.json")
    filled = dialog(MULTIPATH, {"paths_mode": "channel_file", "channel_file": "link.json"})
    filled.rewrite()
    streams = [sum(p.domain == "stream" for p in side) for side in (filled.sinks, filled.sources)]
    assert streams == [3, 2]


def test_a_table_in_an_unknown_folder_is_no_error(companion_platform):
    entered = {"paths_mode": "file", "paths_file": "beside_the_flowgraph.csv"}
    assert opened(companion_platform, describe("qt", MULTIPATH, entered), file="").is_valid()


def test_a_bandwidth_above_the_sample_rate_is_accepted(dialog):
    filled = dialog(NOISE, {"snr_db": 0, "bandwidth": 2 * RATE})
    assert filled.is_valid() and made(filled).noise_power() == pytest.approx(0.5)


def test_the_code_reads_as_a_user_would_write_it(companion_platform):
    entered = {"profile": "TDL-C", "delay_spread": "300e-9", "doppler_mode": "speed", "seed": 4}
    description = describe("code", MULTIPATH, entered | {"speed": "speed"}, {"speed": 30})
    graph = opened(companion_platform, description)
    filled = graph.get_block("channel")
    assert "".join(filled.templates.render("make").split()) == (
        "twdp.make_multipath(samp_rate=samp_rate,profile='TDL-C',delay_spread=300e-9,"
        "speed=speed,carrier=2.4e9,seed=4,)"
    )
    assert list(filter(None, filled.templates.render("callbacks"))) == [
        "twdp.adjust(self.channel, {'samp_rate': samp_rate, 'speed': speed})"
    ]


def test_the_public_calls_name_a_slip_and_log_a_term_without_effect(logged):
    with pytest.raises(twdp.ParameterError, match="did you mean k_factor_db"):
        twdp.make_fader(RATE, max_doppler=10, kfactor_db=3)
    with pytest.raises(twdp.ParameterError, match="profile is no term"):
        twdp.make_fader(RATE, max_doppler=10, profile="EVA")
    fader = twdp.make_fader(RATE, max_doppler=10, model="rice", gamma=0.5, k_factor=2)
    assert "gamma has no effect" in logged()
    twdp.adjust(fader, {"k_factor_db": 10, "speed": 299_792_458 / 1e9, "carrier": 1e9})
    assert (fader.k_factor(), fader.max_doppler()) == pytest.approx((10, 1))


def test_a_flowgraph_opens_without_the_package_and_names_the_cure(companion_platform, monkeypatch):
    monkeypatch.setitem(sys.modules, "gnuradio.twdp", None)
    graph = opened(companion_platform, describe("lost", MULTIPATH, {"profile": "TGn-D"}))
    assert "run twdp setup-companion" in "".join(graph.get_error_messages())
    assert texts(graph.get_block("channel"), "profile") == ["TGn-D"]


def test_an_orbit_is_read_from_its_element_set(dialog, tmp_path, monkeypatch):
    pytest.importorskip("skyfield")
    monkeypatch.chdir(tmp_path)
    elements = (
        "1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927\n"
        "2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537\n"
    )
    (tmp_path / "station.tle").write_text(elements)
    entered = {"paths_mode": "orbit", "tle_file": "station.tle", "satellite_carrier": 437e6}
    filled = dialog(MULTIPATH, entered | {"latitude_deg": -33, "start_date": "2008-09-21"})
    start = datetime.datetime(2008, 9, 21, tzinfo=datetime.timezone.utc)
    assert made(filled).paths() == twdp.scenarios.orbit(437e6, elements, -33, 16.4, start=start)
    edit(filled, latitude_deg=91)
    assert [field.key for field, _ in filled.iter_error_messages()] == ["latitude_deg"]
