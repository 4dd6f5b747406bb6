"""The files that a job writes: the samples, the gains and the channel."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._files.recordings import (
    CF32,
    Output,
    Recording,
    check_targets,
    open_outputs,
)
from .._files.staging import staged
from .._judge import ParameterError
from .._terms import Terms
from .._terms.names import FILES
from .building import BuiltChannel, antenna_terms
from .job import Job
from .record import Record
from .settling import carrier_needed_by
from .stream import FadedStream


def chosen_outputs(
    job: Job,
    terms: Terms,
    recording: Recording,
    built: BuiltChannel | None,
    stream: FadedStream | None,
    stereo: str | None,
) -> list[Output]:
    """That of the samples, and any of the gains."""
    given = recording.sample_format
    count = (
        built.arguments[antenna_terms(terms)[1]] if built and stereo != "both" else given.channels
    )
    output = Output(job.destination, job.out_format, recording, (count,) if count > 1 else ())
    if output.sample_format.is_real != given.is_real:
        kind, formats = ("real-valued", "ri16 or rf32") if given.is_real else ("I/Q", "cf32")
        raise ParameterError(
            f"{recording.name} is {kind}, and so is the output, which cannot be "
            f"{output.sample_format}; use an `out_format` such as {formats}"
        )
    records_carrier = output.is_sigmf and (recording.sigmf is None or not recording.carriers)
    if "carrier" in job.terms and not (carrier_needed_by(terms) or records_carrier):
        raise ParameterError("`carrier` has no effect here: no Doppler shift is worked out from it")
    if stream is None or job.gains_file is None:
        return [output]
    # The gains inherit none of the signal's metadata, which would be untrue of them.
    length = recording.num_samples and -(-recording.num_samples // job.gains_every)
    bare = Recording(recording.name, CF32, iter(()), length)
    rate = terms["samp_rate"] / job.gains_every
    gains = Output(job.gains_file, None, bare, stream.gains_shape, samp_rate=rate)
    if gains.sample_format.kind != "f" or gains.sample_format.is_real:
        raise ParameterError(f"`gains` cannot be {gains.sample_format}; name it .npy or .cf32")
    return [output, gains]


def opened_outputs(
    job: Job,
    terms: Terms,
    recording: Recording,
    built: BuiltChannel | None,
    outputs: list[Output],
    record: Record,
    stack: contextlib.ExitStack,
) -> list[Callable[[Any], object]]:
    """The writers of `outputs`. Any channel file appears with them, when `stack` is closed."""
    read = [Path(terms[name]) for name in (*FILES, "tle_file") if name in terms]
    inputs = [*recording.files, *(file.stat() for file in read if file.exists())]
    if built and job.channel_file is not None:
        names = [name for output in outputs for name in output.names]
        check_targets([*names, job.channel_file], inputs, job.force)
        built.channel.save(stack.enter_context(staged(job.channel_file)))
    rates = terms["samp_rate"], terms.get("carrier")
    return list(stack.enter_context(open_outputs(outputs, inputs, job.force, *rates, record)))
