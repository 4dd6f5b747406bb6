"""Flowgraphs of version 1 still open and give their channels. Never edit the files in version1/.

It holds that release's examples, and entries.grc, which its Companion saved with every option in
use. entries.txt is the program that it wrote for that flowgraph.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest
from flowgraphs import COUNT, load, opened, outputs
from gnuradio import twdp
from streaming import stream

STORED = Path(__file__).parent / "version1"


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
