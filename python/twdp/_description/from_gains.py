"""Paths from the gains that a ray tracer, a sounder or another model gave."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._engine import MAX_PATHS
from .._judge import ParameterError
from .._support.checks import Floats
from .held import numbers
from .path import Path
from .playback import Playback
from .rays import Rays
from .track import MAX_KEYFRAMES, Track

MAX_GAINS = 2**28  # of all paths, which take 2 GiB
_MAX_ANTENNAS = 8


def paths_from_gains(
    gains: ArrayLike,
    delays: ArrayLike,
    *,
    doppler: ArrayLike | None = None,
    rate: float | None = None,
    loop: bool = False,
) -> list[Path]:
    """Paths with the given complex baseband gains: a snapshot, or gains sampled in time.

    They depend neither on max_doppler nor on the seed. Give the channel as many antennas as the
    gains have, and `normalize=False` if the gains are to keep their size.

    Args:
        gains: A snapshot has the shape (path,) or (rx, tx, path). With `rate` the shape is
            (time, path) or (time, rx, tx, path), as `Channel.path_gains` gives it. There may be
            1024 paths, 8 antennas at each end, and 2^28 gains in all.
        delays: Each path's delay in seconds. A path with a negative or NaN delay is left out.
            With `rate`, delays that move have the shape (time, path), as `Channel.path_delays`
            gives it.
        doppler: Each path's Doppler shift in Hz, at which its gain turns from time 0 on.
        rate: How many gains there are in a second, from time 0 on; at most the channel's sample
            rate. They are interpolated as a band-limited signal, so the rate should be at least
            2.6 times their largest shift. Four times is best, since more only costs time.
        loop: Whether sampled gains start again after their end. Otherwise the last ones hold,
            and the channel warns when it gets there.
    """
    values = _gains(gains, rate, loop)
    moving = _delays(delays, values, rate)
    present = np.flatnonzero((moving >= 0).all(axis=0))
    if not 1 <= len(present) <= MAX_PATHS:
        raise ParameterError(
            f"`delays` must be at least 0 for 1 to {MAX_PATHS} paths, got {len(present)}"
            + ("; keep the strongest" if len(present) else "")
        )
    shifts = _shifts(doppler, values.shape[-1], present)

    paths = []
    for p in present:
        part: dict[str, Any]
        if rate is None:
            part = {"rays": _ray(values[..., p])}
            track = Track([0], doppler=[shifts[p]]) if shifts[p] else None
        else:
            part = {"playback": Playback(values[..., p], rate, loop)}
            track = _track(moving[:, p], shifts[p], part["playback"])
        paths.append(Path(float(moving[0, p]), k_factor=math.inf, track=track, **part))
    return paths


def _gains(gains: ArrayLike, rate: float | None, loop: bool) -> NDArray[Any]:
    """The gains by (time, rx, tx, path). A snapshot has one time."""
    if rate is None:
        if loop:
            raise ParameterError("`loop` needs gains that are sampled in time, and their `rate`")
        allowed = "complex numbers of shape (path,) or (rx, tx, path), or else come with a `rate`"
        values = numbers("gains", gains, allowed, (1, 3), is_complex=True)[None]
    else:
        allowed = "complex numbers of shape (time, path) or (time, rx, tx, path) with a `rate`"
        values = numbers("gains", gains, allowed, (2, 4), is_complex=True)
    values = values if values.ndim == 4 else values[:, None, None]
    _, num_rx, num_tx, _ = values.shape
    if not 1 <= values.size <= MAX_GAINS or max(num_rx, num_tx) > _MAX_ANTENNAS:
        raise ParameterError(
            f"`gains` must be 1 to {MAX_GAINS} values for at most {_MAX_ANTENNAS} antennas at each "
            f"end, got {values.size} for {num_rx} x {num_tx}"
        )
    return values


def _delays(delays: ArrayLike, values: NDArray[Any], rate: float | None) -> Floats:
    """The delays by (time, path), with one time if they were given so."""
    length, count = values.shape[0], values.shape[-1]
    shapes = [(count,)] if rate is None else [(count,), (length, count)]
    allowed = f"seconds for each path of `gains`, of shape {' or '.join(map(str, shapes))}"
    given = numbers("delays", delays, allowed, (1, 2))
    if given.shape not in shapes:
        raise ParameterError(f"`delays` must be {allowed}, got the shape {given.shape}")
    rows = np.atleast_2d(given)
    is_there = rows >= 0
    if np.isposinf(rows).any() or (is_there != is_there[0]).any():
        raise ParameterError(
            "`delays` must be finite, and a path must be there at all times or at none; "
            "give a gain of 0 where it is absent"
        )
    return rows


def _shifts(doppler: ArrayLike | None, count: int, present: NDArray[np.intp]) -> Floats:
    if doppler is None:
        return np.zeros(count)
    allowed = f"a finite shift in Hz for each of the {count} paths of `gains`"
    shifts = numbers("doppler", doppler, allowed, (0, 1))
    if shifts.ndim and len(shifts) != count:
        raise ParameterError(f"`doppler` must be {allowed}, got {len(shifts)}")
    shifts = np.broadcast_to(shifts, count)
    if wrong := [shift for shift in shifts[present] if not np.isfinite(shift)]:
        raise ParameterError(f"`doppler` must be {allowed}, got {wrong[0]}")
    return shifts


def _ray(weights: NDArray[Any]) -> Rays:
    try:
        return Rays(weights, [0], drawn_phases=False)
    except ParameterError as error:
        raise ParameterError(error.marked.replace("`weights`", "`gains`")) from None


def _track(delays: Floats, shift: float, playback: Playback) -> Track | None:
    """What moves a path that plays gains back, besides those gains."""
    if (delays == delays[0]).all():
        return Track([0], doppler=[shift]) if shift else None
    if len(delays) > MAX_KEYFRAMES:
        raise ParameterError(
            f"`delays` that move must have at most {MAX_KEYFRAMES} times, got {len(delays)}"
        )
    return Track(
        np.arange(len(delays)) / playback.rate,
        delays,
        doppler=np.full(len(delays), shift) if shift else None,
        period=len(delays) / playback.rate if playback.loop else None,
    )
