"""`swarmroute.kernels` as its callers see it: what it returns, and what it refuses."""

import itertools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import swarmroute as sr
from swarmroute.kernels import MOVES, Kernels

BETWEEN = ("cross1", "cross2", "shift", "exchange")
ROUTES = [[1, 2, 3, 4], [5, 6, 7], [8]]


def small(**changes):
    rng = np.random.default_rng(4)
    ready = np.append(500, rng.uniform(500, 700, 8))
    fields = {
        "coords": rng.uniform(0, 50, (9, 2)),
        "delivery": rng.uniform(1, 5, 9),
        "pickup": rng.uniform(1, 5, 9),
        "ready": ready,
        "due": np.append(2000, ready[1:] + 30),
        "service": 5,
        "early_cost": 0.5,
        "late_cost": 2,
        "fleet": sr.VehicleType(17, fixed_cost=40),
    }
    return sr.Problem(**{**fields, **changes})


def lists(routes):
    return [route.tolist() for route in routes]


def swarm(kernels, rows=40):
    return np.random.default_rng(1).uniform(*kernels.bounds, (rows, len(kernels.customers)))


@pytest.fixture(scope="module")
def kernels():
    return Kernels(small(), vehicles=4)


def test_describes_its_positions(kernels):
    assert kernels.customers.tolist() == list(range(1, 9))
    assert kernels.vehicle_types.tolist() == [0] * 4
    assert kernels.bounds == (1, 4.99)
    for array in (kernels.customers, kernels.vehicle_types):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


def test_decodes_by_vehicle_then_fraction_and_clamps(kernels):
    position = [2.5, 2.1, -math.inf, 1.2, 99, 4.5, 2.3, 1.1]
    assert lists(kernels.decode(position)) == [[3, 8, 4], [2, 7, 1], [], [6, 5]]


@pytest.mark.parametrize("routes", [ROUTES, [[], *ROUTES]])
def test_decode_undoes_encode(kernels, routes):
    assert lists(kernels.decode(kernels.encode(routes))) == [*routes, []][:4]


def test_empty_routes_give_way_when_numbers_are_short(kernels):
    assert lists(kernels.decode(kernels.encode([[], [], *ROUTES]))) == [*ROUTES, []]


def test_price_is_the_cost_and_more_if_a_limit_is_broken(kernels):
    positions = swarm(kernels)
    plans = [kernels.plan(position) for position in positions]
    costs = np.array([plan.cost for plan in plans])
    prices, valid = kernels.price(positions), kernels.feasible(positions)
    assert valid.tolist() == [plan.feasible for plan in plans]
    assert 0 < valid.sum() < len(valid)
    np.testing.assert_allclose(prices[valid], costs[valid])
    assert (prices[~valid] > costs[~valid] + 1).all()
    unpenalised = Kernels(kernels.problem, vehicles=4, penalty=0)
    np.testing.assert_allclose(unpenalised.price(positions), costs)


def test_takes_one_position_or_any_layout_of_many(kernels):
    positions = swarm(kernels)
    prices = kernels.price(positions)
    assert kernels.price(positions[0].tolist()) == prices[0]
    assert type(kernels.price(positions[0])) is float
    assert type(kernels.feasible(positions[0])) is bool
    assert kernels.price(np.asfortranarray(positions)[::2]).tolist() == prices[::2].tolist()
    assert kernels.price(positions[:0]).shape == (0,)


def test_the_last_number_leaves_optional_customers_out():
    kernels = Kernels(small(skip_cost=[math.inf] * 8 + [7]), vehicles=2)
    assert kernels.vehicle_types.tolist() == [0, 0, -1]
    position = kernels.encode(ROUTES[:2])
    plan = kernels.plan(position)
    assert lists(kernels.decode(position)) == ROUTES[:2]
    assert list(plan.skipped) == [8]
    assert kernels.feasible(position)
    assert kernels.price(position) == pytest.approx(plan.cost)
    assert not kernels.feasible(kernels.encode(ROUTES[:1]))


def test_vehicle_numbers_keep_their_types_within_the_fleet():
    fleet = [sr.VehicleType(17, 1), sr.VehicleType(30, fixed_cost=9, start_depot=8)]
    kernels = Kernels(small(fleet=fleet, due=2000), vehicles=[5, 2])
    assert kernels.vehicle_types.tolist() == [0, 1, 1]
    assert kernels.customers.tolist() == list(range(1, 8))
    position = kernels.encode(ROUTES[:2], [1, 0])
    assert lists(kernels.decode(position)) == [ROUTES[1], ROUTES[0], []]
    expected = sr.evaluate(kernels.problem, ROUTES[:2], [1, 0]).cost
    assert kernels.price(position) == pytest.approx(expected)


@pytest.mark.parametrize(("coords", "count"), [([(0, 0)], None), ([(0, 0), (1, 1)], 0)])
def test_no_customers_or_no_vehicles(coords, count):
    kernels = Kernels(sr.Problem(coords=coords, fleet=sr.VehicleType(1, count)))
    position, served = kernels.encode([]), len(coords) == 1
    assert kernels.decode(position) == []
    assert kernels.feasible(position) == kernels.plan(position).feasible == served
    assert kernels.descend([]).feasible == served
    assert (kernels.price(position) == 0) == served


def test_load_profile_is_shaped_like_the_loads():
    one = small(delivery=3, pickup=1)
    assert Kernels(one).load_profile([4, 2]).tolist() == [6, 4, 2]
    assert Kernels(one).load_profile([]).tolist() == [0]
    two = small(delivery=[[3, 0]] * 9, pickup=[[1, 2]] * 9, fleet=sr.VehicleType([20, 20]))
    assert Kernels(two).load_profile([4, 2]).tolist() == [[6, 0], [4, 2], [2, 4]]


def test_schedule_is_in_the_users_time():
    problem = sr.Problem(
        coords=[(0, 0), (0, 6), (8, 6)],
        ready=[500, 510, 500],
        due=[900, 520, 519],
        service=2,
        early_cost=0.5,
        late_cost=3,
        fleet=[sr.VehicleType(1), sr.VehicleType(1, shift_start=600)],
    )
    kernels = Kernels(problem)
    times = kernels.schedule([1, 2])
    assert times[:2] == (500, 532)
    assert lists(times[2:]) == [[506, 520], [4, 0], [510, 520], [512, 522], [4, 0], [0, 1], [2, 3]]
    assert kernels.schedule([1], vehicle_type=1).arrival.tolist() == [606]
    assert kernels.schedule([]).arrival.size == 0


@pytest.mark.parametrize(
    ("move", "i", "j", "size", "expected"),
    [
        ("cross1", 1, 2, 1, [[1, 7], [5, 6, 2, 3, 4]]),
        ("cross2", 1, 2, 1, [[1, 6, 5], [7, 2, 3, 4]]),
        ("shift", 1, 2, 2, [[1, 4], [5, 6, 2, 3, 7]]),
        ("exchange", 1, 2, 2, [[1, 7, 4], [5, 6, 2, 3]]),
        ("swap", 0, 3, 1, [[4, 2, 3, 1], [5, 6, 7]]),
        ("insert", 0, 3, 1, [[2, 3, 1, 4], [5, 6, 7]]),
        ("or_opt", 0, 3, 1, [[3, 1, 2, 4], [5, 6, 7]]),
        ("two_opt", 0, 3, 1, [[3, 2, 1, 4], [5, 6, 7]]),
    ],
)
def test_applies_each_move(kernels, move, i, j, size, expected):
    second = 1 if move in BETWEEN else None
    moved = kernels.apply_move(ROUTES, move, 0, i, j, second=second, size=size)
    assert lists(moved) == [*expected, [8]]


@pytest.mark.parametrize("move", MOVES)
def test_a_moves_price_is_the_difference_of_the_plans(kernels, move):
    routes = [[1, 2, 3, 4, 8], [], [5, 6, 7]]
    before, tried = sr.evaluate(kernels.problem, routes), 0
    for first, second, i, j in itertools.product(range(3), range(3), range(6), range(6)):
        try:
            price = kernels.price_move(routes, move, first, i, j, second=second)
        except sr.InputError:
            continue
        moved = kernels.apply_move(routes, move, first, i, j, second=second)
        assert price.change == pytest.approx(sr.evaluate(kernels.problem, moved).cost - before.cost)
        changed = sr.evaluate(kernels.problem, [moved[index] for index in {first, second}])
        assert price.feasible is (not changed.violations)
        tried += 1
    assert tried >= 10


def test_a_missing_road_makes_the_change_infinite():
    distance = np.ones((3, 3))
    distance[2, 1] = math.inf
    kernels = Kernels(sr.Problem(distance=distance, fleet=sr.VehicleType(1)))
    assert kernels.price_move([[1, 2]], "swap", 0, 0, 1) == (math.inf, False)
    assert kernels.price_move([[2, 1]], "swap", 0, 0, 1) == (-math.inf, True)
    assert math.isfinite(kernels.price(kernels.encode([[2, 1]])))


def test_descend_improves_and_repeats(kernels):
    plan = kernels.descend(ROUTES, seed=3)
    assert plan.feasible
    assert plan.cost < sr.evaluate(kernels.problem, ROUTES).cost
    assert plan == kernels.descend(ROUTES, seed=3)


@pytest.mark.parametrize("routes", [[], [[]] * 100, [[3]], [list(range(1, 9))]])
def test_descend_repairs(kernels, routes):
    assert kernels.descend(routes).feasible


def test_descend_explains_whom_it_cannot_serve():
    plan = Kernels(small(delivery=[0, 99] + [1] * 7)).descend(ROUTES)
    assert plan.unserved == {1: "delivery 99 exceeds capacity 17; --split would divide it"}
    assert not plan.violations


def test_descend_raises_what_a_signal_handler_raised(kernels, monkeypatch):
    class Signalled(sr.kernels.Watch):
        def __init__(self):
            super().__init__()
            self.error = KeyboardInterrupt()

    monkeypatch.setattr(sr.kernels, "Watch", Signalled)
    with pytest.raises(KeyboardInterrupt):
        kernels.descend(ROUTES)


@pytest.mark.parametrize("options", [{}, {"vehicles": 2, "penalty": 3}])
def test_pickles(options):
    kernels = Kernels(small(skip_cost=30), **options)
    copy = pickle.loads(pickle.dumps(kernels))
    assert copy.vehicle_types.tolist() == kernels.vehicle_types.tolist()
    assert copy.price(swarm(kernels)).tolist() == kernels.price(swarm(kernels)).tolist()


def test_threads_share_one_instance():
    kernels = Kernels(sr.example())
    positions = swarm(kernels, 200)

    def work(seed):
        plan = kernels.descend(kernels.decode(positions[seed]), seed=seed)
        return plan.cost, kernels.price(positions).tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(16))) == list(map(work, range(16)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda k: Kernels("a.vrp"), "expected a Problem"),
        (lambda k: Kernels(k.problem, vehicles=0), "vehicles must be at least 1"),
        (lambda k: Kernels(k.problem, vehicles="3"), "vehicles must be a list"),
        (lambda k: Kernels(k.problem, vehicles=[1, 1]), "2 counts for 1 type"),
        (lambda k: Kernels(k.problem, penalty=math.nan), "penalty must be a number"),
        (lambda k: k.encode(ROUTES[:2]), "stop 8 is on no route"),
        (lambda k: k.encode([[node] for node in range(1, 9)]), "need 8 vehicle.* have 4"),
        (lambda k: k.encode([[1, 1]]), "repeated"),
        (lambda k: k.encode(ROUTES, [0, 0, 1]), "type of route 3"),
        (lambda k: k.decode(np.ones((2, 8))), r"\(8,\), not \(2, 8\)"),
        (lambda k: k.price(np.ones((8, 3))), r"\(rows, 8\), not \(8, 3\)"),
        (lambda k: k.price(1.0), "one entry a customer"),
        (lambda k: k.price(["a"] * 8), "must be numbers"),
        (lambda k: k.feasible([[1] * 8, [1] * 7 + [math.nan]]), r"NaN at \[1, 7\]"),
        (lambda k: k.load_profile([0]), "is a depot"),
        (lambda k: k.schedule([9]), "is unknown"),
        (lambda k: k.schedule([1], -1), "vehicle_type must be at least 0"),
        (lambda k: k.price_move(ROUTES, "3opt", 0, 0, 1), "move must be one of"),
        (lambda k: k.price_move([], "swap", 0, 0, 1), "needs a route"),
        (lambda k: k.price_move(ROUTES, "swap", 3, 0, 1), "first must be at most 2"),
        (lambda k: k.price_move(ROUTES, "swap", 0, -1, 1), "i must be at least 0"),
        (lambda k: k.price_move(ROUTES, "swap", 0, 0, 4), "there is no swap"),
        (lambda k: k.price_move(ROUTES, "insert", 0, 2**31 - 1, 0), "there is no insert"),
        (lambda k: k.price_move(ROUTES, "swap", 0, 0, 1, second=1), "within one route"),
        (lambda k: k.apply_move(ROUTES, "shift", 0, 0, 1), "on two routes"),
        (lambda k: k.apply_move(ROUTES, "shift", 0, 0, 1, second=1, size=3), "at most 2"),
        (lambda k: k.descend([[1.5]]), "whole number"),
        (lambda k: k.descend(ROUTES, seed=2**64), "seed must be at most"),
    ],
)
def test_refuses_bad_input(kernels, call, message):
    with pytest.raises(sr.InputError, match=message):
        call(kernels)
