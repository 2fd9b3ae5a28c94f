"""Indexing an extract, its cache, and its streets."""

import bz2
import sys

import pytest
from town import position

import swarmroute as sr
from swarmroute._addresses import extract
from swarmroute._addresses.locate import default_source, locate
from swarmroute._addresses.streets import streets

MILL = position("Mill Lane", "3")


def mill(source):
    return locate(["3 Mill Lane"], source).matches[0].position


def test_an_extract_is_indexed_once_and_again_if_the_index_is_damaged(
    town, cache_folder, monkeypatch
):
    reads, read = [], extract._read
    monkeypatch.setattr(extract, "_read", lambda *given: reads.append(1) or read(*given))
    assert mill(town) == mill(town) == MILL and len(reads) == 1
    (index,) = (cache_folder / "addresses").iterdir()
    index.write_bytes(index.read_bytes().replace(b"Mill", b"Hill"))
    assert mill(town) == MILL and len(reads) == 2


def test_any_name_and_no_cache(town, tmp_path, monkeypatch):
    packed = tmp_path / "My Town.OSM.BZ2"
    packed.write_bytes(bz2.compress(town.read_bytes()))
    monkeypatch.setenv("SWARMROUTE_CACHE", str(packed))
    assert mill(packed) == MILL


def test_the_notes_say_that_nothing_was_sent(town):
    (note,) = locate(["3 Mill Lane"], town).notes
    assert "sent nowhere" in note and "ODbL: https://www.openstreetmap.org/copyright" in note


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.osm.pbf", None, "cannot be read"),
        ("a.osm.pbf", b"", "whole OpenStreetMap extract"),
        ("a.osm.pbf", b"<html>Not found</html>", "whole OpenStreetMap extract"),
        ("a.osm", b'<osm version="0.6"><node id="1" lat="x"', "whole OpenStreetMap extract"),
        ("a.osm", b'<osm version="0.6"><node id="1" lat="x"/></osm>', "whole OpenStreetMap"),
        ("a.osm", b'<osm version="0.6"></osm>', "neither addresses nor streets"),
        ("a.csv", b"", "neither an .osm.pbf extract nor the URL"),
    ],
)
def test_a_bad_extract_is_refused(town, tmp_path, name, content, message):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(sr.InputError, match=message):
        mill(tmp_path / name)


def test_a_missing_library_is_explained(town, monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    with pytest.raises(sr.InputError, match=r'needs osmium.*"\.\[addresses\]"'):
        mill(town)


def test_the_extract_of_the_roads_is_the_default():
    assert default_source(["http://127.0.0.1:1", "bike=a.osm.pbf#bicycle"]) == "a.osm.pbf"
    assert default_source("http://127.0.0.1:1") is default_source(None) is None


def test_streets_for_a_map(town):
    found = streets(town, (52.09, 0.09, 52.11, 0.11))
    assert [one[:2] for one in found] == [("Church Road", True), ("Quay Street", False)]
    assert found[0].line.tolist() == [[52.0999, 0.1], [52.0999, 0.104]]
    assert [one.name for one in streets(town, most=3)] == ["Church Road"] * 3
