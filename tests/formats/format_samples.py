"""The small files in samples/, and a problem that uses every field."""

import math
from pathlib import Path

from swarmroute import Problem, VehicleType

SAMPLES = Path(__file__).parent / "samples"
KEYWORD_FILES = ["lkh.vrpspdtw", "jd.vrpsdptw", "cvrp.vrp", "fleet.vrp", "day.vrp"]
SHIPMENT_FILES = ["li_lim.txt", "sartori.txt", "pairs.vrp"]
BENCHMARK_FILES = ["solomon.txt", "wang_chen.txt", *KEYWORD_FILES, *SHIPMENT_FILES]


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def saved(folder, content, name="file"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def edited(folder, name, old, new):
    assert old in sample(name)
    return saved(folder, sample(name).replace(old, new, 1), name)


def full_problem():
    inf = math.inf
    van = VehicleType(
        (10, inf),
        2,
        50,
        distance_cost=0.5,
        duration_cost=0.25,
        shift_start=420,
        shift_end=inf,
        max_duration=600,
        max_distance=90,
        max_stops=3,
        name="van",
    )
    return Problem(
        coords=[(52.39, 4.93), (52.36, 4.9), (52.35, 4.88), (52.37, 4.91)],
        distance=[[0, 4, inf, 2], [4, 0, 3, 1], [5, 3, 0, 2.5], [2, 1, 2.5, 0]],
        duration=[[0, 8, inf, 4], [8, 0, 6, 2], [10, 6, 0, 5], [4, 2, 5, 0]],
        delivery=[(4, 1), (0.1, 2), (3, 0), (0, 0)],
        pickup=[(1, 1), (2, 0), (0, 3), (0, 0)],
        ready=[540, 0, 0, 400],
        due=[660, inf, 410, 1080],
        service=10,
        early_cost=0.5,
        late_cost=[inf, 1, 2, inf],
        max_earliness=15,
        max_lateness=[inf, 30, 90, inf],
        skip_cost=[inf, 80, inf, inf],
        fleet=[van, VehicleType((5, 5), end_depot=None, name="bike")],
        depots=[3],
        departure="flexible",
        speed=25,
        rounding="dimacs",
        geographic=True,
        ids=["Café Noord", "007", 30, "仓库"],
        name="everything",
        load_names=["kg", "crates"],
        extra={"note": ["ring", "", "inf", "=1+1"]},
        clock=True,
        date="2030-01-31",
    )
