"""Drives one plan after another, and knows where every vehicle and every parcel really is.

It reads a plan's stops and times, and none of its loads or verdicts. A unit of distance takes a
minute, and there is one depot, at the origin.
"""

import math
from dataclasses import dataclass, field

DEPOT, SLACK = "depot", 1e-6


@dataclass
class Order:
    place: tuple
    ready: float
    due: float
    service: float
    delivery: float = 0
    pickup: float = 0
    to: str | None = None  # the other end of a shipment that is picked up here
    origin: str | None = None
    load: float = 0


@dataclass
class Van:
    capacity: float
    trips_left: float
    place: tuple = (0, 0)
    free: float = -math.inf  # when it left its place, or can leave it
    held: float = -math.inf
    lost: float = 0.0  # the time that it has stood still on this leg
    heading: str | None = None
    at: str = DEPOT  # "" while it drives
    goods: dict = field(default_factory=dict)
    log: list = field(default_factory=list)  # (id, arrival, start), and the depot when it leaves
    rests: list = field(default_factory=list)


class World:
    def __init__(self, vans):
        self.vans, self.orders, self.cancelled = vans, {}, set()
        self.served, self.late, self.now = {}, set(), -math.inf
        self.returned = set()

    def delay(self, name, minutes):
        van = self.vans[name]
        van.held = max(van.held, self.now) + minutes
        if van.at == "":
            van.lost += minutes

    def drive(self, plan, until):
        """Check that the plan has what happened, and follow it up to a time."""
        routes = {plan.problem.fleet[route.vehicle_type].name: route for route in plan.routes}
        assert len(routes) == len(plan.routes), "a van drives two routes"
        for name, van in self.vans.items():
            self._drive(van, routes.get(name), until)
        self.now = until

    def _drive(self, van, route, until):
        past = [entry for entry in van.log if entry[0] not in self.cancelled]
        calls = list(self._calls(route)) if route else []
        served = [(one, arrival, start) for one, arrival, start, _ in calls if one != DEPOT]
        assert served[: len(past)] == past, "the past was changed"
        stops = [at for at, call in enumerate(calls) if call[0] != DEPOT]
        rests = [(one.start, one.end) for one in route.breaks] if route else []
        assert not past or rests[: len(van.rests)] == van.rests, "a break that was taken has moved"
        at = stops[len(past) - 1] if past else 0
        if van.at in (DEPOT, "") and past and calls[at + 1 :]:
            while calls[at + 1 :] and calls[at + 1][0] == DEPOT and calls[at + 1][3] < self.now:
                at += 1
            at += van.at == DEPOT and bool(calls[at + 1 :]) and calls[at + 1][0] == DEPOT
        if van.at == "" and not past and (not calls or calls[0][3] >= self.now):
            self._turn_back(van, calls, until)
        while at + 1 < len(calls):
            if van.at != "" and not self._leave(van, calls, at, until):
                break
            at += 1
            if not self._reach(van, calls[at], rests, until):
                break
        van.rests = [
            rest for rest in rests if rest[0] < until and (van.log and rest[1] <= van.free)
        ]

    @staticmethod
    def _calls(route):
        yield DEPOT, -math.inf, -math.inf, route.departure
        for at, visit in enumerate((*route.visits, None)):
            for one in route.reloads:
                if one.after == at:
                    yield DEPOT, one.arrival, one.arrival, one.departure
            if visit:
                yield visit.id, visit.arrival, visit.start, visit.departure
        if route.end_depot is not None:
            yield DEPOT, route.end, route.end, math.inf

    def _turn_back(self, van, calls, until):
        """All its stops were cancelled before it served one."""
        if van.held < math.inf:
            assert van.heading in self.cancelled, "a van on the road has lost its stop"
            if not calls or calls[0][3] < until:
                van.at, van.heading, van.goods, van.lost = DEPOT, None, {}, 0.0
                van.trips_left += 1
            else:
                del calls[:]

    def _leave(self, van, calls, at, until):
        departure = calls[at][3]
        if departure >= until:
            return False
        assert departure >= max(self.now, van.free, van.held) - SLACK, "it leaves too early"
        if van.at == DEPOT:
            van.trips_left -= 1
            assert van.trips_left >= 0
            for label, *_ in calls[at + 1 :]:
                if label == DEPOT:
                    break
                if self.orders[label].delivery:
                    assert label not in self.served
                    assert not any(label in one.goods for one in self.vans.values())
                    van.goods[label] = self.orders[label].delivery
            self._weigh(van)
        van.at, van.free, van.heading, van.lost = "", departure, calls[at + 1][0], 0.0
        return True

    def _reach(self, van, call, rests, until):
        label, arrival, start, _ = call
        assert label == van.heading or van.heading in self.cancelled, "it turns off on its way"
        van.heading = label
        if start >= until:
            return False
        order = self.orders.get(label)
        place = order.place if order else (0, 0)
        resting = sum(end - begin for begin, end in rests if van.free <= begin < arrival)
        driven = van.free + math.dist(van.place, place) + resting
        assert arrival >= driven - SLACK, "it drives too fast"
        assert start >= max(self.now, van.held, driven + van.lost * (arrival >= self.now)) - SLACK
        van.at, van.place, van.free = label, place, start
        if order is None:
            self.returned |= van.goods.keys() & self.orders.keys()
            van.goods = {}
        else:
            self._serve(van, label, order, start)
            van.log.append((label, arrival, start))
        return True

    def _serve(self, van, label, order, start):
        assert label not in self.served and label not in self.cancelled
        assert start >= order.ready - SLACK
        if start > order.due + SLACK:
            self.late.add(label)
        if order.delivery:
            assert van.goods.pop(label, None), f"{label} gets goods that are not on the van"
        if order.origin:
            assert van.goods.pop(("from", order.origin), None), (
                f"the van lacks the shipment for {label}"
            )
        if order.to:
            van.goods["from", label] = order.load
        van.goods["return", label] = order.pickup
        van.free = start + order.service
        self.served[label] = van
        self._weigh(van)

    @staticmethod
    def _weigh(van):
        assert sum(van.goods.values()) <= van.capacity + SLACK, "the van is overloaded"
