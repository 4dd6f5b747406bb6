"""Two-channel audio, which holds I and Q, or else sound."""

import contextlib
import dataclasses
import itertools
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from .._files.recordings import Bytes, Recording, SampleFormat
from .._judge import ParameterError, warn

STEREO = ("iq", "left", "right", "both")
# I and Q have about equal power, and differ. Below this share of the energy, a part is absent.
_ABSENT = 1e-3
# A pipe is judged by its first sound, for which so many bytes may be held back.
_MOST_HELD = 1 << 24

Reopen = Callable[[], contextlib.AbstractContextManager[Recording]]


def settled_stereo(choice: str | None, recording: Recording, reopen: Reopen) -> str | None:
    """One of STEREO, from the user's `choice` or from the samples. None if it is not stereo."""
    if not recording.is_stereo:
        if choice is not None:
            raise ParameterError(f"`stereo` has no effect: {recording.name} is not stereo audio")
        return None
    if choice is not None or recording.carriers:  # only a radio states a carrier
        return choice or "iq"
    if recording.can_reopen:
        with reopen() as again:
            energies = _energies(again.pieces, again.sample_format, recording.num_samples)
    else:
        energies = _energies(_first_sound(recording), recording.sample_format, None)
    left, right, difference = energies < _ABSENT * energies[:2].sum()
    if not (left or right or difference):
        return "iq"
    side = "right" if left else "left"
    state = (
        "two equal channels" if difference else f"a silent {'left' if left else 'right'} channel"
    )
    warn(
        f"{recording.name} has {state}, so its {side} one is faded as audio; `stereo` iq reads it "
        "as I and Q, and `stereo` both keeps two channels"
    )
    return side


def _energies(pieces: Iterable[Bytes], layout: SampleFormat, count: int | None) -> np.ndarray:
    """Of the left channel, the right one, and their difference."""
    energies = np.zeros(3)
    for piece in pieces:
        (samples,) = layout.decode(piece)
        with np.errstate(all="ignore"):
            parts = np.array([samples.real, samples.imag, samples.real - samples.imag])
            energies += np.einsum("pn,pn->p", parts, parts)
        # Not even full scale in all the samples to come could make any of them absent.
        if count and energies.min() > _ABSENT * max(2 * count, energies[:2].sum()):
            break
    return energies


def _first_sound(recording: Recording) -> list[Bytes]:
    """The pieces up to the first that is not silent. The recording keeps them."""
    held: list[Bytes] = []
    size = 0
    for piece in recording.pieces:
        held.append(piece.copy())
        size += piece.size
        if size > _MOST_HELD or np.count_nonzero(recording.sample_format.decode(piece)) > 64:
            break
    recording.pieces = itertools.chain(held, recording.pieces)
    return held


def as_stereo_says(stereo: str | None, recording: Recording) -> Recording:
    """The recording as I and Q, as one real channel, or as two."""
    if stereo in (None, "iq"):
        return recording
    real = dataclasses.replace(recording.sample_format, is_real=True)
    if stereo == "both":
        return dataclasses.replace(recording, sample_format=real.with_channels(2))

    def one_side() -> Iterator[Bytes]:
        for piece in recording.pieces:
            yield piece.reshape(-1, 2, real.size)[:, int(stereo == "right")].flatten()

    return dataclasses.replace(recording, sample_format=real, pieces=one_side(), is_stereo=False)
