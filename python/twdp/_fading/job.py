"""One job: open the recording, settle its rate and carrier, fade it, add noise and write it."""

import contextlib
import dataclasses
import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .._engine import __version__
from .._files.recordings import (
    CF32,
    MAX_ANTENNAS,
    Encoder,
    Hints,
    Output,
    Recording,
    SampleFormat,
    Samples,
    open_outputs,
    open_recording,
)
from .background import in_background
from .noise import Noise
from .pieces import Passage
from .recipe import NO_DOPPLER, Recipe


@dataclass(frozen=True)
class Job:
    """What to fade and how. None leaves a value to the recording."""

    source: str
    destination: str
    recipe: Recipe
    noise: Noise | None = None
    hints: Hints = field(default_factory=Hints)
    samp_rate: float | None = None
    out_format: SampleFormat | None = None
    gains_file: str | None = None
    gain_db: float = 0.0
    num_threads: int = 1
    force: bool = False
    show_progress: bool = False


@dataclass(frozen=True)
class Summary:
    """What a job did. None marks no fading, no noise, and float output, which cannot clip."""

    num_samples: int
    max_doppler: float | None
    # The largest shift in any track, which adds to that.
    track_shift: float
    noise: Noise | None
    seed: int
    clipped: int | None


def fade(job: Job) -> Summary:
    """Run the job. On any failure, no file has been made or changed."""
    if job.recipe.is_empty and job.noise is None:
        raise ValueError(f"{NO_DOPPLER}, or --snr-db for noise alone")
    # Freeing one large array teaches glibc to keep such memory, not fault it in for every piece.
    np.empty(16 << 20, np.uint8)
    with contextlib.ExitStack() as stack:
        recording = stack.enter_context(open_recording(job.source, job.hints))
        samp_rate = _samp_rate(job, recording)
        output = _output(job, recording)
        recipe = _settled(job.recipe, recording, output)
        passage, record = _passage(recipe, recording, samp_rate, job.num_threads)
        record.update(speed=recipe.speed, carrier=recipe.carrier, gain_db=job.gain_db)
        blocks = passage.blocks() if passage else recording.blocks()
        if noise := job.noise:
            noise = noise.settled(job.source, job.hints, recording, samp_rate, passage is not None)
            record["noise"] = dataclasses.asdict(noise)
            blocks = noise.added(blocks, samp_rate, recipe.seed, record["start_sample"])

        outputs = [output]
        if passage and job.gains_file is not None:
            outputs.append(_gains_output(job.gains_file, recording, passage))
        inputs = [*recording.files, *(Path(name).stat() for name in recipe.files)]
        writers = stack.enter_context(
            open_outputs(outputs, inputs, job.force, samp_rate, recipe.carrier, record)
        )
        encoders = [Encoder(each.sample_format, 10 ** (job.gain_db / 20)) for each in outputs]
        advance = stack.enter_context(_progress(recording.num_samples, job.show_progress))
        submit = stack.enter_context(in_background())

        def write(index: int, block: Samples) -> None:
            submit(lambda: writers[index](encoders[index](block)))

        count = 0
        for block in blocks:
            write(0, block.real if output.sample_format.is_real else block)
            if passage and job.gains_file is not None:
                for gains in passage.next_gains(block.shape[1]):
                    write(1, gains)
            count += block.shape[1]
            advance(block.shape[1])
    is_float = output.sample_format.kind == "f"
    _warn_of_losses(encoders[0], count * output.sample_format.channels, is_float)
    clipped = None if is_float else encoders[0].clipped
    shift = passage.track_shift if passage else 0.0
    return Summary(count, record.get("max_doppler"), shift, noise, recipe.seed, clipped)


def _samp_rate(job: Job, recording: Recording) -> float:
    if job.samp_rate is None:
        if recording.samp_rate is None:
            raise ValueError(f"{recording.name} does not state its sample rate; give --samp-rate")
        return recording.samp_rate
    if recording.samp_rate not in (None, job.samp_rate):
        warnings.warn(
            f"--samp-rate {job.samp_rate:.12g} overrides the {recording.samp_rate:.12g} "
            f"that {recording.name} states",
            stacklevel=2,
        )
    return job.samp_rate


def _output(job: Job, recording: Recording) -> Output:
    given = recording.sample_format
    num_rx = job.recipe.options.get("num_rx", given.channels)
    output = Output(job.destination, job.out_format, recording, (num_rx,) if num_rx > 1 else ())
    if output.sample_format.is_real != given.is_real:
        kind, formats = ("real-valued", "ri16 or rf32") if given.is_real else ("I/Q", "cf32")
        raise ValueError(
            f"{recording.name} is {kind}, and so is the output, which cannot be "
            f"{output.sample_format}; use an --out-format such as {formats}"
        )
    return output


def _gains_output(name: str, recording: Recording, passage: Passage) -> Output:
    # The gains inherit none of the signal's metadata, which would be untrue of them.
    bare = Recording(recording.name, CF32, iter(()), recording.num_samples)
    output = Output(name, None, bare, passage.gains_shape)
    if output.sample_format.kind != "f" or output.sample_format.is_real:
        raise ValueError(f"--gains cannot be {output.sample_format}; name it .npy or .cf32")
    return output


def _settled(recipe: Recipe, recording: Recording, output: Output) -> Recipe:
    """The recipe with what it leaves to the recording or to chance."""
    return dataclasses.replace(
        recipe.seeded(),
        carrier=_carrier(recipe, recording, output),
        start_sample=recording.first_index if recipe.start_sample is None else recipe.start_sample,
    )


def _carrier(recipe: Recipe, recording: Recording, output: Output) -> float | None:
    """The carrier that the job uses or records, if it has one."""
    user = recipe.carrier_needed_by
    if recipe.carrier is not None:
        is_new = recording.sigmf is None or not recording.carriers
        if user is None and not (output.is_sigmf and is_new):
            raise ValueError("--carrier has no effect here: no Doppler shift is worked out from it")
        return recipe.carrier
    if len(recording.carriers) == 1:
        return recording.carriers[0]
    if user is None:
        return None
    if recording.carriers:
        raise ValueError(
            f"{recording.name} has captures at carriers from {recording.carriers[0]:.12g} to "
            f"{recording.carriers[-1]:.12g} Hz, so {user} is ambiguous; give --carrier too"
        )
    raise ValueError(
        f"{recording.name} does not state its carrier frequency, which {user} needs; give --carrier"
    )


def _passage(
    recipe: Recipe, recording: Recording, samp_rate: float, num_threads: int
) -> tuple[Passage | None, dict[str, Any]]:
    """The way through the channel, if there is one, and its record."""
    if recipe.is_empty:
        common = {"samp_rate": samp_rate, "seed": recipe.seed, "start_sample": recipe.start_sample}
        return None, {"version": __version__, "block": None, **common}
    duration = recording.num_samples and recording.num_samples / samp_rate
    num_tx = recording.sample_format.channels
    if num_tx > MAX_ANTENNAS:
        raise ValueError(f"{recording.name} has {num_tx} channels; at most {MAX_ANTENNAS} can fade")
    built = recipe.build(samp_rate, duration, num_tx=num_tx, num_threads=num_threads)
    soonest = built.channel.path_delays([built.arguments["start_sample"]]).min()
    if duration and soonest >= duration:
        warnings.warn(
            f"{recording.name} lasts {duration:.3g} s, and ends before its first path arrives "
            f"after {soonest:.3g} s; append silence to it",
            stacklevel=2,
        )
    return Passage(built, recording), built.record


@contextlib.contextmanager
def _progress(total: int | None, show: bool) -> Iterator[Callable[[int], object]]:
    """Yield what advances a bar that appears after a second and leaves no trace."""
    if show:
        try:
            from tqdm import tqdm
        except ImportError:  # no reason to refuse the job
            show = False
    if not show:
        yield lambda count: None
        return
    with tqdm(total=total, unit="S", unit_scale=True, delay=1, leave=False, file=sys.stderr) as bar:
        yield bar.update


def _warn_of_losses(encoder: Encoder, count: int, is_float: bool) -> None:
    if encoder.clipped:
        warnings.warn(
            f"{encoder.clipped} of {count} samples clipped; a negative --gain-db or float "
            "output avoids that",
            stacklevel=2,
        )
    if encoder.not_finite:
        fate = "" if is_float else "; NaN is written as 0"
        warnings.warn(
            f"{encoder.not_finite} of {count} samples are NaN or infinite{fate}", stacklevel=2
        )
