"""A problem in integers, which is what the peers take.

Scales are powers of ten, so decimal data stays exact. Everything else rounds to the safe side:
a plan that is valid in these integers is valid in the original.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from oracle import Oracle

import swarmroute as sr

TYPICAL = 1e4  # the least that a mean arc's cost, its time, and a mean load are scaled to
NEVER = 2**50
_NOISE = 1e-6

Floats = NDArray[np.float64]


class Scaled:
    """The scales, and per-node lists of integers. Times that cannot bind become `NEVER`.

    With `keep_whole`, times that are all whole numbers stay as they are.
    """

    def __init__(self, problem: sr.Problem, *, keep_whole: bool = False) -> None:
        _refuse_unmodelled(problem)
        self.problem = problem
        self.customers = problem.customers
        self._oracle = Oracle(problem)
        self.distance, drive, _ = _matrices(problem, problem)
        self._horizon = problem.ready.max() + problem.service.sum() + drive.max(axis=1).sum()
        if problem.day_rules:
            self._horizon = math.inf

        times = drive, problem.ready, problem.service, problem.due[np.isfinite(problem.due)]
        is_kept = keep_whole and not any((one % 1).any() for one in times)
        self.time_scale = 1.0 if is_kept else _scale(drive.mean())
        self.drive = _up(drive * self.time_scale)
        self.ready = _up(problem.ready * self.time_scale).tolist()
        self.service = _up(problem.service * self.time_scale).tolist()
        self.release = [self.time(max(time, 0)) for time in problem.release]
        self.due = [self.deadline(due) for due in problem.due]

        loads = np.maximum(problem.delivery, problem.pickup).reshape(problem.size, -1)
        for one in problem.shipments:
            loads[one.pickup] = np.maximum(loads[one.pickup], one.loads)
        self._load_scales = np.array([_scale(mean) for mean in loads.mean(axis=0)])
        self.delivery = _up(problem.delivery.reshape(loads.shape) * self._load_scales)
        self.pickup = _up(problem.pickup.reshape(loads.shape) * self._load_scales)
        self.shipments = [
            (one.pickup, one.delivery, _up(self._load_scales * one.loads).tolist())
            for one in problem.shipments
        ]
        ends = {node for one in self.shipments for node in one[:2]}
        self.singles = [node for node in self.customers if node not in ends]

        self.early_cost = _one_rate(problem, "early_cost")
        self.late_cost = _one_rate(problem, "late_cost")
        self.cost_scale = self._cost_scale()

    def cost(self, amount: ArrayLike) -> Any:
        return np.rint(np.multiply(amount, self.cost_scale)).astype(np.int64).tolist()

    def rate(self, per_time: float) -> int:
        return round(per_time * self.cost_scale / self.time_scale)

    def time(self, time: float) -> int:
        return int(_up(time * self.time_scale))

    def roads(self, vehicle: sr.VehicleType) -> tuple[Floats, NDArray[np.int64], NDArray[np.bool_]]:
        """A type's distances, its scaled driving times, and the arcs that it may not take."""
        problem = self.problem
        source = problem if vehicle.profile is None else problem.profiles[vehicle.profile]
        distance, drive, closed = _matrices(problem, source)
        kind = problem.fleet.index(vehicle)
        for node in self.customers:
            if self._oracle.timeless_faults([node], kind) & {"skills", "vehicle"}:
                closed[node] = closed[:, node] = True
        np.fill_diagonal(closed, False)
        return distance, _up(drive / vehicle.speed_factor * self.time_scale), closed

    def deadline(self, time: float) -> int:
        return NEVER if time >= self._horizon else math.floor(time * self.time_scale + _NOISE)

    def hours(self, vehicle: sr.VehicleType) -> tuple[int, int]:
        opens, closes = self._oracle.hours(vehicle)
        return self.time(opens), self.deadline(closes)

    def capacities(self, vehicle: sr.VehicleType) -> list[int]:
        return [math.floor(size + _NOISE) for size in self._load_scales * vehicle.capacities]

    def count(self, vehicle: sr.VehicleType) -> int:
        most = len(self.customers)
        return most if vehicle.count is None else min(vehicle.count, most)

    @property
    def is_timed(self) -> bool:
        """Whether time can cost anything or rule out any plan."""
        fleet = self.problem.fleet
        limits = [*self.due, *(self.hours(vehicle)[1] for vehicle in fleet)]
        limits += [self.deadline(vehicle.max_duration) for vehicle in fleet]
        return min(limits) < NEVER or any(self._time_rates())

    def _time_rates(self) -> list[float]:
        rates = [(one.duration_cost, one.overtime_cost) for one in self.problem.fleet]
        return [self.early_cost, *np.ravel(rates)]

    def _cost_scale(self) -> float:
        """Large enough for the arcs, and for the rates per unit of time to be whole numbers."""
        per_distance = np.mean([vehicle.distance_cost for vehicle in self.problem.fleet])
        scale = _scale(per_distance * self.distance.mean())
        for rate in (self.late_cost, *self._time_rates()):
            while 0 < rate < math.inf and not _is_whole(rate * scale / self.time_scale):
                scale *= 10
        return scale


class Classic:
    """For the peers that take one matrix: a depot, one type, hard windows, and time as distance."""

    def __init__(self, problem: sr.Problem) -> None:
        scaled, van = Scaled(problem, keep_whole=True), problem.fleet[0]
        _, drive, closed = _matrices(problem, problem)
        plain = sr.VehicleType(van.capacities[0], van.count, van.fixed_cost, name=van.name)
        features = {
            "this fleet": problem.fleet
            != (dataclasses.replace(plain, start_depot=0, end_depot=0),),
            "several depots": problem.depots != (0,),
            "times that differ from distances": not np.array_equal(scaled.distance, drive),
            "closed roads": closed.any(),
            "pickups": problem.pickup.any(),
            "release times": any(scaled.release),
            "priced windows": scaled.early_cost or scaled.late_cost < math.inf,
            "optional customers": np.isfinite(problem.skip_cost[1:]).any(),
        }
        if used := [name for name, is_used in features.items() if is_used]:
            raise NotImplementedError(f"this adapter does not model {', '.join(used)}")
        self.singles, self.shipments = scaled.singles, scaled.shipments
        self.is_timed = scaled.is_timed
        self.drive, self.ready, self.service = scaled.drive, scaled.ready, scaled.service
        self.due = [min(due, 2**31 - 1) for due in scaled.due]  # they count in 32 bits
        self.demand = [0, *scaled.delivery[1:, 0].tolist()]
        (self.capacity,) = scaled.capacities(van)
        self.vehicles = scaled.count(van)
        self.fixed_cost = round(van.fixed_cost * scaled.time_scale)


def _scale(mean: float) -> float:
    return 10.0 ** max(math.ceil(math.log10(TYPICAL / mean)), 0) if mean else 1.0


def _is_whole(value: float) -> bool:
    return math.isclose(value, round(value), rel_tol=1e-4)


def _up(values: ArrayLike) -> NDArray[np.int64]:
    return np.asarray(np.ceil(np.subtract(values, _NOISE)), dtype=np.int64)


def _matrices(
    problem: sr.Problem, source: sr.Problem | sr.Profile
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Distances and driving times, with 0 for a closed road; and which roads are closed."""
    distance = source.distance
    if distance is None:
        assert problem.coords is not None
        distance = np.linalg.norm(problem.coords[:, None] - problem.coords, axis=2)
        if problem.rounding == "nearest":
            distance = np.floor(distance + 0.5)
        elif problem.rounding == "dimacs":
            distance = np.floor(10 * distance) / 10
    drive = distance / problem.speed if source.duration is None else source.duration
    closed = np.isinf(distance) | np.isinf(drive)
    unused = closed | np.eye(problem.size, dtype=bool)
    return np.where(unused, 0.0, distance), np.where(unused, 0.0, drive), closed


def _one_rate(problem: sr.Problem, field: str) -> float:
    rates = set(getattr(problem, field)[list(problem.customers)].tolist())
    if len(rates) > 1:
        raise NotImplementedError(f"the adapters take one {field} for all customers")
    return float(rates.pop())


def _refuse_unmodelled(problem: sr.Problem) -> None:
    fleet = problem.fleet
    features = {
        "latitude and longitude without a matrix": problem.geographic and problem.distance is None,
        "max_earliness": problem.max_earliness.any(),
        "max_lateness": np.isfinite(problem.max_lateness).any(),
        "several windows": problem.windows is not None,
        "a shipment's end with goods from or for the depot": any(
            problem.delivery[node].any() or problem.pickup[node].any() or problem.release[node] > 0
            for one in problem.shipments
            for node in (one.pickup, one.delivery)
        ),
        "setup": problem.setup.any(),
        "breaks": any(vehicle.breaks for vehicle in fleet),
        "travel_cost": any(vehicle.travel_cost for vehicle in fleet),
        "service_cost": any(vehicle.service_cost for vehicle in fleet),
        "max_travel": any(vehicle.max_travel < math.inf for vehicle in fleet),
    }
    if used := [name for name, is_used in features.items() if is_used]:
        raise NotImplementedError(f"the adapters do not model {', '.join(used)}")
