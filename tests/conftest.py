"""Settings and fixtures shared by all tests."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public benchmark files, which are not part of the project."""
    folder = os.environ.get("SWARMROUTE_DATA", "")
    if not os.path.isdir(folder):
        pytest.skip("the public benchmark files are absent: set SWARMROUTE_DATA to their folder")
    return Path(folder).resolve()
