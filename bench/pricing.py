"""Price a plan in plain Python, from the fields of a `Problem` alone.

Nothing here calls the search, the kernels or `evaluate`: a fault there cannot flatter a figure.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import swarmroute as sr

SLACK = 1e-6


class Tour(NamedTuple):
    """A route as every solver hands it over: node indices without depots, and a fleet index."""

    stops: tuple[int, ...]
    vehicle_type: int = 0


@dataclass(frozen=True)
class Price:
    """A plan is valid when it has no `faults`. Its `cost` means nothing otherwise."""

    cost: float
    vehicles: int
    faults: tuple[str, ...]


class _Stop(NamedTuple):
    drive: float
    ready: float
    due: float
    first_start: float
    last_arrival: float
    service: float
    early_cost: float
    late_cost: float


def tours_of(plan: sr.Plan) -> list[Tour]:
    return [Tour(tuple(route.stops), route.vehicle_type) for route in plan.routes]


def price(problem: sr.Problem, tours: Sequence[Tour]) -> Price:
    tours = [tour for tour in tours if tour.stops]
    visits = Counter(node for tour in tours for node in tour.stops)
    customers = set(problem.customers)
    if wrong := [node for node, times in visits.items() if times > 1 or node not in customers]:
        return Price(math.inf, len(tours), (f"node {wrong[0]} is repeated, or is no customer",))

    skip_costs = [float(problem.skip_cost[node]) for node in sorted(customers - set(visits))]
    cost = sum(skip_costs)
    faults = [f"{skip_costs.count(math.inf)} unserved"] if math.inf in skip_costs else []
    for kind, used in Counter(tour.vehicle_type for tour in tours).items():
        count = problem.fleet[kind].count
        if count is not None and used > count:
            faults.append(f"{used} routes for {count} vehicles of type {kind}")
    for number, tour in enumerate(tours, 1):
        route_cost, broken = _price_route(problem, problem.fleet[tour.vehicle_type], tour.stops)
        cost += route_cost
        faults += [f"route {number} breaks its {limit}" for limit in broken]
    return Price(cost, len(tours), tuple(faults))


def arc(problem: sr.Problem, tail: int, head: int) -> tuple[float, float]:
    """The distance and the driving time from one node to another."""
    if problem.distance is not None:
        distance = float(problem.distance[tail, head])
    elif problem.coords is not None and not problem.geographic:
        distance = math.dist(problem.coords[tail].tolist(), problem.coords[head].tolist())
        if problem.rounding == "nearest":
            distance = math.floor(distance + 0.5)
        elif problem.rounding == "dimacs":
            distance = math.floor(10 * distance) / 10
    else:
        raise NotImplementedError("the benchmarks need plane coordinates or a distance matrix")
    if problem.duration is not None:
        return distance, float(problem.duration[tail, head])
    return distance, distance / problem.speed


def ends(vehicle: sr.VehicleType) -> tuple[int, int | None]:
    """The start and end depots of a type that belongs to a `Problem`."""
    assert vehicle.start_depot is not None and not isinstance(vehicle.end_depot, str)
    return vehicle.start_depot, vehicle.end_depot


def working_hours(problem: sr.Problem, vehicle: sr.VehicleType) -> tuple[float, float]:
    """The earliest departure and the latest return."""
    start, end = ends(vehicle)
    opens = float(problem.ready[start])
    closes = math.inf if end is None else float(problem.due[end])
    return (
        opens if vehicle.shift_start is None else max(opens, vehicle.shift_start),
        closes if vehicle.shift_end is None else min(closes, vehicle.shift_end),
    )


def _price_route(
    problem: sr.Problem, vehicle: sr.VehicleType, nodes: Sequence[int]
) -> tuple[float, list[str]]:
    start, end = ends(vehicle)
    arcs = [arc(problem, tail, head) for tail, head in pairwise([start, *nodes])]
    stops = [_stop(problem, node, drive) for node, (_, drive) in zip(nodes, arcs, strict=True)]
    arcs.append((0.0, 0.0) if end is None else arc(problem, nodes[-1], end))
    distance = sum(length for length, _ in arcs)

    day = _Day(vehicle, stops, arcs[-1][1], *working_hours(problem, vehicle))
    departures = [day.opens]
    if problem.departure == "flexible":
        latest = float(problem.due[start])
        times = [time for time in (*day.turning_points(), latest) if math.isfinite(time)]
        departures += [time for time in times if day.opens < time <= latest]
    time_cost = min(map(day.cost, departures))

    broken = {
        "capacity": _overloaded(problem, vehicle, nodes),
        "time limits": not math.isfinite(time_cost),
        "distance limit": not math.isfinite(distance) or distance > vehicle.max_distance + SLACK,
        "stop limit": vehicle.max_stops is not None and len(nodes) > vehicle.max_stops,
    }
    cost = vehicle.fixed_cost + vehicle.distance_cost * distance + time_cost
    return cost, [limit for limit, is_broken in broken.items() if is_broken]


def _stop(problem: sr.Problem, node: int, drive: float) -> _Stop:
    ready, due = float(problem.ready[node]), float(problem.due[node])
    hard = math.isinf(problem.late_cost[node])
    return _Stop(
        drive=drive,
        ready=ready,
        due=due,
        first_start=ready - float(problem.max_earliness[node]),
        last_arrival=due if hard else due + float(problem.max_lateness[node]),
        service=float(problem.service[node]),
        early_cost=float(problem.early_cost[node]),
        late_cost=0.0 if hard else float(problem.late_cost[node]),
    )


def _overloaded(problem: sr.Problem, vehicle: sr.VehicleType, nodes: Sequence[int]) -> bool:
    for unit, capacity in enumerate(vehicle.capacities):
        deliveries = problem.delivery.reshape(problem.size, -1)[list(nodes), unit].tolist()
        pickups = problem.pickup.reshape(problem.size, -1)[list(nodes), unit].tolist()
        loads = [sum(deliveries)]
        for delivery, pickup in zip(deliveries, pickups, strict=True):
            loads.append(loads[-1] - delivery + pickup)
        if max(loads) > capacity + SLACK:
            return True
    return False


@dataclass(frozen=True)
class _Day:
    """The timing of one route, as a function of when it leaves."""

    vehicle: sr.VehicleType
    stops: list[_Stop]
    drive_home: float
    opens: float
    closes: float

    def cost(self, departure: float) -> float:
        """The cost of earliness, lateness and duration; `inf` if a hard limit is broken."""
        penalty, end = self._drive(departure)
        duration = end - departure
        if end > self.closes + SLACK or duration > self.vehicle.max_duration + SLACK:
            return math.inf
        return penalty + self.vehicle.duration_cost * duration

    def turning_points(self) -> Iterator[float]:
        """Where the cost, which is piecewise linear in the departure, bends or meets a limit."""
        yield self._drive(self.opens)[1] - self.vehicle.max_duration
        without_waiting = 0.0
        for stop in self.stops:
            without_waiting += stop.drive
            for time in (stop.first_start, stop.ready, stop.due, stop.last_arrival):
                yield time - without_waiting
            without_waiting += stop.service
        yield self.closes - without_waiting - self.drive_home

    def _drive(self, clock: float) -> tuple[float, float]:
        penalty = 0.0
        for stop in self.stops:
            clock += stop.drive
            if clock > stop.last_arrival + SLACK:
                penalty = math.inf
            if clock < stop.ready:
                penalty += stop.early_cost * (stop.ready - clock)
            elif clock > stop.due:
                penalty += stop.late_cost * (clock - stop.due)
            clock = max(clock, stop.first_start) + stop.service
        return penalty, clock + self.drive_home
