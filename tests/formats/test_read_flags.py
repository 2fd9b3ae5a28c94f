import pytest
from format_samples import SAMPLES, saved

from swarmroute import InputError, VehicleType
from swarmroute._files.read import read, read_plan


def test_flags_override_the_file():
    rates = {"early_cost": 1, "late_cost": 5, "max_earliness": 2, "max_lateness": 3}
    settings = {**rates, "departure": "flexible", "speed": 2, "rounding": "dimacs"}
    fleet = {"capacity": 7, "vehicles": 9, "vehicle_cost": 0, "distance_cost": 3}
    path = SAMPLES / "jd.vrpsdptw"
    problem = read(path, **settings, **fleet, matrix=None)
    assert problem == read(path).replace(**settings, fleet=VehicleType(7, 9, 0, distance_cost=3))
    assert any("speed is not used" in note for note in problem.notes)


def test_fleet_flags_reach_every_type():
    problem = read(SAMPLES / "problem_v1.json", capacity={"crates": 8}, vehicle_cost=1)
    assert [(v.capacity, v.fixed_cost) for v in problem.fleet] == [((10, 8), 1), ((5, 8), 1)]


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("cvrp.vrp", {"latecost": 1}, "did you mean late_cost"),
        ("cvrp.vrp", {"matrix": "roads.csv"}, "matrix applies only to a planner's table"),
        ("cvrp.vrp", {"fleet": "vans.csv"}, "fleet applies only"),
        ("cvrp.vrp", {"vehicles": -1}, "vehicles must be at least 0"),
        ("cvrp.vrp", {"vehicle_cost": "high"}, "vehicle_cost must be a number"),
        ("cvrp.vrp", {"capacity": {"kg": 1}}, "load unit 'kg'"),
        ("fleet.vrp", {"capacity": 5}, "capacity needs 2 number"),
        ("fleet.vrp", {"vehicles": 5}, "3 vehicle types"),
        ("fleet.sol", {}, "this is a plan"),
        ("plan_v1.json", {}, "expected a problem"),
    ],
)
def test_refusals(name, flags, message):
    with pytest.raises(InputError, match=message):
        read(SAMPLES / name, **flags)


@pytest.mark.parametrize(("text", "message"), [(" \n", "empty"), ("Dear Sir\n", "not known")])
def test_files_of_no_format(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path, text))


def test_swapped_arguments():
    with pytest.raises(InputError, match="takes a Problem and then a path"):
        read_plan(SAMPLES / "fleet.sol", read(SAMPLES / "fleet.vrp"))


@pytest.mark.parametrize("name", ["orders.csv", "orders.txt"])
def test_a_table_is_told_from_its_content(tmp_path, name):
    text = "Name: Monday\nType: drinks\nid,x,y,delivery\ndepot,0,0,\nRoute 66: 1,3,4,2\n"
    problem = read(saved(tmp_path, text, name), capacity=5, late_cost=None)
    assert (problem.ids, problem.fleet[0].capacity) == (("depot", "Route 66: 1"), 5)


def test_a_data_frame():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"x": [0, 3], "y": [0, 4], "delivery": [0, 2]})
    assert read(frame, capacity=5).delivery.tolist() == [0, 2]
