"""The oracle itself: against days with a known cost, and against a plain scan."""

import math

import pytest
from hypothesis import given
from oracle import Oracle
from strategies import close, day_cases, examples, valid_routes

import swarmroute as sr

INF = math.inf
OPEN = (0, INF)


def street(vehicle=None, **changes):
    """The depot, and customers 10 and 20 along one street. Each takes 5. Only time is priced."""
    vehicle = {"capacity": 9, "distance_cost": 0, "duration_cost": 1, **(vehicle or {})}
    fields = {"coords": [(0, 0), (10, 0), (20, 0)], "service": [0, 5, 5], "delivery": [0, 4, 4]}
    return sr.Problem(**{**fields, **changes}, fleet=sr.VehicleType(**vehicle))


def rests(*breaks, **vehicle):
    return {"breaks": [sr.Break(*fields) for fields in breaks], **vehicle}


TWO_WINDOWS = [[OPEN], [(0, 7), (30, 40)], [OPEN]]
RELOADS = {"capacity": 4, "reload_depots": [0], "reload_time": 3}
TWO_DEPOTS = {"coords": [(0, 0)] * 4, "service": 0, "delivery": 0, "depots": [0, 3]}
SHIPPED = {"delivery": 0, "shipments": [sr.Shipment(2, 1, 9)]}
TOLLS = {"toll": sr.Profile(None, [[0, 10, 20], [10, 0, 10], [20, 10, 0]], [[7, 1, 0]] * 3)}
VAN = {"name": "van"}


def rest(*windows, **fields):
    return {"breaks": [sr.Break(8, windows=windows, **fields)]}


WORKED = {
    "no rule": (street(), [1, 2], 50),
    "waits for the second window": (street(windows=TWO_WINDOWS), [1, 2], 70),
    "late for the first window": (street(windows=TWO_WINDOWS, late_cost=2), [1, 2], 56),
    "leaves for the second": (street(windows=TWO_WINDOWS, departure="flexible"), [1, 2], 50),
    "a break by the roadside": (street(rests((8, 17, 18))), [1, 2], 58),
    "a break uses up a wait": (street(rests((8, 0, 20)), ready=[0, 0, 45]), [1, 2], 70),
    "no break during a service": (street(rests((8, 12, 13))), [1, 2], 60),
    "two breaks on a leg": (street(rests((2, 1, 1), (3, 3, 4))), [1, 2], 55),
    "ends before the break": (street(rests((8, 51, 60))), [1, 2], 50),
    "ends as the break opens": (street(rests((8, 50, 60))), [1, 2], 58),
    "waits for a break": (street(rests((8, 55, 60, True))), [1, 2], 63),
    "a break ends an open route": (street(rests((8, 30, 30), end_depot=None)), [1, 2], 38),
    "a reload": (street(RELOADS), [1, 0, 2], 73),
    "a reload waits for goods": (street(RELOADS, release=[0, 0, 40]), [1, 0, 2], 85),
    "the first trip waits": (street(release=[0, 0, 40], due=[99, 49, 99], late_cost=1), [1, 2], 51),
    "twice the speed": (street({"speed_factor": 2}), [1, 2], 30),
    "set-up at each address": (street(setup=[0, 6, 6]), [1, 2], 62),
    "set-up once": (street(setup=[0, 6, 7], coords=[(0, 0), (10, 0), (10, 0)]), [1, 2], 36),
    "no set-up at the depot": (street(setup=[0, 6, 7], coords=[(0, 0)] * 3), [1, 2], 10),
    "overtime": (street({"regular_duration": 45, "overtime_cost": 3}), [1, 2], 65),
    "driving and work": (
        street({"travel_cost": 2, "service_cost": 3}, setup=[0, 1, 0]),
        [1, 2],
        164,
    ),
    "drives too long": (street({"max_travel": 39}), [1, 2], "travel"),
    "too many trips": (street({**RELOADS, "max_trips": 1}), [1, 0, 2], "trips"),
    "may not reload there": (street({"reload_depots": [0]}, **TWO_DEPOTS), [1, 3, 2], "reload"),
    "lacks a skill": (street({"skills": ["a"]}, skills=[[], ["a", "b"], []]), [1, 2], "skills"),
    "a shipment": (street(**SHIPPED), [2, 1], 50),
    "a delivery before its pickup": (street(**SHIPPED), [1, 2], "pairing"),
    "a pickup alone": (street(**SHIPPED), [2], "pairing"),
    "a delivery alone": (street(**SHIPPED), [1], "pairing"),
    "a reload on the way": (street({"reload_depots": [0]}, **SHIPPED), [2, 0, 1], "pairing"),
    "a shipment beside a delivery": (street(**SHIPPED | {"delivery": 1}), [2, 1], "capacity"),
    "a shipment after a delivery": (street(**SHIPPED | {"delivery": [0, 0, 9]}), [2, 1], 50),
    "a cost matrix": (street({"profile": "toll"}, profiles=TOLLS), [1, 2], 58),
    "its own service": (street(VAN, service_by_type={"van": [0, None, 1]}), [1, 2], 46),
    "its own set-up": (street(VAN, setup=2, setup_by_type={"van": [0, 9, None]}), [1, 2], 61),
    "a break's first window": (street(rest((3, 4), (70, 80))), [1, 2], 58),
    "a break's second window": (street(rest((3, 4), (44, 45)), due=[99, 10, 99]), [1, 2], 58),
    "a wait for the second": (street(rest((3, 4), (70, 80)), due=[99, 10, 99]), [1, 2], 78),
    "leaves for a break's second window": (
        street(rest((0, 0), (15, 20)), ready=[0, 38, 0], departure="flexible"),
        [1, 2],
        58,
    ),
    "a break once empty": (street(rest((0, 30), max_load=0)), [1, 2], 58),
    "never empty in time": (street(rest((0, 29), max_load=3)), [1, 2], "break"),
    "a break before a shipment": (street(rest((0, 30), max_load=0), **SHIPPED), [2, 1], 58),
}


@pytest.mark.parametrize(("problem", "path", "expected"), WORKED.values(), ids=WORKED)
def test_a_worked_day(problem, path, expected):
    drive, plan = Oracle(problem).route(path), sr.evaluate(problem, [path])
    if isinstance(expected, str):
        assert drive.broken == {fault.kind for fault in plan.violations} == {expected}
    else:
        assert (drive.cost, drive.broken) == (expected, set())
        assert (plan.cost, plan.violations) == (expected, ())


def test_the_optimum_ranks_by_priority_then_number_then_cost():
    def best(priority):
        fields = {"coords": [(0, 0), (1, 0), (2, 0), (3, 0)], "delivery": [0, 2, 1, 1]}
        return Oracle(sr.Problem(**fields, priority=priority, fleet=sr.VehicleType(2, 1)))

    assert best([0, 3, 1, 1]).best_rank() == (2, 2, 2)
    assert best([0, 2, 1, 1]).best_rank() == (2, 1, 6)
    assert best(0).best_rank() == (0, 1, 6)


@examples(40)
@given(day_cases(1, 3))
def test_no_departure_of_a_scan_beats_the_oracle_s(case):
    problem, oracle, rng = case._replace(features=(*case.features, "flexible")).build()
    (path,), (vehicle_type,) = valid_routes(oracle, rng, 1)
    vehicle, least = problem.fleet[vehicle_type], oracle.price([path], [vehicle_type])[0]
    for choice in oracle.choices(path, vehicle) if path else ():
        for delay in range(100):
            departure = oracle.first_departure(path, vehicle) + delay
            drive = oracle.drive(path, vehicle, choice, departure)
            assert drive.broken or drive.cost > least or drive.cost == close(least)
