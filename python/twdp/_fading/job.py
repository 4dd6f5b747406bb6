"""One job: open the recording, settle what it leaves open, fade it, add noise and write it."""

import contextlib
import dataclasses
import functools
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
    check_targets,
    open_outputs,
    open_recording,
)
from .._files.recordings.names import split_name
from .._files.staging import staged
from .._judge import ParameterError
from .._terms import Terms
from .._terms.channel import settings
from .._terms.names import FILES
from .._terms.quantities import NO_DOPPLER
from .background import in_background
from .building import BuiltChannel, antenna_terms, build_channel
from .losses import warn_of_band, warn_of_cut, warn_of_encoding, warn_of_halt
from .noise import Noise
from .record import Record, channel_record
from .recorded import RecordedPass, is_sigmf
from .repeating import doubt_recorded_power, repeated_noise, repeated_origin, repeated_stereo
from .settling import asks_for_fading, carrier_needed_by, settled_terms
from .stereo import as_stereo_says, settled_stereo
from .stream import FadedStream


@dataclass(frozen=True)
class Job:
    """What to fade and how. None leaves a value to the recording, or to the earlier pass."""

    source: str
    destination: str
    terms: Terms
    # The fields of Noise that the user gave.
    levels: dict[str, float] = field(default_factory=dict)
    # The pass that this one repeats.
    earlier: RecordedPass | None = None
    hints: Hints = field(default_factory=Hints)
    stereo: str | None = None
    out_format: SampleFormat | None = None
    gains_file: str | None = None
    gains_every: int = 1
    channel_file: str | None = None
    gain_db: float = 0.0
    force: bool = False
    show_progress: bool = False


@dataclass(frozen=True)
class Summary:
    """What a job did. None marks no fading, no noise, and float output, which cannot clip."""

    num_samples: int
    built: BuiltChannel | None
    noise: Noise | None
    record: Record
    clipped: int | None


def fade(job: Job) -> Summary:
    """Run the job. On any failure, no file has been made or changed."""
    if not (asks_for_fading(job.terms) or job.levels or job.earlier):
        raise ParameterError(f"{NO_DOPPLER}, or `snr_db` for noise alone")
    # Freeing one large array teaches glibc to keep such memory, not fault it in for every piece.
    np.empty(16 << 20, np.uint8)
    job = _with_interleaving(job)
    with contextlib.ExitStack() as stack:
        recording, stereo = _opened(job, stack)
        num_inputs = 1 if stereo else recording.sample_format.channels
        carrier = job.earlier.record.get("carrier") if job.earlier else None
        terms = settled_terms(job.terms, recording, num_inputs, carrier)
        built = _channel(terms, recording, num_inputs, stereo) if asks_for_fading(terms) else None
        stream = FadedStream(built, recording, stereo == "both") if built else None
        outputs = _outputs(job, terms, recording, built, stream, stereo)
        noise = _noise(job, terms, recording, stereo, is_mixed=bool(built) and not stereo)
        record = _record(job, terms, built, noise, stereo)

        blocks = stream.blocks() if stream else recording.blocks()
        if noise:
            blocks = noise.added(blocks, terms["samp_rate"], record["seed"], record["start_sample"])
        writers = _opened_outputs(job, terms, recording, built, outputs, record, stack)
        encoders = [Encoder(each.sample_format, 10 ** (job.gain_db / 20)) for each in outputs]
        advance = stack.enter_context(_progress(recording.num_samples, job.show_progress))
        submit = stack.enter_context(in_background())

        def write(index: int, block: Samples) -> None:
            submit(lambda: writers[index](encoders[index](block)))

        count, sample_format = 0, outputs[0].sample_format
        for block in blocks:
            write(0, block.real if sample_format.is_real else block)
            first, count = count + -count % job.gains_every, count + block.shape[1]
            if stream and job.gains_file is not None:
                for gains in stream.gains(range(first, count, job.gains_every)):
                    write(1, gains)
            advance(block.shape[1])
    if built and stream:
        warn_of_band(stream, built, recording.name)
        warn_of_cut(stream, built, recording.name, count)
        warn_of_halt(built, record, count)
    is_float = sample_format.kind == "f"
    warn_of_encoding(encoders[0], count * sample_format.channels, is_float)
    return Summary(count, built, noise, record, None if is_float else encoders[0].clipped)


def _with_interleaving(job: Job) -> Job:
    """Raw samples interleave as many antennas as the options or a saved channel have inputs."""
    inputs = antenna_terms(job.terms)[0]
    count = job.terms.get(inputs)
    if count is None and not is_sigmf(job.source) and split_name(job.source)[1] == "raw":
        saved = job.terms.get("channel", {}).get(inputs)
        count = saved if saved in range(2, MAX_ANTENNAS + 1) else None
    return dataclasses.replace(job, hints=dataclasses.replace(job.hints, channels=count))


def _opened(job: Job, stack: contextlib.ExitStack) -> tuple[Recording, str | None]:
    """The recording, and how it is read if it is stereo audio."""
    hints = job.hints
    if job.earlier and not is_sigmf(job.source):  # the checksums to skip are then the record's
        hints = dataclasses.replace(hints, verify=True)
    recording = stack.enter_context(open_recording(job.source, hints))
    choice = job.stereo
    if choice is None and job.earlier and recording.is_stereo:
        choice = repeated_stereo(job.earlier)
    stereo = settled_stereo(choice, recording, functools.partial(_reopened, job, recording, None))
    return as_stereo_says(stereo, recording), stereo


@contextlib.contextmanager
def _reopened(job: Job, recording: Recording, stereo: str | None) -> Iterator[Recording]:
    """The recording for a look ahead. The pass itself gives the warnings, and verifies it."""
    hints = dataclasses.replace(job.hints, verify=recording.sigmf is None)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with open_recording(job.source, hints) as again:
            yield as_stereo_says(stereo, again)


def _channel(
    terms: Terms, recording: Recording, num_inputs: int, stereo: str | None
) -> BuiltChannel:
    seconds = recording.num_samples and recording.num_samples / terms["samp_rate"]
    built = build_channel(terms, seconds)
    inputs, outputs = antenna_terms(terms)
    if (wanted := built.arguments[inputs]) != num_inputs:
        raise ParameterError(
            f"the channel is fed by {wanted} of its antennas, but {recording.name} has samples for "
            f"{num_inputs}; if it is raw and interleaves {wanted}, give `{inputs}` {wanted}"
        )
    if stereo == "both" and built.arguments[outputs] > 1:
        raise ParameterError(f"`stereo` both needs `{outputs}` 1; pick left or right")
    return built


def _outputs(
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


def _noise(
    job: Job, terms: Terms, recording: Recording, stereo: str | None, is_mixed: bool
) -> Noise | None:
    reopen = functools.partial(_reopened, job, recording, stereo)
    if job.earlier is None:
        noise = Noise(**job.levels) if job.levels else None
    else:
        noise = repeated_noise(job.earlier, job.levels, recording, terms["samp_rate"])
        if "signal_power" not in job.levels:
            doubt_recorded_power(job.earlier, recording, reopen, is_mixed)
    return noise and noise.settled(recording, reopen, terms["samp_rate"], is_mixed)


def _record(
    job: Job, terms: Terms, built: BuiltChannel | None, noise: Noise | None, stereo: str | None
) -> Record:
    earlier = job.earlier.record if job.earlier else {}
    if built is None:
        known = settings(terms, terms.get("channel", {}))
        own = {"block": None, **{key: known[key] for key in ("samp_rate", "seed", "start_sample")}}
    else:
        own = channel_record(built)
        own = repeated_origin(job.earlier, built, own) if job.earlier else own
    is_as_fast = own.get("max_doppler") == earlier.get("max_doppler")
    record = {
        "version": __version__,
        **own,
        "speed": terms.get("speed", earlier.get("speed") if is_as_fast else None),
        "carrier": terms.get("carrier"),
        "gain_db": job.gain_db,
    }
    if noise:
        record["noise"] = dataclasses.asdict(noise)
        was_measured = earlier.get("signal_power_is_measured", "noise" not in earlier)
        if was_measured and "signal_power" not in job.levels:
            record["signal_power_is_measured"] = True
    return {**record, "stereo": stereo} if stereo else record


def _opened_outputs(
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
