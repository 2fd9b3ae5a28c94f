#!/usr/bin/env bash
# Usage: .ci/check_aarch64.sh [PYTEST ARGUMENTS]
#
# Cross-compiles the kernels for aarch64, optimised as in a wheel, and runs tests/kernels or the
# given tests under QEMU's user mode. Needs Debian, the environment that `make test` has set up, and
#
#     apt install gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
#
# Debian's arm64 Python and the wheels for it are unpacked in build/aarch64, or in $AARCH64_ROOT.
# Nothing is installed in the system. Emulation is over ten times slower: with SWARMROUTE_SWEEP=0.1
# the property tests take a tenth of their examples.
set -euo pipefail
cd "$(dirname "$0")/.."
host_python=${VENV:-.venv}/bin/python
work=$PWD/build/aarch64
root=${AARCH64_ROOT:-$work/root}

unpack_python() {
    local state=$root/apt
    mkdir -p "$state/lists/partial" "$state/archives/partial"
    touch "$state/status"
    local apt=(
        apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
    )
    "${apt[@]}" update
    "${apt[@]}" install -y --download-only --no-install-recommends python3 libpython3-dev libstdc++6
    for package in "$state"/archives/*.deb; do
        dpkg-deb --extract "$package" "$root"
    done
}

if [[ ! -e $root/usr/bin/python3 ]]; then unpack_python; fi
version=$(readlink "$root/usr/bin/python3")
version=${version#python}
if [[ ! -d $root/wheels ]]; then
    "$host_python" -m pip install --quiet --disable-pip-version-check --no-compile --target "$root/wheels" \
        --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 --only-binary :all: \
        --python-version "$version" numpy rich charset-normalizer Cython hypothesis pytest setuptools
fi

# This is `sys.executable` too, so that a test can start another interpreter.
mkdir -p "$work"
cat > "$work/python" << END
#!/bin/sh
export PYTHONHOME="$root/usr" PYTHONPATH="$work/package:$root/wheels" PYTHONNOUSERSITE=1
unset PYTHONDONTWRITEBYTECODE
exec qemu-aarch64 -L "$root" -0 "\$0" "$root/usr/bin/python3" "\$@"
END
chmod +x "$work/python"

# Debian's pyconfig.h includes that of the architecture, from the second folder.
export CC=aarch64-linux-gnu-gcc LDSHARED="aarch64-linux-gnu-gcc -shared"
export CFLAGS="-DNDEBUG -I$root/usr/include/python$version -idirafter $root/usr/include"
build=("$host_python" setup.py build --build-lib "$work/package" --build-temp "$work/objects")
if ! log=$(SETUPTOOLS_EXT_SUFFIX=.so "${build[@]}" 2>&1); then
    echo "$log" >&2
    exit 1
fi
"$CC" --version | sed -n 1p
qemu-aarch64 --version | sed -n 1p
"$work/python" -c '
import platform, numpy, swarmroute
assert platform.machine() == "aarch64", platform.machine()
print("Python", platform.python_version(), "NumPy", numpy.__version__, swarmroute.__file__)
'
"$work/python" -m pytest "${@:-tests/kernels}"
