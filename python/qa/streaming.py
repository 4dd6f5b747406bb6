"""Running samples through a block in a real flowgraph."""

import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr


def stream_ports(block, inputs, num_outputs=1, tags=(), max_noutput_items=None):
    """Return the samples and the tags of each output. `tags` holds a list for each input."""
    flowgraph = gr.top_block()
    with tempfile.TemporaryDirectory() as folder:
        for port, samples in enumerate(inputs):
            port_tags = list(tags[port]) if port < len(tags) else []
            flowgraph.connect(_source(samples, port_tags, Path(folder, f"in{port}")), (block, port))
        files = [Path(folder, f"out{port}") for port in range(num_outputs)]
        sinks = [blocks.file_sink(gr.sizeof_gr_complex, str(file)) for file in files]
        taps = [blocks.vector_sink_c() for _ in files] if any(tags) else []
        for port, sink in [*enumerate(sinks), *enumerate(taps)]:
            flowgraph.connect((block, port), sink)
        flowgraph.run(max_noutput_items or 10_000_000)
        flowgraph.disconnect_all()
        for sink in sinks:
            sink.close()
            sink.do_update()
        outputs = np.array([np.fromfile(file, np.complex64) for file in files])
    return outputs, [[gr.tag_to_python(each) for each in tap.tags()] for tap in taps]


def _source(samples, tags, file):
    samples = np.asarray(samples, np.complex64)
    if tags or samples.size == 0:
        return blocks.vector_source_c(samples, False, 1, tags)
    # Much faster than a vector source, which converts sample by sample.
    samples.tofile(file)
    return blocks.file_source(gr.sizeof_gr_complex, str(file))


def stream(block, samples, tags=(), max_noutput_items=None):
    """Return output 0. A count stands for that many ones, so the result is the gain."""
    if np.ndim(samples) == 0:
        samples = np.ones(int(samples), np.complex64)
    return stream_ports(block, [samples], 1, [tags], max_noutput_items)[0][0]


class _PausingSource(gr.sync_block):
    def __init__(self, samples, tags):
        super().__init__("pausing_source", None, [np.complex64])
        self.rest, self.tags = np.asarray(samples), list(tags)

    def work(self, _, outputs):
        while self.tags:
            self.add_item_tag(0, self.tags.pop(0))
        piece, self.rest = np.split(self.rest, [len(outputs[0])])
        outputs[0][: piece.size] = piece
        time.sleep(0 if piece.size else 0.02)
        return piece.size


@contextmanager
def endless_after(block, samples, tags):
    """Give the sink of a running flowgraph whose source, after the samples, waits for ever."""
    flowgraph, source, sink = gr.top_block(), _PausingSource(samples, tags), blocks.vector_sink_c()
    flowgraph.connect(source, block, sink)
    flowgraph.start()
    try:
        yield sink
    finally:
        flowgraph.stop()
        flowgraph.wait()
        flowgraph.disconnect_all()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.001)


def tag(offset, key, value=None):
    made = gr.tag_t()
    made.offset = offset
    made.key = pmt.intern(key)
    made.value = value if isinstance(value, pmt.pmt_base) else pmt.to_pmt(value)
    return made


def time_tag(offset, key, seconds, fraction):
    return tag(offset, key, pmt.make_tuple(pmt.from_uint64(seconds), pmt.from_double(fraction)))


def post(block, message):
    """Queue a message on `cmd`. It is handled before the next sample."""
    if not isinstance(message, pmt.pmt_base):
        message = pmt.to_pmt(message)
    block.to_basic_block()._post(pmt.intern("cmd"), message)


def noise(count, seed=0, bandwidth=1.0):
    """Complex Gaussian noise of unit power, periodic and confined to a part of the band."""
    rng = np.random.default_rng(seed)
    spectrum = rng.normal(size=count) + 1j * rng.normal(size=count)
    spectrum[np.abs(np.fft.fftfreq(count)) > bandwidth / 2] = 0
    samples = np.fft.ifft(spectrum)
    return (samples / np.sqrt(np.mean(np.abs(samples) ** 2))).astype(np.complex64)


def sum_of_sinusoids(block, indices):
    """The flat block's gain by brute force, in float64."""
    amplitudes, frequencies = block.sinusoids()
    turns = np.outer(np.asarray(indices, float), frequencies / block.samp_rate())
    return np.exp(2j * np.pi * (turns % 1)) @ amplitudes
