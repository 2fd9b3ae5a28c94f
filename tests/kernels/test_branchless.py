"""Both branches of branchless.pxd, each compiled on its own: the assembly and the portable C."""

import itertools
import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

EXT = Path(__file__).resolve().parents[2] / "ext"
VALUES = [-math.inf, -1.5, -0.0, 0.0, 2.0, math.inf, math.nan]
PAIRS = list(itertools.product(VALUES, repeat=2))

# The count is in C, because Cython may put an argument in a temporary and so hide a macro's fault.
PROBE = '''
from swarmroute._kernels.branchless cimport both, larger, smaller

cdef extern from *:
    """
    static int calls;
    static int counted(int value) { calls++; return value; }
    static int evaluations(int a, int b) {
        calls = 0;
        (void) larger(counted(a), counted(b));
        (void) smaller(counted(a), counted(b));
        (void) both(counted(a), counted(b));
        return calls;
    }
    """
    int evaluations(int a, int b)
    const bint SWARMROUTE_ASSEMBLY

def answers(pairs):
    return {
        "assembly": SWARMROUTE_ASSEMBLY,
        "larger": [larger(a, b) for a, b in pairs],
        "smaller": [smaller(a, b) for a, b in pairs],
        "both": [both(a, b) for a in (False, True) for b in (False, True)],
        "evaluations": [evaluations(0, 1), evaluations(1, 0)],
    }
'''

SETUP = """
import json, sys
from Cython.Build import cythonize
from setuptools import Extension, setup

ext, pairs = sys.argv[1:]
modules = [
    Extension(name, [name + ".pyx"], define_macros=[("SWARMROUTE_PORTABLE", switch)])
    for name, switch in (("native", "0"), ("portable", "1"))
]
modules = cythonize(modules, include_path=[ext], language_level=3)
setup(name="probe", ext_modules=modules, script_args=["build_ext", "--inplace"])
answers = {one.name: __import__(one.name).answers(json.loads(pairs)) for one in modules}
with open("answers.json", "w") as file:
    json.dump(answers, file)
"""


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("branchless")
    for name in ("native", "portable"):
        (folder / f"{name}.pyx").write_text(PROBE)
    (folder / "setup.py").write_text(SETUP)
    build = subprocess.run(
        [sys.executable, "setup.py", str(EXT), json.dumps(PAIRS)],
        cwd=folder,
        env={**os.environ, "CFLAGS": f"{os.environ.get('CFLAGS', '')} -O1"},
        capture_output=True,
        text=True,
    )
    assert build.returncode == 0, build.stdout + build.stderr
    return json.loads((folder / "answers.json").read_text())


def test_the_switch_selects_the_portable_branch(builds):
    assert not builds["portable"]["assembly"]


@pytest.mark.parametrize("branch", ["native", "portable"])
def test_each_argument_is_evaluated_once(builds, branch):
    assert builds[branch]["evaluations"] == [6, 6]


@pytest.mark.parametrize("branch", ["native", "portable"])
def test_a_tie_or_a_nan_gives_the_second_argument(builds, branch):
    """As text, which tells -0.0 from 0.0 and lets NaN equal itself."""
    answers = builds[branch]
    assert repr(answers["larger"]) == repr([a if a > b else b for a, b in PAIRS])
    assert repr(answers["smaller"]) == repr([a if a < b else b for a, b in PAIRS])
    assert answers["both"] == [False, False, False, True]
