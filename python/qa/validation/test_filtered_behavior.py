"""Filtered scatter keeps what the sinusoid models have, in blocks and in arrays."""

import numpy as np
import pmt
import pytest
from gnuradio import twdp
from gnuradio.twdp import Path, Spectrum
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from streaming import stream, tag

from twdp import _engine

SPECTRUM = Spectrum.mix([(3, Spectrum.directional(2.5, 20)), (1, Spectrum.flat())])
SCATTER = {"k_factor": 0, "spectrum": SPECTRUM}
RATE = 10_000


def gains(count, max_doppler=100, **options):
    return twdp.gains(count, RATE, max_doppler, **SCATTER | options)


def fader(max_doppler=100, **options):
    return twdp.twdp_fader_cc(RATE, max_doppler, **SCATTER | options)


@pytest.mark.parametrize("center", [0.6, -0.6])
def test_a_tone_moves_by_the_spectrums_mean(center):
    block = fader(spectrum=Spectrum.gaussian(0.01, center))
    out = stream(block, np.exp(2j * np.pi * 1000 / RATE * np.arange(100_000)))
    frequency = np.angle(np.vdot(out[:-1], out[1:])) * RATE / (2 * np.pi)
    assert frequency == pytest.approx(1000 + 100 * center, abs=1)  # the scatter's own width


@pytest.mark.parametrize("start", [0, 10**15 + 1])
@pytest.mark.parametrize("max_doppler", [1, 100, 4000])
def test_any_start_sample_gives_the_same_gains(start, max_doppler):
    whole = gains(300_000, max_doppler, start_sample=start)
    for offset in (1, 102_399, 299_000):
        piece = stream(fader(max_doppler, start_sample=start + offset), 1000, max_noutput_items=77)
        assert_array_equal(piece, whole[offset:][:1000])


def test_every_simd_target_gives_the_same_gains(simd_target):
    here = gains(5000, 1000)
    _engine.force_simd_target("")
    assert_allclose(here, gains(5000, 1000), atol=1e-5)


def test_the_sample_rate_only_samples_the_process():
    assert_allclose(gains(100_000, 10)[::100], gains(1000, 1000), atol=2e-5)


def test_a_live_doppler_only_changes_the_speed():
    start = 10**12
    steady, block = gains(6000, start_sample=start), fader(start_sample=start)
    pieces = []
    for max_doppler in (100, 300, 0, 100):
        block.set_max_doppler(max_doppler)
        pieces.append(stream(block, 1000))
    expected = steady[:1000], steady[1000:4000:3], np.full(1000, steady[4000]), steady[4000:5000]
    assert_allclose(pieces, expected, atol=1e-4)


def test_a_channel_that_starts_frozen_thaws_without_a_step():
    block = fader(0)
    frozen = stream(block, 100)
    block.set_max_doppler(100)
    assert_allclose(frozen, frozen[0])
    assert_allclose(stream(block, 1000), gains(1000), atol=1e-4)
    assert_allclose(frozen[0], gains(1), atol=1e-4)


def test_a_gap_in_rx_time_skips_that_many_gains():
    def stamp(offset, seconds, fraction):
        time = pmt.make_tuple(pmt.from_uint64(1_800_000_000 + seconds), pmt.from_double(fraction))
        return tag(offset, "rx_time", time)

    block = fader()
    block.set_follow_rx_time(True)
    gain = stream(block, 200, [stamp(0, 0, 0), stamp(100, 3600, 0.0123)])
    assert_array_equal(gain, np.r_[gains(100), gains(100, start_sample=3600 * RATE + 123)])


def test_redraws_are_independent_and_twdp():
    count, false_alarm = 2000, 1e-4
    block = fader(k_factor=3, gamma=1)
    block.set_redraw_tag("burst")
    gain = stream(block, count, [tag(offset, "burst", 1) for offset in range(count)])
    limit = stats.kstwo.isf(false_alarm, count)
    assert stats.kstest(abs(gain), twdp.theory.envelope(3, 1).cdf).statistic < limit
    assert stats.kstest(abs(gain), twdp.theory.envelope(3, 0).cdf).statistic > limit
    assert abs(np.mean(gain[1:] * gain[:-1].conj())) < np.sqrt(-np.log(false_alarm) / count)


def test_the_first_gain_of_each_seed_is_already_stationary():
    first = gains(1, trials=1000)[:, 0]
    assert stats.kstest(abs(first) ** 2, "expon").pvalue > 1e-4


def test_rays_are_added_to_the_same_scatter():
    rays = gains(5000, k_factor=np.inf, gamma=0.7, spectrum=None)
    expected = np.sqrt(0.8) * rays + np.sqrt(0.2) * gains(5000)
    assert_allclose(gains(5000, k_factor=4, gamma=0.7), expected, atol=1e-5)


def test_a_path_with_a_spectrum_leaves_its_neighbors_as_they_were():
    plain, mixed = (
        twdp.Channel(RATE, 100, [Path(0), Path(1e-3, spectrum=spectrum)]).path_gains(range(500))
        for spectrum in (None, SPECTRUM)
    )
    assert_allclose(mixed[..., 0], plain[..., 0], atol=1e-5)
    assert not np.allclose(mixed[..., 1], plain[..., 1], atol=0.1)


@pytest.mark.parametrize(
    ("tx", "rx", "tx_matrix", "rx_matrix"),
    [
        ("medium-a", "medium-a", [[1, 0.3], [0.3, 1]], [[1, 0.3874], [0.3874, 1]]),
        ([[1, 0.8j], [-0.8j, 1]], None, [[1, 0.8j], [-0.8j, 1]], np.eye(2)),
    ],
)
def test_antennas_are_correlated_as_asked(tx, rx, tx_matrix, rx_matrix):
    # Flat scatter that fills the band has independent samples.
    count, paths = 100_000, [Path(0, spectrum=Spectrum.flat())]
    channel = twdp.Channel(2, 1, paths, True, 2, 2, tx_correlation=tx, rx_correlation=rx)
    links = channel.path_gains(range(count)).reshape(count, 4)
    measured = links.T @ links.conj() / count
    assert_allclose(measured, np.kron(rx_matrix, tx_matrix), atol=5 / np.sqrt(count))


def test_the_output_has_the_gains_of_each_path():
    paths = [Path(0, 0, 2, 1, spectrum=SPECTRUM), Path(3 / RATE, -3, spectrum=Spectrum.bell())]
    channel, samples = twdp.Channel(RATE, 100, paths), np.exp(1j * np.arange(2000.0) ** 2)
    each = channel.path_gains(range(2000))[:, 0, 0]
    expected = each[:, 0] * samples + each[:, 1] * np.r_[0, 0, 0, samples[:-3]]
    assert_allclose(channel(samples), expected, atol=2e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fader(1001, spectrum=Spectrum.bell()), "samp_rate/2"),
        (lambda: fader(spectrum=Spectrum.bell()).set_max_doppler(1001), "samp_rate/2"),
        (lambda: twdp.Channel(RATE, 100, [Path(0, spectrum=Spectrum.flat(0, 51))]), "samp_rate/2"),
        (lambda: fader(diffuse="ergodic"), "filtered"),
        (lambda: gains(1, diffuse="xiao"), "filtered"),
        (lambda: fader().sinusoids(), "filtered"),
        (lambda: fader(spectrum="bell"), "spectrum"),
    ],
)
def test_what_cannot_be_done_is_refused(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
