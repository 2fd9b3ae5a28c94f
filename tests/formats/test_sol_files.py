import pytest
from format_samples import SAMPLES, sample, saved

from swarmroute import InputError, VehicleType
from swarmroute._files.read import read, read_plan
from swarmroute._files.write import write
from swarmroute._pricing.evaluate import evaluate

MIXED = read(SAMPLES / "fleet.vrp")
SINGLE = read(SAMPLES / "wang_chen.txt")


def written(folder, plan):
    write(plan, folder / "plan.sol")
    return (folder / "plan.sol").read_text()


def test_route_k_is_vehicle_k(tmp_path):
    plan = read_plan(MIXED, SAMPLES / "fleet.sol")
    assert [(route.stops, route.vehicle_type) for route in plan.routes] == [((1,), 0), ((3,), 1)]
    assert plan.cost == (100 + 6) + (200 + 2 * 6) + 25
    assert written(tmp_path, plan) == sample("fleet.sol")


def test_the_number_counts_and_not_the_line(tmp_path):
    assert read_plan(MIXED, saved(tmp_path, "Route #4: 1")).routes[0].vehicle_type == 2


def test_an_unlimited_type_has_a_vehicle_for_each_customer(tmp_path):
    problem = SINGLE.replace(fleet=[VehicleType(10), VehicleType(20)])
    plan = evaluate(problem, [[2, 1], [3]], [0, 1])
    lines = ["Route #1: 2 1", "Route #2:", "Route #3:", "Route #4: 3", "Cost 17"]
    assert written(tmp_path, plan).splitlines() == lines
    assert read_plan(problem, tmp_path / "plan.sol") == plan


def test_a_huge_fleet_gets_no_empty_lines(tmp_path):
    problem = SINGLE.replace(fleet=[VehicleType(10, 10**12), VehicleType(20, 1)])
    plan = evaluate(problem, [[3]], [1])
    assert written(tmp_path, plan) == "Route #1000000000001: 3\nCost 5\n"
    assert read_plan(problem, tmp_path / "plan.sol") == plan


def test_too_many_routes_of_the_only_type_are_a_violation(tmp_path):
    written(tmp_path, evaluate(SINGLE, [[1], [2], [3]]))
    assert [one.kind for one in read_plan(SINGLE, tmp_path / "plan.sol").violations] == ["fleet"]


def test_too_many_routes_of_one_type_among_several_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="more vehicles of type 1"):
        written(tmp_path, evaluate(MIXED, [[1], [3]], [1, 1]))


def test_a_plan_without_routes(tmp_path):
    assert written(tmp_path, evaluate(SINGLE, [])) == "Cost 0\n"
    assert len(read_plan(SINGLE, tmp_path / "plan.sol").unserved) == 3


@pytest.mark.parametrize(
    "text",
    [
        "ROUTE # 1 :\t2  1 \r\n\r\nroute 2: 3\r\nCost: 1\r\nTime 0.3\r\nOptimal: True",
        "Solution\nRoutes: 2\nRoute #0: 0 2 1 0\nRoute #1: 0, 3, 0\nCost : 17 km\n",
    ],
)
def test_other_solvers_spellings(tmp_path, text):
    assert read_plan(SINGLE, saved(tmp_path, text)) == evaluate(SINGLE, [[2, 1], [3]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #1: 1\nRoute #2: 5", "line 2: stop '5' is not a node"),
        ("Route #1: -1", "line 1: stop '-1'"),
        ("Route #1: 1.5", "line 1: stop '1.5'"),
        ("Route #1: 1 4 2", r"line 1: node 4 \(id 5\) is a depot"),
        ("Route #1: 1\nRoute #2: 1", r"line 2: .* twice \(see line 1\)"),
        ("Route #1: 1\nRoute #1: 2", "line 2: vehicle 1 has two routes"),
        ("Route #5: 1", "route 5 has no vehicle"),
        ("Route #1: 1\n2 3", "line 2: expected"),
        ("Route #1: 1\nRout #2: 3", "line 2: expected"),
        ("Route #1: 1\nRoute #2", "line 2: expected"),
        ("", "not a plan"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_plan(MIXED, saved(tmp_path, text))
