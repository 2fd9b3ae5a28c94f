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
from .._pricing.arrays import Ints
from .._pricing.custom import CustomCost
from .._pricing.evaluate import charge_day
from .._pricing.routes import Routes
from .._pricing.under_way.day import Day
from .anchor import anchored
from .budget import Budget
from .crew import Crew
from .parameters import Parameters
from .solution import Row, Solution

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
        day: Day | None = None,
    ) -> None:
        self.anchor, self.day = anchored(problem, day), day
        self.reasons, self.data = self.anchor.reasons, self.anchor.data
        self.problem, self.parameters, self.budget = self.data.problem, parameters, budget
        self.threads = threads
        self.rng = np.random.default_rng(seed)
        self.steps = 0
        self.kernel_times: list[float] = []
        customers = self.data.customers
        self.customers: Ints = customers[~np.isin(customers, list(self.reasons.impossible))]
        self.data.instance.aim_at(self.customers)
        self.crew = Crew(1, math.inf)

    @property
    def size(self) -> int:
        """How many customers the search tries to serve."""
        return len(self.customers)

    def charge(self, custom: CustomCost | None) -> None:
        """Add the caller's own cost to every route, in the search and in its plans."""
        if self.day is not None:
            charge_day(self.day, custom)
        self.data.charge(custom)

    def seed(self) -> int:
        """A seed for one task. Only the loop's own thread draws them."""
        return int(self.rng.bit_generator.random_raw())

    def call(self, kernel: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Run a kernel, and note its time."""
        started = time.perf_counter()
        result = self.data.call(kernel, *args, **kwargs)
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

    def checked(self, routes: Routes) -> Ints:
        """A caller's routes as a tour."""
        return self.anchor.inward(routes)

    def plan(self, solution: Solution) -> Plan:
        return self.anchor.plan(solution)

    def adopt(self, tour: Ints, seed: int | None = None) -> Solution:
        """A tour that is checked, repaired."""
        possible = tour[~np.isin(tour, list(self.reasons.impossible))]
        return self.judged(self.repaired(possible, self.seed() if seed is None else seed))

    def stored(self, tour: Ints) -> list[Row]:
        """A tour in the caller's terms, for `Stored`."""
        return [(one.vehicle_type, one.stops, one.number) for one in self.anchor.outward(tour)]
