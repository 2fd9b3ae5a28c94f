import math

import pytest
from table_samples import ORDERS, load

from swarmroute import InputError, Problem, VehicleType
from swarmroute._files.example import example
from swarmroute._files.table.export import fleet_bytes, table_bytes
from swarmroute._files.table.problem import read_table

EVERYTHING = Problem(
    coords=[[0, 0], [1.234, -5], [2, 2], [3, 1e-7]],
    ids=["=north", "south", "007", "depot"],
    name="orders",
    depots=[0, 1],
    delivery=[[0, 0], [0, 0], [1, 2], [0.125, 0]],
    pickup=[[0, 0], [0, 0], [0, 4], [5, 6]],
    load_names=["kg", "crates"],
    ready=[1320, 0, 60, 1500.5],
    due=[1800, math.inf, 120, 1560],
    service=[0, 0, 5, 0],
    early_cost=0.5,
    late_cost=[0, 0, 2, math.inf],
    max_earliness=[0, 0, math.inf, 3],
    max_lateness=30,
    skip_cost=[0, 0, 40, math.inf],
    extra={"name": ["", "@home", "a;=b", "two\nlines"]},
    clock=True,
    fleet=[
        VehicleType((9, 8), 2, 50, distance_cost=2, duration_cost=0.5, end_depot=1, name="+van"),
        VehicleType((7, math.inf), max_duration=90, max_distance=70, max_stops=3, end_depot=None),
        VehicleType((1, 1), shift_start=1380, shift_end=1700, start_depot=1),
    ],
)


def read_back(folder, problem, suffix):
    path = folder / f"orders{suffix}"
    path.write_bytes(table_bytes(problem, suffix))
    if suffix == ".xlsx":
        return read_table(path)
    (folder / f"fleet{suffix}").write_bytes(fleet_bytes(problem, suffix))
    return read_table(path, fleet=folder / f"fleet{suffix}")


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("changes", [{}, {"date": "2030-01-31"}, {"clock": False}])
def test_every_field_reads_back(tmp_path, suffix, changes):
    problem = EVERYTHING.replace(**changes)
    assert read_back(tmp_path, problem, suffix) == problem


def test_a_table_reads_back(tmp_path):
    problem = load(tmp_path, ORDERS)
    assert read_back(tmp_path, problem, ".csv") == problem


def test_the_example_reads_back(tmp_path):
    problem = example().replace(name="orders")
    assert read_back(tmp_path, problem, ".xlsx").replace(speed=problem.speed) == problem


def test_other_columns_cannot_pass_for_fields(tmp_path):
    problem = EVERYTHING.replace(extra={"due": list("abcd"), "lat": range(4)})
    assert list(read_back(tmp_path, problem, ".csv").extra) == ["note due", "note lat"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"duration": [[1] * 4] * 4}, "duration matrix"),
        ({"load_names": ["kg", "date"]}, "delivery_date"),
        ({"ids": ["a", "a ", "b", "c"]}, "outer spaces"),
    ],
)
def test_what_a_table_cannot_hold(changes, message):
    with pytest.raises(InputError, match=message):
        table_bytes(EVERYTHING.replace(**changes), ".csv")
