"""Routes for other optimizers: `price_routes`, `routes_met`, and the log of a search."""

import logging
import math

import numpy as np
import pytest
from day_strategies import DAY
from strategies import FEATURES, Case

import swarmroute as sr
from swarmroute.kernels import Kernels

PROBLEM = sr.example()


@pytest.mark.parametrize("feature", [*FEATURES, *DAY])
def test_prices_and_routes_met_agree_with_the_oracle(feature):
    problem, oracle, _ = Case(3, 6, (feature, "types")).build()
    rng, kernels, count = np.random.default_rng(0), Kernels(problem), len(problem.fleet)
    routes = [rng.permutation(problem.customers)[: rng.integers(1, 5)] for _ in range(20)]
    by_type = [kernels.price_routes(routes, [index] * 20) for index in range(count)]
    for index, (costs, valid) in enumerate(by_type):
        drives = [oracle.route(route.tolist(), index) for route in routes]
        assert valid.tolist() == [not drive.broken for drive in drives]
        assert costs[valid] == pytest.approx([drive.cost for drive in drives if not drive.broken])
    cheapest = np.min([np.where(valid, costs, math.inf) for costs, valid in by_type], axis=0)
    costs, valid = kernels.price_routes(routes)
    assert np.where(valid, costs, math.inf) == pytest.approx(cheapest)

    solver = sr.Solver(problem, max_iterations=5)
    solver.run()
    for stops, index, cost in solver.routes_met()[:40]:
        drive = oracle.route(stops, index)
        assert not drive.broken and cost == pytest.approx(drive.cost)


def test_no_routes_and_empty_routes():
    kernels = Kernels(PROBLEM)
    assert kernels.price_routes([]).costs.shape == (0,)
    assert np.array_equal(kernels.price_routes([[], ()]), [[0, 0], [True, True]])


@pytest.mark.parametrize(
    ("routes", "types", "words"),
    [
        ([[1], [1, 1]], None, "route 2: stop 1.* is repeated"),
        ([[61]], None, "stop 61 is unknown"),
        ([[-1]], None, "stop -1 is unknown"),
        ([[2**70]], None, "route 1"),
        ([[0]], None, "is a depot"),
        ([[1.5]], None, "route 1"),
        ([1, 2], None, "route 1"),
        (None, None, "routes"),
        ([[1]], [1], "vehicle_types"),
        ([[1]], [-1], "vehicle_types"),
        ([[1]], [[0]], "vehicle_types"),
        ([[1]], [0, 0], "2 entries for 1 routes"),
    ],
)
def test_bad_routes_are_named(routes, types, words):
    with pytest.raises(sr.InputError, match=words):
        Kernels(PROBLEM).price_routes(routes, types)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"max_iterations": 0},
        {"max_iterations": 40},
        {"algorithm": "paper"},
        {"algorithm": "pso"},
        {"balance": "stops"},
        {"route_cost": lambda stops, _: len(stops) % 3},
        {"move_cost": 3},
        {"locked": [2]},
        {"now": 600},
    ],
)
def test_routes_met_start_with_the_best_plan_and_can_be_offered(options):
    if options.keys() & {"move_cost", "locked", "now"}:
        options = options | {"initial": sr.solve(PROBLEM, max_iterations=0).plan}
    solver = sr.Solver(PROBLEM, **{"max_iterations": 4} | options)
    plan, met = solver.run().plan, solver.routes_met()
    best = [(route.path, route.vehicle_type, route.cost) for route in plan.routes]
    assert met[: len(best)] == best and len({one[:2] for one in met}) == len(met)
    if options.get("max_iterations") != 0 and "algorithm" not in options:
        assert len(met) > len(best)
    stops, types, costs = zip(*met, strict=True)
    if "now" not in options:
        prices = Kernels(PROBLEM, route_cost=options.get("route_cost")).price_routes(stops, types)
        assert prices.valid.all() and prices.costs == pytest.approx(costs)
    if "balance" not in options:
        assert not solver.offer(stops[: len(best)], types[: len(best)])


def test_an_offer_keeps_the_types_that_it_is_given():
    fleet = [sr.VehicleType(5, 1, fixed_cost=9), sr.VehicleType(5, 1)]
    solver = sr.Solver(sr.Problem(coords=[(0, 0), (0, 1)], fleet=fleet), max_iterations=0)
    solver.offer([[1]], [0])
    assert solver.routes_met() == [((1,), 1, 2), ((1,), 0, 11)]


def test_progress_is_logged_only_on_request(caplog):
    sr.solve(PROBLEM, max_iterations=1)
    assert not caplog.records
    with caplog.at_level(logging.DEBUG, "swarmroute"):
        result = sr.solve(PROBLEM, max_iterations=3)
    *steps, end = caplog.records
    assert tuple(record.progress for record in steps) == result.history
    assert steps[0].levelname == "INFO" and "stopped by max_iterations" in end.getMessage()
