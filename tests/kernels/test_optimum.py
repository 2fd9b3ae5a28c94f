"""On problems small enough to enumerate, `tuned` finds the optimum."""

import numpy as np
import pytest
from day_strategies import DAY
from hypothesis import given
from oracle import Oracle
from strategies import FEATURES, SOFT, SWEEP, Case, assert_sound, cases, close, day_cases, examples

import swarmroute as sr


def check(case):
    problem, oracle, _ = case.build()
    result = sr.solve(problem, max_iterations=100, seed=case.seed)
    assert_sound(problem, result)
    assert oracle.rank(result.plan) == close(oracle.best_rank()), case


@pytest.mark.parametrize("feature", FEATURES)
def test_one_feature(feature):
    for seed in range(SWEEP):
        check(Case(seed, 6 - seed % 2, (feature,)))


@examples(40)
@given(cases(1, 6))
def test_any_mix_of_features(case):
    check(case)


@examples(3)
@given(cases(7, 7))
def test_seven_customers(case):
    check(case)


@pytest.mark.parametrize("rule", DAY)
def test_one_day_rule(rule):
    for seed in range(SWEEP):
        check(Case(seed, 5 - (rule == "reloads"), (rule, "windows", "count")))
        check(Case(seed, 4, (rule, *SOFT, "flexible", "fixed_cost")))


def test_reloads_with_release_times():
    for seed in range(3 * SWEEP):
        check(Case(seed, 5, ("reloads", "release", "windows", "count")))


@pytest.mark.parametrize("rule", ["reloads", "several_windows", "break_loads", "priorities"])
def test_shipments_with_another_rule(rule):
    for seed in range(2 * SWEEP):
        check(Case(seed, 5 - (rule == "reloads"), ("shipments", rule, "windows", "count")))
        check(Case(seed, 4, ("shipments", rule, *SOFT, "flexible", "optional")))


@examples(40)
@given(day_cases(2, 4))
def test_any_mix_of_day_rules(case):
    check(case)


@pytest.mark.parametrize("seed", [21, 85, 0])
def test_closed_roads_and_full_vans_with_no_limit_given(seed):
    """In the first two, steps both pack routes and open new ones."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (8, 2))
    distance = np.hypot(*(points[:, None] - points).T).round()
    distance[rng.random((8, 8)) < 0.4] = np.inf
    np.fill_diagonal(distance, 0)
    delivery, pickup = ([0, *rng.integers(1, 10, 7)] for _ in range(2))
    lorry = sr.VehicleType(45, 1, 50, distance_cost=3, max_distance=300)
    van = sr.VehicleType(20, None, 200, max_distance=270)
    problem = sr.Problem(distance=distance, delivery=delivery, pickup=pickup, fleet=[lorry, van])
    plan = sr.solve(problem).plan
    assert (len(plan.unserved), plan.cost) == close(Oracle(problem).optimum())
