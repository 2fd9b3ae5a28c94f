"""`evaluate`: from routes to a `Plan`, with the limits that they break."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from .._kernels.rules.assess import FAULTS, timetable
from .._model.clock import show_number, show_time
from .._model.errors import InputError
from .._model.plan import Costs, Plan, Route, Violation, Visit
from .._model.problem import Problem
from .arrays import TOLERANCE, Ints, ModelData, shift
from .reasons import Reasons, amount, type_name
from .routes import Routes, TypedRoute, checked_routes


def evaluate(problem: Problem, routes: Routes, vehicle_types: Iterable[int] | None = None) -> Plan:
    """Price any routes, and list the hard limits that they break.

    `routes` is a plan, or lists of node indices without depots. `vehicle_types` gives each route's
    index in the fleet; without it a plain list of stops gets the cheapest type that is free and
    can drive it. Empty routes are dropped.
    """
    data = compiled(problem)
    return build_plan(data, checked_routes(data, routes, vehicle_types), Reasons(data))


def compiled(problem: Problem) -> ModelData:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}: see swarmroute.read")
    return ModelData(problem)


def build_plan(
    data: ModelData, typed: Sequence[TypedRoute], reasons: Reasons, *, searched: bool = False
) -> Plan:
    """The plan of checked routes. `searched` says that they come from the solver."""
    problem = data.problem
    routes: list[Route] = []
    violations: list[Violation] = []
    for vehicle_type, stops in typed:
        if len(stops):
            driven = Driven(data, vehicle_type, stops)
            violations += driven.violations(len(routes))
            routes.append(driven.route)
    violations += _fleet_violations(problem, routes)

    served = {stop for route in routes for stop in route.stops}
    unserved: dict[int, str] = {}
    skipped: dict[int, str] = {}
    absent = [node for node in problem.customers if node not in served]
    for node, reason in zip(absent, reasons.explain(absent, searched=searched), strict=True):
        (skipped if math.isfinite(problem.skip_cost[node]) else unserved)[node] = reason
    parts = {
        part.name: math.fsum(getattr(route.costs, part.name) for route in routes)
        for part in dataclasses.fields(Costs)
    }
    parts["skipped"] = math.fsum(problem.skip_cost[node] for node in skipped)
    return Plan(tuple(routes), Costs(**parts), unserved, skipped, tuple(violations), problem)


class Driven:
    """One route that is not empty, with its schedule and loads."""

    def __init__(self, data: ModelData, vehicle_type: int, stops: Ints) -> None:
        self.data, self.problem, self.stops = data, data.problem, stops
        self.vehicle_type = vehicle_type
        self.vehicle = data.problem.fleet[vehicle_type]
        self.leaves, self.faults, self.calls, self.loads = timetable(
            data.instance, vehicle_type, stops
        )
        self.stranded = np.logical_or.accumulate(np.isinf(self.calls["leg"]))
        for name in ("arrival", "start", "departure"):
            self.calls[name][self.stranded] = math.inf
        # What is left when everything is unloaded is rounding error.
        self.loads[self.loads < TOLERANCE * self.loads.max(axis=0)] = 0.0
        self.route = self._route()

    def _route(self) -> Route:
        data, vehicle, origin = self.data, self.vehicle, self.data.origin
        rows, loads = self.calls.tolist(), self.loads.tolist()
        names = ("ready", "due", "early_rate", "late_rate")
        sites = zip(*(data.sites[name][self.stops].tolist() for name in names), strict=True)
        visits, early_cost, late_cost = [], 0.0, 0.0
        for node, row, load, site in zip(self.stops.tolist(), rows, loads[1:], sites, strict=False):
            _, arrival, start, departure, _ = row
            ready, due, early_rate, late_rate = site
            earliness, lateness = _beyond(ready, arrival), _beyond(arrival, due)
            early, late = early_rate * earliness, _priced(late_rate, lateness)
            early_cost, late_cost = early_cost + early, late_cost + late
            wait = _beyond(start, arrival)
            times = (arrival + origin, wait, start + origin, departure + origin)
            misses = (earliness, lateness, early + late)
            visits.append(Visit(node, self.problem.ids[node], *times, *misses, tuple(load)))
        distance, end = sum(row[0] for row in rows), rows[-1][1]
        assert vehicle.start_depot is not None and vehicle.end_depot != "start"
        return Route(
            stops=tuple(self.stops.tolist()),
            vehicle_type=self.vehicle_type,
            start_depot=vehicle.start_depot,
            end_depot=vehicle.end_depot,
            departure=self.leaves + origin,
            end=end + origin,
            distance=distance,
            duration=end - self.leaves,
            start_loads=tuple(loads[0]),
            costs=Costs(
                vehicles=vehicle.fixed_cost,
                distance=_priced(vehicle.distance_cost, distance),
                duration=_priced(vehicle.duration_cost, end - self.leaves),
                earliness=early_cost,
                lateness=late_cost,
            ),
            visits=tuple(visits),
        )

    def violations(self, index: int) -> list[Violation]:
        """The faults that the kernels found, in words. A missing road voids the route's totals."""
        faults = self.faults[: self.faults.index("road") + 1] if self.stranded[-1] else self.faults
        return [
            Violation(kind, f"route {index + 1} {words}", index, node)
            for kind in faults
            for node, words in self._worded(kind)
        ]

    def _worded(self, kind: str) -> Iterator[tuple[int | None, str]]:
        data, problem, route, vehicle = self.data, self.problem, self.route, self.vehicle
        if kind == "capacity":
            for unit in np.flatnonzero(self.loads.max(axis=0) > data.capacities[self.vehicle_type]):
                row = int(self.loads[:, unit].argmax())
                node = route.stops[row - 1] if row else None
                where = "the depot" if node is None else f"customer {problem.ids[node]}"
                capacity = amount(problem, vehicle.capacities[unit], int(unit))
                carried = amount(problem, self.loads[row, unit], int(unit))
                yield node, f"carries {carried} on leaving {where}, over its capacity of {capacity}"
        elif kind == "stops":
            yield None, f"has {len(route.stops)} stops, over {vehicle.max_stops}"
        elif kind == "window":
            for position in np.flatnonzero(self.calls["faults"] & FAULTS[kind] * ~self.stranded):
                visit = route.visits[position]
                limit = show_time(problem, data.sites["limit"][visit.node] + data.origin)
                reached = f"reaches customer {visit.id} at {show_time(problem, visit.arrival)}"
                yield visit.node, f"{reached}, after its hard limit of {limit}"
        elif kind == "road":
            path = [route.start_depot, *route.stops, route.end_depot or 0]
            for leg in np.flatnonzero(np.isinf(self.calls["leg"])):
                a, b = path[leg : leg + 2]
                yield b, f"has no road from {problem.ids[a]} to {problem.ids[b]}"
        elif kind == "shift" and route.departure > problem.due[route.start_depot]:
            leaves = f"leaves at {show_time(problem, route.departure)}"
            closes = show_time(problem, problem.due[route.start_depot])
            yield None, f"{leaves}, after its depot closes at {closes}"
        elif kind == "shift":
            closes = show_time(problem, shift(problem, vehicle)[1])
            yield None, f"ends at {show_time(problem, route.end)}, after {closes}"
        elif kind == "duration":
            taken, most = show_number(route.duration), show_number(vehicle.max_duration)
            yield None, f"takes {taken}, over its max_duration of {most}"
        else:
            driven, most = show_number(route.distance), show_number(vehicle.max_distance)
            yield None, f"is {driven} long, over its max_distance of {most}"


def _fleet_violations(problem: Problem, routes: Sequence[Route]) -> Iterator[Violation]:
    for index, used in sorted(Counter(route.vehicle_type for route in routes).items()):
        count = problem.fleet[index].count
        if count is not None and used > count:
            kind = "" if len(problem.fleet) == 1 else f" of {type_name(problem, index)}"
            yield Violation("fleet", f"the plan has {used} route(s) for {count} vehicle(s){kind}")


def _beyond(time: float, mark: float) -> float:
    """By how much `time` passes `mark`, if by more than rounding error."""
    return time - mark if time > mark + TOLERANCE * abs(mark) else 0.0


def _priced(rate: float, quantity: float) -> float:
    return rate * quantity if rate else 0.0
