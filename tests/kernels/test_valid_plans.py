"""Whatever the problem and the algorithm, a plan breaks no limit and costs what is reported."""

import dataclasses

import pytest
from day_strategies import DAY
from hypothesis import given
from strategies import (
    FLEET,
    SOFT,
    SWEEP,
    Case,
    any_routes,
    assert_sound,
    cases,
    day_cases,
    examples,
    random_problem,
)

import swarmroute as sr


@examples(30)
@given(cases(1, 40))
def test_tuned(case):
    problem, _, _ = case.build()
    assert_sound(problem, sr.solve(problem, max_iterations=5, seed=case.seed))


@pytest.mark.parametrize("rule", DAY)
def test_tuned_with_one_day_rule(rule):
    for seed in range(SWEEP):
        for features in (("windows",), (*SOFT, "flexible", "optional")):
            problem = random_problem(seed, 20, (rule, *features))
            assert_sound(problem, sr.solve(problem, max_iterations=3, seed=seed))


@examples(30)
@given(day_cases(2, 16))
def test_tuned_with_any_day_rules_gives_one_plan_on_any_threads(case):
    problem, _, _ = case.build()
    one, two = (sr.solve(problem, max_iterations=3, seed=case.seed, threads=n) for n in (1, 2))
    assert_sound(problem, two)
    assert one.plan == two.plan


@examples(30)
@given(day_cases(1, 10))
def test_any_initial_routes_are_repaired_under_day_rules(case):
    problem, oracle, rng = case.build()
    routes, _ = any_routes(oracle, rng, rng.randint(1, 4))
    assert_sound(problem, sr.solve(problem, max_iterations=1, initial=routes))


@pytest.mark.parametrize("algorithm", ["paper", "pso"])
@pytest.mark.parametrize("rule", DAY)
def test_the_published_algorithms_refuse_a_day_rule_by_name(algorithm, rule):
    problems = (random_problem(seed, 6, (rule, "windows")) for seed in range(9))
    problem = next(problem for problem in problems if problem.day_rules)
    with pytest.raises(sr.InputError, match=f"{algorithm} .*{problem.day_rules[0]}"):
        sr.solve(problem, algorithm=algorithm)


@pytest.mark.parametrize("algorithm", ["paper", "pso"])
@examples(30)
@given(cases(1, 14, without=["optional"]) | cases(50, 55, without=["optional"]))
def test_the_published_algorithms(algorithm, case):
    problem, _, _ = case.build()
    settings = sr.Parameters(swarm_size=6, noimp_max=0)
    options = {"algorithm": algorithm, "seed": case.seed, "parameters": settings}
    assert_sound(problem, sr.solve(problem, max_iterations=12, **options))


@pytest.mark.parametrize("algorithm", ["tuned", "paper"])
@examples(30)
@given(cases(1, 14))
def test_any_initial_routes_are_repaired(algorithm, case):
    if algorithm != "tuned":
        case = Case(case.seed, case.customers, tuple(f for f in case.features if f != "optional"))
    problem, oracle, rng = case.build()
    routes, _ = any_routes(oracle, rng, rng.randint(1, 6))
    assert_sound(problem, sr.solve(problem, max_iterations=1, algorithm=algorithm, initial=routes))


def enlarged(vehicle):
    return dataclasses.replace(
        vehicle,
        count=vehicle.count and 25 * vehicle.count,
        shift_end=vehicle.shift_end and 3 * vehicle.shift_end,
        max_duration=3 * vehicle.max_duration,
        max_distance=3 * vehicle.max_distance,
    )


LARGE = {
    "plain": ("windows",),
    "fleet": ("late_cost", "early_cost", *FLEET),
    "flexible": ("flexible", "late_cost", "early_cost", "depots", "optional", "geographic"),
    "roads": ("late_cost", "closed_roads", "durations", "matrix", "types", "count"),
    "day": ("late_cost", "early_cost", "depots", "count", "max_stops", *DAY),
}


@pytest.mark.parametrize(
    ("customers", "kind"),
    [*((600, kind) for kind in LARGE), (1250, "plain"), (1250, "fleet"), (1250, "flexible")],
)
def test_problems_searched_in_groups_or_too_wide_for_tables(customers, kind):
    problem = random_problem(1, customers, LARGE[kind])
    problem = problem.replace(fleet=map(enlarged, problem.fleet))
    result = sr.solve(problem, max_iterations=4, threads=2)
    assert_sound(problem, result)
    first, last = result.history[0], result.history[-1]
    assert (last.unserved, last.best_cost) < (first.unserved, first.best_cost)
