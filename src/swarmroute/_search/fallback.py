"""The best plan so far, kept so as to price it after the caller's `route_cost` has failed."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

from .._kernels.rules.timetable import timetable
from .._pricing.custom import CustomCost
from .context import Context
from .solution import Solution


class Fallback:
    """A function that has raised may do so again, so its answers for the best plan are noted."""

    def __init__(self, context: Context, empty: Solution) -> None:
        self.context, self.best = context, empty
        self._costs: dict[tuple[tuple[int, ...], int], float] = {}
        plan = context.plan(empty)
        forbidden = {one.route for one in plan.violations if one.kind == "custom"}
        self._locked = {
            (route.path, route.vehicle_type): math.inf if at in forbidden else route.costs.custom
            for at, route in enumerate(plan.routes)
        }

    def note(self, best: Solution) -> None:
        if best is self.best:
            return
        data, costs = self.context.data, {}
        for index, stops in best.routes():
            key = tuple(data.source[stops].tolist()), data.shifts[index].fleet_index
            if (cost := self._costs.get(key)) is None:
                cost = data.call(timetable, data.instance, index, stops)[4]["custom"]
            costs[key] = cost
        self.best, self._costs = best, costs

    @contextmanager
    def standing_in(self) -> Iterator[Solution]:
        """Meanwhile the noted answers take the function's place."""
        context, costs = self.context, self._locked | self._costs
        own = context.data.custom
        # Other routes are priced only to word the changes from an older plan.
        context.charge(CustomCost(lambda *route: costs.get(route, 0.0)))
        try:
            yield self.best
        finally:
            context.charge(own)
