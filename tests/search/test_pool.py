"""The pool of routes: what it remembers, and the plans that a dive makes of it."""

import math

import numpy as np
import pytest
from hypothesis import given
from search_support import context_of
from strategies import assert_sound, cases, day_cases, examples, town

import swarmroute as sr
from swarmroute._kernels.pool.dive import dive
from swarmroute._kernels.tuned.anneal import anneal
from swarmroute._search.solution import Solution
from swarmroute._search.tuned import pool as pools
from swarmroute._search.tuned.pool import Pool
from swarmroute._search.tuned.sizing import size_search

# Two streets, east and west of the depot, with four customers each.
STREETS = [(0, 0), *((side * x, 0) for side in (1, -1) for x in (10, 11, 30, 31))]
GOOD_EAST = [[1, 2], [3, 4], [5, 7], [6, 8]]
GOOD_WEST = [[1, 3], [2, 4], [5, 6], [7, 8]]


def streets(**changes):
    fields = {"coords": STREETS, "delivery": [0, *[1] * 8], "fleet": sr.VehicleType(2)}
    return sr.Problem(**fields | changes)


def pool_of(problem, *plans):
    """A pool that has seen the routes of these plans and no other; and the first plan."""
    context = context_of(problem, iterations=50)
    tours = [context.checked(plan) for plan in plans]
    first = Solution(*context.workspace(tours[0], 0).current())
    sizing = size_search(context, first)
    pool = Pool(context, sizing)
    for tour in tours:
        log = pool.log(100)
        anneal(context.workspace(tour, 0), 0, 0.0, 0.0, sizing.ruin, None, False, log)
        pool.take_in([log], first)
    return pool, first


def dived(pool, start, routes=1000, seed=0):
    work = pool.context.workspace(start.tour, seed)
    dive(work, pool.core_for(1, start), routes)
    return Solution(*work.current())


def stops(solution):
    return sorted(route.tolist() for _, route in solution.routes())


def test_a_dive_joins_the_good_halves_of_two_plans():
    pool, first = pool_of(streets(), GOOD_EAST, GOOD_WEST)
    assert stops(dived(pool, first)) == [[1, 2], [3, 4], [5, 6], [7, 8]]


def test_the_velocity_is_how_many_routes_a_dive_may_replace():
    pool, first = pool_of(streets(), GOOD_EAST, GOOD_WEST)
    assert stops(dived(pool, first, routes=0)) == GOOD_EAST
    outcomes = {str(stops(dived(pool, first, routes=2, seed=seed))) for seed in range(12)}
    assert outcomes == {str(GOOD_EAST), "[[1, 2], [3, 4], [5, 6], [7, 8]]"}


@pytest.mark.parametrize("order", [1, -1])
def test_a_set_of_customers_is_kept_once_in_its_cheapest_order(order):
    problem = sr.Problem(coords=[(0, 0), (0, 1), (1, 1), (1, 0)], fleet=sr.VehicleType(9))
    pool, first = pool_of(problem, *[[[1, 3, 2]], [[1, 2, 3]], [[2, 1, 3]]][::order])
    assert len(pool.store) == 1
    assert stops(dived(pool, first)) == [[1, 2, 3]]


def test_a_dive_takes_no_more_of_a_cheap_type_than_there_is():
    problem = streets(fleet=[sr.VehicleType(2, count=1), sr.VehicleType(2, distance_cost=2)])
    routes = [[1, 2], [3, 4], [5, 6], [7, 8]]
    plans = [
        sr.evaluate(problem, routes, [int(k != cheap) for k in range(4)]) for cheap in range(4)
    ]
    pool, first = pool_of(problem, *plans)
    found = dived(pool, first)
    assert (len(pool.store), stops(found)) == (8, routes)
    assert [one.tolist() for kind, one in found.routes() if kind == 0] in ([[3, 4]], [[7, 8]])


def test_a_dive_leaves_out_a_route_that_costs_more_than_skipping_its_customers():
    skip = [math.inf, math.inf, math.inf, 20, 20, math.inf, math.inf, 40, 40]
    pool, first = pool_of(streets(skip_cost=skip), [[1, 2], [3, 4], [5, 6], [7, 8]])
    assert stops(dived(pool, first)) == [[1, 2], [5, 6], [7, 8]]


@pytest.fixture
def pools_made(monkeypatch):
    made, make = [], Pool.__init__
    monkeypatch.setattr(
        Pool, "__init__", lambda self, *more: made.append(self) or make(self, *more)
    )
    return made


def test_a_full_pool_is_thinned_out_and_goes_on_learning(monkeypatch, pools_made):
    monkeypatch.setattr(pools, "MOST_ROUTES", 400)
    problem, sizes = town(60, fleet=sr.VehicleType(25)), []
    result = sr.solve(
        problem, max_iterations=40, callback=lambda _: sizes.append(len(pools_made[0].store))
    )
    assert_sound(problem, result)
    assert 200 <= max(sizes) <= 400
    assert np.diff(sizes).min() < 0 < np.diff(sizes[np.diff(sizes).argmin() :]).max()


def test_the_switch_turns_the_pool_off(pools_made):
    def passes(**switches):
        result = sr.solve(town(30), max_iterations=40, parameters=sr.Parameters(**switches))
        return {step.perturbation for step in result.history}

    assert "dive" not in passes(pool=False)
    assert not pools_made
    assert "dive" in passes()


@examples(25)
@given(cases(4, 14) | day_cases(4, 12))
def test_dives_keep_every_rule_and_give_one_plan_on_any_threads(case):
    problem, _, _ = case.build()
    settings = sr.Parameters(route_removal=False)
    options = {"max_iterations": 30, "seed": case.seed, "parameters": settings}
    one, three = (sr.solve(problem, threads=n, **options) for n in (1, 3))
    assert_sound(problem, three)
    assert one.plan == three.plan
