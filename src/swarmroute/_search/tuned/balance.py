"""`balance`: first the cheapest plan, then an even one that costs little more."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._kernels.model import balanced
from ..._kernels.rules.timetable import timetable
from ..._kernels.tuned.anneal import anneal
from ..._model.checks import Floats
from ..._pricing.arrays import Ints
from ..context import Context
from ..loop import Pass
from ..solution import Solution, better
from .relaxed import requiring
from .sizing import between
from .swarm import TunedSwarm

CHEAP = 0.5  # the share of a run that looks for the cheapest plan
PRICE = 0.04  # the most that evenness may add to its cost
WORTH = 2.0  # 1% more cost must narrow the spread by this many percent of the mean route
HEAT = 2.0  # units of temperature at the start
FIRST_WEIGHT, RISE, FALL = 4.0, 1.35, 0.5


class BalancedSwarm(TunedSwarm):
    """In its second half, a chain anneals with a price on a route's squared excess over the mean.

    That price is raised while the plan is within `PRICE` of the cheapest, and lowered otherwise.
    """

    def __init__(self, context: Context, initial: Solution | None, measure: str) -> None:
        super().__init__(context, initial, CHEAP)
        self.by_stops = measure == "stops"
        self.cheapest: Solution | None = None
        self.position = self.even = Solution(np.empty(0, np.intc), 0.0, 0, 0)
        self.mean = self.weight = self.score = 0.0
        self.converged = False
        self.rounds = 0

    def step(self, gbest: Solution, progress: float) -> Solution | None:
        if self._searching(progress):
            return super().step(gbest, progress / CHEAP)
        assert self.cheapest is not None
        if self.cheapest.vehicles > 1:
            self._even_out(self.cheapest, max(progress - CHEAP, 0.0) / (1 - CHEAP))
        self.rounds += 1
        return None

    def shares(self, gbest: Solution, progress: float) -> Sequence[float]:
        shares = super().shares(gbest, progress / CHEAP)
        return shares if self._searching(progress) else [0.0] * len(shares)

    def perturb(self, index: int, gbest: Solution, progress: float) -> Pass[Solution] | None:
        return super().perturb(index, gbest, progress / CHEAP)

    def answer(self, best: Solution) -> Solution:
        best = super().answer(best)
        if self.cheapest is None or better(best, self.cheapest):
            self.cheapest = self.position = self.even = best
            self.weight = 0.0
        return self.even

    def settled(self, best: Solution, noimp: int) -> bool:
        self.converged = self.converged or super().settled(best, noimp)
        return self.converged and (best.vehicles < 2 or self.rounds > 40)

    def _searching(self, progress: float) -> bool:
        return self.cheapest is None or (progress < CHEAP and not self.converged)

    def _even_out(self, cheapest: Solution, progress: float) -> None:
        context, sizing = self.context, self.sizing
        if not self.weight:
            self.mean = float(self._sizes(cheapest).mean()) or 1.0
            self.weight, self.score = FIRST_WEIGHT, self._score(cheapest, cheapest)
        rate = self.weight * (cheapest.cost or 1.0) / cheapest.vehicles / self.mean**2
        served = cheapest.tour[cheapest.tour >= 0]
        instance = balanced(requiring(context, served), self.by_stops, self.mean, rate)
        work = context.workspace(self.position.tour, context.seed(), instance)
        work.limit_vehicles(cheapest.vehicles)
        heat = between(HEAT * sizing.unit, sizing.cold / 2, progress)
        tour = context.call(anneal, work, sizing.chunk, heat, heat, sizing.ruin)[0]
        context.steps += work.steps
        found, self.position = (self._priced(one) for one in (tour, work.current()[0]))
        affordable = found.cost <= (1 + PRICE) * cheapest.cost
        self.weight = min(max(self.weight * (RISE if affordable else FALL), 1e-3), 1e3)
        whole = np.isin(served[served < context.data.size], found.tour).all()
        if affordable and whole and (score := self._score(found, cheapest)) < self.score:
            self.even, self.score = found, score

    def _priced(self, tour: Ints) -> Solution:
        return self.context.judged(Solution(*self.context.workspace(tour, 0).current()))

    def _sizes(self, plan: Solution) -> Floats:
        data = self.context.data
        if self.by_stops:
            return np.array([float((stops < data.size).sum()) for _, stops in plan.routes()])
        tables = (timetable(data.instance, *route) for route in plan.routes())
        return np.array([rows["arrival"][-1] - leaves for leaves, _, rows, *_ in tables])

    def _score(self, plan: Solution, cheapest: Solution) -> float:
        spread = float(np.ptp(self._sizes(plan))) / self.mean
        return spread + WORTH * plan.cost / (cheapest.cost or 1.0)
