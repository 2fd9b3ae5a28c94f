"""`now`: what is over stays, and goods stay where they are."""

import math

import pytest
from replanning_support import broken, collect, planned, replan, routes, starts, street, unserved

import swarmroute as sr

MORNING = {"a": 10, "b": 20, "c": 30}  # served at 10, 30 and 50, and back at 90
VAN, TWO_VANS = sr.VehicleType(5, 1, 50), sr.VehicleType(5, 2, 50)
RELOADING = sr.VehicleType(5, 1, 50, reload_depots=[0], reload_time=8)


def afternoon(fleet, new, now, old=MORNING, route="abc", through_file=False, **options):
    """The morning's plan, replanned with the orders in `new`; None there cancels one."""
    before = planned(street(old, fleet), route)
    problem = street({label: one for label, one in (old | new).items() if one is not None}, fleet)
    if through_file:
        before = sr.read_plan(problem, before.to_dict())
    return replan(problem, before, now=now, **options)


def test_a_late_order_goes_on_a_van_that_has_not_left():
    plan = afternoon(TWO_VANS, {"n": 25}, 22)
    assert routes(plan) == {1: "abc", 2: "n"}
    assert starts(plan) == {"a": 10, "b": 30, "c": 50, "n": 47}
    assert (plan.now, plan.cost, plan.feasible) == (22, 210, True)
    assert [route.committed for route in plan.routes] == [2, 0]


def test_a_van_that_is_due_to_leave_now_has_not_left():
    assert sorted(routes(afternoon(TWO_VANS, {"n": 25}, 0))[1]) == list("abcn")


def test_a_late_order_with_no_van_at_the_depot_is_unserved():
    plan = afternoon(VAN, {"n": 25}, 22)
    assert unserved(plan)["n"].startswith("its goods are at the depot, and every vehicle")
    assert (routes(plan), broken(plan)) == ({1: "abc"}, [])


@pytest.mark.parametrize(("now", "leaves"), [(22, 98), (70, 98), (200, 208)])
def test_a_late_order_goes_on_a_later_trip(now, leaves):
    plan = afternoon(RELOADING, {"n": 25}, now, move_cost=math.inf)
    (reload,) = plan.routes[0].reloads
    assert (routes(plan), reload.arrival, reload.departure) == ({1: "abc|n"}, 90, leaves)
    assert (starts(plan)["n"], plan.distance) == (leaves + 25, 110)


def test_a_trip_that_is_being_loaded_takes_more_and_leaves_on_time():
    plan = afternoon(RELOADING, {"n": 5}, 33, route="a|bc")
    assert sorted(routes(plan)[1].split("|")[1]) == list("bcn")
    assert plan.routes[0].reloads[0].departure == 38


def test_no_trip_beyond_the_most():
    plan = afternoon(
        sr.VehicleType(5, 1, reload_depots=[0], max_trips=2), {"n": 5}, 45, route="a|bc"
    )
    assert (routes(plan), list(unserved(plan))) == ({1: "a|bc"}, ["n"])


def test_a_new_pickup_goes_to_a_van_on_the_road_but_not_before_its_next_stop():
    plan = afternoon(TWO_VANS, {"n": collect(15, due=60)}, 21)
    assert routes(plan) == {1: "abnc"}


def test_a_van_that_is_on_its_way_home_for_good_takes_no_pickup():
    assert routes(afternoon(TWO_VANS, {"n": collect(15)}, 61)) == {1: "abc", 2: "n"}


def test_an_open_route_goes_on_from_its_last_stop():
    plan = afternoon(sr.VehicleType(5, 1, end_depot=None), {"n": collect(35)}, 100)
    assert (starts(plan)["n"], plan.distance, plan.routes[0].end) == (105, 35, 115)


@pytest.mark.parametrize("through_file", [False, True])
@pytest.mark.parametrize(("amount", "served"), [(2, True), (3, False)])
def test_cancelled_goods_and_returns_take_room(amount, served, through_file):
    old = {"a": (10, {"pickup": 1}), "b": 20, "c": (30, {"delivery": 2})}
    plan = afternoon(VAN, {"c": None, "n": collect(25, amount)}, 22, old, through_file=through_file)
    assert ("n" in starts(plan)) == served
    assert plan.routes[0].visits[1].load == 3
    assert [(one.id, one.reason) for one in plan.changes.dropped] == [("c", "cancelled")]


@pytest.mark.parametrize("through_file", [False, True])
def test_an_order_that_was_served_and_deleted_changes_no_time(through_file):
    plan = afternoon(VAN, {"a": None}, 35, through_file=through_file)
    assert (starts(plan), plan.distance) == ({"b": 30, "c": 50}, 60)


def test_a_van_drives_by_a_stop_that_was_cancelled_on_its_way_there():
    plan = afternoon(VAN, {"b": None}, 25)
    assert (starts(plan), plan.routes[0].visits[-1].load) == ({"a": 10, "c": 40}, 1)


def test_a_van_with_all_its_stops_cancelled_is_free_once_it_is_back():
    plan = afternoon(VAN, {"c": None, "n": 5}, 10, {"c": 30}, "c")
    assert (routes(plan), plan.routes[0].departure) == ({1: "n"}, 60)


def test_an_order_that_has_grown_is_not_on_board():
    plan = afternoon(VAN, {"c": (30, {"delivery": 2})}, 22)
    words = "left with 3 for orders that now ask for 4: enter what was added as a new order"
    assert broken(plan) == [("goods", f"route 1 {words}")]


def test_what_is_over_keeps_its_times_when_the_speed_changes():
    before = planned(street(MORNING, VAN), "abc")
    plan = replan(street(MORNING, VAN, speed=0.5), before, now=35)
    assert starts(plan) == {"a": 10, "b": 30, "c": 60}


def test_a_break_that_was_taken_keeps_its_time_and_is_not_taken_again():
    van = sr.VehicleType(5, 1, breaks=[sr.Break(15, 20, 25)])
    before = planned(street(MORNING, van), "abc")
    plan = afternoon(van, {"n": collect(35)}, 50)
    assert plan.routes[0].breaks == before.routes[0].breaks
    assert (plan.feasible, plan.routes[0].end) == (True, 125)


def test_a_van_that_leaves_after_the_break_goes_without():
    plan = afternoon(sr.VehicleType(5, 2, breaks=[sr.Break(15, 20, 25)]), {"n": 5}, 40)
    assert (plan.feasible, plan.routes[1].breaks, starts(plan)["n"]) == (True, (), 45)
    assert replan(plan.problem, plan, now=42).feasible


@pytest.mark.parametrize(
    "limit", [{"max_distance": 69}, {"max_stops": 3}, {"max_duration": 109}, {"max_travel": 69}]
)
def test_limits_count_what_is_used(limit):
    plan = afternoon(sr.VehicleType(5, 1, **limit), {"n": collect(35)}, 35)
    assert (routes(plan), broken(plan)) == ({1: "abc"}, [])
    wider = {name: most + 1 for name, most in limit.items()}
    assert afternoon(sr.VehicleType(5, 1, **wider), {"n": collect(35)}, 35).feasible


def test_a_day_with_no_news_costs_the_same_at_any_time():
    rates = {"duration_cost": 0.5, "travel_cost": 0.25, "service_cost": 2, "overtime_cost": 3}
    van = sr.VehicleType(5, 1, 50, regular_duration=40, reload_depots=[0], reload_time=8, **rates)
    orders = {"a": (10, {"ready": 15}), "b": (20, {"due": 20}), "c": 30}
    problem = street(orders, van, early_cost=1, late_cost=2, setup=[0, 3, 3, 3])
    before = planned(problem, "ab|c")
    for now in range(0, 170, 7):
        plan = sr.evaluate(problem, before, initial=before, now=now)
        assert (plan.routes, plan.costs) == (before.routes, before.costs), now


def test_reasons_name_the_time():
    plan = afternoon(TWO_VANS, {"n": (25, {"due": 30}), "o": (25, {"due": 50})}, 35)
    assert unserved(plan) == {
        "n": "its window closed at 30, and it is 35",
        "o": "no vehicle can still serve it: even with no other stop, a new route reaches "
        "customer o at 60, after its hard limit of 50",
    }


def test_a_shipment_that_was_picked_up_stays_on_its_van():
    orders = {"p": collect(10, 0), "a": 20, "d": collect(-40, 0), "z": -41}
    problem = street(orders, TWO_VANS, shipments=[("p", "d", 4)])
    plan = replan(problem, planned(problem, "pad", "z"), now=5)
    assert routes(plan) == {1: "pad", 2: "z"}
    assert [visit.load for visit in plan.routes[0].visits] == [5, 4, 0]


def test_a_new_shipment_goes_to_a_van_on_the_road():
    before = planned(street(MORNING, VAN), "abc")
    orders = MORNING | {"p": collect(25, 0), "d": collect(5, 0)}
    plan = replan(street(orders, VAN, shipments=[("p", "d", 5)]), before, now=22)
    assert (routes(plan), plan.feasible) == ({1: "abcpd"}, True)


def test_a_plan_under_way_stays_so():
    plan = afternoon(TWO_VANS, {"n": 25}, 22)
    again = replan(plan.problem, plan)
    assert (again.now, routes(again)) == (22, routes(plan))


@pytest.mark.parametrize(
    ("options", "field", "words"),
    [
        ({"now": 5, "initial": None}, "now", "now needs the plan that says what has happened"),
        ({"locked": [1], "initial": None}, "locked", "locked needs the plan"),
        ({"delays": {1: 5}, "initial": None}, "delays", "delays need the plan"),
        ({"now": "10:30"}, "now", "now must be a number, not '10:30'"),
        ({"now": math.nan}, "now", "now must be a number"),
        ({"now": math.inf}, "now", "now must be finite"),
        ({"delays": {1: 5}}, "delays", "give now too"),
        ({"now": 5, "delays": [25]}, "delays", "such as {2: 25}"),
        ({"now": 5, "delays": {7: 5}}, "delays", "the plan has no route 7; its routes are 1, 2"),
        ({"now": 5, "delays": {"VAN": 5}}, "delays", "no route or vehicle 'VAN'"),
        ({"now": 5, "delays": {1: -5}}, "delays", "the delay of route 1 must be at least 0"),
        ({"now": 5, "delays": {1: 5, "1": 6}}, "delays", "names route 1 twice"),
        ({"locked": [True]}, "locked", "the plan has no route or vehicle True"),
        ({"now": 5, "delays": {1: math.inf}, "locked": [1]}, "locked", "its vehicle is out"),
        ({"now": 5, "algorithm": "paper"}, None, "paper cannot model now"),
        ({"locked": [1], "algorithm": "pso"}, None, "pso cannot model locked"),
    ],
)
def test_bad_input_names_its_cause(options, field, words):
    problem = street(MORNING, TWO_VANS)
    with pytest.raises(sr.InputError) as caught:
        sr.solve(problem, **{"initial": planned(problem, "ab", "c"), **options})
    assert words in str(caught.value)
    assert caught.value.field == field


def test_time_cannot_go_back():
    plan = afternoon(VAN, {}, 22)
    with pytest.raises(sr.InputError, match="now is 21, but the plan was made at 22"):
        replan(plan.problem, plan, now=21)


def test_the_way_from_a_depot_to_itself_is_not_driven():
    fields = {"distance": [[999, 10, 20], [10, 0, 10], [20, 10, 0]], "delivery": [0, 1, 1]}
    before = sr.evaluate(sr.Problem(**fields, fleet=RELOADING), [[1, 0, 2]])
    assert replan(before.problem, before, now=15).routes == before.routes


def test_loading_is_not_begun_again_where_there_are_two_depots():
    van = sr.VehicleType(1, 1, reload_depots=[0, 3], reload_time=8)
    fields = {"coords": [(0, 0), (10, 0), (20, 0), (90, 0)], "delivery": [0, 1, 1, 0]}
    before = sr.evaluate(sr.Problem(**fields, depots=[0, 3], fleet=van), [[1, 0, 2]])
    assert replan(before.problem, before, now=25).routes == before.routes
