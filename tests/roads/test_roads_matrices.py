"""Distances and times from a real OSRM."""

import math
from urllib.parse import urlsplit

import numpy as np
import pytest
from roads_support import (
    DEPOT,
    NO_WAY_BACK,
    NO_WAY_THERE,
    PLACES,
    SHOPS,
    on_roads,
    osrm_route,
    scattered,
    solved,
    straight,
)

import swarmroute as sr
from swarmroute._roads.fields import with_roads
from swarmroute._roads.progress import reporting


def points_in(url):
    return urlsplit(url).path.rpartition("/")[2].split(";")


def assert_agrees(plan, route, url):
    theirs = osrm_route(url, plan.problem.coords[[0, *route.stops, 0]].tolist())
    legs = len(theirs["legs"])
    assert route.distance * 1000 == pytest.approx(theirs["distance"], abs=0.5 * legs)
    assert (route.end - route.departure) * 60 == pytest.approx(theirs["duration"], abs=0.1 * legs)


@pytest.mark.parametrize("source", ["car", "strict", "helsinki"])
def test_every_route_agrees_with_the_route_service(source, car, request):
    plan = solved(on_roads(request.getfixturevalue(source)))
    assert plan.feasible and len(plan.routes) >= 3
    for route in plan.routes:
        assert_agrees(plan, route, car)


@pytest.mark.parametrize("source", ["bicycle", "helsinki"])
def test_each_profile_has_its_own_source(source, car, bicycle, request):
    fleet = [sr.VehicleType(4, name="van"), sr.VehicleType(4, name="cargo bike")]
    roads = [car, f"cargo bike={request.getfixturevalue(source)}"]
    problem = on_roads(roads, PLACES[:7], fleet=fleet)
    plan = sr.evaluate(problem, [[1, 2, 3], [4, 5, 6]], [0, 1])
    assert_agrees(plan, plan.routes[0], car)
    assert_agrees(plan, plan.routes[1], bicycle)
    assert not np.allclose(problem.profiles["cargo bike"].duration, problem.duration)


def test_a_server_is_paged_and_an_extract_takes_two_thousand_places(car, helsinki, asked, unmoved):
    places, steps = scattered(2000), []
    with reporting(lambda what, done, total: steps.append((what, done / total))):
        paged = on_roads(car, places[:300])
    assert len(asked) == 9 and max(len(points_in(url)) for url in asked) == 200
    shares = [share for what, share in steps if "distances" in what]
    assert shares == pytest.approx(np.linspace(0, 1, 10))
    whole = on_roads(helsinki, places)
    np.testing.assert_allclose(paged.duration, whole.duration[:300, :300], atol=1e-9)
    assert whole.distance.min() == 0 and np.isinf(whole.distance).any()


def test_blocks_shrink_to_the_servers_limit(car, strict):
    small, whole = on_roads(strict), on_roads(car)
    np.testing.assert_array_equal(small.duration, whole.duration)
    np.testing.assert_allclose(small.distance, whole.distance, atol=1e-3)


def test_a_position_is_asked_for_once(car, asked):
    problem = on_roads(car, [DEPOT, *SHOPS[:2] * 150])
    assert [len(points_in(url)) for url in asked] == [3]
    assert problem.distance[1, 3] == 0 < problem.distance[1, 2] == problem.distance[299, 300]


def test_a_single_position(car):
    assert on_roads(car, [DEPOT, DEPOT]).duration.tolist() == [[0, 0], [0, 0]]


@pytest.mark.parametrize("tail", ["/", "/table/v1/driving", "/route/v1/car/1,2;3,4"])
def test_a_url_may_go_on_to_a_service(car, tail):
    assert on_roads(car + tail) == on_roads(car)


@pytest.mark.parametrize(
    ("places", "message"),
    [
        ([*PLACES[:3], SHOPS[5][::-1]], r"id 3 is 4,\d{3}\.\d km from .* lat and lon swapped"),
        ([*PLACES[:3], (60.2, 24.94)], r"id 3 is 2\.\d km from the nearest road .* covers it"),
        ([place[::-1] for place in PLACES], r"id 0 is .*\(and 3 more\).* No place is on this map"),
        ([NO_WAY_BACK, *SHOPS], "no road leads from the depot, id 0,"),
    ],
)
def test_places_off_the_map_are_refused_again_from_the_cache(car, unmoved, places, message):
    for _ in range(2):
        with pytest.raises(sr.InputError, match=message):
            on_roads(car, places)


def test_a_walk_from_the_road_is_noted(helsinki):
    notes = on_roads(helsinki, [*PLACES, (60.1743, 24.961)], fleet=OPEN).notes
    assert any(note.startswith("Off the road: id 13 is 4") for note in notes), notes


OPEN = sr.VehicleType(20, end_depot=None)


def test_customers_that_are_cut_off_are_named_and_unserved(car, unmoved):
    problem = on_roads(car, [*PLACES[:4], NO_WAY_THERE, NO_WAY_BACK])
    assert problem.distance[0, 4] == problem.duration[5, 0] == math.inf
    assert (
        "Cut off from the depot, with no road there or none back: id 4, id 5." in problem.notes[-1]
    )
    plan = solved(problem)
    assert not plan.feasible and sorted(plan.unserved) == [4, 5]


def test_an_open_route_needs_no_way_back(car):
    problem = on_roads(car, [*PLACES[:4], NO_WAY_BACK], fleet=OPEN)
    assert not any("Cut off" in note for note in problem.notes)
    plan = solved(problem)
    assert plan.feasible and 4 in [route.stops[-1] for route in plan.routes]


def test_roads_replace_a_problems_matrices_and_say_so(car):
    problem = with_roads(straight(duration=np.ones((13, 13))), car)
    assert problem == on_roads(car)
    assert problem.notes[0] == "The roads replace the file's own matrices."
    assert len(with_roads(problem, car).notes) == len(problem.notes)
