"""The particles of `tuned`: their velocities, their guides and their `pbest` plans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._kernels.model import Instance
from ..._kernels.tuned.pull import difference
from ..context import Context
from ..solution import Solution, better, rank
from ..velocity import inertia, next_velocity
from .flight import Flight
from .pool import Pool
from .ruins import RuinSizes
from .sizing import Sizing, between

# Temperatures are in units, and the lengths of flights in steps a customer.
FIRST_HEAT, FIRST_LANDING = 2.5, 1.0  # a first flight: times `hot`, and where it ends for a pool
DIVE, DIVE_HEAT = 8, 2.0
PULL, EARLY_HEAT, LATE_HEAT, LANDING_HEAT = 30, 1.5, 0.7, 0.15
RADIUS = 0.1  # plans that differ in no more than this share of their arcs are alike
FOLLOW_GBEST = 0.3  # the share of pulls that `gbest` guides
KEEP_GBEST = 0.7  # the share of dives that keep the rest of `gbest`, and not of their `pbest`
RESTART = 10  # over the square of the customers: the chance that a pull starts anew instead
GAIN = 0.15  # routes of velocity for each route that two plans do not share
LEAST_DIVE = 0.3  # a dive takes this share of the routes on top of its velocity


@dataclass(eq=False)
class Particle:
    """It has no `pbest` until its first, long flight lands. The velocity counts routes."""

    position: Solution
    pbest: Solution | None = None
    velocity: float = 1.0
    vehicle_limit: int | None = None
    flight: Flight | None = None


class Particles:
    """The particles take turns to fly. `best` is the best plan that any of them has met."""

    def __init__(
        self,
        context: Context,
        sizing: Sizing,
        first: Solution,
        pool: Pool | None,
        relaxed: Instance | None,
        sizes: RuinSizes,
    ) -> None:
        self.context, self.sizing, self.best = context, sizing, first
        self.pool, self.relaxed, self.sizes = pool, relaxed, sizes
        self.members = [Particle(first) for _ in range(sizing.particles)]
        self.turn = 0
        self.fixed_cost = min(vehicle.fixed_cost for vehicle in context.problem.fleet)

    def spread(self, progress: float) -> Solution | None:
        """A chunk of the first flights, which are independent: their variety feeds the pool."""
        flying = [one for one in self.members if one.flight]
        waiting = [one for one in self.members if not (one.pbest or one.flight)]
        waiting.sort(key=lambda one: one.vehicle_limit is None)
        for particle in waiting[: self.sizing.lanes - len(flying)]:
            particle.flight = self._first_flight(particle, progress)
            flying.append(particle)
        return self._fly(flying, self.sizing.chunk, progress)

    def dive(self, progress: float) -> Solution | None:
        """Each lane's particle takes routes from the pool. None if none came near the best."""
        assert self.pool is not None
        context, sizing, best, rng = self.context, self.sizing, self.best, self.context.rng
        particles = self._next()
        core = self.pool.core_for(len(particles), best)
        for particle in particles:
            own = particle.pbest or best
            start = best if rng.random() < KEEP_GBEST or self._hopeless(own) else own
            routes = context.size
            if rng.random() < progress:
                routes = round(LEAST_DIVE * start.vehicles + self._accelerate(particle, best)) + 1
            steps = max(DIVE * context.size, sizing.chunk)
            hot = min(DIVE_HEAT * sizing.unit, sizing.hot)
            flight = Flight(
                start, steps, hot, sizing.cold, self._limit(start), best.missing, core, routes
            )
            share = min(routes / max(start.vehicles, 1), 1.0)
            flight.ceiling = start.cost * (1 + context.parameters.delta * share)
            particle.flight = flight
        return self._fly(particles, None, progress)

    def pull(self, progress: float) -> Solution | None:
        """Each lane's particle adopts routes of another plan. A hopeless one starts anew."""
        sizing, best, particles = self.sizing, self.best, []
        hot = min(between(EARLY_HEAT, LATE_HEAT, progress) * sizing.unit, sizing.hot)
        cold = min(LANDING_HEAT * sizing.unit, sizing.cold)
        for particle in self._next():
            start = particle.pbest or best
            if self._hopeless(start) or self.context.rng.random() < RESTART / self.context.size**2:
                particle.pbest, particle.position, particle.vehicle_limit = None, best, None
                continue
            guide = self._guide(particle, start)
            routes = 1 + int(self._accelerate(particle, guide) * self.context.rng.random() + 0.5)
            limit = max(self._limit(start), self._limit(guide))
            steps = PULL * self.context.size
            particle.flight = Flight(start, steps, hot, cold, limit, best.missing, guide, routes)
            particles.append(particle)
        return self._fly(particles, None, progress) or best

    def hear_of(self, found: Solution, progress: float) -> None:
        if better(found, self.best):
            self.best = found
            self._remember(found, None, progress)

    def replace_worst(self, found: Solution) -> None:
        """The worst particle starts anew from `found`, and keeps to its number of vehicles."""
        worst = max(self.members, key=lambda one: rank(one.pbest or one.position))
        self.members[self.members.index(worst)] = Particle(found, vehicle_limit=found.vehicles)

    def smallest_fleet(self) -> Solution:
        """The plan with the fewest vehicles among those that may yet turn out the best."""
        best = self.best
        plans = [
            one.pbest or one.position
            for one in self.members
            if one.pbest or one.vehicle_limit is not None
        ]
        close = [p for p in plans if p.missing == best.missing and p.cost < 1.02 * best.cost]
        return min([best, *close], key=lambda plan: (plan.vehicles, plan.cost))

    def spreading(self) -> bool:
        """Whether a particle has yet to land for the first time."""
        return any(one.pbest is None and one.vehicle_limit is None for one in self.members)

    def on_trial(self) -> bool:
        """Whether a particle that `replace_worst` made has yet to land."""
        return any(one.pbest is None and one.vehicle_limit is not None for one in self.members)

    def _next(self) -> list[Particle]:
        idle = [one for one in self.members if one.pbest and one.flight is None]
        count, self.turn = min(self.sizing.lanes, len(idle)), self.turn + self.sizing.lanes
        return [idle[(self.turn + lane) % len(idle)] for lane in range(count)]

    def _fly(
        self, particles: Sequence[Particle], chunk: int | None, progress: float
    ) -> Solution | None:
        """Returns the best new position. With no `chunk`, the flights go on until they land."""
        context, pool = self.context, self.pool
        flights = [one.flight for one in particles if one.flight]
        for flight in flights:
            flight.ruin = self.sizes.sized(self.sizing.ruin)
        logs = [pool.log(chunk or one.steps) if pool else None for one in flights]
        tasks = [
            partial(one.fly, context, self.sizing, context.seed(), chunk or one.steps, log)
            for one, log in zip(flights, logs, strict=True)
        ]
        context.steps += sum(context.crew.run(tasks))
        for particle, flight in zip(particles, flights, strict=True):
            if flight.ruin and flight.best:
                self.sizes.score(flight.ruin, flight.best, self.best)
            particle.position = flight.best or particle.position
            if better(particle.position, self.best):
                self.best = particle.position
            if flight.landed:
                particle.flight = None
                if flight.best or not particle.pbest:
                    self._remember(particle.position, particle, progress)
        if pool:
            pool.take_in(logs, self.best)
        return min((one.best for one in flights if one.best), key=rank, default=None)

    def _first_flight(self, particle: Particle, progress: float) -> Flight:
        """A trial of a smaller fleet starts cooler. Half of the others start on easy terms."""
        sizing, limit, best = self.sizing, particle.vehicle_limit, self.best
        steps = max(int(sizing.first_flight * min(1.25 - progress, 1.0)), sizing.chunk // 2, 2)
        hot = sizing.hot * (FIRST_HEAT if limit is None else 1.0)
        cold = min(LANDING_HEAT * sizing.unit, sizing.cold)
        if limit is None and not sizing.plenty:  # the dives do the cooling
            cold = min(FIRST_LANDING * sizing.unit, hot)
        behind = limit is None and particle.position.missing > best.missing
        start = best if behind else particle.position
        flight = Flight(start, steps, hot, cold, limit or self.context.size, best.missing)
        self.turn += 1
        if limit is None and self.turn % 2:
            flight.relaxed = self.relaxed
        return flight

    def _limit(self, plan: Solution) -> int:
        """Where vehicles are much of the cost, a flight opens no more than its plan has."""
        dear = (
            self.fixed_cost * self.best.vehicles > 0.3 * self.best.cost
            and not self.context.data.optional
        )
        return plan.vehicles if dear and not plan.missing else self.context.size

    def _hopeless(self, plan: Solution) -> bool:
        """Whether a plan lags by a customer, or by most of the price of a vehicle."""
        best = self.best
        margin = max(0.6 * self.fixed_cost, 0.03 * best.cost)
        return plan.missing > best.missing or plan.cost > best.cost + margin

    def _guide(self, particle: Particle, start: Solution) -> Solution:
        """`gbest` some of the time. Following it always would soon make the particles alike."""
        rng = self.context.rng
        others = [one.pbest for one in self.members if one.pbest and one is not particle]
        if not others or (rng.random() < FOLLOW_GBEST and self._apart(start, self.best)[0]):
            return self.best
        return others[rng.integers(len(others))]

    def _accelerate(self, particle: Particle, guide: Solution) -> float:
        """The paper's velocity update, with the routes that two plans do not share as distance."""
        context, position = self.context, particle.position
        fitness = np.array([one.position.cost for one in self.members])
        weight = inertia(fitness, context.parameters)[[self.members.index(particle)]]
        pulls = [self._apart(position, plan)[0] for plan in (particle.pbest or position, guide)]
        to_pbest, to_guide = GAIN * np.array(pulls)[:, None]
        velocity, limit = np.array([particle.velocity]), max(guide.vehicles / 2, 1.0)
        particle.velocity = next_velocity(
            velocity, weight, to_pbest, to_guide, limit, context.parameters, context.rng
        ).item()
        return particle.velocity

    def _remember(self, found: Solution, finder: Particle | None, progress: float) -> None:
        """Update a `pbest`. A plan much like another particle's competes with that one instead."""
        if finder is not None and finder.pbest is None:
            finder.pbest = found
            return
        radius = RADIUS * self.context.size * max(0.0, 1 - progress / 0.9)
        held = {one: one.pbest for one in self.members if one.pbest}
        rivals = [one for one, plan in held.items() if self._apart(plan, found)[1] <= radius]
        rivals = rivals or ([finder] if finder else list(held))
        if rivals and all(better(found, held[one]) for one in rivals):
            heir = finder if finder in rivals else max(rivals, key=lambda one: rank(held[one]))
            assert heir is not None
            heir.pbest = found

    def _apart(self, plan: Solution, other: Solution) -> tuple[int, int]:
        """In routes and in arcs."""
        return self.context.call(difference, plan.tour, other.tour, self.context.data.size)
