"""`evaluate` against the oracle."""

import dataclasses

import pytest
from day_strategies import DAY
from hypothesis import given
from oracle import Oracle
from strategies import (
    FEATURES,
    SOFT,
    SWEEP,
    Case,
    any_routes,
    cases,
    close,
    day_cases,
    examples,
    town,
    valid_routes,
)

import swarmroute as sr

TIMED = {"window", "shift", "duration", "break"}


def assert_route_agrees(oracle, route, kinds):
    best, vehicle = oracle.route(route.path, route.vehicle_type), oracle.fleet[route.vehicle_type]
    assert (route.distance, route.travel) == close((best.distance, best.travel))
    if "pairing" in best.broken:  # What is on board is then not defined.
        assert "pairing" in kinds or "road" in kinds
        return
    assert_loads_agree(oracle, route)
    if "reload" in kinds & best.broken:  # The route is wrong, and its trips need no counting.
        kinds = kinds | best.broken & {"trips"}
    assert bool(kinds) == bool(best.broken)
    assert kinds - TIMED == best.broken - TIMED
    flexible = oracle.problem.departure == "flexible"
    if best.broken & {*TIMED, "road", "distance", "travel"}:
        # No way to drive the route is valid, so none is prescribed.
        if len(list(oracle.choices(route.path, vehicle))) > 1 or vehicle.breaks:
            return
        if flexible:
            assert best.broken - {"duration"} <= kinds <= best.broken
            return
    assert kinds == best.broken
    assert (route.cost, route.departure) == close((best.cost, best.departure))
    if flexible:
        assert route.end == close(best.end)
    stated = oracle.replay(route)
    assert stated.broken <= kinds
    assert_times_agree(oracle, route, stated)
    assert_breaks_are_in_place(route, vehicle, stated)


def assert_loads_agree(oracle, route):
    trips = oracle.trips(route.path)
    assert list(route.trips) == trips
    rows = [list(map(tuple, oracle.loads(trip))) for trip in trips]
    assert [route.start_loads, *(one.loads for one in route.reloads)] == [one[0] for one in rows]
    assert [visit.loads for visit in route.visits] == [row for one in rows for row in one[1:]]


def assert_times_agree(oracle, route, drive):
    assert (route.end, route.duration) == close((drive.end, drive.duration))
    assert dataclasses.asdict(route.costs) == close({**drive.costs, "skipped": 0, "custom": 0})
    for visit, stop in zip(route.visits, drive.stops, strict=True):
        assert {field: getattr(visit, field) for field in stop._fields} == close(stop._asdict())
    legs = [leg for leg, node in enumerate(route.path) if node in oracle.depots]
    for reload, leg in zip(route.reloads, legs, strict=True):
        times = drive.legs[leg][1], drive.legs[leg + 1][0]
        assert (reload.arrival, reload.departure) == close(times)


def assert_breaks_are_in_place(route, vehicle, drive):
    """In order, each within its window and its leg."""
    assert [rest.index for rest in route.breaks] == list(range(len(route.breaks)))
    assert all(not wanted.always for wanted in vehicle.breaks[len(route.breaks) :])
    free = route.departure
    for rest, wanted, leg in zip(route.breaks, vehicle.breaks, drive.choice.legs, strict=False):
        (leaves, arrives), (ready, due) = drive.legs[leg], drive.rests[rest.index]
        assert max(free, leaves, ready) - 1e-7 <= rest.start <= due + 1e-7
        assert rest.end == close(rest.start + wanted.duration)
        assert rest.end <= arrives + 1e-7
        free = rest.end


def check(case):
    problem, oracle, rng = case.build()
    for make in (valid_routes, any_routes):
        routes, types = make(oracle, rng, rng.randint(1, 3))
        plan = sr.evaluate(problem, routes, types)
        assert [list(route.path) for route in plan.routes] == list(filter(None, routes))
        for index, route in enumerate(plan.routes):
            kinds = {fault.kind for fault in plan.violations if fault.route == index}
            assert_route_agrees(oracle, route, kinds)
        unserved, cost, valid = oracle.judge(plan)
        assert (len(plan.unserved), not plan.violations) == (unserved, valid)
        assert plan.feasible == (valid and not unserved)
        if valid:
            assert plan.cost == close(cost)


@examples(200)
@given(cases())
def test_any_mix_of_features(case):
    check(case)


@pytest.mark.parametrize("feature", FEATURES)
def test_one_feature_with_either_departure(feature):
    for seed in range(3 * SWEEP):
        check(Case(seed, 7, (feature,)))
        check(Case(seed, 7, (feature, "flexible")))


@pytest.mark.parametrize("rule", DAY)
def test_one_day_rule_with_each_kind_of_window_and_either_departure(rule):
    for seed in range(4 * SWEEP):
        for windows in ((), ("windows",), SOFT):
            check(Case(seed, 6, (rule, *windows)))
            check(Case(seed, 5, (rule, *windows, "flexible", "duration_cost")))


@examples(200)
@given(day_cases())
def test_any_mix_of_day_rules(case):
    check(case)


@examples(80)
@given(cases(without=["count"]) | day_cases(without=["count", "priorities"]))
def test_a_route_without_a_type_gets_the_cheapest_valid_one(case):
    problem, oracle, rng = case.build()
    routes, _ = valid_routes(oracle, rng, 2)
    for route in sr.evaluate(problem, routes).routes:
        trips = [oracle.route(route.path, index) for index in range(len(problem.fleet))]
        assert route.cost == close(min(trip.cost for trip in trips if not trip.broken))


def test_a_route_gives_up_the_only_vehicle_that_another_can_use():
    fleet = [sr.VehicleType(10, 1), sr.VehicleType(5, 1, fixed_cost=9)]
    problem = sr.Problem(coords=[(0, 0), (1, 0), (2, 0)], delivery=[0, 5, 10], fleet=fleet)
    plan = sr.evaluate(problem, [[1], [2]])
    assert [route.vehicle_type for route in plan.routes] == [1, 0]
    assert plan.feasible


def test_flexible_departure_on_a_route_of_hundreds_of_stops():
    ready = [0, *(1e4 + 60 * stop for stop in range(220))]
    due = [1e9, *(time + 30 for time in ready[1:])]
    problem = town(220, ready=ready, due=due, departure="flexible", fleet=sr.VehicleType(1e4))
    (route,) = sr.evaluate(problem, [problem.customers]).routes
    assert route.departure > 0
    assert_route_agrees(Oracle(problem), route, set())


def test_the_worked_example_of_the_docs():
    problem = sr.Problem(
        coords=[(0, 0), (6, 8), (6, 0)],
        delivery=[0, 3, 9],
        pickup=[0, 7, 1],
        ready=[0, 22, 0],
        due=[120, 30, 4],
        service=4,
        early_cost=0.25,
        late_cost=3,
        fleet=sr.VehicleType(capacity=12, fixed_cost=50),
    )
    plan = sr.evaluate(problem, [[2, 1]])
    assert plan.costs == sr.Costs(vehicles=50, distance=24, earliness=1, lateness=6)
    assert Oracle(problem).judge(plan) == (0, 81, True)
    assert [visit.load for visit in plan.routes[0].visits] == [4, 8]
    assert "carries 16" in sr.evaluate(problem, [[1, 2]]).violations[0].message


@pytest.mark.parametrize("end_depot", [None, 1])
def test_no_vehicle_leaves_after_its_start_depot_closes(end_depot):
    vehicle = sr.VehicleType(1, duration_cost=1, end_depot=end_depot)
    problem = sr.Problem(
        coords=[(0, 0), (2, 0), (1, 0)],
        ready=[0, 0, 50],
        due=[10, 99, 60],
        departure="flexible",
        depots=[0, 1],
        fleet=vehicle,
    )
    assert sr.evaluate(problem, [[2]]).routes[0].departure == 10
    assert sr.solve(problem, max_iterations=2).plan.routes[0].departure == 10
    too_late = problem.replace(fleet=dataclasses.replace(vehicle, shift_start=11))
    assert [fault.kind for fault in sr.evaluate(too_late, [[2]]).violations] == ["shift"]
    assert "depot closes at 10" in sr.solve(too_late, max_iterations=2).plan.unserved[2]
