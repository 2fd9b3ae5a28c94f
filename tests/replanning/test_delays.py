"""Vehicles that are late, out, or no longer in the fleet."""

import math

import pytest
from replanning_support import broken, collect, planned, replan, routes, starts, street, unserved

import swarmroute as sr

MORNING = {"a": 10, "b": 20, "c": 30}  # served at 10, 30 and 50, and back at 90
VAN = sr.VehicleType(5, 1)
NAMED = [sr.VehicleType(5, 1, 50, name=name, reload_depots=[0]) for name in ("north", "south")]


def delayed(now, delay, orders=MORNING, fleet=VAN, **fields):
    problem = street(orders, fleet, **fields)
    return replan(problem, planned(problem, "abc"), now=now, delays={1: delay}, move_cost=math.inf)


@pytest.mark.parametrize(
    ("now", "times", "end"),
    [
        (0, (35, 55, 75), 115),
        (15, (10, 55, 75), 115),
        (25, (10, 55, 75), 115),
        (70, (10, 30, 50), 115),
        (95, (10, 30, 50), 90),
    ],
    ids=["at the depot", "serving", "driving", "driving home", "home"],
)
def test_a_delay_counts_from_now(now, times, end):
    plan = delayed(now, 25)
    assert (tuple(starts(plan).values()), plan.routes[0].end, plan.delays) == (times, end, {1: 25})
    assert replan(plan.problem, plan, now=now + 1, move_cost=math.inf).routes == plan.routes


@pytest.mark.parametrize(("delay", "start"), [(25, 100), (70, 110)])
def test_a_wait_takes_up_a_delay(delay, start):
    assert starts(delayed(40, delay, MORNING | {"b": (20, {"ready": 100})}))["b"] == start


def test_delays_add_up():
    plan = delayed(25, 25)
    plan = replan(plan.problem, plan, now=25, delays={1: 5})
    assert (starts(plan)["b"], plan.delays) == (60, {1: 30})


def test_goods_that_would_come_too_late_are_unserved_and_no_other_van_has_them():
    plan = delayed(25, 25, MORNING | {"c": (30, {"due": 70})}, sr.VehicleType(5, 2))
    assert (routes(plan), broken(plan)) == ({1: "ab"}, [])
    assert unserved(plan) == {
        "c": "its goods are on route 1: even with no other stop, route 1 reaches customer c at 75, "
        "after its hard limit of 70"
    }
    wider = street(MORNING | {"c": (30, {"due": 74})}, sr.VehicleType(5, 2))
    assert routes(replan(wider, plan, now=30)) == {1: "ab"}


def test_goods_that_are_back_at_the_depot_go_out_again():
    plan = delayed(25, 25, MORNING | {"c": (30, {"due": 70})}, sr.VehicleType(5, 2))
    plan = replan(street(MORNING, sr.VehicleType(5, 2)), plan, now=90)
    assert (routes(plan), starts(plan)["c"]) == ({1: "ab", 2: "c"}, 120)


def test_a_pickup_moves_to_another_van_and_the_change_says_why():
    plan = delayed(25, 25, MORNING | {"c": collect(30, due=70)}, sr.VehicleType(5, 2))
    assert routes(plan) == {1: "ab", 2: "c"}
    assert plan.changes.moved[0].words(plan.problem) == (
        "from route 1 at 50 to route 2 at 55 (as planned, route 1 reaches customer c at 75, "
        "after its hard limit of 70)"
    )


def test_a_delay_that_nothing_can_mend_is_a_violation():
    plan = delayed(25, 25, MORNING | {"b": (20, {"due": 40})})
    words = "route 1 reaches customer b at 55, after its hard limit of 40"
    assert (routes(plan), broken(plan)) == ({1: "abc"}, [("window", words)])
    home = delayed(70, 25, fleet=sr.VehicleType(5, 1, shift_end=100))
    assert broken(home) == [("shift", "route 1 ends at 115, after 100")]


def test_a_delay_is_priced_where_lateness_is():
    plan = delayed(25, 25, MORNING | {"b": (20, {"due": 40})}, late_cost=2)
    assert (plan.feasible, plan.costs.lateness) == (True, 30)


def test_a_delayed_van_takes_the_next_window():
    plan = delayed(25, 25, windows=[None, None, [(0, 40), (80, 99)], None])
    assert (plan.feasible, starts(plan)["b"], plan.routes[0].visits[1].window) == (True, 80, 1)


def test_a_break_that_a_delay_would_pass_is_taken_by_the_roadside():
    plan = delayed(25, 40, fleet=sr.VehicleType(5, 1, breaks=[sr.Break(15, 60, 70)]))
    (rest,) = plan.routes[0].breaks
    assert (plan.feasible, rest.start, starts(plan)["b"]) == (True, 60, 85)


def test_a_van_that_is_out_keeps_its_past_and_its_goods():
    problem = street(MORNING | {"c": collect(30), "d": 5}, NAMED)
    plan = replan(problem, planned(problem, "abc|d", types=[0]), now=25, delays={"north": math.inf})
    assert (routes(plan)[1], sorted(routes(plan)[2])) == ("a", ["c", "d"])
    assert unserved(plan) == {"b": "its goods are on route 1, whose vehicle is out"}
    assert (plan.routes[0].end, plan.routes[0].end_depot, broken(plan)) == (20, None, [])
    assert {one.reason for one in plan.changes.moved} == {"its vehicle is out"}
    later = replan(problem, sr.read_plan(problem, plan.to_dict()), now=500)
    assert (routes(later), unserved(later)) == (routes(plan), unserved(plan))


@pytest.mark.parametrize("first", ["north", "south"], ids=["with a route", "spare"])
def test_a_van_that_is_out_before_it_leaves_stays_out(first):
    problem = street(MORNING, NAMED)
    plan = replan(problem, planned(problem, "abc", types=[0]), now=0, delays={first: math.inf})
    (route,) = plan.routes
    assert NAMED[route.vehicle_type].name != first
    problem = street(MORNING | {"n": (5, {"due": 12})}, NAMED)
    assert list(unserved(replan(problem, sr.read_plan(problem, plan.to_dict()), now=1))) == ["n"]


@pytest.mark.parametrize("through_file", [False, True])
@pytest.mark.parametrize("now", [None, 0])
def test_the_stops_of_a_van_that_left_the_fleet_go_to_others(now, through_file):
    before = planned(street(MORNING, NAMED), "ab", "c", types=[0, 1])
    problem = street(MORNING, NAMED[1:])
    before = sr.read_plan(problem, before.to_dict()) if through_file else before
    plan = replan(problem, before, now=now, move_cost=math.inf)
    assert (sorted(routes(plan)[2]), plan.feasible, plan.problem) == (list("abc"), True, problem)
    assert {one.reason for one in plan.changes.moved} == {"its vehicle left the fleet"}


@pytest.mark.parametrize("through_file", [False, True])
def test_a_van_on_the_road_that_left_the_fleet_delivers_what_it_has_loaded(through_file):
    orders = MORNING | {"p": collect(35), "d": 5}
    before = planned(street(orders, NAMED), "abcp|d", types=[0])
    problem = street(orders, NAMED[1:])
    before = sr.read_plan(problem, before.to_dict()) if through_file else before
    plan = replan(problem, before, now=25)
    assert (routes(plan)[1], sorted(routes(plan)[2]), plan.feasible) == ("abc", ["d", "p"], True)
    assert [plan.problem.fleet[one.vehicle_type].name for one in plan.routes] == ["north", "south"]
    assert any("north, is no longer in the fleet" in note for note in plan.notes)
    for again in (sr.read_plan(problem, plan.to_dict()), replan(plan.problem, plan, now=26)):
        assert (routes(again), again.cost, again.feasible) == (routes(plan), plan.cost, True)


def test_with_fewer_vans_those_on_the_road_count_first():
    orders = MORNING | {"c": (30, {"ready": 200})}
    before = planned(street(orders, sr.VehicleType(5, 2), departure="flexible"), "c", "ab")
    plan = replan(street(orders, VAN, departure="flexible"), before, now=5)
    assert (routes(plan), list(unserved(plan)), broken(plan)) == ({2: "ab"}, ["c"], [])


@pytest.mark.parametrize(("now", "stranded"), [(35, []), (45, ["b"])], ids=["loading", "loaded"])
def test_a_van_that_is_out_on_its_second_trip_has_those_goods(now, stranded):
    fleet = sr.VehicleType(5, 2, reload_depots=[0], reload_time=10)
    problem = street({"a": 10, "b": 20}, fleet)
    plan = replan(problem, planned(problem, "a|b"), now=now, delays={1: math.inf})
    for one in (plan, replan(problem, sr.read_plan(problem, plan.to_dict()), now=99)):
        assert (list(unserved(one)), broken(one)) == (stranded, [])
