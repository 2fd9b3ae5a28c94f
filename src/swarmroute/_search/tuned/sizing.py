"""How `tuned` shares out its work. Everything follows from the problem's size and the limits."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..context import Context
from .annealing import REMOVED, Ruin

# Only the shape of a run depends on this guess. The clock still paces it and ends it.
STEPS_PER_SECOND = 80_000
CHUNK = 1000  # steps in one task: long enough that Python's share is small
LONGEST_RUN = 1e10  # steps
PLENTY = 35  # steps for each pair of customers, from which particles beat one long chain
FLOCK = 100  # customers, above which that need rises: one chain goes on gaining for longer
GROUP = 250  # customers whose tables fit the processor's cache


@dataclass(frozen=True)
class Sizing:
    """`work` is the steps that the run will probably take, and `unit` the unit of temperature.

    Each iteration, `lanes` of the `particles` fly for `chunk` steps. With no particles the APM
    anneals `gbest` alone, in `groups` of routes, for `density` steps a customer.
    """

    work: float
    unit: float
    hot: float
    cold: float
    chunk: int
    lanes: int
    particles: int
    groups: int
    density: float
    ruin: Ruin


def size_search(context: Context) -> Sizing:
    budget, parameters, size = context.budget, context.parameters, max(context.size, 1)
    chunk = min(CHUNK, 15 * size)
    steps_an_iteration = max(2 * chunk, size)
    budget.default_to(math.ceil(min(40 * size**2, 2500 * size, 1e6) / steps_an_iteration) + 10)
    # With an iteration limit the plan must not depend on the threads, so they shape nothing.
    threads = context.threads if budget.max_iterations is None else 1
    iterations = math.inf if budget.max_iterations is None else budget.max_iterations
    by_clock = budget.time_limit * STEPS_PER_SECOND * threads
    work = min(by_clock, iterations * steps_an_iteration, 2000 * size**3, LONGEST_RUN)

    plenty = work / (size * max(size / FLOCK, 1)) ** 2
    particles = parameters.swarm_size or (1 if plenty < PLENTY else int(min(3 + plenty / 16, 16)))
    if size < 16 and parameters.swarm_size is None:
        particles = 4
    groups = max(round(size / GROUP), min(threads, size // 60), 1)
    density = steps_an_iteration / size
    if budget.max_iterations is None:
        groups = groups if groups < threads else threads * math.ceil(groups / threads - 0.34)
        density = max(min(work / size / 50, 10), 1.0)

    unit = arc_cost(context)
    # A short run has no time to cool down from the full heat.
    hot = max(parameters.hot * min(1.0, math.sqrt(work / size / 150)), parameters.cold)
    return Sizing(
        work=work,
        unit=unit,
        hot=hot * unit,
        cold=parameters.cold * unit,
        chunk=chunk,
        lanes=min(max(2, threads), particles),
        particles=particles if particles > 1 else 0,
        groups=groups,
        density=density,
        ruin=Ruin(REMOVED, longest=6, splices=0.5 if parameters.splices else 0.0),
    )


def arc_cost(context: Context) -> float:
    """The mean cost of an arc to one of the five nearest customers, or else of any route."""
    data = context.data
    vehicle = context.problem.fleet[0]
    for count in (5, 64):
        lengths, times = data.instance.near_arcs(count, 0)
        known = np.isfinite(lengths)
        if known.any():
            hourly = vehicle.duration_cost + vehicle.travel_cost
            if cost := float(
                vehicle.distance_cost * lengths[known].mean() + hourly * times[known].mean()
            ):
                return cost
    solo = context.reasons.solo_costs
    return 0.02 * float(np.median(solo[np.isfinite(solo)].tolist() or [0.0]))
