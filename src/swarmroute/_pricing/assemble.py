"""From priced routes to a `Plan`."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from .._model.plan import Costs, Plan, Route, Violation
from .._model.problem import Problem
from .words import type_name

Fault = tuple[str, int | None, str]  # its kind, its node, and what the route does
Explain = Callable[[Sequence[int]], list[str]]


class Priced(NamedTuple):
    route: Route
    faults: Sequence[Fault]


def assembled(
    problem: Problem,
    priced: Sequence[Priced],
    explain: Explain,
    spare: Mapping[int, int] | None = None,
    **fields: Any,
) -> Plan:
    """`explain` gives the reasons for absent customers, and `spare` corrects each type's count."""
    routes = tuple(one.route for one in priced)
    served = {stop for route in routes for stop in route.stops}
    unserved: dict[int, str] = {}
    skipped: dict[int, str] = {}
    absent = [node for node in problem.customers if node not in served]
    for node, reason in zip(absent, explain(absent), strict=True):
        (skipped if math.isfinite(problem.skip_cost[node]) else unserved)[node] = reason
    parts = {
        part.name: math.fsum(getattr(route.costs, part.name) for route in routes)
        for part in dataclasses.fields(Costs)
    }
    parts["skipped"] = math.fsum(problem.skip_cost[node] for node in skipped)
    plan = Plan(routes, Costs(**parts), unserved, skipped, (), problem, **fields)
    broken = [
        Violation(kind, f"route {number} {what}", at, node)
        for at, (number, one) in enumerate(zip(plan.numbers, priced, strict=True))
        for kind, node, what in one.faults
    ]
    too_many = _fleet_violations(problem, routes, spare or {})
    return dataclasses.replace(plan, violations=(*broken, *too_many))


def _fleet_violations(
    problem: Problem, routes: Sequence[Route], spare: Mapping[int, int]
) -> Iterator[Violation]:
    for index, used in sorted(Counter(route.vehicle_type for route in routes).items()):
        count = problem.fleet[index].count
        if count is not None and used > (count := count + spare.get(index, 0)):
            kind = "" if len(problem.fleet) == 1 else f" of {type_name(problem, index)}"
            yield Violation("fleet", f"the plan has {used} route(s) for {count} vehicle(s){kind}")
