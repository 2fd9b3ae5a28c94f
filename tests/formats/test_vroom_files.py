"""VROOM's input and solution files."""

import copy
import itertools
import json

import pytest
from format_samples import SAMPLES, sample, saved

import swarmroute as sr

DAY = json.loads(sample("vroom.json"))


def changed(path=(), **members):
    """The sample with some members of one object replaced. None removes one."""
    day = item = copy.deepcopy(DAY)
    for key in path:
        item = item[key]
    item.update(members)
    for key in [key for key, value in members.items() if value is None]:
        del item[key]
    return day


def read(folder, day):
    return sr.read(saved(folder, json.dumps(day)))


def solution(folder, problem, routes, types):
    nodes = [[problem.ids.index(job) for job in route] for route in routes]
    sr.write(sr.evaluate(problem, nodes, types), folder / "plan.vroom.json")
    return json.loads((folder / "plan.vroom.json").read_text())


def figures(route, *keys):
    return [tuple(step.get(key) for key in keys) for step in route["steps"]]


def test_a_solution_in_seconds_and_metres(tmp_path):
    found = solution(tmp_path, sr.read(SAMPLES / "vroom.json"), [[11, 12], [13]], [0, 1])
    van, bike = found["routes"]
    keys = ("type", "id", "arrival", "waiting_time", "setup", "service", "duration", "load")
    assert figures(van, *keys) == [
        ("start", None, 35400, 0, 0, 0, 0, [3]),
        ("job", 11, 36000, 0, 120, 300, 600, [1]),
        ("job", 12, 36420, 0, 0, 180, 600, [3]),
        ("break", 4, 37260, 5940, 0, 1800, 1260, [3]),
        ("end", None, 45000, 0, 0, 0, 1260, [3]),
    ]
    assert (van["vehicle"], van["description"], van["distance"]) == (7, "Cold van", 11000)
    assert van["cost"] == 100 + 1260 + 10 * 11 + (120 + 300 + 180 + 1800) / 10
    assert van["steps"][1]["description"] == "Bakery"
    assert figures(bike, "location_index", "location", "duration") == [
        (0, None, 0),
        (2, [5.1, 52.1], 1000),
        (2, [5.1, 52.1], 1000),
    ]
    assert found["unassigned"] == [{"id": 14, "type": "job", "location_index": 2}]
    summary = found["summary"]
    assert (summary["cost"], summary["priority"]) == (van["cost"] + 1000, 5)
    assert (summary["delivery"], summary["pickup"], summary["violations"]) == ([5], [3], [])


def test_a_solution_and_its_problem_read_back(tmp_path):
    problem = sr.read(SAMPLES / "vroom.json")
    plan = sr.solve(problem, max_iterations=5).plan
    assert [problem.ids[node] for node in plan.skipped] == [14]
    sr.write(plan, tmp_path / "plan.vroom.json")
    sr.write(problem, tmp_path / "problem.json")
    assert sr.read_plan(sr.read(tmp_path / "problem.json"), tmp_path / "plan.vroom.json") == plan
    fewer = read(tmp_path, changed(jobs=DAY["jobs"][:2]))
    assert "13" in sr.read_plan(fewer, tmp_path / "plan.vroom.json").notes[0]


def test_a_broken_limit_is_a_violation(tmp_path):
    found = solution(tmp_path, sr.read(SAMPLES / "vroom.json"), [[11]], [1])
    assert {one["cause"] for one in found["summary"]["violations"]} == {"skills", "load"}


@pytest.mark.parametrize("priorities", [(0, 0, 0, 0), (3, 3, 3, 3), (0, 1, 0, 0), (10, 4, 4, 0)])
def test_costs_rank_by_priority_then_jobs_then_money(tmp_path, priorities):
    jobs = [
        {"id": node, "location_index": node, "priority": priority}
        for node, priority in enumerate(priorities, 1)
    ]
    matrix = [[abs(10**a - 10**b) for b in range(5)] for a in range(5)]
    van = {"id": 1, "start_index": 0, "end_index": 0, "costs": {"fixed": 50_000}}
    problem = read(tmp_path, {"vehicles": [van], "jobs": jobs, "matrix": matrix})
    routes = [one for size in range(5) for one in itertools.permutations(range(1, 5), size)]
    plans = {route: sr.evaluate(problem, [route]) for route in routes}
    ranks = [
        (-sum(priorities[node - 1] for node in route), -len(route))
        for route in sorted(routes, key=lambda route: plans[route].cost)
    ]
    assert ranks == sorted(ranks)


def test_a_vehicle_without_a_start_begins_at_its_first_job(tmp_path):
    problem = read(tmp_path, changed(("vehicles", 0), start_index=None, breaks=None))
    (route,) = solution(tmp_path, problem, [[11]], [0])["routes"]
    assert figures(route, "location_index", "arrival", "setup", "distance") == [
        (1, 36000, 0, 0),
        (1, 36000, 120, 0),
        (0, 37080, 0, 6000),
    ]


def test_a_break_by_the_roadside_splits_the_leg(tmp_path):
    pause = {"id": 3, "service": 50, "time_windows": [[400, 400]]}
    van = {"id": 1, "start_index": 0, "time_window": [0, 1050], "breaks": [pause]}
    matrices = {"car": {"durations": [[0, 1000], [0, 0]], "distances": [[0, 5000], [0, 0]]}}
    day = {"vehicles": [van], "jobs": [{"id": 2, "location_index": 1}], "matrices": matrices}
    (route,) = solution(tmp_path, read(tmp_path, day), [[2]], [0])["routes"]
    assert figures(route, "type", "arrival", "duration", "distance")[1:3] == [
        ("break", 400, 400, 2000),
        ("job", 1050, 1000, 5000),
    ]


def test_two_places_no_distance_apart_are_each_set_up(tmp_path):
    jobs = [{"id": row, "location_index": row, "setup": 60} for row in (1, 2)]
    day = {"vehicles": [{"id": 1, "start_index": 0}], "jobs": jobs, "matrix": [[0] * 3] * 3}
    assert solution(tmp_path, read(tmp_path, day), [[1, 2]], [0])["summary"]["setup"] == 120


def test_unix_times_and_positions(tmp_path):
    noon = 1_900_065_600
    van = {"id": 1, "start_index": 0, "start": [5, 52], "time_window": [noon - 999, noon + 999]}
    job = {"id": 2, "location_index": 1, "location": [5.1, 52], "time_windows": [[noon, noon]]}
    problem = read(tmp_path, {"vehicles": [van], "jobs": [job], "matrix": [[0, 7], [7, 0]]})
    assert (problem.date, problem.ready[1]) == ("2030-03-18", 720)
    assert problem.coords.tolist() == [[52, 5], [52, 5.1]]
    (route,) = solution(tmp_path, problem, [[2]], [0])["routes"]
    assert figures(route, "arrival", "location")[:2] == [(noon - 7, [5, 52]), (noon, [5.1, 52])]


def tiny(van, *jobs, matrix=((0, 600, 900), (600, 0, 500), (900, 500, 0))):
    return {
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0, **van}],
        "jobs": [{"id": at, "location_index": at, **job} for at, job in enumerate(jobs, 1)],
        "matrix": matrix,
    }


@pytest.mark.parametrize("earlier", [{"time_windows": [[36000, 37800]]}, {}])
def test_breaks_are_taken_in_the_order_of_their_windows(tmp_path, earlier):
    late = {"id": 1, "service": 1800, "time_windows": [[48600, 48600]]}
    van = {"time_window": [28800, 50400], "breaks": [late, {"id": 2, "service": 900, **earlier}]}
    problem = read(tmp_path, tiny(van, {}, {}))
    assert not sr.solve(problem, max_iterations=2).plan.skipped
    (route,) = solution(tmp_path, problem, [[1, 2]], [0])["routes"]
    assert [step["id"] for step in route["steps"] if step["type"] == "break"] == [2, 1]
    assert route["violations"] == []


def test_a_key_that_is_nearly_known_gets_a_note(tmp_path):
    day = tiny({"time_windows": [[0, 9]]}, {"time_window": [0, 9], "skill": [4], "colour": "red"})
    problem = read(tmp_path, day)
    assert [note.split(": ") for note in problem.notes if "ignored" in note] == [
        ["'skill' of job 1 is ignored, as VROOM does", "did you mean skills?"],
        ["'time_window' of job 1 is ignored, as VROOM does", "did you mean time_windows?"],
        ["'time_windows' of vehicle 1 is ignored, as VROOM does", "did you mean time_window?"],
    ]
    assert not sr.solve(problem, max_iterations=1).plan.skipped


def test_violations_have_their_durations_and_mark_each_step(tmp_path):
    van = {"capacity": [1], "time_window": [0, 1500], "max_tasks": 1}
    jobs = {"delivery": [1], "time_windows": [[0, 500]]}, {"delivery": [1], "skills": [3]}
    found = solution(tmp_path, read(tmp_path, tiny(van, *jobs)), [[1, 2]], [0])
    assert [step["violations"] for step in found["routes"][0]["steps"]] == [
        [{"cause": "load"}],
        [{"cause": "delay", "duration": 100}],
        [{"cause": "skills"}, {"cause": "max_tasks"}],
        [{"cause": "delay", "duration": 500}],
    ]
    assert {"cause": "delay", "duration": 600} in found["summary"]["violations"]


def test_fractions_of_a_second_are_cut_off(tmp_path):
    problem = read(tmp_path, tiny({"speed_factor": 0.7}, {}, matrix=[[0, 125], [125, 0]]))
    summary = solution(tmp_path, problem, [[1]], [0])["summary"]
    assert (summary["duration"], summary["cost"]) == (357, 357)


def test_max_distance_does_nothing_without_distances(tmp_path):
    problem = read(tmp_path, tiny({"max_distance": 1}, {}))
    assert not sr.solve(problem, max_iterations=1).plan.skipped
    assert any("max_distance does nothing" in note for note in problem.notes)


def test_the_vehicles_steps_read_as_a_plan():
    day = tiny({"steps": [{"type": "job", "id": 2}, {"type": "job", "id": 1}]}, {}, {})
    assert sr.read_plan(sr.read(day), day).routes[0].stops == (2, 1)


JOB, VAN, BREAK = ("jobs", 0), ("vehicles", 0), ("vehicles", 0, "breaks", 0)


@pytest.mark.parametrize(
    ("path", "members", "message"),
    [
        ((), {"shipments": [{"amount": [1]}]}, r"shipments\[0\]: it needs a pickup"),
        ((), {"vehicles": []}, "needs vehicles"),
        ((), {"matrices": None}, "vehicle 7 needs a matrix of durations .* --roads"),
        (JOB, {"service_per_type": {"": 1}}, "job 11: service_per_type has an empty"),
        (JOB, {"setup_per_type": {"van": -1}}, "job 11: setup_per_type.van must be"),
        (JOB, {"id": 12}, r"jobs\[1\]: the id 12 is repeated"),
        (JOB, {"id": "a"}, r"jobs\[0\]: id must be a whole number"),
        (JOB, {"service": 1.5}, "job 11: service must be a whole number"),
        (JOB, {"priority": 101}, "job 11: priority .* 0 to 100"),
        (JOB, {"location_index": 3}, "job 11 has index 3, but there are 3 rows"),
        (JOB, {"location_index": None}, "job 11: it needs a location"),
        (JOB, {"location_index": None, "location": [1, 2]}, "job 11 needs an index"),
        (JOB, {"delivery": [1, 2]}, "job 11: delivery has 2 number"),
        (JOB, {"time_windows": [[0, 9], [5, 20]]}, "job 11: .* overlap"),
        (JOB, {"time_windows": [[9, 0]]}, "job 11: .* ends before it starts"),
        (VAN, {"steps": [{"type": "job", "id": 1}]}, r"vehicle 7: steps\[0\]: there is no job"),
        (VAN, {"steps": [{"type": "job", "id": 11}] * 2}, "job 11 is in the steps twice"),
        (VAN, {"steps": [{"type": "end"}] * 2}, "the end must be at the end"),
        (VAN, {"start_index": None, "end_index": None}, "vehicle 7: it needs a start or an end"),
        (VAN, {"profile": "lorry"}, "vehicle 7 needs .* profile 'lorry'"),
        (VAN, {"profile": "bike"}, "vehicle 7 needs a matrix of distances"),
        (VAN, {"speed_factor": 0}, "vehicle 7: speed_factor"),
        (VAN, {"capacity": None}, "vehicle 8: capacity has 1 number"),
        (BREAK, {"max_load": [0, 0]}, "vehicle 7: break 4: max_load has 2"),
        (BREAK, {"time_windows": [[0, 1], [0, 4]]}, "break 4: .* overlap"),
        (BREAK, {"time_windows": [[0, 1]]}, "vehicle 7: break 1 is outside the shift"),
        (("matrices", "car"), {"costs": [[0]]}, "matrices.car: job 11 has index 1"),
        (("matrices", "car"), {"durations": [[0, 1], [0]]}, r"durations\[1\] must be a list of 2"),
        (("matrices", "car"), {"durations": [[0, None], [0, 0]]}, r"durations\[0\]\[1\] must be"),
    ],
)
def test_refusals(tmp_path, path, members, message):
    with pytest.raises(sr.InputError, match=message):
        read(tmp_path, changed(path, **members))


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"code": 2, "error": "Invalid jobs."}, "VROOM found no plan: Invalid jobs"),
        ({"routes": [{"vehicle": 9, "steps": []}]}, "route 1: .* no vehicle with id 9"),
        ({"routes": [{"vehicle": 7, "steps": [{"type": "nap"}]}]}, "of type 'nap'"),
    ],
)
def test_bad_solutions(tmp_path, document, message):
    with pytest.raises(sr.InputError, match=message):
        sr.read_plan(sr.read(SAMPLES / "vroom.json"), saved(tmp_path, json.dumps(document)))


def test_other_problems_have_no_such_solution(tmp_path):
    with pytest.raises(sr.InputError, match="read from VROOM's input"):
        sr.write(sr.evaluate(sr.read(SAMPLES / "cvrp.vrp"), [[1]]), tmp_path / "plan.vroom.json")
    worded = sr.read(SAMPLES / "vroom.json").replace(extra={"priority": ["high"] * 5})
    with pytest.raises(sr.InputError, match="read from VROOM's input"):
        sr.write(sr.evaluate(worded, [[1]]), tmp_path / "plan.vroom.json")


def test_a_day_without_jobs(tmp_path):
    summary = solution(tmp_path, read(tmp_path, changed(jobs=[])), [], [])["summary"]
    assert (summary["cost"], summary["routes"], summary["delivery"]) == (0, 0, [0])
