"""Each scenario, run in a channel, against its geometry."""

import math

import numpy as np
import pytest
from gnuradio import twdp
from gnuradio.twdp import Path, Track, scenarios

from twdp.scenarios.offsets import offset_track
from twdp.scenarios.road import with_first_powers

C = 299_792_458.0
EARTH = 6371e3


def observe(paths, times, samp_rate=1e6, max_doppler=0, **options):
    """The times on the sample grid, and each path's gain, shift and delay there."""
    channel = twdp.Channel(samp_rate, max_doppler, paths, normalize=False, **options)
    indices = np.round(np.asarray(times) * samp_rate).astype(np.int64) + 1
    before, gains, after = (channel.path_gains(indices + n)[:, 0, 0] for n in (-1, 0, 1))
    turn = np.angle(after * gains.conj()) + np.angle(gains * before.conj())
    return indices / samp_rate, gains, turn * samp_rate / (4 * np.pi), channel.path_delays(indices)


def phase_error(gains, cycles):
    return np.abs(np.angle(gains * np.exp(-2j * np.pi * cycles))).max()


def decibels(gains):
    return 20 * np.log10(np.abs(gains))


@pytest.mark.parametrize("periods_before", [0, 999])
@pytest.mark.parametrize(
    ("name", "fd", "kmh", "spacing", "distance"),
    [
        ("HST-750", 750, 300, 300, 2),
        ("HST-1", 1340, 350, 1000, 50),
        ("HST-1-LTE500a", 1944, 500, 1000, 50),
        ("HST-1-LTE500b", 1750, 500, 1000, 50),
        ("HST-3", 1150, 300, 300, 2),
        ("HST-3-LTE500a", 1944, 500, 300, 2),
        ("HST-3-LTE500b", 1750, 500, 300, 2),
    ],
)
def test_the_train_follows_its_formula(name, fd, kmh, spacing, distance, periods_before):
    speed = kmh / 3.6
    paths = scenarios.high_speed_train(fd, speed, spacing, distance)
    assert twdp.profile(name) == paths
    assert twdp.profile_doppler(name) == fd
    period = 2 * spacing / speed
    by_the_mast = period / 4 + np.linspace(-5, 5, 500) * distance / speed
    times = np.append(np.linspace(0, period, 1000), by_the_mast) + periods_before * period
    times, gains, shifts, _ = observe(paths, times, 1e5, max_doppler=321, seed=5)

    travel = speed * (times % period)
    first_half = travel <= spacing
    x = np.where(first_half, spacing / 2 - travel, travel - 1.5 * spacing)
    length = np.hypot(distance, x)
    cycles = np.where(first_half, 1, -1) * fd / speed * (np.hypot(distance, spacing / 2) - length)
    assert np.abs(shifts[:, 0] - fd * x / length).max() < 0.005 * fd
    assert phase_error(gains[:, 0], cycles) < 0.01
    assert np.abs(np.abs(gains) - 1).max() < 1e-5


@pytest.mark.parametrize(
    ("name", "fd", "kmh", "spacing", "distance", "heads"),
    [
        ("HST-SFN", 872, 350, 1000, 50, [-1, 0, 1, 2]),
        ("HST-DPS-870", 870, 500, 700, 150, None),
        ("HST-DPS-1667", 1667, 500, 700, 150, None),
    ],
)
def test_a_train_hears_the_nearest_radio_heads(name, fd, kmh, spacing, distance, heads):
    speed = kmh / 3.6
    times, gains, shifts, delays = observe(twdp.profile(name), np.linspace(0.01, 100, 1777), 1e5)
    place = speed * times[:, None] / spacing
    ahead = ((np.floor(place) + heads if heads else np.round(place)) - place) * spacing
    length = np.hypot(distance, ahead)
    by_place = np.arange(times.size)[:, None], np.argsort(shifts)
    share = length**-2 / np.sum(length**-2, axis=1, keepdims=True)
    assert np.abs(shifts[by_place] - fd * ahead / length).max() < 1
    assert np.abs(decibels(gains[by_place]) - 10 * np.log10(share)).max() < 0.01
    assert phase_error(gains[by_place], -fd / speed * (length - distance)) < 0.01
    assert np.abs(delays[by_place] - ((length - distance) / C if heads else 0)).max() < 1e-9


def orbit(altitude, max_elevation, min_elevation):
    """The pass's length, and its range at any time, from the positions of the two ends."""
    radius = EARTH + altitude
    rate = math.sqrt(398_600.44e9 / radius**3)
    aside, edge = (
        math.acos(EARTH / radius * math.cos(e)) - e for e in (max_elevation, min_elevation)
    )
    half = math.acos(math.cos(edge) / math.cos(aside)) / rate
    ground = EARTH * np.array([math.cos(aside), 0, math.sin(aside)])

    def length(times):
        angle = rate * (np.asarray(times) - half)
        satellite = radius * np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=-1)
        return np.linalg.norm(satellite - ground, axis=-1)

    return 2 * half, length


@pytest.mark.parametrize(
    "geometry", [(600e3, 90, 10), (1200e3, 90, 10), (200e3, 90, 0), (550e3, 31, 30), (2e7, 60, 5)]
)
def test_a_pass_follows_the_orbit(geometry):
    geometry = (geometry[0], *np.radians(geometry[1:]))
    duration, length = orbit(*geometry)
    paths = scenarios.satellite_pass(2e9, *geometry)
    assert paths[0].track.times[-1] == pytest.approx(duration)
    times, gains, shifts, delays = observe(paths, np.linspace(0, duration - 0.01, 3001), 2e5, 99)
    assert np.abs(delays[:, 0] - length(times) / C).max() < 20e-9
    receding = (length(times + 0.01) - length(times - 0.01)) / 0.02
    assert np.abs(shifts[:, 0] + receding * 2e9 / C).max() < 2
    assert (
        np.abs(decibels(gains[:, 0]) - decibels(length(duration / 2) / length(times))).max() < 0.01
    )
    assert phase_error(gains[:, 0], (length(0) - length(times)) * 2e9 / C) < 0.01


@pytest.mark.parametrize(
    ("altitude", "range_km", "least_ms", "ppm", "horizon_ppm", "ppm_per_s", "seconds"),
    [
        (600e3, 1931.6, 2.001, 22.70, 23.05, 0.291, 510),
        (1200e3, 3130.9, 4.003, 20.06, 20.37, 0.123, 875),
    ],
)
def test_a_pass_has_the_known_figures(
    altitude, range_km, least_ms, ppm, horizon_ppm, ppm_per_s, seconds
):
    paths = scenarios.satellite_pass(2e9, altitude)
    duration = paths[0].track.times[-1]
    _, _, shifts, delays = observe(paths, [0, duration / 2, duration / 2 + 1], 2e5)
    assert round(duration) == seconds
    assert round(delays[0, 0] * C / 1e3, 1) == range_km
    assert round(delays[1, 0] * 1e3, 3) == least_ms
    assert round(float(shifts[0, 0]) / 2e3, 2) == ppm
    assert round(float(shifts[1, 0] - shifts[2, 0]) / 2e3, 3) == ppm_per_s
    rising = observe(scenarios.satellite_pass(2e9, altitude, min_elevation=0), [0], 2e5)[2]
    assert round(float(rising[0, 0]) / 2e3, 2) == horizon_ppm


def test_the_geostationary_altitude_has_the_known_delays():
    delays = scenarios.satellite_pass(2e9, 35_786e3)[0].track.delay * 1e3
    assert (round(delays.min(), 2), round(delays[0], 2)) == (119.37, 135.36)


OWN_MOTIONS = [
    Path(0, -1, 10, 0.7),
    Path(1e-6, -3, spectrum=twdp.Spectrum.flat()),
    Path(2e-6, -300),
    Path(
        3e-6,
        -5,
        4,
        track=Track([-1, 7, 7, 600], k_factor=[0, math.inf, 1, 9], doppler=[0, 9, -4, 1]),
    ),
    Path(
        0, 0, 5, track=Track([1, 2, 2], [0, 1e-6, 4e-6], [0, -9, 3], gamma=[0, 1, 0.5], period=3.3)
    ),
    Path(0, 0, 5, track=Track([0, 0, 0.7, 0.7], doppler=[5, 1, 30, -7], period=0.7)),
]


def test_paths_on_a_pass_keep_all_that_is_their_own():
    times = np.linspace(0.013, 509, 150)
    _, own_gains, _, own_delays = observe(OWN_MOTIONS, times, max_doppler=2)
    _, pass_gains, _, pass_delays = observe(scenarios.satellite_pass(2e9, 600e3), times)
    paths = scenarios.satellite_pass(2e9, 600e3, paths=iter(OWN_MOTIONS))
    _, gains, _, delays = observe(paths, times, max_doppler=2)
    assert np.abs(gains - own_gains * pass_gains).max() < 1e-4
    assert np.abs(delays - own_delays - pass_delays).max() < 1e-12
    assert [path.power_db for path in paths] == [path.power_db for path in OWN_MOTIONS]


@pytest.mark.parametrize(
    "compensate", [["delay"], "doppler", "Delay, loss", {"loss"}, ("delay", "doppler", "loss")]
)
def test_a_terminal_compensates_what_it_is_told_to(compensate):
    named, times = str(compensate).lower(), [0, 100, 255, 400]
    _, _, shifts, delays = whole = observe(scenarios.satellite_pass(2e9, 600e3), times)
    left = observe(scenarios.satellite_pass(2e9, 600e3, compensate=compensate), times)
    assert left[3] == pytest.approx(delays * ("delay" not in named))
    assert left[2] == pytest.approx(shifts * ("doppler" not in named), abs=0.1)
    assert decibels(left[1]) == pytest.approx(decibels(whole[1]) * ("loss" not in named), abs=1e-4)


def test_a_packet_shorter_than_the_delay_meets_a_compensated_pass():
    paths = scenarios.satellite_pass(2e9, 600e3, compensate=["delay", "loss"])
    assert np.abs(twdp.Channel(1e6, 0, paths)(np.ones(1000))) == pytest.approx(1, abs=1e-4)


def test_a_pass_can_start_again():
    paths = scenarios.satellite_pass(437e6, 500e3, paths="EPA", repeat=True)
    times = np.array([1, 200, 430])
    first, later = (observe(paths, times + n * paths[0].track.times[-1]) for n in (0, 7))
    assert later[2] == pytest.approx(first[2], abs=0.1)
    assert later[3] == pytest.approx(first[3], abs=1e-10)


MOTIONS = {
    "carrier offset": Track([0], doppler=[300]),
    "jumps": Track([2, 7, 7, 9], [0, 1e-6, 5e-6, 2e-6], [0, -3, 4, 1], [10, -20, 30, 5]),
    "the same period": Track([0, 2, 2, 3.3], doppler=[0, 9, -9, 2], period=3.3),
    "a period that fits": Track([0.5, 1], [0, 1e-6], [-3, 2], period=1.1),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("motion", MOTIONS.values(), ids=MOTIONS)
def test_moved_paths_are_the_product_of_both_motions(motion):
    times = np.append(np.linspace(0.013, 20, 150), [333.33, 1000.1, 3500.7])
    _, own_gains, _, own_delays = observe(OWN_MOTIONS, times, max_doppler=2)
    ray = Path(0, 0, math.inf, aoa1=math.pi / 2, phase1=0, track=motion)
    _, added_gains, _, added_delays = observe([ray], times)
    _, gains, _, delays = observe(scenarios.move(OWN_MOTIONS, motion), times, max_doppler=2)
    assert np.abs(gains - own_gains * added_gains).max() < 1e-4
    assert np.abs(delays - own_delays - added_delays).max() < 1e-12


def test_a_train_with_a_carrier_offset_runs_without_end():
    paths = scenarios.move("HST-750", Track([0, 1], doppler=[100, 100]))
    times = 1e6 + np.linspace(0, 7, 50)
    assert observe(paths, times, 1e4)[2] == pytest.approx(
        observe("HST-750", times, 1e4)[2] + 100, abs=0.01
    )


def test_paths_that_move_alike_share_one_track():
    tracks = [path.track for path in scenarios.move("EVA", Track([0, 1], doppler=[0, 50]))]
    assert all(track is tracks[0] for track in tracks)
    assert (tracks[0].delay, tracks[0].power_db) == (None, None)


def test_move_takes_paths_in_any_form():
    motion = MOTIONS["jumps"]
    assert scenarios.move(Path(1e-6, -3), motion) == scenarios.move([(1e-6, -3)], motion)
    with pytest.raises(twdp.ParameterError, match="track must be"):
        scenarios.move("EVA", 300)


def test_move_says_what_it_cannot_do():
    with pytest.warns(twdp.ChannelWarning, match="no period, and is right for 3600 s"):
        scenarios.move("Moving", Track([0, 1], doppler=[0, 5], period=100))
    with pytest.warns(twdp.ChannelWarning, match="K and Γ of track have no effect"):
        scenarios.move("EVA", Track([0], doppler=[5], k_factor=[3]))


@pytest.mark.parametrize("ppm", [0, 50, -50])
def test_offsets_move_a_tone(ppm):
    paths = scenarios.move(Path(0, 0, math.inf), offset_track(300, ppm, duration=0.1))
    tone = twdp.Channel(1e6, 0, paths)(np.exp(2j * np.pi * 0.2 * np.arange(100_000)))[100:]
    hertz = np.angle(tone[1:] * tone[:-1].conj()).mean(dtype=float) / (2 * np.pi) * 1e6
    assert hertz == pytest.approx(200e3 * (1 - ppm * 1e-6) + 300, abs=0.01)


@pytest.mark.parametrize("carrier", [5.9e9, 60e9])
@pytest.mark.parametrize(
    ("speed", "distance", "tx_height", "rx_height", "duration", "reflection"),
    [(30, 5, 1.5, 1.5, 100, -1.0), (-40, 300, 6, 1.5, 15, 0.6j), (0, 0, 2, 1, 1, 0.5)],
)
def test_two_rays_follow_their_lengths(
    carrier, speed, distance, tx_height, rx_height, duration, reflection
):
    paths = scenarios.two_ray(carrier, speed, distance, tx_height, rx_height, duration, reflection)
    times = np.linspace(0, 1, 4001) ** 2 * (duration - 1e-3)
    times, gains, _, delays = observe(paths, times, 1e5, max_doppler=500, seed=9)
    direct = np.hypot(distance + speed * times, tx_height - rx_height)
    bounced = np.hypot(distance + speed * times, tx_height + rx_height)
    assert phase_error(gains[:, 0], -direct * carrier / C) < 0.01
    assert (
        phase_error(gains[:, 1] / gains[:, 0] / reflection, (direct - bounced) * carrier / C) < 0.02
    )
    assert np.abs(np.abs(gains[:, 0]) - 1).max() < 1e-5
    assert np.abs(decibels(gains[:, 1] / reflection * bounced / direct)).max() < 0.01
    assert np.diff(delays)[:, 0] * C == pytest.approx(bounced - direct, abs=1e-3)


@pytest.mark.parametrize("carrier", [5.9e9, 60e9])
def test_a_carrier_vanishes_where_the_lengths_differ_by_whole_wavelengths(carrier):
    speed, height, samp_rate = 30, 1.5, 20_000
    paths = scenarios.two_ray(carrier, speed, 20, height, height, 2)
    channel = twdp.Channel(samp_rate, 0, paths)
    level = np.abs(channel(np.ones(2 * samp_rate)))[100:]
    extra = np.arange(1, 100) * C / carrier
    nulls = ((4 * height**2 - extra**2) / (2 * extra) - 20) / speed * samp_rate - 100
    nulls = np.sort(nulls[(nulls > 0) & (nulls < level.size)])
    is_deep = np.diff(level < 0.2, prepend=False, append=False)
    found = [
        start + level[start:stop].argmin() for start, stop in np.flatnonzero(is_deep).reshape(-1, 2)
    ]
    found = [index for index in found if 0 < index < level.size - 1]
    assert len(found) == len(nulls) >= 3
    # A twentieth of a radian, on the scale of the shortest beat.
    assert np.abs(found - nulls).max() < 0.05 / (2 * np.pi) * np.diff(nulls).min() + 1


@pytest.mark.parametrize("geometry", [(5.9e9, 30, 10, 1.5, 1.5), (28e9, -20, 300, 6, 1.5)])
def test_two_rays_begin_alike_whatever_the_duration(geometry):
    def gains(paths, normalize):
        return twdp.Channel(1e5, 0, paths, normalize).path_gains(range(0, 70_000, 99))

    short, long = (scenarios.two_ray(*geometry, duration) for duration in (0.7, 14))
    for ratio in (
        gains(short, False) / gains(long, False),
        gains(with_first_powers(short), True) / gains(with_first_powers(long), True),
    ):
        assert np.abs(decibels(ratio)).max() < 0.001
        assert np.abs(np.angle(ratio)).max() < 0.01
    assert np.mean(np.abs(gains(short, True)) ** 2) == pytest.approx(0.5, abs=1e-3)


def test_no_reflection_leaves_the_direct_ray():
    gains = observe(scenarios.two_ray(5.9e9, 30, 5, 2, 1, 1, reflection=0), [0, 0.5])[1]
    assert np.abs(gains) == pytest.approx(np.array([[1, 0], [1, 0]]), abs=1e-6)


def test_the_moving_delay_is_a_sine():
    assert twdp.profile("moving") == scenarios.moving_delay()
    times, gains, _, delays = observe(scenarios.moving_delay(), np.linspace(0, 1e4, 999), 1e6, 70)
    assert np.abs(gains - 1).max() < 1e-5
    assert np.all(delays[:, 0] == 0)
    assert np.abs(delays[:, 1] - 1e-6 - 2.5e-6 * (1 + np.sin(0.04 * times))).max() < 1e-9


@pytest.mark.parametrize(("name", "rate"), [("Moving-UL1", 0.04), ("Moving-UL2", 0.13)])
def test_uplink_timing_moves_all_paths_together(name, rate):
    still = [path.delay for path in twdp.profile("ETU")] if name == "Moving-UL1" else [0]
    times, _, _, delays = observe(twdp.profile(name), np.linspace(0, 400, 99))
    assert np.abs(delays - still - 5e-6 * (1 - np.cos(rate * times[:, None]))).max() < 2e-9


def hops(paths, count):
    """Each path's delay in µs, just after the start and just before the end of each 191 ms."""
    starts = 0.191 * np.arange(count)
    _, gains, _, early = observe(paths, starts + 1e-5, max_doppler=50)
    assert np.abs(gains - 1).max() < 1e-5
    assert np.array_equal(observe(paths, starts + 0.19099)[3], early)
    assert np.abs(early * 1e6 - np.round(early * 1e6)).max() < 1e-9
    return np.round(early * 1e6).astype(int)


@pytest.mark.parametrize(
    "paths", [lambda: scenarios.birth_death(1000, seed=3), lambda: twdp.profile("Birth-Death")]
)
def test_birth_death_hops_in_turn_to_any_free_place(paths):
    places = hops(paths(), 5001)
    assert np.all(places[:, 0] != places[:, 1])
    assert np.array_equal(places[1::2, 1], places[:-1:2, 1])
    assert np.array_equal(places[2::2, 0], places[1::2, 0])
    # Over the first 2000 hops, which the named condition does not repeat. Six sigma of a binomial.
    for drawn, choices in (places[:2000:2].ravel(), 11), (np.diff(places[:2000]) % 11 - 1, 10):
        counts = np.bincount(drawn.ravel(), minlength=choices)
        assert counts.size == choices
        assert np.abs(counts - 2000 / choices).max() < 6 * math.sqrt(2000 / choices)
    assert np.mean(places[-999::2] != places[-1001:-2:2]) > 0.8


def test_birth_death_goes_by_its_seed():
    first = hops(scenarios.birth_death(4, seed=1), 21)
    assert np.array_equal(hops(scenarios.birth_death(50, seed=1), 21), first)
    assert not np.array_equal(hops(scenarios.birth_death(4, seed=2), 21), first)
    assert hops(scenarios.birth_death(0.01, seed=1), 2).tolist() == [first[0].tolist()] * 2


GOOD = {
    "high_speed_train": {"max_doppler": 750, "speed": 80, "spacing": 300, "distance": 2},
    "satellite_pass": {"carrier": 2e9, "altitude": 6e5, "max_elevation": 1, "min_elevation": 0.1},
    "two_ray": {
        "carrier": 6e9,
        "speed": 9,
        "distance": 20,
        "tx_height": 2,
        "rx_height": 2,
        "duration": 5,
        "reflection": -1,
    },
    "birth_death": {"duration": 5, "seed": 0},
}
TOO_BUSY = Path(0, track=Track([0, 1e-6], doppler=[0, 1], period=1e-6))


@pytest.mark.parametrize(
    ("scenario", "name", "values"),
    [
        *(
            (scenario, name, [math.nan, math.inf, -9, 1e300, "1", None, [1, 1], True])
            for scenario, arguments in GOOD.items()
            for name in arguments
        ),
        *(("high_speed_train", name, [0]) for name in ("speed", "spacing", "distance")),
        ("satellite_pass", "altitude", [600]),
        ("satellite_pass", "max_elevation", [90, 0.1, 0.05]),
        ("satellite_pass", "paths", [[], 5, [0], [TOO_BUSY]]),
        ("satellite_pass", "compensate", ["dealy", ["delay", "gain"], True, [1]]),
        ("satellite_pass", "repeat", ["no", None]),
        ("two_ray", "distance", [0]),
        ("two_ray", "reflection", [1 + 1j]),
        ("birth_death", "duration", [0, 1e6]),
        ("birth_death", "seed", [0.5]),
    ],
)
def test_a_bad_argument_is_refused_by_name(scenario, name, values):
    for value in values:
        with pytest.raises(ValueError, match=name):
            getattr(scenarios, scenario)(**{**GOOD[scenario], name: value})


def test_scenarios_need_no_scipy(run_python):
    program = """
        import sys
        from gnuradio import twdp
        twdp.scenarios.satellite_pass(2e9, 600e3, paths=twdp.profile("Moving-UL1"))
        print("scipy" in sys.modules)
    """
    assert run_python(program).endswith("False\n")
