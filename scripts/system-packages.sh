#!/bin/sh
# Install the system packages that the simulators need and this machine lacks. Each argument is
# one more program to look for, whose package has the same name.
set -eu

python=${PYTHON:-python3}
missing=

has() { command -v "$1" >/dev/null 2>&1; }
lacks() { missing="$missing $1"; }
has_header() { echo "#include <$1>" | c++ -E -x c++ - >/dev/null 2>&1; }

# cocotb loads Python into the simulator as a shared library, which Debian packages apart.
has_libpython() {
    "$python" -c '
import pathlib, sys, sysconfig
folder, name = sysconfig.get_config_vars("LIBDIR", "INSTSONAME")
sys.exit(sys.base_prefix == "/usr" and sys.platform == "linux"
         and not any(pathlib.Path(folder).glob(f"**/{name}")))' 2>/dev/null
}

check_python_version() {
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' && return
    echo "Python 3.11 or later is needed, and $python is $("$python" -V 2>&1)." >&2
    echo "Name another one, as in: make PYTHON=python3.11" >&2
    exit 1
}

if has "$python"; then check_python_version; else lacks python3; fi
"$python" -c 'import ensurepip' 2>/dev/null || lacks python3-venv
has_libpython || lacks libpython3-dev
has c++ || lacks g++
has_header lz4.h || lacks liblz4-dev
has_header zlib.h || lacks zlib1g-dev
for program in iverilog ghdl perl git "$@"; do
    has "$program" || lacks "$program"
done
[ -n "$missing" ] || exit 0

if ! has apt-get; then
    echo "Please install these, or what your system calls them, and run make again:$missing" >&2
    exit 1
fi

# Not needed, but it halves the time of most Verilator builds.
has ccache || lacks ccache

as_root=
if [ "$(id -u)" -ne 0 ]; then
    if ! has sudo; then
        echo "Please run this as root, then make again: apt-get install$missing" >&2
        exit 1
    fi
    as_root="sudo "
fi
run() {
    echo "$as_root$*"
    $as_root "$@"
}
# One unreachable source fails the update, though the packages may be in the others.
run apt-get update || true
# shellcheck disable=SC2086
run env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
check_python_version
