"""How `tuned` shares out its work. It follows from the problem, the limits and the speed."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

import numpy as np

from ..._kernels.tuned.anneal import anneal
from ..context import Context
from ..solution import Solution
from .ruins import SIZES, Ruin

CHUNK = 1000  # steps in one task: long enough that Python's share is small
LONGEST_RUN = 1e10  # steps
PLENTY = 35  # steps for each pair of customers, from which pulls beat one long chain
SMALL = 100  # customers, above which that need rises: one chain goes on gaining for longer
GROUP = 250  # customers whose tables fit the processor's cache
SPREAD = 0.15  # the share of a run's work that the particles' first flights take together
PLENTY_SPREAD = 0.25  # the same, with plenty of work
FIRST_FLIGHT = 80  # the least steps a customer in one of them
MOST_PARTICLES = 20
POOL_WORK = 250  # steps a customer, from which a pool repays its first flights
SHORT_ROUTE, OPEN_SHORT_ROUTE = 6, 4  # stops, with and without windows, above which that need soars
OPEN_HOT, OPEN_COLD = 0.35, 0.45  # without windows a plan's arcs are short, and so is its heat
CRAMPED = 5  # more heat where the fleet is short: who is served then matters, and not the cost
TINY = 10  # customers, up to which a run ends once it stops finding anything
MOST_POOLED = 1500  # customers
REPLANNING = 20  # iterations for a day under way, where the caller sets no limit: somebody waits
LONGEST_DEFAULT = 13.0  # seconds for 200 customers, where the caller sets no limit
PROBE = 0.01  # the share of a timed run, or at most this many seconds times 5, that tries the speed


@dataclass(frozen=True)
class Sizing:
    """`work` is the steps that the run will probably take, and `unit` the unit of temperature.

    `lanes` of the `particles` fly at a time. With `plenty` of work they also pull each other.
    Otherwise the APM anneals `gbest` as one long chain, in `groups` of routes, for `density` steps
    a customer at a time.
    """

    work: float
    unit: float
    hot: float
    cold: float
    chunk: int
    lanes: int
    particles: int
    first_flight: int
    plenty: bool
    pool: bool
    groups: int
    density: float
    ruin: Ruin


def between(hot: float, cold: float, share: float) -> float:
    """The temperature after a share of a geometric cooling."""
    return hot * math.pow(max(cold / hot, 1e-4), min(share, 1.0)) if hot else 0.0


def patience(context: Context) -> int:
    """The iterations after which a tiny problem has most likely shown its optimum.

    It takes much longer where vehicles, customers or roads have to be chosen as well.
    """
    data, size = context.data, context.size
    gaps = any(one.distance is not None and np.isinf(one.distance).any() for one in data.networks)
    short = context.reasons.fleet_size < min(context.reasons.fewest_vehicles[0] + 2, size)
    intricate = len(data.fleet) > 1 or data.optional or data.walked or gaps or short
    return 4 * size**2 if intricate else 2 * size


def slowness(context: Context) -> float:
    """Roughly how many plain steps take as long as one of this problem's."""
    data = context.data
    if not data.walked or context.size <= TINY:
        return 1.0
    return 2.0 + 2 * data.choices + 2 * data.paired + 10 * data.exact


def size_search(context: Context, first: Solution, share: float = 1.0) -> Sizing:
    """The shape of a search from `first` that may take a `share` of the run."""
    budget, parameters, size = context.budget, context.parameters, max(context.size, 1)
    chunk = min(CHUNK, 15 * size)
    steps_an_iteration = max(2 * chunk, size)
    usual = min(40 * size**2, 2500 * size, 1e6) / steps_an_iteration
    usual = usual + patience(context) if size <= TINY else (usual + 60) / slowness(context)
    if context.data.situation.now > -math.inf and size > TINY:
        usual = min(usual, REPLANNING)
    budget.default_to(math.ceil(usual), LONGEST_DEFAULT * max(size / 200, 1))
    unit = arc_cost(context, first) * (CRAMPED if is_cramped(context, first) else 1)
    chill = 1.0 if context.data.windowed else OPEN_HOT
    ruin = Ruin(SIZES[-1], longest=6, splices=0.5 if parameters.splices else 0.0)
    # With an iteration limit the plan must not depend on the threads, so they shape nothing.
    threads = context.threads if budget.max_iterations is None else 1
    work = math.inf if budget.max_iterations is None else budget.max_iterations * steps_an_iteration
    if budget.time_limit < math.inf:
        by_clock = (
            max(budget.seconds_left, 0.0) * measure_speed(context, first, unit, ruin) * threads
        )
        work = by_clock if by_clock < work / 3 else work
    work = min(share * work, 2000 * size**3, LONGEST_RUN)

    plenty = size < 16 or work >= PLENTY * (size * max(size / SMALL, 1)) ** 2
    # Long routes, and those that only their load limits, seldom fit together by chance.
    stops = len(first.tour) / max(first.vehicles, 1) - 1
    short = SHORT_ROUTE if context.data.windowed else OPEN_SHORT_ROUTE
    need = POOL_WORK * size * max(stops / short, 1) ** 6
    pool = parameters.pool and unit > 0 and size <= MOST_POOLED and (plenty or work >= need)
    particles = min(int(SPREAD * work / (FIRST_FLIGHT * size)), MOST_PARTICLES)
    if plenty:
        particles = 4 if size < 16 else min(int(3 + work / size**2 / 16), 16)
    lanes = max(2, threads)
    particles = parameters.swarm_size or (
        max(particles // lanes, 1) * lanes if plenty or pool else 1
    )
    groups = max(round(size / GROUP), min(threads, size // 60), 1)
    density = steps_an_iteration / size
    if budget.max_iterations is None:
        groups = groups if groups < threads else threads * math.ceil(groups / threads - 0.34)
        density = max(min(work / size / 50, 10), min(work / size / 10, 1.0), chunk / 4 / size)

    cold = parameters.cold * (1.0 if context.data.windowed else OPEN_COLD)
    # A short run has no time to cool down from the full heat.
    hot = max(parameters.hot * chill * min(1.0, math.sqrt(work / size / 150)), cold)
    return Sizing(
        work=work,
        unit=unit,
        hot=hot * unit,
        cold=cold * unit,
        chunk=chunk,
        lanes=min(lanes, particles),
        particles=particles if pool or particles > 1 else 0,
        first_flight=int((PLENTY_SPREAD if plenty else SPREAD) * work / particles),
        plenty=plenty and particles > 1,
        pool=pool,
        groups=groups,
        density=density,
        ruin=ruin,
    )


def measure_speed(context: Context, first: Solution, unit: float, ruin: Ruin) -> float:
    """Steps a second on one thread. It leaves the run's generator alone, and keeps no plan."""
    work = context.workspace(first.tour, 0)
    allowed, steps, speed = min(PROBE * context.budget.time_limit, 5 * PROBE), 16, 1.0
    while allowed > 0 and not context.crew.watch.rung and steps < 8 * CHUNK:
        started = time.perf_counter()
        context.call(anneal, work, steps, unit, unit, ruin)
        spent = max(time.perf_counter() - started, 1e-9)
        allowed, steps, speed = allowed - 2 * spent, 2 * steps, max(speed, steps / spent)
    return speed


def is_cramped(context: Context, plan: Solution) -> bool:
    """Whether a plan leaves out an optional customer that is worth many routes."""
    solo, skip = context.reasons.solo_costs, context.problem.skip_cost[context.data.customers]
    dear = context.data.customers[(skip > 20 * solo) & np.isfinite(skip)]
    return not np.isin(dear, plan.tour).all()


def arc_cost(context: Context, plan: Solution) -> float:
    """The mean cost of an arc to one of the five nearest other addresses, or else of any route.

    The rates are those of the plan's median route, so an unused type counts for nothing.
    """
    data, types = context.data, -1 - plan.tour[plan.tour < 0]
    rates = [vehicle.distance_cost + vehicle.travel_cost for vehicle in data.fleet]
    index = (
        int(sorted(types, key=rates.__getitem__)[len(types) // 2])
        if len(types)
        else int(np.argmin(rates))
    )
    lengths, costs = data.instance.near_arcs(63, index)
    apart = np.isfinite(lengths) & (lengths > 0)
    near = apart & (apart.cumsum(axis=1) <= 5)
    if near.any() and (cost := float(costs[near].mean())):
        return cost
    solo = context.reasons.solo_costs
    return 0.02 * float(np.median(solo[np.isfinite(solo)].tolist() or [0.0]))
