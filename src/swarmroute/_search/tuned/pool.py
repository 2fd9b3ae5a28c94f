"""The swarm's memory: every route that a particle has driven, and the weights for a dive."""

from __future__ import annotations

from collections.abc import Iterable

from ..._kernels.pool.store import RouteStore
from ..._kernels.pool.weighing import Core, Scales
from ..context import Context
from ..solution import Solution
from .sizing import Sizing

# With the scratch space of weighing and thinning out, these come to about 100 MB.
MOST_ROUTES, MOST_STOPS = 400_000, 5_000_000
CROWDED = 0.9
TAU = 0.14  # how soft the weights are, in units of temperature
# The first weighing starts this much softer, and hardens over some of its rounds.
SOFTER, HARDENING, FIRST_ROUNDS = 30, 14, 20
DIVES_A_ROUND, GROWTH = 2, 0.002


class Pool:
    """Tasks write to logs of their own, which the loop's thread takes in, in a fixed order."""

    def __init__(self, context: Context, sizing: Sizing) -> None:
        self.context, self.tau = context, TAU * sizing.unit
        routes = int(min(MOST_ROUTES, 10_000 + sizing.work / 2))
        self.store = RouteStore(routes, min(MOST_STOPS, 50 * routes))
        self.scales = Scales(context.data.instance, self.store)
        self.core: Core | None = None
        self.dives = self.weighed = 0

    def log(self, steps: float) -> RouteStore:
        routes = int(min(steps, 20_000)) + self.context.size // 2
        return RouteStore(routes, 30 * routes, self.store)

    def take_in(self, logs: Iterable[RouteStore | None], best: Solution) -> None:
        for log in logs:
            if log is not None:
                self.context.call(self.store.merge, log)
        if self.store.fullness > CROWDED:
            self._weigh(best)
            self.context.call(self.scales.thin_out)

    def core_for(self, dives: int, best: Solution) -> Core:
        """The heavy routes, weighed anew after enough dives, if the pool has grown."""
        grown = abs(len(self.store) - self.weighed) > GROWTH * self.weighed
        if self.core is None or (self.dives >= DIVES_A_ROUND and (grown or best.missing)):
            self._weigh(best)
        assert self.core is not None
        self.dives += dives
        return self.core

    def _weigh(self, best: Solution) -> None:
        context, first = self.context, FIRST_ROUNDS - 1
        if self.core is None:
            self.scales.share_out(context.workspace(best.tour, 0))
            first = 0
        for done in range(first, FIRST_ROUNDS):
            softness = SOFTER ** max(0.0, 1 - done / HARDENING)
            self.core = context.call(self.scales.weigh, self.tau * softness)
            if context.crew.watch.rung:
                break
        self.dives, self.weighed = 0, len(self.store)
