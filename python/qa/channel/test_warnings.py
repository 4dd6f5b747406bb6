"""What Python's calls warn of, once and with the cure."""

import warnings

import numpy as np
import pytest

import twdp

pytestmark = pytest.mark.filterwarnings("error")


def caught(call):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        call()
    assert all(each.category is twdp.ChannelWarning and each.filename == __file__ for each in heard)
    return [each.message for each in heard]


def test_the_default_seed_warns_when_it_repeats_noise():
    def noisy(length, start=0, **seed):
        return twdp.add_noise(np.zeros(length), 1, 0, start_sample=start, **seed)

    noisy(1, 10**15)  # whatever other tests have added
    for start in range(0, 50, 10):
        noisy(10, start)
    for seed in 0, 0, None:
        noisy(10, 40, seed=seed)
    (warning,) = caught(lambda: noisy(30, 45))
    assert warning.parameter == "seed" and "seed=None" in str(warning)
    np.testing.assert_array_equal(noisy(5, 1000), noisy(5, 1000, seed=0))


def test_each_row_may_have_its_own_snr():
    count = 20_000
    snr_db = np.array([0, 10, 23])
    noise = twdp.add_noise(np.zeros((3, 2, count)), 1, snr_db, seed=1)
    powers = np.mean(np.abs(noise) ** 2, axis=-1) * 10 ** (snr_db[:, None] / 10)
    assert np.abs(powers - 1).max() < 4 / np.sqrt(count)
    np.testing.assert_array_equal(
        noise[1], twdp.add_noise(np.zeros((3, 2, count)), 1, 10, seed=1)[1]
    )
    for levels in [0, 1], [0, 1, np.nan], "10":
        with pytest.raises(twdp.ParameterError, match="snr_db must be"):
            twdp.add_noise(np.zeros((3, 5)), 1, levels, seed=1)


@pytest.mark.parametrize(("name", "rate"), [("TGn-D", 20e6), ("EVA", 7.68e6)])
def test_a_response_beyond_the_passband_warns_once_and_names_the_width(name, rate):
    channel, edge = twdp.Channel(rate, 5, name), [-0.469 * rate]
    channel.frequency_response([0], [0.4 * rate])
    (warning,) = caught(lambda: [channel.frequency_response([0], edge) for _ in range(2)])
    assert warning.parameter == "passband" and "passband=0.94" in str(warning)
    twdp.Channel(rate, 5, name, passband=0.94).frequency_response([0], edge)


def test_whole_delays_are_right_at_any_frequency():
    twdp.Channel(1e6, 5, [(0, 0), (3e-6, -3)]).frequency_response([0], [5e5])


def test_a_name_may_give_the_doppler_and_is_not_contradicted_in_silence():
    assert twdp.Channel(30.72e6, None, "EVA70").max_doppler() == 70
    twdp.Channel(30.72e6, 70, "eva70")
    (warning,) = caught(lambda: twdp.Channel(30.72e6, 5, "EVA70"))
    assert warning.parameter == "max_doppler" and "70 Hz" in str(warning)
    with pytest.raises(twdp.ParameterError, match="max_doppler must be"):
        twdp.Channel(30.72e6, None, "EVA")


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("max_doppler", lambda: twdp.Channel(1e6, 100, "HST-750")),
        ("rx_spacing", lambda: twdp.Channel(30.72e6, 5, "EVA", rx_spacing=2)),
        ("samp_rate", lambda: twdp.Channel(32e3, 5, "EPA")),
        ("num_sinusoids", lambda: twdp.gains(1, 1e3, 5, diffuse="filtered", num_sinusoids=31)),
    ],
)
def test_what_the_command_refuses_or_doubts_is_a_warning_here(name, call):
    assert [warning.parameter for warning in caught(call)] == [name]


def test_rows_that_a_delay_outlasts_warn_once():
    channel = twdp.Channel(1e6, 0, twdp.scenarios.satellite_pass(2e9, 600e3))
    (warning,) = caught(lambda: [channel.batch(np.ones((1, 4000))) for _ in range(2)])
    assert warning.parameter == "compensate" and "100%" in str(warning)
    twdp.Channel(30.72e6, 5, "ETU").batch(np.ones((1, 64)))


@pytest.mark.parametrize(
    "use",
    [
        lambda channel, count: channel.batch(np.ones((2, count))),
        lambda channel, count: channel.path_gains(range(count)),
        lambda channel, count: channel.frequency_response([count - 1], [0], realizations=[1]),
    ],
)
def test_any_use_past_the_end_of_played_gains_warns_once(use):
    channel = twdp.Channel(1000, 0, twdp.paths_from_gains(np.ones((20, 1)), [0], rate=100))
    use(channel, 200)
    assert [each.parameter for each in caught(lambda: [use(channel, 201) for _ in "ab"])] == [
        "loop"
    ]
