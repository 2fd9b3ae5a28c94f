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

from ..pricing import Tour
from .scaled import NEVER, Scaled
from .trace import Snapshots, Trace

_STOP = 10_000  # the load that counts one stop, about as large as the other loads


def solve(problem: sr.Problem, seconds: float, seed: int, vehicles_first: bool) -> Snapshots:
    scaled = Scaled(problem)
    model = Model(scaled)
    data = model.data()
    trace: Trace[pyvrp.Solution] = Trace(seconds)
    watcher = _Watcher(trace, data.num_load_dimensions)
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=watcher))
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        if vehicles_first:
            fleet = pyvrp.minimise_fleet(data, MaxRuntime(seconds / 2), seed, params)
            data = data.replace(vehicle_types=[fleet])
        stop = MaxRuntime(max(seconds - trace.elapsed, 0))
        pyvrp.solve(data, stop, seed, collect_stats=False, params=params)

    return trace.snapshots(lambda solution: list(map(model.tour, solution.routes())))


class _Watcher(IteratedLocalSearchCallbacks):
    def __init__(self, trace: Trace[pyvrp.Solution], load_units: int) -> None:
        self._trace = trace
        self._costs = pyvrp.CostEvaluator([0] * load_units, 0, 0)

    def on_start(self, ils: pyvrp.IteratedLocalSearch) -> None:
        self.on_best(ils.initial_solution)

    def on_best(self, best: pyvrp.Solution) -> None:
        if best.is_feasible():
            self._trace.improve(self._costs.cost(best), best)


class Model:
    """Each type's costs are a matrix of its own, in which a forbidden arc outweighs any plan.

    Waiting is priced as route duration, less the driving time that each arc gives back. An open
    route ends at an added place that is no distance from anywhere. `max_stops` is an added load.
    """

    def __init__(self, scaled: Scaled) -> None:
        self.scaled, self.problem = scaled, scaled.problem
        fleet = self.problem.fleet
        self.has_open = any(vehicle.end_depot is None for vehicle in fleet)
        self.counts_stops = any(vehicle.max_stops is not None for vehicle in fleet)
        self.ends = [*self.problem.depots, *[None] * self.has_open]
        self.reloads = sorted({(d, one.reload_time) for one in fleet for d in one.reload_depots})
        self.profiles: list[tuple[Any, Any]] = []

    def data(self) -> pyvrp.ProblemData:
        problem, scaled = self.problem, self.scaled
        places = np.zeros((problem.size + self.has_open, 2))
        if problem.coords is not None:
            places[: problem.size] = problem.coords
        depots = [pyvrp.Depot(problem.size if node is None else node) for node in self.ends]
        for node, time in self.reloads:
            hours = scaled.ready[node], _limit(scaled.due[node])
            depots.append(pyvrp.Depot(node, *hours, service_duration=scaled.time(time)))
        vehicle_types = list(map(self._vehicle_type, problem.fleet))
        return pyvrp.ProblemData(
            locations=[pyvrp.Location(x, y) for x, y in places],
            clients=list(map(self._client, scaled.singles)),
            shipments=[self._shipment(*one) for one in scaled.shipments],
            depots=depots,
            vehicle_types=vehicle_types,
            distance_matrices=[costs for costs, _ in self.profiles],
            duration_matrices=[drive for _, drive in self.profiles],
        )

    def tour(self, route: pyvrp.Route) -> Tour:
        depots = [*self.ends, *(node for node, _ in self.reloads)]

        def node(visit: pyvrp.ScheduledActivity) -> int:
            if visit.is_shipment():
                return self.scaled.shipments[visit.idx][visit.is_delivery()]
            return (self.scaled.singles if visit.is_client() else depots)[visit.idx]

        return Tour(tuple(map(node, list(route)[1:-1])), route.vehicle_type())

    def _shipment(self, pickup: int, delivery: int, load: list[int]) -> pyvrp.Shipment:
        scaled, skip_cost = self.scaled, self.problem.skip_cost[[pickup, delivery]].sum()
        if self.counts_stops:
            raise NotImplementedError("max_stops is a load here, which shipments would give back")
        required = math.isinf(skip_cost)
        times = [
            time
            for node in (pickup, delivery)
            for time in (scaled.ready[node], _limit(scaled.due[node]), scaled.service[node])
        ]
        prize = 0 if required else scaled.cost(skip_cost)
        return pyvrp.Shipment(pickup, delivery, *times, load, prize, required)

    def _client(self, node: int) -> pyvrp.Client:
        scaled, skip_cost = self.scaled, self.problem.skip_cost[node]
        required = math.isinf(skip_cost)
        return pyvrp.Client(
            location=node,
            delivery=scaled.delivery[node].tolist() + [_STOP] * self.counts_stops,
            pickup=scaled.pickup[node].tolist() + [0] * self.counts_stops,
            service_duration=scaled.service[node],
            tw_early=scaled.ready[node],
            tw_late=_limit(scaled.due[node]),
            release_time=scaled.release[node],
            prize=0 if required else scaled.cost(skip_cost),
            required=required,
        )

    def _profile(self, vehicle: sr.VehicleType) -> int:
        scaled = self.scaled
        distance, drive, closed = scaled.roads(vehicle)
        refund = scaled.rate(scaled.early_cost) * drive
        costs = np.maximum(np.array(scaled.cost(vehicle.distance_cost * distance)) - refund, 0)
        dearest = max(one.fixed_cost for one in self.problem.fleet)
        costs[closed] = costs.max(axis=1).sum() + scaled.cost(dearest) * len(scaled.customers)
        pair = tuple(
            np.pad(one, (0, int(self.has_open))) for one in (costs, drive * scaled.is_timed)
        )
        for index, known in enumerate(self.profiles):
            if all(map(np.array_equal, pair, known)):
                return index
        self.profiles.append(pair)
        return len(self.profiles) - 1

    def _vehicle_type(self, vehicle: sr.VehicleType) -> pyvrp.VehicleType:
        scaled = self.scaled
        opens, closes = scaled.hours(vehicle)
        longest = scaled.deadline(vehicle.max_duration)
        regular = min(scaled.deadline(vehicle.regular_duration), longest)
        rate = scaled.rate(scaled.early_cost + vehicle.duration_cost)
        # Leaving later gains nothing unless the duration is limited or priced.
        pinned = self.problem.departure == "fixed" and (rate > 0 or regular < NEVER)
        farthest = NEVER
        if vehicle.max_distance < math.inf:
            if scaled.early_cost or not vehicle.distance_cost:
                raise NotImplementedError("max_distance needs arcs that cost by distance alone")
            farthest = scaled.cost(vehicle.distance_cost * vehicle.max_distance * (1 - 1e-4))
        stops = len(scaled.customers) if vehicle.max_stops is None else vehicle.max_stops
        reloads = [self.reloads.index((d, vehicle.reload_time)) for d in vehicle.reload_depots]
        return pyvrp.VehicleType(
            num_available=scaled.count(vehicle),
            capacity=scaled.capacities(vehicle) + [stops * _STOP] * self.counts_stops,
            start_depot=self.ends.index(vehicle.start_depot),
            end_depot=self.ends.index(vehicle.end_depot),
            fixed_cost=scaled.cost(vehicle.fixed_cost),
            tw_early=opens,
            tw_late=_limit(closes),
            start_late=opens if pinned and not any(scaled.release) else None,
            shift_duration=_limit(regular),
            max_overtime=longest - regular,
            max_distance=_limit(farthest),
            unit_duration_cost=rate,
            unit_overtime_cost=scaled.rate(vehicle.overtime_cost),
            reload_depots=[len(self.ends) + index for index in reloads],
            profile=self._profile(vehicle),
            **({} if vehicle.max_trips is None else {"max_reloads": vehicle.max_trips - 1}),
        )


def _limit(time: int) -> int:
    """PyVRP skips its time arithmetic only for its own mark of no limit."""
    return int(np.iinfo(np.int64).max) if time == NEVER else time
