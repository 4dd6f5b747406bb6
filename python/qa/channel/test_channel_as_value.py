"""A channel is saved, pickled, copied and reset, and goes on as it would have."""

import copy
import inspect
import json
import math
import pickle
import pydoc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kinds import ECHOES, KINDS, RATE, inputs_of, make

import twdp
from twdp import Path, Spectrum, Track

every_kind = pytest.mark.parametrize("kind", KINDS)
# The drawn channels are any that are allowed, and not only sensible ones.
pytestmark = pytest.mark.filterwarnings("ignore::twdp.ChannelWarning")


def signal(inputs, length=300):
    return np.exp(1j * np.arange(inputs * length) ** 1.3).reshape(inputs, length)


def numbers(low, high):
    return st.floats(low, high, allow_subnormal=False)


def series(values):
    return st.none() | st.lists(values, min_size=3, max_size=3)


ANGLES = st.none() | numbers(-6, 6)
K_FACTORS = st.sampled_from([0, math.inf]) | numbers(0.01, 100)
TIMES = st.sampled_from([None, math.inf]) | numbers(0.01, 10)
LOBES = st.sampled_from(
    [
        Spectrum.jakes(-0.3, 1),
        Spectrum.directional(1, 7),
        Spectrum.flat(),
        Spectrum.gaussian(0.2, 0.1).scaled(-1.5),
        Spectrum.bell(),
        Spectrum.rounded(),
        Spectrum.from_table([-1, 0.2, 1], [0, 3, 1]),
    ]
)
SPECTRA = st.lists(st.tuples(numbers(0.1, 9), LOBES), min_size=1, max_size=2).map(Spectrum.mix)
TRACKS = st.builds(
    Track,
    st.just([0, 1e-4, 0.5]),
    series(numbers(0, 2e-5)),
    series(numbers(-30, 10)),
    series(numbers(-900, 900)),
    series(K_FACTORS),
    series(numbers(0, 1)),
    st.none() | numbers(0.5, 2),
)
PATHS = st.builds(
    Path,
    *(numbers(0, 2e-5), numbers(-30, 10), K_FACTORS, numbers(0, 1), ANGLES, ANGLES),
    **dict.fromkeys(["aod1", "aod2", "phase1", "phase2"], ANGLES),
    spectrum=st.none() | SPECTRA,
    track=st.none() | TRACKS,
    static_matrix=st.booleans(),
    m=st.just(math.inf) | numbers(0.5, 50),
    fluctuation_time=TIMES,
    shadowing_db=st.just(0) | numbers(0, 12),
    shadowing_time=TIMES,
)
WEIGHTS = st.lists(st.complex_numbers(min_magnitude=0.1, max_magnitude=9), min_size=12, max_size=12)
WEIGHTS = WEIGHTS.map(lambda weights: np.reshape(weights, (3, 2, 2)))
SHIFTS = st.lists(numbers(-2, 2), min_size=3, max_size=3)
PATHS |= st.builds(
    Path,
    *(numbers(0, 2e-5), numbers(-30, 10), st.just(math.inf) | numbers(0.01, 100)),
    rays=st.builds(twdp.Rays, WEIGHTS, SHIFTS, st.booleans()),
    m=numbers(0.5, 50),
) | st.builds(
    Path,
    *(numbers(0, 2e-5), numbers(-30, 10), st.just(math.inf)),
    playback=st.builds(twdp.Playback, WEIGHTS, numbers(1, 1e5), st.booleans()),
    shadowing_db=numbers(0, 12),
)
OPTIONS = st.fixed_dictionaries(
    {"seed": st.integers(0, 2**63 - 1), "num_tx": st.just(2), "num_rx": st.just(2)},
    optional={
        "normalize": st.booleans(),
        "rx_correlation": st.sampled_from(["high", [[1, 0.1 + 0.7j], [0.1 - 0.7j, 1]]]),
        "diffuse": st.just("filtered"),
        "start_sample": st.integers(0, 2**62),
        "tx_spacing": numbers(0, 4),
        "max_delay": numbers(2e-5, 1e-4),
        "passband": numbers(0.5, 0.98),
        "reverse": st.booleans(),
    },
)


@settings(max_examples=60)
@given(st.lists(PATHS, min_size=1, max_size=3), numbers(0, 500), OPTIONS)
def test_any_channel_comes_back_from_its_file(tmp_path_factory, paths, max_doppler, options):
    file = tmp_path_factory.getbasetemp() / "any.json"
    channel = twdp.Channel(RATE, max_doppler, paths, **options)
    channel.save(file)
    json.loads(file.read_text(), parse_constant=pytest.fail)
    loaded = twdp.load_channel(file)
    assert loaded.paths() == paths
    np.testing.assert_array_equal(loaded(signal(2)), channel(signal(2)))


@every_kind
def test_each_kind_comes_back_from_its_file(kind, tmp_path):
    make(kind).save(tmp_path / "channel.json")
    loaded, samples = twdp.load_channel(tmp_path / "channel.json"), signal(inputs_of(kind))
    assert loaded.paths() == make(kind).paths()
    np.testing.assert_array_equal(loaded(samples), make(kind)(samples))


def test_a_file_has_the_present_settings_and_takes_overrides(tmp_path):
    channel = twdp.Channel(RATE, 5, ECHOES, seed=None)
    channel.set_max_doppler(70)
    channel.save(tmp_path / "c.json")
    loaded = twdp.load_channel(tmp_path / "c.json", samp_rate=2e6, diffuse="xiao")
    expected = twdp.Channel(2e6, 70, ECHOES, seed=channel.seed(), diffuse="xiao")
    np.testing.assert_array_equal(loaded(signal(1)), expected(signal(1)))


def test_a_long_track_that_paths_share_is_written_once(tmp_path):
    track = Track(np.arange(50_000.0), doppler=np.sin(np.arange(50_000)))
    paths = [Path(n * 1e-6, track=track) for n in range(24)]
    twdp.Channel(RATE, 5, paths).save(tmp_path / "c.json")
    assert (tmp_path / "c.json").stat().st_size < 1.5 * 2 * track.times.nbytes
    assert twdp.load_channel(tmp_path / "c.json").paths() == paths


def test_long_gains_come_back_exactly(tmp_path):
    gains = np.exp(0.1j * np.arange(120_000)).reshape(-1, 2, 1, 3)
    paths = twdp.paths_from_gains(gains, [0, 1e-6, 2e-6], rate=100)
    twdp.Channel(RATE, 0, paths, num_rx=2).save(tmp_path / "c.json")
    assert twdp.load_channel(tmp_path / "c.json").paths() == paths


@pytest.fixture
def saved(tmp_path):
    make("moving").save(tmp_path / "good.json")
    return (tmp_path / "good.json").read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_survives_an_editor(saved, encoding, tmp_path):
    edited = json.dumps(json.loads(saved, parse_int=float), indent=1).replace("\n", "\r\n")
    (tmp_path / "edited.json").write_bytes(edited.encode(encoding))
    assert twdp.load_channel(tmp_path / "edited.json").paths() == make("moving").paths()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "version 2.*newer gr-twdp"),
        ('"version": 1', '"version": "one"', "version must be"),
        ("twdp-channel", "other", "no channel file"),
        ('"seed"', '"sead"', "has the key 'sead'"),
        ('"samp_rate": 1000000.0,', "", "lacks the key 'samp_rate'"),
        ('"seed": 0', '"seed": 0, "seed": 1', "given twice"),
        ('"seed": 0', '"seed": "__import__(\'os\').abort()"', "seed must be"),
        ('"max_doppler": 120.0', '"max_doppler": NaN', "max_doppler must be"),
        ('"gamma": 0.4', '"gamma": 4', r"paths\[0\]: gamma must be"),
        (
            '"gamma": 0.4',
            '"spectrum": [{"shape": 1, "weight": [], "scale": 1, "parameters": 1}]',
            "spectrum is damaged",
        ),
        ('"times"', '"time"', "track has the key 'time'"),
        (
            '"times": [0.0, 0.01]',
            '"times": {"type": "object", "shape": [], "base64": ""}',
            "times is damaged",
        ),
        ("  ]\n}", "", "cut short"),
    ],
)
def test_a_damaged_file_gets_one_line(saved, old, new, cause, tmp_path):
    assert old in saved
    (tmp_path / "bad.json").write_text(saved.replace(old, new))
    with pytest.raises(ValueError, match=rf"^\S*bad.json: .*{cause}.*$"):
        twdp.load_channel(tmp_path / "bad.json")


@pytest.mark.parametrize(
    "content", [b"", b"[" * 10**5, bytes(range(256)), pickle.dumps(Path(0))], ids=range(4)
)
def test_another_kind_of_file_is_named_so(content, tmp_path):
    (tmp_path / "other.json").write_bytes(content)
    with pytest.raises(ValueError, match="no channel file"):
        twdp.load_channel(tmp_path / "other.json")


def places_in(value):
    """Every container in a JSON value, with each of its keys."""
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places_in(value[key])


@pytest.mark.parametrize("kind", ["moving", "filtered", "mimo", "rays"])
def test_no_wrong_value_anywhere_gets_past_as_another_error(kind, tmp_path):
    file = tmp_path / "c.json"
    make(kind).save(file)
    fields, refused = json.loads(file.read_text()), 0
    for holder, key in list(places_in(fields)):
        good = holder[key]
        for holder[key] in (None, "x", [[]], {"a": 1}, 10**400):
            file.write_text(json.dumps(fields))
            try:
                twdp.load_channel(file)
            except ValueError as error:
                assert str(error).startswith(str(file)) and "\n" not in str(error)
                refused += 1
        holder[key] = good
    assert refused > 100


COPIES = {
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle": lambda channel: pickle.loads(pickle.dumps(channel)),
    "oldest pickle": lambda channel: pickle.loads(pickle.dumps(channel, 0)),
}


@every_kind
@pytest.mark.parametrize("how", COPIES)
def test_a_copy_goes_on_as_the_original(kind, how):
    channel, samples = make(kind), signal(inputs_of(kind))
    channel(samples)
    channel.redraw()
    channel(samples)
    channel.set_max_doppler(channel.max_doppler() / 2 + 11)
    channel.batch([samples])
    channel(samples[:, :7])
    twin = COPIES[how](channel)
    for step in (
        lambda each: each(samples),
        lambda each: each.batch([samples]),
        lambda each: (each.redraw(), each(samples))[1],
        lambda each: each.flush(),
    ):
        np.testing.assert_array_equal(step(twin), step(channel))


def test_a_copy_takes_other_paths_as_the_original_does():
    channel, samples = make("filtered", max_delay=1e-5), signal(1)
    channel(samples)
    twin = copy.copy(channel)
    for each in channel, twin:
        each.set_paths("EVA")
    np.testing.assert_array_equal(twin(samples), channel(samples))
    np.testing.assert_array_equal(copy.copy(channel)(samples), channel(samples))


def test_a_copy_keeps_what_new_paths_did():
    channel, samples = twdp.Channel(RATE, 900, ECHOES, max_delay=1e-5), signal(1)
    channel(samples)
    channel.set_paths([Path(0, 0, 9, 0.2, 1, 2, phase1=1), Path(3.1e-6, -2, 5), Path(9e-6)])
    channel(samples)
    twin = copy.copy(channel)
    np.testing.assert_array_equal(twin(samples), channel(samples))


@every_kind
def test_a_reset_channel_is_as_new(kind):
    channel, samples = make(kind), signal(inputs_of(kind))
    first = channel(samples)
    channel.redraw()
    channel(samples)
    channel.reset()
    assert channel.sample_index() == KINDS[kind].get("start_sample", 0)
    np.testing.assert_array_equal(channel(samples), first)


def test_a_dataset_of_channels_works_under_spawn(run_python, tmp_path):
    (tmp_path / "loader.py").write_text(
        """
import multiprocessing
import numpy as np
import twdp

class Faded:
    def __init__(self):
        self.channel = twdp.Channel(30.72e6, 70, "EVA", seed=None, num_threads=2)

    def __getitem__(self, item):
        return self.channel.batch(np.ones((1, 256)), [item])[0]

if __name__ == "__main__":
    dataset = Faded()
    here = [dataset[item] for item in range(6)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        there = pool.map(dataset.__getitem__, range(6))
    print(np.array_equal(here, there), len({row.tobytes() for row in there}))
"""
    )
    assert run_python(tmp_path / "loader.py") == "True 6\n"


def test_paths_come_in_any_usual_form():
    for form, paths in [
        ("eva", twdp.profile("EVA")),
        (Path(1e-6, -3), [Path(1e-6, -3)]),
        ([(0, 0, 4), Path(1e-6), [2e-6, -6]], [Path(0, 0, 4), Path(1e-6), Path(2e-6, -6)]),
        (np.array([[0, 0], [1e-6, -6]]), [Path(0), Path(1e-6, -6)]),
    ]:
        channel = twdp.Channel(30.72e6, 5, form)
        channel.set_paths(form)
        assert channel.paths() == paths


def test_no_seed_is_fresh_and_silent_and_minus_one_is_told(capfd):
    assert len({twdp.Channel(RATE, 5, ECHOES, seed=None).seed() for _ in range(5)}) == 5
    assert twdp.gains(1, 1, 0, seed=None) != twdp.gains(1, 1, 0, seed=None)
    assert twdp.add_noise([0], 1, 0, seed=None) != twdp.add_noise([0], 1, 0, seed=None)
    assert capfd.readouterr() == ("", "")
    assert str(twdp.Channel(RATE, 5, ECHOES, seed=-1).seed()) in capfd.readouterr().err


@pytest.mark.parametrize("call", [twdp.Channel, twdp.gains, twdp.add_noise, Path])
def test_every_argument_has_a_type_and_is_explained(call):
    for name, parameter in inspect.signature(call).parameters.items():
        assert parameter.annotation is not parameter.empty
        assert f" {name}: " in call.__doc__
    assert "Args:" in pydoc.render_doc(call)


def test_a_repr_gives_the_settings():
    channel = twdp.Channel(RATE, 5, [(0, 0, 4)], num_rx=2, seed=3)
    assert repr(channel) == (
        "Channel(samp_rate=1000000.0, max_doppler=5.0, paths=[Path(delay=0.0, k_factor=4.0)], "
        "num_rx=2, seed=3)"
    )
    assert "paths=<23 paths>" in repr(make("dense"))


def test_a_plot_is_a_figure_and_leaves_the_channel_alone():
    channel = make("dense")
    assert len(channel.plot().axes) >= 4
    np.testing.assert_array_equal(channel(signal(1)), make("dense")(signal(1)))
