import inspect
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import hypothesis
import pytest
from gnuradio import gr, twdp

from twdp import _engine

REPOSITORY = Path(__file__).resolve().parents[2]
SYSTEM_BLOCKS = Path(gr.prefix(), "share/gnuradio/grc/blocks")

hypothesis.settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40
)
hypothesis.settings.load_profile("seeded")


def pytest_configure():
    # Tests of an installed copy would judge old code.
    if Path(twdp.__file__).resolve().parent != REPOSITORY / "python/gnuradio/twdp":
        raise pytest.UsageError(
            f"gnuradio.twdp comes from {twdp.__file__}, not from this checkout; "
            "run ctest, or put build/python first on PYTHONPATH"
        )
    # Subprocesses get the same package from any folder, and keep their settings under their HOME.
    build_tree = str(Path(twdp.__file__).absolute().parents[2])
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [build_tree, os.environ.get("PYTHONPATH")])
    )
    for kind in ("CACHE", "CONFIG", "STATE"):
        os.environ.pop(f"XDG_{kind}_HOME", None)


@pytest.fixture(params=_engine.simd_targets())
def simd_target(request):
    _engine.force_simd_target(request.param)
    assert _engine.active_simd_target() == request.param
    yield request.param
    _engine.force_simd_target("")


@pytest.fixture
def logged(capfd):
    """Call it for what GNU Radio has logged since the last call."""
    return lambda: "".join(capfd.readouterr())


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture(scope="session")
def companion_platform():
    """Companion's model of flowgraphs, with GNU Radio's blocks and this checkout's."""
    from gnuradio.grc.core.platform import Platform

    # GNU Radio 3.10.12 needs this argument, which 3.10.5 does not know.
    known = inspect.signature(Platform.Config).parameters
    prefix = {"install_prefix": gr.prefix()} if "install_prefix" in known else {}
    platform = Platform(
        name="QA", prefs=gr.prefs(), version=gr.version(), version_parts=(3, 10, 0), **prefix
    )
    platform.build_library([str(SYSTEM_BLOCKS), str(REPOSITORY / "grc")])
    return platform


@pytest.fixture(scope="session")
def grcc(tmp_path_factory):
    """Compile .grc files with this checkout's blocks; return the folder of the programs."""
    home = tmp_path_factory.mktemp("home")
    # The last definition of a block wins, so this checkout goes after any installed copy. Last
    # come the global path in GNU Radio 3.10.5, and the prefix in 3.10.12.
    last = home / "share/gnuradio/grc/blocks"
    last.parent.mkdir(parents=True)
    last.symlink_to(REPOSITORY / "grc")
    environment = os.environ | {
        "HOME": str(home),
        "GRC_BLOCKS_PATH": str(SYSTEM_BLOCKS),
        "GR_CONF_GRC_GLOBAL_BLOCKS_PATH": str(last),
        "GR_PREFIX": str(home),
    }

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
