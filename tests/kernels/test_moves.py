"""Every move of the table, and insertion: the prediction equals a recomputation by the oracle."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from oracle import MOVES
from strategies import any_routes, cases, close, day_cases, examples, valid_routes

import swarmroute as sr
from swarmroute._kernels.hooks import probes
from swarmroute._kernels.moves.table import TABLE
from swarmroute._kernels.routes.workspace import Workspace
from swarmroute._kernels.watch import Watch
from swarmroute._pricing.arrays import ModelData
from swarmroute._search.solution import tour_of
from swarmroute.kernels import Kernels


def workspace(problem, routes, types):
    data = ModelData(problem)
    data.instance.aim_at(data.customers)
    work = Workspace(data.instance, 0, Watch(math.inf))
    work.load(tour_of(zip(types, (np.array(stops, np.intc) for stops in routes), strict=True)))
    return work


def places(move, routes, rng, most=12):
    """Some (i, j, size, new routes) of a move. The routes are None where it does not exist."""
    one, other = routes[0], routes[-1]
    sizes = range(1, TABLE[move][2] + 1)
    every = list(itertools.product(range(len(one) + 1), range(len(other) + 1), sizes))
    for i, j, size in rng.sample(every, min(most, len(every))):
        yield i, j, size, MOVES[move](one, other, i, j, size)


def check_move(move, problem, oracle, rng, make):
    between = TABLE[move][1]
    routes, types = make(oracle, rng, 1 + between)
    kernels, (before, was_valid) = Kernels(problem), oracle.price(routes, types)
    one_way_to_drive = problem.departure == "fixed" and not problem.day_rules
    for i, j, size, moved in places(move, routes, rng):
        where = (routes, move, 0, i, j)
        options = {"second": 1 if between else None, "size": size, "vehicle_types": types}
        if moved is None:
            with pytest.raises(sr.InputError):
                kernels.price_move(*where, **options)
            continue
        after, valid = oracle.price(moved, types)
        change, feasible = kernels.price_move(*where, **options)
        assert feasible == valid
        on_roads = distance(oracle, routes + moved, types * 2) < math.inf
        if (valid and was_valid) or (one_way_to_drive and on_roads):
            assert change == close(after - before)
        assert [list(stops) for stops in kernels.apply_move(*where, **options)] == moved


def distance(oracle, routes, types):
    return sum(oracle.route(r, t).distance for r, t in zip(routes, types, strict=True) if r)


@pytest.mark.parametrize("move", TABLE)
@examples(30)
@given(cases(4, 12))
def test_a_move_on_valid_routes(move, case):
    check_move(move, *case.build(), valid_routes)


@pytest.mark.parametrize("move", TABLE)
@examples(10)
@given(cases(3, 7))
def test_a_move_on_any_routes(move, case):
    check_move(move, *case.build(), any_routes)


@pytest.mark.parametrize("move", TABLE)
@examples(15)
@given(day_cases(4, 7, without=["reloads"]))
def test_a_move_under_day_rules(move, case):
    check_move(move, *case.build(), valid_routes)


@pytest.mark.parametrize("move", TABLE)
@examples(40)
@given(cases(4, 12) | day_cases(4, 7, without=["reloads"]))
def test_a_bound_prunes_exactly_the_moves_that_cannot_beat_it(move, case):
    problem, oracle, rng = case.build()
    index, between, _ = TABLE[move]
    routes, types = valid_routes(oracle, rng, 1 + between)
    work, (before, _) = workspace(problem, routes, types), oracle.price(routes, types)
    for i, j, size, moved in places(move, routes, rng):
        if moved is None:
            assert probes.bounded_price(work, index, i, j, size, 0.0) is None
            continue
        after, valid = oracle.price(moved, types)
        if valid:
            change = after - before
            assert probes.bounded_price(work, index, i, j, size, change + 1e-6) == close(change)
            assert probes.bounded_price(work, index, i, j, size, change - 1e-6) == math.inf
        else:
            assert probes.bounded_price(work, index, i, j, size, 1e9) == math.inf


@examples(300)
@given(
    cases(4, 10, without=["max_stops"])
    | cases(2, 8)
    | day_cases(2, 6, without=["reloads", "shipments"])
)
def test_insertion_finds_the_cheapest_place_at_its_exact_price(case):
    problem, oracle, rng = case.build()
    (stops,), types = valid_routes(oracle, rng, 1)
    for node in rng.sample(oracle.customers, min(4, len(oracle.customers))):
        rest = [stop for stop in stops if stop != node]
        before, valid = oracle.price([rest], types)
        if not (rest and valid):
            continue
        trips = [
            oracle.route([*rest[:at], node, *rest[at:]], *types) for at in range(len(rest) + 1)
        ]
        prices = {at: trip.cost - before for at, trip in enumerate(trips) if not trip.broken}
        found = probes.cheapest_insertion(workspace(problem, [rest], types), node)
        assert (found is None) == (not prices)
        if prices:
            assert found[0] == close(prices[found[1]])
            assert found[0] == close(min(prices.values()))
