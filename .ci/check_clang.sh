#!/usr/bin/env bash
# Usage: .ci/check_clang.sh [PYTEST ARGUMENTS]
#
# Builds the kernels with Clang, optimised as in a wheel, and runs tests/kernels or the given tests.
# Needs Linux, `clang`, and the environment that `make test` has set up. Works in build/clang.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${VENV:-.venv}/bin/python
work=$PWD/build/clang

clang --version | sed -n 1p
export CC=clang LDSHARED="clang -shared"
if ! log=$("$python" setup.py build --build-lib "$work/package" --build-temp "$work/objects" 2>&1); then
    echo "$log" >&2
    exit 1
fi
export PYTHONPATH=$work/package
"$python" -c '
from swarmroute._kernels import model
assert b"clang version" in open(model.__file__, "rb").read(), model.__file__
'
"$python" -m pytest "${@:-tests/kernels}"
