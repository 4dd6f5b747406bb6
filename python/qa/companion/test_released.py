"""Released flowgraphs and programs still give their channels. Never edit the stored files.

version1/ and version1_1/ hold examples of those releases, and entries.grc, which their Companion
saved with every option in use. entries.txt is the program that it wrote for that flowgraph.
samples.npz has every 111th sample that release 1.1.0 gave, and noise_definition.txt is its
definition of the noise block.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from flowgraphs import COUNT, NOISE, describe, load, opened, outputs
from gnuradio import twdp
from streaming import stream

STORED = Path(__file__).parent / "version1"
VERSION_1_1 = Path(__file__).parent / "version1_1"


def fader(*arguments, **options):
    return lambda: twdp.twdp_fader_cc(*arguments, **options)


def tdl_d(seed, **first_path):
    paths = twdp.profile("TDL-D", 50e-9, **first_path)
    return lambda: twdp.twdp_multipath_cc(10e6, 10, paths, seed=seed)


EXAMPLES = {
    "explorer": {"fader": fader(8000, 25 * 2.4e9 / 299_792_458, 10**1.2, 0.9)},
    "ofdm_flat": {
        "rayleigh": fader(1e6, 10, 0, 0, seed=1),
        "rice": fader(1e6, 10, 30, 0, seed=2),
        "two_wave": fader(1e6, 10, 30, 1, seed=3),
    },
    "ofdm_multipath": {"standard": tdl_d(1), "two_wave": tdl_d(2, k_factor=30, gamma=1)},
    "uhd_loop": {"fader": fader(5e6, 10 * 2.45e9 / 299_792_458)},
    "zmq_emulator": {"fader": fader(1e6, 100)},
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_gives_its_channels(companion_platform, name):
    graph = opened(companion_platform, companion_platform.parse_flow_graph(STORED / f"{name}.grc"))
    assert graph.get_error_messages() == []
    for block_name, expected in EXAMPLES[name].items():
        made = graph.evaluate(graph.get_block(block_name).templates.render("make"))
        np.testing.assert_allclose(stream(made, COUNT), stream(expected(), COUNT), atol=1e-5)


@pytest.fixture(scope="module")
def rewritten(grcc):
    return grcc([STORED / "entries.grc"]) / "entries.py"


@pytest.mark.parametrize("variables", [{}, {"level": 7, "flag": False, "key": "other"}], ids=str)
def test_every_entry_gives_what_its_program_gave(rewritten, variables, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paths.csv").write_text("delay_ns,power_db,k_factor\n0,0,3\n1500,-4,0\n")
    results = []
    for program in (shutil.copy(STORED / "entries.txt", "entries.py"), rewritten):
        top_block = load(program)[1]()
        for name, value in variables.items():
            getattr(top_block, f"set_{name}")(value)
        channels = [each for key, each in sorted(vars(top_block).items()) if "channel" in key]
        tags = [(each.redraw_tag(), each.follow_rx_time()) for each in channels]
        results.append((outputs(top_block), tags))
    (before, tags_before), (now, tags_now) = results
    assert len(before) == 11 and tags_now == tags_before
    np.testing.assert_allclose(now, before, atol=1e-5)


@pytest.fixture(scope="module")
def released_samples():
    with np.load(VERSION_1_1 / "samples.npz") as stored:
        return dict(stored)


@pytest.fixture(scope="module", params=["its own program", "written anew"])
def program_of_1_1(request, grcc, tmp_path_factory):
    if request.param == "written anew":
        return load(grcc([VERSION_1_1 / "entries.grc"]) / "entries.py")[1]
    folder = tmp_path_factory.mktemp("released")
    return load(shutil.copy(VERSION_1_1 / "entries.txt", folder / "entries.py"))[1]


CHANGED = {"level": 7, "share": 0.25, "key": "other", "flag": False, "table": "other_paths.csv"}


@pytest.mark.parametrize(("when", "variables"), [("made", {}), ("changed", CHANGED)])
def test_every_entry_of_1_1_gives_the_released_samples(
    program_of_1_1, released_samples, when, variables, monkeypatch, logged
):
    monkeypatch.chdir(VERSION_1_1)
    top_block = program_of_1_1()
    for name, value in variables.items():
        getattr(top_block, f"set_{name}")(value)
    top_block.run()
    assert "last good value" not in logged()
    sinks = [key.split()[1] for key in released_samples if key.startswith(when)]
    assert len(sinks) >= 10
    for sink in sinks:
        found = getattr(top_block, sink).data()[::111]
        expected = released_samples[f"{when} {sink}"]
        np.testing.assert_allclose(found, expected, 0, 1e-4, err_msg=sink)
    for block in top_block.channel_live_direct, top_block.channel_live_wideband:
        timing = block.redraw_tag(), block.follow_rx_time(), block.follow_tx_time()
        assert timing == (("other", False, True) if variables else ("frame", True, False))


@pytest.mark.parametrize("name", ["explorer", "wideband_explorer", "zmq_emulator"])
def test_an_example_of_1_1_keeps_the_seeds_and_angles_that_it_leaves_out(
    companion_platform, released_samples, name
):
    description = companion_platform.parse_flow_graph(VERSION_1_1 / f"{name}.grc")
    graph = opened(companion_platform, description)
    assert graph.get_error_messages() == []
    blocks = [block for block in graph.blocks if block.key.startswith("twdp")]
    assert blocks
    for block in blocks:
        found = stream(graph.evaluate(block.templates.render("make")), 4000)[::111]
        np.testing.assert_allclose(found, released_samples[f"{name} {block.name}"], 0, 1e-4)


def test_a_definition_that_1_1_installed_still_judges_its_entries(companion_platform, monkeypatch):
    """`twdp setup-companion` copies the definitions, so they can outlive their release."""
    definition = yaml.safe_load((VERSION_1_1 / "noise_definition.txt").read_text())
    monkeypatch.setitem(
        companion_platform.blocks, NOISE, companion_platform.new_block_class(**definition)
    )
    graph = opened(companion_platform, describe("old", NOISE, {"signal_power": 4}))
    assert graph.get_error_messages() == []
    made = graph.evaluate(graph.get_block("channel").templates.render("make"))
    assert made.noise_power() == pytest.approx(0.04)
    graph = opened(companion_platform, describe("old", NOISE, {"signal_power": -1}))
    assert "Signal Power must be" in "".join(graph.get_error_messages())
