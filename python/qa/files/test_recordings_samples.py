"""Sample formats: scaling, rounding and saturation."""

import numpy as np
import pytest

from twdp._files.recordings import Encoder, SampleFormat
from twdp._files.recordings.streams import whole_samples


def decode(name, values):
    sample_format = SampleFormat.parse(name)
    return sample_format.decode(np.array(values, sample_format.dtype).view(np.uint8))[0]


def encode(name, samples, scale=1.0):
    sample_format = SampleFormat.parse(name)
    encoder = Encoder(sample_format, scale)
    return encoder(np.array(samples, np.complex64)).view(sample_format.dtype).tolist(), encoder


@pytest.mark.parametrize("name", ["ci8", "cu8", "ci16_le", "ci16_be", "cu16_le", "cu16_be"])
def test_every_integer_survives_a_round_trip(name):
    limits = np.iinfo(SampleFormat.parse(name).dtype)
    values = list(range(limits.min, limits.max + 1))
    result, encoder = encode(name, decode(name, values))
    assert result == values
    assert encoder.clipped == 0


@pytest.mark.parametrize("order", ["le", "be"])
def test_small_32_bit_values_keep_every_bit(order):
    values = [2**31 + 1, 2**31 - 3]
    assert decode(f"cu32_{order}", values).tolist() == [complex(1, -3) / 2**31]
    assert encode(f"cu32_{order}", decode(f"cu32_{order}", values))[0] == values


@pytest.mark.parametrize("name", ["ci8", "cu8", "ci16", "cu16_be", "ci32", "cu32_be"])
def test_integers_saturate_and_count_each_sample_once(name):
    limits = np.iinfo(SampleFormat.parse(name).dtype)
    middle = (limits.min + limits.max + 1) // 2
    values, encoder = encode(name, [3 - 3j, 1, -1, 1e38j])
    low, high = limits.min, limits.max
    assert values == [high, low, high, middle, low, middle, middle, high]
    assert (encoder.clipped, encoder.not_finite) == (3, 0)


def test_values_are_scaled_and_rounded_to_nearest():
    assert encode("ci8", np.array([2.8 - 3.2j, 254.8 - 256.8j]) / 128, 0.5)[0] == [1, -2, 127, -128]


def test_nan_becomes_zero_in_integers_and_stays_in_floats():
    samples = [complex(np.nan, 0.5), complex(-np.inf, 0), 0.25]
    values, encoder = encode("cu8", samples)
    assert values == [128, 192, 0, 128, 160, 128]
    assert (encoder.clipped, encoder.not_finite) == (1, 2)
    values, encoder = encode("cf64_be", samples)
    np.testing.assert_array_equal(values, [np.nan, 0.5, -np.inf, 0, 0.25, 0])
    assert (encoder.clipped, encoder.not_finite) == (0, 2)


@pytest.mark.parametrize("name", ["cf16", "ci64", "complex", "", None, "cf32_le2"])
def test_unknown_formats_are_refused(name):
    with pytest.raises(ValueError, match="is unknown; use cf32"):
        SampleFormat.parse(name)


def test_pieces_cut_inside_a_sample_are_mended():
    raw = np.arange(40, dtype=np.uint8)
    pieces = list(whole_samples(np.split(raw, [1, 2, 11, 16, 39]), SampleFormat("f", 32), "x"))
    assert [piece.size for piece in pieces] == [8, 8, 16, 8]
    np.testing.assert_array_equal(np.concatenate(pieces), raw)
