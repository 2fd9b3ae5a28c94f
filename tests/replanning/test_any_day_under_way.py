"""What must hold of replanning under any rules of the working day."""

import math

from hypothesis import given
from strategies import close, day_cases, examples

import swarmroute as sr


def morning(case):
    """A valid plan that lacks some of the orders, a time within it, and the case's generator."""
    problem, _, rng = case.build()
    plan = sr.solve(problem, max_iterations=2).plan
    kept = [route for route in plan.routes if rng.random() < 0.8]
    times = (
        [0.0] if not kept else [one.departure - 1 for one in kept] + [one.end + 3 for one in kept]
    )
    times += [
        time for one in kept for v in one.visits for time in (v.arrival, v.start, v.departure)
    ]
    times += [time for one in kept for r in one.reloads for time in (r.arrival, r.departure)]
    now = rng.choice(times) + rng.choice([0, 0.25, -0.25, 2])
    return problem, sr.evaluate(problem, kept), now, rng


def figures(plan):
    routes = sorted(zip(plan.numbers, plan.routes, strict=True))
    return [(number, one.vehicle_type, one.path) for number, one in routes], close(plan.cost)


@examples(60)
@given(day_cases(2, 7))
def test_time_passing_breaks_no_limit(case):
    problem, before, now, _ = morning(case)
    plan = sr.evaluate(problem, before, now=now)
    assert (figures(plan)[0], plan.violations) == (figures(before)[0], ())


@examples(60)
@given(day_cases(2, 7))
def test_a_new_plan_keeps_the_past_and_is_read_back_the_same(case):
    problem, before, now, rng = morning(case)
    late = [number for number in before.numbers if rng.random() < 0.3]
    delays = {number: rng.choice([1, 10, math.inf]) for number in late}
    options = {"now": now, "delays": delays, "move_cost": rng.choice([0, 5, math.inf])}
    plan = sr.solve(problem, initial=before, max_iterations=2, **options).plan
    assert {plan.numbers[one.route] for one in plan.violations} <= set(late)
    over = {v.node: v.start for one in before.routes for v in one.visits if v.start < now}
    assert {v.node: v.start for one in plan.routes for v in one.visits if v.start < now} == over
    for number, route in zip(before.numbers, before.routes, strict=True):
        loaded = {node for node in route.trips[0] if problem.delivery[node].any()}
        for other, new in zip(plan.numbers, plan.routes, strict=True):
            back = any(time < now for time in (route.end, *(r.arrival for r in route.reloads)))
            if route.departure < now and not back:
                assert loaded.isdisjoint(new.stops if other != number else sum(new.trips[1:], ()))
    again = sr.read_plan(problem, plan.to_dict())
    assert figures(again) == (figures(plan)[0], plan.cost)
    assert [one.kind for one in again.violations] == [one.kind for one in plan.violations]
