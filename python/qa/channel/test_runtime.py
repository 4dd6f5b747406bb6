"""Long calls beside what Python's runtime does: exits, signals and forks."""

import pytest

# Each takes many seconds, and little memory.
LONG_CALLS = {
    "Channel": "channel(np.zeros(20_000_000, np.complex64))",
    "path_gains": "channel.path_gains(np.arange(20_000) * 10**6)",
    "batch": "channel.batch(np.zeros((5000, 64)))",
    "grids": "channel.frequency_response([0], [0], realizations=range(10**6))",
    "gains": "twdp.gains(1, 1, 0.4, num_sinusoids=4095, trials=10**6)",
}
START = """
import os, signal, threading, time
import numpy as np
import twdp
channel = twdp.Channel(1e6, 4e5, twdp.profile("TDL-A", 1e-5), num_sinusoids=4095)
"""


@pytest.mark.parametrize(
    "call", [*LONG_CALLS.values(), "twdp.add_noise(np.zeros(10**6), 1, 0, seed=1)"]
)
def test_a_program_ends_well_with_a_daemon_thread_in_a_call(call, run_python):
    program = f"""
def work():
    while True:
        {call}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
print("ending")
"""
    assert run_python(START + program) == "ending\n"


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_signal_handler_may_ask_the_channel_and_end_the_call(name, run_python):
    program = f"""
def handler(*_):
    print(channel.sample_index() >= 0, len(channel.paths()))
    raise KeyboardInterrupt
signal.signal(signal.SIGVTALRM, handler)
signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
try:
    {LONG_CALLS[name]}
except KeyboardInterrupt:
    print("interrupted", channel(np.ones(3)).shape)
"""
    assert run_python(START + program) == "True 23\ninterrupted (3,)\n"


def test_a_fork_during_a_call_raises_in_the_child(run_python):
    program = f"""
threading.Thread(target=lambda: {LONG_CALLS["Channel"]}, daemon=True).start()
time.sleep(0.3)
if os.fork() == 0:
    signal.alarm(20)
    try:
        channel(np.ones(3))
    except RuntimeError as error:
        print(error, flush=True)
    os._exit(0)
os.wait()
"""
    assert "when the process forked" in run_python(START + program)
