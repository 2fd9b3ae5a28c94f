"""`route_cost`: the caller's own cost of a route, in every place that takes it."""

import ctypes
import itertools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracle import Oracle
from strategies import Case, close

import swarmroute as sr
from swarmroute.kernels import Kernels

LowLevelCallable = pytest.importorskip("scipy").LowLevelCallable
INTS = ctypes.POINTER(ctypes.c_int)
ARGUMENTS = (INTS, ctypes.c_int, ctypes.c_int, ctypes.c_void_p)
C_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_double, *ARGUMENTS)
PROBLEM = sr.Problem(
    coords=np.random.default_rng(0).uniform(0, 100, (21, 2)),
    delivery=[0] + [1] * 20,
    fleet=sr.VehicleType(6, fixed_cost=30),
)


def apart(stops, vehicle_type):
    return math.inf if 1 in stops and (2 in stops or 3 in stops) else 0.0


def least_stops(stops, vehicle_type):
    return 0.0 if len(stops) >= 2 else math.inf


def by_order(stops, vehicle_type):
    return 15.0 * sum(a > b for a, b in itertools.pairwise(stops)) + 1


def by_type(stops, vehicle_type):
    return 300.0 * ((vehicle_type + stops[0]) % 2)


def assert_charged(plan, cost):
    extras = [cost(route.path, route.vehicle_type) for route in plan.routes]
    assert [route.costs.custom for route in plan.routes] == extras
    assert not plan.violations
    plain = sr.evaluate(plan.problem, plan)
    assert not plain.violations and plan.cost == pytest.approx(plain.cost + sum(extras))


class Charged(Oracle):
    """The enumeration, with the extra cost on each drive."""

    def __init__(self, problem, cost):
        super().__init__(problem)
        self.extra = cost

    def best_drive(self, path, vehicle):
        drive = super().best_drive(path, vehicle)
        index = next(at for at, one in enumerate(self.fleet) if one is vehicle)
        return drive._replace(costs=drive.costs | {"custom": self.extra(tuple(path), index)})


@pytest.mark.parametrize("cost", [apart, least_stops, by_order, by_type])
@pytest.mark.parametrize(
    "features", [(), ("windows", "count"), ("types", "fixed_cost"), ("optional",), ("reloads",)]
)
def test_tiny_problems_reach_the_optimum(cost, features):
    for seed, size in enumerate([1, 2, 3, 4, 5 - ("reloads" in features)]):
        problem = Case(seed, size, features).build()[0]
        result = sr.solve(problem, seed=seed, route_cost=cost)
        assert_charged(result.plan, cost)
        assert result.history[-1].best_cost == pytest.approx(result.plan.cost)
        found = len(result.plan.unserved), result.plan.cost
        assert found == close(Charged(problem, cost).optimum()), (seed, size)


def test_evaluate_names_a_forbidden_route():
    plan = sr.evaluate(PROBLEM, [[4], [1, 2]], route_cost=apart)
    [violation] = [one for one in plan.violations if one.kind == "custom"]
    assert (str(violation), violation.route) == ("route 2 is forbidden by route_cost", 1)
    assert plan.costs.custom == 0 and not plan.feasible


def test_a_huge_cost_forbids_a_route():
    plan = sr.solve(PROBLEM, max_iterations=1, route_cost=lambda *_: 1e308).plan
    assert not plan.routes and len(plan.unserved) == 20


def test_threads_and_c_functions_give_the_same_plan():
    compiled = C_FUNCTION(lambda stops, size, index, data: by_order(stops[:size], index))
    plans = [
        sr.solve(PROBLEM, max_iterations=2, threads=threads, route_cost=cost).plan
        for threads, cost in [(1, by_order), (2, by_order), (1, compiled)]
    ]
    assert plans[0] == plans[1] == plans[2]
    assert_charged(plans[0], by_order)


def test_a_low_level_callable_brings_its_data():
    fee = ctypes.c_double(7.5)
    read = C_FUNCTION(lambda stops, size, index, data: ctypes.c_double.from_address(data).value)
    cost = LowLevelCallable(read, ctypes.c_void_p(ctypes.addressof(fee)))
    assert sr.evaluate(PROBLEM, [[1], [2]], route_cost=cost).costs.custom == 15


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        (3, "must be a function"),
        (ctypes.c_void_p(1), "must be a function"),
        (C_FUNCTION(), "null pointer"),
        (ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(abs), "signature"),
        (ctypes.CFUNCTYPE(None, *ARGUMENTS)(print), "signature"),
        (LowLevelCallable(ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(abs)), "signature"),
        (ctypes.PYFUNCTYPE(ctypes.c_double, *ARGUMENTS)(print), "without the GIL"),
        (Kernels(PROBLEM).capsule, "signature"),
        (C_FUNCTION(lambda *_: -1.0), "gave -1.0"),
        (C_FUNCTION(lambda *_: math.nan), "gave nan"),
        *((lambda *_, v=v: v, "for the stops") for v in (-1, math.nan, None, "1", 1j)),
    ],
)
def test_bad_functions_and_values_are_refused(cost, words):
    for use in (sr.solve, Kernels, lambda *a, **k: sr.evaluate(*a, [[1]], **k)):
        with pytest.raises(sr.InputError, match=words):
            use(PROBLEM, route_cost=cost)


@pytest.fixture(scope="module")
def older():
    return sr.solve(PROBLEM, max_iterations=2).plan


def test_what_cannot_take_it_says_so(older):
    for options in ({"algorithm": "paper"}, {"algorithm": "pso"}, {"initial": older, "now": 600}):
        with pytest.raises(sr.InputError, match="route_cost"):
            sr.solve(PROBLEM, route_cost=apart, **options)
    with pytest.raises(sr.InputError, match="route_cost cannot be used with now"):
        sr.evaluate(PROBLEM, older, now=600, route_cost=apart)


@pytest.mark.parametrize("wish", [{}, {"move_cost": 5}, {"locked": [1]}, {"balance": "stops"}])
def test_from_an_older_plan(older, wish):
    pair = set(older.routes[1].stops[:2])

    def cost(stops, vehicle_type):
        return math.inf if pair <= set(stops) else 1.0 + len(stops) % 2

    result = sr.solve(PROBLEM, initial=older, max_iterations=4, route_cost=cost, **wish)
    assert_charged(result.plan, cost)
    assert result.plan.feasible and result.history[-1].best_cost == pytest.approx(result.plan.cost)
    assert "locked" not in wish or older.routes[0].path in [r.path for r in result.plan.routes]


def test_a_locked_route_that_is_forbidden_is_a_violation(older):
    def cost(stops, vehicle_type):
        return math.inf if stops == older.routes[0].path else 0

    plan = sr.solve(PROBLEM, initial=older, locked=[1], max_iterations=1, route_cost=cost).plan
    assert [one.kind for one in plan.violations] == ["custom"]


class Fuse:
    """`by_order`, until so many calls are `left`."""

    def __init__(self, left=math.inf, error=ZeroDivisionError):
        self.left, self.error = left, error

    def __call__(self, stops, vehicle_type):
        self.left -= 1
        if self.left < 0:
            raise self.error
        return by_order(stops, vehicle_type)


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize("wish", [{}, {"threads": 2}, {"locked": [1]}, {"balance": "stops"}])
def test_an_exception_brings_the_best_plan_and_the_run_can_go_on(older, error, wish):
    fuse = Fuse(error=error)
    solver = sr.Solver(PROBLEM, max_iterations=4, initial=older, route_cost=fuse, **wish)
    solver.step(2)
    best, fuse.left = solver.best, 20
    with pytest.raises(error) as caught:
        solver.run()
    result = caught.value.result
    assert result.plan == best and result.plan.feasible
    assert result.stopped_by == ("error" if error is ZeroDivisionError else "interrupt")
    fuse.left = math.inf
    result = solver.run()
    assert result.plan.feasible and result.stopped_by == "max_iterations"
    assert_charged(result.plan, by_order)


def test_an_exception_at_any_call_leaves_a_sound_plan():
    problem = Case(1, 6, ("windows", "types")).build()[0]
    for calls in [*range(40), 100, 300, 1000]:
        with pytest.raises(ZeroDivisionError) as caught:
            sr.solve(problem, max_iterations=50, route_cost=Fuse(calls))
        assert_charged(caught.value.result.plan, by_order)


def test_a_solver_and_kernels_pickle_with_it():
    solver = sr.Solver(PROBLEM, max_iterations=2, route_cost=by_order)
    solver.step()
    assert pickle.loads(pickle.dumps(solver)).run().plan == solver.run().plan
    kernels = pickle.loads(pickle.dumps(Kernels(PROBLEM, route_cost=by_order)))
    assert_charged(kernels.descend([]), by_order)


def test_every_price_of_the_kernels_counts_it():
    kernels = Kernels(PROBLEM, route_cost=by_order)
    plan = kernels.descend([])
    assert kernels.price(kernels.encode(plan)) == pytest.approx(plan.cost)
    assert kernels.price_routes(plan).costs == pytest.approx([one.cost for one in plan.routes])
    moved = sr.evaluate(PROBLEM, kernels.apply_move(plan, "swap", 0, 0, 1), route_cost=by_order)
    price = kernels.price_move(plan, "swap", 0, 0, 1)
    assert price.feasible and plan.cost + price.change == pytest.approx(moved.cost)


def test_a_failure_in_one_thread_gives_no_other_a_wrong_price():
    kernels = Kernels(PROBLEM, route_cost=(fuse := Fuse()))
    routes = [[node] for node in PROBLEM.customers] * 60
    right = kernels.price_routes(routes)

    def price(turn):
        fuse.left = 600 if turn % 4 == 0 else math.inf
        try:
            return np.array_equal(kernels.price_routes(routes), right)
        except ZeroDivisionError:
            return None

    with ThreadPoolExecutor(3) as pool:
        assert False not in set(pool.map(price, range(40)))
    assert (price(0), price(1)) == (None, True)
