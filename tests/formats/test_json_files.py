import json

import pytest
from format_samples import BENCHMARK_FILES, SAMPLES, edited, full_problem, sample, saved

from swarmroute import InputError, Problem, Result, VehicleType
from swarmroute._files.json.plan import plan_json
from swarmroute._files.read import read, read_plan
from swarmroute._files.write import write
from swarmroute._pricing.evaluate import evaluate

FULL = full_problem()
PLAN = evaluate(FULL, [[0], [2]], [0, 1])


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.mark.parametrize("name", [None, *BENCHMARK_FILES])
def test_a_problem_comes_back_equal(tmp_path, name):
    problem = read(SAMPLES / name) if name else FULL
    write(problem, tmp_path / "problem.json")
    assert read(tmp_path / "problem.json") == problem


def test_files_of_version_1_still_open():
    """Later versions get new samples beside these, which must never be written again."""
    assert read(SAMPLES / "problem_v1.json") == FULL
    plan = read_plan(FULL, SAMPLES / "plan_v1.json")
    assert plan == PLAN
    assert plan.cost == pytest.approx(strict(sample("plan_v1.json"))["cost"])


def test_a_problem_written_by_hand(tmp_path):
    text = """{"format_version": 1, "coords": [[0, 0], [3, 4]], "delivery": 2, "due": "inf",
               "fleet": [{"capacity": 5, "count": null, "max_duration": null}]}"""
    expected = Problem(coords=[(0, 0), (3, 4)], delivery=2, fleet=VehicleType(5))
    assert read(saved(tmp_path, text)) == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version": 1', '"format_version": 4', "newer swarmroute"),
        ('"format_version": 1,', "", "needs .format_version"),
        ('"pickup"', '"pikup"', "did you mean pickup"),
        ('"pickup"', '"delivery"', "'delivery' is repeated"),
        ('"max_stops"', '"stops"', r"fleet\[0\]: .* did you mean max_stops"),
        ('"geographic": true', '"geographic": "false"', "geographic must be true or false"),
        ("540.0", "NaN", "NaN is not valid JSON"),
        ("540.0", "true", r"ready\[0\] must be a number"),
        ("540.0", "700", "ready of node 0 .* after due"),
        ('"007"', "[]", r"ids\[1\] must be text"),
        ('"everything",', '"everything"', "line 5, column 3"),
        ("540.0", "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_problems(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited(tmp_path, "problem_v1.json", old, new))


def test_a_plan_carries_its_detail():
    document = strict(plan_json(Result(PLAN, "tuned", 7, 3, 0.5, "max_iterations", ())))
    assert (document["format_version"], document["feasible"]) == (1, True)
    assert document["cost"] == PLAN.cost == pytest.approx(sum(document["costs"].values()))
    assert (document["unserved"], document["skipped"][0]["id"]) == ([], "007")
    assert document["search"]["seed"] == 7
    van, bike = document["routes"]
    assert (van["start_depot"], bike["end_depot"], bike["vehicle_name"]) == ("仓库", None, "bike")
    stop = bike["stops"][0]
    assert (stop["id"], stop["node"], stop["arrival"], stop["loads"]) == (30, 2, 405, [0, 3])
    assert stop["clock"] == dict.fromkeys(["arrival", "start"], "2030-01-31 06:45") | {
        "departure": "2030-01-31 06:55"
    }


def test_a_missing_road_is_still_strict_json(tmp_path):
    plan = evaluate(FULL, [[0, 2]], [0])
    document = strict(plan_json(plan))
    assert (document["cost"], document["feasible"]) == (None, False)
    assert "road" in [one["kind"] for one in document["violations"]]
    assert read_plan(FULL, saved(tmp_path, plan_json(plan))).routes[0].stops == (0, 2)


def today(ids, fleet=("bike", "lorry", "van")):
    types = [VehicleType(9, name=name) for name in fleet]
    return Problem(coords=[(node, 0) for node in range(len(ids))], ids=ids, fleet=types)


def test_yesterdays_plan_is_matched_by_id_and_name():
    plan = read_plan(today(["depot", "new", "30", "Café Noord"]), SAMPLES / "plan_v1.json")
    assert [(route.stops, route.vehicle_type) for route in plan.routes] == [((3,), 2), ((2,), 0)]
    assert (plan.cost, list(plan.unserved)) == (10, [1])


def test_what_today_lacks_is_named():
    with pytest.raises(InputError, match=r"another problem: .* id 'Café Noord', 30"):
        read_plan(today(["depot", "31"]), SAMPLES / "plan_v1.json")
    plan = read_plan(today(["depot", 30, "Café Noord"], ["van", "lorry"]), SAMPLES / "plan_v1.json")
    assert plan.unserved == {1: "was on bike, which has left the fleet"}


def test_a_plan_written_by_hand(tmp_path):
    path = saved(tmp_path, '{"format_version": 1, "routes": [["b", "a"], []]}')
    assert [r.stops for r in read_plan(today(["depot", "a", "b"]), path).routes] == [(2, 1)]


def test_a_plan_that_another_program_saved_again(tmp_path):
    routes = [{"stops": ["Cafe\u0301 Noord"], "vehicle_type": 0.0}]
    routes.append({"stops": [30.0], "vehicle_type": 1.0})
    path = saved(tmp_path, json.dumps({"format_version": 1.0, "routes": routes}))
    assert read_plan(FULL, path) == PLAN


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        (None, "routes must be a list"),
        ([{}], "route 1: stops must be a list"),
        ([[30], [30]], r"route 2: .* twice \(see route 1\)"),
        ([["仓库"]], "is a depot"),
        ([{"stops": [30], "vehicle_type": 2}], "from 0 to 1"),
        ([{"stops": [30], "vehicle_type": 1}, ["007"]], "every route, or for none"),
    ],
)
def test_bad_plans(tmp_path, routes, message):
    with pytest.raises(InputError, match=message):
        read_plan(FULL, saved(tmp_path, json.dumps({"format_version": 1, "routes": routes})))
