"""From a `Problem` to the arrays that the kernels read (see ext/swarmroute/_kernels/types.pxd)."""

from __future__ import annotations

import math
from enum import IntEnum
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .._kernels.model import SITE, VEHICLE, Instance, compile_instance
from .._model.checks import Floats
from .._model.fleet import VehicleType
from .._model.problem import ROUNDINGS, Problem

Ints = NDArray[np.intc]
Records = NDArray[np.void]
Limit = TypeVar("Limit", float, Floats)

# A hard limit may be passed by this share of itself, so that 0.1 + 0.2 fits in 0.3.
TOLERANCE = 1e-12


class Timing(IntEnum):
    UNTIMED = 0
    HARD = 1
    SOFT = 2
    FLEXIBLE = 3


class Surface(IntEnum):
    PLANE = 0
    SPHERE = 1
    MATRIX = 2


class ModelData:
    """A problem's arrays. Times count from `origin`, and hard limits include the tolerance."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.size = problem.size
        self.customers = np.array(problem.customers, np.intc)
        self.flexible = problem.departure == "flexible"
        self.optional = bool(np.isfinite(problem.skip_cost).any())
        self.origin = min(shift(problem, vehicle)[0] for vehicle in problem.fleet)
        self._set_geometry()
        self._set_loads()
        self._set_vehicles()
        self._set_sites()
        self.timing = self._timing()
        self.instance: Instance = compile_instance(self)

    def _set_geometry(self) -> None:
        problem = self.problem
        self.rounding = ROUNDINGS.index(problem.rounding)
        self.speed = problem.speed / 60 if problem.geographic else problem.speed
        coords = problem.coords
        self.points = None if coords is None else _points(coords, problem.geographic)
        self.distance, self.duration = _roads(problem, self.points)
        self.surface = Surface.SPHERE if problem.geographic else Surface.PLANE
        if self.distance is not None:
            self.surface = Surface.MATRIX
        nodes = list(range(self.size))
        ends = [-1 if vehicle.end_depot is None else vehicle.end_depot for vehicle in problem.fleet]
        self.source = np.array([*nodes, *(v.start_depot for v in problem.fleet)], np.intc)
        self.target = np.array([*nodes, *ends], np.intc)
        self.target[list(problem.depots)] = -1

    def _set_loads(self) -> None:
        problem = self.problem
        self.capacities = _lenient(np.array([vehicle.capacities for vehicle in problem.fleet]))
        terminals = np.zeros(self.capacities.shape)
        self.delivery = np.vstack([problem.delivery.reshape(self.size, -1), terminals])
        self.pickup = np.vstack([problem.pickup.reshape(self.size, -1), terminals])

    def _vehicle(self, index: int, vehicle: VehicleType) -> dict[str, float]:
        opens, closes = (time - self.origin for time in shift(self.problem, vehicle))
        # A duration is a difference of two times, and has their rounding error.
        latest = max(float(self.problem.ready.max()) - self.origin, opens)
        longest = vehicle.max_duration + self._time_tolerance(vehicle.max_duration + latest)
        most = len(self.customers)
        return {
            "index": index,
            "terminal": self.size + index,
            "capacity": self.capacities[index, 0],
            "duration_cost": vehicle.duration_cost if self.flexible else 0.0,
            "opens": opens,
            "last_departure": self.problem.due[vehicle.start_depot] - self.origin,
            "max_duration": longest if self.flexible else math.inf,
            "duration_limit": vehicle.max_duration if self.flexible else math.inf,
            "max_distance": _lenient(vehicle.max_distance),
            "max_stops": most if vehicle.max_stops is None else min(vehicle.max_stops, most),
            "count": most if vehicle.count is None else min(vehicle.count, most),
            "closes": closes + self._time_tolerance(closes),
            "longest": longest,
        }

    def _set_vehicles(self) -> None:
        """A field of the record that is not worked out is the type's field of that name."""
        self.vehicles: Records = np.zeros(len(self.problem.fleet), VEHICLE)
        for index, vehicle in enumerate(self.problem.fleet):
            fields = vars(vehicle) | self._vehicle(index, vehicle)
            self.vehicles[index] = tuple(fields[name] for name in VEHICLE.names or ())

    def _time_tolerance(self, time: float) -> float:
        return TOLERANCE * abs(time) + 2 * math.ulp(self.origin)

    def _set_sites(self) -> None:
        problem, size = self.problem, self.size
        self.sites: Records = np.zeros(len(self.source), SITE)
        ready, due = problem.ready - self.origin, problem.due - self.origin
        soft = np.isfinite(problem.late_cost)
        limit = np.where(soft, due + problem.max_lateness, due)
        columns = {
            "ready": ready,
            "due": due,
            "opens": ready - problem.max_earliness,
            "limit": limit,
            "deadline": limit + TOLERANCE * np.abs(limit) + self._time_tolerance(0.0),
            "service": problem.service,
            "early_rate": problem.early_cost,
            "late_rate": np.where(soft & np.isfinite(due), problem.late_cost, 0.0),
            "skip_cost": problem.skip_cost,
        }
        for name, values in columns.items():
            self.sites[name][:size] = values
        self.sites["delivery"][:] = self.delivery[:, 0]
        self.sites["pickup"][:] = self.pickup[:, 0]
        largest = np.maximum(self.capacities.max(axis=0), 1e-100)
        self.sites["bulk"][:] = (np.maximum(self.delivery, self.pickup) / largest).max(axis=1)
        for vehicle, record in zip(problem.fleet, self.vehicles, strict=True):
            self._set_terminal(vehicle, record)

    def _set_terminal(self, vehicle: VehicleType, record: np.void) -> None:
        """With a fixed departure, a route's duration is how late it is for the start of its day."""
        site, opens = self.sites[record["terminal"]], record["opens"]
        limit, deadline = shift(self.problem, vehicle)[1] - self.origin, record["closes"]
        if not self.flexible:
            limit = min(limit, opens + vehicle.max_duration)
            deadline = min(deadline, opens + record["longest"])
            site["late_rate"] = vehicle.duration_cost
        if opens > record["last_departure"]:  # its depot has closed, so no route of it is valid
            deadline = opens - 1 - abs(opens)
        site["limit"], site["deadline"] = limit, deadline
        site["ready"] = site["due"] = site["opens"] = opens

    def _timing(self) -> Timing:
        """The least arithmetic that is exact for this problem. Sets `horizon` too."""
        used = np.concatenate([self.customers, np.arange(self.size, len(self.sites))])
        ready, limit = self.sites["ready"][used], self.sites["limit"][used]
        limits = limit[np.isfinite(limit) & (limit > 0)]
        spans = [span for span in self.vehicles["duration_limit"] if 0 < span < math.inf]
        self.horizon = float(np.median([*limits, *spans])) if len(limits) or spans else 1.0
        early = bool((self.sites["early_rate"][used] * (ready > 0)).any())
        spanned = any(v.duration_cost or v.max_duration < math.inf for v in self.problem.fleet)
        if self.flexible and (early or spanned):
            return Timing.FLEXIBLE
        if early or self.sites["late_rate"][used].any():
            return Timing.SOFT
        binding = self.sites["deadline"][used].min() <= self._longest_day()
        return Timing.HARD if binding else Timing.UNTIMED

    def _longest_day(self) -> float:
        """No route ends later. Files without windows often give a huge due time instead."""
        if self.duration is not None or self.distance is not None:
            arcs = self.duration if self.duration is not None else self.distance
            assert arcs is not None
            longest = float(arcs.max()) / (self.speed if self.duration is None else 1.0)
        else:
            assert self.points is not None
            radius = 10_100.0 if self.surface == Surface.SPHERE else 1.0  # arc over chord, at most
            longest = (radius * math.hypot(*np.ptp(self.points, axis=0)) + 1) / self.speed
        waiting = float(self.sites["ready"].max())
        day = waiting + float(self.problem.service.sum()) + self.size * longest
        return min(day, np.finfo(float).max.item())


def shift(problem: Problem, vehicle: VehicleType) -> tuple[float, float]:
    """When a vehicle may leave, and by when it must be done: its shift within the depots' hours."""
    opens = float(problem.ready[vehicle.start_depot])
    closes = math.inf if vehicle.end_depot is None else float(problem.due[int(vehicle.end_depot)])
    return (
        opens if vehicle.shift_start is None else max(opens, vehicle.shift_start),
        closes if vehicle.shift_end is None else min(closes, vehicle.shift_end),
    )


def _lenient(limits: Limit) -> Limit:
    return limits * (1 + TOLERANCE)


def _points(coords: Floats, geographic: bool) -> Floats:
    if not geographic:
        return np.column_stack([coords, np.zeros(len(coords))])
    lat, lon = np.radians(coords).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def _roads(problem: Problem, points: Floats | None) -> tuple[Floats | None, Floats | None]:
    """The distance and duration matrices, where an `inf` in either closes the road in both."""
    distance, duration = problem.distance, problem.duration
    if distance is None and duration is not None:
        if points is None:
            distance = duration
        elif duration.max() == math.inf:
            distance = _straight_lines(points, problem.geographic)
    if distance is None:
        return None, duration
    if problem.rounding == "nearest":
        distance = np.floor(distance + 0.5)
    elif problem.rounding == "dimacs":
        distance = np.floor(distance * 10) / 10
    if duration is not None and max(distance.max(), duration.max()) == math.inf:
        closed = np.isinf(distance) | np.isinf(duration)
        return np.where(closed, math.inf, distance), np.where(closed, math.inf, duration)
    return distance, duration


def _straight_lines(points: Floats, geographic: bool) -> Floats:
    chords = np.array([np.sqrt(np.square(points - point).sum(axis=1)) for point in points])
    return 2 * 6371.0088 * np.arcsin(np.minimum(chords / 2, 1.0)) if geographic else chords
