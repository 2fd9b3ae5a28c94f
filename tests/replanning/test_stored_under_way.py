"""A plan under way in files and pickles, and changed by hand."""

import copy
import math
import pickle
from dataclasses import replace
from pathlib import Path

import pytest
from replanning_support import broken, collect, nodes, planned, replan, routes, starts, street

import swarmroute as sr
from swarmroute._files.json.journeys import memos, restore
from swarmroute._files.routes import Routes

VANS = sr.VehicleType(5, 3, 50)
MORNING = {"a": 10, "b": 20, "c": 30, "p": collect(35)}
BEFORE = planned(street(MORNING, VANS), "abcp")
PROBLEM = street(MORNING | {"n": 25}, VANS)
OPTIONS = {"initial": BEFORE, "now": 22, "delays": {1: 5}, "move_cost": math.inf}


@pytest.fixture(scope="module")
def plan():
    plan = replan(PROBLEM, **OPTIONS)
    assert routes(plan) == {1: "abcp", 2: "n"}
    return plan


def test_only_a_plan_under_way_needs_version_3(plan, tmp_path):
    assert BEFORE.to_dict()["format_version"] == 1
    assert "custom" not in BEFORE.to_dict()["costs"]
    assert plan.to_dict()["format_version"] == 3
    sr.write(plan, tmp_path / "plan.json")
    again = sr.read_plan(PROBLEM, tmp_path / "plan.json")
    assert (again, again.delays) == (plan, {1: 5})


def test_a_plan_pickles_whole(plan):
    again = pickle.loads(pickle.dumps(plan))
    assert (again, again.journeys, again.changes) == (plan, plan.journeys, plan.changes)


@pytest.mark.parametrize("limit", [{"max_iterations": 8}, {"time_limit": 0.2}])
def test_a_solver_pickles_with_its_day(plan, limit):
    solver = sr.Solver(PROBLEM, **OPTIONS, **limit)
    solver.step(3)
    assert pickle.loads(pickle.dumps(solver)).run().plan == plan


def test_an_offer_cannot_change_the_past(plan):
    solver = sr.Solver(PROBLEM, initial=plan, max_iterations=5)
    solver.offer([nodes(PROBLEM, "abncp")])
    assert solver.best.feasible
    assert routes(solver.best)[2] == "n"


def moved(plan, *paths):
    return sr.evaluate(
        PROBLEM, [nodes(PROBLEM, path) for path in paths], initial=plan, now=plan.now
    )


def test_a_hand_move_is_priced_from_now(plan):
    after = moved(plan, "np", "abc")
    assert (routes(after), after.feasible, after.delays) == ({2: "np", 1: "abc"}, True, {1: 5})
    assert starts(after) == {"a": 10, "b": 35, "c": 55, "n": 47, "p": 67}


def test_routes_with_numbers_keep_their_vehicles(plan):
    first, second = plan.routes
    after = sr.evaluate(PROBLEM, [replace(second, number=7), first], initial=plan)
    assert (routes(after), after.cost) == ({7: "n", 1: "abcp"}, plan.cost)


@pytest.mark.parametrize(
    ("paths", "kind", "words"),
    [
        (
            ("acbp", "n"),
            "past",
            "1 has reached customer b, or is driving there: that stays its stop 2",
        ),
        (
            ("bcp", "na"),
            "past",
            "1 has reached customer a, or is driving there: that stays its stop 1",
        ),
        (("abp", "nc"), "goods", "2 serves customer c, whose goods are on route 1"),
        (("abncp",), "goods", "1 serves customer n, whose goods are still at the depot"),
    ],
)
def test_a_hand_move_against_the_facts_is_a_violation(plan, paths, kind, words):
    after = moved(plan, *paths)
    assert broken(after) == [(kind, f"route {words}")]
    assert routes(after)[1].startswith("ab")
    if kind == "goods":
        assert broken(sr.read_plan(PROBLEM, after.to_dict())) == broken(after)
        assert replan(PROBLEM, after).feasible


def test_an_edited_file_is_checked_against_its_journeys(plan):
    document = plan.to_dict()
    document["routes"][0]["stops"].append({"id": "n"})
    del document["routes"][1]
    assert [kind for kind, _ in broken(sr.read_plan(PROBLEM, document))] == ["goods"]


def test_the_times_of_an_edited_morning_plan_are_worked_out_again():
    document = BEFORE.to_dict()
    del document["routes"][0]["stops"][0]
    plan = replan(BEFORE.problem, sr.read_plan(BEFORE.problem, document), now=25)
    assert starts(plan)["b"] == 20


def test_an_older_file_has_no_legs_and_still_tells_the_past():
    document = BEFORE.to_dict()
    for stop in document["routes"][0]["stops"]:
        del stop["distance"], stop["travel"]
    problem = street({"b": 20, "c": 30}, VANS)
    plan = replan(problem, sr.read_plan(problem, document), now=35)
    assert (starts(plan), plan.distance) == ({"b": 30, "c": 50}, 60)


def test_memos_hold_the_day(plan):
    found = Routes(PROBLEM)
    for route, memo in zip(plan.routes, memos(plan), strict=True):
        found.add("a route", list(route.path), 0, route.number)
        restore(found, memo)
    assert found.priced() == plan
    with pytest.raises(sr.InputError, match="the cell was changed"):
        restore(found, memo[:-8])


def leaves(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))


@pytest.mark.parametrize("wrong", [None, "inf", -1, 10**6, [], "x"])
def test_damaged_journeys_are_read_or_refused(plan, wrong):
    whole, refused = plan.to_dict(), 0
    for *parents, key in leaves(whole["under_way"], ("under_way",)):
        document = part = copy.deepcopy(whole)
        for parent in parents:
            part = part[parent]
        part[key] = wrong
        try:
            sr.read_plan(PROBLEM, document)
        except sr.InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize(
    ("fields", "former"),
    [
        ({"ids": ["yard", "SO-1", "SO-2"], "extra": {"Customer": ["", "C7", "C8"]}}, ["C7", "C8"]),
        ({"ids": ["yard", "Inn", "Inn (2)"]}, [1, 2]),
    ],
    ids=["customers' numbers", "numbered places"],
)
def test_a_file_from_when_tables_had_other_ids_opens(fields, former):
    problem = sr.Problem(coords=[(0, 0), (1, 0), (2, 0)], fleet=VANS, **fields)
    stops = [{"id": former[node - 1], "node": node} for node in (2, 1)]
    plan = sr.read_plan(problem, {"format_version": 1, "routes": [{"stops": stops}]})
    assert plan.routes[0].stops == (2, 1)


def test_the_manuals_example_runs():
    page = (Path(__file__).parents[2] / "docs" / "replanning.md").read_text("utf-8")
    exec(page.split("```python")[1].split("```")[0], {})


def test_an_older_file_on_a_matrix_has_the_true_distance_of_its_past():
    distance, duration = [[0, 50, 9], [9, 0, 1], [2, 9, 0]], [[0, 9, 9], [9, 0, 9], [9, 9, 0]]
    problem = sr.Problem(distance=distance, duration=duration, fleet=VANS)
    document = sr.evaluate(problem, [[1, 2]]).to_dict()
    for stop in document["routes"][0]["stops"]:
        del stop["distance"], stop["travel"]
    assert sr.evaluate(problem, sr.read_plan(problem, document), now=5).distance == 53


def test_an_id_with_its_accent_apart_is_not_taken_for_cancelled():
    apart, joined = (street({name: 10, "b": 20}, VANS) for name in ("Cafe\u0301", "Caf\xe9"))
    before = sr.read_plan(joined, sr.evaluate(apart, [[1, 2]]).to_dict())
    plan = replan(joined, sr.read_plan(joined, replan(apart, [[1, 2]], now=5).to_dict()), now=25)
    assert starts(plan) == starts(replan(joined, before, now=25)) == {"Caf\xe9": 10, "b": 30}
