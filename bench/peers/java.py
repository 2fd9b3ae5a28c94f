"""The Java that AILS-II needs."""

from __future__ import annotations

import os
import re
import shutil
import subprocess

OLDEST = 21


def find() -> str:
    """The path of `java`: in `JAVA_HOME` if that is set, or else on the PATH."""
    home = os.environ.get("JAVA_HOME")
    path = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if path is None:
        raise ValueError(f"ailsii needs Java {OLDEST} or later: set JAVA_HOME, or the PATH")
    said = subprocess.run([path, "-version"], capture_output=True, text=True, timeout=60).stderr
    version = re.search(r'version "(\d+)', said)
    if not version or int(version[1]) < OLDEST:
        raise ValueError(f"ailsii needs Java {OLDEST} or later, and {path} is not: set JAVA_HOME")
    return path
