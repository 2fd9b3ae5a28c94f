"""What every part of one search shares."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import ParamSpec, TypeVar

import numpy as np

from .._kernels.model import Instance
from .._kernels.routes.workspace import Workspace
from .._kernels.tuned.repair import repair
from .._model.plan import Plan
from .._model.problem import Problem
from .._pricing.arrays import Ints, ModelData
from .._pricing.evaluate import build_plan, compiled
from .._pricing.reasons import Reasons
from .._pricing.routes import Routes, TypedRoute, carried_over, checked_routes
from .anchor import Anchor
from .budget import Budget
from .crew import Crew
from .parameters import Parameters
from .solution import Solution, Tour, tour_of

P = ParamSpec("P")
T = TypeVar("T")


class Context:
    """The problem in the kernels' form, the settings, the limits and the random generator."""

    def __init__(
        self,
        problem: Problem,
        parameters: Parameters,
        budget: Budget,
        seed: int,
        threads: int,
        before: Plan | None = None,
        move_cost: float = 0.0,
    ) -> None:
        self.problem, self.parameters, self.budget = problem, parameters, budget
        self.threads = threads
        self.rng = np.random.default_rng(seed)
        self.steps = 0
        self.kernel_times: list[float] = []
        self.reasons = Reasons(compiled(problem))
        homes = self._typed(before) if before and move_cost else []
        self.anchor = Anchor(self.reasons, homes, move_cost)
        self.data: ModelData = self.anchor.data
        customers = self.data.customers
        self.customers: Ints = customers[~np.isin(customers, list(self.reasons.impossible))]
        self.data.instance.aim_at(self.customers)
        self.crew = Crew(1, math.inf)

    @property
    def size(self) -> int:
        """How many customers the search tries to serve."""
        return len(self.customers)

    def seed(self) -> int:
        """A seed for one task. Only the loop's own thread draws them."""
        return int(self.rng.bit_generator.random_raw())

    def call(self, kernel: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Run a kernel, and note its time."""
        started = time.perf_counter()
        result = kernel(*args, **kwargs)
        self.kernel_times.append(time.perf_counter() - started)
        return result

    def workspace(self, tour: Ints, seed: int, instance: Instance | None = None) -> Workspace:
        work = self.call(Workspace, instance or self.data.instance, seed, self.crew.watch)
        self.call(work.load, tour)
        return work

    def repaired(self, tour: Ints, seed: int, instance: Instance | None = None) -> Solution:
        """A valid plan that keeps what it can of a tour, and has whoever else fits."""
        work = self.workspace(tour, seed, instance)
        self.call(repair, work)
        return Solution(*work.current())

    def judged(self, solution: Solution) -> Solution:
        """With its exact cost. The search's own may be that of a dearer schedule."""
        if not self.data.walked or self.data.exact:
            return solution
        work = self.workspace(solution.tour, 0)
        return solution._replace(cost=self.call(work.judged_cost))

    def unserved(self, solution: Solution) -> int:
        """How many required customers a plan leaves out, whatever they are worth."""
        if not (solution.missing and self.data.weighted):
            return solution.missing
        absent = self.customers[~np.isin(self.customers, solution.tour)]
        return int(np.isinf(self.problem.skip_cost[absent]).sum())

    def checked(self, routes: Routes) -> Ints:
        """A caller's routes as a tour."""
        return self.anchor.inward(self._typed(routes))

    def adopt(self, tour: Ints, seed: int | None = None) -> Solution:
        """A tour that is checked, repaired."""
        possible = tour[~np.isin(tour, list(self.reasons.impossible))]
        return self.judged(self.repaired(possible, self.seed() if seed is None else seed))

    def stored(self, tour: Ints) -> list[int]:
        """A tour in the caller's numbers, for `Tour`."""
        routes, source = self.anchor.outward(Solution(tour, 0.0, 0, 0)), self.anchor.real.source
        stored: list[int] = tour_of((index, source[stops]) for index, stops in routes).tolist()
        return stored

    def plan(self, solution: Solution) -> Plan:
        routes = self.anchor.outward(solution)
        return build_plan(self.anchor.real, routes, self.reasons, searched=True)

    def _typed(self, routes: Routes) -> list[TypedRoute]:
        data = self.reasons.data
        if isinstance(routes, Tour):
            return checked_routes(data, *routes.listed())
        if isinstance(routes, Plan) and routes.problem is not self.problem:
            return checked_routes(data, *carried_over(self.problem, routes))
        return checked_routes(data, routes)
