"""Real satellites' passes, against PyEphem, which shares no code with Skyfield."""

import math
import sys
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

import twdp
from twdp import scenarios

pytest.importorskip("skyfield")
ephem = pytest.importorskip("ephem")

C, CARRIER = 299_792_458.0, 437e6
EPOCH = datetime(2024, 3, 1, 12, tzinfo=timezone.utc)
BERLIN, SYDNEY = (52.5, 13.4, 40), (-33.9, 151.2, 1200)


def with_checksum(line):
    return line + str((sum(int(each) for each in line if each.isdigit()) + line.count("-")) % 10)


def element_set(inclination, eccentricity, orbits_a_day, epoch="24061.5", anomaly=30):
    """An invented satellite."""
    first = f"1 99001U 20001A   {epoch:0<14}  .00001000  00000-0  10000-3 0  999"
    second = (
        f"2 99001 {inclination:8.4f} 120.0000 {round(eccentricity * 1e7):07} 270.0000 "
        f"{anomaly:8.4f} {orbits_a_day:11.8f}  100"
    )
    return f"{with_checksum(first)}\n{with_checksum(second)}"


LOW = element_set(51.6, 0.0005, 15.5)


def pyephem(tle, station, start, min_elevation=10):
    """The first pass's duration, and a function that gives its ranges and their rates."""
    satellite, observer = ephem.readtle("test", *tle.splitlines()), ephem.Observer()
    observer.lat, observer.lon = map(math.radians, station[:2])
    observer.elevation, observer.pressure = station[2], 0
    first = ephem.Date(start.replace(tzinfo=None))

    def look(second):
        observer.date = first + second / 86400
        satellite.compute(observer)
        return (
            math.degrees(satellite.alt) > min_elevation,
            satellite.range,
            satellite.range_velocity,
        )

    def next_change(low):
        was_up = look(low)[0]
        for step in 10.0 ** np.arange(1, -5, -1):
            while look(low + step)[0] == was_up:
                low += step
        return low + step

    rise = 0 if look(0)[0] else next_change(0)
    return rise, next_change(rise) - rise, lambda times: np.array([look(t)[1:] for t in times]).T


def ranges_and_shifts(paths, times):
    channel = twdp.Channel(1e5, 0, paths, normalize=False)
    indices = np.round(times * 1e5).astype(int)
    now, then = (channel.path_gains(indices + n)[:, 0, 0, 0] for n in (0, 1))
    return channel.path_delays(indices)[:, 0] * C, np.angle(then / now) * 1e5 / math.tau, now


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("tle", "station", "start"),
    [
        (LOW, BERLIN, EPOCH),
        (element_set(97.6, 0.002, 14.9), SYDNEY, EPOCH + timedelta(days=3)),
        # UT1 was half a second behind UTC.
        (element_set(82, 0.01, 13, "08264.5"), (5, -75, 0), EPOCH.replace(2008, 9, 20)),
    ],
)
def test_a_pass_agrees_with_pyephem(tle, station, start):
    rise, duration, look = pyephem(tle, station, start)
    paths = scenarios.orbit(CARRIER, tle, *station, start)
    assert paths[0].track.times[-1] == pytest.approx(duration, abs=0.1)
    times = np.linspace(0, duration - 1, 200)
    (ranges, shifts, gains), (true_ranges, rates) = (
        ranges_and_shifts(paths, times),
        look(rise + times),
    )
    assert np.abs(ranges - true_ranges).max() < 150
    assert np.abs(shifts + rates * CARRIER / C).max() < 3
    assert np.abs(gains) == pytest.approx(true_ranges.min() / true_ranges, rel=1e-3)


def test_a_satellite_that_is_up_starts_at_once_in_any_time_zone():
    rise, duration, look = pyephem(LOW, BERLIN, EPOCH)
    late = rise + 0.7 * duration
    start = (EPOCH + timedelta(seconds=late)).astimezone(timezone(timedelta(hours=-7)))
    paths = scenarios.orbit(CARRIER, LOW, *BERLIN, start)
    assert paths[0].track.times[-1] == pytest.approx(0.3 * duration, abs=0.1)
    assert paths[0].track.delay[0] * C == pytest.approx(look([late])[0, 0], abs=150)


def test_a_satellite_that_never_sets_is_followed_for_a_day():
    (path,) = scenarios.orbit(CARRIER, element_set(0.05, 0.0002, 1.0027), 30, 80)
    assert path.track.times[-1] == 86400
    assert 0.119 < path.track.delay.min() < path.track.delay.max() < 0.136
    assert np.abs(path.track.doppler).max() < 10


def test_a_set_is_read_as_people_paste_it_and_moves_a_profile():
    pasted = "\ufeff0 MY SAT  \r\n\r\n   " + LOW.replace("\n", " \r\n\t").replace("U ", "U\xa0")
    (ray,) = scenarios.orbit(CARRIER, LOW, *BERLIN, EPOCH)
    paths = scenarios.orbit(CARRIER, pasted, *BERLIN, paths="EPA", compensate="delay,loss")
    assert [path.delay for path in paths] == [path.delay for path in twdp.profile("EPA")]
    assert {path.track for path in paths} == {
        twdp.Track(ray.track.times, doppler=ray.track.doppler)
    }


@pytest.mark.parametrize("days", [40, -40])
def test_a_stale_set_warns(days):
    with pytest.warns(twdp.ChannelWarning, match="2024-03-01, is 40 days from start") as told:
        scenarios.orbit(CARRIER, LOW, *BERLIN, EPOCH + timedelta(days=days))
    assert [each.message.parameter for each in told] == ["tle"]


FIRST, SECOND = LOW.splitlines()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tle": LOW.replace("51.6", "51.7")}, "line 2 of tle is damaged: its checksum"),
        ({"tle": LOW.replace("  ", " ")}, "line 1 of tle must have 69"),
        ({"tle": LOW.replace(" 120.0000", " 120.OOOO")}, "out of its columns"),
        ({"tle": f"{FIRST}\n{with_checksum('2 99002' + SECOND[7:-1])}"}, "99001 and 99002"),
        ({"tle": f"{LOW}\n{LOW}"}, "got 2 sets"),
        ({"tle": "iss.txt"}, "tle must be the text"),
        ({"tle": None}, "tle must be the text"),
        ({"tle": element_set(51.6, 0.0005, 0)}, "no orbit"),
        ({"tle": element_set(51.6, 0.5, 15.5)}, "no orbit"),
        ({"latitude_deg": 89}, "never rises above min_elevation = 10°"),
        ({"latitude_deg": 91}, "latitude_deg"),
        ({"longitude_deg": math.nan}, "longitude_deg"),
        ({"min_elevation": 10}, "min_elevation .* radians"),
        ({"start": datetime(2024, 3, 1)}, "start must be .* time zone"),
        ({"start": "2024-03-01"}, "start must be"),
    ],
)
def test_bad_input_is_refused_in_one_line(changes, message):
    arguments = {"carrier": CARRIER, "tle": LOW, "latitude_deg": 50, "longitude_deg": 8}
    with pytest.raises(ValueError, match=message) as refusal:
        scenarios.orbit(**arguments | changes)
    assert "\n" not in str(refusal.value)


def test_without_skyfield_the_cure_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "skyfield.api", None)
    with pytest.raises(ValueError, match="pip install skyfield"):
        scenarios.orbit(CARRIER, LOW, *BERLIN)
