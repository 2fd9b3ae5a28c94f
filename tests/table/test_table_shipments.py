"""Shipments, priorities, and orders that are too large."""

import math

import pytest
from table_samples import load, said, save, settled

import swarmroute as sr
from swarmroute import InputError, Problem, Shipment, VehicleType

HOME = "48.20,16.37"
COURIER = """\
Job,from_lat,from_lon,to_lat,to_lon,Pickup window,Delivery window,Service,kg
Cake,48.22,16.40,48.18,16.33,08:00-09:00,10:00-12:00,5,3
Out,48.20,16.37,48.25,16.35,,09:00-12:00,6,4
Back,48.17,16.39,48.20,16.37,,,7,2
"""


def pairs(problem):
    return [
        (problem.ids[one.pickup], problem.ids[one.delivery], one.loads) for one in problem.shipments
    ]


def test_one_row_with_two_places(tmp_path):
    problem = load(tmp_path, COURIER, depot=HOME)
    assert problem.ids == ("depot", "Cake pickup", "Cake", "Out", "Back")
    assert pairs(problem) == [("Cake pickup", "Cake", (3,))]
    assert problem.coords[:, 0].tolist() == [48.2, 48.22, 48.18, 48.25, 48.17]
    assert (problem.ready.tolist(), problem.service.tolist()) == (
        [0, 480, 600, 540, 0],
        [0, 5, 5, 6, 7],
    )
    assert (problem.delivery.tolist(), problem.pickup.tolist()) == (
        [0, 0, 0, 4, 0],
        [0, 0, 0, 0, 2],
    )


def test_the_plan_fetches_before_it_delivers(tmp_path):
    problem = load(tmp_path, COURIER, depot=HOME, vehicles=1)
    (route,) = sr.solve(problem, max_iterations=1, threads=1).plan.routes
    ids = [visit.id for visit in route.visits]
    assert len(ids) == 4 and ids.index("Cake pickup") < ids.index("Cake")


def test_an_end_at_the_depot_keeps_its_window(tmp_path):
    problem = load(
        tmp_path, COURIER.replace(",,09:00-12:00", ",08:30-09:00,09:00-12:00"), depot=HOME
    )
    assert pairs(problem)[1] == ("Out pickup", "Out", (4,))


def test_one_row_on_a_plane(tmp_path):
    problem = load(
        tmp_path, "id,pickup_x,pickup_y,delivery_x,delivery_y\nA,1,2,3,4\n", depot=(0, 0)
    )
    assert (pairs(problem), problem.coords[1].tolist()) == ([("A pickup", "A", (0,))], [1, 2])


@pytest.mark.parametrize(
    ("header", "drop", "fetch"),
    [
        ("shipment,pickup,delivery", "S,,3", "S,3,"),
        ("Shipment no,type,kg", "S,delivery,3", "S,pickup,"),
        ("shipment,kg", "S,-3", "S,3"),
    ],
)
def test_two_rows_that_share_a_shipment(tmp_path, header, drop, fetch):
    problem = load(tmp_path, f"id,x,y,{header}\nb,1,1,{drop}\na,2,2,{fetch}\n", depot=(0, 0))
    assert pairs(problem) == [("a", "b", (3,))]
    assert not problem.delivery.any() and not problem.pickup.any()


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y,load\ncollect 7,1,1,5\ncollect 8,1,2,6\ndrop 8,2,1,-6\ndrop 7,2,2,-5\n",
        "name,x,y,Order no,Action,load\na,1,1,7,P,5\nb,1,2,8,P,6\nc,2,1,8,D,6\nd,2,2,7,D,5\n",
    ],
)
def test_rows_that_seem_to_pair_up_are_a_question(tmp_path, text):
    problem, _ = settled(tmp_path, text, depot=(0, 0))
    assert problem.shipments == (Shipment(1, 4, 5), Shipment(2, 3, 6))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,1,1,,4\nb,2,2,,-4\n", "no column says which rows pair up"),
        ("a,1,1,S,4\nb,2,2,S,4\n", "row 2, column 'shipment': 'S' is not one pickup and one"),
        ("a,1,1,S,4\nb,2,2,S,-3\n", "row 3: the load is not that which row 2 picks up"),
        ("a,1,1,S,4\nb,2,2,S,-4\nc,3,3,T,-1\n", "row 4, column 'load': -1 is negative"),
    ],
)
def test_rows_that_do_not_pair_up(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, f"id,x,y,shipment,load\n{rows}", depot=(0, 0))


def test_shipments_and_priorities_read_back(tmp_path):
    problem = Problem(
        coords=[(0, 0), (1, 1), (2, 2), (3, 3), (4, 4), (5, 5)],
        ids=list("abcdef"),
        name="day",
        delivery=[0, 0, 0, 0, 0, 2],
        shipments=[Shipment(2, 1, 3), Shipment(3, 4)],
        priority=[0, 1, 1, 0, 0, 7],
        extra={"Priority": ["", "Low", "Low", "", "", "High"]},
        fleet=VehicleType(9, name="van", driver="Driver A"),
    )
    sr.write(problem, tmp_path / "day.xlsx")
    assert sr.read(tmp_path / "day.xlsx") == problem


RANKED = "id,x,y,delivery,{}\ndepot,0,0,,\nfar,9,9,5,{}\nnear,1,0,5,{}\nnext,1,1,5,{}\n".format


@pytest.mark.parametrize(
    "cells",
    [
        ("Priority", "HIGH", "low", "low"),
        ("Priorität", "dringend", "hoch", ""),
        ("Urgency", "high", "", ""),
    ],
)
def test_one_order_of_a_level_outweighs_those_below(tmp_path, cells):
    problem = load(tmp_path, RANKED(*cells))
    assert problem.priority[1] > problem.priority[2:].sum()
    assert problem.extra[cells[0]][1] == cells[1]
    short = problem.replace(fleet=VehicleType(10, 1))
    assert 1 not in sr.solve(short, max_iterations=1, threads=1).plan.unserved


def test_numbers_are_asked_about_only_if_an_order_would_be_left_out(tmp_path):
    text = RANKED("Priority", 1, 3, 3)
    roomy = load(tmp_path, text, vehicles=1)
    assert not roomy.priority.any() and said(roomy, "If an order is left out")
    with pytest.raises(InputError, match="priority_largest or priority_smallest"):
        load(tmp_path, text, vehicles=1, capacity=10)
    for end, ranks in (("largest", [0, 1, 3, 3]), ("smallest", [0, 3, 1, 1])):
        assert (
            load(tmp_path, text, columns={f"priority_{end}": "Priority"}).priority.tolist() == ranks
        )


def test_an_order_is_split_into_full_loads_and_a_rest(tmp_path):
    text = "id,x,y,delivery,pickup,due,service,note\ndepot,0,0,,,,,\n"
    text += "K7,1,1,25,12,90,5,gate\nK8,2,2,10,,,,\n"
    problem = sr.read(save(tmp_path, text), capacity=10, split=True)
    assert problem.ids == ("depot", "K7 (1/3)", "K7 (2/3)", "K7 (3/3)", "K8")
    assert (problem.delivery.tolist(), problem.pickup.tolist()) == (
        [0, 10, 10, 5, 10],
        [0, 10, 2, 0, 0],
    )
    assert (problem.due[3], problem.service[3], problem.extra["note"][3]) == (90, 5, "gate")
    assert sr.solve(problem, max_iterations=1, threads=1).plan.feasible


def split(folder, **fields):
    sr.write(Problem(coords=[(0, 0), (1, 1), (2, 2)], **fields), folder / "day.json")
    return sr.read(folder / "day.json", split=True)


def test_only_vehicles_that_may_serve_it_count(tmp_path):
    fleet = [VehicleType((99, 99)), VehicleType((99, 99), 0, skills=["cold"])]
    fleet += [VehicleType((8, 9), skills=["cold"]), VehicleType((math.inf, 4), skills=["cold"])]
    loads = [[0, 0], [30, 6], [30, 6]]
    problem = split(tmp_path, delivery=loads, skills=[[], ["cold"], []], fleet=fleet, skip_cost=8)
    assert problem.ids == (0, "1 (1/2)", "1 (2/2)", 2)
    assert problem.delivery[1:].tolist() == [[20, 4], [10, 2], [30, 6]]
    assert problem.skip_cost[1:].tolist() == [4, 4, 8]


def test_a_shipment_is_split_at_both_ends(tmp_path):
    problem = split(tmp_path, shipments=[Shipment(2, 1, 0.5)], fleet=VehicleType(0.3))
    assert pairs(problem) == [("2 (1/2)", "1 (1/2)", (0.3,)), ("2 (2/2)", "1 (2/2)", (0.2,))]


def test_too_many_parts_are_refused(tmp_path):
    with pytest.raises(InputError, match="the limit"):
        split(tmp_path, delivery=[0, 1e9, 0], fleet=VehicleType(1))


def test_a_row_has_one_load_and_one_price(tmp_path):
    text = "id,from_x,from_y,to_x,to_y,pickup qty,skip_cost\nA,1,2,3,4,5,40\nB,0,0,3,4,6,\n"
    problem = load(tmp_path, text, depot=(0, 0))
    assert (pairs(problem), problem.delivery[3]) == ([("A pickup", "A", (5,))], 6)
    assert problem.skip_cost.tolist() == [math.inf, 0, 40, math.inf]
