"""The work behind `twdp validate`: make gains, compare them with theory, draw the figures."""

import os
from pathlib import Path

from tqdm import tqdm

from .._files.staging import staged
from .._support.blocks import has_blocks
from . import figures, fluctuating, one_run, paper, spectra
from .channels import CHANNELS
from .verdicts import Check, format_table

__all__ = ["Check", "format_table", "validate"]


def validate(folder: str | os.PathLike[str], *, progress: bool = False) -> list[Check]:
    """Compare the fading with theory, draw nine figures, and return every check.

    Without GNU Radio, the checks of the block and the comparison with `channels.fading_model`
    are left out.

    Args:
        folder: Where the figures go. It is created if need be.
        progress: Whether to show a progress bar.
    """
    if os.fspath(folder) == "":
        raise ValueError("the output folder must have a name, got ''")
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"the output folder must be a folder, got the file {folder}")
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise ValueError(f"the output folder must be writable, got {folder}")

    contenders = [each for each in one_run.CONTENDERS if has_blocks() or each[0] != one_run.PEER]
    steps = len(CHANNELS) * len(paper.EXPERIMENTS) + len(contenders)
    steps += len(spectra.CASES) + len(fluctuating.PATHS) + 1
    with tqdm(total=steps, desc="validating", unit="step", disable=not progress) as bar:
        curves = []
        for experiment in paper.EXPERIMENTS:
            for fading in CHANNELS:
                curves += experiment(fading)
                bar.update()
        runs = []
        for model, fading in contenders:
            runs.append(one_run.run(model, fading))
            bar.update()
        shapes = []
        for case in spectra.CASES:
            shapes.append(spectra.run(*case))
            bar.update()
        distributions = []
        for path in fluctuating.PATHS:
            distributions.append(fluctuating.distribution(path))
            bar.update()
        correlations = fluctuating.correlations()
        for name, figure in figures.draw(curves, runs, shapes, distributions, correlations):
            with staged(folder / name) as scratch:
                figure.savefig(scratch)
        bar.update()

    curves.sort(key=lambda curve: paper.PLOTS.index(curve.plot))
    return [
        *(curve.check() for curve in curves),
        *(check for run in runs for check in run.checks()),
        *(check for shape in shapes for check in shape.checks),
        *(each.check() for each in (*distributions, *correlations)),
        *_block_checks(),
    ]


def _block_checks() -> list[Check]:
    if not has_blocks():
        return []
    from .flowgraphs import block_checks

    return block_checks()
