"""Describing flowgraphs to Companion, and running the programs that it writes."""

import importlib.util
import os
import signal
import sys
import time
import traceback
from pathlib import Path

RATE, COUNT = 1e6, 3000
FLAT, MULTIPATH, NOISE = "twdp_fader_cc", "twdp_multipath_cc", "twdp_awgn_cc"


def block(name, block_id, /, **parameters):
    text = {key: str(value) for key, value in parameters.items()}
    return {"name": name, "id": block_id, "parameters": text, "states": {"state": "enabled"}}


def flowgraph(name, blocks, connections, window=False):
    options = {"id": name, "generate_options": "qt_gui" if window else "no_gui"}
    return {
        "options": {"parameters": options | {"run_options": "run"}, "states": {"state": "enabled"}},
        "blocks": blocks,
        "connections": connections,
        "metadata": {"file_format": 1},
    }


def ports(entered):
    """The numbers of inputs and outputs."""
    if entered.get("gain_output"):
        return 1, 2
    counts = [min(entered.get(key, 1), 8) for key in ("num_tx", "num_rx")]
    return counts[::-1] if entered.get("reverse") else counts


def describe(name, block_id, entered, variables=()):
    """Ones go through a block named channel, into sink0, sink1 and so on."""
    sources, sinks = map(range, ports(entered))
    values = {"samp_rate": RATE} | dict(variables)
    blocks = [
        block("source", "blocks_vector_source_x", vector=f"[1] * {COUNT}", repeat=False),
        block("channel", block_id, **entered),
        *(block(key, "variable", value=value) for key, value in values.items()),
        *(block(f"sink{port}", "blocks_vector_sink_x") for port in sinks),
    ]
    connections = [["source", "0", "channel", str(port)] for port in sources]
    connections += [["channel", str(port), f"sink{port}", "0"] for port in sinks]
    return flowgraph(name, blocks, connections)


def opened(platform, description, file=""):
    """The flowgraph as Companion holds it after opening it."""
    graph = platform.make_flow_graph()
    graph.grc_file_path = str(file)
    graph.import_data(description)
    graph.rewrite()
    graph.validate()
    return graph


def load(program):
    """A generated program's `main` and its class."""
    spec = importlib.util.spec_from_file_location(Path(program).stem, program)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.main, getattr(module, spec.name)


def outputs(top_block):
    top_block.run()
    return [sink.data() for key, sink in sorted(vars(top_block).items()) if key.startswith("sink")]


def play(program, user):
    """Run a program with a window by its `main`, in a process of its own, then press Ctrl-C.

    `user(window)` is a generator, which yields each condition that it waits for.
    """
    from PyQt5 import Qt

    os.dup2(sys.stdout.fileno(), sys.stderr.fileno())
    os.environ["XDG_CONFIG_HOME"] = str(Path.cwd())  # where the window stores its geometry
    del sys.argv[1:]
    sys.path.insert(0, str(Path(program).parent))  # which holds any Python Module
    main, top_block = load(program)

    def moments(window):
        for condition in user(window):
            deadline = time.monotonic() + 60
            while not condition():
                assert time.monotonic() < deadline, "the stream has stalled"
                yield
        window.turns.stop()
        signal.raise_signal(signal.SIGINT)

    def advance(steps):
        try:
            next(steps, None)
        except Exception:
            traceback.print_exc()
            os._exit(1)

    class Watched(top_block):
        def show(self):
            super().show()
            steps = moments(self)
            self.turns = Qt.QTimer(timeout=lambda: advance(steps))
            self.turns.start(20)

    main(Watched)
