"""Variables of a running program: the live ones reach their block, and none can end it."""

import math

import numpy as np
import pytest
import yaml
from flowgraphs import (
    FLAT,
    MULTIPATH,
    NOISE,
    RATE,
    block,
    describe,
    flowgraph,
    load,
    opened,
    outputs,
)
from gnuradio import twdp

AT_SPEED = 30 * 5e9 / 299_792_458
SHARED = {"seed": 1, "redraw_tag": "'a'", "follow_rx_time": False, "follow_tx_time": False}
SHARED |= {"follow_clock": False}
SLOW = {"m": 2, "shadowing_db": 3}
IN_SECONDS = {"fluctuation_mode": "seconds", "shadowing_mode": "seconds"}
TIMES = {"fluctuation_time": 1, "shadowing_time": 2}
IN_METERS = {"fluctuation_mode": "meters", "shadowing_mode": "meters", "doppler_mode": "speed"}
DISTANCES = {"fluctuation_distance": 10, "shadowing_distance": 20, "speed": 10}
CONVERTED = {"doppler_mode": "speed", "k_mode": "db", "gamma_mode": "delta"}
CONVERTED_VALUES = {"speed": 30, "carrier": 5e9, "k_factor_db": 0, "delta": 1}

# Block id, fixed entries, and the entries that are tied to a variable of their own name.
TIED = {
    "direct": (
        FLAT,
        {},
        {"max_doppler": 1, "k_factor": 1, "gamma": 1, "aoa1_deg": 1, "aoa2_deg": 2} | SHARED,
    ),
    "derived": (
        FLAT,
        CONVERTED | {"ray1_mode": "shift", "ray2_mode": "shift"},
        CONVERTED_VALUES | {"shift1": 10, "shift2": 20},
    ),
    "wideband": (
        MULTIPATH,
        {"first_tap": "twdp"},
        {"max_doppler": 1, "k_factor": 1, "gamma": 1} | SHARED,
    ),
    "spread": (
        MULTIPATH,
        CONVERTED | {"first_tap": "twdp", "profile": "TDL-A", "max_delay": 5e-6},
        CONVERTED_VALUES | {"delay_spread": 1e-7},
    ),
    "slow": (FLAT, {"model": "ftr"} | IN_SECONDS, SLOW | TIMES),
    "walking": (FLAT, {"model": "ftr", "shadowing_db": 3} | IN_METERS, DISTANCES),
    "wide_slow": (MULTIPATH, {"first_tap": "ftr"} | IN_SECONDS, SLOW | TIMES),
    "wide_walking": (MULTIPATH, {"first_tap": "ftr", "shadowing_db": 3} | IN_METERS, DISTANCES),
    "chooser": (MULTIPATH, {"max_delay": 5e-6}, {"profile": "'EPA'"}),
    "listed": (MULTIPATH, {"paths_mode": "list"}, {"paths": [(0, 0)]}),
    "table": (MULTIPATH, {"paths_mode": "file"}, {"paths_file": "'first.csv'", "max_doppler": 9}),
    "snr": (NOISE, {}, {"snr_db": 10, "signal_power": 1, "bandwidth": RATE / 2, "seed": 0}),
    "ebn0": (NOISE, {"snr_mode": "ebn0"}, {"ebn0_db": 10, "bit_rate": RATE}),
}
# Block id, entries and variables.
EXPRESSIONS = {
    "ratio": (FLAT, {"max_doppler": "samp_rate / 100"}, {"samp_rate": 2e6}),
    "chained": (FLAT, {"max_doppler": "fd"}, {"samp_rate": 2e6, "fd": "samp_rate / 100"}),
    "wide_ratio": (MULTIPATH, {"max_doppler": "samp_rate / 100"}, {}),
    "divided": (FLAT, {"k_factor": "1 / x", "seed": -1}, {"x": 1}),
    "echo": (MULTIPATH, {"paths_mode": "list", "paths": "[twdp.Path(0, 0, x)]"}, {"x": 1}),
    "shaped": (
        MULTIPATH,
        {"spectrum_mode": "file", "spectrum_file": "spectrum.csv", "max_doppler": "fd"}
        | {"first_tap": "rice", "k_factor": "x"},
        {"x": 1, "fd": 100},
    ),
}


def slider(name, value, start, stop):
    step = (stop - start) / 100
    return block(name, "variable_qtgui_range", value=value, start=start, stop=stop, step=step)


CHAIN = ["source", "throttle", "fader", "wideband", "noise", "sink"]
WINDOW = flowgraph(
    "sliders",
    [
        block("samp_rate", "variable", value=32e3),
        slider("k", 5, -10, 90),
        slider("fd", 100, 0, 1e5),
        slider("spread", 1e-5, 0, 1e-3),
        slider("band", 1e4, -1e5, 1e5),
        slider("pace", 1, -1, 9),
        block("converted", "variable", value="twdp.doppler_from_speed(pace, 1e9)"),
        block("source", "blocks_null_source"),
        block("throttle", "blocks_throttle", samples_per_second=1e6),
        block("fader", FLAT, k_factor="k", max_doppler="fd"),
        block(
            "wideband", MULTIPATH, profile="TDL-A", delay_spread="spread", max_doppler="converted"
        ),
        block("noise", NOISE, bandwidth="band"),
        block("sink", "blocks_null_sink"),
    ],
    [[name, "0", CHAIN[i + 1], "0"] for i, name in enumerate(CHAIN[:-1])],
    window=True,
)


@pytest.fixture(scope="module")
def programs(grcc, tmp_path_factory):
    described = {name: describe(name, *each) for name, each in EXPRESSIONS.items()}
    for name, (block_id, entered, variables) in TIED.items():
        tied = {key: key for key in variables}
        described[name] = describe(name, block_id, entered | tied, variables)
    described["bypassed"] = describe("bypassed", FLAT, {"k_factor": "x"}, {"x": 1})
    described["bypassed"]["blocks"][1]["states"]["state"] = "bypassed"
    folder = tmp_path_factory.mktemp("flowgraphs")
    for name, description in (described | {"sliders": WINDOW}).items():
        (folder / f"{name}.grc").write_text(yaml.safe_dump(description))
    return grcc(sorted(folder.iterdir()))


@pytest.fixture
def program(programs, tmp_path, monkeypatch, logged):
    monkeypatch.chdir(tmp_path)
    for name, power_db in [("first", 0), ("second", -3), ("spoiled", "loud")]:
        (tmp_path / f"{name}.csv").write_text(f"delay_ns,power_db\n0,{power_db}\n")
    (tmp_path / "spectrum.csv").write_text("shift_hz,power\n-20,0\n10,1\n40,0\n")

    def start(name):
        top_block = load(programs / f"{name}.py")[1]()
        logged()
        return top_block

    return start


def setting(block, name):
    """What the block's getter gives, or else that field of its first path."""
    return getattr(block, name)() if hasattr(block, name) else getattr(block._paths()[0], name)


def tdl_a(delay_spread=1e-7, k_factor=1, gamma=1):
    return twdp.profile("TDL-A", delay_spread, k_factor=k_factor, gamma=gamma)


# Program, variable, its new value, and what the block's getter then gives.
CHANGES = [
    ("direct", "samp_rate", 5e5, "samp_rate", 5e5),
    ("direct", "k_factor", 3, "k_factor", 3),
    ("direct", "gamma", 0.25, "gamma", 0.25),
    ("direct", "aoa1_deg", 90, "aoa1", math.pi / 2),
    ("direct", "aoa2_deg", 180, "aoa2", math.pi),
    ("derived", "speed", 60, "max_doppler", 2 * AT_SPEED),
    ("derived", "carrier", 1e10, "max_doppler", 2 * AT_SPEED),
    ("derived", "speed", 60, "aoa1", math.acos(-5 / AT_SPEED)),
    ("derived", "k_factor_db", 20, "k_factor", 100),
    ("derived", "delta", 0.8, "gamma", 0.5),
    ("derived", "shift1", 0, "aoa1", math.pi / 2),
    ("derived", "shift2", 0, "aoa2", math.pi / 2),
    ("wideband", "k_factor", 7, "paths", twdp.profile("EVA", k_factor=7, gamma=1)),
    ("wideband", "gamma", 0.5, "paths", twdp.profile("EVA", k_factor=1, gamma=0.5)),
    ("spread", "delay_spread", 3e-7, "paths", tdl_a(delay_spread=3e-7)),
    ("spread", "k_factor_db", 10, "paths", tdl_a(k_factor=10)),
    ("spread", "delta", 0, "paths", tdl_a(gamma=0)),
    ("spread", "speed", 60, "max_doppler", 2 * AT_SPEED),
    ("spread", "carrier", 1e10, "max_doppler", 2 * AT_SPEED),
    *(
        (kind + name, variable, value, field, expected)
        for kind in ("", "wide_")
        for name, variable, value, field, expected in [
            ("slow", "m", 5, "m", 5),
            ("slow", "shadowing_db", 8, "shadowing_db", 8),
            ("slow", "fluctuation_time", 3, "fluctuation_time", 3),
            ("slow", "shadowing_time", 4, "shadowing_time", 4),
            ("walking", "fluctuation_distance", 30, "fluctuation_time", 3),
            ("walking", "shadowing_distance", 40, "shadowing_time", 4),
            ("walking", "speed", 5, "shadowing_time", 4),
        ]
    ),
    ("chooser", "profile", "ETU", "paths", twdp.profile("ETU")),
    ("chooser", "profile", "TDL-C", "paths", twdp.profile("TDL-C", 100e-9)),
    ("chooser", "profile", "EVA70", "max_doppler", 70),
    ("listed", "paths", np.array([[0, -3]]), "paths", [twdp.Path(0, -3)]),
    ("table", "paths_file", "second.csv", "paths", [twdp.Path(0, -3)]),
    ("snr", "snr_db", 20, "noise_power", 0.02),
    ("snr", "signal_power", 3, "noise_power", 0.6),
    ("snr", "bandwidth", 0, "noise_power", 0.1),
    ("snr", "samp_rate", 2 * RATE, "noise_power", 0.4),
    ("snr", "seed", 8, "seed", 8),
    ("ebn0", "ebn0_db", 20, "noise_power", 0.01),
    ("ebn0", "bit_rate", RATE / 4, "noise_power", 0.4),
    *(
        (name, key, value, key, value)
        for name in ("direct", "wideband")
        for key, value in [
            ("max_doppler", 50),
            ("seed", 8),
            ("redraw_tag", "b"),
            ("follow_rx_time", True),
            ("follow_tx_time", True),
            ("follow_clock", True),
        ]
    ),
]


@pytest.mark.parametrize(("name", "variable", "value", "getter", "expected"), CHANGES)
def test_a_live_entry_follows_its_variable(program, name, variable, value, getter, expected):
    running = program(name)
    getattr(running, f"set_{variable}")(value)
    found = setting(running.channel, getter)
    assert found == (pytest.approx(expected) if isinstance(expected, float) else expected)


@pytest.mark.parametrize("block_id", [FLAT, MULTIPATH, NOISE])
def test_just_the_live_entries_are_underlined(companion_platform, block_id):
    graph = opened(companion_platform, describe("plain", block_id, {}))
    dialog = graph.get_block("channel")
    callbacks = dialog.templates["callbacks"]
    underlined = {key for key in dialog.params if any(key in text for text in callbacks)} - {"id"}
    assert underlined == {variable for name, variable, *_ in CHANGES if TIED[name][0] == block_id}


@pytest.mark.parametrize(("name", "variable", "getter"), [(*row[:2], row[3]) for row in CHANGES])
def test_no_value_raises_or_spoils_the_last_good_one(program, logged, name, variable, getter):
    running = program(name)
    before = setting(running.channel, getter)
    for value in [math.nan, [1, 2], 1j, object(), np.arange(3.0)]:
        getattr(running, f"set_{variable}")(value)
        assert setting(running.channel, getter) == before
    assert "the last good value stays" in logged()


@pytest.mark.parametrize(
    ("name", "variable", "value", "getter", "reason"),
    [
        ("direct", "k_factor", -1, "k_factor", "k_factor must be from 0"),
        ("direct", "max_doppler", RATE, "max_doppler", "samp_rate/2"),
        ("derived", "speed", -1, "max_doppler", "speed is -1 m/s"),
        ("derived", "delta", 2, "gamma", "delta must be"),
        ("divided", "x", 0, "k_factor", "division by zero"),
        ("echo", "x", -1, "paths", "k_factor must be from 0"),
        ("spread", "delay_spread", -1, "paths", "delay_spread must be"),
        ("spread", "delay_spread", 1e-6, "paths", "max_delay"),
        ("listed", "paths", [(1e-6, 0)], "paths", "max_delay"),
        ("chooser", "profile", "EVB", "paths", "did you mean"),
        ("chooser", "profile", "DRM-3", "max_doppler", "max_delay"),
        ("table", "paths_file", "none.csv", "paths", "none.csv"),
        ("table", "paths_file", "spoiled.csv", "paths", "loud"),
        ("wideband", "samp_rate", 2 * RATE, "samp_rate", "until the flowgraph is run again"),
        ("wide_ratio", "samp_rate", 2 * RATE, "max_doppler", "until the flowgraph is run again"),
    ],
)
def test_a_refusal_says_why_once(program, logged, name, variable, value, getter, reason):
    running = program(name)
    before = setting(running.channel, getter)
    for _ in range(3):
        getattr(running, f"set_{variable}")(value)
    (warning,) = logged().splitlines()
    assert reason in warning and setting(running.channel, getter) == before


@pytest.mark.parametrize("name", ["ratio", "chained"])
def test_values_that_change_together_are_judged_together(program, name):
    running = program(name)
    for samp_rate in (32e3, 2e6):
        running.set_samp_rate(samp_rate)
        assert running.channel.samp_rate() == samp_rate
        assert running.channel.max_doppler() == samp_rate / 100


def test_a_refused_value_holds_up_no_other(program):
    running = program("wideband")
    running.set_samp_rate(2 * RATE)
    running.set_k_factor(-1)
    running.set_max_doppler(50)
    running.set_gamma(0.5)
    assert running.channel.max_doppler() == 50
    assert running.channel.paths() == twdp.profile("EVA", k_factor=1, gamma=0.5)


def test_a_refused_value_applies_once_it_is_allowed(program):
    running = program("direct")
    running.set_max_doppler(RATE)
    running.set_samp_rate(4 * RATE)
    assert running.channel.max_doppler() == RATE


def test_a_variable_leaves_the_other_settings_alone(program):
    running = program("divided")
    drawn_seed = running.channel.seed()
    running.channel.set_gamma(0.125)
    running.set_x(2)
    assert (running.channel.seed(), running.channel.gamma()) == (drawn_seed, 0.125)


def test_a_bypassed_block_ignores_its_variables(program, logged):
    running = program("bypassed")
    running.set_x(2)
    assert logged() == "" and set(*outputs(running)) == {1}


def test_a_measured_spectrum_stays_with_paths_that_change(program):
    running = program("shaped")
    running.set_fd(50)
    running.set_x(7)
    assert running.channel.paths()[0].k_factor == 7


def test_sliding_the_doppler_below_a_shift_clamps_it_and_logs_that_once(program, logged):
    running = program("derived")
    for speed in (0.3, 0.2, 0.1):
        running.set_speed(speed)
    assert logged().count("clamped") == 1
    assert running.channel.sinusoids()[1][0] == pytest.approx(running.channel.max_doppler())


def test_no_slider_ends_a_window(programs, run_python, repository):
    printed = run_python(
        """
        import sys
        sys.path.insert(0, sys.argv[2])
        from flowgraphs import play
        from PyQt5 import Qt

        def user(window):
            def settings():
                fader, wideband = window.fader, window.wideband
                rates = fader.max_doppler(), wideband.max_doppler(), window.noise.bandwidth()
                return fader.k_factor(), wideband.paths(), rates

            def slide(name, position):
                slider = getattr(window, f"_{name}_win").findChild(Qt.QSlider)
                slider.setValue(position)
                index = window.noise.sample_index()
                return lambda: window.noise.sample_index() > index + 50_000

            before = settings()
            for name, position in [("k", 0), ("fd", 100), ("spread", 50), ("band", 0)]:
                yield slide(name, position)
            print("now the Variable block", flush=True)
            yield slide("pace", 0)
            assert settings() == before
            yield slide("k", 30)
            assert window.fader.k_factor() == 20
            print("still running")

        play(sys.argv[1], user)
        """,
        programs / "sliders.py",
        repository / "python/qa/companion",
    )
    entries, _, variable_block = printed.partition("now the Variable block")
    assert entries.count("the last good value stays") == 4 and "Traceback" not in entries
    assert "speed must be" in variable_block and "still running" in variable_block
