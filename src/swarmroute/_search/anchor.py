"""Between the caller's routes and the search's tours, where a search starts from an older plan."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .._model.plan import Plan, Route
from .._model.problem import Problem
from .._pricing.arrays import Ints
from .._pricing.assemble import Priced
from .._pricing.changes import replanned
from .._pricing.evaluate import build_plan, compiled
from .._pricing.reasons import Reasons
from .._pricing.routes import Routes, carried_over, checked_routes, unpriced
from .._pricing.under_way.day import Day, Draft, kernel_nodes
from .._pricing.under_way.given import drafts_of, given_routes
from .._pricing.under_way.remaining import remaining
from .._pricing.under_way.unserved import Unserved
from .._pricing.under_way.why import with_reasons
from .solution import Solution, tour_of


class Totals(NamedTuple):
    """Of the caller's plan, without what only steers the search."""

    cost: float
    vehicles: int
    unserved: int


class Anchor:
    """A search with no older plan: its routes are the caller's."""

    def __init__(self, reasons: Reasons, problem: Problem) -> None:
        self.reasons, self.data, self.problem = reasons, reasons.data, problem

    def inward(self, routes: Routes) -> Ints:
        return tour_of(checked_routes(self.data, self._own(routes)))

    def outward(self, tour: Ints) -> list[Route]:
        """Routes from which `inward` makes the tour again."""
        routes = Solution(tour, 0.0, 0, 0).routes()
        return [unpriced(self.data.source[stops].tolist(), index) for index, stops in routes]

    def plan(self, solution: Solution) -> Plan:
        return build_plan(self.data, solution.routes(), self.reasons, searched=True)

    def totals(self, solution: Solution) -> Totals:
        data, reasons = self.data, self.reasons
        unserved = solution.missing + reasons.forced_unserved
        if solution.missing and data.weighted:
            absent = data.customers[~np.isin(data.customers, solution.tour)]
            unserved = int(np.isinf(self.problem.skip_cost[absent]).sum())
        return Totals(solution.cost + reasons.forced_skip_cost, solution.vehicles, unserved)

    def _own(self, routes: Routes) -> Routes:
        if isinstance(routes, Plan) and routes.problem is not self.problem:
            return carried_over(self.problem, routes)
        return routes


class DayAnchor(Anchor):
    """The search sees only what is left of the day, and the caller all of it."""

    def __init__(self, day: Day) -> None:
        super().__init__(remaining(day), day.problem)
        self.day, self._unserved = day, Unserved(day, searched=True)
        self._priced: dict[Draft, Priced | None] = {}

    def as_planned(self) -> Ints:
        return self._tour(self.day.as_planned())

    def inward(self, routes: Routes) -> Ints:
        return self._tour(drafts_of(self.day, given_routes(self.day, self._own(routes))))

    def outward(self, tour: Ints) -> list[Route]:
        routes = []
        for driver, path, _ in self._drafts(tour):
            if (past := self.day.past_of(driver)) is None:
                routes.append(unpriced(path, driver, self.day.no_number))
            else:
                routes.append(unpriced((*past.stops, *path), past.vehicle_type, past.number))
        return routes

    def plan(self, solution: Solution) -> Plan:
        day = self.day
        plan = day.plan(self._routes(solution), self._unserved)
        return with_reasons(day, replanned(day.before, plan))

    def totals(self, solution: Solution) -> Totals:
        if self.reasons is self.day.any_day:
            return super().totals(solution)
        routes = [one.route for one in self._routes(solution)]
        skips = self.problem.skip_cost.copy()
        skips[[*self.problem.depots, *(stop for route in routes for stop in route.stops)]] = 0.0
        cost = math.fsum([*(route.cost for route in routes), *skips[skips < math.inf]])
        return Totals(cost, len(routes), int(np.isinf(skips).sum()))

    def _routes(self, solution: Solution) -> list[Priced]:
        """Most routes of one best plan are also those of the next, and are priced once."""
        known, day = self._priced, self.day
        drafts = day.complete(self._drafts(solution.tour))
        self._priced = {one: known[one] if one in known else day.priced(one) for one in drafts}
        return [one for one in self._priced.values() if one is not None]

    def _drafts(self, tour: Ints) -> list[Draft]:
        routes, source = Solution(tour, 0.0, 0, 0).routes(), self.data.source
        return [Draft(driver, tuple(source[stops].tolist())) for driver, stops in routes]

    def _tour(self, drafts: Iterable[Draft]) -> Ints:
        """Without the closed routes, whose drivers come last, and the settled customers."""
        data, settled = self.data, set(self.data.situation.settled)
        paths = (
            (driver, self.day.tidy(driver, [node for node in path if node not in settled]))
            for driver, path, _ in drafts
            if driver < len(data.vehicles)
        )
        return tour_of((driver, kernel_nodes(data, path)) for driver, path in paths if path)


def anchored(problem: Problem, day: Day | None) -> Anchor:
    return Anchor(Reasons(compiled(problem)), problem) if day is None else DayAnchor(day)
