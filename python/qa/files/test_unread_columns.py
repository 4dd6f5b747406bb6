"""The rule for columns that are not understood, and the argument `columns` that mends them."""

import math

import numpy as np
import pytest

import twdp

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FIXED = [0.3 + 0.4j, 0, -0.25j]
PLAIN = [twdp.Path(0.0, -1.0), twdp.Path(2e-3, -7.0)]


@pytest.fixture
def load(tmp_path):
    def load(text, columns=None):
        (tmp_path / "paths.csv").write_text(text.replace("|", "\n"))
        return twdp.load_paths(tmp_path / "paths.csv", columns=columns)

    return load


def assert_filters_with(paths, taps):
    samples = np.random.default_rng(0).standard_normal(200)
    faded = twdp.Channel(1000, 0, paths, normalize=False, seed=1)(samples)
    np.testing.assert_allclose(faded, np.convolve(samples, taps)[:200], atol=2e-4)


@pytest.mark.parametrize(
    "text",
    [
        "delay_ms,field_re,field_im|0,0.3,0.4|2,0,-0.25",
        "delay_ms,Im(h),Re(h)|0,0.4,0.3|2,-0.25,0",
        "delay_ms,weightReal,weightImag|0,0.3,0.4|2,0,-0.25",
        "delay_ms,power_db,phase_deg|0,-6.0206,53.1301|2,-12.0412,-90",
        "delay_ms,loss_db,phase|0,6.0206,0.927295|2,12.0412,-1.570796",
        "delay_ms,power_linear,phase_deg|0,0.25,53.1301|2,0.0625,-90",
        "delay_ms,magnitude,phase_deg,valid|0,0.5,53.1301,1|1,9,0,0|2,0.25,-90,1",
    ],
)
def test_complex_gains_are_static_in_any_form(load, text):
    assert_filters_with(load(text), FIXED)


def test_complex_gain_wins_over_a_power_that_repeats_it(load):
    with pytest.warns(twdp.ChannelWarning, match="ignored column 'power_db', as 're' gives"):
        paths = load("delay_ms,power_db,re,im|0,0,0.3,0.4|2,-6,0,-0.25")
    assert_filters_with(paths, FIXED)


def test_phase_in_a_table_of_fading_paths_is_the_first_rays(load):
    assert load("delay,power_db,k,phase|0,0,5,1|1,-3,,2") == [
        twdp.Path(0.0, 0, 5, phase1=1.0),
        twdp.Path(1.0, -3, phase1=2.0),
    ]


def test_doppler_of_a_complex_gain_is_its_shift(load):
    (path,) = load("delay,coefficient,doppler_hz|0,0.5j,-40")
    faded = twdp.Channel(1000, 0, [path], normalize=False, seed=1)(np.ones(50))
    np.testing.assert_allclose(faded, 0.5j * np.exp(-2j * np.pi * 0.04 * np.arange(50)), atol=1e-4)


@pytest.mark.parametrize(
    ("text", "named", "columns"),
    [
        ("delay_ms,x,y|0,0.3,0.4|2,0,-0.25", "'x' and 'y'", {"x": "real", "y": "imag"}),
        ("delay_ms,h|0,0.3+0.4j|2,-0.25j", "'h'", "h=coefficient"),
        ("delay_ms,real,q|0,0.3,0.4|2,0,-0.25", "'real' and 'q'", "Q=imag"),
        ("delay_ms,r,w (deg)|0,0.5,53.1301|2,0.25,-90", "'r'", "r=magnitude, w (deg)=phase"),
        (",delay_ms,phase_deg|0.5,0,53.1301|0.25,2,-90", "'1'", {1: "magnitude"}),
        ("delay_ms,mag,phase_grad|0,0.5,0.927295|2,0.25,-1.5708", "'phase_grad'", "3=phase_rad"),
    ],
)
def test_column_that_may_hold_a_default_is_refused_and_columns_mends_it(load, text, named, columns):
    with pytest.raises(twdp.ParameterError, match=named) as refusal:
        load(text)
    assert refusal.value.parameter == "columns"
    for name, *_ in twdp._engine.path_parameters():
        assert name in str(refusal.value)
    assert_filters_with(load(text, columns), FIXED)


@pytest.mark.parametrize("name", ["rice_factor_k", "gamma2", "aoa_deg", "shadow_db", "shadowing"])
def test_name_near_a_missing_field_is_refused_beside_a_power(load, name):
    text = f"delay_ms,power_db,{name}|0,-1,0.5|2,-7,0.3"
    with pytest.raises(twdp.ParameterError, match=f"{name}=' to leave it out"):
        load(text)
    assert load(text, {name: None}) == PLAIN


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("distance_m", "12", "612"),
        ("Path (m)", "12", "612"),
        ("antenna_gain_db", "3", "5"),
        ("rms_spread_ns", "5", "9"),
        ("kind", "road", "wall"),
        ("cluster", "4", "4"),
    ],
)
def test_extra_column_beside_delay_and_power_only_warns(load, name, first, second):
    with pytest.warns(twdp.ChannelWarning, match="ignored column") as said:
        assert load(f"delay_ms,power_db,{name}|0,-1,{first}|2,-7,{second}") == PLAIN
    assert len(said) == 1


@pytest.mark.parametrize(("first", "second"), [("los", "wall"), ("23", "23"), ("1", "2")])
def test_text_a_constant_or_a_count_cannot_be_the_power(load, first, second):
    with pytest.warns(twdp.ChannelWarning, match="ignored column 'tx_dbm'"):
        assert load(f"delay,tx_dbm|0,{first}|1,{second}") == [twdp.Path(0.0), twdp.Path(1.0)]


def test_ray_tracers_extras_and_padding_only_warn(load):
    text = "id,delay_ms,re,im,aod_phi,loss_db|1,0,0.3,0.4,1,70|2,NaN,NaN,NaN,0,|3,2,0,-0.25,2,76"
    with pytest.warns(twdp.ChannelWarning) as said:
        assert_filters_with(load(text), FIXED)
    assert "line 3: left out a row with no delay" in str(said[0].message)


@pytest.mark.parametrize(
    "names", ["pathdelays,averagepathgains", "PATHDELAYS,AVERAGEPATHGAINS", "TAPDELAY,PATHGAINDB"]
)
def test_letter_case_never_matters(load, names):
    assert load(f"{names}|0,-1|2e-3,-7") == PLAIN


def test_matlabs_one_k_factor_is_the_first_paths_in_any_case(load):
    paths = load('{"pathDelays": [0, 1], "averagePathGains": [0, -3], "kFactor": 3}')
    assert [path.k_factor for path in paths] == [3, 0]


def test_declared_parameters_take_units(load):
    (path,) = load("delay,K,M,Fluctuation time (ms),Shadowing (dB),shadowing_time|0,4,2,50,6,3 s")
    assert path == twdp.Path(
        0.0, 0, 4, m=2, fluctuation_time=0.05, shadowing_db=6, shadowing_time=3
    )


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("time_ms,delay_ms,power_db|0,0,0|500,0,-3|2000,1,-9", None),
        ("delay_ms,power_db,time|0,0,0|0,-3,0.5|1,-9,2", "time=time"),
        ("epoch_us,ray,delay_ms,power_db|0,7,0,0|5e5,7,0,-3|2e6,7,1,-9", None),
        ("t,delay_ms,power_db|0,0,0|0.5,0,-3|2,1,-9", "t=time"),
    ],
)
def test_one_moving_path(load, text, columns):
    if columns:
        with pytest.raises(twdp.ParameterError, match=columns):
            load(text)
    (path,) = load(text, columns)
    assert path.track == twdp.Track([0, 0.5, 2], [0, 0, 1e-3], [0, -3, -9])


@pytest.mark.parametrize(
    ("names", "columns"),
    [
        ("stamp_ms,path_no", None),
        ("frame,tap", "frame=time_ms"),
        ("snapshot,path", "snapshot=time_ms"),
        ("time_ms,cluster", "cluster=path"),
        ("frame,cluster", "frame=time_ms,cluster=path"),
    ],
)
def test_snapshots_are_never_simultaneous_paths(load, names, columns):
    text = f"{names},delay_ms,power_db|0,1,0,0|0,2,2,-9|250,1,0,-3|250,2,2,-6"
    if columns:
        with pytest.raises(twdp.ParameterError, match="give columns"):
            load(text)
    tracks = [path.track for path in load(text, columns)]
    assert tracks == [twdp.Track([0, 0.25], power_db=each) for each in ([0, -3], [-9, -6])]


@pytest.mark.parametrize("name", ["nu_hz", "dopler"])
def test_moving_paths_never_lose_what_may_be_their_doppler(load, name):
    text = f"time,path,delay,power_db,{name}|0,a,0,0,70|1,a,0,0,-30"
    with pytest.raises(twdp.ParameterError, match="may hold doppler"):
        load(text)
    assert load(text, {name: "doppler"})[0].track == twdp.Track([0, 1], doppler=[70, -30])


def test_steady_rays_in_a_track_raise_no_doubt(load):
    (path,) = load("time,path,delay,k,m|0,a,0,3,inf|1,a,1,3,inf")
    assert path.m == math.inf


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Sounder 3|ToF (ms),RSSI (dB)|0,-1|2,-7", {"ToF (ms)": "delay", "rssi_db": "power"}),
        ("0,-1|2,-7", "1=delay_ms,2=power_db"),
        ("0 -1|2 -7", "1=delay_ms,2=power_db"),
        ("power_db,delay|0,-1|2,-7", "power_db=delay_ms,delay=power_db"),
        ("delay_ms,power_db,gain_db|0,5,-1|2,5,-7", "power_db="),
        ('delay_ms,"level, mean"|0,-1|2,-7', "level, mean=power_db"),
    ],
)
def test_forms_of_columns(load, text, columns):
    assert load(text, columns) == PLAIN


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"z": "real"}, "has no column of that name; its columns are 'delay', 'x'"),
        ({0: "delay"}, "its number from 1"),
        ({"x": "size"}, "'size', which is no field; the fields are delay"),
        ({"x": "power"}, "unclear name or unit"),
        ("x", "must pair each column"),
        (["x"], "must pair each column"),
        ({"x": 2}, "must pair each column"),
        ("x=delay,delay=tau", "both give delay"),
    ],
)
def test_bad_columns_are_refused_by_name(load, columns, cause):
    with pytest.raises(twdp.ParameterError, match=cause) as refusal:
        load("delay,x|0,5|1,3", columns)
    assert refusal.value.parameter == "columns"
