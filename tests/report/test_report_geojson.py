import json

import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute._report.geojson import geojson

PLACES = [(52.0, 5.0), (52.1, 5.2), (52.3, 5.1)]


def features(plan):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    collection = json.loads(geojson(plan), parse_constant=refuse)
    assert collection["type"] == "FeatureCollection"
    return collection["features"]


def test_longitude_comes_first():
    route, depot, first, _ = features(cases.simple(coords=PLACES, geographic=True))
    assert route["geometry"] == {
        "type": "LineString",
        "coordinates": [[5.0, 52.0], [5.2, 52.1], [5.1, 52.3], [5.0, 52.0]],
    }
    assert depot["geometry"] == {"type": "Point", "coordinates": [5.0, 52.0]}
    assert first["geometry"]["coordinates"] == [5.2, 52.1]


def test_open_route_does_not_return():
    plan = cases.simple(coords=PLACES, geographic=True, fleet=sr.VehicleType(9, end_depot=None))
    assert features(plan)[0]["geometry"]["coordinates"][-1] == [5.1, 52.3]


def test_every_place_has_its_id_and_the_users_columns():
    plan = cases.hostile()
    places = [feature["properties"] for feature in features(plan)[2:]]
    assert [place["id"] for place in places] == cases.HOSTILE
    assert [place["extra_route"] for place in places] == cases.HOSTILE
    assert [place.get("route") for place in places] == [None, 1, 1, 2, None, None]
    assert [(place["kind"], place["reason"]) for place in places[4:]] == [
        ("unserved", plan.unserved[4]),
        ("skipped", plan.skipped[5]),
    ]


def test_clock_times_stay_clock_times():
    plan = cases.simple(coords=PLACES, geographic=True, clock=True, ready=545)
    assert features(plan)[0]["properties"]["departure"] == "09:05"


def test_infinite_figures_are_null():
    plan = cases.simple(coords=PLACES, geographic=True, distance=cases.NO_ROAD)
    assert features(plan)[0]["properties"]["distance"] is None


def test_line_is_cut_at_the_180th_meridian():
    plan = cases.simple(routes=[[1]], coords=[(-16, 179), (-18, -179)], geographic=True)
    assert features(plan)[0]["geometry"] == {
        "type": "MultiLineString",
        "coordinates": [
            [[179, -16], [180, -17]],
            [[-180, -17], [-179, -18], [-180, -17]],
            [[180, -17], [179, -16]],
        ],
    }


def test_plane_coordinates_are_refused():
    with pytest.raises(sr.InputError, match="latitude and longitude"):
        geojson(cases.worked())
