"""The work behind `twdp validate`: stream the block, compare it with theory, draw the figures."""

import os
from pathlib import Path

from tqdm import tqdm

from .._files.staging import staged
from . import figures, one_run, paper, spectra
from .channels import CHANNELS
from .verdicts import Check, format_table

__all__ = ["Check", "format_table", "validate"]


def validate(folder: str | os.PathLike[str], *, progress: bool = False) -> list[Check]:
    """Write eight figures into `folder`, which is created if need be, and return every check."""
    if os.fspath(folder) == "":
        raise ValueError("the output folder must have a name, got ''")
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"the output folder must be a folder, got the file {folder}")
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise ValueError(f"the output folder must be writable, got {folder}")

    steps = len(CHANNELS) * len(paper.EXPERIMENTS) + len(one_run.CONTENDERS)
    steps += len(spectra.CASES) + 1
    with tqdm(total=steps, desc="validating", unit="step", disable=not progress) as bar:
        curves = []
        for experiment in paper.EXPERIMENTS:
            for fading in CHANNELS:
                curves += experiment(fading)
                bar.update()
        runs = []
        for model, fading in one_run.CONTENDERS:
            runs.append(one_run.run(model, fading))
            bar.update()
        shapes = []
        for case in spectra.CASES:
            shapes.append(spectra.run(*case))
            bar.update()
        for name, figure in figures.draw(curves, runs, shapes):
            with staged(folder / name) as scratch:
                figure.savefig(scratch)
        bar.update()

    curves.sort(key=lambda curve: paper.PLOTS.index(curve.plot))
    return [
        *(curve.check() for curve in curves),
        *(check for run in runs for check in run.checks()),
        *(check for shape in shapes for check in shape.checks),
    ]
