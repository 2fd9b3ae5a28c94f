"""`balance` and `move_cost`: what steers the search, and is no part of a plan's cost."""

import math

import numpy as np
import pytest
from strategies import assert_sound, close, stops_of

import swarmroute as sr


@pytest.mark.parametrize("measure", ["duration", "stops"])
def test_balance_halves_the_spread_for_little_more_cost(measure):
    points = np.random.default_rng(1).uniform(-40, 40, (70, 2))
    fleet = sr.VehicleType(16, fixed_cost=100)
    problem = sr.Problem(coords=[(0, 0), *points], delivery=[0, *[1] * 70], service=4, fleet=fleet)
    cheap, even = (sr.solve(problem, max_iterations=80, balance=one) for one in (None, measure))

    def spread(plan):
        return np.ptp([len(r.stops) if measure == "stops" else r.duration for r in plan.routes])

    assert_sound(problem, even)
    assert spread(even.plan) <= spread(cheap.plan) / 2
    assert even.plan.cost <= 1.05 * cheap.plan.cost


def two_streets(capacity=4):
    points = [(0, 0), (10, 0), (20, 0), (-10, 0), (-20, 0), (-21, 0)]
    fleet = sr.VehicleType(capacity, count=2)
    return sr.Problem(coords=points, delivery=[0, 1, 1, 1, 1, 1], fleet=fleet)


def members(plan):
    return [sorted(stops) for stops in stops_of(plan)]


@pytest.mark.parametrize(
    ("move_cost", "routes", "cost"),
    [
        (19, [[4, 5, 3], [1, 2]], 82),
        (21, [[4, 5], [1, 2, 3]], 102),
        (math.inf, [[4, 5], [1, 2, 3]], 102),
    ],
)
def test_a_customer_moves_only_to_save_more_than_the_move_cost(move_cost, routes, cost):
    plan = sr.solve(two_streets(), initial=[[4], [1, 2, 3]], move_cost=move_cost).plan
    assert members(plan) == [sorted(stops) for stops in routes]
    assert plan.cost == close(cost)


def test_a_locked_customer_moves_if_a_limit_would_be_broken():
    plan = sr.solve(two_streets(3), initial=[[5], [1, 2, 3, 4]], move_cost=math.inf).plan
    assert plan.feasible
    assert members(plan) == [[4, 5], [1, 2, 3]]


def test_a_move_cost_needs_a_plan_to_keep_to():
    with pytest.raises(sr.InputError, match="initial"):
        sr.solve(two_streets(), move_cost=5)


@pytest.mark.parametrize("algorithm", ["paper", "pso"])
@pytest.mark.parametrize("wish", [{"balance": "stops"}, {"move_cost": 5}])
def test_the_published_algorithms_refuse_a_wish_by_name(algorithm, wish):
    with pytest.raises(sr.InputError, match=f"{algorithm} cannot model {next(iter(wish))}"):
        sr.solve(two_streets(), algorithm=algorithm, initial=[[1]], **wish)
