"""The dialogs: each entry mode is compiled by grcc and run, and each mistake is explained."""

import dataclasses
import math
from pathlib import Path

import numpy as np
import pytest
import yaml
from flowgraphs import COUNT, FLAT, MULTIPATH, NOISE, RATE, describe, load, outputs, ports
from gnuradio import twdp
from gnuradio.twdp import Spectrum, scenarios
from streaming import stream_ports

from twdp._description.spectrum_names import SPECTRUM_NAMES

DOPPLER_AT_SPEED = 30 * 5e9 / 299_792_458
HALF_GAMMA = {"gamma_mode": "delta", "delta": 0.8}
SPEED = {"doppler_mode": "speed", "speed": 30, "carrier": 5e9}
TABLE = 'it\'s "a" ${table}.csv'
FILES = {
    TABLE: "delay_ns,power_db\n0,0\n1500,-4\n",
    "spectrum.csv": "shift_hz,power\n-20,0\n10,1\n40,0\n",
    "odd.csv": "delay_ns,level,other\n0,0,7\n2000,-4,3\n",
    "doppler.csv": "0.0,0.0\n1.0,1e5\n",
}
TRACED = {"gains": [1, 0.5j], "delays": [0, 2e-6], "doppler": [100, -50]}
CROSSED = {"num_tx": 2, "num_rx": 2, "tx_correlation": "xp-high", "rx_correlation": "xp-high"}
EVA = twdp.profile("EVA")
ROAD = scenarios.two_ray(5e9, 30, 10, 1.5, 2, 60)
ROAD_DB = 10 * math.log10(1 + 10 ** (ROAD[1].power_db / 10))


def flat(max_doppler=100, **options):
    return lambda: twdp.twdp_fader_cc(RATE, max_doppler, **options)


def multipath(paths, max_doppler=100, **options):
    return lambda: twdp.twdp_multipath_cc(RATE, max_doppler, paths, **options)


def cdl_d():
    slants, downtilt = (math.pi / 4, -math.pi / 4), math.radians(9)
    base = twdp.Antennas(2, 2, slants, "38.901", downtilt=downtilt)
    return twdp.cdl("CDL-D", 100e-9, base, twdp.Antennas(columns=2), heading=math.pi / 2)


def noise(snr_db, **options):
    return lambda: twdp.twdp_awgn_cc(RATE, snr_db, **options)


# Block id, what the user enters, and the same block made by hand.
MODES = {
    "flat_defaults": (FLAT, {}, flat()),
    "rayleigh": (FLAT, {"model": "rayleigh"}, flat(k_factor=0)),
    "rice": (FLAT, {"model": "rice", "k_factor": 4}, flat(k_factor=4, gamma=0)),
    "speed": (FLAT, SPEED, flat(DOPPLER_AT_SPEED)),
    "decibels": (FLAT, {"k_mode": "db", "k_factor_db": 20}, flat(k_factor=100)),
    "delta": (FLAT, {**HALF_GAMMA, "gamma": 0.1}, flat(gamma=0.5)),
    "ftr": (
        FLAT,
        {"model": "ftr", "m": 0.7, "fluctuation_mode": "seconds", "fluctuation_time": 1e-3},
        flat(m=0.7, fluctuation_time=1e-3),
    ),
    "nakagami": (FLAT, {"model": "nakagami"}, flat(k_factor=math.inf, gamma=0, m=2)),
    "suzuki": (
        FLAT,
        {**SPEED, "model": "suzuki", "shadowing_mode": "meters", "shadowing_distance": 0.6},
        flat(DOPPLER_AT_SPEED, k_factor=0, shadowing_db=6, shadowing_time=0.02),
    ),
    "degrees": (FLAT, {"aoa1_deg": 180, "aoa2_deg": -90}, flat(aoa1=math.pi, aoa2=math.pi / 2)),
    "drawn_angles": (FLAT, {"angles_mode": "random"}, flat(aoa1=None, aoa2=None)),
    "shifts": (
        FLAT,
        {**SPEED, "ray1_mode": "shift", "shift1": 0, "ray2_mode": "shift", "shift2": 100},
        flat(DOPPLER_AT_SPEED, aoa1=math.pi / 2, aoa2=math.acos(-100 / DOPPLER_AT_SPEED)),
    ),
    "phases": (
        FLAT,
        {"phase1_mode": "fixed", "phase1_deg": 90, "phase2_mode": "fixed", "k_factor": "math.inf"},
        flat(k_factor=math.inf, phase1=math.pi / 2, phase2=0),
    ),
    "xiao": (
        FLAT,
        {"diffuse": "xiao", "num_sinusoids": 16, "seed": 4, "start_sample": 9, "gain_output": True},
        flat(diffuse="xiao", num_sinusoids=16, seed=4, start_sample=9),
    ),
    "filtered": (FLAT, {"diffuse": "filtered", "num_sinusoids": 8}, flat(diffuse="filtered")),
    "gaussian": (FLAT, {"spectrum_mode": "gaussian"}, flat(spectrum=Spectrum.gaussian(0.5))),
    "beam": (
        FLAT,
        {"spectrum_mode": "directional", "direction_deg": 90, "angular_spread_deg": 18 / math.pi},
        flat(spectrum=Spectrum.directional(math.pi / 2, 100)),
    ),
    "measured": (
        FLAT,
        {"spectrum_mode": "file", "spectrum_file": "spectrum.csv"},
        flat(spectrum=Spectrum.from_table([-0.2, 0.1, 0.4], [0, 1, 0])),
    ),
    "any_spectrum": (
        FLAT,
        {"spectrum_mode": "custom", "spectrum": "twdp.Spectrum.flat(0, 1)"},
        flat(spectrum=Spectrum.flat(0, 1)),
    ),
    "multipath_defaults": (MULTIPATH, {}, multipath(EVA)),
    "first_tap": (
        MULTIPATH,
        {**SPEED, **HALF_GAMMA, "profile": "TDL-C", "first_tap": "twdp", "k_mode": "db"},
        multipath(twdp.profile("TDL-C", 100e-9, k_factor=10, gamma=0.5), DOPPLER_AT_SPEED),
    ),
    "first_rice": (MULTIPATH, {"first_tap": "rice"}, multipath(twdp.profile("EVA", k_factor=10))),
    "first_rayleigh": (
        MULTIPATH,
        {"profile": "TDLD30", "first_tap": "rayleigh"},
        multipath(twdp.profile("TDLD30", k_factor=0)),
    ),
    "fixed_doppler": (
        MULTIPATH,
        {"profile": "CCIR520-Flutter", "max_doppler": -1, "spectrum_mode": "flat"},
        multipath(twdp.profile("CCIR520-Flutter"), 10),
    ),
    "added_scatter": (
        MULTIPATH,
        {"profile": "DRM-1", "first_tap": "rice", "max_doppler": 70},
        multipath(twdp.profile("DRM-1", k_factor=10), 70),
    ),
    "listed": (
        MULTIPATH,
        {"paths_mode": "list", "paths": "[(0, 0, 5), twdp.Path(2e-6, -3)]", "normalize": False},
        multipath([twdp.Path(0, 0, 5), twdp.Path(2e-6, -3)], normalize=False),
    ),
    "table": (
        MULTIPATH,
        {"paths_mode": "file", "paths_file": TABLE, "max_delay": 1e-5, "num_threads": 2},
        multipath([twdp.Path(0), twdp.Path(1.5e-6, -4)], max_delay=1e-5),
    ),
    "bell_paths": (
        MULTIPATH,
        {"spectrum_mode": "bell"},
        multipath([dataclasses.replace(path, spectrum=Spectrum.bell()) for path in EVA]),
    ),
    "replaced_spectra": (
        MULTIPATH,
        {"profile": "TGn-B", "spectrum_mode": "flat"},
        multipath(
            [dataclasses.replace(path, spectrum=Spectrum.flat()) for path in twdp.profile("TGn-B")]
        ),
    ),
    "mimo": (
        MULTIPATH,
        {"num_tx": 2, "num_rx": 3, "tx_correlation": "matrix", "rx_correlation": "medium-a"},
        multipath(
            EVA, num_tx=2, num_rx=3, tx_correlation=[[1, 0.5], [0.5, 1]], rx_correlation="medium-a"
        ),
    ),
    "train": (
        MULTIPATH,
        {"paths_mode": "high_speed_train"},
        multipath(scenarios.high_speed_train(750, 300 / 3.6, 300, 2)),
    ),
    "satellite": (
        MULTIPATH,
        {"paths_mode": "satellite_pass", "max_elevation_deg": 60, "min_elevation_deg": 45},
        multipath(scenarios.satellite_pass(2e9, 600e3, math.pi / 3, math.pi / 4)),
    ),
    "riding": (
        MULTIPATH,
        {"paths_mode": "satellite_profile", "profile": "NTN-TDL-C", "min_elevation_deg": 60},
        multipath(
            scenarios.satellite_pass(
                2e9, 600e3, math.pi / 2, math.pi / 3, twdp.profile("NTN-TDL-C", 100e-9)
            )
        ),
    ),
    "road": (
        MULTIPATH,
        {"paths_mode": "two_ray", "road_carrier": 5e9, "road_speed": 30, "rx_height": 2},
        multipath([*ROAD, twdp.Path(0, ROAD_DB - 10)], DOPPLER_AT_SPEED),
    ),
    "moving": (MULTIPATH, {"paths_mode": "moving_delay"}, multipath(scenarios.moving_delay())),
    "hops": (
        MULTIPATH,
        {"paths_mode": "birth_death", "hop_seed": 3},
        multipath(scenarios.birth_death(60, 3)),
    ),
    "named_condition": (MULTIPATH, {"profile": "ETU300"}, multipath(twdp.profile("ETU"), 300)),
    "first_nakagami": (
        MULTIPATH,
        {"first_tap": "nakagami", "m": 3, "shadowing_db": 4},
        multipath(twdp.profile("EVA", k_factor=math.inf, m=3, shadowing_db=4)),
    ),
    "wide_and_reversed": (
        MULTIPATH,
        {"passband": 0.95, "reverse": True, "num_rx": 2},
        multipath(EVA, passband=0.95, reverse=True, num_rx=2),
    ),
    "cross_polarized": (MULTIPATH, CROSSED, multipath(EVA, **CROSSED)),
    "clustered": (
        MULTIPATH,
        {"profile": "CDL-D", "num_tx": 8, "base_rows": 2, "base_slants": "slanted", "num_rx": 2}
        | {"base_pattern": "38.901", "base_downtilt_deg": 9, "heading_deg": 90},
        lambda: multipath(cdl_d(), num_tx=8, num_rx=2)(),
    ),
    "renamed_columns": (
        MULTIPATH,
        {"paths_mode": "file", "paths_file": "odd.csv", "columns": "level=power_db,other="},
        multipath([twdp.Path(0), twdp.Path(2e-6, -4)]),
    ),
    "traced": (
        MULTIPATH,
        {"paths_mode": "file", "paths_file": "traced.npz"},
        lambda: multipath(twdp.paths_from_gains(**TRACED))(),
    ),
    "saved": (
        MULTIPATH,
        {"paths_mode": "channel_file", "channel_file": "channel.json", "seed": "'auto'"},
        multipath(EVA, 33, seed=12, normalize=False),
    ),
    "compensated": (
        MULTIPATH,
        {"paths_mode": "satellite_pass", "compensate": "delay,loss", "start_time": 100},
        multipath(
            scenarios.satellite_pass(2e9, 600e3, compensate=("delay", "loss")), start_sample=10**8
        ),
    ),
    "moved": (
        MULTIPATH,
        {"carrier_offset": 300, "track_file": "doppler.csv"},
        multipath(scenarios.move(EVA, twdp.Track([0, 1], doppler=[300, 100_300]))),
    ),
    "noise_defaults": (NOISE, {}, noise(20)),
    "in_a_band": (
        NOISE,
        {"snr_db": 3, "bandwidth": 3e3, "signal_power": 2, "seed": 5, "start_sample": 7},
        noise(3, bandwidth=3e3, signal_power=2, seed=5, start_sample=7),
    ),
    "per_bit": (NOISE, {"snr_mode": "ebn0", "ebn0_db": 13, "bit_rate": RATE / 10}, noise(3)),
}


@pytest.fixture(scope="module")
def programs(grcc, tmp_path_factory):
    folder = tmp_path_factory.mktemp("flowgraphs")
    for name, (block_id, entered, _) in MODES.items():
        (folder / f"{name}.grc").write_text(yaml.safe_dump(describe(name, block_id, entered)))
    return grcc(sorted(folder.iterdir()))


@pytest.mark.parametrize("name", MODES)
def test_each_entry_mode_makes_the_block_that_was_meant(programs, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file, text in FILES.items():
        Path(file).write_text(text)
    np.savez("traced.npz", **TRACED)
    twdp.Channel(2 * RATE, 33, EVA, seed=12, normalize=False).save("channel.json")
    found = outputs(load(programs / f"{name}.py")[1]())
    inputs = np.ones((ports(MODES[name][1])[0], COUNT))
    expected, _ = stream_ports(MODES[name][2](), inputs, len(found))
    assert np.abs(expected).max() > 0.01
    np.testing.assert_allclose(found, expected, atol=1e-5)


# What is entered, and a part of the message that the last of those fields gets.
SHARED_MISTAKES = [
    ({"samp_rate": 0}, "Sample Rate must be"),
    ({"max_doppler": -1}, "Max Doppler must be from 0"),
    ({"max_doppler": RATE}, "Max Doppler must be from 0"),
    ({"doppler_mode": "speed", "speed": -1}, "Speed is -1 m/s"),
    ({"doppler_mode": "speed", "speed": 1e6}, "Max Doppler must be from 0"),
    ({"num_sinusoids": 8}, "Sinusoids must be odd"),
    ({"seed": -2}, "Seed must be"),
    ({"start_sample": -1}, "Start Sample must be"),
    ({"spectrum_mode": "directional", "angular_spread_deg": 0}, "Angular Spread must be"),
    ({"spectrum_mode": "file", "spectrum_file": "none.csv"}, "Spectrum File must name a file"),
    ({"spectrum_mode": "custom", "spectrum": 3}, "Spectrum must be"),
    ({"spectrum_mode": "bell", "diffuse": "ergodic"}, "Scatter Model must be"),
    ({"seed": "'fresh'"}, "Seed must be"),
    ({"shadowing_db": -1}, "Shadowing must be"),
    ({"shadowing_mode": "seconds", "shadowing_time": -1}, "Shadowing Time must be"),
    ({"shadowing_mode": "meters", "shadowing_distance": 9}, "Distance in meters needs Speed"),
]
RAY_MISTAKES = [
    ({"k_factor": -1}, "K must be"),
    ({"k_mode": "db", "k_factor_db": "float('nan')"}, "K must be"),
    ({"gamma": 1.5}, "Gamma must be from 0 to 1, got 1.5"),
    ({"gamma_mode": "delta", "delta": 2}, "Delta must be"),
]
FLAT_MISTAKES = [
    ({"model": "nakagami", "m": 0.4}, "m must be from 0.5"),
    ({"aoa1_deg": "math.inf"}, "Ray 1 Angle must be"),
    ({"ray2_mode": "shift", "shift2": "math.nan"}, "Ray 2 Shift must be"),
]
MULTIPATH_MISTAKES = [
    *(({"first_tap": "twdp"} | entered, message) for entered, message in RAY_MISTAKES),
    ({"profile": "TDL-A", "delay_spread": 300}, "Delay Spread must be"),
    ({"paths_mode": "list", "paths": []}, "Paths must be"),
    ({"paths_mode": "list", "paths": [0, 1e-6]}, "Paths must be a list of twdp.Path or of"),
    ({"paths_mode": "list", "paths": [(0,), (300,)]}, "paths[1]: delay must be in seconds"),
    ({"paths_mode": "list", "paths": [(0,), (-1,)]}, "paths[1]: delay must be"),
    ({"paths_mode": "file", "paths_file": ""}, "Path Table must name a file"),
    ({"paths_mode": "file", "paths_file": "none.csv"}, "Path Table must name a file, but there"),
    ({"first_tap": "ftr", "m": 0.4}, "m must be from 0.5"),
    ({"profile": "EVB"}, "did you mean"),
    ({"passband": 1}, "Passband must be"),
    ({"paths_mode": "channel_file", "channel_file": "none.json"}, "Channel File must name a file"),
    ({"track_file": "none.csv"}, "Track File must name a file"),
    ({"paths_mode": "orbit", "tle_file": ""}, "Element Set must name a file"),
    ({"paths_mode": "satellite_pass", "start_time": -1}, "Start Time must be"),
    ({"profile": "CDL-A", "base_rows": 2, "num_tx": 3}, "Tx Antennas"),
    ({"max_delay": -1}, "Max Delay must be"),
    ({"max_delay": 1e-6}, "delay must be at most Max Delay"),
    ({"paths_mode": "satellite_pass", "samp_rate": 32e3}, "within Sample Rate/2"),
    ({"profile": "V2V-HighwayLOS", "samp_rate": 1e3}, "from 0 to Sample Rate/2"),
    ({"paths_mode": "birth_death", "hop_seed": -1}, "Seed of the Hops must be"),
    ({"num_threads": -1}, "Threads must be"),
    ({"num_tx": 9}, "Tx Antennas must be from 1 to 8"),
    ({"num_rx": 3, "rx_correlation": "matrix", "rx_matrix": [[1]]}, "Rx Matrix must be"),
    ({"paths_mode": "high_speed_train", "train_spacing": 0}, "Mast Spacing must be"),
    ({"paths_mode": "satellite_pass", "altitude": 600}, "Altitude must be"),
    ({"paths_mode": "satellite_pass", "min_elevation_deg": 91}, "Lowest Elevation must be"),
    ({"paths_mode": "two_ray", "road_carrier": 0}, "Carrier must be"),
]
NOISE_MISTAKES = [
    ({"snr_db": "float('nan')"}, "SNR must be"),
    ({"bandwidth": -RATE}, "Bandwidth must be"),
    ({"signal_power": -1}, "Signal Power must be"),
    ({"snr_mode": "ebn0", "bit_rate": 0}, "Bit Rate must be"),
]


@pytest.mark.parametrize(
    ("block_id", "entered", "message"),
    [(FLAT, *mistake) for mistake in SHARED_MISTAKES + RAY_MISTAKES + FLAT_MISTAKES]
    + [(MULTIPATH, *mistake) for mistake in SHARED_MISTAKES + MULTIPATH_MISTAKES]
    + [(NOISE, *mistake) for mistake in NOISE_MISTAKES],
    ids=str,
)
def test_a_bad_entry_turns_its_field_red_and_says_why(dialog, block_id, entered, message):
    ((field, found),) = dialog(block_id, entered).iter_error_messages()
    assert field.key == list(entered)[-1] and message in found


def test_a_table_is_read_beside_its_flowgraph(dialog, tmp_path):
    entered = {"paths_mode": "file", "paths_file": "paths.csv"}
    (tmp_path / "paths.csv").write_text("delay_ns,power_db\n0,0\n")
    assert dialog(MULTIPATH, entered).is_valid()
    (tmp_path / "paths.csv").write_text("delay_ns,power_db\n0,loud\n")
    ((field, message),) = dialog(MULTIPATH, entered).iter_error_messages()
    assert field.key == "paths_file" and "loud" in message


@pytest.mark.parametrize("block_id", [FLAT, MULTIPATH])
def test_the_dialog_lists_every_named_spectrum(dialog, block_id):
    assert set(SPECTRUM_NAMES) <= set(dialog(block_id, {}).params["spectrum_mode"].options)
