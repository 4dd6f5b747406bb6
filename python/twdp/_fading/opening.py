"""Opening a job's recording, and opening it again for a look ahead."""

import contextlib
import dataclasses
import functools
import warnings
from collections.abc import Iterator

from .._files.recordings import (
    MAX_ANTENNAS,
    Recording,
    open_recording,
)
from .._files.recordings.names import split_name
from .building import antenna_terms
from .job import Job
from .recorded import is_sigmf
from .repeating import repeated_stereo
from .stereo import as_stereo_says, settled_stereo


def with_interleaving(job: Job) -> Job:
    """Raw samples interleave as many antennas as the options or a saved channel have inputs."""
    inputs = antenna_terms(job.terms)[0]
    count = job.terms.get(inputs)
    if count is None and not is_sigmf(job.source) and split_name(job.source)[1] == "raw":
        saved = job.terms.get("channel", {}).get(inputs)
        count = int(saved) if saved in range(2, MAX_ANTENNAS + 1) else None
    return dataclasses.replace(job, hints=dataclasses.replace(job.hints, channels=count))


def opened(job: Job, stack: contextlib.ExitStack) -> tuple[Recording, str | None]:
    """The recording, and how it is read if it is stereo audio."""
    hints = job.hints
    if job.earlier and not is_sigmf(job.source):  # the checksums to skip are then the record's
        hints = dataclasses.replace(hints, verify=True)
    recording = stack.enter_context(open_recording(job.source, hints))
    choice = job.stereo
    if choice is None and job.earlier and recording.is_stereo:
        choice = repeated_stereo(job.earlier)
    stereo = settled_stereo(choice, recording, functools.partial(reopened, job, recording, None))
    return as_stereo_says(stereo, recording), stereo


@contextlib.contextmanager
def reopened(job: Job, recording: Recording, stereo: str | None) -> Iterator[Recording]:
    """The recording for a look ahead. The pass itself gives the warnings, and verifies it."""
    hints = dataclasses.replace(job.hints, verify=recording.sigmf is None)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with open_recording(job.source, hints) as again:
            yield as_stereo_says(stereo, again)
