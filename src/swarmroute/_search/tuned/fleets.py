"""Trials of another number of vehicles. A new fleet is judged once it has had time to settle."""

from __future__ import annotations

from collections import Counter, deque
from dataclasses import dataclass, field
from statistics import fmean

from ..._kernels.tuned.repair import add_route
from ..._pricing.arrays import Timing
from ..context import Context
from ..loop import Pass
from ..solution import Solution, better

SETTLING = 0.06  # the share of a run that a trial may take
FIRST, LAST = 0.08, 0.55  # the part of a run in which trials begin
FIRST_MORE = 0.25  # until then, lateness says more about the heat than about the fleet
FREE = 0.75  # from this share of a run on, the chain may open routes again
# A smaller fleet gains more from the search that is still to come, so it gets a head start.
FEWER, MORE = -0.003, 0.015
CLEAR = 0.025  # a lead of this share ends a trial at once, and such a lag ends it halfway
LONG_ROUTE = 8  # stops: where routes are shorter, single steps open and close them


@dataclass
class Trial:
    position: Solution
    began: float
    costs: deque[float] = field(default_factory=lambda: deque(maxlen=3))


class FleetTrials:
    """A second chain, with a vehicle more or fewer, anneals in place of `gbest` for a while."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.trial: Trial | None = None
        self.costs: deque[float] = deque(maxlen=3)  # where the main chain's last passes ended
        self.lost = Counter[int]()  # by the number of vehicles
        self.limit: int | None = None

    def vehicle_limit(self, progress: float) -> int | None:
        if self.trial:
            return self.trial.position.vehicles
        return self.limit if progress < FREE else None

    def wants_more(self, plan: Solution, progress: float) -> bool:
        """Only a price on time can pay for a vehicle that no single customer needs."""
        context, more = self.context, plan.vehicles + 1
        return (
            context.data.timing >= Timing.SOFT
            and FIRST_MORE * (1 + self.lost[more] / 2) < progress < LAST
            and not plan.missing
            and more <= context.reasons.fleet_size
            and LONG_ROUTE * plan.vehicles < context.size
        )

    def with_more(self, plan: Solution) -> Solution | None:
        context = self.context
        work = context.workspace(plan.tour, context.seed())
        self.lost[plan.vehicles + 1] += 1
        found = context.call(add_route, work) and Solution(*work.current())
        return found if found and found.missing == 0 and found.vehicles > plan.vehicles else None

    def begin(self, plan: Solution, gbest: Solution, progress: float) -> Pass[Solution]:
        """A clearly cheaper plan needs no trial, and late in a run there is time for none."""
        late = progress > LAST or not self.costs
        if plan.cost < gbest.cost - CLEAR * abs(gbest.cost) or (late and better(plan, gbest)):
            return self._adopt(Pass(plan, plan), gbest)
        self.trial = None if late else Trial(plan, progress)
        return Pass(plan, gbest)

    def note(self, result: Pass[Solution], gbest: Solution, progress: float) -> Pass[Solution]:
        """Take in a pass of the chain whose turn it was. Its `last` becomes the main chain's."""
        trial = self.trial
        if trial is None:
            self.costs.append(result.last.cost)
            return result
        trial.position = result.last
        trial.costs.append(result.last.cost)
        lag = (fmean(trial.costs) - fmean(self.costs)) / (abs(gbest.cost) or 1.0)
        lag += FEWER if trial.position.vehicles < gbest.vehicles else MORE
        settled = (progress - trial.began) / SETTLING
        if lag < -CLEAR or (lag < 0 and settled >= 0.5):
            return self._adopt(result, gbest)
        if settled >= 1 or (settled >= 0.5 and lag > CLEAR):
            self.trial = None
        return Pass(result.best, gbest)

    def _adopt(self, result: Pass[Solution], left: Solution) -> Pass[Solution]:
        self.trial, self.limit = None, result.last.vehicles
        self.lost[left.vehicles] += 1
        self.costs.clear()
        return result
