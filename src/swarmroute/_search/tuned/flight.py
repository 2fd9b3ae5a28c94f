"""One move of a `tuned` particle: adopt routes from a guide, repair, and anneal."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._kernels.tuned.anneal import anneal
from ..._kernels.tuned.descent import descend
from ..._kernels.tuned.pull import adopt
from ..._kernels.tuned.repair import repair
from ..._pricing.arrays import Ints
from ..context import Context
from ..solution import Solution, better
from .annealing import between
from .sizing import Sizing

# For this share of a flight, missing customers come before cost. If some are still missing then
# that the swarm has served, the flight is given up.
_GUIDED = 0.6


@dataclass
class Flight:
    """It is flown a chunk at a time, so that an iteration is short however long the flight."""

    position: Solution
    steps: int
    hot: float
    cold: float
    vehicle_limit: int
    may_miss: int
    guide: Solution | None = None
    routes: int = 0
    done: int = 0
    best: Solution | None = None
    absences: Ints | None = None

    @property
    def landed(self) -> bool:
        return self.done >= self.steps

    def fly(self, context: Context, sizing: Sizing, seed: int) -> int:
        """Go on for one chunk. Returns the steps taken."""
        work = context.workspace(self.position.tour, seed)
        work.limit_vehicles(self.vehicle_limit)
        if self.guide is not None:
            context.call(adopt, work, self.guide.tour, self.routes)
            context.call(repair, work, False)
            self.guide = None
        if not context.parameters.strings:
            context.call(descend, work)
            self.best, self.done = Solution(*work.current()), self.steps
            return 0

        steps, share = min(sizing.chunk, self.steps - self.done), self.done / self.steps
        hot = between(self.hot, self.cold, share)
        cold = between(self.hot, self.cold, share + steps / self.steps)
        if work.missing and self.absences is None:
            self.absences = np.ones(context.data.size, np.intc)
        absences = self.absences if work.missing and share < _GUIDED else None
        best = Solution(*context.call(anneal, work, steps, hot, cold, sizing.ruin, absences))
        self.position, self.done = Solution(*context.call(work.current)), self.done + steps
        if self.best is None or better(best, self.best):
            self.best = best
        if self.best.missing > self.may_miss and self.done >= _GUIDED * self.steps:
            self.done = self.steps
        return work.steps
