#!/usr/bin/env bash
# Usage: .ci/check_lowest.sh [PYTEST ARGUMENTS]
#
# Makes the checked build in an environment with the lowest versions that pyproject.toml allows,
# and runs the tests of the kernels, of the roads, and of whatever uses those libraries.
# Python 3.12 is the only one with wheels of both osrm-bindings and the lowest NumPy.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export VENV=$work/venv

python=$(.ci/find_python.sh 3.12 "$work/python")
"$python" -m venv "$VENV"
"$python" .ci/requirements.py --lowest build addresses excel plot roads > "$work/lowest.txt"
install=("$VENV/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile)
"${install[@]}" --requirement "$work/lowest.txt" hypothesis pandas pytest
"${install[@]}" --no-deps --requirement .ci/extract.txt
"$VENV/bin/python" -m pip freeze | xargs

if (($# == 0)); then
    set -- -q tests/kernels tests/search/test_pool.py tests/roads tests/addresses \
        tests/cli/test_cli_{commands,terminal}.py \
        tests/table/test_table_{export,sheets}.py tests/formats/test_text_decoding.py \
        tests/report/test_report_plots.py
fi
SWARMROUTE_NEEDS_OSRM=1 .ci/check_kernels.sh -p no:cacheprovider "$@"
