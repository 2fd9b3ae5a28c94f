"""Shipments in benchmark files, and the rules of format version 3 in JSON."""

import dataclasses
import json
import math

import pytest
from format_samples import SAMPLES, edited, full_problem, sample, saved

import swarmroute as sr

LI_LIM = sr.read(SAMPLES / "li_lim.txt")
SINTEF_PLAN = """Instance name : tiny
Authors       : Model-written
Date          : 11.03.2030 16:06:54
Reference     :
Solution
Route  1 : 3 1 2 4
"""


def test_li_and_lim():
    assert LI_LIM.shipments == (sr.Shipment(2, 4, 7), sr.Shipment(3, 1, 6))
    assert (LI_LIM.fleet[0].count, LI_LIM.fleet[0].capacity) == (2, 10)
    assert (LI_LIM.ready[4], LI_LIM.due[4], LI_LIM.service[4]) == (30, 90, 2)
    assert not LI_LIM.delivery.any() and not LI_LIM.pickup.any()


@pytest.mark.parametrize("header", ["2\t10", "2 10 0", "\n\n 2 10 1.0 ", "2\t10\t5"])
def test_li_and_lim_s_speed_is_not_used(tmp_path, header):
    problem = sr.read(edited(tmp_path, "li_lim.txt", "2\t10\t1", header))
    assert problem == LI_LIM
    assert ("speed of 5" in problem.notes[0]) == header.endswith("5")


def test_a_plan_as_sintef_lists_it(tmp_path):
    plan = sr.read_plan(LI_LIM, saved(tmp_path, SINTEF_PLAN))
    assert (plan.feasible, plan.cost) == (True, 3 + 4 + 3 + 4 + 10)


def test_sartori_and_buriol():
    problem = sr.read(SAMPLES / "sartori.txt")
    assert problem.shipments == (sr.Shipment(1, 3, 6), sr.Shipment(2, 4, 7))
    assert (problem.name, problem.geographic, problem.fleet[0].count) == ("tiny-n4", True, None)
    (route,) = sr.evaluate(problem, [[1, 3, 2, 4]]).routes
    assert (route.distance, route.end) == (3 + 5 + 9 + 8 + 8, 50)


def test_sartori_and_buriol_s_route_time_ends_the_day(tmp_path):
    problem = sr.read(edited(tmp_path, "sartori.txt", "TIME: 100", "TIME: 49"))
    assert [one.kind for one in sr.evaluate(problem, [[1, 3, 2, 4]]).violations] == ["shift"]


def test_a_matrix_follows_the_nodes_numbers_and_not_their_rows(tmp_path):
    lines = sample("sartori.txt").splitlines()
    lines[12:16] = lines[13], lines[14], lines[15], lines[12]
    problem = sr.read(saved(tmp_path, "\n".join(lines)))
    assert problem.ids == (0, 2, 3, 4, 1)
    assert problem.duration[0].tolist() == [0, 4, 6, 7, 3]


def test_the_keyword_format_holds_the_same_problem():
    assert sr.read(SAMPLES / "pairs.vrp").replace(ids=None, name="") == LI_LIM


def test_pyvrp_s_copies_repeat_the_windows_and_number_the_depot_0(tmp_path):
    windows = "TIME_WINDOW_SECTION\n0 0 100\n2 10 60\n3 0 50\n4 0 20\n5 30 90\nPICKUP_AND"
    text = sample("pairs.vrp").replace("\n1 0 0", "\n0 0 0").replace("PICKUP_AND", windows)
    text = text.replace("EXACT_2D", "EUC_2D")
    assert sr.read(saved(tmp_path, text)).replace(ids=None, name="") == LI_LIM
    with pytest.raises(sr.InputError, match="both set due"):
        sr.read(saved(tmp_path, text.replace("\n3 0 50", "\n3 0 51")))


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("li_lim.txt", "2\t3\t0\n", "2\t2\t0\n", r"line 3: .* \(line 4\) does not name it back"),
        ("li_lim.txt", "2\t3\t0\n", "2\t9\t0\n", "line 3: .* node 9 .* does not have"),
        ("li_lim.txt", "2\t3\t0\n", "2\t3\t4\n", "line 3: node 1 names both"),
        ("li_lim.txt", "2\t3\t0\n", "2\t0\t0\n", "line 3: .* demand of -6, but names no other"),
        ("li_lim.txt", "2\t3\t0\n", "2\t3\n", "line 3: .* 9 numbers a row, not 8"),
        (
            "li_lim.txt",
            "-7",
            "-8",
            r"line 4: .* demand of 7, and its delivery \(line 6\) one of -8",
        ),
        ("li_lim.txt", "6\t0\t20", "6\t70\t80", "line 3: .* closes at 60, before .* opens at 70"),
        ("li_lim.txt", "0\t0\t100", "5\t0\t100", "line 2: .* must be the depot"),
        ("li_lim.txt", "2\t10\t1", "2.5\t10\t1", "line 1: the number of vehicles"),
        ("sartori.txt", "SIZE: 5", "SIZE: 6", r"line 16: NODES has 5 rows, but SIZE \(line 5\)"),
        ("sartori.txt", "SIZE: 5", "SIZE: 5001", "line 5: .* too many"),
        ("sartori.txt", "4 0 5 5 9", "4 0 5 -5 9", "line 19: .* negative"),
        ("sartori.txt", "4 0 5 5 9\n", "", "line 21: EDGES has 20 numbers"),
        ("sartori.txt", "52.1000", "152.1", "line 13: coords: latitude"),
        ("sartori.txt", "LOCATION", "STACKS", "line 2: STACKS is not supported"),
        ("sartori.txt", "PDPTW", "PDPTWL", "line 4: .* must have TYPE PDPTW"),
        ("pairs.vrp", "PDPTW", "PDPTWL", "line 2: .* last in, first out"),
        ("pairs.vrp", "CAPACITY : 10", "CAPACITY : 10 4", "line 14: .* 1 load unit"),
        ("pairs.vrp", "\n1\n-1", "\n2\n-1", "line 15: .* is a depot"),
    ],
)
def test_refusals_name_the_line(tmp_path, name, old, new, message):
    with pytest.raises(sr.InputError, match=message):
        sr.read(edited(tmp_path, name, old, new))


def with_rest(problem, rest):
    van, bike = problem.fleet
    return problem.replace(fleet=[dataclasses.replace(van, breaks=[rest]), bike])


RULES = {
    "shipments": lambda one: one.replace(shipments=[sr.Shipment(1, 0, (2, 0.5))]),
    "priorities": lambda one: one.replace(priority=[3, 0, 0.5, 0]),
    "times by vehicle type": lambda one: one.replace(
        service_by_type={"van": [1, None, 3, 0]}, setup_by_type={"bike": 2}
    ),
    "cost matrices": lambda one: one.replace(
        profiles={"toll": sr.Profile(one.distance, None, [[0, 1, 2, 3]] * 4)}
    ),
    "load limits on breaks": lambda one: with_rest(
        one, sr.Break(5, 600, 700, max_load=(0, math.inf))
    ),
    "breaks with several windows": lambda one: with_rest(
        one, sr.Break(5, windows=[(600, 610), (700, math.inf)], max_load=(1, 2))
    ),
}


def every_rule():
    problem = full_problem()
    for add in RULES.values():
        problem = add(problem)
    return problem


@pytest.mark.parametrize("rule", RULES)
def test_a_newer_rule_comes_back_equal_as_version_3(tmp_path, rule):
    problem, path = RULES[rule](full_problem()), tmp_path / "day.json"
    sr.write(problem, path)
    assert json.loads(path.read_text(), parse_constant=pytest.fail)["format_version"] == 3
    assert sr.read(path) == problem != full_problem()
    assert rule in problem.day_rules


def test_a_file_of_version_3_opens():
    assert sr.read(SAMPLES / "problem_v3.json") == every_rule()


def test_a_file_of_version_2_is_written_as_it_was(tmp_path):
    sr.write(sr.read(SAMPLES / "problem_v2.json"), tmp_path / "day.json")
    assert (tmp_path / "day.json").read_text() == sample("problem_v2.json")


def test_json_typed_by_hand():
    document = {
        "format_version": 3,
        "coords": [[0, 0], [1, 0], [2, 0]],
        "service": 4,
        "shipments": [{"pickup": 2.0, "delivery": 1, "load": None}],
        "service_by_type": {"van": [None, 1, None]},
        "fleet": [{"capacity": 5, "name": "van", "breaks": [{"duration": 1, "windows": [[2, 3]]}]}],
    }
    problem = sr.read(document)
    assert problem.shipments == (sr.Shipment(2, 1),)
    assert problem.service_by_type["van"].tolist() == [0, 1, 4]
    assert problem.fleet[0].breaks == (sr.Break(1, 2, 3),)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"pickup": 1', '"from": 1', r"shipments\[0\]: .* Shipment\(pickup, delivery, load\)"),
        ('"pickup": 1', '"pickup": "007"', r"shipments\[0\]: pickup must be a number"),
        ('"pickup": 1', '"pickup": 3', r"shipments\[0\]: .* is a depot"),
        ('"van": [1.0', '"lorry": [1.0', "no vehicle type is named 'lorry'"),
        ('"van": [1.0', '"van": [true', r"service_by_type\['van'\]\[0\] must be a number"),
    ],
)
def test_bad_json(tmp_path, old, new, message):
    with pytest.raises(sr.InputError, match=message):
        sr.read(edited(tmp_path, "problem_v3.json", old, new))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name", ["day.csv", "day.xlsx"])
def test_a_table_holds_a_newer_rule_or_refuses_it_by_name(tmp_path, rule, name):
    problem = RULES[rule](full_problem()).replace(
        distance=None, duration=None, delivery=0, pickup=0
    )
    try:
        sr.write(problem, tmp_path / name)
    except sr.InputError as error:
        assert rule in str(error)
    else:
        assert rule in sr.read(tmp_path / name, capacity=(10, 5)).day_rules
