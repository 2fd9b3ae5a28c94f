"""What importing the package costs, and what its settings promise."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from swarmroute._roads.extract import WHEELS

ROOT = Path(__file__).parents[2]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def test_the_library_imports_nothing_heavy_and_prints_nothing():
    script = """
import sys, swarmroute
swarmroute.solve(swarmroute.example(), max_iterations=1)
heavy = {"rich", "matplotlib", "openpyxl", "charset_normalizer", "pandas", "scipy", "Cython"}
heavy |= {"osrm", "http.client"}
sys.exit(", ".join(heavy & sys.modules.keys()) or None)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_the_test_extra_holds_every_feature_extra():
    extras = SETTINGS["project"]["optional-dependencies"]
    assert {*extras["excel"], *extras["plot"]} <= set(extras["test"])


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.14"])
def test_the_roads_extra_installs_only_where_the_message_says_it_can(python):
    markers = [
        Requirement(one).marker for one in SETTINGS["project"]["optional-dependencies"]["roads"]
    ]
    for system, machine in {*WHEELS, ("darwin", "x86_64"), ("win32", "ARM64"), ("linux", "x86")}:
        place = {"python_version": python, "sys_platform": system, "platform_machine": machine}
        expected = python != "3.11" and (system, machine) in WHEELS
        assert any(marker.evaluate(place) for marker in markers) == expected, place


def test_the_lowest_versions_are_pinned_and_keep_their_markers():
    command = [sys.executable, ROOT / ".ci" / "requirements.py", "--lowest", "excel", "roads"]
    pins = subprocess.check_output(command, text=True).splitlines()
    assert "openpyxl==3.1.2" in pins and "python_version >= '3.12'" in pins[-1]
    assert {one.operator for pin in pins for one in Requirement(pin).specifier} == {"=="}


def test_the_release_builds_each_configured_architecture_with_the_checked_tool():
    workflow = ROOT / ".github" / "workflows" / "release.yml"
    text = workflow.read_text(encoding="utf-8")
    wheels = SETTINGS["tool"]["cibuildwheel"]
    configured = [arch for name in ("linux", "macos", "windows") for arch in wheels[name]["archs"]]
    assert re.findall(r"arch: (\w+) }", text) == configured
    (tool,) = re.findall(r'pip install "(cibuildwheel.*)"', text)
    assert tool in SETTINGS["project"]["optional-dependencies"]["dev"]
