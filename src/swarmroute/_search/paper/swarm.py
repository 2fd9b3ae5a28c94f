"""`paper`, the published hybrid, and `pso`, the same swarm without the APM."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._kernels.moves.table import TABLE
from ..._kernels.paper.apm import Perturbation
from ..._kernels.paper.encoding import Codec
from ..._model.checks import Floats
from ..._model.errors import InputError
from ..context import Context
from ..loop import Pass
from ..solution import Solution, better, tour_of
from ..trigger import Trigger
from ..velocity import inertia, next_velocity
from .positions import by_slot, nearest_plan, penalty_weight, vehicle_slots

SWARM_SIZE = 40  # twice this on a large problem
TRIGGER = Trigger(noimp_max=5, noimp_min=0)
ITERATIONS = 2500  # at most, where the caller sets no limit
NOIMP_LIMIT = 200
LARGE = 50  # customers, from which the larger shakes are used
_MOST_ENTRIES = 20_000_000  # of all positions together
_NO_ROUTES = np.empty(0, np.intc)


class Shake(NamedTuple):
    """A move of the table (-1 is `replace`), how often it is applied, and its sizes (0 is any)."""

    move: int
    times: int = 1
    size: int = 0
    other_size: int = 1


SMALL_SHAKES = {name: Shake(index) for name, (index, between, _) in TABLE.items() if between}
LARGE_SHAKES = {
    "double replace(1,1)": Shake(-1, times=2),
    "triple shift(1,0)": Shake(TABLE["shift"][0], times=3, size=1),
    "triple swap(1,1)": Shake(TABLE["exchange"][0], times=3, size=1),
    "double cross": Shake(TABLE["cross1"][0], times=2),
    "exchange(3,2)": Shake(TABLE["exchange"][0], size=3, other_size=2),
    "exchange(3,1)": Shake(TABLE["exchange"][0], size=3, other_size=1),
    "exchange(2,2)": Shake(TABLE["exchange"][0], size=2, other_size=2),
}


class Point(NamedTuple):
    """A position and its fitness: the cost, with broken limits penalised."""

    position: Floats
    cost: float
    valid: bool

    @property
    def missing(self) -> int:
        return 0


class PublishedSwarm:
    """Particles are rows of real numbers. `kept` is the best valid plan met, wherever that was."""

    worth = 1

    def __init__(self, context: Context, initial: Solution | None, *, apm: bool) -> None:
        self.context, self.parameters, self.initial = context, context.parameters, initial
        large = len(context.data.customers) >= LARGE
        self.size = self.parameters.swarm_size or SWARM_SIZE * (1 + large)
        if self.size * context.size > _MOST_ENTRIES:
            most = _MOST_ENTRIES // context.size
            raise InputError(f"swarm_size must be at most {most} for {context.size} customers")
        context.budget.binding = not context.budget.default_to(min(50 * context.size, ITERATIONS))
        self.trigger = TRIGGER.overridden(self.parameters) if apm else None
        self.shakes = LARGE_SHAKES if large else SMALL_SHAKES
        self.neighbourhoods: Sequence[str] = list(self.shakes)

    @cached_property
    def codec(self) -> Codec:
        weight = penalty_weight(self.context.reasons, self.parameters.penalty)
        return Codec(self.context.data.instance, self.slots, weight)

    def start(self) -> Point:
        """All at random; then half move to nearest-neighbour plans, and keep that as velocity."""
        context, rng = self.context, self.context.rng
        plans = self._nearest_plans()
        self.kept = self.initial or context.repaired(plans[0].tour, context.seed())
        plans = [self.initial, *plans][: self.size] if self.initial else plans
        self.slots = vehicle_slots(context.reasons, plans, self.parameters.vehicles)
        self.top = len(self.slots) + 0.99
        self.x = rng.uniform(1, self.top, (self.size, context.size))
        self.v = rng.uniform(1 - self.top, self.top - 1, self.x.shape)
        for particle, plan in enumerate(plans):
            position = self._encoded(plan, self.x[particle])
            self.v[particle], self.x[particle] = position - self.x[particle], position
        leader = self._price()
        self.pbest, self.pbest_fitness = self.x.copy(), self.fitness.copy()
        return leader

    def step(self, gbest: Point, progress: float) -> Point:
        weight = inertia(self.fitness, self.parameters)[:, None]
        to_pbest, to_gbest = self.pbest - self.x, gbest.position - self.x
        self.v = next_velocity(
            self.v, weight, to_pbest, to_gbest, self.top - 1, self.parameters, self.context.rng
        )
        self.x = np.minimum(np.maximum(self.x + self.v, 1.0), self.top)
        leader = self._price()
        improved = self.fitness < self.pbest_fitness
        self.pbest[improved], self.pbest_fitness[improved] = (
            self.x[improved],
            self.fitness[improved],
        )
        return leader

    def shares(self, gbest: Point, progress: float) -> Sequence[float]:
        return [1.0] * len(self.shakes)

    def perturb(self, index: int, gbest: Point, progress: float) -> Pass[Point]:
        """Shake, descend between routes, descend within routes."""
        context, parameters = self.context, self.parameters
        work = context.workspace(_NO_ROUTES, context.seed())
        apm = Perturbation(work, self.codec, parameters.partner == "far")
        apm.load(gbest.position)
        shake = self.shakes[self.neighbourhoods[index]]
        context.call(apm.shake, shake, 3 * self.size, parameters.descend_from == "better")
        context.call(apm.descend, True, 2 * self.size, parameters.epsilon)
        context.call(apm.descend, False, self.size, parameters.epsilon)
        found = Point(*apm.result())
        self._note(found)
        return Pass(found, found)

    def replace_worst(self, found: Point) -> None:
        worst = self.fitness.argmax()
        self.x[worst], self.fitness[worst] = found.position, found.cost
        if found.cost < self.pbest_fitness[worst]:
            self.pbest[worst], self.pbest_fitness[worst] = found.position, found.cost

    def take_in(self, solution: Solution) -> Point | None:
        if better(solution, self.kept):
            self.kept = solution
        stops = by_slot(solution.routes(), self.slots)
        if stops is None or solution.missing:
            return None
        return Point(self.codec.encode(stops), solution.cost, True)

    def solution(self, found: Point) -> Solution:
        routes = zip(self.slots.tolist(), self.codec.decode(found.position), strict=True)
        return self.context.repaired(tour_of(routes), 0)

    def answer(self, best: Point) -> Solution:
        return self.kept

    def settled(self, best: Point, noimp: int) -> bool:
        """The paper's rule: its iteration limit is reached, and so is the limit on `noimp`."""
        budget, limit = self.context.budget, self.parameters.noimp_limit
        stalled = noimp >= (NOIMP_LIMIT if limit is None else limit)
        return not budget.binding and budget.counted_out and stalled

    def _nearest_plans(self) -> list[Solution]:
        context = self.context
        work = context.workspace(_NO_ROUTES, 0)
        firsts = np.resize(context.rng.permutation(context.customers), max(self.size // 2, 1))
        plans: list[Solution] = []
        for first in firsts.tolist():
            if not plans or not context.crew.watch.rung:
                plans.append(context.call(nearest_plan, work, context.reasons, first))
        return plans

    def _encoded(self, plan: Solution, fallback: Floats) -> Floats:
        """A plan's position. A customer for which it has no vehicle keeps its `fallback` entry."""
        routes = plan.routes()
        while (stops := by_slot(routes, self.slots)) is None:
            routes.pop()
        served = np.isin(self.context.customers, np.concatenate(stops))
        return np.where(served, self.codec.encode(stops), fallback)

    def _price(self) -> Point:
        self.fitness, valid = self.context.call(self.codec.price, self.x)
        leader = int(self.fitness.argmin())
        for particle in (leader, int(np.where(valid, self.fitness, np.inf).argmin())):
            point = Point(self.x[particle], float(self.fitness[particle]), bool(valid[particle]))
            self._note(point)
        return Point(self.x[leader].copy(), float(self.fitness[leader]), bool(valid[leader]))

    def _note(self, point: Point) -> None:
        if point.valid and better(point, self.kept):
            self.kept = self.solution(point)
