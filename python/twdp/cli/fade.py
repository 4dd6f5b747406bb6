"""`twdp fade`: pass a recording through a TWDP channel, and add noise."""

import argparse
import sys
from pathlib import Path

from .._channel.arguments import DRAW_A_SEED
from .._fading.job import Job
from .._fading.process import Signaled, reserve_standard_streams, signals_raised
from .._fading.running import fade
from .._fading.settling import asks_for_fading
from .._fading.stereo import STEREO
from .._fading.summary import describe
from .._files.recordings import Hints, SampleFormat
from .._judge import ParameterError
from . import values
from .channel_options import add_channel_arguments
from .channel_terms import channel_terms
from .messages import SIGNALED

_EXAMPLE = "Example: twdp fade call.sigmf-meta faded.sigmf-meta --speed 120km/h --k-factor-db 10"
_LEVELS = ("snr_db", "bandwidth", "signal_power")

_gain = values.number(
    "a number of dB from -200 to 200", lambda value: abs(value) <= 200, values.DECIBELS
)
_snr = values.number(
    "a number of dB from -200, or inf for no noise", lambda value: value >= -200, values.DECIBELS
)
_power = values.number(
    "a mean power above 0, with 1 or 0dB for full scale", values.is_positive, values.LINEAR_OR_DB
)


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
    add("source", metavar="IN", help="The recording, or - for standard input.")
    add("destination", metavar="OUT", help="The result, or - for raw samples on standard output.")
    add(
        "--format",
        type=_format,
        help="The format of raw input. By default a suffix such as .cu8 decides, and else it is "
        "cf32.",
    )
    add(
        "--out-format",
        type=_format,
        metavar="FORMAT",
        help="The format of the output. By default its suffix decides, and else it is cf32, or a "
        "real input's own format. Integers saturate.",
    )
    add(
        "--samp-rate",
        type=values.sample_rate,
        metavar="HZ",
        help="The sample rate, such as 30.72MS/s. By default it is the one that IN states.",
    )
    add("--variable", metavar="NAME", help="The array to read, where IN holds several.")
    add(
        "--stereo",
        type=values.word,
        choices=STEREO,
        help="How to read two-channel audio: as I and Q, as the sound of one side, or as two "
        "sounds that meet the same fading. By default it is I and Q, unless the channels are equal "
        "or one is silent.",
    )
    add(
        "--gains",
        metavar="FILE",
        help="Also save the path gains that each output sample met, as in gains.npy. The shape is "
        "(n,) for a flat channel, and else (n, rx, tx, path).",
    )
    add(
        "--gains-every",
        type=values.count,
        metavar="N",
        help="Save the gains of output samples 0, N, 2N and so on only.",
    )
    add("--save-channel", metavar="FILE", help="Also save the channel as JSON, for --channel.")
    add("--gain-db", type=_gain, metavar="DB", help="Scale the output. The default is 0 dB.")
    add(
        "--num-threads",
        type=values.whole,
        metavar="N",
        help="The number of threads that share the work, or 0 for all cores. The default is 1.",
    )
    add(
        "--skip-checksum",
        action="store_true",
        help="Do not verify SigMF input, or the files and tables that --channel's record names.",
    )
    add("--force", action="store_true", help="Overwrite files that exist.")
    add("--quiet", action="store_true", help="Show no progress bar and no summary.")


def _add_noise_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "noise", "White Gaussian noise is added after the channel, or alone if there is no channel."
    ).add_argument
    add(
        "--snr-db",
        type=_snr,
        metavar="DB",
        help="The signal's power before fading, over the noise power in --bandwidth.",
    )
    add(
        "--bandwidth",
        type=values.hertz,
        metavar="HZ",
        help="The band in which the SNR counts noise. With the bit rate here, the SNR is Eb/N0. "
        "The default is the sample rate, or half of it for a real signal.",
    )
    add(
        "--signal-power",
        type=_power,
        metavar="P",
        help="The mean of |x|^2 before fading, with 1 or 0dB for full scale. By default it is "
        "measured over the whole file, which a pipe does not allow.",
    )


def _job(arguments: argparse.Namespace) -> Job:
    verify = not arguments.skip_checksum
    terms, earlier = channel_terms(arguments, [Path(arguments.source).parent], verify)
    has_noise = arguments.snr_db is not None or bool(earlier and earlier.noise)
    for names, is_idle, missing in (
        (("bandwidth", "signal_power"), not has_noise, "`snr_db`"),
        (("gains_every",), arguments.gains is None, "`gains`"),
        (("gains", "num_threads", "save_channel"), not asks_for_fading(terms), "a channel"),
    ):
        for name in names:
            if is_idle and getattr(arguments, name) is not None:
                raise ParameterError(f"`{name}` has no effect without {missing}")
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    return Job(
        arguments.source,
        arguments.destination,
        terms,
        levels={name: given[name] for name in _LEVELS if name in given},
        earlier=earlier,
        hints=Hints(arguments.format, None, arguments.variable, verify),
        stereo=arguments.stereo,
        out_format=arguments.out_format,
        gains_file=arguments.gains,
        gains_every=arguments.gains_every or 1,
        channel_file=arguments.save_channel,
        gain_db=given.get("gain_db", earlier.gain_db if earlier else 0.0),
        force=arguments.force,
        show_progress=not arguments.quiet and sys.stderr.isatty(),
    )


def run(arguments: argparse.Namespace) -> int:
    reserve_standard_streams()
    try:
        with signals_raised():
            summary = fade(_job(arguments))
    except Signaled as stop:
        print(f"twdp: interrupted by {stop.signal.name}", file=sys.stderr)
        return SIGNALED + stop.signal
    # A drawn seed is told even so: without it the run cannot be repeated.
    if not arguments.quiet or arguments.seed == DRAW_A_SEED:
        print("twdp:", describe(summary), file=sys.stderr)
    return 0
