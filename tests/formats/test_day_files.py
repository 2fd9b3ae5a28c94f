"""The rules of the working day, route numbers and settings in problem and plan files."""

import dataclasses
import inspect
import json
import math

import pytest
from format_samples import SAMPLES, edited, full_problem, saved

import swarmroute as sr

DAY = sr.read(SAMPLES / "day.vrp")


def written(folder, item, name):
    sr.write(item, folder / name)
    return (folder / name).read_text()


def full_day():
    plain = full_problem()
    van = dataclasses.replace(
        plain.fleet[0],
        skills=["cold", "inf"],
        breaks=[sr.Break(30, 600, 700, name="lunch"), sr.Break(5, 800, math.inf, always=True)],
        reload_depots=[3],
        reload_time=10,
        max_trips=2,
        profile="inf",
        speed_factor=0.8,
        regular_duration=400,
        overtime_cost=1,
        travel_cost=2,
        service_cost=3,
        max_travel=300,
    )
    return plain.replace(
        fleet=[van, plain.fleet[1]],
        skills=["cold", None, None, None],
        vehicles=[None, ["van", "bike"], None, None],
        windows=[None, [(-5, 500), (700, math.inf)], None, None],
        release=[450, -math.inf, 0, 0],
        setup=3,
        profiles={"inf": {"duration": plain.duration * 2}},
    )


def test_a_day_comes_back_equal_as_version_2(tmp_path):
    document = json.loads(written(tmp_path, full_day(), "day.json"), parse_constant=pytest.fail)
    assert document["format_version"] == 2
    assert sr.read(tmp_path / "day.json") == full_day()
    remarks = {"notes", "roads", "settings"}
    later = {"shipments", "priority", "service_by_type", "setup_by_type"}
    assert inspect.signature(sr.Problem).parameters.keys() - document.keys() == remarks | later
    assert inspect.signature(sr.VehicleType).parameters.keys() - document["fleet"][0].keys() == {
        "driver"
    }


def test_a_driver_is_a_label_that_needs_version_3(tmp_path):
    problem = full_problem().replace(fleet=sr.VehicleType((9, 9), driver="night shift"))
    assert json.loads(written(tmp_path, problem, "day.json"))["format_version"] == 3
    assert sr.read(tmp_path / "day.json").fleet[0].driver == "night shift"
    assert (problem.day_rules, sr.VehicleType(9, driver=None).driver) == ((), "")


def test_a_file_of_version_2_still_opens():
    assert sr.read(SAMPLES / "problem_v2.json") == full_day()


def test_a_plain_problem_is_written_as_version_1_was(tmp_path):
    problem = full_problem().replace(roads={"": "town.osm.pbf"}, settings={"speed": 25})
    old = json.loads((SAMPLES / "problem_v1.json").read_text())
    assert json.loads(written(tmp_path, problem, "plain.json")) == old


def test_allowed_clients_reloads_and_releases():
    assert [(one.name, one.count, one.reload_depots, one.max_trips) for one in DAY.fleet] == [
        ("vehicles 1-2", 2, (0,), 2),
        ("vehicle 3", 1, (), 2),
    ]
    assert DAY.vehicles == ((), ("vehicles 1-2",), ("vehicles 1-2",), ("vehicle 3",), ())
    assert (DAY.release[2], DAY.skills) == (30, None)


def test_a_client_that_no_vehicle_is_allowed_is_unserved(tmp_path):
    problem = sr.read(edited(tmp_path, "day.vrp", "3 4 5\nDEPOT", "3 5\nDEPOT"))
    assert "ALLOWED_CLIENTS" in sr.solve(problem, max_iterations=2).plan.unserved[3]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 1\n3\n", "2 4\n3\n", "line 32: .* reloads at node 4, which is not in DEPOT_SECTION"),
        ("2 5 3 2", "2 5 9", "line 36: .* names node 9"),
        ("2 5 3 2", "1 5 3 2", "line 38: vehicle 1 is repeated"),
        ("2 5 3 2", "2 5 x", "line 38: .* 'x'"),
        ("2 5 3 2\n", "", "has 2 rows, but VEHICLES"),
    ],
)
def test_bad_vehicle_lists(tmp_path, old, new, message):
    with pytest.raises(sr.InputError, match=message):
        sr.read(edited(tmp_path, "day.vrp", old, new))


def test_reloads_and_route_numbers_survive_both_plan_files(tmp_path):
    text = "Route #1:\nRoute #2: 1 0 2\nRoute #3: 3 4\n"
    plan = sr.read_plan(DAY, saved(tmp_path, text))
    assert (plan.numbers, plan.routes[0].trips, plan.feasible) == ((2, 3), ((1,), (2,)), True)
    assert plan.routes[0].reloads[0].departure == 30
    assert written(tmp_path, plan, "plan.sol").startswith(text)
    document = json.loads(written(tmp_path, plan, "plan.json"))
    assert (document["format_version"], document["routes"][0]["reloads"][0]["depot"]) == (2, 1)
    again = sr.read_plan(DAY, tmp_path / "plan.json")
    assert (again, again.numbers) == (plan, (2, 3))


def test_a_violation_names_the_route_as_the_file_does(tmp_path):
    (broken,) = sr.read_plan(DAY, saved(tmp_path, "Route #2: 1 2")).violations
    assert (broken.route, broken.message[:15]) == (0, "route 2 carries")


def test_breaks_and_windows_are_written(tmp_path):
    plan = sr.evaluate(full_day(), [[0, 1]], [0])
    (route,) = json.loads(written(tmp_path, plan, "plan.json"))["routes"]
    assert [one["index"] for one in route["breaks"]] == [0, 1]
    assert [(stop["window"], stop["setup"]) for stop in route["stops"]] == [(0, 3), (1, 3)]
    assert sr.read_plan(full_day(), tmp_path / "plan.json") == plan


def orders(ids, **more):
    fleet = sr.VehicleType(9, reload_depots=[0])
    return sr.Problem(coords=[(node, 0) for node in range(len(ids))], ids=ids, fleet=fleet, **more)


def test_cancelled_orders_are_dropped_with_a_note(tmp_path):
    sr.write(sr.evaluate(orders(list("Dabcd")), [[4], [1, 2, 0, 3]]), tmp_path / "plan.json")
    today = orders(list("Dbc"))
    plan = sr.read_plan(today, tmp_path / "plan.json")
    assert ([route.path for route in plan.routes], plan.numbers) == ([(1, 0, 2)], (2,))
    assert plan.notes == ("Dropped 2 orders that the problem no longer has: 'd', 'a'.",)
    new = sr.solve(today, initial=plan, max_iterations=1).plan
    dropped = json.loads(written(tmp_path, new, "new.json"))["changes"]["dropped"]
    assert [(one["id"], one["before"]["route"]) for one in dropped] == [("d", 1), ("a", 2)]


def test_other_settings_are_remarked_on(tmp_path):
    settings = {"capacity": (9,), "late_cost": math.inf, "vehicle_cost": 120}
    problem = orders(list("Da"), settings=settings)
    sr.write(sr.evaluate(problem, [[1]]), tmp_path / "plan.json")
    assert sr.read_plan(problem, tmp_path / "plan.json").notes == ()
    other = problem.replace(settings={"capacity": [9.0], "late_cost": math.inf, "speed": 2.5})
    (note,) = sr.read_plan(other, tmp_path / "plan.json").notes
    assert note.endswith(
        "vehicle_cost was 120 and is now not given; speed was not given and is now 2.5."
    )
