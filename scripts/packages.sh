# shellcheck shell=bash
# The Debian 12 packages that each job needs, and the function that installs the missing ones.

# shellcheck disable=SC2034 # The lists are used by the scripts that source this file.
build_packages=(g++ cmake ninja-build libboost-dev libcgal-dev libcli11-dev libeigen3-dev libfast-float-dev
    libfmt-dev libgmp-dev libhwy-dev libmpfr-dev libtomlplusplus-dev nlohmann-json3-dev libgdal-dev
    libproj-dev libopenmpi-dev zlib1g-dev python3)
python_packages=(pybind11-dev python3-dev python3-numpy python3-pip make)
test_packages=("${python_packages[@]}" libboost-test-dev chromium chromium-driver dpkg-dev file fonts-dejavu-core
    gdal-bin openmpi-bin procps python3-matplotlib python3-pandas python3-pexpect python3-pytest python3-selenium)
benchmark_packages=("${python_packages[@]}" libgeos-dev time glpk-utils coinor-cbc python3-scipy)
lint_packages=(clang-19 clang-format-19 clang-tidy-19 flake8 mypy shellcheck git libgeos-dev)
fuzz_packages=(clang-19 libclang-rt-19-dev)

# Installs those of the named packages that are missing. Everything it says goes to standard error.
require_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This is not a Debian system, so nothing is installed. It needs the equivalents of: $*" >&2
        return 0
    fi
    local package missing=() as_root=() installed
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || echo "The package lists could not all be updated." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}
