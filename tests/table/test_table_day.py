"""The rules of a working day, as columns."""

import math

import numpy as np
import pytest
from table_samples import load, said, save

import swarmroute as sr
from swarmroute import Break, InputError, VehicleType

ORDERS = """\
id,lat,lon,delivery,windows,release,setup,skills,vehicle
depot,52.10,5.07,,07:00-18:00,,,,
a,52.13,5.16,4,08:00-12:00; 14:00-17:00,09:00,5,Cold; tail lift,
b,52.14,5.19,5,09:00-10:00,,,,bike
"""
FLEET = """\
name,count,capacity,skills,break,break_window,reload_depots,reload_time,max_trips,speed_factor,\
regular_duration,overtime_cost,travel_cost,service_cost,max_travel
van,1,30,"cold, tail lift",30; 15,11:30-13:30; 15:00-16:00,,,,,8:00,0.5,0.1,0.2,300
bike,2,6,,,,depot,10,3,0.5,,,,,
"""
PLAIN = "id,lat,lon,delivery,due\ndepot,52.10,5.07,,17:00\na,52.13,5.16,4,\nb,52.14,5.19,5,\n"


def with_fleet(folder, orders, fleet, **flags):
    return load(folder, orders, fleet=save(folder, fleet, "fleet.csv"), **flags)


def test_every_rule_has_a_column(tmp_path):
    problem = with_fleet(tmp_path, ORDERS, FLEET)
    assert problem.windows == (((420, 1080),), ((480, 720), (840, 1020)), ((540, 600),))
    assert problem.release.tolist() == [-math.inf, 540, -math.inf]
    assert problem.setup.tolist() == [0, 5, 0]
    assert (problem.skills, problem.vehicles) == (
        ((), ("cold", "tail lift"), ()),
        ((), (), ("bike",)),
    )
    home = {"start_depot": 0, "end_depot": 0}
    costs = {"overtime_cost": 0.5, "travel_cost": 0.1, "service_cost": 0.2}
    breaks = [Break(30, 690, 810), Break(15, 900, 960)]
    van = {"skills": ["cold", "tail lift"], "breaks": breaks, "regular_duration": 480}
    bike = {"reload_depots": [0], "reload_time": 10, "max_trips": 3, "speed_factor": 0.5}
    assert problem.fleet == (
        VehicleType(30, 1, name="van", max_travel=300, **van, **costs, **home),
        VehicleType(6, 2, name="bike", **bike, **home),
    )


@pytest.mark.parametrize("changes", [{}, {"date": "2030-01-31"}, {"clock": False}])
def test_a_day_reads_back_from_a_workbook(tmp_path, changes):
    problem = with_fleet(tmp_path, ORDERS, FLEET).replace(**changes)
    odd = VehicleType(1, skills=["a, b"], breaks=[Break(7.5, 600, 600, always=True)], max_trips=2)
    problem = problem.replace(fleet=[*problem.fleet, odd])
    sr.write(problem, tmp_path / "orders.xlsx")
    assert sr.read(tmp_path / "orders.xlsx") == problem


def test_a_named_vehicle_and_a_break_are_obeyed(tmp_path):
    orders = "id,lat,lon,delivery,vehicle\ndepot,52.10,5.07,,\na,52.4,5.16,4,Small Van\n"
    fleet = (
        "name,capacity,fixed_cost,shift_start,break_start,break_end\n"
        "truck,40,1,07:00,,\nsmall van,10,50,07:00,07:30,08:00\n"
    )
    (route,) = sr.solve(with_fleet(tmp_path, orders, fleet), max_iterations=1).plan.routes
    assert (route.vehicle_type, [(one.start, one.end) for one in route.breaks]) == (1, [(450, 480)])


def test_an_order_may_name_a_plate_a_driver_or_a_type(tmp_path):
    fleet = "plate,driver,type,capacity\nP-1,D1,van,9\nP-2,D2,van,9\nP-3,D3,bike,2\n"
    orders = "id,x,y,Assigned to\ndepot,0,0,\na,1,1,p-3\nb,1,1,D2\nc,1,1,van\n"
    assert with_fleet(tmp_path, orders, fleet).vehicles == ((), ("P-3",), ("P-2",), ("P-1", "P-2"))
    assert said(load(tmp_path, orders), "'Assigned to' (p-3, D2, van) is not obeyed")


def test_a_column_of_both_tables_may_be_a_skill(tmp_path):
    orders = "id,x,y,Gekoeld\ndepot,0,0,\na,1,1,ja\nb,1,1,nee\n"
    fleet = "name,capacity,Gekoeld\nvan,9,nee\nreefer,9,ja\n"
    with pytest.raises(InputError, match="--column skills=Gekoeld"):
        with_fleet(tmp_path, orders, fleet)
    problem = with_fleet(tmp_path, orders, fleet, columns={"skills": "Gekoeld"})
    assert problem.skills == ((), ("Gekoeld",), ())
    assert [one.skills for one in problem.fleet] == [(), ("Gekoeld",)]


def test_trips_alone_reload_at_home(tmp_path):
    fleet = with_fleet(tmp_path, PLAIN, "capacity,max_trips\n5,2\n5,1\n5,\n").fleet
    assert [one.reload_depots for one in fleet] == [(0,), (), ()]


def test_a_profile_has_its_own_matrices(tmp_path):
    fleet = "name,capacity,profile\nvan,9,\nbike,9,cycle\n"
    km, slow = np.full((3, 3), 9.0), np.full((3, 3), 40.0)
    problem = with_fleet(
        tmp_path, PLAIN, fleet, matrix={"": km, "cycle": km / 2}, duration_matrix={"cycle": slow}
    )
    cycle = problem.profiles["cycle"]
    assert (problem.distance[0, 1], cycle.distance[0, 1], cycle.duration[0, 1]) == (9, 4.5, 40)
    assert problem.duration is None


@pytest.mark.parametrize(
    ("orders", "fleet", "message"),
    [
        (
            ORDERS.replace("14:00", "11:00"),
            FLEET,
            "row 3, column 'windows': the windows 08:00-12:00 and 11:00-17:00 overlap",
        ),
        (ORDERS.replace("bike", "bus"), FLEET, "row 4, column 'vehicle': 'bus' is not a vehicle"),
        (PLAIN, "capacity,profile\n5,\n5,cycle\n", "row 3, column 'profile': .*cycle"),
        (
            PLAIN,
            "capacity,break,break_window\n5,30,19:00-20:00\n",
            "row 2, column 'break': .*outside the shift",
        ),
        (PLAIN, "capacity,break\n5,30\n", "row 2, column 'break': say when"),
        (PLAIN, "capacity,break_window\n5,11:00-13:00\n", "row 2.*say how long"),
        (
            PLAIN,
            "capacity,reload_depots\n5,a\n",
            "row 2, column 'reload_depots': 'a' is not a depot",
        ),
        (PLAIN, "capacity,max_duration\n5,8\n", "--column max_duration_hours=max_duration"),
        (PLAIN, "capacity,Overtime rate\n5,45\n", "overtime_cost_hours=Overtime rate"),
        (PLAIN, "plate,capacity\nP-1,5\nP-1,5\n", "row 3, column 'plate': 'P-1' is repeated"),
        (PLAIN, "Zork,capacity\nP-1,5\nP-2,5\n", "FIELD=Zork, where FIELD is vehicle, name"),
        (PLAIN, "name,capacity,zork\nvan,5,07:00\n", "FIELD=zork, where FIELD is shift_start"),
    ],
)
def test_errors_name_the_row_and_the_cause(tmp_path, orders, fleet, message):
    with pytest.raises(InputError, match=message):
        with_fleet(tmp_path, orders, fleet)


@pytest.mark.parametrize(
    ("fleet", "names", "count"),
    [
        ("vehicle_id,capacity\nV-1,9\nV-2,8\n", ["V-1", "V-2"], 1),
        ("driver,capacity\nOne,9\nTwo,8\n", ["One", "Two"], 1),
        ("vehicle type,plate,capacity\nvan,P-1,9\nvan,P-2,9\n", ["P-1", "P-2"], 1),
        ("name,capacity\nvan,9\nvan,9\n", ["van", "van"], 1),
        ("name,capacity\nvan,9\nbike,2\n", ["van", "bike"], None),
        ("vehicle,count,capacity\nvan,3,9\nbike,3,2\n", ["van", "bike"], 3),
    ],
)
def test_a_row_that_names_a_vehicle_is_one(tmp_path, fleet, names, count):
    problem = with_fleet(tmp_path, PLAIN, fleet)
    assert [(one.name, one.count) for one in problem.fleet] == [(name, count) for name in names]
    assert said(problem, "unlimited") == (count is None)


def test_a_flag_that_overrides_the_fleet_says_so(tmp_path):
    problem = with_fleet(
        tmp_path, PLAIN, "name,capacity,fixed_cost\nbike,8,5\n", capacity=160, vehicle_cost=9
    )
    assert said(problem, "--capacity overrides the fleet's column 'capacity' (8)")
    assert said(problem, "--vehicle-cost 9 overrides the fleet's 5")
