"""On problems small enough to enumerate, `tuned` finds the optimum."""

import pytest
from day_strategies import DAY
from hypothesis import given
from strategies import FEATURES, SOFT, SWEEP, Case, assert_sound, cases, close, day_cases, examples

import swarmroute as sr


def check(case):
    problem, oracle, _ = case.build()
    result = sr.solve(problem, max_iterations=100, seed=case.seed)
    assert_sound(problem, result)
    assert (len(result.plan.unserved), result.plan.cost) == close(oracle.optimum()), case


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


@examples(40)
@given(day_cases(2, 4))
def test_any_mix_of_day_rules(case):
    check(case)
