"""The roads that are drawn, and whom drawing may ask."""

import json
import pickle
import re

import numpy as np
import pytest
from roads_support import NO_WAY_THERE, PLACES, on_roads, osrm_route, solved

import swarmroute as sr
from swarmroute._roads import lines

CREDIT, LICENCE = "© OpenStreetMap contributors, ODbL", "https://www.openstreetmap.org/copyright"
NOTICE = f"Map data {CREDIT}: {LICENCE}"


def written(plan, path):
    sr.write(plan, path)
    return path.read_text("utf-8")


def routes_of(plan, folder):
    features = json.loads(written(plan, folder / "plan.geojson"))["features"]
    return features[: len(plan.routes)]


def assert_follows(feature, places, url):
    """The line is OSRM's, with a step aside to each place."""
    ours = [tuple(point) for point in feature["geometry"]["coordinates"]]
    theirs = [tuple(point) for point in osrm_route(url, places)["geometry"]["coordinates"]]
    stops = [(lon, lat) for lat, lon in places]
    assert {*ours} == {*theirs, *stops} and len(theirs) > 10 * len(stops)
    for expected in (stops, list(dict.fromkeys(theirs))):
        rest = iter(ours)
        assert all(point in rest for point in expected)


@pytest.mark.parametrize("source", ["car", "strict", "helsinki"])
def test_geojson_follows_the_roads(source, car, request, tmp_path):
    plan = solved(on_roads(request.getfixturevalue(source)))
    for route, feature in zip(plan.routes, routes_of(plan, tmp_path), strict=True):
        assert_follows(feature, [PLACES[node] for node in (0, *route.stops, 0)], car)
        assert feature["properties"]["attribution"] == NOTICE


def test_each_profile_draws_its_own_roads_through_its_reloads(car, bicycle, tmp_path):
    fleet = [sr.VehicleType(4), sr.VehicleType(1, name="bike", reload_depots=[0], end_depot=None)]
    problem = on_roads({"": car, "bike": bicycle}, PLACES[:5], fleet=fleet)
    van, bike = routes_of(sr.evaluate(problem, [[1, 2], [3, 0, 4]], [0, 1]), tmp_path)
    assert_follows(van, [PLACES[node] for node in (0, 1, 2, 0)], car)
    assert_follows(bike, [PLACES[node] for node in (0, 3, 0, 4)], bicycle)


def test_a_leg_with_no_road_is_straight(car, unmoved):
    plan = sr.evaluate(on_roads(car, [*PLACES[:3], NO_WAY_THERE]), [[1, 3, 2]])
    (legs,) = lines.driven(plan)
    assert not plan.feasible and [len(leg) == 2 for leg in legs] == [False, True, False, False]


def test_the_page_holds_the_roads_and_their_credit(car, tmp_path, asked):
    plan = solved(on_roads(car))
    page = written(plan, tmp_path / "plan.html")
    drawing = re.search(r'id="map".*?</section>', page)[0]
    assert CREDIT in drawing and "Straight" not in drawing
    assert re.findall(r'http[^"]*', drawing) == [LICENCE]
    for points in re.findall(r'<polyline points="([^"]*)" class="reach"', drawing) or [""]:
        line = np.array([point.split(",") for point in points.split()], float)
        assert len(line) > 40 and (line > 0).all() and (line < (760, 600)).all()
    assert len(set(re.findall(r"--x:[^\"]+", drawing))) == len(plan.routes) == len(asked) - 1


def test_the_picture_holds_the_roads_and_their_credit(car):
    pytest.importorskip("matplotlib")
    from swarmroute import plot

    ax = plot.route_map(sr.evaluate(on_roads(car, PLACES[:3]), [[1, 2]]))
    (way,) = (line for line in ax.lines if line.get_label() == "Route 1")
    assert len(way.get_xydata()) > 20 and NOTICE in ax.texts[0].get_text()
    assert way.get_xydata()[way.get_markevery(), ::-1].tolist() == [*map(list, PLACES[1:3])]


def test_a_stored_plan_draws_from_the_cache_and_asks_nobody(car, tmp_path, asked):
    problem = on_roads(car, PLACES[:5])
    before = routes_of(sr.evaluate(problem, [[1, 2]]), tmp_path)
    stored = pickle.dumps(sr.evaluate(problem, [[1, 2], [3, 4]]))
    lines._allowed.clear()  # as in a new process
    on_roads(car, PLACES[:4])  # the user trusts this server, but with other places
    asked.clear()
    plan = pickle.loads(stored)
    known, unknown = routes_of(plan, tmp_path)
    assert known == before[0] and known["properties"]["on_roads"]
    assert len(unknown["geometry"]["coordinates"]) == 4 and not unknown["properties"]["on_roads"]
    assert "1 route drawn straight, though priced by road" in written(plan, tmp_path / "plan.html")
    assert not asked


def test_damaged_lines_are_asked_for_again(car, tmp_path, asked, cache_folder):
    plan = sr.evaluate(on_roads(car, PLACES[:3]), [[1, 2]])
    before = routes_of(plan, tmp_path)
    assert routes_of(plan, tmp_path) == before and len(asked) == 2
    (file,) = (cache_folder / "lines").iterdir()
    file.write_bytes(file.read_bytes()[:200])
    assert routes_of(plan, tmp_path) == before and len(asked) == 3
