"""`move_cost`: the routes of an older plan become vehicle types, which their customers prefer."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._kernels.rules.timetable import timetable
from .._pricing.arrays import Ints, ModelData
from .._pricing.reasons import Reasons
from .._pricing.routes import TypedRoute
from .._pricing.situation import NEW_DAY, Situation, Start
from .solution import Solution, tour_of

_LOCK = 1e3  # an endless move cost, in multiples of serving every customer alone


class Anchor:
    """Translates between the caller's problem, `real`, and the search's `data`.

    With no routes or no move cost, the two are one.
    """

    def __init__(self, reasons: Reasons, routes: Sequence[TypedRoute], move_cost: float) -> None:
        self.real = self.data = real = reasons.data
        self.situation, self.origins = NEW_DAY, list[int]()
        self._impossible = list(reasons.impossible)
        free = real.vehicles["count"].tolist()
        for index, (vehicle_type, stops) in enumerate(routes if move_cost else ()):
            if len(stops) and free[vehicle_type]:
                free[vehicle_type] -= 1
                self.origins.append(index)
        if self.origins:
            costs = np.append(reasons.solo_costs, real.problem.skip_cost)
            cost = min(move_cost, _LOCK * (1 + math.fsum(costs[np.isfinite(costs)])))
            kept = (routes[index] for index in self.origins)
            starts = [Start(index, stops[stops < real.size].tolist()) for index, stops in kept]
            self.situation = Situation(starts, cost)
            self.data = ModelData(real.problem, self.situation)
        self._types = [
            *range(len(real.fleet)),
            *(one.vehicle_type for one in self.situation.starts),
        ]

    def inward(self, routes: Sequence[TypedRoute]) -> Ints:
        """A route takes the home that most of its customers have, if that is of its type."""
        if not self.origins:
            return tour_of(routes)
        home_of, taken, result = self.data.clients["home"], {-1}, []
        for vehicle_type, stops in routes:
            homes = Counter(home_of[stops[stops < self.real.size]].tolist()).most_common()
            fitting = (h for h, _ in homes if h not in taken and self._types[h] == vehicle_type)
            home = next(fitting, -1)
            taken.add(home)
            result.append((vehicle_type if home < 0 else home, self._shifted(stops, 1)))
        return tour_of(result)

    def outward(self, solution: Solution) -> list[TypedRoute]:
        return [
            (self._types[index], self._shifted(stops, -1)) for index, stops in solution.routes()
        ]

    def lineage(self, solution: Solution) -> list[int | None]:
        """For each route, the older one that it is known to be."""
        homes = (-1 - solution.tour[solution.tour < 0] - len(self.real.fleet)).tolist()
        return [self.origins[home] if home >= 0 else None for home in homes]

    def real_cost(self, solution: Solution) -> float:
        if not self.origins:
            return solution.cost
        costs = (timetable(self.real.instance, *route)[4] for route in self.outward(solution))
        absent = self.real.customers[~np.isin(self.real.customers, solution.tour)]
        skipped = self.real.problem.skip_cost[np.setdiff1d(absent, self._impossible)]
        return math.fsum([*(sum(one.values()) for one in costs), *skipped[np.isfinite(skipped)]])

    def _shifted(self, stops: Ints, sign: int) -> Ints:
        """The nodes for reloads come after those of the types."""
        if not (self.origins and self.real.reload_nodes):
            return stops
        return (stops + sign * len(self.origins) * (stops >= self.real.size)).astype(np.intc)
