"""What an older plan promised: its orders, their routes and their order."""

import math

import pytest
from replanning_support import broken, collect, planned, replan, routes, starts, street, unserved

import swarmroute as sr
from swarmroute._pricing.under_way.promises import worth

VAN, TWO_VANS = sr.VehicleType(4, 1), sr.VehicleType(4, 2)
FULL = {"delivery": 4}


@pytest.mark.parametrize("options", [{}, {"move_cost": math.inf}, {"now": 0}])
def test_an_order_is_not_dropped_for_new_ones_that_are_nearer_or_more(options):
    before = planned(street({"a": (90, FULL)}, VAN), "a")
    plan = replan(street({"a": (90, FULL), "n": 1, "o": 2}, VAN), before, **options)
    assert routes(plan) == {1: "a"}


@pytest.mark.parametrize("move_cost", [0, math.inf])
def test_an_order_gives_way_to_one_of_higher_priority(move_cost):
    before = planned(street({"a": (10, FULL)}, VAN), "a")
    problem = street({"a": (10, FULL), "n": (90, {"priority": 1})}, VAN, priority=0)
    plan = replan(problem, before, move_cost=move_cost)
    assert (list(starts(plan)), [one.id for one in plan.changes.dropped]) == (["n"], ["a"])


@pytest.mark.parametrize(("skip_cost", "served"), [(500, "a"), (501, "n")])
def test_an_optional_order_gives_way_only_to_a_dearer_one(skip_cost, served):
    orders = {"a": (90, FULL | {"skip_cost": 500}), "n": (1, {"skip_cost": skip_cost})}
    problem = street(orders, VAN, skip_cost=math.inf)
    assert list(starts(replan(problem, planned(problem, "a"), now=0))) == [served]


def test_an_earlier_result_promises_nothing():
    problem = street({"a": (90, FULL), "n": 1, "o": 2}, VAN)
    kept = replan(problem, planned(problem, "a"))
    assert sorted(starts(replan(problem, kept))) == ["n", "o"]


@pytest.mark.parametrize(("move_cost", "cost"), [(19, 60), (21, 80), (math.inf, 80)])
def test_reordering_must_save_the_move_cost(move_cost, cost):
    problem = street({"a": 20, "b": 10, "c": 30}, VAN)
    before = planned(problem, "abc")
    plan = replan(problem, before, move_cost=move_cost)
    assert plan.cost == cost
    assert (plan.routes == before.routes) == (cost == 80)


@pytest.mark.parametrize("skip_cost", [math.inf, 1e4], ids=["required", "optional"])
def test_an_order_moves_to_make_room_and_the_change_says_so(skip_cost):
    fleet = [sr.VehicleType(4, 1, skills=["cold"]), sr.VehicleType(8, 1)]
    orders = {"a": (10, FULL), "b": (-10, FULL), "n": (20, FULL | {"skip_cost": 2 * skip_cost})}
    problem = street(orders, fleet, skip_cost=skip_cost, skills=[None, None, None, ["cold"]])
    plan = replan(problem, planned(problem, "a", "b", types=[0, 1]), move_cost=math.inf)
    assert (routes(plan)[1], sorted(routes(plan)[2])) == ("n", ["a", "b"])
    assert [(one.id, one.reason) for one in plan.changes.moved] == [("a", "to make room for n")]
    assert plan.cost == 80


@pytest.mark.parametrize("now", [None, 5])
def test_a_locked_route_neither_gives_nor_takes(now):
    orders = {"a": 20, "b": 10, "c": 30, "d": -10}
    before = planned(street(orders, TWO_VANS), "abc", "d")
    plan = replan(street(orders | {"n": collect(25)}, TWO_VANS), before, locked=[1], now=now)
    assert (plan.routes[0], sorted(routes(plan)[2])) == (before.routes[0], ["d", "n"])


def test_a_locked_route_keeps_its_vehicle_and_its_faults():
    problem = street({"a": (10, FULL), "b": 20, "n": 5}, VAN)
    result = sr.solve(problem, initial=planned(problem, "ab"), locked=[1])
    assert [kind for kind, _ in broken(result.plan)] == ["capacity"]
    assert unserved(result.plan) == {
        "n": "every vehicle that could serve it is locked, out or done"
    }
    assert (result.history[-1].best_cost, result.history[-1].unserved) == (40, 1)


def test_a_locked_route_is_still_delayed():
    problem = street({"a": 20, "b": 10}, VAN)
    plan = replan(problem, planned(problem, "ab"), locked=[1], now=5, delays={1: 7})
    assert starts(plan) == {"a": 27, "b": 47}


def test_weights_stay_within_what_the_kernels_can_add():
    weights = {node: 1 + 1000 * (node // 10) for node in range(1000)}
    found = worth(street({}, VAN), weights, (), set(range(0, 1000, 2)))
    assert sum(found.values()) <= 2**62
    assert found[500] > found[501] > found[490]
