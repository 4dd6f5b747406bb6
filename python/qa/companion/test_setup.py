"""Messages for a wrong Python, and `twdp setup-companion`. See also scripts/test-installs."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from gnuradio import twdp

from twdp import _engine

PACKAGE = Path(twdp.__file__).parent


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    # Python imports from the working folder, which under ctest holds the package.
    return subprocess.run(
        command,
        env=os.environ | environment,
        cwd=Path(__file__).parent,
        capture_output=True,
        text=True,
    )


def test_a_python_without_gnu_radio_is_told_what_to_do():
    hide = "import sys; sys.modules['gnuradio'] = None"
    result = python("-c", f"{hide}; import twdp; print(twdp.gains(1, 1, 0)); twdp.twdp_fader_cc")
    assert "j]" in result.stdout
    assert "twdp_fader_cc needs GNU Radio" in result.stderr
    assert "--system-site-packages" in result.stderr


def test_an_extension_for_another_python_is_explained(tmp_path):
    (tmp_path / "twdp").mkdir()
    for entry in Path(_engine.__file__).parent.iterdir():
        (tmp_path / "twdp" / entry.name.replace(".cpython-", ".cpython-0")).symlink_to(entry)
    result = python("-c", "import twdp", PYTHONPATH=str(tmp_path))
    assert f"gr-twdp was not built for {sys.executable}" in result.stderr


def test_a_program_may_be_named_as_the_library(tmp_path):
    (tmp_path / "twdp.py").write_text("from gnuradio import twdp; print(twdp.Path(1))")
    assert python(tmp_path / "twdp.py").stdout == "Path(delay=1)\n"


def test_a_missing_part_is_named():
    def without(module, *arguments):
        hide = f"import sys; sys.modules[{module!r}] = None"
        return python("-c", f"{hide}; from gnuradio.twdp.cli import main; main()", *arguments)

    assert "conda: gnuradio-grc" in without("gnuradio.grc", "setup-companion").stderr
    assert "Python package scipy;" in without("scipy", "fit", "levels.csv").stderr


def test_the_version_names_the_instruction_set():
    printed = python("-m", "gnuradio.twdp", "--version").stdout
    best = _engine.simd_targets()[0]
    blocks = "with the GNU Radio blocks"
    assert printed == f"gr-twdp {twdp.__version__}, {blocks} (instruction set: {best})\n"


def test_numpy_2_is_refused():
    pybind = subprocess.check_output(["gnuradio-config-info", "--pybind"], text=True)
    if [int(part) for part in pybind.split(".")[:2]] >= [2, 12]:
        pytest.skip("this GNU Radio works with NumPy 2")
    result = python("-c", "import numpy; numpy.__version__ = '2.1.0'; from gnuradio import twdp")
    assert "pip install 'numpy<2'" in result.stderr


def test_setup_companion_can_be_repeated_and_undone(tmp_path, repository):
    def setup(*options):
        result = python("-m", "gnuradio.twdp", "setup-companion", *options, HOME=str(tmp_path))
        return result.returncode, result.stderr

    def definitions():
        return sorted(path.name for path in tmp_path.rglob("*.block.yml"))

    assert setup() == setup() == (0, "")
    assert definitions() == sorted(path.name for path in repository.glob("grc/*.yml"))
    (link,) = tmp_path.glob(".local/lib/*/site-packages/gnuradio/twdp")
    assert link.resolve() == PACKAGE.resolve()

    assert setup("--undo") == (0, "")
    assert (definitions(), link.exists(), PACKAGE.exists()) == ([], False, True)

    link.mkdir()
    status, message = setup()
    assert status == 2
    assert "another copy" in message


def test_setup_companion_finds_the_folder_of_a_later_gnu_radio(tmp_path):
    later = f"""if True:
        import sys, types
        from gnuradio.grc.core.Config import Config
        from gnuradio.twdp.cli import main
        if hasattr(Config, "hier_block_lib_dir"):
            del Config.hier_block_lib_dir
        paths = sys.modules["gnuradio.grc.paths"] = types.ModuleType("paths")
        paths.get_state_directory = lambda: {str(tmp_path / "state")!r}
        main()
    """
    assert python("-c", later, "setup-companion", HOME=str(tmp_path)).stderr == ""
    assert len(list(tmp_path.glob("state/*.block.yml"))) == 3
