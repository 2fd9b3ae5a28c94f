"""Awkward paths, places, profiles and URLs, on a real OSRM."""

import shutil
import tomllib
import types
from pathlib import Path

import numpy as np
import pytest
from roads_support import DEPOT, NO_WAY_BACK, NO_WAY_THERE, PLACES, SHOPS, on_roads, solved
from stub_server import reply, running_stub

import swarmroute as sr
from swarmroute._roads import cache, extract, lines

FAR = (60.19, 24.95)  # over a kilometre from the map's edge


def with_profiles(roads, *names):
    fleet = [sr.VehicleType(4, profile=name) for name in names]
    unknown = {name: (np.zeros((2, 2)), None) for name in names if name}
    return on_roads(roads, PLACES[:2], fleet=fleet, profiles=unknown)


def no_links(*_):
    raise OSError("a required privilege is not held")


@pytest.mark.parametrize("links", [True, False])
def test_any_path_will_do(car, helsinki, tmp_path, monkeypatch, links):
    folder = tmp_path / "Tom's & Jörg maps"
    shutil.copytree(Path(extract.bindings().__file__).parent / "share", folder / "osrm" / "share")
    (folder / "osrm" / "bin").symlink_to(Path(extract.bindings().__file__).parent / "bin")
    moved = types.SimpleNamespace(**vars(extract.bindings()))
    moved.__file__ = str(folder / "osrm" / "__init__.py")
    monkeypatch.setattr(extract, "bindings", lambda: moved)
    monkeypatch.setenv("SWARMROUTE_CACHE", str(folder / "my cache"))
    if not links:
        monkeypatch.setattr(Path, "symlink_to", no_links)
    copy = shutil.copy(helsinki, folder / "Old Town.OSM.PBF")
    np.testing.assert_allclose(on_roads(copy).duration, on_roads(car).duration)
    assert copy.read_bytes() == helsinki.read_bytes()
    assert len(list((folder / "my cache" / "roads" / "graphs").iterdir())) == 1


@pytest.mark.parametrize("source", ["car", "strict", "helsinki"])
def test_a_customer_that_is_cut_off_is_served_from_the_nearest_open_road(source, request, asked):
    places, roads = [*PLACES[:4], NO_WAY_THERE, NO_WAY_BACK], request.getfixturevalue(source)
    problem = on_roads(roads, places)
    assert "can be reached: id 4 by 27 m, id 5 by 90 m." in problem.notes[-1]
    assert problem.coords.tolist() == [list(place) for place in places]
    plan = solved(problem)
    assert plan.feasible
    for route, legs in zip(plan.routes, lines.driven(plan), strict=True):
        steps = np.vstack([np.diff(leg[1:-1], axis=0) for leg in legs]) * (111.3, 55.4)
        assert np.hypot(*steps.T).sum() == pytest.approx(route.distance, rel=0.01)
    asked.clear()
    assert on_roads(roads, places) == problem and not asked


@pytest.mark.parametrize("customers", [1, 5])
@pytest.mark.parametrize("depot", [NO_WAY_BACK, NO_WAY_THERE])
def test_so_is_a_depot_and_its_customers_stay(car, depot, customers):
    problem = on_roads(car, [depot, *SHOPS[:customers]])
    assert "can be reached: id 0 by" in problem.notes[-1] and "id 1" not in problem.notes[-1]
    assert solved(problem).feasible


def test_a_place_moves_no_further_than_the_gap(car):
    problem = on_roads(car, [DEPOT, NO_WAY_THERE, NO_WAY_BACK], gap=60)
    assert "id 1 by 27 m." in problem.notes[-2] and "none back: id 2." in problem.notes[-1]


def test_a_flag_accepts_a_place_far_from_the_road(car):
    with pytest.raises(sr.InputError, match=r"id 2 is 1\.2 km.* --road-gap 1300 accepts"):
        on_roads(car, [*PLACES[:2], FAR])
    problem = on_roads(car, [*PLACES[:2], FAR], gap=1300, fleet=sr.VehicleType(9, end_depot=None))
    assert any(note.startswith("Off the road: id 2 is 1.2 km") for note in problem.notes)


def test_osrms_own_refusal_of_a_place_names_it(car):
    with pytest.raises(sr.InputError, match=r"^id 3: .* no road is near 60\.19, 24\.95"):
        on_roads(f"{car}?radiuses=300", [*PLACES[:3], FAR, *PLACES[3:]])


@pytest.mark.parametrize("profile", ["foot", "foot-hiking"])
def test_a_profile_walks_on_the_default_extract(helsinki, tmp_path, profile):
    nodes = (
        f'<node id="{n}" lat="{lat}" lon="{lon}"/>' for n, (lat, lon) in enumerate(PLACES[:2], 1)
    )
    way = '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>'
    street = tmp_path / "street.osm"
    street.write_text(f'<osm version="0.6">{"".join(nodes)}{way}</osm>')
    problem = with_profiles(street, "", profile)
    drive, walk = (sr.evaluate(problem, [[1]], [kind]).routes[0] for kind in (0, 1))
    assert 4 < walk.distance / walk.duration * 60 < 5.5 < drive.distance / drive.duration * 60
    assert with_profiles(f"{street}#car", profile).roads[profile] == str(street)


def test_the_default_server_must_suit_a_profile(car, bicycle, asked):
    for _ in range(2):
        with pytest.raises(sr.InputError, match=r"is for driving.* --roads 'bike=SOURCE'"):
            with_profiles(car, "bike")
    assert len(asked) == 2
    assert with_profiles(bicycle, "bike").roads == {"bike": bicycle}
    assert with_profiles(f"bike={car}", "bike").roads == {"bike": car}


def test_a_bicycle_with_no_profile_is_noted(car):
    problem = on_roads(car, fleet=sr.VehicleType(4, name="Cargo bike"))
    assert "--roads 'Cargo bike=SOURCE'" in problem.notes[-1]


def test_each_service_gets_its_own_options(car):
    plain, slow = on_roads(car), on_roads(f"{car}?scale_factor=1.5&alternatives=false&steps=false")
    np.testing.assert_allclose(slow.duration, plain.duration * 1.5, atol=0.01)
    one, other = (lines.driven(sr.evaluate(problem, [[1, 2]]))[0] for problem in (plain, slow))
    np.testing.assert_array_equal(np.vstack(one), np.vstack(other))


def test_a_route_too_long_for_the_servers_headers_is_halved(serve, car, asked):
    places = [DEPOT, *SHOPS[:2] * 225]
    route = [list(range(1, len(places)))]
    short = on_roads(serve("car", "--max-header-size", "8192"), places)
    (legs,) = lines.driven(sr.evaluate(short, route))
    assert [len(url) > 8192 for url in asked[1:]] == [True, False, False, False]
    (whole,) = lines.driven(sr.evaluate(on_roads(car, places), route))
    np.testing.assert_array_equal(np.vstack(legs), np.vstack(whole))


def test_a_server_with_no_nearest_service_leaves_a_place_cut_off():
    table = [[0, 60, None], [60, 0, None], [None, None, 0]]
    ends = [{"distance": 1}] * 3
    answer = {"durations": table, "distances": table, "sources": ends, "destinations": ends}
    with running_stub() as stub:
        stub.replies = [reply({"code": "Ok", **answer}), reply(b"", 404)]
        problem = on_roads(stub.url, sorted(PLACES[:3]))
    assert "none back: id 2." in problem.notes[-1]


def test_without_the_cache_nothing_is_kept_or_recalled(car, asked, cache_folder):
    places = [*PLACES[:3], NO_WAY_THERE]
    with cache.unused():
        problem = on_roads(car, places)
        lines.driven(solved(problem))
    assert not cache_folder.exists() and not any("cached" in note for note in problem.notes)
    assert on_roads(car, places) == problem
    asked.clear()
    with cache.unused():
        assert on_roads(car, places) == problem and asked


def test_two_profiles_of_one_server_draw_their_own_roads(car, asked):
    problem = with_profiles(
        {name: f"{car}/route/v1/{name}" for name in ("van", "bus")}, "van", "bus"
    )
    for kind, name in enumerate(["van", "bus"]):
        with cache.unused():
            lines.driven(sr.evaluate(problem, [[1]], [kind]))
        assert f"/route/v1/{name}/" in asked[-1]


def test_the_extra_asks_for_wheels_alone():
    markers = pytest.importorskip("packaging.requirements")
    settings = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    wanted = list(map(markers.Requirement, settings["project"]["optional-dependencies"]["roads"]))

    def on(system, machine, version=""):
        place = {"sys_platform": system, "platform_machine": machine, "platform_version": version}
        return [one for one in wanted if one.marker.evaluate(place | {"python_version": "3.12"})]

    (windows,) = on("win32", "AMD64")
    assert list(windows.specifier.filter(["26.10.0", "26.10.0.post1.dev0"])) == [
        "26.10.0.post1.dev0"
    ]
    assert on("darwin", "arm64", "Darwin Kernel Version 24.1.0: Thu Oct 10")
    assert not on("darwin", "arm64", "Darwin Kernel Version 23.6.0: Mon Jul 29")


def test_roads_keep_a_profiles_own_costs(car):
    tolls = [[0, 7], [3, 0]]
    profiles = {"van": (np.zeros((2, 2)), None, tolls)}
    problem = on_roads(car, PLACES[:2], fleet=sr.VehicleType(4, profile="van"), profiles=profiles)
    assert problem.profiles["van"].cost.tolist() == tolls and problem.profiles["van"].distance.any()
