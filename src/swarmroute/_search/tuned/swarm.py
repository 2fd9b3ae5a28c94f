"""`tuned`: the same loop, with particles that are plans and an APM that anneals."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..._kernels.rules.prices import SOLO_TYPES
from ..._pricing.arrays import Timing
from ..._pricing.situation import NEW_DAY
from ..context import Context
from ..loop import Pass
from ..solution import Solution, better
from ..trigger import Trigger
from .annealing import Chunk, run_in_groups
from .fleets import FleetTrials
from .particles import Particles
from .pool import Pool
from .relaxed import relaxed
from .removal import RouteRemoval
from .ruins import SIZES, WORTH, Ruin, RuinSizes
from .sizing import TINY, between, patience, size_search

RUINS = {
    "short strings": Ruin(SIZES[-1], longest=3, splices=0.0),
    "long strings": Ruin(SIZES[-1], longest=10, splices=0.0),
    "splices": Ruin(SIZES[-1], longest=6, splices=1.0),
}
# What each neighbourhood's weight in the roulette is multiplied by.
SHARES = {
    "short strings": 0.25,
    "long strings": 0.25,
    "splices": 0.5,
    "descent": 0.1,
    "route removal": 2000.0,  # it limits its own effort, and scores 0 until an attempt succeeds
    "route opening": 2000.0,
    "dive": 10.0,
    "pull": 5.0,
}
QUENCH = 0.1  # the last share of a run, in which the temperature falls from `cold` to nothing
POLISH = 0.02  # the last share of a run, which is left to annealing the best plan
LATEST_SPREAD = 0.4  # of a run: by then the dives start, though first flights are left


class TunedSwarm:
    """The particles first spread out. Then the APM's roulette shares the work between their dives
    into the pool, their pulls, and annealing `gbest`.

    With little work for each customer there are no particles, and `gbest` is one annealing chain.
    """

    def __init__(self, context: Context, initial: Solution | None, share: float = 1.0) -> None:
        self.context, self.timed_only = context, context.budget.max_iterations is None
        self.trigger: Trigger | None = Trigger(0, 0).overridden(context.parameters)
        self.neighbourhoods: Sequence[str] = list(SHARES)
        self.worth = WORTH
        self.least_cost = self._least_cost()
        self.first = initial or context.repaired(np.empty(0, np.intc), context.seed())
        # The best by the judge's prices, and the last plan that the judge has seen.
        self._answer, self._seen = context.judged(self.first), self.first
        easier = relaxed(context)
        if easier and initial is None:
            self.first = context.repaired(
                context.repaired(self.first.tour[:0], context.seed(), easier).tour, context.seed()
            )
        self.sizing = sizing = size_search(context, self.first, share)
        self.removal = RouteRemoval(context, sizing)
        self.sizes = RuinSizes(context)
        self.fleets = FleetTrials(context)
        self.pool = Pool(context, sizing) if sizing.pool else None
        self.particles = (
            Particles(context, sizing, self.first, self.pool, easier, self.sizes)
            if sizing.particles
            else None
        )
        self.spread, self.polishing = self.particles is None, False
        self.last_progress = 0.0

    def start(self) -> Solution:
        return self.first

    def step(self, gbest: Solution, progress: float) -> Solution | None:
        if self.particles is None:
            return None
        self.particles.hear_of(gbest, progress)
        if not self.spread and (not self.particles.spreading() or progress > LATEST_SPREAD):
            self.spread = True
        return self.particles.spread(progress)

    def shares(self, gbest: Solution, progress: float) -> Sequence[float]:
        use, particles = self.context.parameters, self.particles
        flying = bool(self.spread and particles and (progress < 1 - POLISH or not use.strings))
        # A descent undoes the heat of a chain, so there it waits for the end.
        cooled = self.sizing.plenty or progress > 1 - QUENCH
        on_trial = bool(self.fleets.trial or (particles and particles.on_trial()))
        refleeting = use.route_removal and not on_trial
        wanted = dict.fromkeys(RUINS, use.strings and self.spread) | {
            "splices": use.strings and use.splices and self.spread,
            "descent": not use.strings or (use.descent and self.spread and cooled),
            "route removal": refleeting
            and self.removal.worthwhile(self._removal_start(gbest), progress),
            "route opening": refleeting and self.spread and self.fleets.wants_more(gbest, progress),
            "dive": flying and self.pool is not None,
            "pull": flying and use.pull and self.sizing.plenty,
        }
        return [share * wanted[name] for name, share in SHARES.items()]

    def perturb(self, index: int, gbest: Solution, progress: float) -> Pass[Solution] | None:
        name, particles = self.neighbourhoods[index], self.particles
        stride, self.last_progress = progress - self.last_progress, progress
        if name == "route removal":
            return self._remove_route(gbest, progress)
        if name == "route opening":
            found = self.fleets.with_more(gbest)
            return found and self._try_fleet(found, gbest, progress)
        if particles and name in ("dive", "pull"):
            before = particles.best
            found = particles.dive(progress) if name == "dive" else particles.pull(progress)
            return found and Pass(found, found if better(found, before) else gbest)
        trial = self.fleets.trial
        ruin = self.sizes.sized(RUINS[name]) if name in RUINS else None
        result = self._anneal(ruin, trial.position if trial else gbest, progress, min(stride, 0.05))
        if ruin:
            self.sizes.score(ruin, result.best, self._seen)
        if particles:
            particles.hear_of(result.best, progress)
            return result
        return self.fleets.note(result, gbest, progress)

    def replace_worst(self, found: Solution) -> None:
        if self.particles and self.sizing.plenty and not self.particles.on_trial():
            self.particles.replace_worst(found)

    def take_in(self, solution: Solution) -> Solution:
        return solution

    def solution(self, found: Solution) -> Solution:
        return found

    def answer(self, best: Solution) -> Solution:
        if best is not self._seen:
            self._seen, judged = best, self.context.judged(best)
            self._answer = self._answer if better(self._answer, judged) else judged
        return self._answer

    def settled(self, best: Solution, noimp: int) -> bool:
        size = self.context.size
        if size == 1 or (best.missing == 0 and best.cost <= self.least_cost * (1 + 1e-11)):
            return True
        return self.timed_only and size <= TINY and noimp > patience(self.context)

    def _anneal(
        self, ruin: Ruin | None, start: Solution, progress: float, stride: float
    ) -> Pass[Solution]:
        sizing = self.sizing
        if self.particles and progress > 1 - POLISH and not self.polishing:
            start, self.polishing = self.particles.best, True
        if sizing.plenty:
            chunk = ruin and Chunk(
                sizing.chunk / self.context.size, sizing.cold, sizing.cold / 10, ruin
            )
            return run_in_groups(self.context, start, 1, chunk, self.pool)
        hot, cold = self._temperature(progress), self._temperature(progress + stride)
        chunk = ruin and Chunk(sizing.density, hot, cold, ruin, self.fleets.vehicle_limit(progress))
        return run_in_groups(self.context, start, sizing.groups, chunk, self.pool)

    def _temperature(self, progress: float) -> float:
        fading = min(1.0, max(1 - progress, 0.002) / QUENCH)
        return between(self.sizing.hot, self.sizing.cold, progress) * fading

    def _removal_start(self, gbest: Solution) -> Solution:
        return self.particles.smallest_fleet() if self.particles else gbest

    def _remove_route(self, gbest: Solution, progress: float) -> Pass[Solution] | None:
        start = self._removal_start(gbest)
        found = self.removal.attempt(start, min(self._temperature(progress), 2 * self.sizing.unit))
        if found is None:
            return None
        if not better(found, start):
            self.removal.rest(start)
        return self._try_fleet(found, start, progress)

    def _try_fleet(
        self, found: Solution, start: Solution, progress: float
    ) -> Pass[Solution] | None:
        """Another fleet need not be cheaper. A particle finds out, or else a second chain."""
        if self.particles and not better(found, start):
            self.particles.replace_worst(found)
        if self.particles or start.missing:
            return Pass(found, found)
        return self.fleets.begin(found, start, progress)

    def _least_cost(self) -> float:
        """A cost that no plan can beat. It is tight only for obvious plans."""
        context, reasons = self.context, self.context.reasons
        if context.data.situation is not NEW_DAY:
            return -math.inf
        route = min(vehicle.fixed_cost for vehicle in context.problem.fleet)
        points, customers = context.data.points, context.customers
        plain = context.data.uniform and not (context.data.walked or context.data.restricted)
        if (
            plain
            and context.data.networks[0].distance is None
            and points is not None
            and context.size
        ):
            one_spot = not np.ptp(points[customers], axis=0).any()
            if (
                one_spot
                and len(context.data.fleet) <= SOLO_TYPES
                and context.data.timing <= Timing.HARD
            ):
                route = float(reasons.solo_costs.min())
        return route * reasons.fewest_vehicles[0] if reasons.required else 0.0
