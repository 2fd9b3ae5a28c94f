"""Route removal: take a route out on purpose, and search until everybody is served again."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._kernels.routes.workspace import Workspace
from ..._kernels.tuned.anneal import anneal
from ..._kernels.tuned.repair import remove_route
from ..._pricing.arrays import Ints
from ..._pricing.jobs import Role
from ..context import Context
from ..solution import Solution, rank
from .fleets import FIRST
from .sizing import Sizing

EFFORT = 0.5  # the largest share of a run's work that one fleet size may take
# The drive out to the nearest customers and back is a fixed cost in all but name, if the depot is
# so far away that those drives are this share of a plan's cost.
FAR, NEAREST, FAR_EFFORT = 0.25, 0.02, 0.3
DEAR = 0.6  # the share of a plan's cost from which its vehicles come first
MOST_CUSTOMERS = 5000  # it works on the whole plan, which is slow beyond this


@dataclass
class Attempt:
    """The search goes on over many passes, and remembers who has been hard to place."""

    position: Solution
    absences: Ints
    fresh: bool = True


class RouteRemoval:
    """From a plan that lacks customers, it looks for room without taking a route out."""

    def __init__(self, context: Context, sizing: Sizing) -> None:
        self.context, self.sizing = context, sizing
        self.attempts: list[Attempt] = []
        self.origin = (-1, -1)  # the (missing, vehicles) that the attempts try to improve on
        self.spent: dict[tuple[int, int], float] = {}
        self.fewest_missing = 0.0
        solo = context.reasons.solo_costs
        self.fixed_cost = fixed = min(vehicle.fixed_cost for vehicle in context.problem.fleet)
        nearest = np.quantile(solo[np.isfinite(solo)].tolist() or [fixed], NEAREST)
        self.stem = max(float(nearest) - fixed, 0.0)
        clients = context.data.clients[context.customers]
        jobs = np.count_nonzero(clients["role"] != Role.DELIVERY)
        self.job_worth: float = max(float(clients["worth"].sum()) / max(int(jobs), 1), 1.0)

    def worthwhile(self, plan: Solution, progress: float) -> bool:
        """The effort allowed grows with what a vehicle costs, and with how close it has come."""
        fewest, _ = self.context.reasons.fewest_vehicles
        origin = self._origin(plan)
        if self.context.size > MOST_CUSTOMERS:
            return False
        if plan.missing:
            return progress < 0.6 and fewest <= self.context.reasons.fleet_size
        if plan.vehicles <= max(fewest, 1) or progress > 0.8 or not plan.cost:
            return False
        dear = self.fixed_cost * plan.vehicles >= DEAR * plan.cost
        if progress < FIRST and not dear:
            return False  # cheap vehicles wait for a plan that is worth comparing with
        effort = EFFORT * min(12 * self.fixed_cost / plan.cost, 1.0)
        if self.stem * plan.vehicles > FAR * plan.cost:
            effort = max(effort, FAR_EFFORT)
        if self.context.data.paired and dear:  # a step moves few jobs, so room is slow to make
            effort = EFFORT
        if origin == self.origin:
            effort /= math.pow(max(self.fewest_missing / self.job_worth, 1.0), 1.5)
        return self.spent.get(origin, 0) < effort * self.sizing.work

    def rest(self, plan: Solution) -> None:
        """A success that did not pay counts as a long search, so that it is seldom repeated."""
        origin = self._origin(plan)
        self.spent[origin] = 2 * self.spent.get(origin, 0) + 0.06 * self.sizing.work

    def attempt(self, plan: Solution, temperature: float) -> Solution | None:
        """One pass. Returns a plan with fewer vehicles or fewer missing customers, or None."""
        context, origin = self.context, self._origin(plan)
        if origin != self.origin:
            lanes = context.threads if context.budget.max_iterations is None else 1
            self.attempts = [
                Attempt(plan, np.ones(context.data.size, np.intc)) for _ in range(lanes)
            ]
            self.origin, self.fewest_missing = origin, math.inf
        tasks = [partial(self._go_on, one, temperature, context.seed()) for one in self.attempts]
        found, steps = zip(*context.crew.run(tasks), strict=True)
        best: Solution = min(found, key=rank)
        context.steps += sum(steps)
        self.spent[origin] = self.spent.get(origin, 0) + max(sum(steps), 1)
        self.fewest_missing = min(self.fewest_missing, best.missing)
        if best.missing == 0:
            self.origin = (-1, -1)
        return best if best.missing < max(plan.missing, 1) else None

    def _go_on(self, attempt: Attempt, temperature: float, seed: int) -> tuple[Solution, int]:
        context, (missing, vehicles) = self.context, self.origin
        work = context.workspace(attempt.position.tour, seed)
        if not missing:
            work.limit_vehicles(vehicles - 1)
            if attempt.fresh:
                context.call(remove_route, work)
        best = self._anneal(work, temperature, temperature, attempt.absences)
        attempt.position, attempt.fresh = Solution(*work.current()), False
        if best.missing == 0:
            best = self._anneal(work, temperature, temperature / 3, None)
        return best, work.steps

    def _anneal(self, work: Workspace, hot: float, cold: float, absences: Ints | None) -> Solution:
        """With `absences` it is guided, and stops as soon as everybody is served."""
        steps = min(3 * self.sizing.chunk, int(self.sizing.work / 60) + 50)
        ruin, guided = self.sizing.ruin, absences is not None
        return Solution(*self.context.call(anneal, work, steps, hot, cold, ruin, absences, guided))

    @staticmethod
    def _origin(plan: Solution) -> tuple[int, int]:
        return (1, 0) if plan.missing else (0, plan.vehicles)
