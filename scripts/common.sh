# Sourced by the other scripts: installing what is missing, and building.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The scripts use the GNU Radio of an active conda environment, or else the system's.
in_conda() {
    [[ -n ${CONDA_PREFIX:-} && -d $CONDA_PREFIX/lib/cmake/gnuradio ]]
}

# GNU Radio works with this Python only, whatever is first on PATH.
if in_conda; then
    BUILD=$ROOT/build-conda-$(basename "$CONDA_PREFIX")
    PYTHON=$CONDA_PREFIX/bin/python
else
    BUILD=$ROOT/build
    PYTHON=/usr/bin/python3
fi
VENV=$BUILD/venv
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

LIBRARY_PACKAGES=(g++ make cmake python3-dev libhwy-dev libfftw3-dev)
BUILD_PACKAGES=("${LIBRARY_PACKAGES[@]}" gnuradio gnuradio-dev pybind11-dev
    python3-numpy python3-scipy python3-matplotlib python3-tqdm)

fail() {
    echo "$*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        command -v sudo >/dev/null || fail "This needs root, and there is no sudo: $*"
        sudo "$@"
    fi
}

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | sort -u) == installed ]]
}

apt_install() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends "$@"
}

# Touches the network only if a package is missing.
need_packages() {
    if in_conda; then
        return # environment.yml lists them
    fi
    if ! command -v dpkg-query >/dev/null; then
        echo "No apt here, so assuming that the equivalents of these are installed: $*"
        return
    fi
    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    if ((${#missing[@]})); then
        echo "Installing with apt: ${missing[*]}"
        as_root apt-get update -q
        apt_install "${missing[@]}"
    fi
}

# The same for NAME==VERSION from PyPI, in a virtual environment that sees the system's packages.
need_python_packages() {
    need_packages python3-venv
    [[ -x $VENV/bin/pip ]] || "$PYTHON" -m venv --system-site-packages "$VENV"
    local numpy # stays the one that GNU Radio came with
    numpy=$("$PYTHON" -c 'import numpy; print(f"numpy=={numpy.__version__}")')
    if ! "$VENV/bin/python" -m pip install -q --no-index "$@" "$numpy" &>/dev/null; then
        echo "Installing with pip, into $VENV: $*"
        "$VENV/bin/python" -m pip install -q "$@" "$numpy"
    fi
}

# Builds share their objects from here on, if their folders lie at the top of the sources.
use_compiler_cache() {
    need_packages ccache
    if command -v ccache >/dev/null; then
        export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$ROOT
        export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Unix Makefiles} SKBUILD_BUILD_DIR=build-wheel
        rm -rf "$ROOT/build-wheel"
    fi
}

# configure FOLDER [CMAKE OPTION...]
configure() {
    cmake -S "$ROOT" -B "$@" --log-level=WARNING
}

build_package() {
    need_packages "${BUILD_PACKAGES[@]}"
    configure "$BUILD" "$@"
    cmake --build "$BUILD" --target twdp_python
}
