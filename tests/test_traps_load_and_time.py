"""Small problems of load and time that routing solvers are known to get wrong."""

import math

import numpy as np
import pytest
from strategies import assert_sound, close, stops_of, town

import swarmroute as sr

INF = math.inf


@pytest.fixture(params=["tuned", "paper", "pso"])
def solve(request):
    def solved(problem):
        result = sr.solve(problem, algorithm=request.param, max_iterations=20)
        assert_sound(problem, result)
        return result.plan

    return solved


def on_a_line(customers, capacity, **fields):
    coords = [(x, 0) for x in range(customers + 1)]
    return sr.Problem(coords=coords, fleet=sr.VehicleType(capacity, fixed_cost=100), **fields)


def on_roads(distance, **fields):
    return sr.Problem(distance=distance, fleet=sr.VehicleType(1), **fields)


def test_all_deliveries_leave_the_depot_whatever_the_net_load(solve):
    plan = solve(on_a_line(4, 10, delivery=[0, 4, 4, 4, 0], pickup=[0, 0, 0, 0, 3]))
    assert (len(plan.routes), plan.feasible) == (2, True)


def test_a_full_load_is_swapped_for_a_full_load(solve):
    plan = solve(on_a_line(1, 10, delivery=10, pickup=10))
    assert (stops_of(plan), plan.feasible) == ([[1]], True)


def test_a_tenth_and_two_tenths_fit_in_three_tenths(solve):
    problem = on_a_line(2, 0.3, delivery=[0, 0.1, 0.2])
    assert len(solve(problem).routes) == 1
    assert sr.evaluate(problem, [[1, 2]]).feasible
    assert len(solve(problem.replace(delivery=[0, 0.1, 0.2000001])).routes) == 2


def test_distances_are_not_rounded(solve):
    problem = sr.Problem(coords=[(0, 0), (1, 1)], fleet=sr.VehicleType(1))
    assert solve(problem).distance == close(math.sqrt(8))


def test_a_one_way_ring_is_driven_the_cheap_way(solve):
    problem = on_roads([[0, 1, 10], [10, 0, 1], [1, 10, 0]])
    assert solve(problem).cost == 3
    assert sr.evaluate(problem, [[2, 1]]).cost == 30


def test_a_stop_that_is_a_short_cut_is_not_taken_out(solve):
    # Customer 2 is cheaper to serve alone, but 1 reaches 3 in time only by way of it.
    distance = [[0, 1, 1, 99], [1, 0, 50, 1], [1, 99, 0, 50], [1, 99, 99, 0]]
    duration = [[0, 1, 9, 1000], [1, 0, 1, 1000], [1, 9, 0, 1], [1, 9, 9, 0]]
    problem = on_roads(distance, duration=duration, due=[INF, 5, 20, 5])
    assert stops_of(solve(problem)) == [[1, 2, 3]]
    assert [fault.kind for fault in sr.evaluate(problem, [[1, 3], [2]]).violations] == ["window"]


def test_an_infinite_arc_is_avoided(solve):
    assert stops_of(solve(on_roads([[0, 1, 5], [5, 0, INF], [1, 1, 0]]))) == [[2, 1]]


def test_a_customer_with_only_infinite_arcs_is_unserved(solve):
    plan = solve(on_roads([[0, 1, INF], [1, 0, INF], [1, 1, 0]]))
    assert (stops_of(plan), plan.cost, plan.feasible) == ([[1]], 2, False)
    assert "no road" in plan.unserved[2]


def whole_town(**changes):
    problem = town(9, rounding="nearest", early_cost=0.25, **changes)
    return problem.replace(ready=problem.ready.round(), due=problem.due.round())


@pytest.mark.parametrize("departure", ["fixed", "flexible"])
def test_times_as_unix_seconds(solve, departure):
    small = whole_town(departure=departure)
    plan = solve(small.replace(ready=small.ready + 1.8e9, due=small.due + 1.8e9))
    expected = solve(small)
    assert (stops_of(plan), plan.cost) == (stops_of(expected), expected.cost)


def test_arcs_of_two_to_the_31st(solve):
    distance = np.random.default_rng(0).integers(1, 50, (10, 10))
    small, large = solve(on_roads(distance)), solve(on_roads(distance * 2**31))
    assert (stops_of(large), large.cost) == (stops_of(small), small.cost * 2**31)


@pytest.mark.parametrize("due", [1e18, INF])
@pytest.mark.parametrize("late_cost", [0, 2, INF])
def test_a_huge_or_infinite_due_time(solve, due, late_cost):
    small = whole_town(late_cost=late_cost).replace(due=1e5)
    plan, expected = solve(small.replace(due=due)), solve(small)
    assert (sorted(stops_of(plan)), plan.cost) == (sorted(stops_of(expected)), expected.cost)


@pytest.mark.parametrize("algorithm", ["tuned", "paper"])
@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_every_cost_multiplied(algorithm, scale):
    def cost(k):
        fleet = sr.VehicleType(40, fixed_cost=50 * k, distance_cost=k)
        problem = town(10, early_cost=0.2 * k, late_cost=k, fleet=fleet)
        return sr.solve(problem, algorithm=algorithm, max_iterations=50).plan.cost / k

    assert cost(scale) == pytest.approx(cost(1), rel=0.01)


def test_no_customers(solve):
    plan = solve(on_a_line(0, 1))
    assert (plan.routes, plan.cost, plan.feasible) == ((), 0, True)


def test_one_customer(solve):
    assert solve(on_a_line(1, 1)).cost == 102


def test_all_at_one_spot(solve):
    problem = sr.Problem(coords=[(3, 3)] * 9, delivery=1, fleet=sr.VehicleType(4, fixed_cost=1))
    assert solve(problem).cost == 2


def test_all_demands_zero(solve):
    assert solve(on_a_line(6, 0)).cost == 112


@pytest.mark.parametrize("customers", [0, 1])
def test_an_obvious_plan_does_not_wait_for_the_time_limit(customers):
    def too_long(progress):
        return progress.iteration > 1000

    result = sr.solve(on_a_line(customers, 1), time_limit=3600, callback=too_long)
    assert result.stopped_by == "converged"
