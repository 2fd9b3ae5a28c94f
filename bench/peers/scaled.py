"""A problem in integers, which is what both peers take.

Scales are powers of ten, so decimal data stays exact. Everything else rounds to the safe side:
a plan that is valid in these integers is valid in the original.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import swarmroute as sr

from ..pricing import ends, working_hours

TYPICAL = 1e4  # the least that a mean arc's cost, its time, and a mean load are scaled to
NEVER = 2**50
_NOISE = 1e-6


class Scaled:
    """The scales, and per-node lists of integers. Times that cannot bind become `NEVER`."""

    def __init__(self, problem: sr.Problem) -> None:
        _refuse_unmodelled(problem)
        self.problem = problem
        self.customers = problem.customers
        self.distance, drive = _matrices(problem)
        self._horizon = problem.ready.max() + problem.service.sum() + drive.max(axis=1).sum()

        self.time_scale = _scale(drive.mean())
        self.drive = _up(drive * self.time_scale)
        self.ready = _up(problem.ready * self.time_scale).tolist()
        self.service = _up(problem.service * self.time_scale).tolist()
        self.due = [self.deadline(due) for due in problem.due]

        loads = np.maximum(problem.delivery, problem.pickup).reshape(problem.size, -1)
        self._load_scales = np.array([_scale(mean) for mean in loads.mean(axis=0)])
        self.delivery = _up(problem.delivery.reshape(loads.shape) * self._load_scales)
        self.pickup = _up(problem.pickup.reshape(loads.shape) * self._load_scales)

        self.early_cost = _one_rate(problem, "early_cost")
        self.late_cost = _one_rate(problem, "late_cost")
        self.cost_scale = self._cost_scale()

    def cost(self, amount: ArrayLike) -> Any:
        return np.rint(np.multiply(amount, self.cost_scale)).astype(np.int64).tolist()

    def rate(self, per_time: float) -> int:
        return round(per_time * self.cost_scale / self.time_scale)

    def deadline(self, time: float) -> int:
        return NEVER if time >= self._horizon else math.floor(time * self.time_scale + _NOISE)

    def hours(self, vehicle: sr.VehicleType) -> tuple[int, int]:
        opens, closes = working_hours(self.problem, vehicle)
        return int(_up(opens * self.time_scale)), self.deadline(closes)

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
        return min(limits) < NEVER or self.early_cost > 0

    def _cost_scale(self) -> float:
        """Large enough for the arcs, and for the rates per unit of time to be whole numbers."""
        per_distance = np.mean([vehicle.distance_cost for vehicle in self.problem.fleet])
        scale = _scale(per_distance * self.distance.mean())
        for rate in (self.early_cost, self.late_cost):
            while 0 < rate < math.inf and not _is_whole(rate * scale / self.time_scale):
                scale *= 10
        return scale


def _scale(mean: float) -> float:
    return 10.0 ** max(math.ceil(math.log10(TYPICAL / mean)), 0) if mean else 1.0


def _is_whole(value: float) -> bool:
    return math.isclose(value, round(value), rel_tol=1e-4)


def _up(values: ArrayLike) -> NDArray[np.int64]:
    return np.asarray(np.ceil(np.subtract(values, _NOISE)), dtype=np.int64)


def _matrices(problem: sr.Problem) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    distance = problem.distance
    if distance is None:
        assert problem.coords is not None
        distance = np.linalg.norm(problem.coords[:, None] - problem.coords, axis=2)
        if problem.rounding == "nearest":
            distance = np.floor(distance + 0.5)
        elif problem.rounding == "dimacs":
            distance = np.floor(10 * distance) / 10
    drive = distance / problem.speed if problem.duration is None else problem.duration
    off_diagonal = ~np.eye(problem.size, dtype=bool)
    return np.where(off_diagonal, distance, 0.0), np.where(off_diagonal, drive, 0.0)


def _one_rate(problem: sr.Problem, field: str) -> float:
    rates = set(getattr(problem, field)[list(problem.customers)].tolist())
    if len(rates) > 1:
        raise NotImplementedError(f"the adapters take one {field} for all customers")
    return float(rates.pop())


def _refuse_unmodelled(problem: sr.Problem) -> None:
    fleet = problem.fleet
    features = {
        "latitude and longitude": problem.geographic,
        "max_earliness": problem.max_earliness.any(),
        "max_lateness": np.isfinite(problem.max_lateness).any(),
        "duration_cost": any(vehicle.duration_cost for vehicle in fleet),
        "max_distance": any(vehicle.max_distance < math.inf for vehicle in fleet),
        "max_stops": any(vehicle.max_stops is not None for vehicle in fleet),
        "open routes": any(ends(vehicle)[1] is None for vehicle in fleet),
    }
    if used := [name for name, is_used in features.items() if is_used]:
        raise NotImplementedError(f"the adapters do not model {', '.join(used)}")
