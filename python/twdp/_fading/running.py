"""One job: open the recording, settle what it leaves open, fade it, add noise and write it."""

import contextlib
import dataclasses
import functools
import sys
from collections.abc import Callable, Iterator

import numpy as np

from .._engine import __version__
from .._files.recordings import Encoder, Recording, Samples
from .._judge import ParameterError
from .._terms import Terms
from .._terms.channel import settings
from .._terms.quantities import NO_DOPPLER
from .background import in_background
from .building import BuiltChannel, antenna_terms, build_channel
from .job import Job, Summary
from .losses import warn_of_band, warn_of_cut, warn_of_encoding, warn_of_halt
from .noise import Noise
from .opening import opened, reopened, with_interleaving
from .outputs import chosen_outputs, opened_outputs
from .record import Record, channel_record
from .repeating import doubt_recorded_power, repeated_noise, repeated_origin
from .settling import asks_for_fading, settled_terms
from .stream import FadedStream


def fade(job: Job) -> Summary:
    """Run the job. On any failure, no file has been made or changed."""
    if not (asks_for_fading(job.terms) or job.levels or job.earlier):
        raise ParameterError(f"{NO_DOPPLER}, or `snr_db` for noise alone")
    # Freeing one large array teaches glibc to keep such memory, not fault it in for every piece.
    np.empty(16 << 20, np.uint8)
    job = with_interleaving(job)
    with contextlib.ExitStack() as stack:
        recording, stereo = opened(job, stack)
        num_inputs = 1 if stereo else recording.sample_format.channels
        carrier = job.earlier.record.get("carrier") if job.earlier else None
        terms = settled_terms(job.terms, recording, num_inputs, carrier)
        built = _channel(terms, recording, num_inputs, stereo) if asks_for_fading(terms) else None
        stream = FadedStream(built, recording, stereo == "both") if built else None
        outputs = chosen_outputs(job, terms, recording, built, stream, stereo)
        noise = _noise(job, terms, recording, stereo, is_mixed=bool(built) and not stereo)
        record = _record(job, terms, built, noise, stereo)

        blocks = stream.blocks() if stream else recording.blocks()
        if noise:
            blocks = noise.added(blocks, terms["samp_rate"], record["seed"], record["start_sample"])
        writers = opened_outputs(job, terms, recording, built, outputs, record, stack)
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


def _channel(
    terms: Terms, recording: Recording, num_inputs: int, stereo: str | None
) -> BuiltChannel:
    seconds = recording.num_samples and recording.num_samples / terms["samp_rate"]
    built = build_channel(terms, seconds)
    inputs, outputs = antenna_terms(terms)
    if (wanted := built.arguments[inputs]) != num_inputs:
        raise ParameterError(
            f"the channel has {wanted} input(s) and {recording.name} has {num_inputs}, but each "
            f"antenna needs a signal; if raw samples interleave them, give `{inputs}` {wanted}"
        )
    if stereo == "both" and built.arguments[outputs] > 1:
        raise ParameterError(f"`stereo` both needs `{outputs}` 1; pick left or right")
    return built


def _noise(
    job: Job, terms: Terms, recording: Recording, stereo: str | None, is_mixed: bool
) -> Noise | None:
    reopen = functools.partial(reopened, job, recording, stereo)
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
