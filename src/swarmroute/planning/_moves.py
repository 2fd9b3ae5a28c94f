"""Moving one stop by hand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._model.checks import whole
from .._model.errors import InputError
from .._model.plan import Costs, Plan, Route
from .._model.problem import Problem
from .._model.selection import only
from .._pricing.evaluate import evaluate

_NO_ROUTE = Route((), 0, 0, None, 0.0, 0.0, 0.0, 0.0, (), Costs(), ())
_MOST_NEIGHBOURS = 30  # on a longer route, only the places beside the nearest stops are tried


def move(plan: Plan, stop: int, route: int | None, position: int | None = None) -> Plan:
    """The plan with the customer `stop` on the route with that number, priced afresh.

    `position` counts the entries of the route's `path`, without `stop`, that come before it. With
    none it goes where it breaks the fewest limits, and then costs least. A number that no route has
    starts a new one, and `route=None` leaves the customer out. Broken limits are not mended.
    """
    problem = plan.problem
    stop = whole("stop", stop, high=problem.size - 1)
    if stop in problem.depots:
        raise InputError(f"stop {stop} is a depot: only customers can be moved", field="stop")
    routes = {
        number: _draft(one, [node for node in one.path if node != stop], number)
        for number, one in zip(plan.numbers, plan.routes, strict=True)
    }
    if route is not None:
        route = whole("route", route, low=1)
        if route not in routes:
            kind = _free_type(problem, list(routes.values()), stop)
            routes[route] = _draft(replace(_NO_ROUTE, vehicle_type=kind), [], route)
        path = list(routes[route].stops)
        if position is None:
            position = _best_position(problem, routes[route], stop)
        path.insert(whole("position", position, high=len(path)), stop)
        routes[route] = _draft(routes[route], path, route)
    moved = evaluate(problem, [routes[number] for number in sorted(routes)])
    # A search knows more about why it left someone out than `evaluate` does.
    reasons = {node: plan.unserved.get(node, why) for node, why in moved.unserved.items()}
    return replace(moved, unserved=reasons)


def _draft(route: Route, path: Sequence[int], number: int) -> Route:
    """Enough of a route for `evaluate`, which reads its path, its type and its number."""
    return replace(route, stops=tuple(path), reloads=(), number=number)


def _rank(plan: Plan) -> tuple[int, float, float]:
    late = sum(visit.lateness for route in plan.routes for visit in route.visits)
    windows = any(one.kind == "window" for one in plan.violations)
    return len(plan.violations), late if windows else 0.0, plan.cost


def _free_type(problem: Problem, routes: Sequence[Route], stop: int) -> int:
    """The best type for a route to `stop` alone, among those with a vehicle left if any has."""
    used = Counter(route.vehicle_type for route in routes if route.stops)
    kinds = range(len(problem.fleet))
    free = [at for at in kinds if (count := problem.fleet[at].count) is None or used[at] < count]
    small = only(problem, [*problem.depots, stop])
    return min(free or kinds, key=lambda at: _rank(evaluate(small, [[small.size - 1]], [at])))


def _best_position(problem: Problem, route: Route, stop: int) -> int:
    nodes = list(dict.fromkeys([*problem.depots, *route.stops, stop]))
    small, index = only(problem, nodes), {node: at for at, node in enumerate(nodes)}
    path = [index[node] for node in route.stops]

    def rank(at: int) -> tuple[int, float, float]:
        return _rank(evaluate(small, [[*path[:at], index[stop], *path[at:]]], [route.vehicle_type]))

    nearest = np.argsort(_distances(small, index[stop])[path])[:_MOST_NEIGHBOURS].tolist()
    return min(sorted({0, *nearest, *(at + 1 for at in nearest)}), key=rank)


def _distances(problem: Problem, node: int) -> np.ndarray:
    for matrix in (problem.distance, problem.duration):
        if matrix is not None:
            return np.asarray(matrix[node])
    assert problem.coords is not None
    return np.asarray(np.linalg.norm(problem.coords - problem.coords[node], axis=1))
