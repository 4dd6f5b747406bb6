"""Running a program beside a test, on loopback ports of the test's own."""

import contextlib
import socket
import subprocess
import sys


def free_ports(count):
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [server.getsockname()[1] for server in held]


@contextlib.contextmanager
def running(*arguments, **options):
    """A Python program that ends with the block at the latest; `options` go to Popen."""
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def refusal(*arguments):
    """The last line of a Python program that must fail with a message and no traceback."""
    with running(*arguments, stderr=subprocess.PIPE) as process:
        _, message = process.communicate(timeout=100)
    assert process.returncode > 0 and "Traceback" not in message, message
    return message.splitlines()[-1]
