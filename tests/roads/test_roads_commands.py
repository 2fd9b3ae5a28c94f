"""`--roads` from the command line, as a planner uses it."""

import json
from pathlib import Path

import pytest
from roads_support import NO_WAY_THERE, PLACES, SHOPS, osrm_route, saved_table

import swarmroute as sr
from swarmroute._cli import main
from swarmroute._roads import lines

QUICK = ["--max-iterations", "3", "--threads", "1", "--seed", "1"]
ORDERS = ["orders.csv", "--capacity", "4"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command as a new process would, and returns its status and what it printed."""
    monkeypatch.chdir(tmp_path)
    saved_table(Path("orders.csv"))

    def command(*arguments):
        lines._allowed.clear()
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return status, out if "--json" in arguments else " ".join(f"{out} {err}".split())

    return command


def test_check_and_a_second_run_ask_nothing(run, car, asked):
    outputs = ["--out", "sheets.csv", "--out", "report.html", "--json"]
    status, out = run("solve", *ORDERS, "--roads", car, *QUICK, *outputs)
    plan = json.loads(out)
    assert status == 0 and len(asked) == 1 + len(plan["routes"])
    for route in plan["routes"]:
        places = [PLACES[0], *(PLACES[int(stop["id"][1:])] for stop in route["stops"]), PLACES[0]]
        assert route["distance"] * 1000 == pytest.approx(osrm_route(car, places)["distance"], abs=3)
    asked.clear()
    status, out = run("check", "orders.csv", "sheets.csv", *ORDERS[1:], "--roads", car, "--json")
    assert status == 0 and json.loads(out)["cost"] == plan["cost"]
    assert run("solve", *ORDERS, "--roads", car, *QUICK, *outputs)[0] == 0
    assert not asked


def test_an_extract_needs_no_server(run, helsinki, asked):
    status, said = run("solve", *ORDERS, "--roads", helsinki, *QUICK, "--out", "report.html")
    assert status == 0 and not asked
    assert "OpenStreetMap" in said and "km/h" not in said
    assert "The roads that are driven" in Path("report.html").read_text("utf-8")


def test_a_far_place_is_named_by_its_row(run, car):
    saved_table(Path("orders.csv"), [*PLACES[:3], (60.2, 24.94), *SHOPS[3:]])
    status, said = run("solve", *ORDERS, "--roads", car, *QUICK)
    assert status == 2 and "row 5" in said and "km from the nearest road" in said


def test_a_place_that_is_cut_off_is_named_by_its_row(run, car, unmoved):
    saved_table(Path("orders.csv"), [*PLACES[:3], NO_WAY_THERE])
    status, said = run("solve", *ORDERS, "--roads", car, *QUICK)
    assert status == 1 and "none back: row 5" in said


def test_stored_files_send_nothing_to_the_server_that_made_them(run, car, asked):
    plans = ["plan.json", "sheets.csv"]
    run("solve", *ORDERS, "--roads", car, *QUICK, *(f"--out={name}" for name in plans))
    sr.write(sr.read("orders.csv", capacity=4, roads=car), "problem.json")
    saved_table(Path("orders.csv"), [(60.1701, 24.946), *SHOPS])  # not in the cache
    asked.clear()
    assert run("solve", "problem.json", *QUICK, "--out", "report.html")[0] == 0
    assert "Straight lines between stops" in Path("report.html").read_text("utf-8")
    for name in plans:
        assert run("check", "orders.csv", name, *ORDERS[1:], "--out", "plan.geojson")[0] == 0
        assert run("solve", *ORDERS, "--initial", name, *QUICK, "--out", "report.html")[0] == 0
    assert not asked
    run("solve", "problem.json", "--roads", car, *QUICK, "--out", "report.html")
    assert "The roads that are driven" in Path("report.html").read_text("utf-8")


def test_a_fleet_table_names_the_profiles(run, car, bicycle):
    Path("fleet.csv").write_text("name,count,capacity,profile\nvan,1,6,\ncargo,1,6,bike\n")
    roads = ["--roads", car, "--roads", f"bike={bicycle}"]
    status, out = run("solve", "orders.csv", "--fleet", "fleet.csv", *roads, *QUICK, "--json")
    routes = sorted(json.loads(out)["routes"], key=lambda route: route["vehicle_type"])
    assert status == 0
    for route, url in zip(routes, (car, bicycle), strict=True):
        places = [PLACES[0], *(PLACES[int(stop["id"][1:])] for stop in route["stops"]), PLACES[0]]
        assert route["duration"] * 60 == pytest.approx(osrm_route(url, places)["duration"], abs=1)


def test_vrooms_json_with_locations_and_no_matrices(run, car, bicycle):
    spots = [[lon, lat] for lat, lon in PLACES]
    shared = {"start": spots[0], "end": spots[0], "capacity": [6]}
    day = {
        "vehicles": [{"id": 1, **shared}, {"id": 2, "profile": "bike", **shared}],
        "jobs": [{"id": at, "location": spots[at], "delivery": [1]} for at in range(1, 13)],
    }
    Path("day.json").write_text(json.dumps(day))
    roads = ["--roads", car, "--roads", f"bike={bicycle}"]
    outputs = ["--out", "plan.vroom.json", "--out", "plan.geojson"]
    assert run("solve", "day.json", *roads, *QUICK, *outputs)[0] == 0
    routes = json.loads(Path("plan.vroom.json").read_text())["routes"]
    for route, url in zip(sorted(routes, key=lambda r: r["vehicle"]), (car, bicycle), strict=True):
        theirs = osrm_route(url, [step["location"][::-1] for step in route["steps"]])
        for figure in ("duration", "distance"):
            assert route[figure] == pytest.approx(theirs[figure], abs=len(route["steps"]))
    features = json.loads(Path("plan.geojson").read_text())["features"][:2]
    assert all(len(feature["geometry"]["coordinates"]) > 50 for feature in features)
