import io

import pandas as pd
import pytest
from table_samples import FLEET, ORDERS, load, said, save, save_book

from swarmroute import InputError, VehicleType
from swarmroute._files.table.problem import read_table

TYPES = (
    VehicleType(
        30,
        2,
        80,
        shift_start=420,
        shift_end=900,
        max_duration=390,
        start_depot=0,
        end_depot=0,
        name="van",
    ),
    VehicleType(12.5, None, 10, start_depot=0, end_depot=None, name="bike"),
)
TWO_DEPOTS = "id,kind,x,y,delivery\na,,1,1,2\nNorth,depot,0,9,\nSouth,depot,0,0,\n"
TWO_UNITS = "id,x,y,Delivery (kg),pickup_crates\ndepot,0,0,,\na,1,1,200,3\n"


def with_fleet(folder, orders, fleet, **flags):
    return load(folder, orders, fleet=save(folder, fleet, "fleet.csv"), **flags)


def test_a_fleet_from_a_file_a_data_frame_or_objects(tmp_path):
    for fleet in (save(tmp_path, FLEET, "fleet.csv"), pd.read_csv(io.StringIO(FLEET)), TYPES):
        assert load(tmp_path, ORDERS, fleet=fleet).fleet == TYPES


@pytest.mark.parametrize("order", [1, -1])
def test_a_fleet_as_another_sheet(tmp_path, order):
    sheets = [("Sheet1", [["x", "y"], [0, 0]]), ("Sheet2", [["type", "capacity"], ["van", 8]])]
    vehicle = read_table(save_book(tmp_path, dict(sheets[::order]))).fleet[0]
    assert (vehicle.name, vehicle.capacity) == ("van", 8)


def test_flags_override_every_type(tmp_path):
    problem = with_fleet(tmp_path, ORDERS, FLEET, capacity=99, distance_cost=2)
    assert {(one.capacity, one.distance_cost) for one in problem.fleet} == {(99, 2)}
    with pytest.raises(InputError, match="one number for 2 vehicle types"):
        with_fleet(tmp_path, ORDERS, FLEET, vehicles=4)


def test_a_missing_capacity_says_what_to_give(tmp_path):
    with pytest.raises(InputError, match="give --capacity, or a fleet table"):
        load(tmp_path, ORDERS, capacity=None)


def test_each_depot_gets_vehicles_when_there_is_no_fleet_table(tmp_path):
    problem = load(tmp_path, TWO_DEPOTS)
    assert (problem.ids, problem.depots) == (("North", "South", "a"), (0, 1))
    assert [(one.start_depot, one.end_depot) for one in problem.fleet] == [(0, 0), (1, 1)]
    assert said(problem, "Each of the 2 depots has its own vehicles")


def test_depots_by_id(tmp_path):
    fleet = "capacity,start_depot,end_depot,open\n5,south,,\n5,South,North,no\n5,,,yes\n"
    problem = with_fleet(tmp_path, TWO_DEPOTS, fleet)
    assert [(one.start_depot, one.end_depot) for one in problem.fleet] == [
        (1, 1),
        (1, 0),
        (0, None),
    ]
    assert said(problem, "no depot start at 'North'")


def test_load_units_are_matched_by_name(tmp_path):
    problems = [
        with_fleet(tmp_path, TWO_UNITS, "capacity_crates,Capacity KG,capacity_m3\n40,900,7\n"),
        load(tmp_path, TWO_UNITS, capacity={"crates": 40, "KG": 900}),
        load(tmp_path, TWO_UNITS, capacity=[900, 40]),
    ]
    for problem in problems:
        assert (problem.load_names, problem.fleet[0].capacity) == (("kg", "crates"), (900, 40))
        assert (problem.delivery[1].tolist(), problem.pickup[1].tolist()) == ([200, 0], [0, 3])
    assert said(problems[0], "Not used: 'capacity_m3'")


def test_a_plain_pickup_shares_the_unit_of_the_delivery(tmp_path):
    problem = load(tmp_path, TWO_UNITS.replace("_crates", ""))
    assert (problem.load_names, problem.pickup[1]) == (("kg",), 3)


@pytest.mark.parametrize("capacity", [900, {"kg": 900}, {"kg": 1, "crates": 2, "m3": 3}])
def test_a_capacity_that_does_not_fit_the_units(tmp_path, capacity):
    with pytest.raises(InputError, match="in 'kg', in 'crates'"):
        load(tmp_path, TWO_UNITS, capacity=capacity)


@pytest.mark.parametrize(
    ("orders", "fleet", "message"),
    [
        (TWO_UNITS, "capacity_kg\n5\n", "add capacity_crates"),
        (ORDERS, "name,count\nvan,1\n", "no capacity column"),
        (ORDERS, "name,capacity\nvan,\n", "row 2, column 'capacity': the capacity is missing"),
        (ORDERS, "capacity,count\n5,1\n5,1.5\n", "row 3, column 'count': .* whole number"),
        (ORDERS, "capacity,depot\n5,007\n", "row 2, column 'depot': '007' is not a depot"),
        (ORDERS, "capacity,fixed_cots\n5,1\n", "misspelling of 'fixed_cost'"),
        (ORDERS, "capacity,shift_end\n5,17\n", "column 'shift_end': '17' is a plain number"),
        (ORDERS, "capacity\n", "a row below it"),
    ],
)
def test_a_wrong_fleet_table(tmp_path, orders, fleet, message):
    with pytest.raises(InputError, match=r"fleet\.csv, .*" + message):
        with_fleet(tmp_path, orders, fleet)
