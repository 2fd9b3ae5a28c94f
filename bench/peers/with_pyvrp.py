"""PyVRP 0.14 with its default settings. It cannot price lateness, so every window is hard."""

from __future__ import annotations

import math
import warnings
from typing import Any

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks
from pyvrp.stop import MaxRuntime

import swarmroute as sr

from ..pricing import Tour, ends
from .scaled import NEVER, Scaled
from .trace import Snapshots, Trace


def solve(problem: sr.Problem, seconds: float, seed: int, vehicles_first: bool) -> Snapshots:
    scaled = Scaled(problem)
    data = _data(scaled)
    trace: Trace[pyvrp.Solution] = Trace(seconds)
    watcher = _Watcher(trace, data.num_load_dimensions)
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=watcher))
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        if vehicles_first:
            fleet = pyvrp.minimise_fleet(data, MaxRuntime(seconds / 2), seed, params)
            data = data.replace(vehicle_types=[fleet])
        stop = MaxRuntime(max(seconds - trace.elapsed, 0))
        pyvrp.solve(data, stop, seed, collect_stats=False, params=params)

    def to_tours(solution: pyvrp.Solution) -> list[Tour]:
        return [
            Tour(
                tuple(scaled.customers[visit.idx] for visit in route if visit.is_client()),
                route.vehicle_type(),
            )
            for route in solution.routes()
        ]

    return trace.snapshots(to_tours)


class _Watcher(IteratedLocalSearchCallbacks):
    def __init__(self, trace: Trace[pyvrp.Solution], load_units: int) -> None:
        self._trace = trace
        self._costs = pyvrp.CostEvaluator([0] * load_units, 0, 0)

    def on_start(self, ils: pyvrp.IteratedLocalSearch) -> None:
        self.on_best(ils.initial_solution)

    def on_best(self, best: pyvrp.Solution) -> None:
        if best.is_feasible():
            self._trace.improve(self._costs.cost(best), best)


def _data(scaled: Scaled) -> pyvrp.ProblemData:
    """Waiting is priced as route duration, less the driving time that each arc gives back."""
    problem = scaled.problem
    places = np.zeros((problem.size, 2)) if problem.coords is None else problem.coords
    rates = sorted({vehicle.distance_cost for vehicle in problem.fleet})
    refund = scaled.rate(scaled.early_cost) * scaled.drive
    arcs = [np.array(scaled.cost(rate * scaled.distance)) - refund for rate in rates]
    drive: Any = scaled.drive if scaled.is_timed else np.zeros_like(scaled.drive)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in places],
        clients=[_client(scaled, node) for node in scaled.customers],
        depots=[pyvrp.Depot(node) for node in problem.depots],
        vehicle_types=[
            _vehicle_type(scaled, vehicle, rates.index(vehicle.distance_cost))
            for vehicle in problem.fleet
        ],
        distance_matrices=[np.maximum(matrix, 0) for matrix in arcs],
        duration_matrices=[drive] * len(rates),
    )


def _limit(time: int) -> int:
    """PyVRP skips its time arithmetic only for its own mark of no limit."""
    return int(np.iinfo(np.int64).max) if time == NEVER else time


def _client(scaled: Scaled, node: int) -> pyvrp.Client:
    skip_cost = scaled.problem.skip_cost[node]
    required = math.isinf(skip_cost)
    return pyvrp.Client(
        location=node,
        delivery=scaled.delivery[node].tolist(),
        pickup=scaled.pickup[node].tolist(),
        service_duration=scaled.service[node],
        tw_early=scaled.ready[node],
        tw_late=_limit(scaled.due[node]),
        prize=0 if required else scaled.cost(skip_cost),
        required=required,
    )


def _vehicle_type(scaled: Scaled, vehicle: sr.VehicleType, profile: int) -> pyvrp.VehicleType:
    start, end = map(scaled.problem.depots.index, ends(vehicle))
    opens, closes = scaled.hours(vehicle)
    longest = scaled.deadline(vehicle.max_duration)
    # Leaving later gains nothing unless the duration is limited or priced.
    pinned = scaled.problem.departure == "fixed" and (scaled.early_cost > 0 or longest < NEVER)
    return pyvrp.VehicleType(
        num_available=scaled.count(vehicle),
        capacity=scaled.capacities(vehicle),
        start_depot=start,
        end_depot=end,
        fixed_cost=scaled.cost(vehicle.fixed_cost),
        tw_early=opens,
        tw_late=_limit(closes),
        start_late=opens if pinned else None,
        shift_duration=_limit(longest),
        unit_duration_cost=scaled.rate(scaled.early_cost),
        profile=profile,
    )
