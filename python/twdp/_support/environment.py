"""Says what to do when this Python cannot run the package. Checked on import."""

import importlib.util
import sys

_ADVICE = (
    "Use the Python that GNU Radio 3.10 was built for: that of its conda environment, or on Debian "
    "(sudo apt install gnuradio) /usr/bin/python3. There, make a virtual environment with: "
    "/usr/bin/python3 -m venv --system-site-packages DIR"
)

if importlib.util.find_spec("gnuradio.gr") is None:
    raise ImportError(f"gr-twdp needs GNU Radio, which {sys.executable} cannot find. {_ADVICE}")
if importlib.util.find_spec("..twdp_python", __package__) is None:
    raise ImportError(f"gr-twdp was not built for {sys.executable}. {_ADVICE}")
