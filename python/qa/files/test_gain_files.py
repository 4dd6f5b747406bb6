"""Files that hold the arguments of paths_from_gains, as NumPy and MATLAB save them."""

import numpy as np
import pytest
import scipy.io

import twdp

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def npz(file, arrays):
    with file.open("wb") as stream:
        np.savez(stream, **arrays)


def as_matlab_holds(value):
    """It has at least two axes, and drops any others of length 1 from the end."""
    array = np.atleast_2d(value)
    while array.ndim > 2 and array.shape[-1] == 1:
        array = array[..., 0]
    return array


def matlab(file, arrays):
    scipy.io.savemat(file, {name: as_matlab_holds(each) for name, each in arrays.items()})


def matlab_structure(file, arrays):
    fields = {
        name: as_matlab_holds(each) if np.ndim(each) > 1 else each for name, each in arrays.items()
    }
    scipy.io.savemat(file, {"channel": fields}, oned_as="column", do_compression=True)


def matlab_73(file, arrays):
    h5py = pytest.importorskip("h5py")
    with h5py.File(file, "w", userblock_size=512) as root:
        for name, value in arrays.items():
            array = np.ascontiguousarray(as_matlab_holds(value).T)
            if array.dtype == bool:
                root[name] = array.astype(np.uint8)
                root[name].attrs["MATLAB_class"] = np.bytes_("logical")
            else:
                is_complex = np.iscomplexobj(array)
                root[name] = array.view([("real", "f8"), ("imag", "f8")]) if is_complex else array
    with file.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


@pytest.fixture
def load(tmp_path):
    def load(arrays, save=npz, columns=None):
        save(tmp_path / "street.mat", arrays)
        return twdp.load_paths(tmp_path / "street.mat", columns=columns)

    return load


def gains(*shape):
    return np.random.default_rng(3).standard_normal((*shape, 2)) @ [1, 1j]


@pytest.mark.parametrize("save", [npz, matlab, matlab_structure, matlab_73])
@pytest.mark.parametrize("in_time", [False, True])
@pytest.mark.parametrize(
    "shape", [(3,), (1,), (2, 4, 3), (1, 2, 3), (2, 1, 3), (2, 2, 1), (2, 1, 1)]
)
def test_a_file_gives_the_paths_of_its_arguments(load, save, in_time, shape):
    arrays = {"gains": gains(*[40] * in_time, *shape), "delays": 1e-7 * np.arange(shape[-1])}
    arrays |= {"rate": 200.0, "loop": True} if in_time else {"doppler": 9.5 + np.arange(shape[-1])}
    assert load(arrays, save) == twdp.paths_from_gains(**arrays)


@pytest.mark.parametrize("save", [npz, matlab, matlab_73])
@pytest.mark.parametrize("shape", [(1,), (3,), (2, 2, 1)])
def test_delays_may_move_and_one_shift_serves_all_paths(load, save, shape):
    delays = np.random.default_rng(4).uniform(0, 1e-6, (40, shape[-1]))
    arrays = {"gains": gains(40, *shape), "delays": delays, "rate": 200.0, "doppler": 12.0}
    assert load(arrays, save) == twdp.paths_from_gains(**arrays)


def test_other_names_are_refused_and_columns_mends_them(load):
    arrays = {"a": gains(2), "tau": [0, 1e-6], "times": [0, 1, 2]}
    with pytest.raises(twdp.ParameterError, match=r"holds 'a', 'tau', 'times'.*give columns"):
        load(arrays)
    with pytest.warns(twdp.ChannelWarning, match="ignored 'times'"):
        paths = load(arrays, columns="a=gains,tau=delays")
    assert paths == load(arrays, columns="a=gains,tau=delays,times=")
    assert paths == twdp.paths_from_gains(arrays["a"], arrays["tau"])


@pytest.mark.parametrize(
    ("arrays", "cause"),
    [
        ({"dopplers": [1, 2]}, "'dopplers' may hold the Doppler shifts"),
        ({"gains": gains(50, 2)}, "sampled in time; save their rate"),
        ({"gains": gains(50, 2), "rate": [1, 2]}, "rate must be one number"),
        ({"gains": [1, np.nan]}, "street.mat: .*gains"),
        ({"gains": gains(3)}, "street.mat: .*delays"),
        ({"doppler": None}, "pickled"),
    ],
)
def test_bad_file_names_the_cause(load, arrays, cause):
    with pytest.raises(ValueError, match=cause):
        load({"gains": gains(2), "delays": [0, 1e-6]} | arrays)
