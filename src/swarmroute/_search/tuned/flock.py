"""The particles of `tuned`: their velocities, their guides and their `pbest` plans."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._kernels.tuned.pull import difference
from ..context import Context
from ..solution import Solution, better, rank
from ..velocity import inertia, next_velocity
from .annealing import between
from .flight import Flight
from .sizing import Sizing

FLIGHT = 30  # steps a customer
FIRST_FLIGHTS = 0.25  # the share of a run's work that the particles' first flights take together
# In units of temperature: where a flight starts, early and late in a run, and where it ends.
EARLY_HEAT, LATE_HEAT, LANDING_HEAT = 1.5, 0.7, 0.15
RADIUS = 0.1  # plans that differ in no more than this share of their arcs are alike
FOLLOW_GBEST = 0.3  # the share of flights that `gbest` guides
PULL = 0.15  # routes of velocity for each route that two plans do not share


@dataclass(eq=False)
class Particle:
    """It has no `pbest` until its first, long flight lands. The velocity counts routes."""

    position: Solution
    pbest: Solution | None = None
    velocity: float = 1.0
    vehicle_limit: int | None = None
    flight: Flight | None = None


class Flock:
    """The particles take turns to fly. `best` is the best plan that any of them has met."""

    def __init__(self, context: Context, sizing: Sizing, first: Solution) -> None:
        self.context, self.sizing, self.best = context, sizing, first
        self.particles = [Particle(first) for _ in range(sizing.particles)]
        self.turn = 0
        self.fixed_cost = min(vehicle.fixed_cost for vehicle in context.problem.fleet)

    def step(self, gbest: Solution, progress: float) -> Solution:
        context = self.context
        if better(gbest, self.best):
            self.best = gbest
            self._remember(gbest, None, progress)
        flying = [(one, one.flight) for one in self.particles if one.flight]
        while len(flying) < self.sizing.lanes:
            particle = self._next()
            particle.flight = self._launch(particle, gbest, progress)
            flying.append((particle, particle.flight))
        tasks = [partial(flight.fly, context, self.sizing, context.seed()) for _, flight in flying]
        context.steps += sum(context.crew.run(tasks))
        for particle, flight in flying:
            particle.position = flight.best or flight.position
            if better(particle.position, self.best):
                self.best = particle.position
            if flight.landed:
                particle.flight = None
                self._remember(particle.position, particle, progress)
        return min((particle.position for particle, _ in flying), key=rank)

    def replace_worst(self, found: Solution) -> None:
        """The worst particle starts anew from `found`, and keeps to its number of vehicles."""
        worst = max(self.particles, key=lambda one: rank(one.pbest or one.position))
        self.particles[self.particles.index(worst)] = Particle(found, vehicle_limit=found.vehicles)

    def smallest_fleet(self) -> Solution:
        """The plan with the fewest vehicles among those that may yet turn out the best."""
        best = self.best
        plans = [
            one.pbest or one.position
            for one in self.particles
            if one.pbest or one.vehicle_limit is not None
        ]
        close = [p for p in plans if p.missing == best.missing and p.cost < 1.02 * best.cost]
        return min([best, *close], key=lambda plan: (plan.vehicles, plan.cost))

    def on_trial(self) -> bool:
        """Whether a particle that `replace_worst` made has yet to land."""
        return any(one.pbest is None and one.vehicle_limit is not None for one in self.particles)

    def _next(self) -> Particle:
        idle = [one for one in self.particles if one.flight is None]
        self.turn += 1
        waiting = (one for one in idle if one.pbest is None)
        first = min(waiting, key=lambda one: one.vehicle_limit is None, default=None)
        return first or idle[self.turn % len(idle)]

    def _launch(self, particle: Particle, gbest: Solution, progress: float) -> Flight:
        size, sizing, best = self.context.size, self.sizing, self.best
        steps, cold = FLIGHT * size, min(LANDING_HEAT * sizing.unit, sizing.cold)
        start = particle.pbest
        if start is None or self._hopeless(start):
            long = int(FIRST_FLIGHTS * sizing.work * (1 - progress) / sizing.particles)
            origin = best if start or particle.vehicle_limit is None else particle.position
            limit = particle.vehicle_limit if start is None else None
            particle.pbest, particle.vehicle_limit = None, limit
            return Flight(origin, max(steps, long), sizing.hot, cold, limit or size, best.missing)

        if better(particle.position, start):
            start = particle.position
        hot = min(between(EARLY_HEAT, LATE_HEAT, progress) * sizing.unit, sizing.hot)
        flight = Flight(start, steps, hot, cold, size, best.missing)
        if self.context.parameters.pull:
            flight.guide = self._guide(particle, start, gbest)
            flight.routes = self._accelerate(particle, flight.guide)
            if self.fixed_cost * best.vehicles > 0.3 * best.cost:
                flight.vehicle_limit = max(start.vehicles, flight.guide.vehicles)
        return flight

    def _hopeless(self, plan: Solution) -> bool:
        """Whether a plan lags by a customer, or by most of the price of a vehicle."""
        best = self.best
        margin = max(0.6 * self.fixed_cost, 0.03 * best.cost)
        return plan.missing > best.missing or plan.cost > best.cost + margin

    def _guide(self, particle: Particle, start: Solution, gbest: Solution) -> Solution:
        """`gbest` some of the time. Following it always would soon make the particles alike."""
        rng = self.context.rng
        others = [one.pbest for one in self.particles if one.pbest and one is not particle]
        if not others or (rng.random() < FOLLOW_GBEST and self._apart(start, gbest)[0]):
            return gbest
        return others[rng.integers(len(others))]

    def _accelerate(self, particle: Particle, guide: Solution) -> int:
        """The paper's velocity update, with the routes that two plans do not share as distance."""
        context, position = self.context, particle.position
        fitness = np.array([one.position.cost for one in self.particles])
        weight = inertia(fitness, context.parameters)[[self.particles.index(particle)]]
        pulls = [self._apart(position, plan)[0] for plan in (particle.pbest or position, guide)]
        to_pbest, to_guide = PULL * np.array(pulls)[:, None]
        velocity, limit = np.array([particle.velocity]), max(guide.vehicles / 2, 1.0)
        particle.velocity = next_velocity(
            velocity, weight, to_pbest, to_guide, limit, context.parameters, context.rng
        ).item()
        return 1 + int(particle.velocity * context.rng.random() + 0.5)

    def _remember(self, found: Solution, finder: Particle | None, progress: float) -> None:
        """Update a `pbest`. A plan much like another particle's competes with that one instead."""
        if finder is not None and finder.pbest is None:
            finder.pbest = found
            return
        radius = RADIUS * self.context.size * max(0.0, 1 - progress / 0.9)
        held = {one: one.pbest for one in self.particles if one.pbest}
        rivals = [one for one, plan in held.items() if self._apart(plan, found)[1] <= radius]
        rivals = rivals or ([finder] if finder else list(held))
        if rivals and all(better(found, held[one]) for one in rivals):
            heir = finder if finder in rivals else max(rivals, key=lambda one: rank(held[one]))
            assert heir is not None
            heir.pbest = found

    def _apart(self, plan: Solution, other: Solution) -> tuple[int, int]:
        """In routes and in arcs."""
        return self.context.call(difference, plan.tour, other.tour, self.context.data.size)
