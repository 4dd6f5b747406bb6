"""The offsets between two radios' oscillators, as a track for `move`."""

from .._description.track import Track
from .._support.checks import one_number
from .arguments import positive

_STREAM_SECONDS = 3600.0


def offset_track(
    carrier_offset: float = 0.0, clock_offset: float = 0.0, duration: float | None = None
) -> Track:
    """A shift of `carrier_offset` Hz, and a delay that drifts by `clock_offset` ppm.

    A receiver whose clock runs fast has a positive offset, and sees the delay grow from 0. With a
    negative one the delay falls to 0, as no sample can come before it was sent. The drift ends
    after `duration` seconds, or after an hour.
    """
    shift = one_number("carrier_offset", carrier_offset, -1e12, 1e12, unit="Hz")
    slope = one_number("clock_offset", clock_offset, -1e5, 1e5, unit="ppm") * 1e-6
    if not slope:
        return Track([0], doppler=[shift])
    end = _STREAM_SECONDS if duration is None else positive("duration", duration, "duration")
    delays = [0, slope * end] if slope > 0 else [-slope * end, 0]
    return Track([0, end], delay=delays, doppler=[shift, shift] if shift else None)
