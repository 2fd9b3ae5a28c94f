"""One move of a `tuned` particle: take routes from the pool or a guide, repair, and anneal."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..._kernels.model import Instance
from ..._kernels.pool.dive import dive
from ..._kernels.pool.store import RouteStore
from ..._kernels.pool.weighing import Core
from ..._kernels.routes.workspace import Workspace
from ..._kernels.tuned.anneal import anneal
from ..._kernels.tuned.descent import descend
from ..._kernels.tuned.pull import adopt
from ..._kernels.tuned.repair import repair
from ..._pricing.arrays import Ints
from ..context import Context
from ..solution import Solution, better
from .ruins import Ruin
from .sizing import Sizing, between

# For this share of a flight, missing customers come before cost. If some are still missing then
# that the swarm has served, the flight is given up.
_GUIDED = 0.6
_RELAXED = 0.5  # the share of a flight that is spent on an easier problem, if it has one


@dataclass
class Flight:
    """A long one is flown a chunk at a time, so that an iteration is short.

    It first replaces `routes` of its routes from `source`. If that leaves it above `ceiling`, it
    ends at once, with no `best`.
    """

    position: Solution
    steps: int
    hot: float
    cold: float
    vehicle_limit: int
    may_miss: int
    source: Core | Solution | None = None
    routes: int = 0
    ceiling: float = np.inf
    relaxed: Instance | None = None
    done: int = 0
    best: Solution | None = None
    absences: Ints | None = None
    ruin: Ruin | None = None

    @property
    def landed(self) -> bool:
        return self.done >= self.steps

    def fly(
        self, context: Context, sizing: Sizing, seed: int, chunk: int, log: RouteStore | None
    ) -> int:
        """Go on for as long as `chunk` large steps take. Returns the steps taken."""
        share = self.done / self.steps
        easier = self.relaxed if share < _RELAXED and context.parameters.strings else None
        work = context.workspace(self.position.tour, seed, easier)
        work.limit_vehicles(self.vehicle_limit)
        if not self._take_off(context, work, easier is not None):
            self.done = self.steps
            return 0
        if not context.parameters.strings:
            context.call(descend, work)
            self.best, self.done = Solution(*work.current()), self.steps
            return 0

        steps = min(chunk, self.steps - self.done, self.steps // 2 + 1 if easier else chunk)
        hot = between(self.hot, self.cold, share)
        cold = between(self.hot, self.cold, share + steps / self.steps)
        if work.missing and self.absences is None:
            self.absences = np.ones(context.data.size, np.intc)
        absences = self.absences if work.missing and share < _GUIDED else None
        ruin, log = self.ruin or sizing.ruin, None if easier else log
        paced = math.ceil(steps * ruin.pace)
        found = context.call(anneal, work, paced, hot, cold, ruin, absences, False, log)
        self.position, self.done = Solution(*context.call(work.current)), self.done + steps
        if easier:
            return work.steps
        if self.best is None or better(Solution(*found), self.best):
            self.best = Solution(*found)
        if self.best.missing > self.may_miss and self.done >= _GUIDED * self.steps:
            self.done = self.steps
        return work.steps

    def _take_off(self, context: Context, work: Workspace, easier: bool) -> bool:
        source, self.source = self.source, None
        if self.relaxed is not None and (self.done == 0 or not easier):
            context.call(repair, work)
            self.relaxed = self.relaxed if easier else None
        if isinstance(source, Core):
            context.call(dive, work, source, self.routes)
        elif source is not None:
            context.call(adopt, work, source.tour, self.routes)
        else:
            return True
        context.call(repair, work, context.data.optional)
        return work.missing < self.may_miss or work.current()[1] <= self.ceiling
