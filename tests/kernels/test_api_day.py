"""What `swarmroute.kernels` predicts under the rules of the working day, against the oracle."""

import numpy as np
from hypothesis import given
from strategies import close, day_cases, examples, valid_routes

from swarmroute.kernels import Kernels


@examples(60)
@given(day_cases(1, 5))
def test_a_position_costs_what_its_routes_cost(case):
    problem, oracle, _ = case.build()
    kernels = Kernels(problem, vehicles=3)
    shape = (5, len(problem.customers))
    for position in np.random.default_rng(case.seed).uniform(*kernels.bounds, shape):
        unserved, cost, valid = oracle.judge(kernels.plan(position))
        assert kernels.feasible(position) == (valid and not unserved)
        if valid and not unserved:
            assert kernels.price(position) == close(cost)


@examples(60)
@given(day_cases(1, 6))
def test_a_schedule_is_a_cheapest_one(case):
    problem, oracle, rng = case.build()
    (path,), (vehicle_type,) = valid_routes(oracle, rng, 1)
    if path:
        times, best = (
            Kernels(problem).schedule(path, vehicle_type),
            oracle.route(path, vehicle_type),
        )
        vehicle = problem.fleet[vehicle_type]
        choices = oracle.choices(path, vehicle)
        drives = [oracle.drive(path, vehicle, choice, times.leaves) for choice in choices]
        cheapest = [one for one in drives if not one.broken and one.cost == close(best.cost)]
        stated = [*times.start, times.ends]
        assert any([*(s.start for s in one.stops), one.end] == close(stated) for one in cheapest)


@examples(60)
@given(day_cases(2, 8))
def test_a_descent_keeps_every_rule_and_never_ends_worse(case):
    problem, oracle, rng = case.build()
    routes, types = valid_routes(oracle, rng, 2)
    plan = Kernels(problem).descend(routes, vehicle_types=types, seed=case.seed)
    unserved, cost, valid = oracle.judge(plan)
    assert valid
    assert plan.cost == close(cost)
    if oracle.fleet_suffices(types):
        missing, skipped = oracle.left_out({node for path in routes for node in path})
        assert (unserved, cost) <= (missing, oracle.price(routes, types)[0] + skipped + 1e-7)
