"""Benchmarks of plan quality, speed and scale. See README.md in this folder."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))  # for the oracle
