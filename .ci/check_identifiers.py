"""Fail unless cibuildwheel would build exactly the wheels that the package promises.

cibuildwheel reads one platform's settings at a time, and succeeds even when nothing matches.
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
TAGS = {
    "linux": ["manylinux_x86_64", "manylinux_aarch64", "musllinux_x86_64", "musllinux_aarch64"],
    "macos": ["macosx_arm64", "macosx_x86_64"],
    "windows": ["win_amd64"],
}

minors = re.findall(r"Python :: 3\.(\d+)", (ROOT / "pyproject.toml").read_text("utf-8"))
for platform, tags in TAGS.items():
    expected = {f"cp3{minor}-{tag}" for minor in minors for tag in tags}
    flags = ["--print-build-identifiers", "--platform", platform]
    listing = subprocess.check_output([sys.executable, "-m", "cibuildwheel", *flags], cwd=ROOT)
    found = set(listing.decode().split())
    if not found or found != expected:
        sys.exit(
            f"{platform}: missing {sorted(expected - found)}, extra {sorted(found - expected)}"
        )
    print(f"{platform}: {len(found)} wheels, as expected")
