"""What importing the package costs, and what its settings promise."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def test_the_library_imports_nothing_heavy_and_prints_nothing():
    script = """
import sys, swarmroute
swarmroute.solve(swarmroute.example(), max_iterations=1)
heavy = {"rich", "matplotlib", "openpyxl", "charset_normalizer", "pandas", "scipy", "Cython"}
sys.exit(", ".join(heavy & sys.modules.keys()) or None)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_the_test_extra_holds_every_feature_extra():
    extras = SETTINGS["project"]["optional-dependencies"]
    assert {*extras["excel"], *extras["plot"]} <= set(extras["test"])


def test_the_release_builds_each_configured_architecture_with_the_checked_tool():
    workflow = ROOT / ".github" / "workflows" / "release.yml"
    text = workflow.read_text(encoding="utf-8")
    wheels = SETTINGS["tool"]["cibuildwheel"]
    configured = [arch for name in ("linux", "macos", "windows") for arch in wheels[name]["archs"]]
    assert re.findall(r"arch: (\w+) }", text) == configured
    (tool,) = re.findall(r'pip install "(cibuildwheel.*)"', text)
    assert tool in SETTINGS["project"]["optional-dependencies"]["dev"]
