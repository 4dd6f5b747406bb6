"""The table of one moving ray that `twdp fade --track` reads."""

import numpy as np
import pytest

import twdp
from twdp._files.path_table import read_track

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def read(tmp_path):
    def read(text, columns=None):
        (tmp_path / "pass.txt").write_text(text.replace("|", "\n"))
        return read_track(tmp_path / "pass.txt", columns=columns)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "0 9000.5|1 10|3 -8000",
        "0,9000.5|1,10|3,-8000",
        "1760000000.25\t9000.5|1760000001.25\t10|1760000003.25\t-8000",
        "1760000000 9000.5|1760000001 10|1760000003 -8000",
        "# unix_time doppler_hz|1760000000 9000.5|1760000001 10|1760000003 -8000",
        "# Pass over the roof|1760000000 9000.5|1760000001 10|1760000003 -8000",
        "timestamp,frequency|1760000000,9000.5|1760000001,10|1760000003,-8000",
        "Time (ms);Doppler shift (kHz)|0;9,0005|1000;0,01|3000;-8",
        "doppler,time|9000.5,0|10,1|-8000,3",
        ",t,offset_hz|0,0,9000.5|1,1,10|2,3,-8000",
        "2025-12-31T23:59:59Z,9000.5|2026-01-01T00:00:00Z,10|2026-01-01T01:00:02+01:00,-8000",
        "2025-10-09 08:00:00.5 9000.5|2025-10-09 08:00:01.5 10|2025-10-09 08:00:03.5 -8000",
        "Time (UTCG),Doppler|30 Sep 2025 23:59:59.0,9000.5|1 Oct 2025 00:00:00.0,10|"
        "1 Oct 2025 00:00:02.0,-8000",
        "UTC;Doppler|23:59:59;9000,5|00:00:00;10|00:00:02;-8000",
        '{"time": [0, 1, 3], "doppler": [9000.5, 10, -8000]}',
    ],
)
def test_doppler_files_as_people_have_them(read, text):
    track = read(text)
    assert (track.delay, track.power_db) == (None, None)
    np.testing.assert_allclose([track.times, track.doppler], [[0, 1, 3], [9000.5, 10, -8000]])


def test_delay_and_power_are_kept_even_if_constant(read):
    with pytest.warns(twdp.ChannelWarning, match="ignored column 'elevation'"):
        track = read("time,elevation,delay_ms,loss_db,doppler|0,10,2,3,50|4,12,2,1,20")
    assert track == twdp.Track([0, 4], [2e-3, 2e-3], [-3, -1], [50, 20])


def test_seconds_win_over_a_clock_beside_them(read):
    with pytest.warns(twdp.ChannelWarning, match="ignored column 'utc'"):
        assert read("utc,time,doppler|10:00:00,0,5|10:00:00,0.5,4").times.tolist() == [0, 0.5]


def test_complex_gains_turn_as_a_shift(read):
    track = read("time,coefficient|0,1|0.25,1j|0.5,-1")
    np.testing.assert_allclose(track.doppler, 1)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("0 12 50|4 13 20", "2=,3=doppler"),
        ("time,range_rate|0,50|4,20", "range_rate=doppler"),
        ("time,doppler_ppm|0,50|4,20", "doppler_ppm=doppler"),
        ("time_min,doppler|0,50|4,20", "time_min=time"),
        ("1760000000000 50|1760000004000 20", "1=time_ms"),
        ("frame,doppler|0,50|4,20", "frame=time"),
    ],
)
def test_doubt_is_refused_and_columns_mends_it(read, text, columns):
    with pytest.raises(twdp.ParameterError, match="give columns"):
        read(text)
    assert read(text, columns).doppler.tolist() == [50, 20]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 437509000|1 437500010", "not shifts; subtract the carrier"),
        ("1 50|0 20", "line 2.*is earlier than"),
        ("0 50|1 NaN|2 20", "line 2.*not a real number"),
        ("time,path,doppler|0,a,1|0,b,2", "several paths"),
        ("time|0|1", "has only times"),
        ("10:00:00,5|10:61:00,4", "line 2.*is not a time that follows"),
        ("01/02/2025 10:00:00,5|02/02/2025 10:00:01,4", "line 2.*write times as in 2025-10-19T"),
        ("time,doppler|0,|1,", "has only times"),
    ],
)
def test_bad_track_names_the_cause(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


@pytest.mark.parametrize("text", ["60957.5 50|60957.501 20", "2460957.5 50|2460957.501 20"])
def test_days_of_a_calendar_are_not_taken_for_seconds_in_silence(read, text):
    with pytest.warns(twdp.ChannelWarning, match="subtract the first") as said:
        read(text)
    assert len(said) == 1
