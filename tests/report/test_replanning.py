"""Routes keep their numbers and vehicles, and the plan says what changed."""

import itertools
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import swarmroute as sr
from swarmroute._pricing.changes import best_matching, replanned

VANS = [sr.VehicleType(9, 1, name=name) for name in ("north", "south", "spare")]


def day(ids="abcdef", **fields):
    """Each letter is a customer, as far from the yard as it is into the alphabet."""
    fields = {"fleet": sr.VehicleType(9), "delivery": 1, "clock": True, **fields}
    coords = [(0, 0), *((ord(one) - 96, 0) for one in ids)]
    return sr.Problem(ids=["yard", *ids], coords=coords, **fields)


def plan_of(problem, *routes, types=None):
    return sr.evaluate(problem, [[problem.ids.index(one) for one in ids] for ids in routes], types)


def listed(plan):
    routes = ("".join(visit.id for visit in route.visits) for route in plan.routes)
    return list(zip(plan.numbers, routes, strict=True))


def ids_of(changes):
    return "".join(change.id for change in changes)


def test_a_late_and_a_cancelled_order():
    before = plan_of(day(), "ab", "cd", "ef")
    plan = replanned(before, plan_of(day("gfedba"), "fe", "g", "abd"))
    assert listed(plan) == [(1, "abd"), (3, "fe"), (4, "g")]
    assert plan.changes.lines(plan.problem) == [
        "1 added",
        "  g: on route 4 at 00:07",
        "1 dropped",
        "  c: was on route 2 at 00:03",
        "1 moved to another route",
        "  d: from route 2 at 00:04 to route 1 at 00:04",
    ]
    again = replanned(plan, plan_of(plan.problem, "g", "fe", "abd"))
    assert listed(again) == listed(plan)
    assert again.changes.groups(plan.problem) == {}


@pytest.mark.parametrize(("service", "shifted"), [(15, ""), (16, "bc")])
def test_a_shift_counts_beyond_15_minutes(service, shifted):
    problem = day("abc", service=[0, service, 0, 0])
    plan = replanned(plan_of(problem, "bc"), plan_of(problem, "abc"))
    assert (ids_of(plan.changes.added), ids_of(plan.changes.shifted)) == ("a", shifted)
    assert ("  b: on route 1 at 00:18, was 00:02" in plan.changes.lines(problem)) == bool(shifted)


def test_the_matching_is_not_greedy():
    problem = day("abcdefg")
    plan = replanned(plan_of(problem, "abcde", "fg"), plan_of(problem, "abcfg", "de"))
    assert listed(plan) == [(1, "de"), (2, "abcfg")]


def test_what_the_search_knows_comes_first():
    problem = day()
    before, after = plan_of(problem, "abc", "de", "f"), plan_of(problem, "f", "abc", "de")
    after = replace(after, routes=(replace(after.routes[0], number=1), *after.routes[1:]))
    assert listed(replanned(before, after)) == [(1, "f"), (2, "de"), (4, "abc")]


def test_equal_vans_go_back_to_their_routes():
    problem = day(fleet=VANS)
    before = plan_of(problem, "ab", "cd", types=[0, 1])
    plan = replanned(before, plan_of(problem, "ef", "cd", "ab", types=[0, 2, 1]))
    assert listed(plan) == [(1, "ab"), (2, "cd"), (3, "ef")]
    assert [route.vehicle_type for route in plan.routes] == [0, 1, 2]
    assert sr.evaluate(problem, plan) == plan


@pytest.mark.parametrize(
    "fields",
    [
        {"fleet": [VANS[0], sr.VehicleType(9, 1, 5, name="south")]},
        {"fleet": VANS, "vehicles": [(), ("south",), (), (), ()]},
    ],
    ids=["dearer", "named by an order"],
)
def test_vans_that_differ_keep_their_numbers_and_trade_customers(fields):
    problem = day("abcd", **fields)
    before = plan_of(day("abcd", fleet=VANS[1::-1]), "ab", "cd", types=[1, 0])
    plan = replanned(before, plan_of(problem, "ab", "cd", types=[1, 0]))
    assert listed(plan) == [(1, "cd"), (2, "ab")]
    assert [route.vehicle_type for route in plan.routes] == [0, 1]
    assert ids_of(plan.changes.moved) == "cdab"


def test_a_broken_limit_follows_its_route():
    problem = day(fleet=sr.VehicleType(3))
    plan = replanned(plan_of(problem, "ab", "cde"), plan_of(problem, "cdef", "ab"))
    (broken,) = plan.violations
    assert (broken.route, broken.message[:16]) == (1, "route 2 carries ")


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.dictionaries(st.integers(0, 4), st.integers(1, 6)), max_size=4))
def test_the_matching_is_the_best(gains):
    def total(columns):
        return sum(row.get(column, 0) for row, column in zip(gains, columns, strict=True))

    found = best_matching(dict(enumerate(gains)))
    assert len(set(found.values())) == len(found)
    best = max(map(total, itertools.permutations(range(5), len(gains))))
    assert total(map(found.get, range(len(gains)))) == best
