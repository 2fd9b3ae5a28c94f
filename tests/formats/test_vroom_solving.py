"""Solving requests that use every key of VROOM's input."""

import io
import json

import pytest
from vroom_requests import request, with_steps
from vroom_support import osrm_stub, real_vroom

import swarmroute as sr
from swarmroute._vroom import Options, answer


def solved(day):
    return answer(day, Options(0))


def driving(day, solution):
    """The day, with the solution's routes as its vehicles' steps."""
    steps = {route["vehicle"]: route["steps"] for route in solution["routes"]}
    return day | {
        "vehicles": [one | {"steps": steps.get(one["id"], [])} for one in day["vehicles"]]
    }


def rank(solution):
    summary = solution["summary"]
    return -summary["priority"], summary["unassigned"], summary["cost"]


def with_one_break(day):
    """Several breaks with random windows seldom fit into one shift."""
    for vehicle in day["vehicles"]:
        opens, closes = vehicle.get("time_window", (0, 2**32))
        vehicle["breaks"] = [
            one
            for one in vehicle["breaks"]
            if any(
                opens <= end and start + 600 <= closes
                for start, end in one.get("time_windows", [(0, 2**32)])
            )
        ][:1]
    return day


def test_vrooms_judge_accepts_our_plans_and_its_own_are_no_better(tmp_path):
    pytest.importorskip("vroom")
    days = [with_one_break(request(seed)) for seed in range(60)]
    for vehicle in (one for day in days for one in day["vehicles"]):
        vehicle.setdefault("time_window", [0, 2**31])  # or the judge tries no early start
    ours = list(map(solved, days))
    with osrm_stub() as stub:
        verdicts = real_vroom(stub, tmp_path, list(map(driving, days, ours)), "-c")
        theirs = real_vroom(stub, tmp_path, days)
        theirs = real_vroom(stub, tmp_path, list(map(driving, days, theirs)), "-c")
    for mine, verdict, other in zip(ours, verdicts, theirs, strict=True):
        assert mine["summary"]["violations"] == verdict["summary"]["violations"] == []
        assert rank(mine)[:2] == rank(verdict)[:2]
        # With a speed factor, the seconds that are cut off depend on when a route starts.
        assert rank(mine)[2] == pytest.approx(rank(verdict)[2], abs=3 * len(mine["routes"]))
        assert (*rank(verdict)[:2], rank(verdict)[2] - 6) <= rank(other)


@pytest.mark.parametrize("seed", range(20))
def test_a_stored_problem_gives_the_same_solution(seed):
    day = with_steps(with_one_break(request(seed)), seed)
    problem, stored, written = sr.read(day), io.BytesIO(), io.BytesIO()
    sr.write(problem, stored, format="json")
    solution = solved(driving(day, {"routes": []}))
    plan = sr.read_plan(sr.read(stored.getvalue()), solution)
    sr.write(plan, written, format="vroom.json")
    again = json.loads(written.getvalue())
    assert plan.feasible
    assert plan.cost - plan.costs.skipped == pytest.approx(rank(solution)[2], abs=8)
    assert rank(again) == pytest.approx(rank(solution), abs=6)
    for key in ("unassigned", "delivery", "pickup", "setup", "service", "violations"):
        assert again["summary"].get(key) == solution["summary"].get(key)


VAN = {"id": 1, "start_index": 0, "end_index": 0, "capacity": [5]}
ENDS = {"pickup": {"id": 1, "location_index": 2}, "delivery": {"id": 1, "location_index": 1}}
DAY = {"vehicles": [VAN], "matrix": [[0, 10, 90], [90, 0, 10], [10, 90, 0]]}


def test_a_shipment_is_aboard_between_its_ends_and_counts_twice():
    found = solved(DAY | {"shipments": [ENDS | {"amount": [4], "priority": 3}]})
    steps = [(step["type"], step["load"]) for step in found["routes"][0]["steps"]]
    assert steps == [("start", [0]), ("pickup", [4]), ("delivery", [0]), ("end", [0])]
    assert rank(found) == (-6, 0, 270)


def test_a_shipment_that_is_due_before_it_is_ready_is_unassigned():
    windows = {"pickup": [[900, 999]], "delivery": [[0, 9]]}
    late = {end: ENDS[end] | {"time_windows": windows[end]} for end in ENDS}
    assert rank(solved(DAY | {"shipments": [late]})) == (0, 2, 0)


def test_steps_may_lose_a_task_to_a_better_plan_but_cannot_split_a_shipment():
    jobs = [
        {"id": at, "location_index": 1, "delivery": [load]} for at, load in enumerate([5, 2, 3])
    ]
    day = DAY | {"jobs": jobs, "vehicles": [VAN | {"steps": [{"type": "job", "id": 0}]}]}
    assert [task["id"] for task in solved(day)["unassigned"]] == [0]
    half = VAN | {"steps": [{"type": "pickup", "id": 1}]}
    with pytest.raises(sr.InputError, match="the steps of vehicle 1 cannot be driven"):
        solved(DAY | {"shipments": [ENDS], "vehicles": [half]})


def test_equal_vehicles_keep_their_own_labels():
    vans = [
        VAN | {"id": at, "description": f"van {at}", "max_tasks": 1, "breaks": [{"id": 10 * at}]}
        for at in (3, 1, 2)
    ]
    jobs = [{"id": at, "location_index": at} for at in (1, 2)]
    labels = [
        (
            one["vehicle"],
            one["description"],
            [s["id"] for s in one["steps"] if s["type"] == "break"],
        )
        for one in solved(DAY | {"vehicles": vans, "jobs": jobs})["routes"]
    ]
    assert labels == [(3, "van 3", [30]), (1, "van 1", [10])]


def test_vehicles_may_share_an_id_and_differ_in_type():
    vans = [VAN | {"type": kind, "time_window": [0, 200]} for kind in ("slow", "quick")]
    job = {"id": 1, "location_index": 1, "service_per_type": {"slow": 999, "quick": 5}}
    assert solved(DAY | {"vehicles": vans, "jobs": [job]})["summary"]["service"] == 5


def test_many_vehicles_breaks_windows_and_units():
    pauses = [
        {"id": at, "time_windows": [[99 * at, 99 * at + 9]], "service": 1} for at in range(12)
    ]
    vans = [VAN | {"id": at, "capacity": [1] * 20, "breaks": pauses} for at in range(600)]
    windows = [[10 * at, 10 * at + 1] for at in range(100)]
    job = {"id": 1, "location_index": 1, "delivery": [1] * 20, "time_windows": windows}
    summary = solved(DAY | {"vehicles": vans, "jobs": [job]})["summary"]
    assert (summary["unassigned"], summary["service"], summary["violations"]) == (0, 12, [])
