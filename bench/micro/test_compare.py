"""compare.py, run as the workflow runs it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

BASE = {"swap": (100, 100), "shift": (100, 100)}


def compare(folder, head):
    for name, run in (("base", BASE), ("head", head)):
        facts = [
            {"kernel": kernel, "windows": "hard", "stops": stops, "nanoseconds": time}
            for kernel, times in run.items()
            for stops, time in zip((10, 100), times, strict=True)
        ]
        (folder / name).write_text(json.dumps({"benchmarks": [{"extra_info": f} for f in facts]}))
    command = [sys.executable, Path(__file__).with_name("compare.py"), "base", "head"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("head", "status", "verdict"),
    [
        ({"swap": (100, 140), "shift": (50, 50), "new": (1, 1)}, 0, "No regression."),
        ({"swap": (130, 130), "shift": (100, 100)}, 1, "Slower: swap"),
        ({"swap": (100, 100), "shift": (80, 160)}, 1, "Slower: shift"),
    ],
)
def test_flags_by_kernel(tmp_path, head, status, verdict):
    done = compare(tmp_path, head)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (status, verdict)


def test_an_empty_run_does_not_pass(tmp_path):
    assert compare(tmp_path, {}).returncode == 2
