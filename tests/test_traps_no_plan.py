"""Problems with no full plan, and input that must be refused."""

import math

import pytest
from strategies import stops_of

import swarmroute as sr

LINE = [(0, 0), (1, 0), (2, 0), (30, 0)]
each_algorithm = pytest.mark.parametrize("algorithm", ["tuned", "paper", "pso"])


def line(**fields):
    return sr.Problem(**{"coords": LINE, "fleet": sr.VehicleType(10), **fields})


def solve(problem, algorithm="tuned"):
    return sr.solve(problem, algorithm=algorithm, max_iterations=20).plan


@each_algorithm
def test_a_pickup_over_capacity_leaves_the_rest_planned(algorithm):
    plan = solve(line(pickup=[0, 1, 11, 1]), algorithm)
    assert plan.unserved == {2: "pickup 11 exceeds capacity 10; --split would divide it"}
    assert (sorted(*stops_of(plan)), plan.feasible, plan.violations) == ([1, 3], False, ())


@each_algorithm
def test_a_window_that_closes_too_soon_gives_the_earliest_arrival(algorithm):
    plan = solve(line(due=[99, 99, 99, 20]), algorithm)
    assert plan.unserved == {3: "its window closes at 20, and the earliest possible arrival is 30"}


@each_algorithm
def test_too_few_vehicles_says_how_many_are_needed(algorithm):
    plan = solve(line(delivery=9, fleet=sr.VehicleType(10, count=2)), algorithm)
    (reason,) = plan.unserved.values()
    assert "impossible" in reason
    assert "at least 3 vehicles" in reason


def test_not_found_reads_differently_from_impossible():
    (reason,) = solve(line(delivery=6, fleet=sr.VehicleType(10, count=2))).unserved.values()
    assert "found in time" in reason
    assert "impossible" not in reason


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ({"max_distance": 59}, "at least 60 long, over max_distance 59"),
        ({"max_duration": 59}, "at least 60, over max_duration 59"),
        ({"shift_end": 59}, "ends at 60 at the earliest"),
        ({"count": 0}, "no vehicle"),
        ({"max_stops": 0}, "max_stops"),
    ],
)
def test_a_vehicle_s_limit_is_given_as_the_reason(limit, reason):
    assert reason in solve(line(fleet=sr.VehicleType(10, **limit))).unserved[3]


def test_a_customer_that_fits_no_type_is_told_why_for_each():
    fleet = [
        sr.VehicleType((9, 2), name="van"),
        sr.VehicleType((9, 9), max_distance=9, name="bike"),
    ]
    delivery = [(0, 0), (1, 1), (1, 1), (1, 3)]
    plan = solve(line(fleet=fleet, delivery=delivery, load_names=["kg", "crates"]))
    assert list(plan.unserved) == [3]
    assert "van: delivery 3 crates exceeds capacity 2 crates" in plan.unserved[3]
    assert "bike: a route to it is at least 60 long" in plan.unserved[3]


def test_an_endless_capacity_is_no_obstacle_to_a_reason():
    problem = line(delivery=1, fleet=sr.VehicleType(math.inf, count=1, max_stops=2))
    assert "3 stops need at least 2 vehicles" in solve(problem).unserved[3]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"service": [0, 0, math.nan, 0]}, "service of node 2: NaN"),
        ({"delivery": [0, -1, 0, 0]}, "delivery of node 1: -1 is negative"),
        ({"ready": [0, 0, 0, 9], "due": 5}, "node 3: ready 9 is after due 5"),
        ({"distance": [[0, 1, 2]] * 4}, r"distance has shape \(4, 3\)"),
        ({"distance": [[0] * 4, [0] * 4, [0] * 3, [0] * 4]}, "distance .*row 2"),
        ({"ids": ["d", "a", "b", "a"]}, "ids of node 3: id 'a' is repeated"),
        ({"coords": [(0, 0), (120, 0)], "geographic": True}, "coords of node 1: latitude 120"),
    ],
)
def test_bad_fields_are_refused_with_the_field_and_the_row(fields, message):
    with pytest.raises(sr.InputError, match=message):
        line(**fields)


@pytest.mark.parametrize(("dimension", "cut"), [(4, 0), (2, 0), (3, 30)])
def test_a_file_cut_short_or_with_a_wrong_dimension_is_refused_at_a_line(tmp_path, dimension, cut):
    text = (
        f"NAME: t\nTYPE: CVRP\nDIMENSION: {dimension}\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 1 0\n3 2 0\n"
        "DEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n"
    )
    path = tmp_path / "t.vrp"
    path.write_text(text[: len(text) - cut])
    with pytest.raises(sr.InputError, match=r"line \d+"):
        sr.read(path)


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([[1, 4]], "stop 4 is unknown"),
        ([[-1]], "stop -1 is unknown"),
        ([[2**32 + 1]], "is unknown"),
        ([[1, 2], [2]], "route 2: stop 2 is repeated"),
        ([[0, 1]], "stop 0 is a depot"),
        ([[1.5]], "whole number"),
        ([1, 2], "route 1 must be a list"),
    ],
)
def test_an_unknown_negative_or_repeated_stop_gets_a_message(routes, message):
    with pytest.raises(sr.InputError, match=message):
        sr.evaluate(line(), routes)
    with pytest.raises(sr.InputError, match=message):
        sr.solve(line(), initial=routes)
