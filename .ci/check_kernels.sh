#!/usr/bin/env bash
# Usage: .ci/check_kernels.sh [PYTEST ARGUMENTS]
#
# Runs tests/kernels, or the given tests, on the checked build, in the environment that
# `make test` has set up. The ordinary build in src/ is left alone. This build also takes the
# portable arithmetic, which no other build on x86-64 would run.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${VENV:-.venv}/bin/python
library=$PWD/build/checked-package

export SWARMROUTE_PORTABLE=1
if ! log=$(SWARMROUTE_CHECKED=1 "$python" setup.py build --build-lib "$library" 2>&1); then
    echo "$log" >&2
    exit 1
fi
export PYTHONPATH=$library
"$python" -c 'from swarmroute._kernels import model; assert model.CHECKED, model.__file__'
"$python" -m pytest "${@:-tests/kernels}"
