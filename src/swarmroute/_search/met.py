"""The routes that a search has met: those of its pool, and of the plans that have led it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .._kernels.pool.store import RouteStore
from .._kernels.rules.prices import price_routes
from .._model.plan import Plan
from .._pricing.under_way.day import Day, Draft
from .context import Context
from .solution import Solution

MOST_STOPS = 1_000_000  # in the plans that are kept; the oldest go first
MOST_PLANS = 2000

Typed = tuple[tuple[int, ...], int]


class RouteMet(NamedTuple):
    """A valid route. A depot among its `stops` is a reload."""

    stops: tuple[int, ...]
    vehicle_type: int
    cost: float


class Trail:
    """The latest plans that have led a search. Keeping them costs the search next to nothing."""

    def __init__(self, context: Context) -> None:
        self.context = context
        room = min(MOST_STOPS // (context.size + 1) + 2, MOST_PLANS)
        self._plans: deque[Solution] = deque(maxlen=room)

    def note(self, *plans: Solution) -> None:
        for plan in plans:
            if not any(plan is self._plans[-back] for back in (1, 2) if back <= len(self._plans)):
                self._plans.append(plan)

    def routes(self, best: Plan, pool: RouteStore | None) -> list[RouteMet]:
        """Those of the best plan come first. All are priced anew, with nothing that only steers."""
        broken = {one.route for one in best.violations}
        found = {
            (route.path, route.vehicle_type): route.cost
            for at, route in enumerate(best.routes)
            if at not in broken
        }
        day = self.context.day
        if day is not None and day.now is not None:
            others = _whole_days(day, self._distinct(None))
        else:
            others = self._priced(self._distinct(pool))
        for route, cost in others:
            found.setdefault(route, cost)
        return [RouteMet(*route, cost) for route, cost in found.items()]

    def _distinct(self, pool: RouteStore | None) -> list[Typed]:
        """With the problem's nodes, and the kernels' types."""
        routes = [
            (tuple(stops.tolist()), index) for plan in self._plans for index, stops in plan.routes()
        ]
        routes += (entry[:2] for entry in (pool.routes() if pool is not None else ()))
        if self.context.data.reload_nodes:
            node = self.context.data.source.tolist().__getitem__
            routes = [(tuple(map(node, stops)), index) for stops, index in routes]
        return [route for route in dict.fromkeys(routes) if route[0]]

    def _priced(self, routes: list[Typed]) -> Iterator[tuple[Typed, float]]:
        day, shifts = self.context.day, self.context.data.shifts
        data = self.context.data if day is None else day.any_day.data
        routes = [(stops, shifts[index].fleet_index) for stops, index in routes]
        types = np.array([index for _, index in routes], np.intc)
        costs, valid, _ = data.call(price_routes, data.instance, [one[0] for one in routes], types)
        return ((routes[at], float(costs[at])) for at in np.flatnonzero(valid).tolist())


def _whole_days(day: Day, routes: Iterable[Typed]) -> Iterator[tuple[Typed, float]]:
    for stops, driver in routes:
        priced = day.priced(Draft(driver, stops))
        if priced is not None and not priced.faults:
            yield (priced.route.path, priced.route.vehicle_type), priced.route.cost
