"""`tuned`: the same loop, with particles that are plans and an APM that anneals."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._pricing.arrays import Timing
from ..context import Context
from ..loop import Pass
from ..solution import Solution, better
from ..trigger import Trigger
from .annealing import REMOVED, Chunk, Ruin, between, run_in_groups
from .flock import Flock
from .removal import RouteRemoval
from .sizing import size_search

RUINS = {
    "short strings": Ruin(REMOVED, longest=3, splices=0.0),
    "long strings": Ruin(REMOVED, longest=10, splices=0.0),
    "splices": Ruin(REMOVED, longest=6, splices=1.0),
}
SHARES = (0.25, 0.25, 0.5, 0.1, 30.0)  # of the roulette: the ruins, the descent, route removal
QUENCH = 0.1  # the last share of a run, in which the temperature falls from `cold` to nothing
TINY = 10  # customers, up to which a run ends once it stops finding anything


class TunedSwarm:
    """With much work for each customer, the flock does most of it and the APM polishes `gbest`.

    With little, there are no particles: the APM runs every iteration, and `gbest` is one long
    annealing chain.
    """

    def __init__(self, context: Context, initial: Solution | None, share: float = 1.0) -> None:
        self.context, self.initial = context, initial
        self.timed_only = context.budget.max_iterations is None
        self.sizing = size_search(context)
        trigger = Trigger(3, 0) if self.sizing.particles else Trigger(0, 0)
        self.trigger: Trigger | None = trigger.overridden(context.parameters)
        self.neighbourhoods: Sequence[str] = [*RUINS, "descent", "route removal"]
        self.removal = RouteRemoval(context, self.sizing)
        self.flock: Flock | None = None
        self.last_progress = 0.0
        self.least_cost = self._least_cost()

    def start(self) -> Solution:
        context = self.context
        first = self.initial or context.repaired(np.empty(0, np.intc), context.seed())
        if self.sizing.particles:
            self.flock = Flock(context, self.sizing, first)
        return first

    def step(self, gbest: Solution, progress: float) -> Solution | None:
        return self.flock.step(gbest, progress) if self.flock else None

    def shares(self, gbest: Solution, progress: float) -> Sequence[float]:
        use = self.context.parameters
        # A descent undoes the heat of a chain, so there it waits for the end.
        descent = use.descent and (self.flock or progress > 1 - QUENCH or not use.strings)
        removal = (
            use.route_removal
            and not (self.flock and self.flock.on_trial())
            and self.removal.worthwhile(self._removal_start(gbest), progress)
        )
        wanted = (use.strings, use.strings, use.strings and use.splices, descent, removal)
        return [share * bool(on) for share, on in zip(SHARES, wanted, strict=True)]

    def perturb(self, index: int, gbest: Solution, progress: float) -> Pass[Solution] | None:
        name, sizing = self.neighbourhoods[index], self.sizing
        stride, self.last_progress = progress - self.last_progress, progress
        if name == "route removal":
            return self._remove_route(gbest, progress)
        if self.flock:
            density = sizing.chunk / 4 / self.context.size
            return self._run(name, gbest, density, sizing.cold, sizing.cold / 10, 1)
        hot, cold = self._temperature(progress), self._temperature(progress + stride)
        return self._run(name, gbest, sizing.density, hot, cold, sizing.groups)

    def replace_worst(self, found: Solution) -> None:
        if self.flock and not self.flock.on_trial():
            self.flock.replace_worst(found)

    def take_in(self, solution: Solution) -> Solution:
        return solution

    def solution(self, found: Solution) -> Solution:
        return found

    def answer(self, best: Solution) -> Solution:
        return best

    def settled(self, best: Solution, noimp: int) -> bool:
        size = self.context.size
        if size == 1 or (best.missing == 0 and best.cost <= self.least_cost * (1 + 1e-11)):
            return True
        return self.timed_only and size <= TINY and noimp > 4 * size**2

    def _run(
        self, name: str, start: Solution, density: float, hot: float, cold: float, groups: int
    ) -> Pass[Solution]:
        chunk = Chunk(density, hot, cold, RUINS[name]) if name in RUINS else None
        return run_in_groups(self.context, start, groups, chunk)

    def _temperature(self, progress: float) -> float:
        fading = min(1.0, max(1 - progress, 0.002) / QUENCH)
        return between(self.sizing.hot, self.sizing.cold, progress) * fading

    def _removal_start(self, gbest: Solution) -> Solution:
        return self.flock.smallest_fleet() if self.flock else gbest

    def _remove_route(self, gbest: Solution, progress: float) -> Pass[Solution] | None:
        """Fewer vehicles need not be cheaper. A particle finds out; a chain keeps only a gain."""
        start = self._removal_start(gbest)
        found = self.removal.attempt(start, min(self._temperature(progress), 2 * self.sizing.unit))
        if found is None:
            return None
        if not better(found, start):
            self.removal.rest(start)
            if self.flock is None:
                return None
            self.flock.replace_worst(found)
        return Pass(found, found)

    def _least_cost(self) -> float:
        """A cost that no plan can beat. It is tight only for obvious plans."""
        context, reasons = self.context, self.context.reasons
        route = min(vehicle.fixed_cost for vehicle in context.problem.fleet)
        points, customers = context.data.points, context.customers
        plain = context.data.uniform and not (context.data.day.in_use or context.data.day.tolled)
        if (
            plain
            and context.data.networks[0].distance is None
            and points is not None
            and context.size
        ):
            one_spot = not np.ptp(points[customers], axis=0).any()
            if one_spot and context.data.timing <= Timing.HARD:
                route = float(reasons.solo_costs.min())
        return route * reasons.fewest_vehicles[0] if reasons.required else 0.0
