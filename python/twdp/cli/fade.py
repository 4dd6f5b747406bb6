"""`twdp fade`: pass a recording through a TWDP channel, and add noise."""

import argparse
import math
import signal
import sys

from .._fading import Job, Noise, Signaled, Summary, fade, reserve_standard_streams, signals_raised
from .._files.recordings import Hints, SampleFormat
from . import values
from .channel_options import add_channel_arguments, channel_recipe

_EXAMPLE = "Example: twdp fade call.sigmf-meta faded.sigmf-meta --speed 120km/h --k-factor-db 10"
# A shell reports death by a signal as this plus the signal's number.
_SIGNALED = 128

_gain = values.number("a number of dB from -200 to 200", lambda value: abs(value) <= 200)
_snr = values.number("a number of dB from -200, or inf for no noise", lambda value: value >= -200)
_power = values.number("a mean power above 0, with 1 for full scale", values.is_positive)


def _format(text: str) -> SampleFormat:
    try:
        return SampleFormat.parse(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN OUT [--max-doppler HZ | --speed SPEED] [--snr-db DB] [options]"
    parser.epilog = _EXAMPLE
    _add_recording_arguments(parser)
    _add_noise_arguments(parser)
    add_channel_arguments(parser)


def _add_recording_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "recordings",
        "IN may be SigMF, WAV or other audio, NumPy, MATLAB, a File Meta Sink's file, or raw "
        "samples. OUT's name picks a SigMF pair (.sigmf-meta), a SigMF archive (.sigmf, .sigmf.gz, "
        ".sigmf.xz, .sigmf.zip), .wav, .npy, or else raw samples. Formats are cf32, cf64, ci8, "
        "ci16, ci32, cu8, cu16 and cu32, with r for c if real (ri16), and _be for big-endian.",
    ).add_argument
    add("source", metavar="IN", help="the recording, or - for standard input")
    add("destination", metavar="OUT", help="the result, or - for raw samples on standard output")
    by_suffix = "default: as a suffix such as .cu8 says, else cf32"
    add("--format", type=_format, help=f"of raw input ({by_suffix})")
    for_output = f"integers saturate ({by_suffix}, or a real input's own)"
    add("--out-format", type=_format, metavar="FORMAT", help=for_output)
    add("--samp-rate", type=values.hertz, metavar="HZ", help="default: as IN states")
    add("--variable", metavar="NAME", help="the array to read, where IN has several")
    add("--gains", metavar="FILE", help="also save each output sample's path gains, as in g.npy")
    add("--gain-db", type=_gain, default=0.0, metavar="DB", help="scale the output (default: 0)")
    add("--num-threads", type=values.whole, metavar="N", help="0 for all cores (default: 1)")
    add("--skip-checksum", action="store_true", help="do not verify SigMF input")
    add("--force", action="store_true", help="overwrite OUT")
    add("--quiet", action="store_true", help="no progress bar and no summary")


def _add_noise_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "noise", "White and Gaussian, added after the channel, or alone if none is given."
    ).add_argument
    add("--snr-db", type=_snr, metavar="DB", help="signal power over noise power in --bandwidth")
    whole_band = "default: the sample rate, or half of it for a real signal"
    add("--bandwidth", type=values.hertz, metavar="HZ", help=whole_band)
    measured = "mean |x|^2 before fading, with 1 for full scale (default: measured; not for pipes)"
    add("--signal-power", type=_power, metavar="P", help=measured)


def _job(arguments: argparse.Namespace) -> Job:
    recipe = channel_recipe(arguments)
    noise = Noise(arguments.snr_db, arguments.bandwidth, arguments.signal_power)
    for names, is_idle, missing in (
        (("bandwidth", "signal_power"), arguments.snr_db is None, "--snr-db"),
        (("gains", "num_threads"), recipe.is_empty and arguments.snr_db is not None, "a channel"),
    ):
        for name in names:
            if is_idle and getattr(arguments, name) is not None:
                raise ValueError(f"--{name.replace('_', '-')} has no effect without {missing}")
    return Job(
        arguments.source,
        arguments.destination,
        recipe,
        noise=None if arguments.snr_db is None else noise,
        hints=Hints(
            arguments.format, arguments.num_tx, arguments.variable, not arguments.skip_checksum
        ),
        samp_rate=arguments.samp_rate,
        out_format=arguments.out_format,
        gains_file=arguments.gains,
        gain_db=arguments.gain_db,
        num_threads=1 if arguments.num_threads is None else arguments.num_threads,
        force=arguments.force,
        show_progress=not arguments.quiet and sys.stderr.isatty(),
    )


def _describe(summary: Summary) -> str:
    count, noise = summary.num_samples, summary.noise
    if summary.max_doppler is None:
        parts = [f"added noise to {count} samples"]
    else:
        parts = [f"faded {count} samples"]
        if summary.max_doppler or not summary.track_shift:
            parts.append(f"maximum Doppler shift {summary.max_doppler:g} Hz")
        if summary.track_shift:
            parts.append(f"tracks that shift by up to {summary.track_shift:g} Hz")
    if noise and (power := noise.signal_power):
        parts.append(f"signal power {power:.6g} ({10 * math.log10(power):.1f} dB)")
    if noise:
        parts.append(f"SNR {noise.snr_db:g} dB in a bandwidth of {noise.bandwidth:.12g} Hz")
    parts.append(f"seed {summary.seed}")
    if summary.clipped is not None:
        parts.append(f"{summary.clipped} clipped")
    return ", ".join(parts)


def run(arguments: argparse.Namespace) -> int:
    reserve_standard_streams()
    try:
        with signals_raised():
            summary = fade(_job(arguments))
    except Signaled as stop:
        print(f"twdp: interrupted by {stop.signal.name}", file=sys.stderr)
        return _SIGNALED + stop.signal
    except BrokenPipeError:
        # The reader has had enough, as `head` does; like any filter, stop without a word.
        return _SIGNALED + signal.SIGPIPE
    # A drawn seed is told even so: without it the run cannot be repeated.
    if not arguments.quiet or summary.seed != arguments.seed:
        print("twdp:", _describe(summary), file=sys.stderr)
    return 0
