"""Each modulation's error rate without fading, as a sum of exponentials of the SNR.

Craig's form makes a Q function an integral of exp(−x/sin²φ) over an angle φ. Its quadrature is
such a sum, and the mean of each term over fading is a value of the moment generating function.
"""

import functools
import math
import reprlib
from typing import NamedTuple

import numpy as np

from .._judge import ParameterError
from .._support.checks import Floats
from .numerics import gauss_panels

# Each axis of a square constellation is amplitude keying with this many bits.
_QAM_BITS_PER_AXIS = {"qpsk": 1, "16qam": 2, "64qam": 3, "256qam": 4}
_PSK_BITS = {"8psk": 3, "16psk": 4}
# Detected without the gain's phase, these have the error rate exp(−factor·SNR)/2.
_NONCOHERENT_FACTORS = {"dbpsk": 1.0, "bfsk": 0.5}
MODULATIONS = ("bpsk", *_QAM_BITS_PER_AXIS, *_PSK_BITS, *_NONCOHERENT_FACTORS)

_CRAIG_STEP = 0.15
_CRAIG_NODES = np.arange(-32, 32, _CRAIG_STEP)
_ARC_ORDER = 64


class Exponentials(NamedTuple):
    """The function Σ weights·exp(−factors·SNR)."""

    weights: Floats
    factors: Floats


def modulation_name(modulation: str) -> str:
    """Return the name in lower case, provided that it is known."""
    if not isinstance(modulation, str) or modulation.lower() not in MODULATIONS:
        names = ", ".join(map(repr, MODULATIONS))
        raise ParameterError(f"`modulation` must be one of {names}, got {reprlib.repr(modulation)}")
    return modulation.lower()


@functools.cache
def symbol_errors(name: str) -> Exponentials:
    """Return the symbol error rate as a function of the SNR a symbol."""
    if name in _NONCOHERENT_FACTORS:
        return Exponentials(np.array([0.5]), np.array([_NONCOHERENT_FACTORS[name]]))
    if name in _PSK_BITS:
        return _sum(_phase_error(math.pi / 2 ** _PSK_BITS[name], 1, 1))
    if name == "bpsk":
        return _q_function(1, 1)
    # Each axis errs with the probability 2e·Q, so a symbol does with 4e·Q − 4e²·Q².
    # The arc from π/4 is Q − Q².
    size = 2 ** _QAM_BITS_PER_AXIS[name]
    e, factor = 1 - 1 / size, 1.5 / (size**2 - 1)
    return _sum([_q_function(4 * e * (1 - e), factor), _arc(math.pi / 4, 4 * e**2, factor)])


@functools.cache
def bit_errors(name: str) -> Exponentials:
    """Return the bit error rate with Gray coding, as a function of Eb/N0."""
    if name in _QAM_BITS_PER_AXIS:
        return _amplitude_keying_bit_errors(_QAM_BITS_PER_AXIS[name])
    if name in _PSK_BITS:
        return _phase_keying_bit_errors(_PSK_BITS[name])
    return symbol_errors(name)


def _amplitude_keying_bit_errors(bits: int) -> Exponentials:
    size = 1 << bits
    changes = np.zeros(size - 1)
    for sent in range(size):
        wrong = [_wrong_bits(sent, decided) for decided in range(size)]
        # Noise past the i-th boundary changes the count of wrong bits by this much.
        for outward in (wrong[sent:], wrong[sent::-1]):
            changes[: len(outward) - 1] += np.diff(outward)
    return _sum(
        [
            _q_function(change / (size * bits), (2 * i + 1) ** 2 * 3 * bits / (size**2 - 1))
            for i, change in enumerate(changes)
        ]
    )


def _phase_keying_bit_errors(bits: int) -> Exponentials:
    size = 1 << bits
    wrong = [
        np.mean([_wrong_bits(sent, (sent + offset) % size) for sent in range(size)])
        for offset in range(size // 2 + 1)
    ]
    # A phase error past the i-th boundary changes the mean count of wrong bits by this much.
    return _sum(
        [
            term
            for i, change in enumerate(np.diff(wrong))
            for term in _phase_error((2 * i + 1) * math.pi / size, change / bits, bits)
        ]
    )


def _wrong_bits(sent: int, decided: int) -> int:
    """The number of bits in which the Gray labels of two positions differ."""
    return (sent ^ sent >> 1 ^ decided ^ decided >> 1).bit_count()


def _phase_error(angle: float, weight: float, factor: float) -> list[Exponentials]:
    """weight·P(|phase error| > angle) at x = factor·SNR.

    That probability is (1/π) ∫ exp(−x·sin²(angle)/sin²φ) dφ from 0 to π − angle.
    """
    factor *= math.sin(angle) ** 2
    return [_q_function(weight, factor), _arc(angle, weight, factor)]


def _q_function(weight: float, factor: float) -> Exponentials:
    """weight·Q(√(2x)) at x = factor·SNR.

    With cot φ = eᵛ, Craig's form is Q(√(2x)) = (1/2π) ∫ exp(−x·(1 + e²ᵛ))/cosh v dv.
    On v the trapezoid rule converges geometrically at every signal-to-noise ratio.
    """
    return Exponentials(
        weight * _CRAIG_STEP / (2 * np.pi * np.cosh(_CRAIG_NODES)),
        factor * (1 + np.exp(2 * _CRAIG_NODES)),
    )


def _arc(angle: float, weight: float, factor: float) -> Exponentials:
    """weight·(1/π) ∫ exp(−x/sin²φ) dφ from `angle` to π/2, at x = factor·SNR."""
    (nodes,), (weights,) = gauss_panels(np.array([angle, np.pi / 2]), _ARC_ORDER)
    return Exponentials(weight * weights / np.pi, factor / np.sin(nodes) ** 2)


def _sum(terms: list[Exponentials]) -> Exponentials:
    return Exponentials(*map(np.concatenate, zip(*terms, strict=True)))
