"""A day of orders, cancellations and delays, replanned each hour and driven by the simulator."""

import json
import math
import random

import pytest
from simulator import DEPOT, Order, Van, World

import swarmroute as sr

OPENS, CLOSES, CAPACITY = 420, 1140, 14


class Dispatcher:
    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        trips = [1, 3, 3, 1, 2]
        lunch = [sr.Break(30, 660, 810)] * (seed % 3 != 0)
        self.fleet = [
            sr.VehicleType(
                CAPACITY,
                1,
                40,
                name=f"van {at}",
                breaks=lunch,
                reload_depots=[0] * (most > 1),
                reload_time=rng.choice([0, 15]),
                max_trips=most,
                duration_cost=0.1,
            )
            for at, most in enumerate(trips)
        ]
        self.departure = "flexible" if seed % 2 else "fixed"
        self.world = World({one.name: Van(CAPACITY, one.max_trips) for one in self.fleet})

    def _order(self, now, **goods):
        rng = self.random
        ready = now + rng.choice([0, 0, 60, 150])
        place = rng.uniform(-30, 30), rng.uniform(-30, 30)
        return Order(place, ready, ready + rng.choice([90, 200, 400]), rng.choice([5, 15]), **goods)

    def take_orders(self, now, count):
        rng, orders = self.random, self.world.orders
        for _ in range(count):
            label, size, kind = f"K{len(orders)}", rng.randint(1, 5), rng.random()
            if kind < 0.25:
                orders[label] = self._order(now, to=f"{label}b", load=size)
                orders[f"{label}b"] = self._order(orders[label].ready, origin=label)
            else:
                pickup = rng.randint(1, 4) * (kind < 0.55)
                orders[label] = self._order(now, delivery=size * (kind > 0.4), pickup=pickup)

    def cancel(self):
        world = self.world
        waiting = [
            label
            for label, order in world.orders.items()
            if label not in world.served and label not in world.cancelled and not order.origin
        ]
        for label in self.random.sample(waiting, min(len(waiting), self.random.randint(0, 2))):
            world.cancelled |= {label, world.orders[label].to} - {None}

    def delays(self, plan):
        rng, delays = self.random, {}
        for route in rng.sample(plan.routes, min(len(plan.routes), rng.randint(0, 2))):
            name = plan.problem.fleet[route.vehicle_type].name
            delays[name] = math.inf if rng.random() < 0.06 else rng.choice([10, 25, 70])
            self.world.delay(name, delays[name])
        return delays

    def problem(self):
        """The rows come in another order each time, as a new export's would."""
        labels = [label for label in self.world.orders if label not in self.world.cancelled]
        self.random.shuffle(labels)
        ids = [DEPOT, *labels]
        orders = [Order((0, 0), OPENS, CLOSES, 0), *map(self.world.orders.get, labels)]
        fields = ("ready", "due", "service", "delivery", "pickup")
        return sr.Problem(
            ids=ids,
            coords=[order.place for order in orders],
            **{name: [getattr(order, name) for order in orders] for name in fields},
            shipments=[
                sr.Shipment(node, ids.index(order.to), order.load)
                for node, order in enumerate(orders)
                if order.to
            ],
            fleet=self.fleet,
            departure=self.departure,
            clock=True,
        )


def timetable(plan):
    return [
        (number, route.vehicle_type, route.path, route.committed, len(route.breaks))
        for number, route in zip(plan.numbers, plan.routes, strict=True)
    ]


def assert_the_same(plan, other):
    assert timetable(other) == timetable(plan)
    assert (other.now, other.delays, other.cost) == (
        plan.now,
        plan.delays,
        pytest.approx(plan.cost),
    )
    assert list(map(str, other.violations)) == list(map(str, plan.violations))
    for one, two in zip(plan.routes, other.routes, strict=True):
        for figure in ("start", "departure", "load"):
            expected = [getattr(visit, figure) for visit in one.visits]
            assert [getattr(visit, figure) for visit in two.visits] == pytest.approx(expected)


def replay(seed):
    dispatcher = Dispatcher(seed)
    world, rng = dispatcher.world, dispatcher.random
    dispatcher.take_orders(OPENS, 14)
    plan = sr.solve(dispatcher.problem(), max_iterations=6, seed=seed).plan
    delayed = False
    for now in range(OPENS + 40, CLOSES - 120, 60):
        world.drive(plan, now)
        dispatcher.take_orders(now, rng.randint(0, 3))
        dispatcher.cancel()
        delays, problem = dispatcher.delays(plan), dispatcher.problem()
        delayed |= bool(delays)
        document = json.loads(json.dumps(plan.to_dict()))
        initial = plan if rng.random() < 0.5 else sr.read_plan(problem, document)
        options = {"now": now, "delays": delays, "move_cost": rng.choice([0, 10, math.inf])}
        result = sr.solve(problem, initial=initial, max_iterations=4, seed=seed, **options)
        plan = result.plan
        assert delayed or not plan.violations
        assert {one.kind for one in plan.violations} <= {"window", "shift", "break"}
        assert result.history[-1].best_cost == pytest.approx(plan.cost)
        assert result.history[-1].unserved == len(plan.unserved)
        assert_the_same(plan, sr.read_plan(problem, plan.to_dict()))
        assert_the_same(plan, sr.evaluate(problem, plan))
    world.drive(plan, math.inf)
    return world, plan


@pytest.mark.parametrize("seed", range(8))
def test_no_goods_are_delivered_that_were_not_on_the_vehicle(seed):
    world, plan = replay(seed)
    ids = plan.problem.ids
    assert set(world.served) == set(ids[1:]) - {ids[node] for node in plan.unserved}
    assert len(world.served) > 10
    assert world.late == {ids[one.node] for one in plan.violations if one.kind == "window"}


def test_the_simulator_catches_a_plan_that_ignores_the_time():
    dispatcher = Dispatcher(0)
    dispatcher.take_orders(OPENS, 14)
    plan = sr.solve(dispatcher.problem(), max_iterations=6).plan
    dispatcher.world.drive(plan, OPENS + 5)
    dispatcher.world.orders["late"] = Order(
        plan.problem.coords[plan.routes[0].stops[-1]], 0, CLOSES, 0, 0.01
    )
    again = sr.solve(dispatcher.problem(), initial=plan, move_cost=math.inf, max_iterations=6).plan
    with pytest.raises(AssertionError, match="late gets goods that are not on the van"):
        dispatcher.world.drive(again, math.inf)
