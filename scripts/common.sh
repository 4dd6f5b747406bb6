# Sourced by the other scripts: installing what is missing, and building.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=$ROOT/build
VENV=$BUILD/venv
# Debian's GNU Radio works with this Python only, whatever is first on PATH.
PYTHON=/usr/bin/python3
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

BUILD_PACKAGES=(g++ make cmake gnuradio gnuradio-dev pybind11-dev libhwy-dev libfftw3-dev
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
    if ! "$VENV/bin/python" -m pip install -q --no-index "$@" 'numpy<2' &>/dev/null; then
        echo "Installing with pip, into $VENV: $*"
        "$VENV/bin/python" -m pip install -q "$@" 'numpy<2'
    fi
}

# configure FOLDER [CMAKE OPTION...]
configure() {
    cmake -S "$ROOT" -B "$@" --log-level=WARNING -Wno-dev
}

build_package() {
    need_packages "${BUILD_PACKAGES[@]}"
    configure "$BUILD" "$@"
    cmake --build "$BUILD" --target twdp_python
}
