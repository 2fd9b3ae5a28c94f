"""What is asked again, and what is not."""

import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from roads_support import DEPOT, PLACES, SHOPS, on_roads, scattered

import swarmroute as sr
from swarmroute._roads import cache
from swarmroute._roads.progress import reporting
from swarmroute._roads.server import Server


def cells_in(url):
    query = parse_qs(urlsplit(url).query)
    return len(query["sources"][0].split(";")) * len(query["destinations"][0].split(";"))


def builds(action):
    steps = []
    with reporting(lambda what, done, total: steps.append((what, done))):
        action()
    return steps.count(("Building the road graph", 0))


def test_the_same_places_or_fewer_ask_nothing(car, asked):
    first = on_roads(car)
    again, fewer = on_roads(car), on_roads(car, [DEPOT, SHOPS[4], SHOPS[1]])
    assert len(asked) == 1 and again == first
    np.testing.assert_array_equal(fewer.distance, first.distance[np.ix_([0, 5, 2], [0, 5, 2])])
    assert "as cached on" in again.notes[0] and "as cached on" not in first.notes[0]


def test_a_late_order_asks_for_its_own_row_and_column(unmoved, car, asked, cache_folder):
    places = scattered(151)
    on_roads(car, places[:-1])
    asked.clear()
    later = on_roads(car, places)
    assert sum(map(cells_in, asked)) == 8 * 8 + 151 + 150
    shutil.rmtree(cache_folder)
    np.testing.assert_array_equal(later.duration, on_roads(car, places).duration)


def test_answers_of_two_maps_at_one_address_are_not_mixed(car, bicycle, monkeypatch):
    expected = on_roads(bicycle)
    monkeypatch.setattr(Server, "identity", "one address")
    on_roads(car, PLACES[:-1])
    assert on_roads(bicycle) == expected
    np.testing.assert_array_equal(
        on_roads(bicycle, PLACES[:-1]).duration, expected.duration[:-1, :-1]
    )


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


@pytest.mark.parametrize("damage", [flipped, lambda data: data[:-30], lambda data: b""])
def test_a_damaged_table_is_asked_for_again(unmoved, car, asked, cache_folder, damage):
    first = on_roads(car, scattered(30))
    (file,) = (cache_folder / "matrices").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert on_roads(car, scattered(30)) == on_roads(car, scattered(30)) == first
    assert len(asked) == 2


def test_an_old_table_expires(car, asked, cache_folder):
    on_roads(car)
    (file,) = (cache_folder / "matrices").iterdir()
    os.utime(file, (0, time.time() - (cache.KEPT_DAYS + 1) * 86_400))
    on_roads(car, PLACES[:5])
    assert len(asked) == 2 and not file.exists()


@pytest.mark.parametrize("source", ["car", "helsinki"])
def test_a_cache_that_cannot_be_written_is_noted(source, request, cache_folder):
    cache_folder.parent.write_text("a file, where the folder should be")
    assert "The roads are not cached" in on_roads(request.getfixturevalue(source)).notes[1]


def test_a_graph_is_built_once_and_again_if_damaged(helsinki, cache_folder, tmp_path):
    assert builds(lambda: on_roads(helsinki, PLACES[:4])) == 1
    moved = shutil.copy(helsinki, tmp_path / "Töölö & co=1.osm.pbf")
    assert builds(lambda: on_roads(moved, PLACES[:8])) == 0
    (file,) = cache_folder.glob("graphs/*/graph.osrm.hsgr")
    data = flipped(file.read_bytes())
    file.unlink()
    file.write_bytes(data)
    assert builds(lambda: on_roads(helsinki, PLACES[:8])) == 0  # the table is enough
    assert builds(lambda: on_roads(helsinki)) == 1


def test_runs_at_the_same_time_share_the_cache(helsinki, cache_folder):
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(on_roads, [helsinki] * 3)
    assert others == [first, first]
    assert [len(list((cache_folder / kind).iterdir())) for kind in ("graphs", "matrices")] == [1, 1]


@pytest.mark.parametrize("length", [0, 20, 300_000])
def test_a_damaged_extract_is_refused_and_leaves_no_graph(helsinki, tmp_path, cache_folder, length):
    cut = tmp_path / "cut.osm.pbf"
    cut.write_bytes(helsinki.read_bytes()[:length])
    with pytest.raises(sr.InputError, match=r"cut\.osm\.pbf: no graph can be built"):
        on_roads(cut)
    assert not list((cache_folder / "graphs").iterdir())
