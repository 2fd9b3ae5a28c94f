#!/usr/bin/env bash
# Usage: .ci/find_python.sh VERSION FOLDER
#
# Prints the path of a CPython of that version, such as 3.12: from the PATH or pyenv, or else one
# that micromamba, conda or uv installs in FOLDER. Fails if there is none to be had.
set -euo pipefail
version=$1
folder=$2

offer() {
    local check="import ensurepip, sys; sys.exit('%d.%d' % sys.version_info[:2] != '$version')"
    for python in "$@"; do
        if "$python" -c "$check" 2> /dev/null; then
            command -v "$python"
            exit 0
        fi
    done
}

offer "python$version" python3 "${PYENV_ROOT:-$HOME/.pyenv}/versions/$version"*/bin/python3
for tool in micromamba conda; do
    if command -v "$tool" > /dev/null; then
        "$tool" create -q -y -p "$folder" --override-channels -c conda-forge "python=$version" >&2 &&
            offer "$folder/bin/python3"
    fi
done
if command -v uv > /dev/null; then
    uv python install --no-bin --install-dir "$folder" "$version" >&2 && offer "$folder"/*/bin/python3
fi
echo "Python $version is needed: put it on the PATH, or install pyenv, micromamba or uv" >&2
exit 1
