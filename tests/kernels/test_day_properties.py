"""What must hold of any working day: true reasons, any origin of time, and any way of steering."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle
from strategies import assert_sound, close, day_cases, examples, valid_routes

import swarmroute as sr

UNIX_TIME = 1_800_000_000
NOTHING_PROVED = ("no place was found", "impossible to serve everyone")


@examples(80)
@given(day_cases(1, 3))
def test_a_customer_is_called_hopeless_only_if_no_route_can_serve_it(case):
    problem, oracle, _ = case.build()
    reasons = sr.solve(problem, max_iterations=1).plan.unserved
    hopeless = {node for node, why in reasons.items() if not why.startswith(NOTHING_PROVED)}
    for vehicle_type in range(len(problem.fleet)) if hopeless else ():
        for served in oracle.best_routes(vehicle_type):
            assert {node: reasons[node] for node in served & hopeless} == {}


def delayed(problem, delay):
    def later(time):
        return None if time is None else time + delay

    def later_shift(vehicle):
        breaks = [
            dataclasses.replace(rest, ready=None, due=None, windows=np.add(rest.spans, delay))
            for rest in vehicle.breaks
        ]
        shift = {"shift_start": later(vehicle.shift_start), "shift_end": later(vehicle.shift_end)}
        return dataclasses.replace(vehicle, breaks=breaks, **shift)

    windows = [[tuple(map(later, pair)) for pair in pairs] for pairs in Oracle(problem).windows]
    times = {field: later(getattr(problem, field)) for field in ("ready", "due", "release")}
    return problem.replace(**times, windows=windows, fleet=map(later_shift, problem.fleet))


@examples(60)
@given(day_cases(2, 6))
def test_a_day_in_unix_time_costs_the_same(case):
    problem, oracle, rng = case.build()
    routes, types = valid_routes(oracle, rng, 2)
    plan = sr.evaluate(delayed(problem, UNIX_TIME), routes, types)
    assert {fault.kind for fault in plan.violations} <= {"fleet"}
    cost = sum(route.cost for route in plan.routes)
    assert cost == pytest.approx(oracle.price(routes, types)[0], abs=1e-4)


@pytest.mark.parametrize("balance", ["duration", "stops"])
@examples(15)
@given(day_cases(4, 12))
def test_a_balanced_plan_is_valid_and_states_its_real_cost(balance, case):
    problem, _, _ = case.build()
    assert_sound(problem, sr.solve(problem, max_iterations=4, seed=case.seed, balance=balance))


@pytest.mark.parametrize("move_cost", [7, math.inf])
@examples(15)
@given(day_cases(4, 12))
def test_a_plan_with_a_move_cost_is_valid_and_states_its_real_cost(move_cost, case):
    problem, oracle, rng = case.build()
    before = sr.evaluate(problem, *valid_routes(oracle, rng, 2))
    plan = sr.solve(problem, max_iterations=4, initial=before, move_cost=move_cost).plan
    assert oracle.judge(plan) == (len(plan.unserved), close(plan.cost), True)


def test_goods_that_are_ready_after_the_break_go_on_a_second_trip():
    van = sr.VehicleType(9, breaks=[sr.Break(1, 30, 30)], reload_depots=[0])
    problem = sr.Problem(coords=[(0, 0), (9, 0), (0, 4)], release=[0, 45, 0], fleet=van)
    plan = sr.solve(problem, max_iterations=20).plan
    assert [route.path for route in plan.routes] == [(2, 0, 1)]
