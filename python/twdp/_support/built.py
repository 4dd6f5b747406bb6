"""Says what to do when this Python cannot run the package. Checked on import."""

import importlib.util
import sys

if importlib.util.find_spec("twdp._engine") is None:
    raise ImportError(
        f"gr-twdp was not built for {sys.executable}. Use the Python that it was installed with, "
        "or install it for this one: python -m pip install FOLDER-OF-GR-TWDP"
    )
