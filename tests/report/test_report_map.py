"""What the page's map and the pictures share: the view, the lines and the colours."""

import dataclasses
import itertools
import json
import re

import numpy as np
import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute._report.colours import ROUTE_COLOURS, route_colours
from swarmroute._report.geojson import geojson
from swarmroute._report.ground import lay_out
from swarmroute._report.route_map import map_section

TOWN = [(48.20, 16.37), (48.22, 16.40), (48.19, 16.41)]


def numbered(plan, *numbers):
    pairs = zip(plan.routes, numbers, strict=True)
    routes = tuple(dataclasses.replace(route, number=number) for route, number in pairs)
    return dataclasses.replace(plan, routes=routes)


def pins(page):
    return np.array(re.findall(r"translate\((\S+) (\S+)\)", page), float)


def test_a_far_place_on_no_route_is_named_and_leaves_the_view_alone():
    plan = cases.simple(coords=[*TOWN, (16.39, 48.21)], geographic=True, ids=[*"abc", "astray"])
    page = map_section(plan)
    assert "Far off this map, and on no route: astray." in page
    assert (
        pins(page).tolist()
        == pins(map_section(cases.simple(coords=TOWN, geographic=True))).tolist()
    )


def test_a_near_place_on_no_route_is_in_view():
    ground = lay_out(cases.simple(coords=[(0, 0), (1, 1), (2, 0), (4, -1)]))
    assert ground.corners.tolist() == [[0, -1], [4, 1]] and not ground.remarks


def test_a_short_route_does_not_put_most_places_out_of_view():
    coords = [(0, 0), (1, 1), (2, 0), *((at, 40) for at in range(9)), (5000, 0)]
    assert lay_out(cases.simple(coords=coords)).outside == {12}


def test_places_across_the_180th_meridian_stay_together():
    plan = cases.simple(coords=[(-17, 179.9), (-17, -179.9), (-16.9, 180)], geographic=True)
    assert lay_out(plan).points[:, 0].tolist() == pytest.approx([179.9, 180.1, 180])


def test_names_and_addresses_label_the_stops():
    extra = {"name": ["Yard", "Mill", "Inn"], "address": ["", "1 Weir Lane", ""]}
    assert "<title>Mill, 1 Weir Lane: route 1, stop 1," in map_section(cases.simple(extra=extra))


def test_routes_show_their_own_numbers_and_keep_their_colours():
    plan = numbered(cases.simple([[1], [2]], coords=TOWN, geographic=True), 3, 7)
    assert re.findall(r"<title>Route (\d+)", map_section(plan)) == ["3", "7"]
    facts = [feature["properties"] for feature in json.loads(geojson(plan))["features"]]
    assert [one.get("route") for one in facts] == [3, 7, None, 3, 7]
    assert [one["stroke"] for one in facts[:2]] == [ROUTE_COLOURS[2], ROUTE_COLOURS[6]]
    assert len(set(route_colours(numbered(plan, 3, 13)))) == 2


def test_lines_go_through_the_depot_of_a_reload():
    fleet = sr.VehicleType(1, reload_depots=[0])
    plan = cases.simple([[1, 0, 2]], coords=TOWN, geographic=True, fleet=fleet)
    depot, first, second = ([lon, lat] for lat, lon in TOWN)
    (track,) = lay_out(plan).tracks
    assert track.way.tolist() == [first, depot, second] and track.stops == [0, 2]
    line = json.loads(geojson(plan))["features"][0]["geometry"]["coordinates"]
    assert line == [depot, first, depot, second, depot]


def test_a_vehicle_that_starts_at_its_first_stop_has_no_line_to_it():
    free_start = [[0, 0, 0], [5, 0, 5], [5, 5, 0]]
    (track,) = lay_out(cases.simple(duration=free_start)).tracks
    assert track.whole.tolist() == [[1, 1], [1, 1], [2, 0], [0, 0]]


@pytest.mark.parametrize("side", [4, 10, 20])
def test_neighbouring_routes_differ_in_colour(side):
    """A route for each square of a board. With a side of ten, each lies beside its tenth next."""
    squares = list(itertools.product(range(side), repeat=2))
    corners = list(itertools.product((0.2, 0.5, 0.8), repeat=2))
    coords = [(x + dx, y + dy) for x, y in squares for dx, dy in corners]
    routes = np.arange(1, len(coords) + 1).reshape(len(squares), -1).tolist()
    board = np.reshape(route_colours(cases.simple(routes, coords=[(0, 0), *coords])), (side, side))
    assert (board[1:] != board[:-1]).all() and (board[:, 1:] != board[:, :-1]).all()
    assert (board[1:, 1:] != board[:-1, :-1]).all() and (board[1:, :-1] != board[:-1, 1:]).all()


def test_a_very_large_map_marks_no_stops_and_says_so():
    page = map_section(cases.scattered(5000, 200))
    assert len(pins(page)) == 1 and "stops are not marked" in page
