import os
import subprocess
import sys
import textwrap
from pathlib import Path

import hypothesis
import pytest
from gnuradio import gr, twdp
from gnuradio.twdp import twdp_python

REPOSITORY = Path(__file__).resolve().parents[3]

hypothesis.settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40
)
hypothesis.settings.load_profile("seeded")


def pytest_configure():
    # An installed copy can shadow the build tree, and the tests would then judge old code.
    if Path(twdp.__file__).resolve().parent != REPOSITORY / "python" / "twdp":
        raise pytest.UsageError(
            f"gnuradio.twdp comes from {twdp.__file__}, not from this checkout; "
            "put build/python on PYTHONPATH, and remove the package gr-twdp if it is installed"
        )


@pytest.fixture(params=twdp_python._simd_targets())
def simd_target(request):
    twdp_python._force_simd_target(request.param)
    assert twdp_python._active_simd_target() == request.param
    yield request.param
    twdp_python._force_simd_target("")


@pytest.fixture
def logged(capfd):
    """Call it for what GNU Radio has logged since the last call."""
    return lambda: "".join(capfd.readouterr())


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture(scope="session")
def grcc(tmp_path_factory):
    """Compile .grc files with this checkout's blocks; return the folder of the programs."""
    home = tmp_path_factory.mktemp("home")
    environment = {**os.environ, "HOME": str(home)}
    # The last definition of a block wins, so this checkout goes after any installed copy.
    system_blocks = Path(gr.prefix(), "share/gnuradio/grc/blocks")
    environment["GR_CONF_GRC_GLOBAL_BLOCKS_PATH"] = f"{system_blocks}:{REPOSITORY / 'grc'}"

    def compile_files(files):
        folder = tmp_path_factory.mktemp("generated")
        command = ["grcc", "-o", folder, *files]
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return folder

    return compile_files


@pytest.fixture
def run_python(tmp_path):
    """Run a program, or source text, in a fresh interpreter; return what it printed."""

    def run(program, *arguments):
        script = [program] if isinstance(program, Path) else ["-c", textwrap.dedent(program)]
        result = subprocess.run(
            [sys.executable, *script, *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, "QT_QPA_PLATFORM": "offscreen"},
            capture_output=True,
            text=True,
            timeout=200,
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run
