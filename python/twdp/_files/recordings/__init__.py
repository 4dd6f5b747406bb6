"""Reading and writing recordings in flat memory. Knows nothing of fading."""

from .reading import is_recording, open_recording
from .recording import MAX_ANTENNAS, Hints, Recording
from .samples import CF32, Bytes, Encoder, SampleFormat, Samples
from .targets import check_targets
from .writing import Output, open_outputs

__all__ = [
    "CF32",
    "MAX_ANTENNAS",
    "Bytes",
    "Encoder",
    "Hints",
    "Output",
    "Recording",
    "SampleFormat",
    "Samples",
    "check_targets",
    "is_recording",
    "open_outputs",
    "open_recording",
]
