"""Moving one stop by hand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from .._model.checks import whole
from .._model.errors import InputError
from .._model.plan import Plan, Route
from .._model.problem import Problem
from .._model.selection import only
from .._pricing.evaluate import evaluate
from .._pricing.routes import unpriced

_MOST_NEIGHBOURS = 30  # on a longer route, only the places beside the nearest stops are tried


def move(plan: Plan, stop: int, route: int | None, position: int | None = None) -> Plan:
    """The plan with the customer `stop` on the route with that number, priced afresh.

    `position` counts the entries of the route's `path`, without `stop`, that come before it. With
    none it goes where it breaks the fewest limits, and then costs least. A number that no route has
    starts a new one, and `route=None` leaves the customer out. The other end of a shipment goes
    along. Broken limits are not mended.
    """
    problem = plan.problem
    stop = whole("stop", stop, high=problem.size - 1)
    if stop in problem.depots:
        raise InputError(f"stop {stop} is a depot: only customers can be moved", field="stop")
    route = None if route is None else whole("route", route, low=1)
    routes = dict(zip(plan.numbers, plan.routes, strict=True))
    staying = routes[route].stops if route in routes else ()
    moving = [stop, *(node for node in _ends(problem, stop) if node not in (stop, *staying))]
    for number, one in routes.items():
        if not set(one.stops[: one.committed]).isdisjoint(moving):
            cause = f"the vehicle of route {number} has been there, or is on its way"
            raise InputError(cause, field="stop")
        path = [node for node in one.path if node not in moving]
        routes[number] = replace(unpriced(path, one.vehicle_type, number), committed=one.committed)
    if route is not None:
        if route not in routes:
            kind = _free_type(problem, list(routes.values()), _ends(problem, stop))
            routes[route] = unpriced([], kind, route)
        routes[route] = _with_stop(plan, routes, route, stop, position)
        # With its other end in place, a better place for the stop itself may show.
        for node in [*moving[1:], stop] if moving[1:] and position is None else moving[1:]:
            routes[route] = _with_stop(plan, routes, route, node, None)
    moved = _priced(plan, routes)
    # A search knows more about why it left someone out than `evaluate` does.
    reasons = {node: plan.unserved.get(node, why) for node, why in moved.unserved.items()}
    return replace(moved, unserved=reasons)


def _ends(problem: Problem, stop: int) -> list[int]:
    """Both ends of the stop's shipment, the pickup first; or else the stop alone."""
    pairs = ([one.pickup, one.delivery] for one in problem.shipments)
    return next((pair for pair in pairs if stop in pair), [stop])


def _priced(plan: Plan, routes: Mapping[int, Route]) -> Plan:
    under_way = None if plan.now is None else plan
    return evaluate(plan.problem, [routes[one] for one in sorted(routes)], initial=under_way)


def _with_stop(
    plan: Plan, routes: Mapping[int, Route], number: int, stop: int, position: int | None
) -> Route:
    route, path = routes[number], [node for node in routes[number].stops if node != stop]
    customers = [at for at, node in enumerate(path, 1) if node not in plan.problem.depots]
    first = customers[route.committed - 1] if route.committed else 0

    def inserted(at: int) -> Route:
        return replace(route, stops=(*path[:at], stop, *path[at:]))

    if position is not None:
        if whole("position", position, high=len(path)) < first:
            raise InputError(f"that part of route {number} is in the past", field="position")
        return inserted(position)
    nodes = list(dict.fromkeys([*plan.problem.depots, *path, stop]))
    small, index = only(plan.problem, nodes), {node: at for at, node in enumerate(nodes)}

    def rank(at: int) -> tuple[int, float, float]:
        if plan.now is not None:  # its past and its goods are known only to the whole plan
            return _rank(_priced(plan, {**routes, number: inserted(at)}))
        stops = [index[node] for node in inserted(at).stops]
        return _rank(evaluate(small, [stops], [route.vehicle_type]))

    away = _distances(small, index[stop])[[index[node] for node in path[first:]]]
    nearest = (first + np.argsort(away)[:_MOST_NEIGHBOURS]).tolist()
    return inserted(
        min(sorted({first, len(path), *nearest, *(at + 1 for at in nearest)}), key=rank)
    )


def _rank(plan: Plan) -> tuple[int, float, float]:
    late = sum(visit.lateness for route in plan.routes for visit in route.visits)
    windows = any(one.kind == "window" for one in plan.violations)
    return len(plan.violations), late if windows else 0.0, plan.cost


def _free_type(problem: Problem, routes: Sequence[Route], stops: list[int]) -> int:
    """The best type for these stops alone, among those with a vehicle left if any has."""
    used = Counter(route.vehicle_type for route in routes if route.stops)
    kinds = range(len(problem.fleet))
    free = [at for at in kinds if (count := problem.fleet[at].count) is None or used[at] < count]
    small = only(problem, [*problem.depots, *stops])
    return min(free or kinds, key=lambda at: _rank(evaluate(small, [small.customers], [at])))


def _distances(problem: Problem, node: int) -> np.ndarray:
    for matrix in (problem.distance, problem.duration):
        if matrix is not None:
            return np.asarray(matrix[node])
    assert problem.coords is not None
    return np.asarray(np.linalg.norm(problem.coords - problem.coords[node], axis=1))
