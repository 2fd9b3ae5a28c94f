"""How `Problem` takes shipments, priorities, cost matrices, times by type and richer breaks."""

import dataclasses
import math
import pickle

import numpy as np
import pytest

import swarmroute as sr
from swarmroute import planning
from swarmroute._model.selection import only

INF = math.inf
VAN = sr.VehicleType(9, name="van")
ONES = np.ones((5, 5))
TWICE = [(1, 2), (5, 6)]


def small(**fields):
    usual = {"coords": [(x, 0) for x in range(5)], "ids": list("Dabcd"), "fleet": VAN}
    return sr.Problem(**usual | fields)


def resting(*breaks):
    return small(fleet=dataclasses.replace(VAN, breaks=breaks))


def full():
    return resting(sr.Break(1, windows=TWICE, max_load=3)).replace(
        shipments=[sr.Shipment(4, 2, 3)],
        priority=[0, 1, 2, 3, 4],
        service_by_type={"van": [0, 5, 6, 7, 8]},
        setup_by_type={"van": 1},
        profiles={"toll": sr.Profile(ONES, cost=np.arange(25).reshape(5, 5))},
    )


def test_by_default_no_rule_is_in_use():
    problem = small(shipments=None, priority=0, service_by_type={})
    assert (problem.shipments, problem.day_rules, problem.format_version) == ((), (), 1)
    assert problem == small()


def test_a_shipment_may_be_a_tuple_or_a_dict_and_has_a_load_in_every_unit():
    given = [(1, 2), {"pickup": np.int64(4), "delivery": 3.0, "load": np.array([2, 1])}]
    problem = small(shipments=given, fleet=sr.VehicleType((9, 9)))
    assert problem.shipments == (sr.Shipment(1, 2, (0, 0)), sr.Shipment(4, 3, (2, 1)))
    assert small(shipments=sr.Shipment(1, 2, [3])).shipments[0].loads == (3,)


def test_a_shipment_is_optional_only_if_both_ends_are():
    problem = small(shipments=[(1, 2), (3, 4)], skip_cost=[0, 5, INF, 7, 8])
    assert problem.skip_cost[1:].tolist() == [INF, INF, 7, 8]


def test_a_blank_time_by_type_is_the_usual_one():
    problem = small(service=4, service_by_type={"van": [9, None, math.nan, 0, 7]})
    assert problem.service_by_type["van"].tolist() == [0, 4, 4, 0, 7]
    with pytest.raises(ValueError, match="read-only"):
        problem.service_by_type["van"][1] = 0


def test_a_break_s_ready_and_due_are_the_hull_of_its_windows():
    rest = sr.Break(1, windows=reversed(TWICE))
    assert (rest.ready, rest.due, rest.windows, rest.spans) == (1, 6, *[tuple(TWICE)] * 2)
    assert [rest.window_at(time) for time in (0, 2, 2.5, 9)] == [(1, 2), (1, 2), (5, 6), (5, 6)]
    assert rest == sr.Break(1, 0, INF, windows=TWICE) == dataclasses.replace(rest)
    assert sr.Break(1, windows=[(1, 2)]) == sr.Break(1, 1, 2)


@pytest.mark.parametrize(
    "change",
    [
        {"shipments": [sr.Shipment(4, 2, 2)]},
        {"priority": 1},
        {"service_by_type": {"van": 5}},
        {"setup_by_type": None},
        {"profiles": {"toll": sr.Profile(ONES)}},
        {"fleet": resting(sr.Break(1, 1, 6, max_load=3)).fleet},
        {"fleet": resting(sr.Break(1, windows=TWICE)).fleet},
    ],
)
def test_each_rule_survives_copying_and_counts_for_equality(change):
    problem = full()
    assert problem == problem.replace() == pickle.loads(pickle.dumps(problem))
    assert hash(problem) == hash(full())
    assert problem != problem.replace(**change)


def test_some_of_the_nodes_keep_their_rules():
    problem = only(full(), [0, 2, 4, 1, 1], ids=list("Dbdxy"))
    assert problem.shipments == (sr.Shipment(2, 1, 3),)
    assert problem.priority.tolist() == [0, 2, 4, 1, 1]
    assert problem.service_by_type["van"].tolist() == [0, 6, 8, 5, 5]
    assert problem.profiles["toll"].cost[1].tolist() == [10, 12, 14, 11, 11]


def test_cancelling_one_end_cancels_the_shipment_and_a_new_order_takes_the_usual_times():
    problem = planning.without_orders(full().replace(profiles=None), ["b"])
    assert (problem.ids, problem.shipments) == (("D", "a", "c"), ())
    grown = planning.with_order(problem, "e", (9, 9), service=2, priority=5)
    assert (grown.service_by_type["van"].tolist(), grown.priority[3]) == ([0, 5, 7, 2], 5)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"shipments": [(1, 2), (3, 1)]}, r"shipments\[1\]: .* node 1 \(id 'a'\), is already in"),
        ({"shipments": [(1, 1)]}, "is also its pickup"),
        ({"shipments": [(0, 1)]}, "its pickup, node 0 .* is a depot"),
        ({"shipments": [(1, 5)]}, "its delivery is node 5, but the last node is 4"),
        ({"shipments": [(1, -1)]}, r"shipments\[0\]: delivery must be at least 0"),
        ({"shipments": [("a", "b")]}, "pickup must be a whole number"),
        ({"shipments": [(1, 2, -3)]}, "load must be at least 0"),
        ({"shipments": [(1, 2, INF)]}, "load must be finite"),
        ({"shipments": [(1, 2, (3, 4))]}, "2 number.*1 load unit"),
        ({"shipments": [(1, 2, 3)], "fleet": sr.VehicleType((9, 9))}, "1 number.*2 load unit"),
        ({"shipments": [1, 2]}, r"shipments\[0\]: it must be"),
        ({"shipments": 3}, "shipments must be a list"),
        (
            {"shipments": [(1, 2)], "ready": [0, 9, 0, 0, 0], "due": [99, 99, 8, 99, 99]},
            r"\(id 'b'\), closes at 8, before its pickup, node 1 \(id 'a'\), opens at 9",
        ),
        ({"priority": [0, 0, -1, 0, 0]}, "priority of node 2 .* negative"),
        ({"priority": INF}, "priority of node 1 .* too large"),
        ({"service_by_type": {"vn": 1}}, "no vehicle type is named 'vn' .* has 'van'"),
        ({"service_by_type": [1] * 5}, "must map vehicle types' names"),
        ({"setup_by_type": {"van": [1, 2]}}, r"setup_by_type\['van'\]: setup has shape"),
        ({"setup_by_type": {"van": [0, 0, 0, -2, 0]}}, "'van'.* node 3 .* negative"),
        ({"profiles": {"toll": sr.Profile(cost=ONES)}}, "needs a distance or a duration"),
        ({"profiles": {"toll": (ONES, None, ONES * INF)}}, "'toll': cost of node 0 .* too large"),
        ({"profiles": {"toll": (ONES, None, np.eye(2))}}, "'toll': cost has shape"),
        ({"fleet": [VAN] * 2001}, "the limit is 2000"),
        ({"fleet": sr.VehicleType([1] * 65)}, "the limit is 64"),
    ],
)
def test_bad_rules_are_refused(fields, message):
    with pytest.raises(sr.InputError, match=message):
        small(**fields)


def test_an_error_says_which_shipment_and_node():
    with pytest.raises(sr.InputError) as caught:
        small(shipments=[(1, 2), (3, 2)])
    assert (caught.value.field, caught.value.shipment, caught.value.node) == ("shipments", 1, 2)


@pytest.mark.parametrize(
    ("breaks", "message"),
    [
        ([{"duration": 1}], "window is missing"),
        ([{"duration": 1, "windows": [(1, 5), (4, 6)]}], "1 to 5 and 4 to 6 overlap"),
        ([{"duration": 1, "ready": 2, "windows": TWICE}], "from 1 to 6, beyond ready 2"),
        ([{"duration": 1, "windows": TWICE, "max_load": -1}], "max_load must be at least 0"),
        ([{"duration": 1, "windows": TWICE, "max_load": (1, 1)}], "break 1 has 2 number"),
        ([(3, 0, 0), {"duration": 2, "windows": TWICE}, (1, 6, 6)], "break 3 closes before"),
    ],
)
def test_bad_breaks_are_refused(breaks, message):
    with pytest.raises(sr.InputError, match=message):
        resting(*breaks)


def test_a_problem_at_the_limits_is_solved():
    breaks = [sr.Break(1, 10 * at, 10 * at + 9, max_load=[5] * 64) for at in range(64)]
    breaks[-1] = sr.Break(1, windows=[(630 + 2 * at, 631 + 2 * at) for at in range(256)])
    fleet = [
        sr.VehicleType([9] * 64, 1, 2000 - at, breaks=breaks * (at > 1990)) for at in range(2000)
    ]
    windows = [(700 + 2 * at, 701 + 2 * at) for at in range(256)]
    problem = small(fleet=fleet, delivery=1, windows=[None, windows, None, None, None])
    (route,) = sr.solve(problem, max_iterations=1).plan.routes
    assert (route.vehicle_type, len(route.breaks), len(route.stops)) == (1999, 64, 4)
