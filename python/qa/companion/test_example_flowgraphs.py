"""Every example flowgraph is compiled by grcc and, unless it needs a radio, run by main."""

import itertools
import math
import re
from pathlib import Path

import pmt
import pytest
import yaml
from flowgraphs import MULTIPATH, block, flowgraph, load
from programs import free_ports, running

PACKETS = 200


@pytest.fixture(scope="module")
def examples(repository):
    return repository / "examples"


@pytest.fixture(scope="module")
def generated(grcc, examples):
    return grcc(sorted(examples.glob("*.grc")))


def test_the_radio_loop_compiles(generated):
    source = (generated / "uhd_loop.py").read_text()
    compile(source, "uhd_loop.py", "exec")
    assert "follow_rx_time=True" in source


@pytest.fixture
def explore(generated, run_python):
    """Run a window fast, with its controls at their ends; return the value of `report`."""

    def run(name, report):
        printed = run_python(
            """
            import sys
            program, helpers, report = sys.argv[1:]
            sys.path.insert(0, helpers)
            from flowgraphs import play
            from PyQt5 import Qt

            def user(window):
                window.throttle.set_sample_rate(2e6)
                yield lambda: window.throttle.nitems_written(0) > 20_000
                print("now the controls", flush=True)
                for slider in window.findChildren(Qt.QSlider):
                    slider.setValue(slider.maximum())
                for chooser in window.findChildren(Qt.QComboBox):
                    for index in range(chooser.count()):
                        chooser.setCurrentIndex(index)
                window.throttle.set_sample_rate(2e6)
                plots = [each for each in vars(window).values() if hasattr(each, "qwidget")]
                assert plots
                # More than any plot's buffer holds.
                yield lambda: all(plot.nitems_read(0) > 100_000 for plot in plots)
                names = [*vars(window), *vars(type(window).__base__)]
                print(*eval(report, {name: getattr(window, name) for name in names}))

            play(program, user)
            """,
            generated / f"{name}.py",
            Path(__file__).parent,
            report,
        )
        assert "Traceback" not in printed and "last good value" not in printed, printed
        # Both of the explorer's rays at 180 degrees deserve a warning.
        untouched = printed.partition("now the controls")[0] if name == "explorer" else printed
        assert not re.search("twdp.*warning", untouched), printed
        return [float(word) for word in printed.splitlines()[-1].split()]

    return run


def test_every_example_is_tested(examples):
    source = Path(__file__).read_text()
    assert [file.name for file in examples.glob("*.grc") if f'"{file.stem}' not in source] == []


def test_the_fading_link_keeps_plotting(explore):
    assert explore("fading_link", "fader.k_factor(), noise.snr_db()") == pytest.approx([1000, 40])


def test_the_explorer_keeps_plotting_and_its_sliders_reach_the_fader(explore):
    report = "fader.k_factor(), fader.gamma(), fader.aoa1(), fader.aoa2(), fader.max_doppler()"
    found = explore("explorer", f"{report}, fader.m(), (set_m(2), fader.m())[1]")
    assert found == pytest.approx([1000, 1, math.pi, math.pi, 400.277, math.inf, 2], 1e-5)


def test_the_wideband_explorer_keeps_plotting_and_takes_every_profile(explore):
    report = "len(channel.paths()), channel.max_doppler()"
    found = explore("wideband_explorer", f"{report}, noise.snr_db()")
    assert found == pytest.approx([24, 800.554, 50], 1e-5)


def test_the_satellite_keeps_plotting_and_comes_again(explore):
    report = "channel.paths()[0].track.doppler[0], noise.snr_db()"
    found = explore("satellite_pass", f"{report}, channel.paths()[0].track.period")
    assert found == pytest.approx([22.70e-6 * 2e9, 30, 510], 2e-3)


def test_the_street_is_traced_again_when_the_car_moves(explore):
    """The last path is seen after three reflections in the fronts, and one in the road."""
    delay = (math.hypot(200, 80 - 3 - 12, 6 + 1.5) - math.hypot(200, 9, 4.5)) / 299_792_458
    found = explore("traced_street", "len(channel.paths()), channel.paths()[-1].delay")
    assert found == pytest.approx([14, delay])


def packet_error_rates(printed):
    assert not re.search("twdp.*warning", printed), printed
    return [float(rate) for rate in re.findall(r"packet error rate (\S+)", printed)]


def clearly_above(high, low):
    """By four standard deviations of the difference of two equal rates."""
    pooled = (high + low) / 2
    return high - low > 4 * (2 * pooled * (1 - pooled) / PACKETS) ** 0.5


def test_ofdm_loses_packets_to_rayleigh_and_twdp_but_few_to_rice(generated, run_python):
    printed = run_python(generated / "ofdm_flat.py", "--packets", PACKETS)
    rayleigh, rice, two_wave = packet_error_rates(printed)
    assert clearly_above(rayleigh, rice)
    assert clearly_above(two_wave, rice)


def test_ofdm_loses_more_packets_when_the_first_path_is_twdp(generated, run_python):
    printed = run_python(generated / "ofdm_multipath.py", "--packets", PACKETS)
    standard, two_wave = packet_error_rates(printed)
    assert clearly_above(two_wave, standard)


def test_ofdm_bursts_come_out_whole_and_most_are_received(generated, run_python):
    printed = run_python(generated / "ofdm_bursts.py", "--packets", PACKETS)
    assert f"{PACKETS} of {PACKETS} bursts" in printed and "burst_tag" not in printed
    assert clearly_above(0.5, *packet_error_rates(printed))


def test_ten_bursts_through_eva_become_ten_messages(grcc, tmp_path):
    chain = ["source", "packetize", "channel", "to_messages"]
    blocks = [
        block("source", "blocks_vector_source_x", vector="[1] * 1000", repeat=False),
        block("packetize", "blocks_stream_to_tagged_stream", packet_len=100),
        block("channel", MULTIPATH, samp_rate=1e6, profile="EVA", burst_tag="packet_len"),
        block("to_messages", "pdu_tagged_stream_to_pdu", type="complex"),
        block("bursts", "blocks_message_debug"),
    ]
    connections = [[source, "0", sink, "0"] for source, sink in itertools.pairwise(chain)]
    connections.append(["to_messages", "pdus", "bursts", "store"])
    (tmp_path / "ten.grc").write_text(yaml.safe_dump(flowgraph("ten", blocks, connections)))
    program = load(grcc([tmp_path / "ten.grc"]) / "ten.py")[1]()
    program.run()
    messages = map(program.bursts.get_message, range(program.bursts.num_messages()))
    assert [pmt.length(pmt.cdr(message)) for message in messages] == [100] * 10


def test_the_emulator_links_two_processes_and_obeys_a_third(generated, examples, run_python):
    sent, faded, control = free_ports(3)
    ports = ["--in-port", sent, "--out-port", faded, "--cmd-port", control]
    limits = ["--samples", 200_000, "--reports", 250]
    with (
        running(generated / "zmq_emulator.py", *ports),
        running(examples / "zmq_transmitter.py", "--port", sent),
        running(examples / "zmq_receiver.py", "--port", faded, *limits) as receiver,
    ):
        fades = (float(line.split()[-2]) for line in receiver.stdout)
        assert next(fades) < -6
        run_python(examples / "zmq_control.py", "--port", control, "k_factor=inf", "gamma=0")
        assert any(fade == 0 for fade in fades)
        run_python(examples / "zmq_control.py", "--port", control, "snr_db=0")
        assert any(fade < -6 for fade in fades)
