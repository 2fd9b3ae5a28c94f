"""Callers' routes, checked before any kernel sees them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._kernels.rules.prices import assess_types
from .._model.checks import listed, whole
from .._model.errors import InputError
from .._model.plan import Costs, Plan, Route
from .._model.problem import Problem
from .arrays import Ints, ModelData
from .under_way.journeys import Places, journeys_of, type_in

Routes = Plan | Iterable[Route | Iterable[int]]
TypedRoute = tuple[int, Ints]


def unpriced(path: Iterable[int], vehicle_type: Any = None, number: int | None = None) -> Route:
    """Enough of a route for `evaluate`, which reads its path, its type if any, and its number."""
    figures = (0.0, 0.0, 0.0, 0.0, (), Costs(), ())
    return Route(tuple(path), vehicle_type, 0, None, *figures, number=number)


def with_types(routes: Routes, vehicle_types: Iterable[int | None]) -> list[Route]:
    """The routes with these types in place of their own. Only the number of types is checked."""
    given = listed("routes", routes.routes if isinstance(routes, Plan) else routes)
    return [
        unpriced(one.path, index, one.number)
        if isinstance(one, Route)
        else unpriced(listed("a route", one), index)
        for one, index in zip(given, types_for(given, vehicle_types), strict=True)
    ]


def types_for(routes: Sequence[Any], vehicle_types: Iterable[int | None] | None) -> list[Any]:
    """Each route's type, unchecked: as given, or else its own, or else None."""
    if vehicle_types is None:
        return [one.vehicle_type if isinstance(one, Route) else None for one in routes]
    types = listed("vehicle_types", vehicle_types)
    if len(types) != len(routes):
        raise InputError(f"vehicle_types has {len(types)} entries for {len(routes)} routes")
    return types


def checked_stops(data: ModelData, stops: Any, place: str = "the route") -> Ints:
    """One route's stops: customers, each at most once, and reloads as the kernels number them."""
    return _checked(data, stops, place, {})


def checked_type(data: ModelData, vehicle_type: Any, field: str = "vehicle_type") -> int:
    return whole(field, vehicle_type, high=len(data.vehicles) - 1)


def checked_routes(
    data: ModelData, routes: Routes, vehicle_types: Iterable[int | None] | None = None
) -> list[TypedRoute]:
    """Each route, empty ones too, with its vehicle type: as given, or else chosen."""
    given = listed("routes", routes.routes if isinstance(routes, Plan) else routes)
    types = types_for(given, vehicle_types)
    seen: dict[int, str] = {}
    stops, known = [], []
    for number, (route, index) in enumerate(zip(given, types, strict=True), 1):
        place = f"route {number}"
        stops.append(_checked(data, route, place, seen))
        known.append(None if index is None else checked_type(data, index, f"the type of {place}"))
    return list(zip(_choose_types(data, stops, known), stops, strict=True))


def _checked(data: ModelData, route: Any, place: str, seen: dict[int, str]) -> Ints:
    stops = listed(place, route.path if isinstance(route, Route) else route)
    problem = data.problem
    for position, stop in enumerate(stops):
        node = stop if type(stop) is int else whole(f"each stop of {place}", stop, low=-(2**63))
        if not 0 <= node < data.size:
            raise InputError(f"{place}: stop {node} is unknown (nodes are 0 to {data.size - 1})")
        if node in data.reload_nodes:
            stops[position] = data.reload_nodes[node]
            continue
        if data.target[node] < 0:
            raise InputError(f"{place}: stop {node} is a depot; list only the customers")
        if node in seen:
            label = "" if problem.ids[node] == node else f" (id {problem.ids[node]!r})"
            raise InputError(f"{place}: stop {node}{label} is repeated; it is on {seen[node]} too")
        seen[node], stops[position] = place, node
    return without_empty_trips(data, np.array(stops, np.intc))


def without_empty_trips(data: ModelData, nodes: Ints) -> Ints:
    """Of several reloads in a row the first stays, and none at either end."""
    if not data.reload_nodes:
        return nodes
    customers = nodes < data.size
    kept: Ints = nodes[customers | np.append(False, customers[:-1])[: len(nodes)]]
    return kept[:-1] if len(kept) and kept[-1] >= data.size else kept


def carried_over(problem: Problem, plan: Plan) -> list[Route]:
    """The routes of another problem's plan, matched by id and by vehicle name."""
    places = Places(problem, plan.problem)
    return [
        unpriced(places.path(one.calls), type_in(problem, plan.problem, one), one.number)
        for one in journeys_of(plan)
    ]


def _choose_types(data: ModelData, routes: Sequence[Ints], known: list[int | None]) -> list[int]:
    """Give each route without a type its cheapest valid one that has a vehicle left.

    Routes with the fewest valid types choose first, and may move an earlier one to make room.
    """
    types = [index or 0 for index in known]
    if len(data.vehicles) == 1:
        return types
    free = data.vehicles["count"].tolist()
    options: dict[int, list[int]] = {}
    for number, (stops, index) in enumerate(zip(routes, known, strict=True)):
        if len(stops) and index is not None:
            free[index] -= 1
        elif len(stops):
            cost, excess = assess_types(data.instance, stops).T
            ranked = np.lexsort((cost, excess))
            options[number] = ranked[: max(1, int((excess == 0).sum()))].tolist()
    holders: list[list[int]] = [[] for _ in free]

    def place(number: int, tried: set[int]) -> bool:
        choices = [index for index in options[number] if index not in tried]
        tried.update(choices)
        for index in sorted(choices, key=lambda index: len(holders[index]) >= free[index]):
            if len(holders[index]) >= free[index]:
                moved = next((other for other in holders[index] if place(other, tried)), None)
                if moved is None:
                    continue
                holders[index].remove(moved)
            holders[index].append(number)
            types[number] = index
            return True
        return False

    for number in sorted(options, key=lambda number: len(options[number])):
        if not place(number, set()):
            types[number] = options[number][0]
    return types
