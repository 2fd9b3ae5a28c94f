"""The benchmarks' own pricer, against figures worked out by hand and against published plans."""

import math

import numpy as np
import pytest

import swarmroute as sr
from bench.cases import select, suites
from bench.pricing import Tour, price, tours_of
from bench.worker import read_case


def triangle(vehicle=None, **changes):
    """Arcs of 3, 4 and 5. Only the order 2, 1 fits the load."""
    fields = {
        "coords": [(0, 0), (3, 4), (3, 0)],
        "delivery": [0, 2, 8],
        "pickup": [0, 8, 2],
        "ready": [0, 15, 0],
        "due": [100, 20, 2],
        "service": 5,
        "early_cost": 0.5,
        "late_cost": 2,
        "fleet": sr.VehicleType(**{"capacity": 10, "fixed_cost": 100, **(vehicle or {})}),
    }
    return sr.Problem(**{**fields, **changes})


@pytest.mark.parametrize(
    ("problem", "cost"),
    [
        (triangle(), 100 + 12 + 2 + 1.5),
        (triangle({"end_depot": None}), 115.5 - 5),
        (triangle({"duration_cost": 1}), 115.5 + 25),
        (triangle({"duration_cost": 1}, max_earliness=math.inf), 115.5 + 22),
        (triangle({"shift_start": 1}), 100 + 12 + 4 + 1),
        (triangle(departure="flexible"), 115.5),
        (triangle(departure="flexible", late_cost=0.25), 100 + 12 + 1),
        (triangle(departure="flexible", late_cost=0.25, max_lateness=2), 100 + 12 + 0.5 + 1),
        (triangle({"max_duration": 23}, departure="flexible"), 100 + 12 + 6 + 0.5),
    ],
)
def test_cost(problem, cost):
    verdict = price(problem, [Tour(()), Tour((2, 1))])
    assert (verdict.cost, verdict.vehicles, verdict.faults) == (pytest.approx(cost), 1, ())


@pytest.mark.parametrize(
    ("problem", "routes", "fault"),
    [
        (triangle(), [(1, 2)], "capacity"),
        (triangle(), [(2,)], "1 unserved"),
        (triangle(), [(2, 1), (1,)], "repeated"),
        (triangle(), [(2, 9, 1)], "no customer"),
        (triangle(), [(2, 0, 1)], "reload"),
        (triangle(late_cost=math.inf), [(2, 1)], "window"),
        (triangle({"shift_end": 24}), [(2, 1)], "shift"),
        (triangle({"max_duration": 23}), [(2, 1)], "duration"),
        (triangle({"max_duration": 21}, departure="flexible"), [(2, 1)], "duration"),
        (triangle({"max_distance": 11}), [(2, 1)], "distance"),
        (triangle({"max_stops": 1}), [(2, 1)], "stop"),
        (triangle({"count": 1}), [(2,), (1,)], "2 routes for 1"),
    ],
)
def test_fault(problem, routes, fault):
    (found,) = price(problem, [Tour(stops) for stops in routes]).faults
    assert fault in found


@pytest.mark.parametrize(
    ("times", "faults"),
    [
        (([0, 1], [1], 0), []),
        (([0, 0], [1], 0), ["window"]),
        (([0, 1], [], 0), ["break"]),
        (([0, 1], [3], 0), ["break"]),
        (([0, 1], [1], 1), ["departure"]),
        (([0, 1], [1], -1), ["departure"]),
    ],
)
def test_stated_times_are_checked(times, faults):
    windows = [[(0, 100)], [(0, 5), (15, 20)], [(0, 9)]]
    problem = triangle({"breaks": [sr.Break(2, 8, 12)]}, late_cost=math.inf).replace(
        windows=windows
    )
    found = price(problem, [Tour((2, 1), 0, *times)]).faults
    assert [fault.split()[-1] for fault in found] == faults


@pytest.mark.parametrize("states_times", [False, True])
@pytest.mark.parametrize(
    ("routes", "faults"),
    [
        ([(1, 2, 3)], set()),
        ([(2, 1), (3,)], {"pairing"}),
        ([(1,), (2, 3)], {"pairing"}),
        ([(1, 0, 2, 3)], {"pairing"}),
        ([(1,), (3,)], {"pairing"}),
        ([(1, 3, 2)], {"capacity"}),
    ],
)
def test_shipments_are_checked(routes, faults, states_times):
    problem = sr.Problem(
        coords=[(0, 0), (1, 0), (2, 0), (3, 0)],
        pickup=[0, 0, 0, 4],
        skip_cost=1,
        shipments=[sr.Shipment(1, 2, 7)],
        fleet=sr.VehicleType(10, reload_depots=[0], breaks=[sr.Break(1, 50, 60)]),
    )
    times = ([0] * 3, [], 0) if states_times else ()
    found = price(problem, [Tour(stops, 0, *times) for stops in routes]).faults
    assert {fault.split()[-1] for fault in found} == faults


def test_types_units_and_skip_costs():
    fleet = [sr.VehicleType((9, 1), fixed_cost=1), sr.VehicleType((9, 2), 1, 20, distance_cost=2)]
    problem = triangle(fleet=fleet, delivery=[(0, 0), (1, 1), (8, 2)], pickup=0, skip_cost=7)
    assert price(problem, [Tour((2,), 0)]).faults == ("route 1 breaks a limit: capacity",)
    verdict = price(problem, [Tour((2,), 1)])
    assert (verdict.cost, verdict.faults) == (20 + 2 * 6 + 2 + 7, ())


@pytest.mark.parametrize("seed", range(20))
def test_flexible_departure_is_the_cheapest_fixed_one(seed):
    """With whole-number times, some whole-number departure is the best."""
    random = np.random.default_rng(seed)
    ready = [0, *np.sort(random.integers(10, 60, 4))]
    problem = sr.Problem(
        distance=random.integers(1, 9, (5, 5)),
        ready=ready,
        due=np.add(ready, [100, *random.integers(0, 9, 4)]),
        early_cost=random.random(5),
        late_cost=random.random(5),
        max_earliness=random.choice([0, 3, math.inf], 5),
        max_lateness=15,
        fleet=sr.VehicleType(1, duration_cost=0.1, max_duration=40),
    )
    tours = [Tour((1, 2, 3, 4))]
    fixed = [price(problem.replace(ready=[at, *ready[1:]]), tours).cost for at in range(100)]
    assert price(problem.replace(departure="flexible"), tours).cost == pytest.approx(min(fixed))


@pytest.mark.parametrize(
    "case",
    select(
        suites(),
        [
            "fleets/*",
            "rich/*",
            "soft/*01",
            "soft/200_1",
            "wang-chen/cdp101",
            "large/R2*",
            "ortec/*",
            "pairs/*",
            "x/X*",
        ],
    ),
    ids=lambda case: f"{case.suite}/{case.name}",
)
def test_known_plans_cost_what_the_case_list_says(case, data_dir):
    beside = case.suite in ("fleets", "rich", "x")
    folder = (data_dir / case.file).parent if beside else data_dir / "plans" / case.suite
    if not (path := folder / f"{case.name}.sol").exists():
        pytest.skip(f"no plan at {path}")
    problem = read_case(data_dir, case)
    verdict = price(problem, tours_of(sr.read_plan(problem, path)))
    assert (verdict.vehicles, verdict.faults) == (case.vehicles, ())
    assert verdict.cost == pytest.approx(case.best, abs=case.last_digit)
