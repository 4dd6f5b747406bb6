"""Writes examples/error_rates.ipynb from the Python tutorial, which is its only source."""

import json
import os
import re
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TUTORIAL = ROOT / "docs/tutorials/python.md"
NOTEBOOK = ROOT / "examples/error_rates.ipynb"

_CODE = re.compile(r"^```python\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
_RESULT = re.compile(r"^!\[[^\n]*\n+|^```text\n.*?^```\n+", re.MULTILINE | re.DOTALL)
_RELATIVE_LINK = re.compile(r"(?<=\]\()\.\./[^)]+")


def _prose(text: str) -> str:
    """The text with its links moved, and without the results that the cells will show."""
    return _RELATIVE_LINK.sub(
        lambda link: os.path.relpath(TUTORIAL.parent / link[0], NOTEBOOK.parent),
        _RESULT.sub("", text),
    )


def notebook() -> dict[str, Any]:
    cells: list[dict[str, Any]] = []
    for index, part in enumerate(_CODE.split(TUTORIAL.read_text("utf-8"))):
        cell: dict[str, Any] = {"cell_type": "markdown", "id": f"part-{index}", "metadata": {}}
        if index % 2:
            cell.update(cell_type="code", execution_count=None, outputs=[])
        source = part if index % 2 else _prose(part)
        cells.append({**cell, "source": source.strip().splitlines(keepends=True)})
    # Without this, the Matplotlib of Debian 12 does not show the first figure.
    cells[1]["source"].insert(0, "%matplotlib inline\n")
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}


if __name__ == "__main__":
    NOTEBOOK.write_text(json.dumps(notebook(), indent=1, ensure_ascii=False) + "\n", "utf-8")
