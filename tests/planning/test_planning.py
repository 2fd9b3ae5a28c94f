"""Moves, orders and other fleets, on problems small enough to price by hand."""

import math

import numpy as np
import pytest

import swarmroute as sr
from swarmroute import planning


def street(**changes):
    """Four customers along a line, each 10 beyond the last."""
    fields = {
        "coords": [(10 * at, 0) for at in range(5)],
        "ids": ["depot", *"abcd"],
        "delivery": [0, 1, 2, 3, 4],
        "fleet": sr.VehicleType(7, fixed_cost=100),
    }
    return sr.Problem(**fields | changes)


def paths(plan):
    return dict(zip(plan.numbers, (route.path for route in plan.routes), strict=True))


def test_a_move_shows_its_cost_lateness_loads_and_broken_limit():
    plan = sr.evaluate(street(due=[999, 999, 25, 999, 999], late_cost=2), [[1, 2], [3, 4]])
    moved = planning.move(plan, 2, 2, 1)
    assert paths(moved) == {1: (1,), 2: (3, 2, 4)}
    change = planning.difference(plan, moved)
    assert (change.distance, change.lateness, change.late_stops, change.cost) == (0, 15, 1, 30)
    assert change.loads == (
        planning.LoadChange(1, (3,), (1,), (7,)),
        planning.LoadChange(2, (7,), (9,), (7,)),
    )
    assert [one.kind for one in change.broken] == ["capacity"]
    back = planning.difference(moved, plan)
    assert (back.broken, back.violations) == ((), -1)


def test_routes_keep_their_numbers_when_one_empties_or_starts():
    plan = planning.move(sr.evaluate(street(), [[1], [2], [3, 4]]), 1, 2, 0)
    assert paths(plan) == {2: (1, 2), 3: (3, 4)}
    assert paths(planning.move(plan, 4, 7)) == {2: (1, 2), 3: (3,), 7: (4,)}
    assert list(planning.move(plan, 4, None).unserved) == [4]


def test_with_no_position_a_stop_goes_where_it_keeps_its_window():
    problem = street(delivery=0, ready=[0, 0, 0, 0, 50], due=[999, 10, 999, 30, 50], service=0)
    plan = sr.evaluate(problem.replace(ready=[0, 0, 60, 0, 50]), [[1, 3, 4]])
    assert paths(planning.move(plan, 2, 1)) == {1: (1, 3, 4, 2)}


def test_a_new_route_takes_a_free_vehicle_that_can_serve_the_stop():
    fleet = [sr.VehicleType(7, 1), sr.VehicleType(1, 1), sr.VehicleType(7, 1, 50)]
    plan = sr.evaluate(street(fleet=fleet), [[1, 2, 3]], [0])
    moved = planning.move(plan, 4, 2)
    assert (moved.feasible, moved.routes[1].vehicle_type) == (True, 2)


def test_a_reload_stays_where_it_is():
    plan = sr.evaluate(planning.with_second_trips(street()), [[1, 2, 0, 3, 4]])
    assert paths(planning.move(plan, 3, 1, 2)) == {1: (1, 2, 3, 0, 4)}


@pytest.mark.parametrize("given", [(0, 1, 0), (9, 1, 0), (1, 0, 0), (1, 1, 5), (1, 1, -1)])
def test_impossible_moves_are_refused(given):
    with pytest.raises(sr.InputError):
        planning.move(sr.evaluate(street(), [[1, 2]]), *given)


def test_plans_over_a_missing_road_do_not_differ_by_nan():
    distance = np.full((5, 5), math.inf)
    plan = sr.evaluate(street(distance=distance), [[1, 2], [3, 4]])
    assert planning.difference(plan, planning.move(plan, 1, 1, 1)).cost == 0


def test_an_order_can_be_added_and_cancelled():
    problem = street(late_cost=[0, 2, 2, 2, 5], extra={"phone": list("01234")})
    grown = planning.with_order(problem, "e", (50, 0), delivery=5, due=9, extra={"phone": "5"})
    assert (grown.ids[5], grown.delivery[5], grown.due[5], grown.late_cost[5]) == ("e", 5, 9, 2)
    assert grown.extra["phone"][5] == "5"
    assert planning.without_orders(grown, ["e"]) == problem


def test_cancelling_renumbers_depots_matrices_and_windows():
    distance = np.arange(25.0).reshape(5, 5) * (1 - np.eye(5))
    fleet = sr.VehicleType(7, start_depot=3, reload_depots=[3])
    windows = [None, None, [(0, 5), (8, 9)], None, None]
    problem = street(distance=distance, depots=[0, 3], fleet=fleet, windows=windows)
    less = planning.without_orders(problem, ["a"])
    assert (less.depots, less.fleet[0].start_depot, less.fleet[0].reload_depots) == (
        (0, 2),
        2,
        (2,),
    )
    assert (less.distance[1, 2], less.windows[1]) == (13, ((0, 5), (8, 9)))


@pytest.mark.parametrize(
    ("problem", "arguments", "words"),
    [
        (street(), {"id": "a"}, "already an order"),
        (street(), {"id": "e", "colour": 1}, "no field colour"),
        (street(), {"id": "e", "delivery": [1, 2]}, "needs 1 number"),
        (street(distance=np.ones((5, 5))), {"id": "e"}, "come from a table"),
    ],
)
def test_an_order_that_cannot_be_added(problem, arguments, words):
    with pytest.raises(sr.InputError, match=words):
        planning.with_order(problem, position=(1, 1), **arguments)


def test_what_if_prices_each_fleet():
    plan = sr.evaluate(street(), [[1, 2], [3, 4]])
    fewer, more, trips = planning.what_if(plan, max_iterations=5)
    assert (fewer.difference.vehicles, fewer.difference.left_out) == (-1, 1)
    assert (more.plan, more.note) == (None, "Another vehicle would stay at the depot.")
    assert (trips.difference.vehicles, trips.difference.cost, trips.plan.feasible) == (
        -1,
        -100,
        True,
    )


def test_an_extra_vehicle_is_of_the_type_that_is_missed_and_is_paid_for():
    fleet = [
        sr.VehicleType(7, 1, 100, name="van"),
        sr.VehicleType(7, 0, 30, name="cold", skills="ice"),
    ]
    problem = street(fleet=fleet, skills=[None, None, None, None, "ice"])
    more = planning.what_if(sr.evaluate(problem, [[1, 2, 3]], [0]), max_iterations=5)[1]
    assert (more.note, more.plan.feasible, more.plan.costs.vehicles) == (
        "With another cold.",
        True,
        130,
    )


def test_both_ends_of_a_shipment_change_route_together():
    problem = street(delivery=0, shipments=[sr.Shipment(4, 2, 5)])
    plan = sr.evaluate(problem, [[4, 2], [1, 3]])
    for end in (2, 4):
        moved = planning.move(plan, end, 2)
        (route,) = moved.routes
        assert (moved.feasible, moved.distance) == (True, 80)
        assert route.stops.index(4) < route.stops.index(2)
        assert set(planning.move(plan, end, None).unserved) == {2, 4}
    assert not planning.move(plan, 2, 1, 0).feasible


def test_a_move_under_way_leaves_the_past_alone():
    problem = street(delivery=0, pickup=[0, 1, 1, 1, 1])
    morning = sr.evaluate(problem, [[2, 3], [4, 1]])
    plan = sr.evaluate(problem, morning.routes, initial=morning, now=5)
    moved = planning.move(plan, 1, 1)
    assert (moved.now, moved.feasible, paths(moved)) == (5, True, {1: (2, 3, 1), 2: (4,)})
    with pytest.raises(sr.InputError, match="route 1 has been there, or is on its way"):
        planning.move(plan, 2, 2)
    with pytest.raises(sr.InputError, match="in the past"):
        planning.move(plan, 1, 1, 0)
    assert [one.plan for one in planning.what_if(plan)] == [None] * 3
