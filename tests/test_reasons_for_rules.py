"""What a plan says of a shipment or a break that cannot be, and of an order that is too large."""

import math

import pytest

import swarmroute as sr

INF = math.inf
# The road from 1 to 2 is long, and the way through 3 short.
DETOUR = [[0, 1, 1, 1], [1, 0, 50, 2], [1, 1, 0, 1], [1, 1, 3, 0]]


def street(load=5, vehicle=None, **fields):
    """A shipment from `far`, 20 from the depot, to `near`, 10 from it."""
    usual = {
        "coords": [(0, 0), (20, 0), (10, 0), (0, 1)],
        "ids": ["depot", "far", "near", "other"],
        "shipments": [sr.Shipment(1, 2, load)],
        "fleet": sr.VehicleType(**{"capacity": 9, "name": "van", **(vehicle or {})}),
    }
    return sr.Problem(**usual | fields)


def unserved(problem):
    return sr.solve(problem, max_iterations=3).plan.unserved


COLD, LIFT = (sr.VehicleType(9, name=skill, skills=skill) for skill in ("cold", "lift"))
PAIRS = {
    "shipment 10 exceeds capacity 9; --split would divide it": street(10),
    "with the other goods of the shipment's two ends, a load of 10 exceeds capacity 9": street(
        pickup=[0, 2, 0, 0], delivery=[0, 0, 3, 0]
    ),
    "a shipment has two stops, and max_stops is 1": street(vehicle={"max_stops": 1}),
    "its shipment needs 'cold' and 'lift', which no vehicle has together": street(
        skills=[None, "cold", "lift", None], fleet=[COLD, LIFT]
    ),
    "after the pickup, the delivery's window closes at 32, "
    "and the earliest possible arrival is 33": street(
        due=[INF, INF, 32, INF], service_by_type={"van": 3}
    ),
    "a route for its shipment ends at 44 at the earliest, but the day ends at 43": street(
        service=2, vehicle={"shift_end": 43}
    ),
    "after the pickup, the delivery's window closes at 5, "
    "and the earliest possible arrival is 6": street(distance=DETOUR, due=[INF, INF, 5, INF]),
    "no road leads from its pickup to its delivery": street(
        distance=[[0, 1, 1, 1], [1, 0, INF, INF], [1, 1, 0, 1], [1, 1, 1, 0]]
    ),
}


@pytest.mark.parametrize("reason", PAIRS)
def test_a_shipment_is_judged_as_a_pair(reason):
    assert unserved(PAIRS[reason]) == {1: reason, 2: reason}


def test_the_other_end_says_which_one_is_at_fault():
    late = "its window closes at 19, and the earliest possible arrival is 20"
    assert unserved(street(due=[INF, 19, INF, INF])) == {1: late, 2: f"its pickup at far: {late}"}


def test_each_type_may_fail_at_another_end():
    problem = street(vehicles=[None, "cold", "lift", None], fleet=[COLD, LIFT])
    assert unserved(problem)[1] == (
        "fits no vehicle type (cold: its delivery at near: is only for 'lift'; "
        "lift: is only for 'cold')"
    )


def test_a_shipment_that_is_in_time_only_by_way_of_another_stop_is_served():
    plan = sr.solve(street(distance=DETOUR, due=[INF, INF, 6, INF]), max_iterations=20).plan
    assert [route.stops for route in plan.routes] == [(1, 3, 2)]


def test_an_optional_shipment_is_left_out_for_the_sum_of_its_ends():
    plan = sr.solve(street(skip_cost=[0, 3, 4, INF]), max_iterations=3).plan
    assert plan.skipped == dict.fromkeys((1, 2), "optional, and left out with its other end for 7")
    assert plan.costs.skipped == 7


def test_a_type_s_own_service_counts_against_it_alone():
    fleet = [sr.VehicleType(9, name=name, shift_end=45) for name in ("slow", "quick")]
    problem = street(shipments=None, fleet=fleet, service=9, service_by_type={"quick": 1})
    assert unserved(problem) == {}
    assert (
        "quick: a route to it ends at 46"
        in unserved(problem.replace(service_by_type={"quick": 6}))[1]
    )


def test_splitting_is_offered_only_where_it_could_help():
    fleet = [sr.VehicleType(4, name="bike"), sr.VehicleType(20, name="lorry", max_distance=5)]
    problem = street(shipments=None, delivery=[0, 10, 0, 0], fleet=fleet)
    assert "--split" not in unserved(problem)[1]
    assert unserved(problem.replace(vehicles=[None, "bike", None, None]))[1].endswith("divide it")
    assert unserved(problem.replace(fleet=sr.VehicleType(0)))[1] == "delivery 10 exceeds capacity 0"


def test_a_break_that_the_load_rules_out():
    rest = sr.Break(1, 0, 15, max_load=4)
    problem = street(shipments=None, delivery=[0, 5, 0, 0], vehicle={"breaks": [rest]})
    (fault,) = sr.evaluate(problem, [[1]]).violations
    assert (fault.kind, fault.message) == (
        "break",
        "route 1 takes its break with 5 on board, over its max_load of 4",
    )
    assert unserved(problem)[1].startswith("with its breaks, even a route to it alone takes its")


def test_an_earlier_trip_can_make_room_for_a_break():
    vehicle = {"breaks": [sr.Break(1, 0, 15, max_load=4)], "reload_depots": [0]}
    assert unserved(street(shipments=None, delivery=[0, 5, 0, 0], vehicle=vehicle)) == {}


@pytest.mark.parametrize(
    ("routes", "faults"),
    [
        ([[2, 1]], ["route 1 delivers to near what it has not picked up at far on that trip"]),
        ([[1, 0, 2]], ["route 1 delivers to near what it has not picked up at far on that trip"]),
        ([[1]], ["route 1 picks up at far what it does not deliver to near on that trip"]),
    ],
)
def test_a_broken_shipment_names_both_ends(routes, faults):
    plan = sr.evaluate(street(vehicle={"reload_depots": [0]}), routes)
    assert [(one.kind, one.message) for one in plan.violations] == [("pairing", *faults)]
