"""On problems small enough to enumerate, `tuned` finds the optimum."""

import pytest
from hypothesis import given
from strategies import FEATURES, SWEEP, Case, assert_sound, cases, close, examples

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
