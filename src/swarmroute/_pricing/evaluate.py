"""`evaluate`: from routes to a `Plan`, with the limits that they break."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from .._model.checks import listed
from .._model.errors import InputError
from .._model.plan import Costs, Plan, Route, Violation
from .._model.problem import Problem
from .arrays import ModelData
from .driven import Driven
from .reasons import Reasons
from .routes import Routes, TypedRoute, checked_routes
from .violations import faults_of
from .words import type_name


def evaluate(problem: Problem, routes: Routes, vehicle_types: Iterable[int] | None = None) -> Plan:
    """Price any routes, and list the hard limits that they break.

    `routes` is a plan, or lists of node indices, in which a depot is a reload. `vehicle_types`
    gives each route's index in the fleet; without it a plain list of stops gets the cheapest type
    that is free and can drive it. Empty routes and trips are dropped.
    """
    data = compiled(problem)
    given = listed("routes", routes.routes if isinstance(routes, Plan) else routes)
    numbers = [one.number if isinstance(one, Route) else None for one in given]
    return build_plan(data, checked_routes(data, given, vehicle_types), Reasons(data), numbers)


def compiled(problem: Problem) -> ModelData:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}: see swarmroute.read")
    return ModelData(problem)


def build_plan(
    data: ModelData,
    typed: Sequence[TypedRoute],
    reasons: Reasons,
    numbers: Sequence[int | None] = (),
    *,
    searched: bool = False,
) -> Plan:
    """The plan of checked routes. `searched` says that they come from the solver."""
    problem = data.problem
    routes: list[Route] = []
    faults: list[tuple[int, str, int | None, str]] = []
    for (vehicle_type, stops), number in zip(typed, numbers or [None] * len(typed), strict=True):
        if len(stops):
            driven = Driven(data, vehicle_type, stops, number)
            faults += ((len(routes), *fault) for fault in faults_of(driven))
            routes.append(driven.route)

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
    plan = Plan(tuple(routes), Costs(**parts), unserved, skipped, (), problem)
    shown = plan.numbers
    broken = [
        Violation(kind, f"route {shown[at]} {what}", at, node) for at, kind, node, what in faults
    ]
    return dataclasses.replace(plan, violations=(*broken, *_fleet_violations(problem, routes)))


def _fleet_violations(problem: Problem, routes: Sequence[Route]) -> Iterator[Violation]:
    for index, used in sorted(Counter(route.vehicle_type for route in routes).items()):
        count = problem.fleet[index].count
        if count is not None and used > count:
            kind = "" if len(problem.fleet) == 1 else f" of {type_name(problem, index)}"
            yield Violation("fleet", f"the plan has {used} route(s) for {count} vehicle(s){kind}")
