"""The greedy walk finds real schedules: it never prices a route below the exact judge."""

import math

import numpy as np
import pytest
from hypothesis import given
from strategies import any_routes, assert_sound, close, day_cases, examples, valid_routes

import swarmroute as sr
from swarmroute._kernels.hooks import probes
from swarmroute._kernels.routes.workspace import Workspace
from swarmroute._kernels.watch import Watch
from swarmroute._pricing import arrays
from swarmroute._pricing.routes import checked_stops

UNWALKED = ["break_loads"]  # the judge prices such problems


@pytest.fixture(autouse=True, scope="module")
def walk_even_the_smallest_problems():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arrays, "JUDGED", 0)
        yield


def walked_and_judged(case, make):
    problem, oracle, rng = case.build()
    data = arrays.ModelData(problem)
    data.instance.aim_at(data.customers)
    work = Workspace(data.instance, 0, Watch())
    for _ in range(6):
        for stops, vehicle_type in zip(*make(oracle, rng, 2), strict=True):
            if len(nodes := checked_stops(data, stops)):
                plan = sr.evaluate(problem, [stops], [vehicle_type])
                broken = any(fault.kind != "fleet" for fault in plan.violations)
                judged = math.inf if broken else plan.routes[0].cost
                yield data, probes.walk_route(work, vehicle_type, nodes), judged


@pytest.mark.parametrize("make", [valid_routes, any_routes])
@examples(60)
@given(day_cases(2, 7, without=UNWALKED))
def test_the_walk_never_prices_a_route_below_the_judge(make, case):
    for data, walked, judged in walked_and_judged(case, make):
        assert walked >= judged * (1 - 1e-9) - 1e-9
        if not (data.choices or data.flexible):
            assert walked == close(judged)


@examples(60)
@given(day_cases(4, 12, without=UNWALKED))
def test_a_search_by_the_walk_gives_valid_plans_at_their_exact_cost(case):
    problem, _, _ = case.build()
    assert_sound(problem, sr.solve(problem, max_iterations=3, seed=case.seed))


def test_a_route_that_only_the_judge_finds_valid_is_found_and_kept():
    """The day is so short that the first stop has to be late, which the walk avoids."""
    van = sr.VehicleType(9, 1, max_duration=45, service_cost=1)
    times = {"ready": [0, 0, 100], "due": [500, 10, 110], "late_cost": [0, 1, math.inf]}
    times["max_lateness"] = 80
    problem = sr.Problem(
        coords=[(0, 0), (10, 0), (20, 0)], fleet=van, departure="flexible", **times
    )
    data = arrays.ModelData(problem)
    data.instance.aim_at(data.customers)
    work = Workspace(data.instance, 0, Watch())
    assert probes.walk_route(work, 0, np.array([1, 2], np.intc)) == math.inf
    for initial in (None, [[1, 2]]):
        plan = sr.solve(problem, max_iterations=3, initial=initial).plan
        assert (plan.feasible, plan.cost) == (True, close(40 + 75))


def test_a_break_may_start_in_its_second_window_when_the_first_closes_at_once():
    rest = sr.Break(1, windows=[(0, 0), (15, 20)])
    van = sr.VehicleType(9, duration_cost=1, breaks=[rest])
    times = {"ready": [0, 30], "due": [200, 99]}
    problem = sr.Problem(coords=[(0, 0), (10, 0)], fleet=van, departure="flexible", **times)
    assert sr.evaluate(problem, [[1]]).routes[0].duration == close(21)
