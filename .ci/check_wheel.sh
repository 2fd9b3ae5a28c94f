#!/usr/bin/env bash
# Usage: .ci/check_wheel.sh [--git] [PYTHON]
#
# Builds the sdist and, from it, a repaired wheel (Linux only). Installs that where no compiler
# or Cython can be reached, and uses it outside the checkout. With --git, installs the last commit
# from a git URL instead. Leaves nothing behind, but a copy of the wheel in $WHEELHOUSE if set.
set -euo pipefail

from_git=false
if [[ ${1:-} == --git ]]; then
    from_git=true
    shift
fi
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset PYTHONPATH SWARMROUTE_CHECKED SWARMROUTE_PORTABLE
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
"${1:-python3}" -m venv "$work/user"
cd "$work"

bare() { env PATH="$work/user/bin" CC=false "$@"; }

# Shows the output only if the command fails.
quietly() { "$@" > "$work/log" 2>&1 || { cat "$work/log"; return 1; }; }

if $from_git; then
    user/bin/pip install "git+file://$root"
else
    # From a copy, because making an sdist writes into its source.
    mkdir source
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --files-from - --ignore-failed-read -c | tar -C source -x
    user/bin/python -m venv tools
    tools/bin/pip install build auditwheel patchelf
    # Without --sdist or --wheel, the wheel is built from the unpacked sdist.
    quietly tools/bin/python -m build --outdir dist source
    quietly env PATH="$work/tools/bin:$PATH" auditwheel repair --wheel-dir repaired dist/*.whl
    du -h dist/*.tar.gz repaired/*.whl
    if [[ -n ${WHEELHOUSE:-} ]]; then cp repaired/*.whl "$WHEELHOUSE"; fi
    bare pip install --only-binary :all: repaired/*.whl
fi

bare python -c '
import importlib.util, shutil
assert not importlib.util.find_spec("Cython"), "Cython is installed"
assert not any(map(shutil.which, ["cc", "gcc", "clang"])), "a compiler is on the path"
'
bare swarmroute demo | tail -n 10
bare python "$root/.ci/smoke.py"

user/bin/pip install Cython setuptools pytest hypothesis
user/bin/python -m pytest -q -p no:cacheprovider "$root/tests/kernels/test_pxd.py"
