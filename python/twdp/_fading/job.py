"""What `twdp fade` is asked to do, and what it reports."""

from dataclasses import dataclass, field

from .._files.recordings import (
    Hints,
    SampleFormat,
)
from .._terms import Terms
from .building import BuiltChannel
from .noise import Noise
from .record import Record
from .recorded import RecordedPass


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
