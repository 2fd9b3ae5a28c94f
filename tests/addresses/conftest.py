import pytest
from town import write_town

from swarmroute._roads import web


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    """Each test starts as a new user's first run."""
    monkeypatch.setenv("SWARMROUTE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(web, "PAUSES", (0.0, 0.0))
    return tmp_path / "cache" / "roads"


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    pytest.importorskip("osmium")
    pytest.importorskip("rapidfuzz")
    return write_town(tmp_path_factory.mktemp("maps") / "town.osm")
